package mpt1327

import (
	"strings"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// SystemCode is the 15-bit identity, SYS, of a control channel. Its methods split
// it as MPT 1343 clause 9.3.4.2.2 does, which a network outside that profile need
// not follow.
type SystemCode uint16

// National reports whether the code is that of a national network.
func (s SystemCode) National() bool { return s>>14&1 != 0 }

// Operator is the 2-bit NET of a national network, or else the 7-bit OPID.
func (s SystemCode) Operator() int {
	if s.National() {
		return int(s >> 12 & 3)
	}
	return int(s >> 7 & 127)
}

// NetworkData is NDD, 9 bits in a national network and otherwise 4, which the
// operator divides into zone, area and site.
func (s SystemCode) NetworkData() int {
	if s.National() {
		return int(s >> 3 & 511)
	}
	return int(s >> 3 & 15)
}

// Label is LAB, which says which categories of radio may use the channel.
func (s SystemCode) Label() int { return int(s & 7) }

func (s *SystemCode) layout(c *pdu.Codec) { pdu.Uint(c, "sys", mac.SystemBits, s) }

func (s SystemCode) id() pdu.Fields { return pdu.Fields{pdu.IntField("sys", s)} }

func (s SystemCode) parts() pdu.Fields {
	operator := "opid"
	if s.National() {
		operator = "net"
	}
	return pdu.Fields{pdu.IntField(operator, s.Operator()), pdu.IntField("ndd", s.NetworkData()),
		pdu.IntField("lab", s.Label()), pdu.TextField("categories", s.categories())}
}

// leading is the first bits of NDD: the ZONE or the AREA, by their lengths.
func (s SystemCode) leading(length int) int {
	width := 4
	if s.National() {
		width = 9
	}
	return s.NetworkData() >> max(0, width-length)
}

// sameSite compares all but LAB.
func (s SystemCode) sameSite(other SystemCode) bool { return s>>3 == other>>3 }

// categories is what LAB means (MPT 1343 clause 9.5.3).
func (s SystemCode) categories() string {
	return describe.Name(s.Label(), "reserved", "ABCD", "AB", "CD", "A", "B", "C", "D")
}

func (s SystemCode) admits(category int) bool {
	return strings.ContainsRune(s.categories(), 'A'+rune(category))
}

func (s SystemCode) siteLabel() SiteLabel { return SiteLabel{true, uint8(s.NetworkData() & 7)} }

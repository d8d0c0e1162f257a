package nxdn

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Category is the scale of a Type-C system, which sets how a location is split
// (table 6.5-1).
type Category uint8

func (c Category) String() string { return describe.Name(c, "global", "local", "regional") }

func (c Category) systemBits() int { return [...]int{10, 17, 14, 17}[c&3] }

// Location is a Location ID (clause 6.5.2), or on Type-D a System ID and a site
// code (TS 1-F clauses 4.1 and 4.2.3).
type Location struct {
	Category Category
	// Integrator takes the place of the category on Type-D.
	Integrator uint8
	System     uint32
	Site       uint16
}

const (
	// systemIDBits is a location without its site code.
	systemIDBits = 19
	// A location follows five bits of option wherever it has no site code.
	locationOptionBits = 5
)

func (l *Location) layout(c *pdu.Codec, typeD bool) {
	if typeD {
		l.layoutSystem(c, typeD)
		pdu.Uint(c, "site", 8, &l.Site)
		return
	}
	pdu.Enum(c, "category", 2, &l.Category)
	pdu.Uint(c, "system", l.Category.systemBits(), &l.System)
	pdu.Uint(c, "site", 22-l.Category.systemBits(), &l.Site)
}

func (l *Location) layoutSystem(c *pdu.Codec, typeD bool) {
	if typeD {
		pdu.Uint(c, "integrator", 4, &l.Integrator)
		pdu.Uint(c, "system", 15, &l.System)
		return
	}
	pdu.Enum(c, "category", 2, &l.Category)
	pdu.Uint(c, "system", l.Category.systemBits(), &l.System)
	c.Reserved(systemIDBits - 2 - l.Category.systemBits())
}

// OtherSystem names the system of a party to a call between systems.
type OtherSystem struct {
	Present bool
	// Party is 2 for the source and 1 for the destination (table 6.5-12).
	Party    uint8
	Location Location
}

func (o *OtherSystem) layout(c *pdu.Codec, wanted, typeD bool) bool {
	if !optional(c, &o.Present, wanted, locationOptionBits+systemIDBits) {
		return false
	}
	pdu.Uint(c, "system_of", 2, &o.Party)
	c.Reserved(locationOptionBits - 2)
	o.Location.layoutSystem(c, typeD)
	return true
}

// Channel is a carrier: a channel number (clause 6.5.31), or under direct
// frequency assignment a pair of frequency numbers. That form is from a later
// edition, as sdrtrunk and dsd-fme both have it.
type Channel struct {
	Number uint16
	// Bandwidth is 0 for 6.25 kHz and 1 for 12.5 kHz.
	Bandwidth uint8
	Inbound   uint16
	// HasInbound says whether the channel had room for Inbound.
	HasInbound bool
}

func (ch *Channel) layout(c *pdu.Codec, name string, direct bool) {
	if !direct {
		pdu.Uint(c, name, 10, &ch.Number)
		return
	}
	pdu.Uint(c, "bandwidth", 2, &ch.Bandwidth)
	pdu.Uint(c, name, 16, &ch.Number)
}

func (ch *Channel) layoutPair(c *pdu.Codec, name string, direct bool) {
	ch.layout(c, name, direct)
	if optional(c, &ch.HasInbound, direct, 16) {
		pdu.Uint(c, "inbound_channel", 16, &ch.Inbound)
	}
}

// ChannelAccess is the element of clause 6.5.36, which later editions use to
// give the plan of direct frequency assignment.
type ChannelAccess struct {
	Direct     bool
	Step, Base uint8
}

func (a *ChannelAccess) layout(c *pdu.Codec) {
	c.Bool("direct_frequency", &a.Direct)
	pdu.Uint(c, "step", 2, &a.Step)
	pdu.Uint(c, "base", 3, &a.Base)
	c.Reserved(18)
}

// hertz returns the frequency of a channel, or 0 if the plan does not give it.
func (a ChannelAccess) hertz(ch Channel) int64 {
	step := [4]int64{2: 1250, 3: 3125}[a.Step&3]
	base := [8]int64{1: 100e6, 2: 330e6, 3: 400e6, 4: 750e6}[a.Base&7]
	if !a.Direct || step == 0 || base == 0 || ch.Number == 0 {
		return 0
	}
	return base + step*int64(ch.Number)
}

package dmr

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// NewText returns a UDT in the first of the text formats that holds it.
func NewText(text string) (*UDT, error) {
	for _, format := range []UDTFormat{UDTEightBitText, UDTSevenBitText, UDTUnicodeText} {
		udt := &UDT{UDTHeader: UDTHeader{Format: format}, Text: text}
		if _, err := pdu.Encode(udt); err == nil && text != "" {
			return udt, nil
		}
	}
	return nil, errors.New("a text has 1 to 52 characters of ASCII, 46 of Latin-1 or 23 of any other script")
}

// NewRegrouping returns the UDT that replaces a radio's dynamic talkgroups, or with
// an alias adds one that has that name (6.6.8.1).
func NewRegrouping(groups []Address, alias string) (*UDT, error) {
	udt := &UDT{UDTHeader: UDTHeader{Opcode: OpDGNAUp, Format: UDTAddresses}, Addresses: groups, Text: alias}
	if alias != "" {
		udt.Format = UDTMixed
	}
	if _, err := pdu.Encode(udt); err != nil {
		return nil, errors.New("a radio is given up to 15 groups, or one with an alias of up to 21 characters")
	}
	return udt, nil
}

func (u *UDT) regroups() bool { return u.Opcode == OpDGNAUp || u.Opcode == OpDGNADown }

// inbound returns a copy as a radio sends it.
func (u UDT) inbound(p Parties, group bool) *UDT {
	if !u.regroups() {
		u.Opcode = OpUDTUp
	}
	u.Parties, u.Group = p, group
	return &u
}

// outbound returns a copy as a site sends it.
func (u UDT) outbound(p Parties, group bool) *UDT {
	if u.regroups() {
		u.Opcode = OpDGNADown
	} else {
		u.Opcode = OpUDTDown
	}
	u.Parties, u.Group, u.ResponseRequested = p, group, !group
	return &u
}

// appended is the UAB of a UDT: one less than the blocks after its header.
func (u *UDT) appended() uint8 { return uint8(burstsOf(u) - 2) }

func (u *UDT) addresses() []Address {
	return slices.DeleteFunc(slices.Clone(u.Addresses), func(a Address) bool { return a == addressNull })
}

// event is the message that a UDT carries.
func (u *UDT) event() *l3.Message {
	event := &l3.Message{Source: party(u.Source), Target: party(u.Target), Group: u.Group, Text: u.Text, Data: u.Data.Hex()}
	if u.Format == UDTLocation {
		event.Position = u.Location.position()
	}
	return event
}

// display is what a user sees of a UDT.
func (u *UDT) display() string {
	if u.Format == UDTLocation {
		return displayPosition(u.Location.position())
	}
	return fmt.Sprintf("text %q", u.Text)
}

func displayPosition(p *l3.Position) string {
	if p == nil {
		return "no position"
	}
	return fmt.Sprintf("position %.4f, %.4f", p.Latitude, p.Longitude)
}

// dynamicGroups are the talkgroups that DGNA has given a radio (6.6.8.1).
type dynamicGroups struct {
	listed  []Address
	aliased Address
}

func (d *dynamicGroups) assign(u *UDT) {
	if u.Format != UDTMixed {
		d.listed = u.addresses()
	} else if !slices.Contains(d.listed, u.Addresses[0]) {
		d.aliased = u.Addresses[0]
	}
}

func (d *dynamicGroups) has(group Address) bool {
	return group != addressNull && (group == d.aliased || slices.Contains(d.listed, group))
}

func newNMEA(p *l3.Position) NMEA {
	if p == nil {
		return NMEA{}
	}
	angle := func(degrees float64) Angle {
		steps := int(math.Round(math.Abs(degrees) * 60e4))
		return Angle{Degrees: uint8(steps / 60e4), Minutes: uint8(steps / 1e4 % 60), Fraction: uint16(steps % 1e4)}
	}
	return NMEA{Valid: true, North: p.Latitude >= 0, East: p.Longitude >= 0, Latitude: angle(p.Latitude), Longitude: angle(p.Longitude)}
}

func newFix(p *l3.Position) Fix {
	if p == nil {
		return Fix{Error: uint8(len(positionErrorNames) - 1)}
	}
	return Fix{Coordinates: Coordinates{
		Longitude: min(int32(p.Longitude/geo.LIPDegreesPerStep), 1<<24-1), Latitude: min(int32(p.Latitude/geo.LIPDegreesPerStep), 1<<23-1),
	}}
}

// hash is the short form of an address (part 1, B.3.7).
func (a Address) hash() uint8 {
	return uint8(fec.CRC{Width: 8, Poly: 0x07}.Sum(fec.Bits{}.AppendUint(uint64(a), 24)))
}

// MaxPacketData is the most octets that a radio sends in one packet.
const MaxPacketData = 1200

// newPacket wraps data in UDP and IPv4, and that in a packet of rate 1/2 blocks
// (part 1, table 8.1), which is confirmed unless it goes to a group.
func newPacket(p Parties, group bool, data []byte, serial uint16) *Transmission {
	// Real radios put their identity in network 12, and groups in 225. The port is
	// the first that no application owns.
	const radios, groups, port, crcOctets, lastFragment = 12 << 24, 225 << 24, 49152, 4, 8
	datagram := &ipDatagram{
		timeToLive: 64, protocol: protocolUDP, identification: serial,
		source: radios | uint32(p.Source), target: radios | uint32(p.Target), udp: udp{port, port, fec.Unpack(data)},
	}
	header := &packetHeader{envelope: envelope{group: group, responseRequested: !group, sap: sapIP, Parties: p}, firstTry: true}
	blockOctets := 12
	if group {
		datagram.target = groups | uint32(p.Target)
	} else {
		header.confirmed, header.resync, header.fragment, blockOctets = true, true, lastFragment, 10
	}
	bits, _ := pdu.Encode(datagram) // Transmission.Message reports the error
	sum := uint64(0)
	for word := range slices.Chunk(bits[:min(len(bits), 8*ipMinimumOctets)], 16) {
		sum += word.Uint()
	}
	datagram.checksum = ^uint16(sum % 0xFFFF) // RFC 1071
	octets := len(bits)/8 + crcOctets
	blocks := (octets + blockOctets - 1) / blockOctets
	header.blocks, header.padOctets = uint8(blocks), uint8(blocks*blockOctets-octets)
	return &Transmission{kind: mac.Packet, header: header, PDU: datagram}
}

// packetOf returns the parts of a packet that holds a datagram.
func packetOf(in Reception) (header *packetHeader, datagram *ipDatagram, ok bool) {
	datagram, ok = in.PDU.(*ipDatagram)
	header = new(packetHeader)
	_, err := pdu.Parse(in.Bits, header)
	return header, datagram, ok && err == nil
}

func listed(addresses []Address) string { return strings.Trim(fmt.Sprint(addresses), "[]") }

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The length indications that are not a number of octets (tables 21.46 and 21.55).
// Under either, the PDU fills its block.
const (
	SecondHalfStolen     = 0b111110
	StartOfFragmentation = 0b111111
)

// The sizes of a null PDU, below which the rest of a block is unused (23.4.2.3).
const (
	downlinkNullBits = 16
	subslotNullBits  = 36
	uplinkNullBits   = 37
)

func nullBits(link Link, channel Channel) int {
	switch {
	case link == Downlink:
		return downlinkNullBits
	case channel == SCHHU:
		return subslotNullBits
	}
	return uplinkNullBits
}

// Framing holds the elements that say where a PDU's TM-SDU ends. [Pack] sets them.
type Framing struct {
	FillBits bool
	// Length is the length indication, in the PDUs that have one.
	Length uint8
}

func (f *Framing) framing() *Framing { return f }

// position is the place of a PDU in its message.
type position uint8

const (
	whole position = iota
	firstFragment
	middleFragment
	lastFragment
)

// envelope is what all headers of a TM-SDU have in common.
type envelope struct {
	position position
	// sized is set when Length counts octets. Otherwise the PDU fills its block.
	sized bool
	// null is set for a null PDU, which ends its block.
	null       bool
	stealsNext bool
	encrypted  bool
	address    Address
	// reservation is the reservation requirement of a first uplink fragment.
	reservation uint8
	// allocation is nil if there is none, or if it is hidden.
	allocation *ChannelAllocation
	// hidden is set when the header goes on in a form that cannot be read.
	hidden bool

	marker UsageMarker
	label  optionalLabel
}

type optionalLabel struct {
	present bool
	value   uint16
}

// header is the header of a PDU that can carry a TM-SDU.
type header interface {
	pdu.PDU
	framing() *Framing
	envelope() envelope
}

// lengthEnvelope reads a length indication of 6 bits that has the special values.
func lengthEnvelope(length uint8) envelope {
	e := envelope{sized: length < SecondHalfStolen, stealsNext: length >= SecondHalfStolen}
	if length == StartOfFragmentation {
		e.position = firstFragment
	}
	return e
}

// withoutFill removes a last 1 and the zeros after it (23.4.2.2).
func withoutFill(bits fec.Bits) fec.Bits {
	for i, bit := range slices.Backward(bits) {
		if bit != 0 {
			return bits[:i]
		}
	}
	return nil
}

// appendFill pads bits to a size.
func appendFill(bits fec.Bits, size int) fec.Bits {
	for first := uint8(1); len(bits) < size; first = 0 {
		bits = append(bits, first)
	}
	return bits
}

// Frag is the MAC-FRAG PDU of either direction (tables 21.48 and 21.57).
type Frag struct{ Framing }

// Name returns "MAC-FRAG".
func (*Frag) Name() string { return "MAC-FRAG" }

// Layout implements [pdu.PDU].
func (p *Frag) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeFragOrEnd)
	c.Const("MAC PDU subtype", 1, 0)
	c.Bool("fill_bits", &p.FillBits)
}

func (*Frag) envelope() envelope { return envelope{position: middleFragment} }

// UserSignal is the MAC-U-SIGNAL PDU of either direction (table 21.79). Its data
// belongs to the call's users, such as the sync of end-to-end encryption, and is
// enciphered where the traffic is.
type UserSignal struct {
	SecondHalfStolen bool
	Data             fec.Bits
}

// Name returns "MAC-U-SIGNAL".
func (*UserSignal) Name() string { return "MAC-U-SIGNAL" }

// Layout implements [pdu.PDU].
func (p *UserSignal) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeSupplementary)
	c.Bool("second_half_stolen", &p.SecondHalfStolen)
	c.Bits("data", 121, &p.Data)
}

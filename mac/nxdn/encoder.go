package nxdn

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// Frame is the content of a frame to send. Messages shorter than their channel
// are padded with zeros (clause 6.2.1).
type Frame struct {
	LICH LICH
	// TypeD reads the LICH as that of an RTCH2.
	TypeD bool
	// RAN and Structure make the SR octet of the channels that have one (clause
	// 6.3). In a superframe, Structure counts down from 3.
	RAN, Structure uint8
	// Slow is the SCCH or the message of the SACCH. In a superframe that is the
	// whole message, of which Structure picks a quarter.
	Slow fec.Bits
	// Whole is the message of a CAC, FACCH2, FACCH3, UDCH or UDCH2.
	Whole fec.Bits
	// Halves are each a message for FACCH1 or 144 bits of voice.
	Halves    [2]fec.Bits
	Collision Collision
}

// The flags of Structure on an outbound RCCH (table 6.3-1).
const (
	DualMessage    = 1
	SuperframeHead = 2
)

// Collision is the collision control field of an outbound RCCH (clause 5.6.1).
// Only its first two flags have a check.
type Collision struct {
	Idle, Permit, Received bool
	// Echo is the CRC of the inbound block that was received.
	Echo uint16
}

const (
	srBits        = 8
	quarterBits   = 18 // of a SACCH message, clause 6.3.3
	collisionBits = 24
)

func (c Collision) put(dst fec.Bits) {
	var flags uint8
	for _, flag := range []bool{c.Idle, c.Permit, c.Idle != c.Permit, c.Received} {
		flags <<= 1
		if flag {
			flags |= 1
		}
	}
	putOuterSymbols(dst[:8], flags)
	dst[8:collisionBits].SetUint(uint64(c.Echo))
}

// readCollision takes a field that fails its parity as busy and not permitted,
// which is what a radio must do (clause 5.6.2.2).
func readCollision(soft []fec.Soft) Collision {
	c := Collision{Received: soft[6].Bit() == 1}
	if soft[0].Bit()^soft[2].Bit() == soft[4].Bit() {
		c.Idle, c.Permit = soft[0].Bit() == 1, soft[2].Bit() == 1
	}
	for _, s := range soft[8:collisionBits] {
		c.Echo = c.Echo<<1 | uint16(s.Bit())
	}
	return c
}

// Encoder turns frames into the bits that go on the air.
type Encoder struct {
	whitening *phy.Whitening
	coder     coder
}

// NewEncoder returns an encoder that whitens from a seed, usually
// [phy.StandardSeed].
func NewEncoder(seed int) (*Encoder, error) {
	whitening, err := phy.NewWhitening(seed)
	if err != nil {
		return nil, err
	}
	return &Encoder{whitening: whitening}, nil
}

// Append appends a frame, sync word first. An inbound frame that ends in a guard
// time stops short of it.
func (e *Encoder) Append(dst fec.Bits, f Frame) (fec.Bits, error) {
	parts, err := f.parts()
	if err != nil {
		return dst, err
	}
	body := make(fec.Bits, lichBits, phy.BodyBits)
	putOuterSymbols(body, f.LICH.withParity())
	for _, part := range parts {
		if part.Channel == noChannel {
			body = append(body, part.Bits...)
			continue
		}
		start := len(body)
		body = body[:start+part.Channel.sentBits()]
		e.coder.encode(body[start:], part.Channel, part.Bits)
	}
	if parts[0].Channel == CAC {
		body = body[:len(body)+collisionBits]
		f.Collision.put(body[len(body)-collisionBits:])
	}
	hasPost := f.LICH.IsOutbound() && len(body) < phy.BodyBits
	if hasPost {
		body = append(body, make(fec.Bits, phy.BodyBits-phy.PreambleBits-len(body))...)
	}
	e.whitening.Apply(body)
	if hasPost {
		body = body.AppendUint(phy.Preamble, phy.PreambleBits)
	}
	return phy.AppendFrame(dst, body), nil
}

// Blocks returns the frame's blocks as a [Receiver] gives them.
func (f Frame) Blocks() ([]Block, error) {
	parts, err := f.parts()
	return slices.DeleteFunc(parts, func(part Block) bool { return part.Channel == noChannel }), err
}

// parts returns the information bits of each channel, with noChannel for a half of voice.
func (f Frame) parts() ([]Block, error) {
	format, ok := f.LICH.layout(f.TypeD)
	if !ok || f.LICH > 0x7F {
		return nil, fmt.Errorf("LICH %#02x is not defined", uint8(f.LICH))
	}
	if f.RAN > 63 || f.Structure > 3 {
		return nil, fmt.Errorf("RAN %d and structure %d do not fit 6 and 2 bits", f.RAN, f.Structure)
	}
	slow := f.Slow
	if format.slow == SACCH && f.LICH.inSuperframe() && len(slow) <= 4*quarterBits {
		from := min(len(slow), int(3-f.Structure)*quarterBits)
		slow = slow[from:min(len(slow), from+quarterBits)]
	}
	var parts []Block
	if format.slow != noChannel {
		parts = append(parts, Block{Channel: format.slow, Bits: slow})
	}
	switch {
	case format.whole != noChannel:
		parts = append(parts, Block{Channel: format.whole, Bits: f.Whole})
	case f.LICH&formatMask == SingleShort:
		parts = append(parts, Block{Channel: FACCH1, Bits: f.Halves[0]})
	default:
		parts = append(parts, Block{Channel: format.halves[0], Bits: f.Halves[0]}, Block{Channel: format.halves[1], Bits: f.Halves[1]})
	}
	for i := range parts {
		if err := f.fill(&parts[i]); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// fill puts the SR octet before a message, and pads it.
func (f Frame) fill(part *Block) error {
	name, room := "half a frame", halfBits
	var info fec.Bits
	if part.Channel != noChannel {
		if channels[part.Channel].addressed {
			info = info.AppendUint(uint64(f.Structure<<6|f.RAN), srBits)
		}
		name, room = part.Channel.String(), part.Channel.infoBits()-len(info)
	}
	if len(part.Bits) > room {
		return fmt.Errorf("%d bits do not fit the %d of %s", len(part.Bits), room, name)
	}
	part.Bits = slices.Concat(info, part.Bits, make(fec.Bits, room-len(part.Bits)))
	return nil
}

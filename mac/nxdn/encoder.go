package nxdn

import (
	"fmt"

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
	format, ok := f.LICH.layout(f.TypeD)
	if !ok || f.LICH > 0x7F {
		return dst, fmt.Errorf("LICH %#02x is not defined", uint8(f.LICH))
	}
	if f.RAN > 63 || f.Structure > 3 {
		return dst, fmt.Errorf("RAN %d and structure %d do not fit 6 and 2 bits", f.RAN, f.Structure)
	}
	body := make(fec.Bits, lichBits, phy.BodyBits)
	putOuterSymbols(body, f.LICH.withParity())
	body, err := e.appendChannels(body, format, f)
	if err != nil {
		return dst, err
	}
	if format.whole == CAC {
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

func (e *Encoder) appendChannels(body fec.Bits, format layout, f Frame) (fec.Bits, error) {
	var err error
	add := func(channel Channel, message fec.Bits) {
		if err == nil {
			body, err = e.appendChannel(body, channel, f, message)
		}
	}
	slow := f.Slow
	if format.slow == SACCH && f.LICH.inSuperframe() && len(slow) <= 4*quarterBits {
		from := min(len(slow), int(3-f.Structure)*quarterBits)
		slow = slow[from:min(len(slow), from+quarterBits)]
	}
	if format.slow != noChannel {
		add(format.slow, slow)
	}
	switch {
	case format.whole != noChannel:
		add(format.whole, f.Whole)
	case f.LICH&formatMask == SingleShort:
		add(FACCH1, f.Halves[0])
	default:
		add(format.halves[0], f.Halves[0])
		add(format.halves[1], f.Halves[1])
	}
	return body, err
}

// appendChannel takes noChannel as a half of voice.
func (e *Encoder) appendChannel(body fec.Bits, channel Channel, f Frame, message fec.Bits) (fec.Bits, error) {
	name, room := "half a frame", halfBits
	var info fec.Bits
	if channel != noChannel {
		if channels[channel].addressed {
			info = info.AppendUint(uint64(f.Structure<<6|f.RAN), srBits)
		}
		name, room = channel.String(), channel.infoBits()-len(info)
	}
	if len(message) > room {
		return nil, fmt.Errorf("%d bits do not fit the %d of %s", len(message), room, name)
	}
	info = append(append(info, message...), make(fec.Bits, room-len(message))...)
	if channel == noChannel {
		return append(body, info...), nil
	}
	sent := make(fec.Bits, channel.sentBits())
	e.coder.encode(sent, channel, info)
	return append(body, sent...), nil
}

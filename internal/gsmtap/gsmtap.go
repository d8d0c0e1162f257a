// Package gsmtap hands TETRA's blocks to Wireshark, in a file or over UDP.
package gsmtap

import (
	"encoding/binary"
	"encoding/hex"
	"math"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// The constants of GSMTAP version 2.
const (
	port                 = 4729
	version, headerWords = 2, 4
	typeTETRA            = 5
	uplinkFlag           = 0x4000
)

// subTypes gives SCH/HD that of STCH: Wireshark ignores the payload of its own, 4, and
// both channels carry the same PDUs.
var subTypes = map[string]byte{"BSCH": 1, "AACH": 2, "SCH/HU": 3, "SCH/F": 5, "BNCH": 6, "STCH": 7, "SCH/HD": 7}

// Encoder turns the events of one input into packets. The zero value is ready.
type Encoder struct {
	carriers map[int]*carrier
	codec    pdu.Codec
	packet   []byte
}

type carrier struct {
	snr      int8
	downlink bool
	// slot is the number that the latest BSCH gave its own slot, which began at time.
	slot mac.TDMATime
	time float64
}

// Packet returns a TETRA block's packet, valid until the next call, or nil for any other event.
func (c *Encoder) Packet(e l3.Event) []byte {
	h := e.Head()
	if h.Protocol != "tetra" {
		return nil
	}
	switch e := e.(type) {
	case *l3.Carrier:
		if c.carrier(h.Carrier).snr = int8(max(math.MinInt8, min(math.Round(e.SNR.Value), math.MaxInt8))); e.State == l3.Lost {
			delete(c.carriers, h.Carrier)
		}
	case *l3.Block:
		if payload, err := hex.DecodeString(e.Hex); err == nil && subTypes[e.Channel] != 0 {
			return c.block(e, c.carrier(h.Carrier), payload)
		}
	}
	return nil
}

func (c *Encoder) carrier(number int) *carrier {
	if c.carriers == nil {
		c.carriers = map[int]*carrier{}
	}
	if c.carriers[number] == nil {
		c.carriers[number] = &carrier{}
	}
	return c.carriers[number]
}

func (c *Encoder) block(b *l3.Block, from *carrier, payload []byte) []byte {
	if b.Channel == "BSCH" {
		var sync mac.Sync
		if _, err := c.codec.Parse(fec.Unpack(payload), &sync); err == nil {
			from.slot, from.time = mac.TDMATime{Slot: sync.Slot, Frame: sync.Frame, Multiframe: sync.Multiframe}, b.T
		}
	}
	// Each slot of a downlink begins with one of these.
	from.downlink = from.downlink || b.Channel == "BSCH" || b.Channel == "AACH"
	channel := carrierNumber(&b.Header)
	if !from.downlink {
		channel |= uplinkFlag
	}
	const unknownLevel, antenna, subSlot, reserved = 0, 0, 0, 0
	p := append(c.packet[:0], version, headerWords, typeTETRA, byte(max(b.Slot-1, 0)))
	p = append(binary.BigEndian.AppendUint16(p, channel), unknownLevel, byte(from.snr))
	p = append(binary.BigEndian.AppendUint32(p, from.frameNumber(b.T)), subTypes[b.Channel], antenna, subSlot, reserved)
	c.packet = append(p, payload...)
	return c.packet
}

// frameNumber is multiframe × 18 + frame, as osmo-tetra has it within a hyperframe, or 0
// before the first BSCH.
func (c *carrier) frameNumber(t float64) uint32 {
	const framesPerMultiframe = 18 // TS 100 392-2 clause 7.3.2
	slot := c.slot.Add(int(math.Round((t - c.time) * phy.Rate / phy.SlotBits)))
	return uint32(slot.Multiframe*framesPerMultiframe + slot.Frame)
}

// carrierNumber counts steps of 25 kHz from a multiple of 100 MHz, with an offset of -6.25
// to +12.5 kHz (TS 100 392-2 clause 21.4.4.1). Without a frequency it is the receiver's own.
func carrierNumber(h *l3.Header) uint16 {
	const bandHz, stepHz, belowHz = 100_000_000, 25_000, 9375
	if h.FreqHz <= 0 {
		return uint16(h.Carrier % uplinkFlag)
	}
	return uint16((h.FreqHz + belowHz) % bandHz / stepHz)
}

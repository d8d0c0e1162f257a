// Package nxdntest scripts frame by frame what no scenario sends, for the tests of
// the receiver: Type-C and conventional calls, random payloads, and Type-D signals
// that are ambiguous or cut short.
package nxdntest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// Script is the frames of one carrier.
type Script struct {
	Rate phy.Rate
	// Link is the RF channel and direction of the frames to come, and RAN and Area
	// what they say of their site.
	Link      mac.LICH
	TypeD     bool
	RAN, Area uint8
	// Frames has nil where the carrier is off the air.
	Frames []*mac.Frame

	t   testing.TB
	rng *rand.Rand
}

// New starts the script of a conventional or Type-C carrier.
func New(t testing.TB, rate phy.Rate, link mac.LICH, ran uint8) *Script {
	return &Script{Rate: rate, Link: link, RAN: ran, t: t, rng: rand.New(rand.NewPCG(uint64(link), uint64(ran)))}
}

// NewRepeater starts the script of a Type-D downlink.
func NewRepeater(t testing.TB, area uint8) *Script {
	s := New(t, phy.Rate4800, mac.RTCH2|mac.Outbound, 0)
	s.TypeD, s.Area = true, area
	return s
}

// Encode returns the bits of a message.
func (s *Script) Encode(p pdu.PDU) fec.Bits {
	s.t.Helper()
	if info, ok := p.(*nxdn.Info); ok {
		info.Area, info.Outbound = s.Area, s.Link.IsOutbound()
	}
	bits, err := pdu.Encode(p)
	if err != nil {
		s.t.Fatal(err)
	}
	return bits
}

// Air returns the bits of each frame, whitened from a seed.
func (s *Script) Air(seed int) []fec.Bits {
	s.t.Helper()
	encoder, err := mac.NewEncoder(seed)
	if err != nil {
		s.t.Fatal(err)
	}
	air := make([]fec.Bits, len(s.Frames))
	for i, frame := range s.Frames {
		if frame == nil {
			continue
		}
		if air[i], err = encoder.Append(nil, *frame); err != nil {
			s.t.Fatal(err)
		}
	}
	return air
}

// Until keeps the carrier off the air up to a time in seconds.
func (s *Script) Until(seconds float64) *Script {
	for len(s.Frames) < int(math.Round(seconds/s.Rate.FrameSeconds())) {
		s.Frames = append(s.Frames, nil)
	}
	return s
}

// Add appends a frame of a format.
func (s *Script) Add(format mac.LICH, frame mac.Frame) *Script {
	frame.LICH, frame.TypeD, frame.RAN = s.Link|format, s.TypeD, s.RAN
	s.Frames = append(s.Frames, &frame)
	return s
}

// Control appends a frame of an RCCH with one message.
func (s *Script) Control(p pdu.PDU) *Script {
	format := mac.NormalControl
	if !s.Link.IsOutbound() {
		format = mac.LongControl
	}
	return s.Add(format, mac.Frame{Whole: s.Encode(p)})
}

// Single appends a frame outside a superframe, with a message in both halves.
func (s *Script) Single(slow, fast pdu.PDU) *Script {
	bits := s.Encode(fast)
	return s.Add(mac.Single, mac.Frame{Slow: s.Encode(slow), Halves: [2]fec.Bits{bits, bits}})
}

// Whole appends a frame of FACCH2, FACCH3, UDCH or UDCH2. Only Type-D sends slow.
func (s *Script) Whole(format mac.LICH, slow, whole pdu.PDU) *Script {
	return s.Add(format, mac.Frame{Slow: s.Encode(slow), Whole: s.Encode(whole)})
}

// Superframe appends four frames of random voice. The slow channel carries one
// message or, on Type-D, four.
func (s *Script) Superframe(slow ...pdu.PDU) *Script {
	for i := range 4 {
		frame := mac.Frame{Structure: uint8(3 - i), Slow: s.Encode(slow[i%len(slow)])}
		for half := range frame.Halves {
			for range 144 {
				frame.Halves[half] = append(frame.Halves[half], uint8(s.rng.IntN(2)))
			}
		}
		s.Add(mac.Voice, frame)
	}
	return s
}

// Packet appends a header and the blocks of its data, on UDCH, UDCH2, FACCH3 or
// FACCH1. Blocks that keep does not pass are left out.
func (s *Script) Packet(channel mac.Channel, slow pdu.PDU, header nxdn.CallControl, data []byte, keep func(block int) bool) *Script {
	s.t.Helper()
	blocks, pad, err := mac.SplitPacket(data, channel)
	if err != nil {
		s.t.Fatal(err)
	}
	kind := map[nxdn.Type]nxdn.Type{nxdn.DCallHeader: nxdn.DCallData, nxdn.SDCallHeader: nxdn.SDCallData, nxdn.DWRHeader: nxdn.DWRData}[header.Type]
	var messages []*nxdn.UserData
	for i, bits := range blocks {
		if number := len(blocks) - 1 - i; keep == nil || keep(number) {
			messages = append(messages, &nxdn.UserData{Header: nxdn.Header{Type: kind}, Block: uint8(number), Data: bits})
		}
	}
	header.Packet.Pad, header.Packet.LastBlock = uint8(pad), uint8(len(blocks)-1)
	if header.Packet.SelectiveRetry {
		header.Packet.LastBlock = uint8(len(messages) - 1)
	}
	send := func(p pdu.PDU) {
		switch channel {
		case mac.CAC:
			s.Control(p)
		case mac.FACCH1:
			s.Single(slow, p)
		case mac.FACCH3:
			s.Whole(mac.FastControl, slow, p)
		default:
			s.Whole(mac.UserData, slow, p)
		}
	}
	send(&header)
	for i, message := range messages {
		message.Frame = message.Block
		if header.Packet.SelectiveRetry {
			message.Frame = uint8(len(messages) - 1 - i)
		}
		send(message)
	}
	return s
}

// Idle returns the message IDLE.
func Idle() pdu.PDU { return &nxdn.Plain{Header: nxdn.Header{Type: nxdn.Idle}} }

package fuzztest

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/trunkwave/trunkwave/l3/tetrapol"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

var tetrapolProtocol = &protocol{name: "tetrapol", period: phy.FrameSeconds, recorded: recordTETRAPOL, start: func(b *band) stack {
	s := &tetrapolStack{Joiner: tetrapol.NewJoiner(), band: b}
	for i := range carriers {
		s.monitors[i] = tetrapol.NewMonitor(b.reporter(i))
		s.links[i] = mac.NewReceiver(s.monitors[i].Handle)
	}
	return s
}}

// The kinds of step. The bits above them are a frame's X and FN.
const (
	// tetrapolHDLC is an address, a control field and an information field.
	tetrapolHDLC = iota
	// tetrapolTSDU has a TSDU for its information, and is sent as a datagram.
	tetrapolTSDU
	tetrapolData
	tetrapolVoice
	tetrapolX = 4
)

type tetrapolStack struct {
	*tetrapol.Joiner
	band     *band
	links    [carriers]*mac.Receiver
	monitors [carriers]*tetrapol.Monitor
}

func (p *tetrapolStack) hear(s step, now float64) {
	for i, frame := range tetrapolFrames(s) {
		frame.X = s.kind&tetrapolX != 0
		p.band.now = now + float64(i)*phy.FrameSeconds
		received := &phy.Received{Frame: frame, Coding: phy.Coding{Scrambling: uint8(s.carrier), Mirrored: s.uplink}, Time: p.band.now, Firm: true}
		p.monitors[s.carrier].Frame(received)
		p.links[s.carrier].Frame(received)
	}
}

func tetrapolFrames(s step) []phy.Frame {
	header, information := cut(s.data, 3)
	m := mac.Message{Kind: mac.Link, Address: mac.Address(binary.BigEndian.Uint16(header)), Control: mac.Control(header[2]), Payload: information}
	switch s.kind & 3 {
	case tetrapolHDLC:
	case tetrapolTSDU:
		m.Kind = mac.Datagram
	case tetrapolData, tetrapolVoice:
		frame := phy.Frame{Voice: s.kind&3 == tetrapolVoice, FN: s.kind >> 3 & 3}
		copy(frame.Payload(), s.data)
		return []phy.Frame{frame}
	}
	frames, _ := m.Frames(int(m.Control)) // what does not fit is not sent
	return frames
}

// recordTETRAPOL finds the blocks among the frames by their FCS.
func recordTETRAPOL(t testing.TB) []step {
	const longest = 8 * phy.DataOctets
	var blocks []sent
	var heard [carriers][]byte
	for _, b := range example(t, "tetrapol") {
		if b.channel == "VOICE" {
			b.kind, b.data = tetrapolVoice, nil
			blocks = append(blocks, b)
			continue
		}
		latest := append(heard[b.carrier], b.data...)
		heard[b.carrier] = latest
		for size := phy.DataOctets; size <= min(longest, len(latest)); size += phy.DataOctets {
			block := latest[len(latest)-size:]
			b.data = block[:size-2]
			if bytes.Equal(block, must(mac.HDLC(mac.Address(binary.BigEndian.Uint16(block)), mac.Control(block[2]), b.data[3:]))) {
				blocks = append(blocks, b)
			}
		}
	}
	return condensed(blocks)
}

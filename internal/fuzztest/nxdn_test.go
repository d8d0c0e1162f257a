package fuzztest

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// A step is a frame. Its kind is the LICH, and its data the SR octet, the slow channel
// and the rest.
var nxdnProtocol = &protocol{name: "nxdn", period: phy.Rate4800.FrameSeconds(), recorded: recordNXDN, start: func(b *band) stack {
	s := &nxdnStack{Joiner: nxdn.NewJoiner()}
	for i := range carriers {
		s.links[i], s.monitors[i] = mac.NewReceiver(phy.Rate4800, nxdnWhitening), nxdn.NewMonitor(b.reporter(i))
	}
	return s
}}

const (
	nxdnTypeD      = 0x80
	nxdnSlowOctets = 4
	nxdnHalfOctets = 10
)

var (
	nxdnWhitening = must(phy.NewWhitening(phy.StandardSeed))
	nxdnEncoder   = must(mac.NewEncoder(phy.StandardSeed))
)

type nxdnStack struct {
	*nxdn.Joiner
	links    [carriers]*mac.Receiver
	monitors [carriers]*nxdn.Monitor
}

func (n *nxdnStack) hear(s step, now float64) {
	sr, rest := cut(s.data, 1)
	slow, rest := cut(rest, nxdnSlowOctets)
	first, second := cut(rest, nxdnHalfOctets)
	frame := mac.Frame{LICH: mac.LICH(s.kind&^nxdnTypeD) | mac.Outbound, TypeD: s.kind&nxdnTypeD != 0, Structure: sr[0] >> 6, RAN: sr[0] & 63}
	if s.uplink {
		frame.LICH &^= mac.Outbound
	}
	empty, err := frame.Blocks()
	if err != nil {
		return
	}
	frame.Halves = [2]fec.Bits{fec.Unpack(first), Bits(second, 8*nxdnHalfOctets)}
	for _, block := range empty {
		switch block.Channel {
		case mac.SCCH:
			frame.Slow = Bits(slow, len(block.Bits))
		case mac.SACCH:
			// Every quarter is the same, so the frame has it wherever it is in a superframe.
			if frame.Slow = Bits(slow, len(block.Bits)-8); frame.LICH&mac.BothStolen != 0 {
				frame.Slow = slices.Repeat(frame.Slow, 4)
			}
		case mac.FACCH3, mac.UDCH2:
			frame.Whole = Bits(rest, len(block.Bits))
		default:
			frame.Whole = Bits(rest, len(block.Bits)-8)
		}
	}
	received, body := &phy.Frame{Time: now}, must(nxdnEncoder.Append(nil, frame))[phy.FrameBits-phy.BodyBits:]
	fec.Soften(received.Body[:len(body)], body)
	if reception := n.links[s.carrier].Frame(received); reception != nil {
		n.monitors[s.carrier].Handle(reception)
	}
}

// recordNXDN sends the example's Type-D frames, and then their messages again as Type-C.
func recordNXDN(t testing.TB) []step {
	formats := map[string]mac.LICH{"SCCH": mac.Voice, "FACCH1": mac.Single, "FACCH3": mac.FastControl, "UDCH2": mac.UserData}
	var frames []sent
	for _, b := range example(t, "nxdn") {
		if b.channel == "SCCH" {
			frames = append(frames, b)
			b.data = append([]byte{1}, b.data...)
			frames[len(frames)-1].data = nil
		}
		frame := &frames[len(frames)-1]
		frame.kind, frame.data = nxdnTypeD|byte(mac.RTCH2|formats[b.channel]), append(frame.data, b.data...)
	}
	steps := condensed(frames)
	for i, s := range steps {
		if len(s.data) > 1+nxdnSlowOctets {
			s.kind = []byte{byte(mac.NormalControl), s.kind&0x1E | byte(mac.RTCH), s.kind&0x1E | byte(mac.RDCH)}[i/8%3]
			steps = append(steps, s)
		}
	}
	return steps
}

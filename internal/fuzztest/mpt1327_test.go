package fuzztest

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// A step is a message's codewords, or without any a keyed carrier. Package mac/mpt1327
// fuzzes how they are joined.
var mpt1327Protocol = &protocol{name: "mpt1327", period: phy.SlotBits / 1200.0, recorded: recordMPT1327, start: func(b *band) stack {
	network := mpt1327.Network{Fleets: must(mpt1327.ParseFleets([]string{"200-3100-49", "200-5498-97"}))}
	s := &mpt1327Stack{Joiner: mpt1327.NewJoiner(network)}
	for i := range s.monitors {
		s.monitors[i] = mpt1327.NewMonitor(b.reporter(i), network)
	}
	return s
}}

const (
	mpt1327Traffic = 1
	mpt1327Octets  = mac.InfoBits / 8
)

type mpt1327Stack struct {
	*mpt1327.Joiner
	monitors [carriers]*mpt1327.Monitor
}

func (m *mpt1327Stack) hear(s step, now float64) {
	message := mac.Message{Time: now, Sync: phy.Control, Bits: Bits(s.data, len(s.data)/mpt1327Octets*mac.InfoBits)}
	if s.kind&mpt1327Traffic != 0 {
		message.Sync = phy.Traffic
	}
	if s.uplink {
		message.Link = mac.Inbound
	}
	if len(message.Bits) == 0 {
		m.monitors[s.carrier].Carrier(now)
	} else {
		m.monitors[s.carrier].Handle(message)
	}
}

func recordMPT1327(t testing.TB) []step {
	var messages []sent
	var latest [carriers]int
	var control [carriers]bool
	for _, b := range example(t, "mpt1327") {
		if b.data = b.data[:mpt1327Octets]; b.channel == "DATA" {
			message := &messages[latest[b.carrier]]
			message.data = slices.Concat(message.data, b.data)
			continue
		}
		if control[b.carrier] = control[b.carrier] || b.channel == "CCSC"; !control[b.carrier] {
			b.kind = mpt1327Traffic
		}
		latest[b.carrier], messages = len(messages), append(messages, b)
	}
	return condensed(messages)
}

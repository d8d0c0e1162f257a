package fuzztest

import (
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3/dmr"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// A step is a message. Package mac/dmr fuzzes the bursts below.
var dmrProtocol = &protocol{name: "dmr", period: phy.SlotSeconds, recorded: recordDMR, start: func(b *band) stack {
	s := &dmrStack{Joiner: dmr.NewJoiner()}
	for i := range s.monitors {
		s.monitors[i] = dmr.NewMonitor(b.reporter(i))
	}
	return s
}}

// The flags above the kind of message.
const (
	dmrSecondSlot = 0x10 << iota
	dmrKeyed
	dmrCertain
	dmrExtended
)

var dmrBits = map[mac.Kind]int{
	mac.CSBK: 80, mac.MBC: 80, mac.PIHeader: 80, mac.USBD: 80, mac.DataHeader: 80, mac.Packet: 80,
	mac.VoiceHeader: 72, mac.Terminator: 72, mac.EmbeddedLC: 72, mac.ShortLC: 28, mac.ReverseChannel: 4, mac.SingleFragment: 11,
}

type dmrStack struct {
	*dmr.Joiner
	monitors [carriers]*dmr.Monitor
}

func (d *dmrStack) hear(s step, now float64) {
	m := &mac.Message{
		Kind: mac.Kind(s.kind&15) % (mac.Idle + 1), Time: now, Lane: int(s.kind / dmrSecondSlot & 1), ColourCode: 1,
		Keyed: s.kind&dmrKeyed != 0, Certain: s.kind&dmrCertain != 0,
	}
	if m.Slot, m.Bits = m.Lane+1, Bits(s.data, dmrBits[m.Kind]); s.uplink {
		m.Link = mac.Inbound
	}
	switch _, rest := cut(s.data, 10); m.Kind {
	case mac.MBC:
		m.Payload = Bits(rest, 80+96*min(len(rest)/12, 2))
	case mac.Voice:
		m.Payload = Bits(s.data, 216)
	case mac.Packet:
		if s.kind&dmrExtended != 0 {
			m.Extension = Bits(rest, 80)
			_, rest = cut(rest, 10)
		}
		m.Payload = fec.Unpack(rest)
	}
	d.monitors[s.carrier].Handle(m)
}

func recordDMR(t testing.TB) []step {
	kinds := map[string]mac.Kind{
		"CSBK": mac.CSBK, "VOICE_LC_HEADER": mac.VoiceHeader, "TERMINATOR_LC": mac.Terminator,
		"EMBEDDED_LC": mac.EmbeddedLC, "SHORT_LC": mac.ShortLC, "DATA_HEADER": mac.DataHeader,
	}
	var messages []sent
	var header sent
	for _, b := range example(t, "dmr") {
		place := byte(max(b.slot-1, 0)*dmrSecondSlot | dmrCertain)
		kind, whole := kinds[b.channel]
		if b.kind = byte(kind) | place; whole {
			messages = append(messages, b)
		}
		switch {
		case strings.HasSuffix(b.channel, "HEADER"):
			header = b
			header.data, _ = cut(b.data, 10)
		case b.channel == "MBC_CONTINUATION", strings.HasPrefix(b.channel, "RATE"):
			if b.kind = byte(mac.Packet) | place; header.channel != "DATA_HEADER" {
				b.kind = byte(mac.MBC) | place
			}
			// Each block is tried as the last, without its CRC.
			header.data = slices.Concat(header.data, b.data)
			b.data = header.data[:len(header.data)-2]
			messages = append(messages, b)
		}
	}
	return condensed(messages)
}

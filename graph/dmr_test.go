package graph

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	l3dmr "github.com/trunkwave/trunkwave/l3/dmr"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

func dmrMessage(kind mac.Kind, p pdu.PDU) *mac.Message {
	m := &mac.Message{Kind: kind, Bits: testsignal.Must(pdu.Encode(p))}
	if kind == mac.CSBK && len(m.Bits) > 80 {
		m.Kind, m.Bits, m.Payload = mac.MBC, m.Bits[:80], m.Bits[80:]
	}
	return m
}

// dmrCarrier sends messages in one slot from the given index on, and then fill.
func dmrCarrier(slot, from int, fill *mac.Message, messages ...*mac.Message) []phy.Slot {
	return testsignal.DMRDownlink(3, 70, func(index, free int) *mac.Message {
		switch {
		case free != slot:
			return nil
		case index < from || len(messages) == 0:
			return fill
		}
		m := messages[0]
		messages = messages[1:]
		return m
	})
}

func TestOneDMRCallAcrossGrantAndTraffic(t *testing.T) {
	const rate, centreHz, trafficHz, channel = 96000, 460e6, 460_025_000, 77
	parties, access := l3dmr.Parties{Target: 1001, Source: 2002}, l3dmr.Access{System: 4098, Backoff: 6, Categories: 3}
	aloha := dmrMessage(mac.CSBK, &l3dmr.Aloha{Access: access})
	grant := dmrMessage(mac.CSBK, &l3dmr.Grant{Opcode: l3dmr.OpGroupVoiceGrant, Channel: channel, Slot: 2, Parties: parties})
	announcement := dmrMessage(mac.CSBK, &l3dmr.Broadcast{
		Type: l3dmr.AnnounceChannelFrequency, Access: access,
		Absolute: l3dmr.Absolute{Present: true, Channel: channel, UplinkHz: trafficHz - 10e6, DownlinkHz: trafficHz},
	})
	speech := testsignal.DMRVoice(dmrMessage(mac.VoiceHeader, &l3dmr.VoiceUser{Parties: parties}).Bits, 3, seeded(1))
	traffic := testsignal.ModulateDMR(dmrCarrier(2, 20, nil, append(speech,
		dmrMessage(mac.CSBK, &l3dmr.Clear{Group: true, Parties: parties}))...), rate)
	uplink := testsignal.ModulateDMR(testsignal.DMRMobile(mac.Encoder{Source: phy.Mobile, ColourCode: 3}, speech...), rate)

	for _, c := range []struct {
		name            string
		first           *mac.Message
		userMap         map[int]int64
		traffic, uplink []complex64
		startHz, endHz  int64
		origin          l3.ChannelOrigin
	}{
		{name: "announced", first: announcement, traffic: traffic, startHz: trafficHz, endHz: trafficHz, origin: l3.Announced},
		{name: "mapped", first: aloha, userMap: map[int]int64{channel: trafficHz}, traffic: traffic, startHz: trafficHz, endHz: trafficHz, origin: l3.Mapped},
		{name: "learnt", first: aloha, traffic: traffic, endHz: trafficHz, origin: l3.Learnt},
		{name: "learnt beside the uplink", first: aloha, traffic: traffic, uplink: uplink, endHz: trafficHz, origin: l3.Learnt},
		{name: "unmapped", first: aloha},
		{name: "uplink alone", first: aloha, uplink: uplink},
	} {
		t.Run(c.name, func(t *testing.T) {
			band := testsignal.NewBand(rate, 2.2).
				Add(testsignal.ModulateDMR(dmrCarrier(1, 8, aloha, c.first, grant, grant), rate), testsignal.Placement{OffsetHz: -12500}).
				Add(c.traffic, testsignal.Placement{OffsetHz: trafficHz - centreHz}).
				Add(c.uplink, testsignal.Placement{OffsetHz: -35000, StartSeconds: 0.57}).
				AddNoise(22, phy.SymbolRate, seeded(1))
			events := decodeAll(t, hw.NewMemory(hw.Info{Rate: rate, CenterHz: centreHz}, band.Samples), Config{ChannelMap: c.userMap})
			calls, systems := only[*l3.Call](events), only[*l3.System](events)
			if len(calls) < 2 || slices.ContainsFunc(calls, func(c *l3.Call) bool { return c.Number != 1 }) {
				t.Fatalf("want one call in:\n%s", asJSON(t, events))
			}
			start, end := calls[0], calls[len(calls)-1]
			if start.Source.Value != 2002 || start.Target.Value != 1001 || start.Channel.Value != channel || start.ChannelSlot != 2 ||
				start.ChannelHz != c.startHz || math.Abs(float64(end.ChannelHz-c.endHz)) > 100 || (end.Cause == "cleared") != (c.traffic != nil) {
				t.Errorf("from %+v to %+v", start, end)
			}
			var origin l3.ChannelOrigin
			for _, system := range systems {
				for _, known := range system.Channels {
					origin = known.Origin
				}
			}
			if origin != c.origin {
				t.Errorf("the channel is %q, want %q", origin, c.origin)
			}
		})
	}
}

func TestRealDMRRecordings(t *testing.T) {
	for name, want := range map[string]struct{ variant, call string }{
		"t3_capmax_ras_grants_48k.cf32": {"Capacity Max", "9995 9999 data"},
		"capplus_weak_call_48k.cf32":    {"Capacity Plus", "3728 101 voice"},
		"direct_call_48k.cf32":          {"", "12345678 12345678 voice"},
		"conplus_cc_inverted_disc.wav":  {"Connect Plus", ""},
		"repeater_voice_ts2_disc.s16":   {"Tier II", "2222223 19535 voice"},
	} {
		t.Run(name, func(t *testing.T) {
			recording := testsignal.Must(hw.Open(corpus.Path(t, "dmr/"+name), hw.Options{Rate: 48000}))
			defer recording.Close()
			events := decodeAll(t, recording, Config{})
			if systems := only[*l3.System](events); len(systems) == 0 || systems[len(systems)-1].Variant != want.variant {
				t.Errorf("want %q in:\n%s", want.variant, asJSON(t, events))
			}
			var calls []string
			for _, c := range only[*l3.Call](events) {
				calls = append(calls, fmt.Sprint(c.Source.Value, c.Target.Value, " ", c.Service))
			}
			if want.call == "" && len(calls) > 0 || want.call != "" && !slices.Contains(calls, want.call) {
				t.Errorf("calls %q, want %q", calls, want.call)
			}
		})
	}
}

// The FM detector alone keeps a quarter of the blocks at this level, or fewer.
func TestRealDMRInAddedNoise(t *testing.T) {
	const rate, esN0, leastKept = 48000, 7, 0.55
	for _, name := range []string{"t3_capmax_ras_grants_48k.cf32", "capplus_weak_call_48k.cf32"} {
		recording := testsignal.Must(hw.Open(corpus.Path(t, "dmr/"+name), hw.Options{Rate: rate}))
		samples := make([]complex64, 10*rate)
		filled, power := 0, 0.0
		for n, err := 0, error(nil); err == nil && filled < len(samples); filled += n {
			n, err = recording.Read(samples[filled:])
		}
		recording.Close()
		samples = samples[:filled]
		for _, sample := range samples {
			power += float64(real(sample)*real(sample)+imag(sample)*imag(sample)) / float64(filled)
		}
		blocks := func() []*l3.Block {
			return only[*l3.Block](decodeAll(t, hw.NewMemory(hw.Info{Rate: rate}, samples), Config{Detail: l3.Blocks}))
		}
		clean := blocks()
		dsp.AddNoise(samples, power*dsp.NoisePower(esN0, phy.SymbolRate, rate), seeded(1))
		noisy := blocks()
		if len(clean) == 0 || float64(len(noisy)) < leastKept*float64(len(clean)) {
			t.Errorf("%s: %d of %d blocks are left", name, len(noisy), len(clean))
		}
		for _, b := range noisy {
			if !slices.ContainsFunc(clean, func(c *l3.Block) bool { return c.Hex == b.Hex }) {
				t.Errorf("%s: noise made %s %s", name, b.Channel, b.Hex)
			}
		}
	}
}

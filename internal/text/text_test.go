package text

import (
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

func show(f Formatter, events ...l3.Event) string {
	var out []byte
	for _, e := range events {
		out = f.Append(out, e)
	}
	return string(out)
}

func TestPhrases(t *testing.T) {
	h := l3.Header{T: 1.5, Protocol: "dmr", Slot: 1}
	id := l3.Some[int64]
	mpt := pdu.Fields{pdu.TextField("source_address", "1/2"), pdu.TextField("target_address", "1/3"), pdu.TextField("target_number", "21")}
	for want, e := range map[string]l3.Event{
		"carrier found, SNR 20 dB, inverted": &l3.Carrier{Header: h, State: l3.Found, SNR: l3.Some(20.2), Inverted: true},
		"call 1 start: 7 -> group 9, voice, channel 3, 460.0125 MHz, slot 2, ENCRYPTED, EMERGENCY": &l3.Call{Header: h, Number: 1, Phase: l3.Start, CallInfo: l3.CallInfo{
			Source: id(7), Target: id(9), Group: true, Service: l3.Voice, Channel: l3.Some(3), ChannelSlot: 2, ChannelHz: 460012500, Encrypted: true, Emergency: true,
		}},
		"call 1 start: parties unknown, slot 1": &l3.Call{Header: h, Number: 1, Phase: l3.Start},
		"call 2 end: 1/2 -> 1/3 (21), 4.0 s, released": &l3.Call{
			Header: h, Number: 2, Phase: l3.End, CallInfo: l3.CallInfo{Source: id(8194), Target: id(8195), Details: mpt}, Duration: l3.Some(4.0), Cause: "released",
		},
		"radio 5: attach accepted, group 8, group 9": &l3.Registration{Header: h, Radio: 5, Action: l3.Attach, Result: l3.Accepted, Groups: []int64{8, 9}},
		`message: ? -> 4, "é\x1b[2J\n"`:              &l3.Message{Header: h, Target: id(4), Text: "é\x1b[2J\n"},
	} {
		if got := show(Formatter{}, e); got != "    1.500  DMR       "+want+"\n" {
			t.Errorf("got  %swant %s", got, want)
		}
	}
}

func TestOnlyNewsOfASystemIsShown(t *testing.T) {
	cell := func(la int) pdu.Fields { return pdu.Fields{pdu.IntField("mcc", 1), pdu.IntField("la", la)} }
	system := func(t float64, offsetHz int64, neighbours ...l3.Neighbour) *l3.System {
		return &l3.System{Header: l3.Header{T: t, Protocol: "tetra", Carrier: 1, OffsetHz: l3.Some(offsetHz)}, ID: cell(5), Neighbours: neighbours}
	}
	first, second := l3.Neighbour{ID: cell(6), FreqHz: 390e6}, l3.Neighbour{ID: cell(7), Channel: l3.Some(4)}
	got := show(Formatter{HasBand: true}, system(1, 2000), system(2, 2300, first), system(3, 1800, first), system(4, 3500, second, first),
		&l3.Summary{Header: l3.Header{T: 5}, Calls: 1, Carriers: []l3.CarrierSummary{
			{Carrier: 1, Protocol: "tetra", OffsetHz: 3400, Counts: l3.Counts{Blocks: 9}}, {Carrier: 2, Protocol: "dmr", OffsetHz: -9000},
		}})
	const want = `    1.000      +2.0 kHz  TETRA     system: MCC 1, LA 5
    2.000      +2.0 kHz  TETRA       neighbour: LA 6, 390.0000 MHz
    4.000      +3.5 kHz  TETRA       neighbour: LA 7, channel 4
    5.000  end: 2 carriers, 1 call, 0 registrations, 0 messages
               -9.0 kHz  DMR       0 blocks, 0 failed
               +3.5 kHz  TETRA     9 blocks, 0 failed; MCC 1, LA 5
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLineStartsWithInputClockAndFrequency(t *testing.T) {
	h := l3.Header{T: 2, Protocol: "dmr", Slot: 2, Input: "a.wav", FreqHz: 460012500, Time: time.Date(2025, 1, 2, 3, 4, 5, 0, time.Local)}
	got := show(Formatter{}, &l3.Block{Header: h, Channel: "CSBK", Hex: "ab", Check: l3.CheckOK}, &l3.Warning{Text: "for the log"})
	if want := "a.wav 03:04:05 2.000 460.0125 MHz DMR/2 CSBK ab ok"; strings.Join(strings.Fields(got), " ") != want {
		t.Errorf("got %q", got)
	}
}

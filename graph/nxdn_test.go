package graph

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/nxdntest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

const (
	nxdnBandRate   = 48000
	nxdnBandCentre = 460e6
)

func nxdnDecode(t *testing.T, source hw.Source, config Config) (events []l3.Event) {
	t.Helper()
	err := Decode(context.Background(), source, config, func(e l3.Event) error {
		events = append(events, e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return events
}

type nxdnCarrier struct {
	script   *nxdntest.Script
	offsetHz float64
}

// nxdnBand puts carriers in a noisy band, each 430 Hz off its channel.
func nxdnBand(seed int, esN0 float64, carriers ...nxdnCarrier) hw.Source {
	var band []complex64
	for _, c := range carriers {
		iq := nxdnIQ(c.script, seed, nxdnBandRate)
		dsp.NewOscillator(nxdnBandRate).Shift(iq, c.offsetHz+430)
		band = append(band, make([]complex64, max(0, len(iq)-len(band)))...)
		for i, sample := range iq {
			band[i] += sample
		}
	}
	dsp.AddNoise(band, dsp.NoisePower(esN0, 2400, nxdnBandRate), rand.New(rand.NewPCG(4, 4)))
	return hw.NewMemory(hw.Info{Signal: hw.IQ, Rate: nxdnBandRate, CenterHz: nxdnBandCentre}, band)
}

// nxdnRaster counts channels of 6.25 kHz from the centre of the band.
func nxdnRaster(hertz int64) string {
	if hertz == 0 {
		return "?"
	}
	return fmt.Sprintf("%+d", int(math.Round((float64(hertz)-nxdnBandCentre)/6250)))
}

// nxdnStory gives a line to each ended call, message and registration, and ends
// with the last description of each system.
func nxdnStory(events []l3.Event) string {
	var lines, systems []string
	for _, e := range events {
		switch e := e.(type) {
		case *l3.Call:
			if e.Phase == l3.End {
				lines = append(lines, fmt.Sprintf("call %d: %s %d>%d on %d at %s, %.1f s, %s", e.Number, e.Service,
					e.Source.Value, e.Target.Value, e.Channel.Value, nxdnRaster(e.ChannelHz), e.Duration.Value, e.Cause))
			}
		case *l3.Message:
			lines = append(lines, fmt.Sprintf("message %d>%d: %d %q", e.Source.Value, e.Target.Value, e.Status.Value, e.Text))
		case *l3.Registration:
			lines = append(lines, fmt.Sprint(e.Action, " ", e.Radio, " ", e.Result))
		case *l3.System:
			line := e.Variant + " " + e.ID.String() + ":"
			systems = slices.DeleteFunc(systems, func(old string) bool { return strings.HasPrefix(old, line) })
			for _, channel := range e.Channels {
				line += fmt.Sprintf(" %d at %s", channel.Number, nxdnRaster(channel.FreqHz))
			}
			systems = append(systems, line)
		}
	}
	return strings.Join(append(lines, systems...), "\n")
}

func nxdnExpect(t *testing.T, events []l3.Event, want ...string) {
	t.Helper()
	if got := nxdnStory(events); got != strings.Join(want, "\n") {
		t.Errorf("got:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
}

func nxdnExpectNothing(t *testing.T, name string, source hw.Source) {
	t.Helper()
	for _, e := range nxdnDecode(t, source, Config{Protocols: []string{"nxdn"}, Detail: l3.Blocks}) {
		if e.Head().Protocol != "" {
			t.Errorf("%s: got %+v", name, e)
		}
	}
}

// A system of one site says nothing but two frames from each idle repeater, and the
// recording may start in the middle of a call.
func TestNXDNIdleRepeatersAndLateEntry(t *testing.T) {
	here := nxdntest.Link{Repeater: 1, Type: nxdn.ConferenceCall, Source: 101, Destination: 11}
	moved := nxdntest.Link{Repeater: 3, Type: nxdn.ConferenceCall, Source: 102, Destination: 12}
	band := nxdnBand(phy.StandardSeed, 20,
		nxdnCarrier{nxdntest.NewRepeater(t, 0).Talk(here, 5, moved).Release(here).Until(3), -12500},
		nxdnCarrier{nxdntest.NewRepeater(t, 0).Until(2).Beacon(2, nxdn.Location{}), 0},
		nxdnCarrier{nxdntest.NewRepeater(t, 0).Talk(moved, 6).Release(moved), 12500})
	nxdnExpect(t, nxdnDecode(t, band, Config{}),
		"call 1: voice 101>11 on 1 at -2, 1.5 s, released",
		"call 2: voice 102>12 on 3 at +2, 1.8 s, released",
		"Type-D area=0: 1 at -2 2 at +0 3 at +2")
}

func TestNXDNTypeCSiteWithItsOwnSeed(t *testing.T) {
	const seed = 0x155
	message := func(kind nxdn.Type) *nxdn.CallControl {
		return &nxdn.CallControl{
			Header: nxdn.Header{Type: kind}, CallType: nxdn.ConferenceCall, Source: 7, Destination: 20,
			Channel: nxdn.Channel{Number: 101}, Cause: 0x10,
		}
	}
	site := &nxdn.Broadcast{Header: nxdn.Header{Type: nxdn.SiteInfo}, Location: nxdn.Location{Category: 1, System: 1190, Site: 3}}
	control := nxdntest.New(t, phy.Rate9600, mac.RCCH|mac.Outbound, 3)
	for range 12 {
		control.Control(site)
	}
	control.Control(message(nxdn.VCallAssgn))
	traffic := nxdntest.New(t, phy.Rate4800, mac.RTCH|mac.Outbound, 3).Until(0.64).Single(nxdntest.Idle(), message(nxdn.VCall)).
		Superframe(message(nxdn.VCall)).Single(nxdntest.Idle(), message(nxdn.Disc)).Until(1.5)
	band := func() hw.Source { return nxdnBand(seed, 25, nxdnCarrier{control, -12500}, nxdnCarrier{traffic, 6250}) }
	nxdnExpect(t, nxdnDecode(t, band(), Config{NXDN: NXDNConfig{Seed: seed}}),
		"call 1: voice 7>20 on 101 at +1, 0.6 s, disconnected by user",
		"Type-C ran=3:", "Type-C ran=3 category=local system=1190 site=3: 101 at +1")
	nxdnExpectNothing(t, "without the seed", band())
}

func TestNXDNLoneRequestFromARadio(t *testing.T) {
	request := &nxdn.Registration{Header: nxdn.Header{Type: nxdn.RegReq}, Unit: 901}
	for _, rate := range nxdnRates {
		script := nxdntest.New(t, rate, mac.RCCH, 3).Until(0.64)
		script.Add(mac.ShortControl, mac.Frame{Whole: script.Encode(request)}).Until(1.5)
		nxdnExpect(t, nxdnDecode(t, nxdnBand(phy.StandardSeed, 25, nxdnCarrier{script, 6250}), Config{}),
			"register 901 requested", "Type-C ran=3:")
	}
}

func TestNXDNRealSignals(t *testing.T) {
	for _, c := range []struct {
		file, channel string
		blocks        int
		want          []string
	}{
		{"nxdn48_conv_voice_iq.wav", "SACCH", 130, []string{"call 1: voice 901>0 on 0 at ?, 10.3 s, released", "conventional ran=1:"}},
		{"nxdn96_conv_rptr_disc.wav", "SACCH", 166, []string{"call 1: voice 901>0 on 0 at ?, 7.8 s, released", "conventional ran=2:"}},
		{"nxdn48_typec_cc_disc.wav", "CAC", 220, []string{"Type-C ran=1 category=local system=1190 site=1:"}},
		{"nxdn96_typec_cc_disc.wav", "CAC", 164, []string{"Type-C ran=26 category=local system=264 site=26:"}},
	} {
		recording, err := hw.Open(corpus.Path(t, "nxdn/"+c.file), hw.Options{})
		if err != nil {
			t.Fatal(err)
		}
		events := nxdnDecode(t, recording, Config{Detail: l3.Blocks})
		recording.Close()
		nxdnExpect(t, events, c.want...)
		events = slices.DeleteFunc(events, func(e l3.Event) bool {
			block, ok := e.(*l3.Block)
			return !ok || block.Channel != c.channel
		})
		if len(events) < c.blocks {
			t.Errorf("%s: %d of %s, want %d", c.file, len(events), c.channel, c.blocks)
		}
	}
}

// The bits start half way through a symbol.
func TestNXDNRealBits(t *testing.T) {
	bits := []byte{1}
	for _, dibit := range corpus.Read(t, "nxdn/nxdn48_typec_cc.dibits") {
		bits = append(bits, dibit>>1, dibit&1)
	}
	stream, err := hw.NewStream(strings.NewReader(string(bits)), hw.Options{Format: hw.BitBytes})
	if err != nil {
		t.Fatal(err)
	}
	events := nxdnDecode(t, stream, Config{Protocols: []string{"nxdn"}})
	nxdnExpect(t, events, "Type-C ran=1 category=local system=1190 site=1:")
	if summary := events[len(events)-1].(*l3.Summary); summary.Blocks != 225 {
		t.Errorf("%d blocks of 225", summary.Blocks)
	}
}

func TestNXDNIgnoresRealDMR(t *testing.T) {
	for file, options := range map[string]hw.Options{
		"t3_capmax_ras_grants_48k.cf32": {Rate: 48000}, "capplus_weak_call_48k.cf32": {Rate: 48000}, "direct_call_48k.cf32": {Rate: 48000},
		"conplus_cc_inverted_disc.wav": {}, "repeater_voice_ts2_disc.s16": {Format: hw.S16, Rate: 48000},
	} {
		recording, err := hw.Open(corpus.Path(t, "dmr/"+file), options)
		if err != nil {
			t.Fatal(err)
		}
		nxdnExpectNothing(t, file, recording)
		recording.Close()
	}
}

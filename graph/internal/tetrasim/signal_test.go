package tetrasim_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

func TestFiftyRadiosOnALossyChannel(t *testing.T) {
	skipIfShort(t)
	lines := []string{
		"seconds: 75\nimpairments: {block_loss: 0.1}",
		"sites: [{name: hill, protocol: tetra, channels: [{freq: 460M}, {freq: 460.05M}, {freq: 460.1M}], timers: {queue: 60, ringing: 60}}]\nradios:",
	}
	for i := range 50 {
		lines = append(lines, fmt.Sprintf("  - {name: r%d, id: %d, groups: [%d]}", i, 1000+i, 1+i/5))
	}
	lines = append(lines, "actions:")
	for i := 0; i < 50; i += 2 {
		lines = append(lines, fmt.Sprintf("  - {at: 25, radio: r%d, do: call, to: r%d, seconds: 1}", i, i+1))
	}
	for i := 1; i < 50; i += 2 {
		lines = append(lines, fmt.Sprintf("  - {at: 55, radio: r%d, do: call, group: %d, seconds: 0.5}", i, 1+i/5))
	}
	simtest.Simulate(t, lines...).WantAllSucceed()
}

func TestExampleDecodesToItsTruth(t *testing.T) {
	skipIfShort(t)
	scenario := tetratest.Must(graph.ReadScenario("../../../examples/tetra.yaml"))(t)
	simtest.Render(t, scenario).WantTruth(t, graph.Config{})
	for _, o := range tetratest.Must(scenario.Simulate(t.Context(), nil))(t) {
		if (o.Result == "ok") == (o.Who == "stranger") {
			t.Errorf("%+v", o)
		}
	}
}

func TestBusySiteDecodesToItsTruth(t *testing.T) {
	skipIfShort(t)
	for _, rate := range []float64{48e3, 250e3} {
		text := string(tetratest.Must(graph.BusySite("tetra", rate, 0))(t))
		simtest.Render(t, simtest.Parse(t, text)).WantTruth(t, graph.Config{})
		if rate == 48e3 {
			simtest.Simulate(t, strings.Replace(text, "seconds: 30", "seconds: 21.5", 1)).WantAllSucceed()
		}
	}
}

func TestUplinksAndASecondCarrierDecodeToTheirTruth(t *testing.T) {
	t.Parallel()
	s := story{
		seconds: 16, hill: "duplex: -100k, channels: [{freq: 460M, uplink: 459.9M}, {freq: 460.05M, uplink: 459.95M}]", radios: map[string]string{},
		actions: []string{
			"4 ann call, group: 1, seconds: 5", "4.5 eve call, group: 2, seconds: 5", "5 fay call, group: 3, seconds: 5",
			"5.5 dan call, to: cat, seconds: 2", "7.3 cat talk, seconds: 1", "8 bob text, to: eve, text: Over to you",
			"12 hill assign, to: dan, group: 9", "13 bob data, to: ann, data: 0102",
		},
	}
	// Bursts that collide are in the truth, and nobody can decode them.
	for i, name := range []string{"ann", "bob", "cat", "dan", "eve", "fay"} {
		s.radios[name], s.actions = "on: false", append(s.actions, fmt.Sprintf("%g %s on", 0.6*float64(i), name))
	}
	simtest.Render(t, simtest.Parse(t, s.text())).WantTruth(t, graph.Config{})
}

func TestTwoCellsDecodeToTheirTruth(t *testing.T) {
	skipIfShort(t)
	s := story{seconds: 14, dale: "la: 2", radios: map[string]string{"bob": "site: dale", "eve": "site: dale"}, actions: []string{
		"2 ann call, group: 9, seconds: 1", "2.5 dan text, to: eve, text: across", "3.5 bob talk, seconds: 0.5", "4 dan call, to: eve, seconds: 1",
		"8 fay call, to: cat, seconds: 2", "9.5 fay move, hears: {dale: -70}",
	}}
	simtest.Render(t, simtest.Parse(t, s.text())).WantTruth(t, graph.Config{})
}

func TestModulationAccuracyAndAdjacentPower(t *testing.T) {
	t.Parallel()
	const rate = 250e3
	// The uplink has both kinds of burst, from one radio.
	s := story{seconds: 3.5, radios: map[string]string{"bob": "on: false", "cat": "on: false", "dan": "on: false", "eve": "on: false", "fay": "on: false"},
		hill: "channels: [{freq: 460M, uplink: 459.75M}]", actions: []string{"1 ann call, group: 9, seconds: 2"}}
	band := simtest.Render(t, simtest.Parse(t, s.text(), "band: {rate: 1024k}"))
	for link, hz := range map[string]float64{"downlink": 460e6, "uplink": 459.75e6} {
		samples := slices.Clone(band.Samples)
		dsp.NewOscillator(band.Info.Rate).Shift(samples, band.Info.CenterHz-hz)
		samples = tetratest.Must(dsp.NewResampler[complex64](band.Info.Rate, rate, 90e3, 125e3))(t).Process(nil, samples)
		r := tetratest.Must(measure.Signal(measure.TETRA, samples, rate, 0))(t)
		t.Logf("%s: vector error %.4f RMS and %.4f peak, %.1f dBc in the next channel", link, r.Vector.WorstRMS, r.Vector.Peak, r.NextChannelDBc())
		// Clauses 6.6.1.2 and 6.4.2.2.1.
		if !(r.Vector.WorstRMS > 0 && r.Vector.WorstRMS < 0.1 && r.Vector.Peak < 0.3 && r.NextChannelDBc() < -60) {
			t.Errorf("the %s is outside the standard's limits", link)
		}
	}
}

func TestRadiosArePunctual(t *testing.T) {
	t.Parallel()
	run := story{seconds: 3, actions: []string{"2 ann text, to: bob, text: long enough to need a whole slot"}}.run(t)
	for _, r := range slices.Concat(run.Find("ann>hill MAC-ACCESS"), run.Find("ann>hill MAC-END")) {
		// Two slots after the downlink's slot 1, and 17 symbols into a subslot (9.3.9 and 9.4.4.1).
		symbols := math.Mod(r.T*18000, 4*255) - 2*255
		if math.Abs(symbols-17) > 0.25 && (r.Name != "MAC-ACCESS" || math.Abs(symbols-144.5) > 0.25) {
			t.Errorf("%s starts %.2f symbols into its slot", r.Name, symbols)
		}
	}
	run.Want("ann>hill MAC-ACCESS", "ann>hill MAC-END")
}

func TestSpeechIsRepeatedFromUplinkToDownlink(t *testing.T) {
	t.Parallel()
	speech, path := tetratest.NewSite(t, tetratest.Cell).Random(10*432), filepath.Join(t.TempDir(), "speech")
	if err := os.WriteFile(path, speech.Pack(nil), 0o600); err != nil {
		t.Fatal(err)
	}
	band := simtest.Render(t, simtest.Parse(t, story{seconds: 4, actions: []string{"2 ann call, group: 9, seconds: 1.5, speech: '" + path + "'"}}.text()))
	var heard fec.Bits
	framer := phy.NewFramer(mac.NewReceiver(mac.Handler{Traffic: func(slot *mac.Traffic) {
		if slot.Soft[0] != 0 {
			hard := make(fec.Bits, len(slot.Soft))
			fec.Harden(hard, slot.Soft)
			heard = append(heard, hard...)
		}
	}}).Burst)
	framer.IQ(tetratest.Must(dsp.NewResampler[complex64](band.Info.Rate, phy.Rate, 12500, 17500))(t).Process(nil, band.Samples))
	if twice := slices.Concat(speech, speech); len(heard) < len(twice) || !slices.Equal(heard[:len(twice)], twice) {
		t.Errorf("%d slots of traffic, which are not the file's in turn", len(heard)/432)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, s := range map[string]story{
		"multiples of 6.25 kHz":      {hill: "channels: [{freq: 460.001M}]"},
		"T310 is 31 seconds":         {hill: "timers: {T310: 31}"},
		"a multiple of 5":            {hill: "min_level: -99"},
		"has the identity of ann":    {radios: bob("groups: [101]")},
		"1 bytes too long":           {actions: []string{"2 ann text, to: bob, text: " + strings.Repeat("x", 252)}},
		"reserved for the reports":   {actions: []string{"2 ann status, to: bob, status: 32000"}},
		"must hold whole slots":      {actions: []string{"2 ann call, to: bob, speech: ../../../go.mod"}},
		`"mode" is missing`:          {actions: []string{"2 ann economy"}},
		"cannot have the identity 0": {actions: []string{"2 ann call, group: 0"}},
	} {
		s.seconds = 1
		simtest.WantMistake(t, want, s.text())
	}
}

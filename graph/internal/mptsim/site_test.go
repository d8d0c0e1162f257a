package mptsim_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/internal/speech"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// fleet tells the receiver which addresses are groups, as nothing on the air does.
var fleet = graph.Config{MPT1327: graph.MPT1327Config{Fleets: []string{"200-3100-49", "200-5498-97", "201-2404-90"}}}

var seeds = flag.Int("seeds", 1, "runs of the tests that depend on chance")

func crowd(seed int) string {
	const radios = 50
	text := fmt.Sprintf(`seed: %d
seconds: 130
impairments: {block_loss: 0.1}
sites: [{name: hill, protocol: mpt1327, channels: [{freq: 460M}, {freq: 460.025M}, {freq: 460.05M}, {freq: 460.075M}]}]
radios:`, seed)
	actions := "\nactions:"
	for i := range radios {
		text += fmt.Sprintf("\n  - {id: %d, answer_after: 0.2}", 100+i)
		actions += fmt.Sprintf("\n  - {at: %d, radio: radio%d, do: call, to: %d, seconds: 0.5}", 45+i/5*6, i+1, 100+(i+radios/2)%radios)
	}
	return text + actions
}

func TestFiftyRadiosOnALossyChannel(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for seed := 1; seed <= *seeds; seed++ {
		run := simtest.Simulate(t, crowd(seed))
		if run.WantAllSucceed(); len(run.Outcomes) != 100 {
			t.Errorf("%d outcomes", len(run.Outcomes))
		}
		longest := map[string]float64{}
		for _, o := range run.Outcomes {
			longest[o.Do] = max(longest[o.Do], o.Seconds)
		}
		t.Logf("seed %d: all registered after %.1f s; the longest set-up took %.1f s", seed, longest["on"], longest["call"])
	}
}

// Whatever users and operators do, and whenever, each action comes to an end.
func TestEveryActionEnds(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	radios := list("alice", "bob", "carol", "dave")
	byRadio := list("call, to: %s, seconds: 1", "call, to: %s, seconds: 0.2, hold: 2", "call, to: %s, emergency: true, seconds: 1", "call, group: 6996, seconds: 1",
		"status, to: %s, status: 3", "text, to: %s, text: "+strings.Repeat("x", 30), "divert, to: %s", "divert", "include, to: %s", "talk, seconds: 0.5",
		"hangup", "answer", "off", "on", "on")
	bySite := list("poll, to: %s", "register, to: %s", "announce, to: %s, text: Hi", "move_control, channel: 2", "move_control, channel: 1", "fall_back",
		"fall_back, on: false", "fall_back, on: false", "clear, channel: 2", "replace, channel: 2", "fail, channel: 1", "restore", "restore")
	for seed := 1; seed <= *seeds; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		pick := func(from []string) string { return from[rng.IntN(len(from))] }
		s := story{site: "sys: 0x4009, impairments: {block_loss: 0.05}, timers: {TA: 3, TC: 3, TJ: 2, TN: 2, TS: 1, TW: 4, TF: 3, TX: 3}", channels: 3, seconds: 65,
			actions: list("at: 26, site: hill, do: restore", "at: 26, site: hill, do: fall_back, on: false")}
		for range 50 {
			who, what := "radio: "+pick(radios), pick(byRadio)
			if rng.IntN(5) == 0 {
				who, what = "site: hill", pick(bySite)
			}
			what = strings.ReplaceAll(what, "%s", pick(radios))
			s.actions = append(s.actions, fmt.Sprintf("at: %.2f, %s, do: %s", 25*rng.Float64(), who, what))
		}
		for _, o := range simtest.Simulate(t, s.text()).Outcomes {
			if o.Result == station.Unfinished || o.Do == "call" && o.Result == station.Succeeded && !o.Duration.Known {
				t.Fatalf("seed %d: %+v", seed, o)
			}
		}
	}
}

func TestDecodingGivesBackTheTruth(t *testing.T) {
	t.Parallel()
	example, err := graph.ReadScenario("../../../examples/mpt1327.yaml")
	if err != nil {
		t.Fatal(err)
	}
	busy := func(rate float64) *graph.Scenario {
		text, err := graph.BusySite("mpt1327", rate, 0)
		if err != nil {
			t.Fatal(err)
		}
		return simtest.Parse(t, string(text))
	}
	for name, scenario := range map[string]*graph.Scenario{
		"the example": example, "a busy site, narrow": busy(48e3), "a busy site, wide": busy(96e3),
		"one channel, French": simtest.Parse(t, story{channels: 1, site: "french: true", seconds: 8, actions: list(callBob)}.text()),
		"interprefix": simtest.Parse(t, story{seconds: 16, actions: list("at: 3, radio: alice, do: call, to: dave, seconds: 1, emergency: true",
			"at: 7, radio: alice, do: call, group: 9000, seconds: 1", "at: 11, radio: dave, do: status, to: bob, status: 5")}.text()),
		"with uplinks": simtest.Parse(t, `seconds: 12
sites: [{protocol: mpt1327, channels: [{freq: 460M, uplink: 460.05M}, {freq: 460.025M, uplink: 460.075M}]}]
radios: [{name: alice, id: 2200}, {name: bob, id: 2201, on: false}]
actions: [{at: 1.5, radio: bob, do: on}, {at: 3, radio: alice, do: call, to: bob, seconds: 1}, {at: 8, radio: bob, do: text, to: alice, text: Thanks}]`),
	} {
		t.Run(name, func(t *testing.T) {
			if scenario.Seconds > 8 {
				skipIfShort(t)
			}
			t.Parallel()
			simtest.Render(t, scenario).WantTruth(t, fleet)
		})
	}
}

func TestASiteSendsWhatARealOneDoes(t *testing.T) {
	t.Parallel()
	band := simtest.Render(t, simtest.Parse(t, "seconds: 1\nsites: [{protocol: mpt1327, sys: 0x5109, channels: [{number: 38, freq: 460M}]}]"))
	// The system codeword and the commonest Aloha of the recording of that site.
	for _, want := range list("510905d1aaaac4d7", "ffaaac01b00063c9") {
		if !slices.ContainsFunc(band.Truth, func(e l3.Event) bool { b, ok := e.(*l3.Block); return ok && b.Hex == want }) {
			t.Errorf("%s was not sent", want)
		}
	}
}

func TestPowerInTheNextChannel(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	band := simtest.Render(t, simtest.Parse(t, `seconds: 5
band: {rate: 250k, center: 460M}
sites: [{protocol: mpt1327, periodic: 1, channels: [{freq: 459.92M}, {freq: 460M, uplink: 460.08M}]}]
radios: [{name: alice, id: 1}]
actions: [{at: 1, radio: alice, do: dial, keys: 100, seconds: 2}]`))
	for name, offsetHz := range map[string]float64{"control": -80e3, "traffic": 0, "radio": 80e3} {
		r, err := measure.Signal(measure.MPT1327, band.Samples, band.Info.Rate, offsetHz)
		if err != nil {
			t.Fatal(err)
		}
		if t.Logf("%s: %.1f dBc", name, r.NextChannelDBc()); r.NextChannelDBc() > -60 {
			t.Fail()
		}
	}
}

// A sweep goes from a WAV file through a radio, the repeater and the receiver.
func TestSpeechFromAFileIsHeardOnTheDownlink(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	const rate, seconds = 16000, 1.5
	sweep := func(t float64) float64 { return math.Sin(2 * math.Pi * (700*t + 100*t*t)) }
	samples := make([]int16, seconds*rate)
	for n := range samples {
		samples[n] = int16(3000 * sweep(float64(n)/rate))
	}
	dir := t.TempDir()
	recorder, err := speech.NewRecorder(dir)
	for _, e := range []l3.Event{&l3.Call{Number: 1, CallInfo: l3.CallInfo{Service: l3.Voice}}, &l3.Speech{Call: 1, Rate: rate, Samples: samples}, &l3.Call{Number: 1, Phase: l3.End}} {
		if err == nil {
			err = recorder.Handle(e)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	text := story{actions: list("at: 1, radio: alice, do: call, group: 6996, speech: '" + filepath.Join(dir, "call00001.wav") + "'")}.text()
	var heard []int16
	for _, e := range simtest.Render(t, simtest.Parse(t, text)).Decode(t, graph.Config{Speech: true}) {
		if s, ok := e.(*l3.Speech); ok {
			heard = append(heard, s.Samples...)
		}
	}
	// The filters turn the phase, so the match is of the sweep's two parts.
	best := 0.0
	for start := 0; start+seconds*8000*0.9 < len(heard); start += 4 {
		var re, im, power float64
		for n := 0; n < seconds*8000*0.9; n += 3 {
			at, x := float64(n)/8000, float64(heard[start+n])
			sin, cos := math.Sincos(2 * math.Pi * (700*at + 100*at*at))
			re, im, power = re+x*cos, im+x*sin, power+x*x
		}
		best = max(best, math.Hypot(re, im)/math.Sqrt(power*seconds*8000*0.9/6+1))
		if start > 8000 {
			break
		}
	}
	if best < 0.9 {
		t.Errorf("%d samples, whose best correlation with the file is %.2f", len(heard), best)
	}
}

func TestRadiosKeepToTheSlots(t *testing.T) {
	t.Parallel()
	run := simtest.Simulate(t, story{seconds: 5, actions: list("at: 3, radio: alice, do: status, to: bob, status: 1")}.text())
	found := run.Want("hill>bob AHYQ", "bob>hill ACK")
	// Figure 6-1: the preamble starts from 29 to 42 bits after the ahoy's end.
	if bits := (found[1].T-found[0].T)*1200 - 64 - 32; bits < 29 || bits > 42 {
		t.Errorf("the preamble starts at bit %.1f", bits)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	t.Parallel()
	for want, s := range map[string]story{
		"admits no radio":         {site: "sys: 0x4008"},
		"whole minutes":           {site: "call_limit: 270"},
		"neither a radio":         {site: "denied: [erin]"},
		"is also a group":         {site: "groups: [2201]"},
		"which must be from 1":    {site: "groups: [8190]"},
		"on another frequency":    {more: strings.Replace(dale, "number: 9", "number: 1", 1)},
		"the fleet has no number": {actions: list("at: 1, radio: alice, do: dial, keys: 77")},
		"a status goes to one":    {actions: list("at: 1, radio: alice, do: status, group: 6996, status: 1")},
		"takes 1 to 704 bits":     {actions: list("at: 1, radio: alice, do: text, to: bob, text: " + string(slices.Repeat([]byte("x"), 101)))},
		"has no character":        {actions: list("at: 1, radio: alice, do: text, to: bob, text: é")},
		"which is nobody's":       {actions: list("at: 1, radio: alice, do: call, to: 0")},
		"missing.wav":             {actions: list(callBob + ", speech: missing.wav")},
		"hill has no channel 7":   {actions: list("at: 1, site: hill, do: clear, channel: 7")},
		`needs "to", a radio, or`: {actions: list("at: 1, radio: alice, do: call")},
	} {
		simtest.WantMistake(t, want, s.text())
	}
}

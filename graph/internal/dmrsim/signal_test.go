package dmrsim_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

var onlyDMR = graph.Config{Protocols: []string{"dmr"}}

func TestTheExampleDecodesToItsTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("takes half a minute of signal")
	}
	t.Parallel()
	path := filepath.Join("..", "..", "..", "examples", "dmr.yaml")
	simtest.Simulate(t, string(testsignal.Must(os.ReadFile(path)))).WantAllSucceed()
	simtest.Render(t, testsignal.Must(graph.ReadScenario(path))).WantTruth(t, onlyDMR)
}

func TestTheBusySiteDecodesToItsTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a minute of signal")
	}
	t.Parallel()
	for _, rate := range []float64{48e3, 96e3} {
		kinds := map[string]int{}
		for _, e := range simtest.Render(t, simtest.Parse(t, string(testsignal.Must(graph.BusySite("dmr", rate, 0))))).WantTruth(t, onlyDMR) {
			kinds[e.Kind()]++
		}
		if kinds["registration"] < 6 || kinds["call"] < 6 || kinds["message"] < 2 {
			t.Errorf("at %g: %v", rate, kinds)
		}
	}
}

func TestEveryServiceDecodesToItsTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("takes half a minute of signal")
	}
	t.Parallel()
	e := exchange{
		seconds: 30, channels: 2, site: "barred_groups: [5], deny: [1004]", dale: "site: 2", radios: keys{"bob": "reply: here, status: 3", "carol": "site: dale"},
		actions: lines{
			"3 alice call to: bob, duplex: true, seconds: 2", "4 bob talk seconds: 1", "7 alice data group: 9, data: c0ffee", "9 alice call to: carol, seconds: 1",
			"12 bob call group: 9, seconds: 9", "14 hill clear group: 9", "16 alice poll to: bob, for: text", "17 alice poll to: bob, for: status",
			"18 alice regroup to: bob, groups: [7], alias: Fire", "19 bob divert to: carol", "20 alice text to: bob, text: hello", "22 alice attach group: 5",
			"23.5 hill locate to: alice", "24 hill kill to: bob", "25 hill move_control channel: 2",
		},
	}
	simtest.Render(t, simtest.Parse(t, "band: {rate: 96k, center: 460.02M}", e.scenario())).WantTruth(t, onlyDMR)
}

func TestAnUplinkDecodesToItsTruth(t *testing.T) {
	t.Parallel()
	simtest.Render(t, simtest.Parse(t, `
seconds: 9
band: {rate: 96k, center: 459.99M}
sites: [{protocol: dmr, duplex: -25k, channels: [{freq: 460M}]}]
radios: [{name: alice, id: 1}, {name: bob, id: 2, on: false}]
actions: [{at: 1, radio: bob, do: on}, {at: 2.5, radio: bob, do: text, to: alice, text: Here},
  {at: 4, radio: alice, do: call, to: bob, seconds: 1}]`)).WantTruth(t, onlyDMR)
}

// oneCall is a site alone at the centre of a band, with a call in slot 2.
func oneCall(t *testing.T, rate, callKeys string) *simtest.Band {
	return simtest.Render(t, simtest.Parse(t, `
seconds: 5
band: {rate: `+rate+`, center: 460M}
sites: [{protocol: dmr, colour_code: 11, channels: [{freq: 460M}]}]
radios: [{name: alice, id: 2345678}]
actions: [{at: 1, radio: alice, do: call, group: 98765`+withKeys(callKeys)+"}]"))
}

func TestDSDccReadsOurSignal(t *testing.T) {
	program, err := exec.LookPath("dsdccx")
	if err != nil {
		corpus.Missing(t, "dsdccx (Debian's dsdcc)")
	}
	t.Parallel()
	var audio []byte
	for _, hertz := range dsp.NewFMDetector(48000).Process(nil, oneCall(t, "48k", "").Samples) {
		audio = binary.LittleEndian.AppendUint16(audio, uint16(int16(min(max(4*hertz, -32000), 32000))))
	}
	log := filepath.Join(t.TempDir(), "messages")
	command := exec.CommandContext(t.Context(), program, "-fr", "-n", "-i", "-", "-o", os.DevNull, "-M", log)
	command.Stdin = bytes.NewReader(audio)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	messages := testsignal.Must(os.ReadFile(log))
	if !regexp.MustCompile(`S1: .11 CSB.*S2: .11 VOX 02345678>G00098765`).Match(messages) {
		t.Errorf("dsdccx read:\n%s", messages)
	}
}

func TestPowerInTheNextChannel(t *testing.T) {
	t.Parallel()
	band := oneCall(t, "96k", "")
	report := testsignal.Must(measure.Signal(measure.DMR, band.Samples, band.Info.Rate, 0))
	t.Logf("%.1f dBc, with an FSK error of %.2f%%", report.NextChannelDBc(), report.FSK.ErrorPercent)
	if report.NextChannelDBc() > -60 || report.FSK.ErrorPercent > 2 {
		t.Error("want under -60 dBc and 2%")
	}
}

func TestSpeechIsRepeatedBitForBit(t *testing.T) {
	t.Parallel()
	frames, path := bytes.Repeat([]byte("nine byte, then others. "), 9), filepath.Join(t.TempDir(), "speech.ambe")
	testsignal.Must(0, os.WriteFile(path, frames, 0o600))
	var heard []byte
	receiver := phy.NewReceiver(mac.NewReceiver(func(*mac.Block) {}, func(m *mac.Message) {
		if m.Kind == mac.Voice {
			heard = m.Payload.Pack(heard)
		}
	}).Burst)
	receiver.IQ(oneCall(t, "24k", "speech: "+path).Samples)
	if !bytes.HasPrefix(heard, frames) || len(heard) != 2*6*27 {
		t.Errorf("heard %q", heard)
	}
}

func TestACallInNoiseAndFading(t *testing.T) {
	t.Parallel()
	e := exchange{seconds: 12, actions: lines{"5 alice call to: bob, seconds: 1", "5 carol text group: 9, text: hello"}}
	simtest.Simulate(t, "impairments: {es_n0_db: 20, fading: TU50}", e.scenario()).WantAllSucceed()
}

func TestMistakes(t *testing.T) {
	for want, e := range map[string]exchange{
		"a tiny network has a net below 512 and a site below 8": {site: "model: tiny, site: 8"},
		"already has a site 1":  {dale: "site: 1"},
		"TP_Timer is \"1\"":     {site: "timers: {TP_Timer: 1}"},
		"multiples of 125 Hz":   {site: "duplex: 100"},
		"one with power_save":   {radios: keys{"bob": "groups: [1, 2], power_save: 1"}},
		"must have 16":          {radios: keys{"bob": "key: 0102"}},
		"may have duplex":       {radios: keys{"bob": "lacks: [wings]"}},
		"52 characters":         {actions: lines{"1 alice text to: bob, text: " + strings.Repeat("x", 53)}},
		"one with an alias":     {actions: lines{"1 hill assign to: bob, groups: [1, 2], alias: x"}},
		"a duplex call goes":    {actions: lines{"1 alice call group: 9, duplex: true"}},
		"identity 0":            {actions: lines{"1 alice call to: 0"}},
		"no-such.ambe":          {actions: lines{"1 alice call to: bob, speech: no-such.ambe"}},
		"no other site":         {actions: lines{"1 hill vote_now for: hill"}},
		"hill has no channel 5": {actions: lines{"1 hill move_control channel: 5"}},
		"announce needs either": {actions: lines{"1 hill announce"}},
	} {
		simtest.WantMistake(t, want, e.scenario())
	}
	simtest.WantMistake(t, "give each frequency of a network its own",
		"sites: [{protocol: dmr, network: n, channels: [{freq: 460M}]}, {protocol: dmr, network: n, channels: [{freq: 461M}]}]")
}

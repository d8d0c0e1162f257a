package nxdnsim_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

var onlyNXDN = graph.Config{Protocols: []string{"nxdn"}}

func typeC(bitRate int, keys string) string {
	return fmt.Sprintf("seconds: 3\nsites: [{protocol: nxdn, variant: type-c, bit_rate: %d, %s channels: [{number: 291, freq: 460M}]}]", bitRate, keys)
}

func count[E l3.Event](events []l3.Event) (n int) {
	for _, e := range events {
		if _, ok := e.(E); ok {
			n++
		}
	}
	return n
}

func TestExampleDecodesToItsTruth(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("../../../examples/nxdn.yaml")
	if err != nil {
		t.Fatal(err)
	}
	simtest.Simulate(t, string(text)).WantAllSucceed()
	if !testing.Short() {
		simtest.Render(t, simtest.Parse(t, string(text))).WantTruth(t, graph.Config{})
	}
}

func TestBusySite(t *testing.T) {
	t.Parallel()
	for _, rate := range []float64{48e3, 96e3} {
		text, err := graph.BusySite("nxdn", rate, 0)
		if err != nil {
			t.Fatal(err)
		}
		events := simtest.Render(t, simtest.Parse(t, string(text))).WantTruth(t, onlyNXDN)
		if count[*l3.Registration](events) < 7 || count[*l3.Call](events) < 6 || count[*l3.Message](events) < 2 {
			t.Errorf("at %g S/s: %d registrations, %d events of calls and %d messages", rate,
				count[*l3.Registration](events), count[*l3.Call](events), count[*l3.Message](events))
		}
		if testing.Short() {
			return
		}
	}
}

func TestProceduresDecodeToTheirTruth(t *testing.T) {
	t.Parallel()
	const uplinks = "duplex: -37.5k,"
	for name, s := range map[string]setting{
		"uplinks in the band": {seconds: 14, site: uplinks + "write_channels: true,", channels: 2, actions: list(
			"at: 5, radio: alice, do: call, group: 11, seconds: 1", "at: 7, radio: bob, do: text, to: alice, text: Gate 4",
			"at: 9, radio: alice, do: status, to: bob, status: 7", "at: 11, radio: bob, do: call, to: alice, seconds: 0.5")},
		"a refused request leaves the group's call alone": {seconds: 8, site: single + uplinks, channels: 2, actions: list(
			longCall, "at: 2, radio: carol, do: call, group: 11"), radios: list(alice, bob, carol)},
		"a single site's calls": {seconds: 18, site: single, channels: 2, radios: list(alice+", keys: {1: 9}", bob), actions: list(
			"at: 1, radio: alice, do: call, to: bob, seconds: 0.5, hold: true", "at: 3, radio: bob, do: talk, seconds: 0.5", "at: 4.5, radio: alice, do: hangup",
			"at: 6, site: hill, do: phone, to: bob, seconds: 1", "at: 9, radio: alice, do: monitor, to: bob, seconds: 1",
			"at: 12, radio: alice, do: text, group: 11, text: Secret, key: 1", "at: 14, radio: bob, do: call, group: 11, seconds: 1, talk_around: true")},
		"two sites": {seconds: 9, otherSites: strings.ReplaceAll(dale, "461M", "460.025M"), radios: list(alice, bob+", site: dale"), actions: list(
			"at: 3, radio: alice, do: call, group: 11, seconds: 1", "at: 5, radio: bob, do: text, to: alice, text: Gate 4")},
	} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); testing.Short() && s.seconds > 10 {
				t.Skip("long")
			}
			simtest.Render(t, simtest.Parse(t, s.text())).WantTruth(t, onlyNXDN)
		})
	}
}

// The repeaters are on neighbouring channels, off frequency and weak, and the third
// is outside the band. The recording starts during the first call.
func TestMonitorFollowsCallsBetweenRepeaters(t *testing.T) {
	t.Parallel()
	band := simtest.Render(t, simtest.Parse(t, `
seconds: 9
band: {rate: 48k, center: 460M}
impairments: {es_n0_db: 15, offset: 430}
sites: [{protocol: nxdn, trunking: single, channels: [{freq: 460M}, {freq: 460.00625M}, {freq: 461M}]}]
radios: [{name: alice, id: 101}, {name: bob, id: 102}, {name: carol, id: 103}]
actions:
  - {at: 0.5, radio: alice, do: call, group: 11, seconds: 6}
  - {at: 3.2, radio: bob, do: call, group: 12, seconds: 2}
  - {at: 4.2, radio: carol, do: call, group: 13, seconds: 3}`))
	band.Samples = band.Samples[int(1.5*band.Info.Rate):]
	var calls []string
	for _, e := range band.Decode(t, onlyNXDN) {
		if c, ok := e.(*l3.Call); ok && c.Phase == l3.End {
			calls = append(calls, fmt.Sprintf("%d>%d on %d, %s", c.Source.Value, c.Target.Value, c.Channel.Value, c.Cause))
		}
	}
	if want := list("102>12 on 2, released", "101>11 on 1, released", "0>13 on 3, repeater idle"); !slices.Equal(calls, want) {
		t.Errorf("got the calls %q, want %q", calls, want)
	}
}

func TestTypeCControlChannel(t *testing.T) {
	t.Parallel()
	for _, bitRate := range []int{4800, 9600} {
		band := simtest.Render(t, simtest.Parse(t, typeC(bitRate, "ran: 9, system: 1190, site_code: 3, whitening_seed: 341,")))
		events := band.WantTruth(t, graph.Config{NXDN: graph.NXDNConfig{Seed: 341}})
		if got, want := count[*l3.Block](events), 3*bitRate/phy.FrameBits-1; got < want {
			t.Errorf("%d bit/s: %d blocks, want %d", bitRate, got, want)
		}
	}
}

func TestAdjacentChannelPower(t *testing.T) {
	t.Parallel()
	const band = "band: {rate: 96k, center: %s}"
	call := setting{seconds: 3, site: single + "duplex: -1M,", radios: list(alice + ", keys: {1: 999}"), actions: list(
		"at: 0.5, radio: alice, do: call, group: 11, seconds: 2, key: 1")}.text()
	for name, c := range map[string]struct {
		standard *measure.Standard
		scenario string
	}{
		"Type-D":         {measure.NXDN4800, call},
		"Type-C at 4800": {measure.NXDN4800, typeC(4800, "")},
		"Type-C at 9600": {measure.NXDN9600, typeC(9600, "")},
	} {
		rendered := simtest.Render(t, simtest.Parse(t, fmt.Sprintf(band, "460M"), c.scenario))
		report, err := measure.Signal(c.standard, rendered.Samples, rendered.Info.Rate, 0)
		if err != nil {
			t.Fatal(err)
		}
		if t.Logf("%s: %.1f dBc", name, report.NextChannelDBc()); report.NextChannelDBc() > -55 {
			t.Errorf("%s has %.1f dBc in the next channel", name, report.NextChannelDBc())
		}
	}
}

// voiceOnTheAir returns the vocoder frames that a repeater sends, without error correction.
func voiceOnTheAir(t *testing.T, action string) (frames []fec.Bits) {
	t.Helper()
	s := setting{seconds: 2.5, site: single, radios: list(alice + ", keys: {1: 0x4321}"), actions: list("at: 0.5, radio: alice, do: call, group: 11, seconds: 1, " + action)}
	band := simtest.Render(t, simtest.Parse(t, "band: {rate: 12k, center: 460M}", s.text()))
	whitening, err := phy.NewWhitening(phy.StandardSeed)
	if err != nil {
		t.Fatal(err)
	}
	link := mac.NewReceiver(phy.Rate4800, whitening)
	phy.NewReceiver(phy.Rate4800, func(f *phy.Frame) bool {
		r := link.Frame(f)
		if r != nil {
			for frame := range slices.Chunk(slices.Concat(r.Voice[:]...), mac.CodedSpeechBits) {
				frames = append(frames, mac.DecodeSpeech(frame))
			}
		}
		return r != nil
	}).IQ(band.Samples)
	if len(frames) != 52 {
		t.Fatalf("%d vocoder frames in 13 frames of voice", len(frames))
	}
	return frames
}

// TS 1-F clause 16.4.2: P0 to P783 cover a superframe, and start again with the next.
func TestScrambledToneThroughARepeater(t *testing.T) {
	t.Parallel()
	var sequence [784]uint8
	for i := range sequence {
		if sequence[i] = uint8(uint64(0x4321) >> i & 1); i >= 15 {
			sequence[i] = sequence[i-15] ^ sequence[i-14]
		}
	}
	for i, frame := range voiceOnTheAir(t, "tone: true, key: 1") {
		for j := range frame {
			frame[j] ^= sequence[i%16*mac.SpeechBits+j]
		}
		if frame.Uint() != mac.Tone1031 {
			t.Fatalf("vocoder frame %d unscrambles to %s", i, frame.Hex())
		}
	}
}

func TestSpeechFromAFile(t *testing.T) {
	t.Parallel()
	path, patterns := filepath.Join(t.TempDir(), "speech.ambe"), []uint64{mac.Tone1031, mac.Silence, 12345}
	var coded fec.Bits
	for _, pattern := range patterns {
		coded = mac.EncodeSpeech(coded, fec.Bits(nil).AppendUint(pattern, mac.SpeechBits))
	}
	if err := os.WriteFile(path, coded.Pack(nil), 0o600); err != nil {
		t.Fatal(err)
	}
	for i, frame := range voiceOnTheAir(t, "speech: '"+path+"'") {
		if frame.Uint() != patterns[i%len(patterns)] {
			t.Fatalf("vocoder frame %d is %s", i, frame.Hex())
		}
	}
}

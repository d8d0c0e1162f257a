package graph

import (
	"encoding/hex"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// Blocks that were taken off the air by the authors of tetrapol-kit and OnAir.
const (
	tetrapolSystemInfo = "7fff0300119000600215000a012101400072e100053b2533"
	tetrapolActivation = "7fff033509551137c80af14b6a4e2c9e" // with codes 75 up and 106 down
	tetrapolIdle       = "7fff0305581289c8"
)

func tetrapolBlock(text string) []byte {
	block, _ := hex.DecodeString(text)
	return block
}

func tetrapolControl(t testing.TB, count int) (frames []phy.Frame) {
	var c mac.ControlChannel
	for i := range count {
		if i%100 == 0 && (c.Send(mac.BCH, tetrapolBlock(tetrapolSystemInfo)) != nil || c.Send(mac.SDCH, tetrapolBlock(tetrapolActivation)) != nil) {
			t.Fatal("a real block was refused")
		}
		frames = append(frames, c.Next())
	}
	return frames
}

func tetrapolSpeech(count int) []phy.Frame {
	frames, rng := make([]phy.Frame, count), seeded(uint64(count))
	for i := range frames {
		frames[i].Voice = true
		for j := range frames[i].Octets {
			frames[i].Octets[j] = byte(rng.Uint32())
		}
	}
	return frames
}

func tetrapolIQ(frames []phy.Frame, coding phy.Coding, rate float64) []complex64 {
	var bits fec.Bits
	encoder := phy.NewEncoder()
	for _, frame := range frames {
		bits, _ = encoder.Append(bits, frame, coding)
	}
	return modem.NewGMSKModulator(rate).IQ(nil, append(bits, modem.GMSKTail()...))
}

func tetrapolFramesNear(events []l3.Event, hz float64) (count int) {
	for _, b := range only[*l3.Block](events) {
		if b.Protocol == "tetrapol" && math.Abs(float64(b.OffsetHz.Value)-hz) < 1500 {
			count++
		}
	}
	return count
}

// A control channel lies between its call's downlink and another cell's carrier,
// both stronger, and the call's uplink is further off.
func TestTETRAPOLIsFoundInABandOnBothRastersAndInBothDirections(t *testing.T) {
	const rate, controlHz, uplinkHz = 256000, 41700, -80000
	for i, spacing := range []float64{10000, 12500, 10000, 12500} {
		if testing.Short() && i > 0 {
			break
		}
		plan, inverted := phy.Band(i>>1), i == 1 || i == 2
		idle, _ := mac.Frames(tetrapolBlock(tetrapolIdle), mac.SCH)
		band := testsignal.NewBand(rate, 1.7)
		for _, c := range []struct {
			frames []phy.Frame
			coding phy.Coding
			place  testsignal.Placement
		}{
			{tetrapolControl(t, 80), phy.Coding{Scrambling: 67}, testsignal.Placement{OffsetHz: controlHz, StartSeconds: 0.02}},
			{append(tetrapolSpeech(50), idle[0], idle[0]), phy.Coding{Scrambling: 106}, testsignal.Placement{OffsetHz: controlHz + spacing, StartSeconds: 0.4, GainDB: 6}},
			{slices.Repeat([]phy.Frame{mac.FillFrame(3)}, 70), phy.Coding{Scrambling: 1}, testsignal.Placement{OffsetHz: controlHz - spacing, GainDB: 6}},
			{tetrapolSpeech(45), phy.Coding{Scrambling: 75, Mirrored: true}, testsignal.Placement{OffsetHz: uplinkHz, StartSeconds: 0.41}},
		} {
			c.coding.Band, c.place.Inverted = plan, inverted
			band.Add(tetrapolIQ(c.frames, c.coding, rate), c.place)
		}
		events := decodeAll(t, band.AddNoise(16, modem.GMSKBitRate, seeded(1)).Source(), Config{Detail: l3.Blocks})
		var got []string
		for _, hz := range []float64{controlHz, controlHz + spacing, controlHz - spacing, uplinkHz} {
			got = append(got, fmt.Sprint(tetrapolFramesNear(events, hz)))
		}
		for _, c := range only[*l3.Call](events) {
			if c.Phase == l3.End {
				got = append(got, fmt.Sprint(c.Target.Value, " ", c.Channel.Value, " ", c.Cause))
			}
		}
		if summary := only[*l3.Summary](events)[0]; strings.Join(got, ", ") != "80, 52, 70, 45, 311 2801 voice inactivity" || len(summary.Carriers) != 4 {
			t.Errorf("%v, %g Hz apart: got %q from %+v", plan, spacing, got, summary.Carriers)
		}
	}
}

func TestTETRAPOLUplinkBurstsAreFoundInABand(t *testing.T) {
	const rate, bursts = 128000, 8
	band := testsignal.NewBand(rate, 3)
	for i := range bursts {
		request, _ := hex.DecodeString("1020" + "20" + fmt.Sprintf("110150000%d", i) + "151234567800010000")
		fields, _ := mac.TPDUs(mac.CR, 0, 2, request)
		block, _ := mac.HDLC(mac.Address(0x2001+i), mac.Numbered(0, 0), fields[0])
		frames, _ := mac.Frames(block, mac.SDCH)
		band.Add(tetrapolIQ(frames, phy.Coding{Scrambling: 64, Mirrored: true}, rate),
			testsignal.Placement{OffsetHz: 30000 + 40*float64(i%3), StartSeconds: 0.3 + 0.32*float64(i), GainDB: 5 * float64(i%4)})
	}
	events := decodeAll(t, band.AddNoise(15, modem.GMSKBitRate, seeded(2)).Source(), Config{})
	if got := only[*l3.Registration](events); len(got) != bursts || got[0].Radio != 101500000 || got[0].Result != l3.Requested {
		t.Errorf("%d registrations of %d", len(got), bursts)
	}
}

func TestTETRAPOLIsReadFromDiscriminatorAudio(t *testing.T) {
	const rate = 48000
	audio := dsp.NewFMDetector(rate).Process(nil, tetrapolIQ(tetrapolControl(t, 60), phy.Coding{Scrambling: 67}, rate))
	samples := make([]complex64, len(audio))
	for i, hertz := range audio {
		samples[i] = complex(hertz/8000, 0)
	}
	events := decodeAll(t, hw.NewMemory(hw.Info{Signal: hw.Audio, Rate: rate}, samples), Config{Detail: l3.Blocks})
	if frames := tetrapolFramesNear(events, 0); frames != 60 || len(only[*l3.System](events)) != 1 {
		t.Errorf("%d frames of 60", frames)
	}
}

func expectNoTETRAPOL(t *testing.T, name string, source hw.Source) {
	t.Helper()
	for _, e := range decodeAll(t, source, Config{Protocols: []string{"tetrapol"}, Detail: l3.Blocks}) {
		if e.Head().Protocol != "" {
			t.Fatalf("%s: got %+v", name, e)
		}
	}
}

func TestNoiseAndUnframedGMSKAreNotTETRAPOL(t *testing.T) {
	const rate, seconds = 24000, 10
	expectNoTETRAPOL(t, "noise", testsignal.NewBand(rate, seconds).AddNoise(0, rate, seeded(3)).Source())
	bits, rng := make(fec.Bits, seconds*modem.GMSKBitRate), seeded(4)
	for i := range bits {
		bits[i] = uint8(rng.IntN(2))
	}
	band := testsignal.NewBand(rate, seconds).Add(modem.NewGMSKModulator(rate).IQ(nil, bits), testsignal.Placement{})
	expectNoTETRAPOL(t, "random bits", band.AddNoise(20, modem.GMSKBitRate, rng).Source())
}

func TestRealSignalsOfOtherProtocolsAreNotTETRAPOL(t *testing.T) {
	names, _ := filepath.Glob(filepath.Join(corpus.Path(t, "."), "[dmnt]*", "*.wav"))
	for _, name := range names {
		source, err := hw.Open(name, hw.Options{})
		if err != nil {
			t.Fatal(err)
		}
		expectNoTETRAPOL(t, name, source)
		source.Close()
	}
	if len(names) < 10 {
		t.Errorf("only %d recordings", len(names))
	}
}

func TestTETRAPOLCallNeedsMoreThanOneVoiceFrame(t *testing.T) {
	const rate = 48000
	for voiceFrames, want := range map[int]bool{1: false, 2: true} {
		frames := slices.Concat(slices.Repeat([]phy.Frame{mac.FillFrame(3)}, 30), tetrapolSpeech(voiceFrames))
		band := testsignal.NewBand(rate, 1).Add(tetrapolIQ(frames, phy.Coding{Scrambling: 67}, rate), testsignal.Placement{OffsetHz: 7300})
		events := decodeAll(t, band.AddNoise(20, modem.GMSKBitRate, seeded(5)).Source(), Config{Detail: l3.Blocks})
		if heard, calls := tetrapolFramesNear(events, 7300), len(only[*l3.Call](events)); heard != len(frames) || calls > 0 != want {
			t.Errorf("%d voice frames: %d frames in all, and %d call events", voiceFrames, heard, calls)
		}
	}
}

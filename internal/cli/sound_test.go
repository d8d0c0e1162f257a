//go:build portaudio

package cli

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/radiotest"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

func TestASoundCardDecodesAsItsRecordingDoes(t *testing.T) {
	const tap = "dmr/repeater_voice_ts2_disc.s16"
	audio := corpus.Read(t, tap)[:2*48000*5/2]
	radiotest.SoundCard(t, slices.Concat(audio, make([]byte, 1<<20)))
	file := filepath.Join(t.TempDir(), "tap.s16")
	if err := os.WriteFile(file, audio, 0o600); err != nil {
		t.Fatal(err)
	}
	blocks := func(args ...string) (hex []string) {
		for _, b := range startLive(t, "decode --rate 48k --json --detail blocks", args...).wantStatus(exitOK).events("block") {
			hex = append(hex, b.Hex)
		}
		return hex
	}
	if live, recorded := blocks("audio:stand", "--duration", "2.5"), blocks(file); len(recorded) < 20 || !slices.Equal(live, recorded) {
		t.Errorf("the card gave %d blocks, and the file %d", len(live), len(recorded))
	}

	list := startLive(t, "devices").wantStatus(exitOK)
	list.await(&list.out, "audio:standin", "input and output")
	wrong := startLive(t, "decode audio:hdmi").wantStatus(exitFailure)
	wrong.await(&wrong.log, "hdmi", "standin")
}

// toneCall is an MPT 1327 traffic channel on which a radio sends a tone for two seconds.
func toneCall(rate, toneHz float64) []complex64 {
	modulator := modem.NewFFSKModulator(rate)
	var hertz []float32
	maintain := func(operation mpt1327.Operation) {
		bits := testsignal.Must(pdu.Encode(&mpt1327.MAINT{Address: mpt1327.NewAddress(45, 2200), Channel: 5, Operation: operation}))
		hertz = modulator.Process(hertz, testsignal.Must(mac.AppendBurst(nil, phy.Traffic, bits, bits, bits)))
	}
	maintain(mpt1327.PresselOn)
	for n := range int(2 * rate) {
		hertz = append(hertz, float32(1200*math.Sin(2*math.Pi*toneHz*float64(n)/rate)))
	}
	maintain(mpt1327.PresselOff)
	return dsp.NewOscillator(rate).Modulate(nil, hertz)
}

func TestListenPlaysACallsSpeech(t *testing.T) {
	const rate, toneHz, cardRate, window = 48000, 600, 44100, 4410
	played := radiotest.SoundCard(t, nil)
	file := filepath.Join(t.TempDir(), "call.cf32")
	if err := os.WriteFile(file, hw.CF32.Append(nil, toneCall(rate, toneHz)), 0o600); err != nil {
		t.Fatal(err)
	}
	startLive(t, "decode --rate 48k --listen=standin", file).wantStatus(exitOK)

	seconds := 0.0
	for piece := range slices.Chunk(mustReadFile(t, played), 4*window) {
		var sum complex128
		for n := range len(piece) / 4 {
			sum += cmplx.Rect(float64(math.Float32frombits(binary.LittleEndian.Uint32(piece[4*n:]))), 2*math.Pi*toneHz*float64(n)/cardRate)
		}
		if 2*cmplx.Abs(sum)/window > 0.15 {
			seconds += float64(window) / cardRate
		}
	}
	if math.Abs(seconds-2) > 0.25 {
		t.Errorf("the tone was played for %.1f s", seconds)
	}
}

package nxdn

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// testFrames returns frames of random bodies that open with outer symbols.
func testFrames(count int) (bits fec.Bits) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range count {
		body := make(fec.Bits, BodyBits)
		for i := range body {
			body[i] = uint8(rng.IntN(2))
			if i < 16 && i%2 == 1 {
				body[i] = 1
			}
		}
		bits = AppendFrame(bits, body)
	}
	return bits
}

// catcher accepts a frame whose first symbols are those of any frame sent.
type catcher struct {
	*Receiver
	frames []Frame
}

func newCatcher(rate Rate, sent fec.Bits, symbols int) *catcher {
	c := new(catcher)
	c.Receiver = NewReceiver(rate, func(f *Frame) bool {
		for frame := range slices.Chunk(sent, FrameBits) {
			if fec.Compare(frame[syncBits:], f.Body[:2*symbols-syncBits]).Errors == 0 {
				c.frames = append(c.frames, *f)
				return true
			}
		}
		return false
	})
	return c
}

func levelsOf(bits fec.Bits, scale float32) []float32 {
	levels := append(modem.FSK4Levels(nil, bits), modem.FSK4Tail()...)
	for i := range levels {
		levels[i] *= scale
	}
	return levels
}

// Clause 3.6 gives the peak deviation of this pattern.
func TestReferenceDeviation(t *testing.T) {
	for rate, want := range map[Rate]float64{Rate4800: 1337, Rate9600: 3056} {
		audio := rate.Modulation().NewModulator(480000).Audio(nil, slices.Repeat([]float32{3, 3, -3, -3}, 20))
		if peak := float64(slices.Max(audio[4000:])); math.Abs(peak/want-1) > 0.005 {
			t.Errorf("%d bit/s: peak deviation is %.0f Hz, want %.0f", rate, peak, want)
		}
	}
}

func TestSyncWordHasTheStandardsSymbols(t *testing.T) {
	if want := []float32{-3, 1, -3, 3, -3, -3, 3, 3, -1, 3}; !slices.Equal(syncLevels, want) {
		t.Errorf("got %v, want table 4.4-2", syncLevels)
	}
}

func TestEveryFrameIsFoundDespiteImpairments(t *testing.T) {
	const count = 20
	sent := testFrames(count)
	for _, rate := range []Rate{Rate4800, Rate9600} {
		for _, c := range []struct {
			offsetHz, clock float64
			deviation       float32
		}{{0, 1, 1}, {900, 1.0003, 1.1}, {-900, 0.9997, 0.9}, {300, 1, -1}} {
			iq := rate.Modulation().NewModulator(rate.SampleRate()*c.clock).IQ(nil, levelsOf(sent, c.deviation))
			dsp.NewOscillator(rate.SampleRate()).Shift(iq, c.offsetHz)
			r := newCatcher(rate, sent, frameSymbols)
			r.IQ(iq)
			r.Flush()
			status := r.Status()
			if len(r.frames) != count || status.Inverted != (c.deviation < 0) || math.Abs(status.ErrorHz-c.offsetHz) > 15 {
				t.Fatalf("%d bit/s, %+v: %d frames, %+v", rate, c, len(r.frames), status)
			}
			if got, want := r.frames[count-1].Time, (count-1)*rate.FrameSeconds()*c.clock; math.Abs(got-want) > 2e-4 {
				t.Errorf("%d bit/s, %+v: the last frame is at %g s, want %g", rate, c, got, want)
			}
		}
	}
}

// A discriminator gives loud noise between the short bursts of radios.
func TestShortBurstsAtAnyTimeInAudio(t *testing.T) {
	const count = 12
	sent, rng := testFrames(count), rand.New(rand.NewPCG(8, 8))
	var audio []float32
	for frame := range slices.Chunk(sent, FrameBits) {
		burst := append(fec.Bits(nil).AppendUint(Preamble, PreambleBits), frame[:2*shortSymbols+8]...)
		audio = Rate4800.Modulation().NewModulator(Rate4800.SampleRate()).Audio(audio, levelsOf(burst, 1))
		gap := make([]float32, 100+rng.IntN(1500))
		dsp.AddNoise(gap, 3000*3000, rng)
		audio = append(audio, gap...)
	}
	r := newCatcher(Rate4800, sent, shortSymbols)
	r.Audio(audio)
	r.Flush()
	if len(r.frames) != count {
		t.Errorf("found %d of %d bursts", len(r.frames), count)
	}
}

func TestOutputDoesNotDependOnPieces(t *testing.T) {
	sent := testFrames(30)
	iq := Rate4800.Modulation().NewModulator(Rate4800.SampleRate()).IQ(nil, levelsOf(sent, 1))
	iq = slices.Delete(iq, 9000, 9333)
	clear(iq[15000:17000])
	dsp.AddNoise(iq, 0.01, rand.New(rand.NewPCG(9, 9)))
	var want string
	for _, size := range []int{len(iq), 1, 97, 2048} {
		r := newCatcher(Rate4800, sent, 60)
		for piece := range slices.Chunk(iq, size) {
			settled, before := r.Settled(), len(r.frames)
			if r.IQ(piece); len(r.frames) > before && r.frames[before].Time < settled {
				t.Fatalf("a frame at %g s came after %g s was settled", r.frames[before].Time, settled)
			}
		}
		got := fmt.Sprint(r.frames, r.Status())
		if want == "" {
			want = got
		}
		if got != want || len(r.frames) < 24 {
			t.Errorf("pieces of %d gave %d frames, %+v", size, len(r.frames), r.Status())
		}
	}
}

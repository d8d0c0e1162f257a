package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
)

const (
	ffskPointsPerBit = 4
	ffskDecimation   = ffskSamplesPerBit / ffskPointsPerBit
	// ffskHalfPulse is how many samples the matched filter reaches either way.
	ffskHalfPulse = ffskSamplesPerBit - 1
	// ffskMargin is how many bits beyond a block's ends reading it may touch.
	ffskMargin = 3
)

// ffskTrace is a ring of the matched filter's output, mixed down by the tone of
// a 0. It stands still during a 0 and makes half a turn during a 1.
type ffskTrace [2048]complex64

func (t *ffskTrace) point(i int) complex64 { return t[i&(len(t)-1)] }

// ffskCubic returns the weights that interpolate at a position, and the first of
// their points.
func ffskCubic(position float64) (first int, w0, w1, w2, w3 float32) {
	first = int(position+ffskFloorBias) - ffskFloorBias
	f := float32(position - float64(first))
	outer, inner := f*(f-1)*(1.0/6), (f+1)*(f-2)*0.5
	return first - 1, outer * (2 - f), inner * (f - 1), -inner * f, outer * (f + 1)
}

// ffskFloorBias makes truncation round down for a block that starts before the input.
const ffskFloorBias = 1 << 12

func (t *ffskTrace) at(position float64) complex64 {
	i, w0, w1, w2, w3 := ffskCubic(position)
	return scale(t.point(i), w0) + scale(t.point(i+1), w1) + (scale(t.point(i+2), w2) + scale(t.point(i+3), w3))
}

// around interpolates at a position and one point either side.
func (t *ffskTrace) around(position float64) (early, prompt, late complex64) {
	i, w0, w1, w2, w3 := ffskCubic(position)
	a, b, c, d, e, f := t.point(i-1), t.point(i), t.point(i+1), t.point(i+2), t.point(i+3), t.point(i+4)
	return scale(a, w0) + scale(b, w1) + (scale(c, w2) + scale(d, w3)),
		scale(b, w0) + scale(c, w1) + (scale(d, w2) + scale(e, w3)),
		scale(c, w0) + scale(d, w1) + (scale(e, w2) + scale(f, w3))
}

// The matched filter is MSK's half sine on the subcarrier, scaled so that the trace
// has the amplitude of the audio. The centre tap is whatever rejects DC.
var ffskRealTaps, ffskImaginaryTaps = func() (re, im [2*ffskHalfPulse + 1]float32) {
	for k := 1; k <= ffskHalfPulse; k++ {
		pulse := float32(math.Cos(math.Pi*float64(k)/(2*ffskSamplesPerBit)) * 2 / ffskSamplesPerBit)
		tap := scale(phasor(-2*math.Pi*ffskCentreHz*float64(k)/FFSKRate), pulse)
		re[ffskHalfPulse+k], re[ffskHalfPulse-k] = real(tap), real(tap)
		im[ffskHalfPulse+k], im[ffskHalfPulse-k] = imag(tap), -imag(tap)
		re[ffskHalfPulse] -= 2 * real(tap)
	}
	return re, im
}()

// ffskMixer is one period of the tone of a 0 at the rate of the trace.
var ffskMixer = func() (tone [8]complex64) {
	for i := range tone {
		tone[i] = phasor(-2 * math.Pi * ffskZeroHz * float64(i*ffskDecimation) / FFSKRate)
	}
	return tone
}()

// ffskFilter turns audio into a trace.
type ffskFilter struct {
	// next is the index of the next point, which is centred on pending[ffskHalfPulse].
	next    int
	pending []float32
	re, im  [FFSKPiece]float32
}

// restart makes the next sample of audio the centre of the given point.
func (f *ffskFilter) restart(point int) {
	var silence [ffskHalfPulse]float32
	f.next, f.pending = point, append(f.pending[:0], silence[:]...)
}

func (f *ffskFilter) process(trace *ffskTrace, audio []float32) {
	f.pending = append(f.pending, audio...)
	rest := f.pending
	for len(rest) > 2*ffskHalfPulse {
		// The vector filter gives every output sooner than a loop gives every third.
		count, n := min(len(rest)-2*ffskHalfPulse, len(f.re)), 0
		dsp.Correlate(f.re[:count], rest, ffskRealTaps[:], 1)
		dsp.Correlate(f.im[:count], rest, ffskImaginaryTaps[:], 1)
		next := f.next
		for ; n < count; n, next = n+ffskDecimation, next+1 {
			trace[next&(len(trace)-1)] = mul(complex(f.re[n], f.im[n]), ffskMixer[next&7])
		}
		f.next, rest = next, rest[n:]
	}
	f.pending = f.pending[:copy(f.pending, rest)]
}

package modem

import (
	"math"
	"math/cmplx"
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

// at interpolates with a cubic.
func (t *ffskTrace) at(position float64) complex64 {
	whole := math.Floor(position)
	i, f := int(whole), float32(position-whole)
	outer, inner := f*(f-1)/6, (f+1)*(f-2)/2
	return scale(t.point(i-1), outer*(2-f)) + scale(t.point(i), inner*(f-1)) +
		scale(t.point(i+1), -inner*f) + scale(t.point(i+2), outer*(f+1))
}

// ffskTaps is half of the matched filter, MSK's half sine on the subcarrier,
// scaled so that the trace has the amplitude of the audio. The centre tap is
// implied: it is whatever rejects DC.
var ffskTaps = func() (taps [ffskHalfPulse + 1]complex64) {
	for k := range taps {
		pulse := math.Cos(math.Pi*float64(k)/(2*ffskSamplesPerBit)) * 2 / ffskSamplesPerBit
		taps[k] = complex64(cmplx.Rect(pulse, -2*math.Pi*ffskCentreHz*float64(k)/FFSKRate))
	}
	return taps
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
}

// restart makes the next sample of audio the centre of the given point.
func (f *ffskFilter) restart(point int) {
	var silence [ffskHalfPulse]float32
	f.next, f.pending = point, append(f.pending[:0], silence[:]...)
}

func (f *ffskFilter) process(trace *ffskTrace, audio []float32) {
	f.pending = append(f.pending, audio...)
	rest := f.pending
	for ; len(rest) > 2*ffskHalfPulse; rest = rest[ffskDecimation:] {
		window := (*[2*ffskHalfPulse + 1]float32)(rest)
		centre := 2 * window[ffskHalfPulse]
		var re, im float32
		for k := 1; k <= ffskHalfPulse; k++ {
			late, early := window[ffskHalfPulse+k], window[ffskHalfPulse-k]
			re += real(ffskTaps[k]) * (late + early - centre)
			im += imag(ffskTaps[k]) * (late - early)
		}
		trace[f.next&(len(trace)-1)] = mul(complex(re, im), ffskMixer[f.next&7])
		f.next++
	}
	f.pending = f.pending[:copy(f.pending, rest)]
}

// FFSKSync is a 16-bit sync word and the bits before it, ready for
// [FFSKDemodulator.Match].
type FFSKSync struct {
	// signs runs backwards from the end of the word.
	signs []float32
}

// NewFFSKSync prepares the last length bits of pattern, 16 or more, of which the
// last 16 are the word.
func NewFFSKSync(pattern uint64, length int) *FFSKSync {
	s := &FFSKSync{signs: make([]float32, length+1)}
	s.signs[0] = 1
	for k := range length {
		s.signs[k+1] = s.signs[k] * signChange(pattern>>k)
	}
	return s
}

// match gets the complement for nothing: it negates every other sign of the word.
func (s *FFSKSync) match(trace *ffskTrace, end int) (word, complement float32) {
	var shared, opposed complex64
	var energy float32
	for k, sign := range s.signs {
		point := trace.point(end - k*ffskPointsPerBit)
		energy += norm(point)
		if k&1 == 1 && k < 16 {
			opposed += scale(point, sign)
		} else {
			shared += scale(point, sign)
		}
	}
	if energy == 0 {
		return 0, 0
	}
	energy *= float32(len(s.signs))
	return norm(shared+opposed) / energy, norm(shared-opposed) / energy
}

// signChange is what the lowest bit of bits does to the sign of the phase.
func signChange(bits uint64) float32 { return 1 - 2*float32(bits&1) }

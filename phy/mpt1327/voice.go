package mpt1327

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// SpeechRate is the rate of a [Voice]'s output.
	SpeechRate = 8000

	// Speech is phase modulated from 300 Hz to 2.55 kHz (MPT 1343 clause 5.2.1).
	speechPassHz, speechStopHz = 3000, 3900
	rumbleHz, emphasisHz       = 230, 200
	// A tone of 1 kHz at the greatest deviation, 2.5 kHz, is 40% of full scale,
	// which leaves room for one of 300 Hz.
	referenceHz    = 1000
	countsPerHertz = 0.4 * math.MaxInt16 / peakDeviationHz
	// guardSamples widens each mute to cover the filters' ringing and the fade-out.
	guardSamples = SpeechRate * 6 / 1000
	fadeSamples  = SpeechRate * 2 / 1000
)

var speechFilter = sync.OnceValue(func() *dsp.Resampler[float32] {
	filter, _ := dsp.NewResampler[float32](modem.FFSKRate, SpeechRate, speechPassHz, speechStopHz) // valid constants
	return filter
})

// biquad is a second-order highpass section.
type biquad struct{ gain, a1, a2, s1, s2 float64 }

func newHighpass(hertz, q float64) biquad {
	sin, cos := math.Sincos(2 * math.Pi * hertz / SpeechRate)
	a0 := 1 + sin/(2*q)
	return biquad{gain: (1 + cos) / (2 * a0), a1: -2 * cos / a0, a2: (2 - a0) / a0}
}

func (b *biquad) next(x float64) float64 {
	x *= b.gain
	y := x + b.s1
	b.s1, b.s2 = b.s2-2*x-b.a1*y, x-b.a2*y+1e-20 // the last keeps silence out of denormals
	return y
}

var emphasisPole = math.Exp(-2 * math.Pi * emphasisHz / SpeechRate)

// deemphasisLoss is the reciprocal of the gain of the de-emphasis filter's pole.
func deemphasisLoss(hertz float64) float64 {
	return cmplx.Abs(1 - cmplx.Rect(emphasisPole, 2*math.Pi*hertz/SpeechRate))
}

// Calibration says how a receiver's audio stands to the carrier's deviation. FFSK
// has a known deviation and equal tones, so its codewords tell. The zero value
// knows nothing.
type Calibration struct {
	// Level is the amplitude of FFSK.
	Level float64
	tilt  float64
}

// Add takes the signal of a codeword.
func (c *Calibration) Add(s Signal) {
	weight := 0.25
	if c.Level == 0 {
		weight = 1
	}
	c.Level += weight * (s.Level - c.Level)
	c.tilt += weight * (s.Tilt - c.tilt)
}

// deemphasised splits the tilts of flat audio, 1, and of de-emphasised audio, 1.5.
func (c Calibration) deemphasised() bool { return c.tilt > 1.22 }

// Voice recovers a carrier's speech. It holds it back, so that signalling can be
// muted after it has been recognised.
type Voice struct {
	detector   *dsp.FMDetector
	resampler  *dsp.Resampler[float32]
	highpass   [2]biquad
	integrator float64
	hertz      []float32

	// held and muted start at sample first. Samples that have yet to come are muted
	// before muteTo.
	held          []float32
	muted         []bool
	first, muteTo int
	fade          int
}

// NewVoice returns a voice for either IQ or audio at [modem.FFSKRate].
func NewVoice() *Voice {
	// The two sections of a Butterworth filter, against DC and sub-audible tones.
	return &Voice{detector: dsp.NewFMDetector(modem.FFSKRate), resampler: speechFilter().Fresh(),
		highpass: [2]biquad{newHighpass(rumbleHz, 0.5412), newHighpass(rumbleHz, 1.3066)}}
}

// IQ takes the carrier's samples.
func (v *Voice) IQ(samples []complex64) {
	v.hertz = v.detector.Process(v.hertz[:0], samples)
	v.Audio(v.hertz, Calibration{Level: modem.FFSKDeviationHz})
}

// Audio takes a receiver's audio, which is silent until it is calibrated.
func (v *Voice) Audio(samples []float32, c Calibration) {
	const ffskHz = 1500
	start := len(v.held)
	v.held = v.resampler.Process(v.held, samples)
	gain := 0.0
	if c.Level > 0 {
		gain = countsPerHertz * deemphasisLoss(referenceHz) * modem.FFSKDeviationHz / c.Level
	}
	already := gain / deemphasisLoss(ffskHz)
	for i := start; i < len(v.held); i++ {
		x := v.highpass[1].next(v.highpass[0].next(float64(v.held[i])))
		v.integrator = emphasisPole*v.integrator + x
		if c.deemphasised() {
			v.held[i] = float32(already * x)
		} else {
			v.held[i] = float32(gain * v.integrator)
		}
		v.muted = append(v.muted, v.first+i < v.muteTo)
	}
}

// Mute silences a span, in seconds, that starts within what has been given.
func (v *Voice) Mute(from, to float64) {
	end := int(to*SpeechRate) + guardSamples
	v.muteTo = max(v.muteTo, end)
	for i := max(0, int(from*SpeechRate)-guardSamples-v.first); i < min(len(v.muted), end-v.first); i++ {
		v.muted[i] = true
	}
}

// Take gives up the speech before a time, and returns it with its start. It returns
// no samples if all were muted.
func (v *Voice) Take(before float64) (start float64, samples []int16) {
	count := min(len(v.held), max(0, int(math.Round(before*SpeechRate))-v.first))
	if slices.Contains(v.muted[:count], false) {
		samples = make([]int16, count)
		for i := range samples {
			if v.muted[i] {
				v.fade = max(0, v.fade-1)
			} else {
				v.fade = min(fadeSamples, v.fade+1)
			}
			samples[i] = int16(min(math.MaxInt16, max(-math.MaxInt16, v.held[i]*float32(v.fade)/fadeSamples)))
		}
	} else if count > 0 {
		v.fade = 0
	}
	start = float64(v.first) / SpeechRate
	v.held, v.muted, v.first = slices.Delete(v.held, 0, count), slices.Delete(v.muted, 0, count), v.first+count
	return start, samples
}

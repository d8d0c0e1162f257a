package dsp

import (
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// FMDetector measures frequency as the phase step from each sample to the next,
// which delays the signal by half a sample.
type FMDetector struct {
	hertzPerRadian float32
	seam           [2]complex64
}

// NewFMDetector returns a detector for samples at rate.
func NewFMDetector(rate float64) *FMDetector {
	return &FMDetector{hertzPerRadian: float32(rate / (2 * math.Pi))}
}

// Process appends the frequency in hertz at each sample of src.
func (d *FMDetector) Process(dst []float32, src []complex64) []float32 {
	if len(src) == 0 {
		return dst
	}
	dst, added := extend(dst, len(src))
	d.seam[1] = src[0]
	kernel.PhaseStep(added[:1], d.seam[:], d.hertzPerRadian)
	kernel.PhaseStep(added[1:], src, d.hertzPerRadian)
	d.seam[0] = src[len(src)-1]
	return dst
}

// Oscillator makes and shifts carriers, keeping its phase between calls.
type Oscillator struct {
	rate  float64
	turns float64
}

// NewOscillator returns an oscillator for samples at rate.
func NewOscillator(rate float64) *Oscillator { return &Oscillator{rate: rate} }

func (o *Oscillator) advance(hertz float64) {
	o.turns += hertz / o.rate
	o.turns -= math.Floor(o.turns)
}

// Modulate appends a carrier of unit power that follows the frequencies, in hertz.
func (o *Oscillator) Modulate(dst []complex64, frequencies []float32) []complex64 {
	for _, hertz := range frequencies {
		o.advance(float64(hertz))
		dst = append(dst, phasor(o.turns))
	}
	return dst
}

// Shift moves samples up in frequency, in place. It is meant for making signals;
// a [Channel] does the same far faster on the way in.
func (o *Oscillator) Shift(samples []complex64, hertz float64) {
	for i := range samples {
		samples[i] *= phasor(o.turns)
		o.advance(hertz)
	}
}

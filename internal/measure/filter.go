package measure

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
)

// filterSpan is how many symbols a measuring filter reaches either way: twice as
// far as the modems' do, so that its own error is small beside theirs.
const filterSpan = 16

// lowpass is flat to passHz and falls to nothing at stopHz.
func lowpass(passHz, stopHz, rate float64) []float32 {
	return dsp.Pulse(func(frequency float64) float64 {
		past := max(0, (frequency*stopHz-passHz)/(stopHz-passHz))
		return (1 + math.Cos(math.Pi*past)) / 2
	}, rate/stopHz, filterSpan)
}

// filter applies symmetric taps without delay.
func filter[T dsp.Sample](samples []T, taps []float32) []T {
	padded, out := make([]T, len(samples)+len(taps)-1), make([]T, len(samples))
	copy(padded[len(taps)/2:], samples)
	dsp.Correlate(out, padded, taps, 1)
	return out
}

// cubic gives the first of the four samples round a position, and their weights.
func cubic(position float64) (first int, weights [4]float32) {
	whole := math.Floor(position)
	t := float32(position - whole)
	return int(whole) - 1, [4]float32{
		-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2, -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6,
	}
}

func realAt(samples []float32, position float64) float64 {
	first, w := cubic(position)
	s := samples[first:][:4]
	return float64(w[0]*s[0] + w[1]*s[1] + w[2]*s[2] + w[3]*s[3])
}

func complexAt(samples []complex64, position float64) (value complex128) {
	first, weights := cubic(position)
	for i, weight := range weights {
		s := samples[first+i]
		value += complex(float64(weight*real(s)), float64(weight*imag(s)))
	}
	return value
}

// shifted returns a copy of the samples moved in frequency by turns in each sample.
func shifted(samples []complex64, turns float64) []complex64 {
	out, phasor, step := make([]complex64, len(samples)), complex128(1), turn(turns)
	for i, sample := range samples {
		out[i] = complex64(complex128(sample) * phasor)
		phasor *= step
	}
	return out
}

func turn(turns float64) complex128 {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return complex(cos, sin)
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

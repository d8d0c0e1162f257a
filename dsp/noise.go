package dsp

import (
	"math"
	"math/rand/v2"
)

// AddNoise adds white Gaussian noise of the given power to samples.
func AddNoise[T Sample](samples []T, power float64, rng *rand.Rand) {
	parts, lanes := floats(samples)
	deviation := math.Sqrt(power / float64(lanes))
	for i := range parts {
		parts[i] += float32(deviation * rng.NormFloat64())
	}
}

// NoisePower is the power of the noise, over the whole of a band sampled at
// rate, that puts a carrier of unit power at the stated Es/N0.
func NoisePower(esN0dB, symbolRate, rate float64) float64 {
	return rate / symbolRate / math.Pow(10, esN0dB/10)
}

package modem

import (
	"math"
	"sync"
)

// GMSK as TETRAPOL uses it (PAS 0001-2, 7.1).
const (
	// GMSKBitRate is in bits a second.
	GMSKBitRate = 8000
	// GMSKRate is the rate at which a [GMSKDemodulator] takes IQ or audio.
	GMSKRate = 2 * GMSKBitRate

	gmskBT          = 0.25
	gmskDeviationHz = GMSKBitRate / 4
	gmskPulseSpan   = 2 // bits either side of a frequency pulse's centre
	gmskFilterSteps = 32
	gmskFilterReach = 4 // samples either side of the matched filter's centre
	gmskFilterTaps  = 2*gmskFilterReach + 1
)

// gmskSigma is the width in bits of the Gaussian, times √2.
var gmskSigma = math.Sqrt(2*math.Ln2) / (2 * math.Pi * gmskBT)

// gmskPhasePulse is the share of its quarter turn that a bit has made t bits
// after its centre.
func gmskPhasePulse(t float64) float64 {
	erfIntegral := func(x float64) float64 {
		x /= gmskSigma
		return gmskSigma * (x*math.Erf(x) + math.Exp(-x*x)/math.SqrtPi)
	}
	return (1 + erfIntegral(t+0.5) - erfIntegral(t-0.5)) / 2
}

// gmskMainPulse is the amplitude pulse that carries 99% of the power (Laurent,
// "Exact and Approximate Construction of Digital Phase Modulations by
// Superposition of Amplitude Modulated Pulses", 1986), t bits from its centre.
func gmskMainPulse(t float64) float64 {
	amplitude := 1.0
	for i := range gmskPulseSpan + 1 {
		amplitude *= math.Sin(math.Pi/2*gmskPhasePulse(float64(i)+0.5+t)) *
			math.Sin(math.Pi/2*gmskPhasePulse(float64(i)+0.5-t))
	}
	return amplitude
}

// gmskMatchedFilters holds the main pulse for each fraction of a sample by which
// its centre may follow the middle tap.
var gmskMatchedFilters = sync.OnceValue(func() *[gmskFilterSteps][gmskFilterTaps]float32 {
	var filters [gmskFilterSteps][gmskFilterTaps]float32
	for step := range filters {
		for tap := range filters[step] {
			samples := float64(tap-gmskFilterReach) - float64(step)/gmskFilterSteps
			filters[step][tap] = float32(gmskMainPulse(samples/2) / 2)
		}
	}
	return &filters
})

func gmskDot(a, b complex64) float32 { return real(a)*real(b) + imag(a)*imag(b) }

const gmskCirclePoints = 2 * gmskWindow

// gmskCircle has a step for each bin of frequency that the clock can find.
var gmskCircle = sync.OnceValue(func() *[gmskCirclePoints]complex64 {
	var circle [gmskCirclePoints]complex64
	for i := range circle {
		circle[i] = phasor(2 * math.Pi * float64(i) / gmskCirclePoints)
	}
	return &circle
})

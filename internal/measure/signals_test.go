package measure

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// The signals here are written from the standards' formulas in the time domain,
// apart from both the project's modulators and the analyser's filters.

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// rootRaisedCosine is the closed form of the pulse, t symbols from its centre.
func rootRaisedCosine(rollOff float64) func(t float64) float64 {
	return func(t float64) float64 {
		t += 1e-7 // off the removable poles
		x := 4 * rollOff * t
		return (math.Sin(math.Pi*t*(1-rollOff)) + x*math.Cos(math.Pi*t*(1+rollOff))) / (math.Pi * t * (1 - x*x))
	}
}

// held is a pulse after a hold of one symbol, which is NXDN's sinc.
func held(pulse func(float64) float64) func(float64) float64 {
	const steps = 40
	return func(t float64) (mean float64) {
		for i := range steps {
			mean += pulse(t+(float64(i)+0.5)/steps-0.5) / steps
		}
		return mean
	}
}

func gaussian(bt float64) func(float64) float64 {
	k := math.Pi * bt * math.Sqrt(2/math.Ln2)
	return func(t float64) float64 { return (math.Erf(k*(t+0.5)) - math.Erf(k*(t-0.5))) / 2 }
}

func shape(symbols []complex128, perSymbol int, pulse func(float64) float64) []complex128 {
	const reach, late = 24, 0.3 // symbols
	out := make([]complex128, (len(symbols)+2*reach)*perSymbol)
	for i := range 2 * reach * perSymbol {
		tap := complex(pulse(float64(i)/float64(perSymbol)-reach-late), 0)
		for k, symbol := range symbols {
			out[k*perSymbol+i] += tap * symbol
		}
	}
	return out[reach*perSymbol:][:len(symbols)*perSymbol]
}

const testRate = 144000

func frequencyModulate(hertz []complex128) []complex64 {
	samples, turns := make([]complex64, len(hertz)), 0.0
	for i := 1; i < len(hertz); i++ {
		turns += real(hertz[i-1]+hertz[i]) / 2 / testRate
		samples[i] = complex64(turn(turns))
	}
	return samples
}

// fskSignal gives each symbol a Gaussian error of a share of the deviation.
func fskSignal(s *Standard, seconds, deviationHz, errorShare float64) []complex64 {
	rng, symbols := seeded(), make([]complex128, int(seconds*s.symbolRate))
	levels, pulse := []float64{-1, -1.0 / 3, 1.0 / 3, 1}, rootRaisedCosine(0.2)
	switch s {
	case NXDN4800, NXDN9600:
		pulse = held(pulse)
	case TETRAPOL:
		levels, pulse = []float64{-1, 1}, gaussian(0.25)
	}
	for k := range symbols {
		symbols[k] = complex(deviationHz*(levels[rng.IntN(len(levels))]+errorShare*rng.NormFloat64()), 0)
	}
	return frequencyModulate(shape(symbols, testRate/int(s.symbolRate), pulse))
}

// ffskSignal starts its subcarrier off a zero crossing, and adds a hum of 400 Hz.
func ffskSignal(seconds, deviationHz, humHz float64) []complex64 {
	rng, hertz := seeded(), make([]complex128, int(seconds*testRate))
	turns, toneHz := 0.13, 0.0
	for i := range hertz {
		if i%(testRate/1200) == 0 {
			toneHz = 1200 + 600*float64(rng.IntN(2))
		}
		hertz[i] = complex(deviationHz*imag(turn(turns))+humHz*imag(turn(400*float64(i)/testRate)), 0)
		turns += toneHz / testRate
	}
	return frequencyModulate(hertz)
}

// tetraSignal adds spoil(k) to symbol k.
func tetraSignal(seconds float64, spoil func(k int) complex128) []complex64 {
	rng, symbols, eighths := seeded(), make([]complex128, int(seconds*18000)), 0
	for k := range symbols {
		eighths += 1 + 2*rng.IntN(4)
		symbols[k] = cmplx.Rect(1, math.Pi/4*float64(eighths)) + spoil(k)
	}
	var samples []complex64
	for _, sample := range shape(symbols, testRate/18000, rootRaisedCosine(0.35)) {
		samples = append(samples, complex64(sample))
	}
	return samples
}

func idealSignal(s *Standard, seconds float64) []complex64 {
	switch m := s.modulation.(type) {
	case fsk:
		return fskSignal(s, seconds, m.deviationHz, 0)
	case ffsk:
		return ffskSignal(seconds, 1500, 0)
	}
	return tetraSignal(seconds, func(int) complex128 { return 0 })
}

var standards = []*Standard{DMR, NXDN4800, NXDN9600, MPT1327, TETRA, TETRAPOL}

func measured(t *testing.T, s *Standard, samples []complex64, offsetHz float64) *Result {
	t.Helper()
	r, err := Signal(s, samples, testRate, offsetHz)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

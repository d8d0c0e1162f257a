package dsp

import "math"

// kaiser is a windowed-sinc lowpass as a function of continuous time, sized by
// the formulas of Kaiser (1974). Times are in samples and frequencies in cycles
// per sample.
type kaiser struct {
	cutoff, halfSpan, beta float64
	// scale makes the window 1 at its centre.
	scale float64
}

func newKaiser(pass, stop, attenuationDB float64) kaiser {
	beta := 0.1102 * (attenuationDB - 8.7)
	return kaiser{
		cutoff:   (pass + stop) / 2,
		halfSpan: (attenuationDB - 7.95) / (14.36 * (stop - pass)) / 2,
		beta:     beta,
		scale:    1 / besselI0OfRoot(beta*beta),
	}
}

func (k kaiser) at(t float64) float64 {
	edge := t / k.halfSpan
	if math.Abs(edge) > 1 {
		return 0
	}
	window := besselI0OfRoot(k.beta*k.beta*(1-edge*edge)) * k.scale
	return 2 * k.cutoff * Sinc(2*k.cutoff*t) * window
}

// besselI0OfRoot is I0 of the square root of its argument.
func besselI0OfRoot(square float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-10*sum; k++ {
		term *= square / (4 * k * k)
		sum += term
	}
	return sum
}

// Sinc is sin(πx)/(πx).
func Sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// RootRaisedCosine returns the magnitude response of that filter as a function
// of frequency in cycles per symbol. It is 1 at DC.
func RootRaisedCosine(rollOff float64) func(frequency float64) float64 {
	return func(frequency float64) float64 {
		past := math.Abs(frequency) - (1-rollOff)/2
		switch {
		case past <= 0:
			return 1
		case past >= rollOff:
			return 0
		}
		return math.Cos(math.Pi / 2 * past / rollOff)
	}
}

// Pulse returns the symmetric impulse response, over halfSpan symbols either side
// of its centre, of a filter whose response is zero from one cycle per symbol.
// It is scaled to unit gain at DC as a filter; multiply by samplesPerSymbol to
// shape impulses.
func Pulse(response func(frequency float64) float64, samplesPerSymbol float64, halfSpan int) []float32 {
	const points = 256
	half := int(float64(halfSpan) * samplesPerSymbol)
	exact := make([]float64, half+1)
	for point := range points {
		frequency := (float64(point) + 0.5) / points
		gain := response(frequency)
		if gain == 0 {
			continue
		}
		// Each cosine follows from the two before it.
		step := math.Cos(2 * math.Pi * frequency / samplesPerSymbol)
		before, cosine := step, 1.0
		for i := range exact {
			exact[i] += gain * cosine
			before, cosine = cosine, 2*step*cosine-before
		}
	}
	sum := -exact[0]
	for i := range exact {
		// Taper the outer quarter, so that cutting the pulse off does not splatter.
		if outer := 4*float64(i)/float64(half+1) - 3; outer > 0 {
			exact[i] *= (1 + math.Cos(math.Pi*outer)) / 2
		}
		sum += 2 * exact[i]
	}
	taps := make([]float32, 2*half+1)
	for i, value := range exact {
		taps[half-i], taps[half+i] = float32(value/sum), float32(value/sum)
	}
	return taps
}

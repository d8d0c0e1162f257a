package measure

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat"

	"github.com/trunkwave/trunkwave/dsp"
)

// dqpsk is the test receiver of EN 300 392-2 clause 6.6.1.2. It fits the model
// Z(k) = {C0 + S(k) + E(k)} C1 exp(jkΘ), and E is the vector error.
type dqpsk struct{}

// searchBins gives the search for Θ four bins for each symbol of a burst.
const searchBins = 1024

type vectorFitter struct {
	forward          *dsp.FFT
	fourths, spectra []complex64
}

func (dqpsk) analyser(rate, symbolRate float64) analyser {
	taps := dsp.Pulse(dsp.RootRaisedCosine(tetraRollOff), rate/symbolRate, filterSpan)
	v := vectorFitter{plan(searchBins, dsp.Forward), make([]complex64, searchBins), make([]complex64, searchBins)}
	return func(b *burst) (fit, bool) {
		// The first pass only centres the receive filter on the carrier.
		var f fit
		for range 2 {
			centreHz := f.offsetHz
			received, z := filter(shifted(b.samples, -centreHz/rate), taps), make([]complex128, b.symbols)
			modelAt := func(timing float64) vectorModel {
				for k := range z {
					z[k] = complexAt(received, b.sample(float64(k)+0.5+timing))
				}
				return v.model(z)
			}
			timing := bestTiming(func(timing float64) float64 { return modelAt(timing).fit(z).meanSquare })
			m := modelAt(timing)
			f = m.fit(z)
			f.offsetHz = centreHz + m.turns*symbolRate
			f.eye = func(position float64) float64 {
				return real(m.normalize(complexAt(received, b.sample(position+0.5+timing)), position))
			}
		}
		return f, f.meanSquare < 1 && !bare(f.points)
	}
}

// bare reports a carrier with no modulation, which fits the model as one step repeated.
func bare(points []complex128) bool {
	var steps complex128
	for k, point := range points[1:] {
		steps += point * cmplx.Conj(points[k])
	}
	return cmplx.Abs(steps) > 0.9*float64(len(points))
}

type vectorModel struct {
	ideal  []complex128
	c0, c1 complex128
	// turns is Θ, in turns for each symbol.
	turns float64
}

// normalize is equation 10.
func (m vectorModel) normalize(z complex128, k float64) complex128 {
	return z*turn(-m.turns*k)/m.c1 - m.c0
}

func (m vectorModel) fit(z []complex128) fit {
	f := fit{residualCarrier: cmplx.Abs(m.c0), points: make([]complex128, len(z))}
	for k := range z {
		f.points[k] = m.normalize(z[k], float64(k))
		f.addError(power(f.points[k]-m.ideal[k]), len(z))
	}
	return f
}

// acquire finds Θ and C1 roughly, from the line that the symbols make in their
// fourth power, where each step of an odd multiple of π/4 is a change of sign.
func (v vectorFitter) acquire(z []complex128) vectorModel {
	var mean float64
	clear(v.fourths)
	for k, symbol := range z {
		mean += power(symbol) / float64(len(z))
		if square := symbol * symbol; square != 0 {
			v.fourths[k] = complex64(square * square * complex(float64(1-k%2*2)/power(square), 0))
		}
	}
	v.forward.Transform(v.spectra, v.fourths)
	peak := 0
	for bin, value := range v.spectra {
		if power(complex128(value)) > power(complex128(v.spectra[peak])) {
			peak = bin
		}
	}
	return vectorModel{
		c1:    cmplx.Rect(math.Sqrt(mean), cmplx.Phase(complex128(v.spectra[peak]))/4),
		turns: math.Remainder(float64(peak)/searchBins, 1) / 4,
	}
}

// model decides the symbols and refines the constants by least squares, in turn.
func (v vectorFitter) model(z []complex128) vectorModel {
	const rounds = 2
	m := v.acquire(z)
	m.ideal = make([]complex128, len(z))
	index, lead := make([]float64, len(z)), make([]float64, len(z))
	for range rounds {
		for k := range z {
			point := m.normalize(z[k], float64(k))
			m.ideal[k] = nearestSymbol(point, k)
			index[k], lead[k] = float64(k), imag(point*cmplx.Conj(m.ideal[k]))
		}
		_, radians := stat.LinearRegression(index, lead, nil, false)
		m.turns += radians / (2 * math.Pi)

		var meanZ, meanS, cross complex128
		share := complex(1/float64(len(z)), 0)
		for k, s := range m.ideal {
			steady := z[k] * turn(-m.turns*float64(k))
			meanZ, meanS, cross = meanZ+steady*share, meanS+s*share, cross+steady*cmplx.Conj(s)*share
		}
		m.c1 = (cross - meanZ*cmplx.Conj(meanS)) / complex(1-power(meanS), 0)
		m.c0 = meanZ/m.c1 - meanS
	}
	return m
}

// nearestSymbol lies on an axis for even k, and on a diagonal for odd.
func nearestSymbol(point complex128, k int) complex128 {
	x, y := math.Copysign(1, real(point)), math.Copysign(1, imag(point))
	switch {
	case k%2 == 1:
		return complex(x/math.Sqrt2, y/math.Sqrt2)
	case x*real(point) > y*imag(point):
		return complex(x, 0)
	}
	return complex(0, y)
}

package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/trunkwave/trunkwave/dsp"
)

// A burst whose deviation is outside these shares of the nominal is taken to be
// something else, such as a bare carrier.
const leastDeviation, mostDeviation = 0.4, 2

// fsk is a frequency modulation that is judged at the centres of its symbols.
type fsk struct {
	levels int
	// deviationHz is that of the outer levels.
	deviationHz float64
	// receive is the filter after the discriminator, in cycles per symbol.
	receive func(frequency float64) float64
	// spread is what a symbol gives, after that filter, at its own centre and at
	// those of its neighbours. Nil means 1 and nothing.
	spread []float64
}

// gmsk has no receive filter of its own, so it gets one that passes the whole of
// its pulse's main lobe but the skirt.
func gmsk(deviationHz, bt float64) fsk {
	const points, reach = 256, 3
	m := fsk{levels: 2, deviationHz: deviationHz, spread: make([]float64, reach+1)}
	m.receive = func(frequency float64) float64 { return (1 + math.Cos(math.Pi*max(0, 2*frequency-1))) / 2 }
	for point := range points {
		f := (float64(point) + 0.5) / points
		gain := m.receive(f) * dsp.Sinc(f) * math.Exp(-math.Ln2/2*f*f/(bt*bt))
		for k := range m.spread {
			m.spread[k] += 2 * gain * math.Cos(2*math.Pi*f*float64(k)) / points
		}
	}
	return m
}

func (m fsk) analyser(rate, symbolRate float64) analyser {
	perSymbol := rate / symbolRate
	// The discriminator averages over a sample, which the filter undoes.
	taps := dsp.Pulse(func(f float64) float64 { return m.receive(f) / dsp.Sinc(f/perSymbol) }, perSymbol, filterSpan)
	return func(b *burst) (fit, bool) {
		hertz := filter(b.discriminate(), taps)
		reach := max(0, len(m.spread)-1)
		values := make([]float64, b.symbols+2*reach)
		fitAt := func(timing float64) fit {
			for k := range values {
				values[k] = realAt(hertz, b.sample(float64(k-reach)+0.5+timing))
			}
			return m.fit(values, reach)
		}
		timing := bestTiming(func(timing float64) float64 { return fitAt(timing).meanSquare })
		f := fitAt(timing)
		for _, value := range values[reach : reach+b.symbols] {
			f.points = append(f.points, complex(value-f.offsetHz, 0))
		}
		f.eye = func(position float64) float64 { return realAt(hertz, b.sample(position+0.5+timing)) - f.offsetHz }
		return f, f.deviationHz > leastDeviation*m.deviationHz && f.deviationHz < mostDeviation*m.deviationHz
	}
}

// fit decides the symbols and finds the offset and deviation that suit them best.
// The first and last reach values serve only as neighbours.
func (m fsk) fit(values []float64, reach int) fit {
	// Every frame has a sync word, so the outer levels are never rarer than this.
	const outerShare, rounds = 0.03, 3
	sorted := slices.Sorted(slices.Values(values))
	outer := int(outerShare * float64(len(sorted)))
	low, high := sorted[outer], sorted[len(sorted)-1-outer]
	f := fit{offsetHz: (high + low) / 2, deviationHz: (high - low) / 2}

	judged := values[reach : len(values)-reach]
	decided, ideal := make([]float64, len(values)), make([]float64, len(judged))
	steps := float64(m.levels - 1)
	for range rounds {
		for k, value := range values {
			level := math.Round(((value-f.offsetHz)/f.deviationHz + 1) / 2 * steps)
			decided[k] = 2*min(max(level, 0), steps)/steps - 1
		}
		copy(ideal, decided)
		for k := 0; m.spread != nil && k < len(ideal); k++ {
			ideal[k] = m.spread[0] * decided[k+reach]
			for away := 1; away <= reach; away++ {
				ideal[k] += m.spread[away] * (decided[k+reach-away] + decided[k+reach+away])
			}
		}
		f.offsetHz, f.deviationHz = stat.LinearRegression(ideal, judged, nil, false)
	}
	f.compare(judged, ideal)
	return f
}

// compare sets the errors of frequencies against an ideal of unit deviation.
func (f *fit) compare(hertz, ideal []float64) {
	for k, value := range hertz {
		miss := (value-f.offsetHz)/f.deviationHz - ideal[k]
		f.addError(miss*miss, len(hertz))
	}
}

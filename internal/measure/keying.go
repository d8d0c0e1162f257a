package measure

import "slices"

// keyedShare of the greatest power is where a ramp is taken to begin or end.
const keyedShare = 0.3

// interval is a range of samples.
type interval struct{ from, to int }

// steadyStretches returns the parts of the candidates in which the transmitter is
// on, less its ramps. Candidates that touch give one stretch.
func (m *meter) steadyStretches(candidates []interval) (stretches []interval) {
	envelope := m.envelope()
	keyed := make([]bool, len(envelope)+1)
	for _, c := range candidates {
		threshold := keyedShare * slices.Max(envelope[c.from:c.to])
		for i := c.from; i < c.to; i++ {
			keyed[i] = keyed[i] || envelope[i] > threshold
		}
	}
	guard := int(m.standard.guardSymbols * m.perSymbol)
	// Less than this is too little to fit, and blurs the spectrum.
	shortest := int(min(64, m.standard.burstSymbols/2) * m.perSymbol)
	from := 0
	for i, on := range keyed {
		if on {
			continue
		}
		if i-from-2*guard >= shortest {
			stretches = append(stretches, interval{from + guard, i - guard})
		}
		from = i + 1
	}
	return stretches
}

// envelope is the power in the channel, smoothed over half of a guard.
func (m *meter) envelope() []float32 {
	powers := make([]float32, len(m.pending))
	for i, sample := range filter(m.pending, m.selection) {
		powers[i] = float32(power(complex128(sample)))
	}
	return filter(powers, slices.Repeat([]float32{1}, int(m.standard.guardSymbols*m.perSymbol/2)|1))
}

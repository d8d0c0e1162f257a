package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// dqpskLeastFit is the share of a stretch's energy that a pattern of so many symbols
// must explain. It is low enough for a burst that can still be decoded, so a pattern
// of 11 also matches noise or data some tens of times a second. A longer one can afford
// to leave more to an echo.
func dqpskLeastFit(symbols float32) float32 { return 0.55 * dqpskSqrt(11/symbols) }

// DQPSKPattern is a known sequence of bits, prepared for [DQPSK.Search].
type DQPSKPattern struct {
	cosine, sine, ones []float32
}

// NewDQPSKPattern prepares a whole number of symbols.
func NewDQPSKPattern(bits fec.Bits) DQPSKPattern {
	var p DQPSKPattern
	for ; len(bits) >= 2; bits = bits[2:] {
		sine, cosine := math.Sincos(math.Pi / 4 * float64(DQPSKStep(bits[0], bits[1])))
		p.cosine, p.sine, p.ones = append(p.cosine, float32(cosine)), append(p.sine, float32(sine)), append(p.ones, 1)
	}
	return p
}

// DQPSKMatch is a place where a pattern may have been sent.
type DQPSKMatch struct {
	// Pattern is an index into those searched for.
	Pattern int
	// Position is that of the symbol before the pattern.
	Position, Frequency float64
}

type dqpskSearch struct {
	stepPower, energy, fit []float32
}

// Search appends the matches of each pattern in turn, among count positions
// starting at from. It correlates phase steps, which a frequency error only
// turns, so the carrier may be a quarter of the symbol rate away from frequency.
func (m *DQPSK) Search(dst []DQPSKMatch, patterns []DQPSKPattern, from int64, count int, frequency float64) []DQPSKMatch {
	const lag = DQPSKSamplesPerSymbol
	longest := 0
	for _, pattern := range patterns {
		longest = max(longest, len(pattern.ones))
	}
	// One more position at either end lets every peak be seen whole.
	count += 2
	m.filter(float64(from-1), frequency, count+longest*lag, 1)

	s := &m.search
	m.steps = sized(m.steps, len(m.symbols)-lag)
	s.stepPower = sized(s.stepPower, len(m.steps))
	for i := range m.steps {
		m.steps[i] = mulConj(m.symbols[i+lag], m.symbols[i])
		s.stepPower[i] = norm(m.steps[i])
	}
	s.energy, s.fit = sized(s.energy, count), sized(s.fit, count)
	byCosine, bySine := m.inPhase[:count], m.quadrature[:count]
	sum := func(i int) complex64 {
		return complex(real(byCosine[i])+imag(bySine[i]), imag(byCosine[i])-real(bySine[i]))
	}
	for index, pattern := range patterns {
		dsp.Correlate(byCosine, m.steps, pattern.cosine, lag)
		dsp.Correlate(bySine, m.steps, pattern.sine, lag)
		dsp.Correlate(s.energy, s.stepPower, pattern.ones, lag)
		symbols := float32(len(pattern.ones))
		for i := range s.fit {
			s.fit[i] = norm(sum(i)) / (symbols*s.energy[i] + 1e-20)
		}
		least := dqpskLeastFit(symbols)
		for i := 1; i < count-1; i++ {
			if s.fit[i] < least || !(s.fit[i] > s.fit[i-1] && s.fit[i] >= s.fit[i+1]) {
				continue
			}
			vertex := (s.fit[i+1] - s.fit[i-1]) / (2 * ((s.fit[i] - s.fit[i-1]) + (s.fit[i] - s.fit[i+1])))
			dst = append(dst, DQPSKMatch{
				Pattern:   index,
				Position:  float64(from-1+int64(i)) + float64(vertex),
				Frequency: angle(sum(i)),
			})
		}
	}
	return dst
}

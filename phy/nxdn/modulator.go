package nxdn

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// The power rises during two rounds of the pattern that lengthens a preamble
	// (table 4.4-1), so that it is full for the preamble itself.
	rampPattern = 0x5F5F
	rampSymbols = 8
	leadSymbols = rampSymbols + PreambleBits/2
)

// LeadSeconds is how long before its first frame a transmission starts.
func (r Rate) LeadSeconds() float64 { return 2 * leadSymbols / float64(r) }

// Modulator turns the frames of one transmission into IQ at unit power.
type Modulator struct {
	fsk              *modem.FSK4Modulator
	symbolsPerSample float64
	levels           []float32
	symbols, samples int64
}

// NewModulator returns a modulator whose output has the given sample rate.
func NewModulator(rate Rate, sampleRate float64) *Modulator {
	modulation := rate.Modulation()
	lead := fec.Bits(nil).AppendUint(rampPattern, 2*rampSymbols).AppendUint(Preamble, PreambleBits)
	return &Modulator{
		fsk: modulation.NewModulator(sampleRate), symbolsPerSample: modulation.SymbolRate / sampleRate,
		levels: modem.FSK4Levels(nil, lead),
	}
}

// Frame appends the samples of a frame, and before the first those of the ramp
// and the preamble. The last few symbols come with the next call.
func (m *Modulator) Frame(dst []complex64, bits fec.Bits) []complex64 {
	m.levels = modem.FSK4Levels(m.levels, bits)
	return m.modulate(dst, math.Inf(1))
}

// End appends the rest of the last frame and the fall of the power.
func (m *Modulator) End(dst []complex64) []complex64 {
	silentFrom := float64(m.symbols + rampSymbols)
	m.levels = append(append(m.levels, make([]float32, rampSymbols)...), modem.FSK4Tail()...)
	return m.modulate(dst, silentFrom)
}

func (m *Modulator) modulate(dst []complex64, silentFrom float64) []complex64 {
	start := len(dst)
	dst = m.fsk.IQ(dst, m.levels)
	m.symbols, m.levels = m.symbols+int64(len(m.levels)), m.levels[:0]
	for i := start; i < len(dst); i++ {
		position := float64(m.samples) * m.symbolsPerSample
		if edge := min(position, silentFrom-position); edge < rampSymbols {
			dst[i] *= complex(float32(1-math.Cos(math.Pi*max(edge, 0)/rampSymbols))/2, 0)
		}
		m.samples++
	}
	return dst
}

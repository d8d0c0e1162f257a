package dmr

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// rampSymbols keeps a mobile's power ramp within the 1.5 ms of clause 10.2.3.1.1.
const rampSymbols = 6

// Slot is 30 ms of a transmitter's output.
type Slot struct {
	// CACH is empty for a mobile, which keys off between bursts.
	CACH fec.Bits
	// Burst is empty when the transmitter is off. A burst shorter than [BurstBits]
	// is centred, as that of the reverse channel is.
	Burst fec.Bits
}

// Modulator turns slots into IQ at any rate, with unit power while it is keyed.
type Modulator struct {
	fsk              *modem.FSK4Modulator
	symbolsPerSample float64
	levels           []float32
	// keyed says, from position first on, whether each symbol is sent.
	keyed   []bool
	first   int
	samples int64
}

// NewModulator returns a modulator whose output has the given rate.
func NewModulator(rate float64) *Modulator {
	return &Modulator{fsk: modulation.NewModulator(rate), symbolsPerSample: SymbolRate / rate}
}

// Process appends the samples of a slot. The last few symbols come with the next
// slot, so end with an empty one.
func (m *Modulator) Process(dst []complex64, slot Slot) []complex64 {
	m.levels = m.levels[:0]
	m.place(slot.CACH, cachSymbols)
	m.place(slot.Burst, burstSymbols)
	start := len(dst)
	dst = m.fsk.IQ(dst, m.levels)
	for i := start; i < len(dst); i++ {
		dst[i] *= complex(m.envelope(float64(m.samples)*m.symbolsPerSample-float64(m.first)), 0)
		m.samples++
	}
	spent := max(len(m.keyed)-slotSymbols, 0)
	m.keyed, m.first = m.keyed[:copy(m.keyed, m.keyed[spent:])], m.first+spent
	return dst
}

func (m *Modulator) place(bits fec.Bits, symbols int) {
	sent := min(len(bits)/2, symbols)
	margin := (symbols - sent) / 2
	for i := range symbols {
		on := i >= margin && i < margin+sent
		m.keyed = append(m.keyed, on)
		if on {
			m.levels = modem.FSK4Levels(m.levels, bits[2*(i-margin):][:2])
		} else {
			m.levels = append(m.levels, 0)
		}
	}
}

// envelope is a raised cosine of the distance to the nearest symbol that is sent.
func (m *Modulator) envelope(position float64) float32 {
	here := int(position)
	if m.keyed[here] {
		return 1
	}
	distance := float64(rampSymbols)
	for i := max(here-rampSymbols, 0); i <= min(here+rampSymbols, len(m.keyed)-1); i++ {
		if m.keyed[i] {
			distance = min(distance, math.Abs(float64(i)+0.5-position)-0.5)
		}
	}
	return float32(1+math.Cos(math.Pi*distance/rampSymbols)) / 2
}

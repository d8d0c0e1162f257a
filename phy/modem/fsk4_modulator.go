package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
)

// FSK4Modulator turns levels into a signal at any rate. It adds no delay, so its
// output trails its input by half a pulse until it is flushed.
type FSK4Modulator struct {
	fsk              *FSK4
	symbolsPerSample float64
	oscillator       *dsp.Oscillator

	levels      []float32
	first       int // position of levels[0]
	samples     int64
	frequencies []float32
}

// NewModulator returns a modulator whose output has the given rate.
func (f *FSK4) NewModulator(rate float64) *FSK4Modulator {
	return &FSK4Modulator{
		fsk: f, symbolsPerSample: f.SymbolRate / rate, oscillator: dsp.NewOscillator(rate),
		levels: make([]float32, fsk4TransmitSpan), first: -fsk4TransmitSpan,
	}
}

// Audio appends the frequency in hertz, as a discriminator would give it.
func (m *FSK4Modulator) Audio(dst, levels []float32) []float32 {
	const span = 2 * fsk4TransmitSpan
	m.levels = append(m.levels, levels...)
	scale := float32(m.fsk.DeviationHz * fsk4PulseSteps)
	for ; ; m.samples++ {
		whole, fraction := math.Modf(float64(m.samples)*m.symbolsPerSample + 0.5)
		oldest := int(whole) - fsk4TransmitSpan - m.first
		if oldest+span > len(m.levels) {
			oldest = min(oldest, len(m.levels))
			m.levels = m.levels[:copy(m.levels, m.levels[oldest:])]
			m.first += oldest
			return dst
		}
		step, between := math.Modf(fraction * fsk4PulseSteps)
		var sum float32
		for k, level := range m.levels[oldest : oldest+span] {
			pulse := m.fsk.transmit[(span-1-k)*fsk4PulseSteps+int(step):]
			sum += level * (pulse[0] + float32(between)*(pulse[1]-pulse[0]))
		}
		dst = append(dst, sum*scale)
	}
}

// IQ appends the modulated carrier, at unit power.
func (m *FSK4Modulator) IQ(dst []complex64, levels []float32) []complex64 {
	m.frequencies = m.Audio(m.frequencies[:0], levels)
	return m.oscillator.Modulate(dst, m.frequencies)
}

// FSK4Tail returns the silent levels that flush a modulator.
func FSK4Tail() []float32 { return make([]float32, fsk4TransmitSpan) }

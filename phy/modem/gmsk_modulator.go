package modem

import (
	"math"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const gmskPulseBits, gmskPulseSteps = 2*gmskPulseSpan + 1, 256

// gmskFrequencyPulses holds what each of the bits around a sample adds to its
// frequency, for each step by which the sample is into the middle one.
var gmskFrequencyPulses = sync.OnceValue(func() *[gmskPulseSteps + 1][gmskPulseBits]float64 {
	var pulses [gmskPulseSteps + 1][gmskPulseBits]float64
	for step := range pulses {
		for k := range pulses[step] {
			t := float64(step)/gmskPulseSteps + float64(gmskPulseSpan-k)
			pulses[step][k] = (math.Erf(t/gmskSigma) - math.Erf((t-1)/gmskSigma)) / 2
		}
	}
	return &pulses
})

// GMSKModulator turns bits into a signal at any rate. A 1 is the higher
// frequency. Bit k starts at k/[GMSKBitRate] seconds, so the output trails the
// input by two bits until it is flushed.
type GMSKModulator struct {
	bitsPerSample float64
	oscillator    *dsp.Oscillator

	symbols     []float64
	first       int64 // position of symbols[0]
	samples     int64
	frequencies []float32
}

// NewGMSKModulator returns a modulator whose output has the given rate, which
// must be at least [GMSKRate].
func NewGMSKModulator(rate float64) *GMSKModulator {
	return &GMSKModulator{
		bitsPerSample: GMSKBitRate / rate, oscillator: dsp.NewOscillator(rate),
		symbols: make([]float64, gmskPulseSpan+1), first: -gmskPulseSpan - 1,
	}
}

// Audio appends the frequency in hertz, as a discriminator would give it.
func (m *GMSKModulator) Audio(dst []float32, bits fec.Bits) []float32 {
	for _, bit := range bits {
		m.symbols = append(m.symbols, 2*float64(bit)-1)
	}
	const span = gmskPulseBits
	pulses := gmskFrequencyPulses()
	for ; ; m.samples++ {
		// A sample's frequency is that half way through the step which ends at it.
		t := (float64(m.samples)-0.5)*m.bitsPerSample - float64(m.first)
		oldest := int(t) - gmskPulseSpan
		if oldest+span > len(m.symbols) {
			m.symbols = m.symbols[:copy(m.symbols, m.symbols[oldest:])]
			m.first += int64(oldest)
			return dst
		}
		position := (t - math.Floor(t)) * gmskPulseSteps
		step := int(position)
		before, after, between := &pulses[step], &pulses[step+1], position-float64(step)
		var sum float64
		for k, symbol := range m.symbols[oldest : oldest+span] {
			sum += symbol * (before[k] + between*(after[k]-before[k]))
		}
		dst = append(dst, float32(sum*gmskDeviationHz))
	}
}

// IQ appends the modulated carrier, at unit power.
func (m *GMSKModulator) IQ(dst []complex64, bits fec.Bits) []complex64 {
	m.frequencies = m.Audio(m.frequencies[:0], bits)
	return m.oscillator.Modulate(dst, m.frequencies)
}

// GMSKTail returns the bits that flush a modulator.
func GMSKTail() fec.Bits { return fec.Bits{0, 1, 0, 1} }

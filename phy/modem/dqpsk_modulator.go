package modem

import (
	"math"
	"math/cmplx"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// DQPSKDelay is how many samples the output of a [DQPSKModulator] lags its bits:
// the symbol before bit i peaks at sample i + DQPSKDelay.
const DQPSKDelay = dqpskHalfTaps + 1 - DQPSKSamplesPerSymbol

// DQPSKModulator makes π/4-DQPSK of unit power at one sample a bit. The zero
// value is ready.
type DQPSKModulator struct {
	shaper   *dsp.FIR[complex64]
	impulses []complex64
	eighths  int
	// odd is set while held, the first bit of a symbol, waits for the second.
	odd  bool
	held uint8
}

// Modulate appends a sample to dst for each bit.
func (m *DQPSKModulator) Modulate(dst []complex64, bits fec.Bits) []complex64 {
	m.impulses = sized(m.impulses, len(bits))
	for i, bit := range bits {
		m.impulses[i] = 0
		if m.odd {
			m.eighths = (m.eighths + DQPSKStep(m.held, bit)) & 7
			m.impulses[i] = complex64(cmplx.Rect(DQPSKSamplesPerSymbol, math.Pi/4*float64(m.eighths)))
		}
		m.odd, m.held = !m.odd, bit
	}
	return m.shape(dst)
}

// Pause appends the samples of so many bits' time with the carrier off, in which
// the last symbols die away. The first symbol after it is only a phase reference.
func (m *DQPSKModulator) Pause(dst []complex64, bits int) []complex64 {
	m.impulses = sized(m.impulses, bits)
	clear(m.impulses)
	m.odd = false
	return m.shape(dst)
}

func (m *DQPSKModulator) shape(dst []complex64) []complex64 {
	if m.shaper == nil {
		m.shaper, _ = dsp.NewFIR[complex64](dqpskPulses()[0][:]) // fails only without taps
	}
	return m.shaper.Process(dst, m.impulses)
}

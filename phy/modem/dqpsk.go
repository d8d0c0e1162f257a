package modem

import (
	"math"
	"math/cmplx"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
)

const (
	// DQPSKSamplesPerSymbol is the rate of the π/4-DQPSK modem: one sample a bit.
	DQPSKSamplesPerSymbol = 2
	// DQPSKReach is how many samples [DQPSK] may read beyond either end of the
	// symbols that it is asked for.
	DQPSKReach = dqpskHalfTaps + dqpskOverrun*DQPSKSamplesPerSymbol

	dqpskRollOff  = 0.35 // TS 100 392-2, 5.5
	dqpskHalfSpan = 11   // symbols; at 7, a neighbour 40 dB stronger costs 2 dB under fading
	dqpskHalfTaps = dqpskHalfSpan * DQPSKSamplesPerSymbol
	dqpskTaps     = 2*dqpskHalfTaps + 1
	// dqpskPhases is the resolution of timing, in parts of a sample.
	dqpskPhases = 32
)

// dqpskEighths is the phase step of each pair of bits, in units of π/4
// (TS 100 392-2, 5.4).
var dqpskEighths = [4]int{0b00: 1, 0b01: 3, 0b11: -3, 0b10: -1}

// DQPSKStep is the phase step of a pair of bits, in units of π/4.
func DQPSKStep(first, second uint8) int { return dqpskEighths[(first<<1|second)&3] }

// dqpskPulses holds the root raised cosine at each fraction of a sample's delay.
var dqpskPulses = sync.OnceValue(func() *[dqpskPhases][dqpskTaps]float32 {
	fine := dsp.Pulse(dsp.RootRaisedCosine(dqpskRollOff), DQPSKSamplesPerSymbol*dqpskPhases, dqpskHalfSpan)
	var pulses [dqpskPhases][dqpskTaps]float32
	for phase := range pulses {
		for tap := range dqpskTaps {
			if i := tap*dqpskPhases - phase; i >= 0 {
				pulses[phase][tap] = fine[i] * dqpskPhases
			}
		}
	}
	return &pulses
})

// DQPSK is a burst demodulator for π/4-DQPSK. It keeps a window of the stream,
// in which the caller searches for known patterns and then demodulates. Timing,
// frequency and level come from each burst itself, so no loop has to pull in,
// and bursts from different transmitters may follow one another.
//
// Positions count samples from the start of the stream, and frequencies are in
// radians per symbol. Samples outside the window read as silence. The zero value
// is ready.
type DQPSK struct {
	window []complex64
	first  int64 // the position of window[0]

	padded, inPhase, quadrature []complex64
	symbols, steps              []complex64
	power                       []float32
	search                      dqpskSearch
	equalizer                   *dqpskEqualizer
}

// Write adds samples to the end of the window.
func (m *DQPSK) Write(samples []complex64) { m.window = append(m.window, samples...) }

// End is the number of samples written.
func (m *DQPSK) End() int64 { return m.first + int64(len(m.window)) }

// Discard drops the samples before a position.
func (m *DQPSK) Discard(before int64) {
	if n := min(before, m.End()) - m.first; n > 0 {
		m.window = m.window[:copy(m.window, m.window[n:])]
		m.first += n
	}
}

// stretch returns n samples from a position on.
func (m *DQPSK) stretch(from int64, n int) []complex64 {
	offset := int(from - m.first)
	if offset >= 0 && offset+n <= len(m.window) {
		return m.window[offset:][:n]
	}
	m.padded = sized(m.padded, n)
	clear(m.padded)
	if offset > -n && offset < len(m.window) {
		copy(m.padded[max(-offset, 0):], m.window[max(offset, 0):])
	}
	return m.padded
}

// filter sets m.symbols to count outputs of the matched filter, stride samples
// apart from position on, at about unit power. The filter is moved to the
// carrier, which is cheaper than moving the samples, so the outputs still turn
// at the carrier's frequency.
func (m *DQPSK) filter(position, frequency float64, count, stride int) {
	fine := int64(math.Round(position * dqpskPhases))
	phase := fine & (dqpskPhases - 1)
	n := (count-1)*stride + 1
	samples := m.stretch((fine-phase)/dqpskPhases-dqpskHalfTaps, n+dqpskTaps-1)

	var cosine, sine [dqpskTaps]float32
	turn, step := complex(dqpskGain(samples), 0), cmplx.Rect(1, -frequency/DQPSKSamplesPerSymbol)
	for i, tap := range &dqpskPulses()[phase] {
		cosine[i], sine[i] = tap*float32(real(turn)), tap*float32(imag(turn))
		turn *= step
	}
	m.inPhase, m.quadrature = sized(m.inPhase, n), sized(m.quadrature, n)
	dsp.Correlate(m.inPhase, samples, cosine[:], 1)
	dsp.Correlate(m.quadrature, samples, sine[:], 1)

	m.symbols = sized(m.symbols, count)
	for i := range m.symbols {
		a, b := m.inPhase[i*stride], m.quadrature[i*stride]
		m.symbols[i] = complex(real(a)-imag(b), imag(a)+real(b))
	}
}

// dqpskGain brings samples to a level at which their eighth power fits a float32.
func dqpskGain(samples []complex64) float64 {
	const every = 7
	var sum float64
	for i := 0; i < len(samples); i += every {
		re, im := float64(real(samples[i])), float64(imag(samples[i]))
		sum += re*re + im*im
	}
	if sum < 1e-70 {
		return 0
	}
	return math.Sqrt(float64(len(samples)) / every / sum)
}

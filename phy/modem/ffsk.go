package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// Fast frequency shift keying is MSK on an audio subcarrier, which in turn
// modulates the frequency of the carrier (MPT 1343 clause 4.2.3).
const (
	// FFSKBitRate is in bits a second.
	FFSKBitRate = 1200
	// FFSKRate is the rate at which an [FFSKDemodulator] takes audio and IQ.
	FFSKRate = ffskSamplesPerBit * FFSKBitRate
	// FFSKDeviationHz is the nominal peak deviation (clause 4.2.3.2).
	FFSKDeviationHz = 1500

	ffskOneHz, ffskZeroHz = 1200, 1800
	ffskCentreHz          = (ffskOneHz + ffskZeroHz) / 2
	ffskSamplesPerBit     = 12
)

// FFSKModulator turns bits into audio whose values are the carrier's deviation
// in hertz, ready for [dsp.Oscillator.Modulate].
type FFSKModulator struct {
	bitsPerSample float64
	samples, bits int64
	// sign is that of the subcarrier's slope at the start of the next bit.
	sign float64
}

// NewFFSKModulator returns a modulator for audio at rate, which need not be a
// multiple of the bit rate.
func NewFFSKModulator(rate float64) *FFSKModulator {
	return &FFSKModulator{bitsPerSample: FFSKBitRate / rate, sign: 1}
}

// Process appends the audio of bits to dst. Each bit starts and ends at a zero
// crossing, so silence may come between calls.
func (m *FFSKModulator) Process(dst []float32, bits fec.Bits) []float32 {
	for _, bit := range bits {
		cycles := float64(ffskZeroHz) / FFSKBitRate
		if bit != 0 {
			cycles = ffskOneHz / FFSKBitRate
		}
		for {
			elapsed := float64(m.samples)*m.bitsPerSample - float64(m.bits)
			if elapsed >= 1-1e-9 {
				break
			}
			dst = append(dst, float32(m.sign*FFSKDeviationHz*math.Sin(2*math.Pi*cycles*elapsed)))
			m.samples++
		}
		if bit == 0 {
			m.sign = -m.sign
		}
		m.bits++
	}
	return dst
}

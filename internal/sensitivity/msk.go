package sensitivity

import "github.com/trunkwave/trunkwave/dsp"

const mskRate = 48000

// mskSender is a transmitter of MPT 1327 or TETRAPOL. The zero value is flawless.
type mskSender struct {
	// deviationError and clockError are shares of the nominal value.
	deviationError, clockError float64
	driftHzPerSecond           float64
}

// modulatorRate is the sample rate as the sender's clock sees it.
func (s mskSender) modulatorRate() float64 { return mskRate / (1 + s.clockError) }

// timeOf is when the sender starts a bit.
func (s mskSender) timeOf(bit int, bitRate float64) float64 {
	return float64(bit) / bitRate / (1 + s.clockError)
}

// carrier returns the IQ of a frequency in hertz, which it overwrites.
func (s mskSender) carrier(hertz []float32) []complex64 {
	for n, hz := range hertz {
		hertz[n] = float32(float64(hz)*(1+s.deviationError) + s.driftHzPerSecond*float64(n)/mskRate)
	}
	return dsp.NewOscillator(mskRate).Modulate(make([]complex64, 0, len(hertz)), hertz)
}

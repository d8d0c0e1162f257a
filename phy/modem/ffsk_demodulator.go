package modem

import "math"

// FFSKPiece is the most samples that an [FFSKDemodulator] takes at once.
const FFSKPiece = 32 * ffskSamplesPerBit

// ffskHistory, a power of two, holds 341 bits of IQ.
const ffskHistory = 4096

// FFSKDemodulator keeps the last 300 bits of a signal, in which its owner looks
// for sync words and reads blocks. Positions are in bits from the first sample.
// Neither the polarity nor the level of the input matters.
//
// Detection is coherent. The result is the sign of the subcarrier's phase at
// each boundary between bits, and a 1 is a change of sign. Noise spoils signs
// one at a time and so bits in pairs, which a decoder can use.
type FFSKDemodulator struct {
	filter ffskFilter
	trace  ffskTrace
	work   ffskWork
	seeker ffskSeeker

	// The rest serves IQ only.
	history []complex64
	taken   int
	power   float32
	audio   []float32
	carrier *ffskCarrierDetector
}

// NewFFSKDemodulator returns a demodulator for either audio or IQ at [FFSKRate].
func NewFFSKDemodulator() *FFSKDemodulator {
	d := new(FFSKDemodulator)
	d.filter.restart(0)
	return d
}

// Audio takes up to [FFSKPiece] samples of a receiver's audio, flat or
// de-emphasised.
func (d *FFSKDemodulator) Audio(samples []float32) { d.filter.process(&d.trace, samples) }

// IQ takes up to [FFSKPiece] samples of the carrier.
func (d *FFSKDemodulator) IQ(samples []complex64) {
	if d.history == nil {
		d.history, d.audio = make([]complex64, ffskHistory), make([]float32, FFSKPiece)
	}
	const mask, share = ffskHistory - 1, 1.0 / (4 * ffskSamplesPerBit)
	audio, history, power := d.audio[:len(samples)], d.history[:ffskHistory], d.power
	older, old := history[(d.taken-2)&mask], history[(d.taken-1)&mask]
	for i, x := range samples {
		history[(d.taken+i)&mask] = x
		// A cross product has no clicks below the FM threshold, as an angle would.
		// Adding neighbours first halves the noise that multiplies itself.
		a, b := older+old, old+x
		cross := imag(b)*real(a) - real(b)*imag(a)
		power = (1-share)*power + share*norm(b)
		audio[i] = cross / (power + math.SmallestNonzeroFloat32)
		older, old = old, x
	}
	if power < 1e-30 {
		power = 0 // denormals are slow
	}
	d.taken, d.power = d.taken+len(samples), power
	d.filter.process(&d.trace, audio)
}

// Pad continues the signal with a piece of silence, to bring its end within reach.
func (d *FFSKDemodulator) Pad() {
	if d.history != nil {
		d.IQ(make([]complex64, FFSKPiece))
	} else {
		d.Audio(make([]float32, FFSKPiece))
	}
}

// Reach is the last position at which a block may end.
func (d *FFSKDemodulator) Reach() float64 {
	return float64(d.filter.next)/ffskPointsPerBit - ffskMargin
}

// Match says how well the signal that ends at a position fits a sync word, and
// how well it fits that word's complement: the share of the energy that each
// explains, which for a clean signal is about 0.8.
func (d *FFSKDemodulator) Match(end float64, sync *FFSKSync) (word, complement float32) {
	return sync.match(&d.trace, int(math.Floor(end*ffskPointsPerBit+0.5)))
}

// Read demodulates a block.
func (d *FFSKDemodulator) Read(b *FFSKBlock) {
	for k := range b.Gains {
		b.Gains[k] = 1
	}
	d.work.read(&d.trace, b)
	if d.history == nil {
		return
	}
	var turn complex64
	history := (*[ffskHistory]complex64)(d.history)
	for n, end := int(b.Start*ffskSamplesPerBit), int(b.End*ffskSamplesPerBit); n < end; n++ {
		turn += mulConj(history[n&(ffskHistory-1)], history[(n-1)&(ffskHistory-1)])
	}
	b.ErrorHz = angle(turn) * FFSKRate / (2 * math.Pi)
}

// Reread demodulates a block by a slower and more sensitive method, which needs
// IQ with a carrier in it. It reports whether it could.
func (d *FFSKDemodulator) Reread(b *FFSKBlock) bool {
	if d.history == nil {
		return false
	}
	if d.carrier == nil {
		d.carrier = newFFSKCarrierDetector()
	}
	if !d.carrier.detect(d.history, b) {
		return false
	}
	d.work.read(&d.carrier.trace, b)
	return true
}

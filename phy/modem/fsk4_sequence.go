package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// fsk4Doubtful is the error of a fit from which the FM detector gets bits wrong.
	fsk4Doubtful = 0.1
	// Symbols either side of a run let the phase reference form and the paths merge.
	fsk4RunIn, fsk4RunOut = 8, 3
	// A reference moves this share of the way to each symbol: far while the lock is
	// rough, and then little, which lets in less noise.
	roughGain, fineGain = 0.4, 0.25
)

// Detect reads the symbols of a doubtful run again, from the phase of the carrier
// instead of its frequency, and writes two soft bits for each to dst. fit and
// meanSquareError are from [FSK4Demodulator.Fit]. expected is where an earlier
// Detect predicts the run, or the zero lock.
//
// It returns a finer lock. It returns false, and leaves dst alone, if the run is
// beyond doubt, the input is not IQ, or the phase is too unsteady to be of use.
func (d *FSK4Demodulator) Detect(dst []fec.Soft, fit FSK4Lock, meanSquareError float64, expected FSK4Lock) (FSK4Lock, bool) {
	if !d.fromIQ || meanSquareError < fsk4Doubtful {
		return fit, false
	}
	// Noise is as strong across the carrier as along it. More across is a poor lock. Much
	// more is phase noise, an echo or another pulse, all of which the FM detector bears better.
	const goodSkew, mostSkew = 1.5, 2.6
	best, power := fit, 0.0
	if math.Abs(fit.At-expected.At) < 0.5 && expected.Unit != 0 {
		if lock, c := d.converge(len(dst)/2, expected, fineGain); c.skew < mostSkew {
			d.trellis.soften(dst, c.power)
			if best, power = lock, c.power; c.skew < goodSkew {
				return best, true
			}
		}
	}
	// Noise shrinks the deviation that the FM detector sees.
	fit.Unit = (fit.Unit + math.Copysign(d.fsk.DeviationHz, fit.Unit)) / 2
	if lock, c := d.converge(len(dst)/2, fit, roughGain); c.skew < mostSkew && c.power > power {
		d.trellis.soften(dst, c.power)
		best, power = lock, c.power
	}
	return best, power > 0
}

// converge takes turns at finding the best path and at fitting the lock to it. The skew
// is infinite if they lead nowhere.
func (d *FSK4Demodulator) converge(symbols int, lock FSK4Lock, gain float32) (FSK4Lock, fsk4Correction) {
	const (
		passes = 4
		// What a correction would take off the mean square phase error.
		settled, astray = 0.012, 0.08
	)
	t, start := &d.trellis, lock.At
	for pass := 1; d.correlate(lock, fsk4RunIn+symbols+fsk4RunOut); pass++ {
		t.advance(gain)
		c := t.correction(gain)
		lock.At += c.late
		lock.Centre += c.turn * d.fsk.SymbolRate / (2 * math.Pi)
		lock.Unit *= 1 + c.stretch
		if !(math.Abs(lock.At-start) < 0.5 && math.Abs(math.Abs(lock.Unit)/d.fsk.DeviationHz-1) < 0.3) {
			break
		}
		if gain == fineGain && (c.explained < settled || pass == passes) {
			return lock, c
		}
		if gain = fineGain; c.explained > astray && pass < passes-1 {
			gain = roughGain
		}
	}
	return lock, fsk4Correction{skew: math.Inf(1)}
}

// correlate gives the trellis the match of each symbol's samples with each waveform
// that it could have. It reports whether there was any signal.
func (d *FSK4Demodulator) correlate(lock FSK4Lock, count int) bool {
	t, step := &d.trellis, d.fsk.SamplesPerSymbol
	centre := d.index(lock.At-fsk4RunIn) - fsk4DetectorDelay
	// The window is a sample late, where more of the symbol's phase has accrued.
	start := math.Ceil(centre-float64(step)/2) + 1

	// One row for each part of each sample of a symbol lets a filter do all symbols at once.
	d.scratch = sized(d.scratch, 2*step*count)
	var energy float32
	for j := range step {
		re, im := d.scratch[2*j*count:][:count], d.scratch[(2*j+1)*count:][:count]
		for k := range re {
			var sample complex64
			if at := int(start) - d.first + k*step + j; uint(at) < uint(len(d.iq)) {
				sample = d.iq[at]
			}
			re[k], im[k] = real(sample), imag(sample)
			energy += norm(sample)
		}
	}
	if !(energy > 0 && energy <= math.MaxFloat32) {
		return false
	}
	level := float32(math.Sqrt(float64(count) / float64(step) / float64(energy)))

	radiansPerHz := 2 * math.Pi / d.fsk.SymbolRate
	t.reset(count, lock.Unit*radiansPerHz, lock.Centre*radiansPerHz)
	d.taps = sized(d.taps, len(t.matches)*2*step)
	for j := range step {
		time := (start + float64(j) - centre) / float64(step)
		own := fsk4Turns(scale(phasor(lock.Centre*radiansPerHz*time), level), t.unit*d.fsk.phaseAt(time))
		for before, tail := range fsk4Turns(1, t.unit*(d.fsk.phaseAt(time+1)-1)) {
			for symbol := range own {
				wave, taps := mul(own[symbol], tail), d.taps[(4*before+symbol)*4*step+2*j:]
				taps[0], taps[1], taps[2*step], taps[2*step+1] = real(wave), imag(wave), -imag(wave), real(wave)
			}
		}
	}
	for row, matches := range t.matches {
		dsp.Correlate(matches, d.scratch, d.taps[row*2*step:][:2*step], count)
	}
	return true
}

// fsk4Turns turns a phasor by an angle times each level, from -3 to +3.
func fsk4Turns(from complex64, radians float64) [4]complex64 {
	one := phasor(radians)
	three := mul(one, mul(one, one))
	return [4]complex64{mulConj(from, three), mulConj(from, one), mul(from, one), mul(from, three)}
}

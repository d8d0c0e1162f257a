package modem

import "math"

const (
	// gmskGroup is the number of bits that share a phase reference.
	gmskGroup  = 4
	gmskGroups = gmskDetected / gmskGroup
	// gmskCrosstalk is the share of a bit that the matched filter leaves in the
	// next but one. Its neighbours are in quadrature and do no harm.
	gmskCrosstalk = 0.11
	// gmskSelfNoise is the misfit, against the signal, that the rest of the pulse
	// leaves, and gmskGoodFit one that leaves nothing to gain.
	gmskSelfNoise, gmskGoodFit = 0.0095, 0.025
)

// gmskSmoothing gives the groups in each of the two running means that smooth the
// reference, when it is taken from squares and from decisions.
type gmskSmoothing struct{ squares, decisions int }

// A steady reference suits a weak signal, and an agile one a fading signal. The
// agile one also fits some of the noise, so it must fit better by a margin.
var gmskSteady, gmskAgile = gmskSmoothing{9, 7}, gmskSmoothing{3, 3}

const gmskAgileMargin = 1.3

// gmskDetector finds the carrier's phase and the levels in one window.
type gmskDetector struct {
	symbols   [gmskDetected]complex64
	reference [gmskGroups]complex64
	projected [gmskDetected]float32
	levels    [gmskDetected]float32
}

// detect returns the log-likelihood ratios of the symbols, and Es/N0.
func (d *gmskDetector) detect() (levels []float32, snr float64) {
	signal, noise := d.fit(gmskSteady)
	if signal < 1e-20 {
		clear(d.levels[:])
		return d.levels[:], 0
	}
	if noise > gmskGoodFit*signal {
		steady := d.levels
		if agileSignal, agileNoise := d.fit(gmskAgile); agileSignal*noise > gmskAgileMargin*signal*agileNoise {
			signal, noise = agileSignal, agileNoise
		} else {
			d.levels = steady
		}
	}
	// Each level is already weighted by the reference, which fades with the signal.
	scale := 2 * float32(math.Sqrt(float64(signal*gmskRunBits))) / max(noise, gmskSelfNoise*signal)
	for k := range d.levels {
		d.levels[k] *= scale
	}
	return d.levels[:], float64(signal / (2 * max(noise-gmskSelfNoise*signal, gmskSelfNoise*signal/8)))
}

// fit sets the levels. It returns the energy that the run's levels should have, and
// that of their misfit.
func (d *gmskDetector) fit(smoothing gmskSmoothing) (signal, noise float32) {
	d.referToSquares(smoothing.squares)
	d.project()
	d.referToDecisions(smoothing.decisions)
	d.project()
	for g := gmskMargin / gmskGroup; g < (gmskMargin+gmskRunBits)/gmskGroup; g++ {
		power := gmskDot(d.reference[g], d.reference[g])
		for _, level := range d.levels[g*gmskGroup:][:gmskGroup] {
			miss := max(level, -level) - power
			signal, noise = signal+power*power, noise+miss*miss
		}
	}
	return signal, noise
}

// referToSquares takes the phase from the squares of the symbols, which the data
// does not turn, and keeps it on one of its two branches.
func (d *gmskDetector) referToSquares(span int) {
	for g := range d.reference {
		var sum complex64
		for _, symbol := range d.symbols[g*gmskGroup:][:gmskGroup] {
			sum += gmskTimes(symbol, symbol)
		}
		d.reference[g] = sum
	}
	d.smooth(span)
	var last complex64
	for g, square := range d.reference {
		size := float32(math.Sqrt(float64(gmskDot(square, square))))
		root := complex(real(square)+size, imag(square))
		if real(square) < 0 {
			root = complex(imag(square), size-real(square))
		}
		root = gmskScaled(root, 1/float32(math.Sqrt(float64(gmskDot(root, root))+1e-30)))
		if gmskDot(root, last) < 0 {
			root = -root
		}
		d.reference[g], last = root, root
	}
}

// referToDecisions takes phase and amplitude from the symbols with their data
// removed.
func (d *gmskDetector) referToDecisions(span int) {
	for g := range d.reference {
		var sum complex64
		for k := g * gmskGroup; k < (g+1)*gmskGroup; k++ {
			sum += gmskScaled(d.symbols[k], float32(math.Copysign(1, float64(d.levels[k]))))
		}
		d.reference[g] = sum
	}
	d.smooth(span)
}

// smooth turns the groups' sums into means under a triangular window.
func (d *gmskDetector) smooth(span int) {
	reach, scale := span/2, 1/float32(span*span*gmskGroup)
	for range 2 {
		var running [gmskGroups + 1]complex64
		for g, value := range &d.reference {
			running[g+1] = running[g] + value
		}
		for g := range d.reference {
			d.reference[g] = gmskScaled(running[min(g+reach+1, gmskGroups)]-running[max(g-reach, 0)], scale)
		}
		scale = 1
	}
}

// project sets the levels to the part of each symbol that is in phase with the
// reference, less the crosstalk.
func (d *gmskDetector) project() {
	for k, symbol := range &d.symbols {
		d.projected[k] = gmskDot(symbol, d.reference[k/gmskGroup])
	}
	d.levels = d.projected
	for k := 2; k < gmskDetected-2; k++ {
		d.levels[k] += gmskCrosstalk * (d.projected[k-2] + d.projected[k+2])
	}
}

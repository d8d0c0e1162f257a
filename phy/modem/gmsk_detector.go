package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
)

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

// gmskSmoothing holds the windows that smooth the reference, when it is taken from
// squares and from decisions.
type gmskSmoothing struct{ squares, decisions []float32 }

// gmskMostReach is how many groups a window may reach either way.
const gmskMostReach = 8

// gmskTriangle returns a window that turns the groups' sums into means.
func gmskTriangle(reach int) []float32 {
	window := make([]float32, 2*reach+1)
	for i := range window {
		window[i] = float32(1+min(i, 2*reach-i)) / float32((reach+1)*(reach+1)*gmskGroup)
	}
	return window
}

// A steady reference suits a weak signal, and an agile one a fading signal. The
// agile one also fits some of the noise, so it must fit better by a margin.
var (
	gmskSteady = gmskSmoothing{gmskTriangle(gmskMostReach), gmskTriangle(6)}
	gmskAgile  = gmskSmoothing{gmskTriangle(2), gmskTriangle(2)}
)

const gmskAgileMargin = 1.3

// gmskDetector finds the carrier's phase and the levels in one window.
type gmskDetector struct {
	symbols, squares [gmskDetected]complex64
	reference        [gmskGroups]complex64
	// sums and projected have zeros at each end for their filters to run into.
	sums      [gmskGroups + 2*gmskMostReach]complex64
	projected [gmskDetected + 4]float32
	levels    [gmskDetected]float32
}

// detect returns the log-likelihood ratios of the symbols, and Es/N0.
func (d *gmskDetector) detect() (levels []float32, snr float64) {
	kernel.Multiply(d.squares[:], d.symbols[:], d.symbols[:], 1)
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
	toRatio := 2 * float32(math.Sqrt(float64(signal*gmskRunBits))) / max(noise, gmskSelfNoise*signal)
	for k := range d.levels {
		d.levels[k] *= toRatio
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
		power, levels := norm(d.reference[g]), (*[gmskGroup]float32)(d.levels[g*gmskGroup:])
		miss := func(level float32) float32 { return level - power*unitSign(level) }
		a, b, c, e := miss(levels[0]), miss(levels[1]), miss(levels[2]), miss(levels[3])
		signal, noise = signal+gmskGroup*power*power, noise+(a*a+b*b+(c*c+e*e))
	}
	return signal, noise
}

// referToSquares takes the phase from the squares of the symbols, which the data
// does not turn, and keeps it on one of its two branches.
func (d *gmskDetector) referToSquares(window []float32) {
	for g := range gmskGroups {
		s := (*[gmskGroup]complex64)(d.squares[g*gmskGroup:])
		d.sums[gmskMostReach+g] = s[0] + s[1] + (s[2] + s[3])
	}
	d.smooth(window)
	var last complex64
	for g, square := range &d.reference {
		size := float32(math.Sqrt(float64(norm(square))))
		root := complex(real(square)+size, imag(square))
		if real(square) < 0 {
			root = complex(imag(square), size-real(square))
		}
		root = scale(root, 1/float32(math.Sqrt(float64(norm(root))+1e-30)))
		if gmskDot(root, last) < 0 {
			root = -root
		}
		d.reference[g], last = root, root
	}
}

// referToDecisions takes phase and amplitude from the symbols with their data
// removed.
func (d *gmskDetector) referToDecisions(window []float32) {
	for g := range gmskGroups {
		s, l := (*[gmskGroup]complex64)(d.symbols[g*gmskGroup:]), (*[gmskGroup]float32)(d.levels[g*gmskGroup:])
		d.sums[gmskMostReach+g] = scale(s[0], unitSign(l[0])) + scale(s[1], unitSign(l[1])) +
			(scale(s[2], unitSign(l[2])) + scale(s[3], unitSign(l[3])))
	}
	d.smooth(window)
}

func (d *gmskDetector) smooth(window []float32) {
	dsp.Correlate(d.reference[:], d.sums[gmskMostReach-len(window)/2:], window, 1)
}

var gmskEqualiser = []float32{gmskCrosstalk, 1, gmskCrosstalk}

// project sets the levels to the part of each symbol that is in phase with the
// reference, less the crosstalk.
func (d *gmskDetector) project() {
	for g, reference := range &d.reference {
		s, p := (*[gmskGroup]complex64)(d.symbols[g*gmskGroup:]), (*[gmskGroup]float32)(d.projected[2+g*gmskGroup:])
		p[0], p[1], p[2], p[3] = gmskDot(s[0], reference), gmskDot(s[1], reference), gmskDot(s[2], reference), gmskDot(s[3], reference)
	}
	dsp.Correlate(d.levels[:], d.projected[:], gmskEqualiser, 2)
}

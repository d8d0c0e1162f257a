package measure

import (
	"math"
	"math/cmplx"
)

// marginSymbols are kept either side of a burst for the filters to run in.
const marginSymbols = filterSpan + 4

// burst is a stretch of steady transmission, roughly centred on 0 Hz. Positions in
// it are in symbols from the end of the leading margin.
type burst struct {
	samples         []complex64
	rate, perSymbol float64
	symbols         int
	// selection is the filter that keeps the neighbours out.
	selection []float32
}

func (b *burst) sample(position float64) float64 { return (marginSymbols + position) * b.perSymbol }

// A modulation prepares its filters for one sample rate.
type modulation interface {
	analyser(rate, symbolRate float64) analyser
}

// An analyser fits the ideal signal to a burst, unless it holds no such signal.
type analyser func(b *burst) (fit, bool)

// fit is how one burst differs from the ideal.
type fit struct {
	offsetHz float64
	// deviationHz is zero for a phase modulation, which alone has a residual carrier.
	deviationHz, residualCarrier float64
	// Errors are shares of the deviation, or of a symbol's magnitude.
	meanSquare, peak float64

	// points are the symbols, and eye is the waveform so many symbols after the first.
	points []complex128
	eye    func(position float64) float64
}

func (f *fit) addError(square float64, count int) {
	f.meanSquare += square / float64(count)
	f.peak = max(f.peak, math.Sqrt(square))
}

// bestTiming finds the part of a symbol at which cost is least: on a grid, and
// then by halving the step.
func bestTiming(cost func(timing float64) float64) float64 {
	const grid, finest = 12, 5e-4
	best, least := 0.0, math.Inf(1)
	try := func(timing float64) {
		if c := cost(timing); c < least {
			best, least = timing, c
		}
	}
	for i := range grid {
		try(float64(i)/grid - 0.5)
	}
	for step := 0.5 / grid; step > finest; step /= 2 {
		centre := best
		try(centre - step)
		try(centre + step)
	}
	return best
}

// discriminate returns the frequency in hertz over the step that ends at each sample.
// It is zero where the carrier is off, since noise alone would swamp the filters.
func (b *burst) discriminate() []float32 {
	const offShare = 0.02
	selected := filter(b.samples, b.selection)
	var mean float64
	useful := selected[int(b.sample(0)):int(b.sample(float64(b.symbols)))]
	for _, sample := range useful {
		mean += power(complex128(sample)) / float64(len(useful))
	}
	hertz := make([]float32, len(selected))
	for i := 1; i < len(selected); i++ {
		if step := complex128(selected[i]) * cmplx.Conj(complex128(selected[i-1])); power(step) > offShare*offShare*mean*mean {
			hertz[i] = float32(cmplx.Phase(step) * b.rate / (2 * math.Pi))
		}
	}
	return hertz
}

package modem

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
)

// FSK4Pattern is a run of known levels, prepared for correlation.
type FSK4Pattern struct {
	// shape has zero mean and unit energy, so DC and gain do not move a score.
	shape      []float32
	ones       []float32
	mean, norm float64
}

// NewFSK4Pattern prepares levels, which must not all be equal.
func NewFSK4Pattern(levels []float32) FSK4Pattern {
	p := FSK4Pattern{ones: slices.Repeat([]float32{1}, len(levels))}
	for _, level := range levels {
		p.mean += float64(level) / float64(len(levels))
	}
	for _, level := range levels {
		p.norm = math.Hypot(p.norm, float64(level)-p.mean)
	}
	for _, level := range levels {
		p.shape = append(p.shape, float32((float64(level)-p.mean)/p.norm))
	}
	return p
}

// Score is the correlation, from -1 to 1, of the pattern with the first levels.
func (p FSK4Pattern) Score(levels []float32) float64 {
	var product, sum, squares float32
	for i, level := range levels[:len(p.shape)] {
		product, sum, squares = product+level*p.shape[i], sum+level, squares+level*level
	}
	return p.scoreOf(product, sum, squares)
}

func (p FSK4Pattern) scoreOf(product, sum, squares float32) float64 {
	spread := float64(squares - sum*sum/float32(len(p.shape)))
	if !(spread > 1e-4*float64(squares)) {
		return 0
	}
	return float64(product) / math.Sqrt(spread)
}

// FSK4Sync is a place where a pattern was found.
type FSK4Sync struct {
	// FSK4Lock places the first symbol of the pattern. Its Unit is positive.
	FSK4Lock
	// Pattern indexes the patterns searched for.
	Pattern int
	// Score is the correlation, negative where the pattern is upside down.
	Score float64
}

// fsk4Search holds the correlations at each place of a piece of the trace.
type fsk4Search struct {
	// first is the place in the trace that they start from.
	first                         int
	squares, sums, energies, bars []float32
	// products has those of one pattern after another.
	products []float32
}

// searchPiece bounds, in samples, the work that is wasted past a hit.
const searchPiece = 480

// Search returns the first place, from one position up to another, where any of
// the patterns correlates by threshold or more, upright or upside down. The
// patterns have one length, and to+length+1 must not pass [FSK4Demodulator.End].
func (d *FSK4Demodulator) Search(patterns []FSK4Pattern, from, to, threshold float64) (FSK4Sync, bool) {
	start := max(int(math.Ceil(d.index(from)))-d.first, 1)
	end := int(math.Ceil(d.index(to))) - d.first
	for start < end {
		count := min(end-start, searchPiece)
		d.correlateSync(patterns, start, count)
		hit := d.search.firstAbove(patterns, count, float32(threshold))
		if hit == count {
			start += count
			continue
		}
		if sync, ok := d.peak(patterns, 1+hit); ok {
			return sync, true
		}
		start += hit + 1
	}
	return FSK4Sync{}, false
}

// correlateSync covers count places from start, and the one before and the symbol after
// them that a peak may need.
func (d *FSK4Demodulator) correlateSync(patterns []FSK4Pattern, start, count int) {
	s, step, ones := &d.search, d.fsk.SamplesPerSymbol, patterns[0].ones
	s.first, count = start-1, count+1+step
	window := d.trace[s.first:][:count+(len(ones)-1)*step]
	s.squares, s.products = zeros(s.squares, len(window)), zeros(s.products, len(patterns)*count)
	s.sums, s.energies = zeros(s.sums, count), zeros(s.energies, count)
	squares := s.squares[:len(window)]
	for i, x := range window {
		squares[i] = x * x
	}
	dsp.Correlate(s.sums, window, ones, step)
	dsp.Correlate(s.energies, squares, ones, step)
	for i, pattern := range patterns {
		dsp.Correlate(s.products[i*count:][:count], window, pattern.shape, step)
	}
}

// firstAbove returns count if no correlation reaches the threshold.
func (s *fsk4Search) firstAbove(patterns []FSK4Pattern, count int, threshold float32) int {
	s.bars = zeros(s.bars, count)
	bars, energies, perLevel := s.bars[:count], s.energies[1:][:count], 1/float32(len(patterns[0].ones))
	for i, sum := range s.sums[1:][:count] {
		// The share of the energy keeps rounding error in a flat trace from passing.
		bars[i] = threshold*threshold*(energies[i]-sum*sum*perLevel) + 1e-5*energies[i]
	}
	for index := range patterns {
		for i, product := range s.products[index*len(s.sums)+1:][:count] {
			if product*product > bars[i] {
				count = i
				break
			}
		}
	}
	return count
}

// peak picks the best pattern and place within a symbol of the first crossing.
func (d *FSK4Demodulator) peak(patterns []FSK4Pattern, crossing int) (FSK4Sync, bool) {
	s, step := &d.search, d.fsk.SamplesPerSymbol
	scoreAt := func(index, place int) float64 {
		return patterns[index].scoreOf(s.products[index*len(s.sums)+place], s.sums[place], s.energies[place])
	}
	var best FSK4Sync
	at := crossing
	for i := crossing; i < crossing+step; i++ {
		for index := range patterns {
			if score := scoreAt(index, i); math.Abs(score) > math.Abs(best.Score) {
				best.Pattern, best.Score, at = index, score, i
			}
		}
	}
	pattern := patterns[best.Pattern]
	before, after := math.Abs(scoreAt(best.Pattern, at-1)), math.Abs(scoreAt(best.Pattern, at+1))
	between := 0.0
	if bend := 2*math.Abs(best.Score) - before - after; bend > 0 {
		between = min(max((after-before)/(2*bend), -1), 1)
	}
	best.At = (float64(s.first+at+d.first)+between-d.delay)/float64(step) - 0.5

	mean, unit := float64(s.sums[at])/float64(len(pattern.shape)), float64(s.products[best.Pattern*len(s.sums)+at])/pattern.norm
	best.Centre, best.Unit = mean-unit*pattern.mean, math.Abs(unit)
	if d.fromIQ {
		// In hertz the deviation is known, which rules out harmonics and most noise.
		ratio := best.Unit / d.fsk.DeviationHz
		return best, ratio > 0.55 && ratio < 1.6
	}
	return best, best.Score != 0
}

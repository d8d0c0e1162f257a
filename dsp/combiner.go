package dsp

import (
	"errors"
	"fmt"
	"math"
)

const (
	// combinerOverlap makes a quarter of each block overlap the next: twice the
	// channelizer's share, for a mask that is 30 dB deeper.
	combinerOverlap = 4
	combinerStopDB  = 100
	// combinerSkirtBins is the width of the mask's transition, by Kaiser's formula.
	combinerSkirtBins = (combinerStopDB - 7.95) / 14.36 * combinerOverlap
	minFeedBins       = 128
	minFeedRate       = 1e3
)

// Combiner is the mirror image of a [Channelizer]: each [Feed] adds its own few
// bins to one spectrum, and one inverse FFT makes the band. Sample n of a feed
// lies at n/rate seconds in the band, where its carrier's phase starts from zero.
// Images and spurs are more than 80 dB down. A combiner and its feeds are for
// one goroutine.
type Combiner struct {
	rate              float64
	inverse           *FFT
	spectrum, samples []complex64

	feeds   []*Feed
	started bool
	// Feeds that are alike share their tables, which keeps those in the cache.
	banks map[[2]float64]*slopedBank
	plans map[int]*feedPlan
}

// NewCombiner plans for a band sampled at any rate from [MinRate] to [MaxRate].
func NewCombiner(rate float64) (*Combiner, error) {
	size, err := blockSize(rate)
	if err != nil {
		return nil, err
	}
	inverse, err := NewFFT(size, Inverse)
	if err != nil {
		return nil, err
	}
	return &Combiner{
		rate: rate, inverse: inverse, spectrum: make([]complex64, size), samples: make([]complex64, size),
		banks: map[[2]float64]*slopedBank{}, plans: map[int]*feedPlan{},
	}, nil
}

// Add makes room for a carrier that is sampled at rate and centred offsetHz from
// the centre of the band. It passes unchanged out to halfWidthHz either side, or
// to 45% of its rate if that is less; what lies further out rolls off. Every
// carrier must be added before the first is written.
func (c *Combiner) Add(rate, offsetHz, halfWidthHz float64) (*Feed, error) {
	switch {
	case c.started:
		return nil, errors.New("a carrier cannot be added once samples have been written")
	case !(rate >= minFeedRate && rate <= MaxRate):
		return nil, fmt.Errorf("a carrier's rate of %.10g samples a second is outside %.0f to %.0f", rate, minFeedRate, MaxRate)
	case !(halfWidthHz >= 0 && halfWidthHz <= rate/2):
		return nil, fmt.Errorf("a half-width of %.10g Hz does not fit in a carrier of %.10g samples a second", halfWidthHz, rate)
	case !(math.Abs(offsetHz)+halfWidthHz <= c.rate/2):
		return nil, fmt.Errorf("a carrier %.10g Hz wide at %+.10g Hz does not fit in a band of ±%.10g Hz: it needs %.10g samples a second",
			2*halfWidthHz, offsetHz, c.rate/2, 2*(math.Abs(offsetHz)+halfWidthHz))
	}
	feed, err := c.newFeed(rate, offsetHz, halfWidthHz)
	if err != nil {
		return nil, fmt.Errorf("a carrier of %.10g samples a second is too fast for its place in the band: %w", rate, err)
	}
	c.feeds = append(c.feeds, feed)
	return feed, nil
}

// Lookahead is how many seconds the feeds may have to run past a moment before
// Process gives it. That much silence on each brings out the end of a stream.
func (c *Combiner) Lookahead() float64 {
	var filter float64
	for _, f := range c.feeds {
		filter = max(filter, float64(f.input.bank.length/2+1)/f.rate)
	}
	return filter + 1/c.binHz()
}

func (c *Combiner) binHz() float64 { return c.rate / float64(len(c.spectrum)) }

// Process appends to dst the band's samples as far as every feed has been
// written, in blocks of 3 to 6 ms. With no feeds it appends nothing.
func (c *Combiner) Process(dst []complex64) []complex64 {
	size := len(c.spectrum)
	skip := size / combinerOverlap / 2
	for c.ready() {
		loud := false
		for _, f := range c.feeds {
			loud = f.addBlock(c.spectrum) || loud
		}
		var added []complex64
		dst, added = extend(dst, size-2*skip)
		if !loud {
			clear(added)
			continue
		}
		c.inverse.Transform(c.samples, c.spectrum)
		copy(added, c.samples[skip:])
		clear(c.spectrum)
	}
	return dst
}

func (c *Combiner) ready() bool {
	for _, f := range c.feeds {
		if !f.input.has(len(f.window) - f.kept) {
			return false
		}
	}
	return len(c.feeds) > 0
}

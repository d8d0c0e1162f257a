package dsp

import (
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Feed puts one carrier into the band of a [Combiner].
type Feed struct {
	band  *Combiner
	plan  *feedPlan
	rate  float64
	input *interpolator

	// window is a block at the rate of the feed's bins. Its first kept samples
	// are the end of the block before.
	window  []complex64
	kept    int
	wasLoud bool

	bin int
	// fine adds what is left of the offset after the shift by whole bins.
	fine                 []complex64
	turns, turnsPerBlock float64
}

// feedPlan is what all feeds with the same number of bins share.
type feedPlan struct {
	forward             *FFT
	mask, shifted, bins []complex64
}

func (c *Combiner) newFeed(rate, offsetHz, halfWidthHz float64) (*Feed, error) {
	size, binHz := len(c.spectrum), c.binHz()
	// The narrowest transition that the feed's filter is ever asked for.
	leastStopHz := 1.1*halfWidthHz + 250
	bins := min(size, minFeedBins)
	for bins < size && (float64(bins)*binHz < 0.75*rate || (float64(bins/2)-combinerSkirtBins)*binHz < leastStopHz) {
		bins *= 2
	}
	blockRate := float64(bins) * binHz

	// Skirts that would wrap round the edge of the band are cut off there.
	stopHz := min(rate/2, max(leastStopHz, min(blockRate/2, c.rate/2-math.Abs(offsetHz))))
	passHz := min(0.45*rate, max(halfWidthHz, 0.6*stopHz))
	bank, err := c.bank(passHz/rate, stopHz/rate)
	if err != nil {
		return nil, err
	}
	plan, err := c.plan(bins)
	if err != nil {
		return nil, err
	}

	overlap := float64(bins/combinerOverlap) / blockRate
	f := &Feed{
		band: c, plan: plan, rate: rate, input: newInterpolator(bank, rate/blockRate, -overlap/2*rate),
		window: make([]complex64, bins), fine: make([]complex64, bins), bin: int(math.Round(offsetHz / binHz)),
		turns: -offsetHz * overlap / 2, turnsPerBlock: math.Mod(offsetHz*(1/binHz-overlap), 1),
	}
	for i := range f.fine {
		f.fine[i] = phasor((offsetHz/binHz - float64(f.bin)) * float64(i) / float64(bins))
	}
	return f, nil
}

func (c *Combiner) bank(pass, stop float64) (*slopedBank, error) {
	edges := [2]float64{pass, stop}
	if c.banks[edges] == nil {
		bank, err := newSlopedBank(pass, stop)
		if err != nil {
			return nil, err
		}
		c.banks[edges] = bank
	}
	return c.banks[edges], nil
}

func (c *Combiner) plan(bins int) (*feedPlan, error) {
	if c.plans[bins] == nil {
		forward, err := NewFFT(bins, Forward)
		if err != nil {
			return nil, err
		}
		half := bins / combinerOverlap / 2
		if bins == len(c.spectrum) {
			half = 0
		}
		c.plans[bins] = &feedPlan{
			forward: forward, mask: blockMask(bins, half, combinerStopDB, 1/float64(bins)),
			shifted: make([]complex64, bins), bins: make([]complex64, bins),
		}
	}
	return c.plans[bins], nil
}

// Write queues the carrier's next samples, which it copies. Zeros cost little.
func (f *Feed) Write(samples []complex64) {
	f.band.started = true
	f.input.write(samples)
}

// addBlock adds the feed's next block to a spectrum, unless it is silent.
func (f *Feed) addBlock(spectrum []complex64) (added bool) {
	count, p := len(f.window), f.plan
	loud := f.input.read(f.window[f.kept:])
	if added = loud || f.wasLoud; added {
		kernel.Multiply(p.shifted, f.window, f.fine, phasor(f.turns))
		p.forward.Transform(p.bins, p.shifted)
		kernel.Multiply(p.bins, p.bins, p.mask, 1)
		addRound(spectrum, p.bins[:count/2], f.bin)
		addRound(spectrum, p.bins[count/2:], f.bin-count/2)
	}
	f.kept, f.wasLoud = copy(f.window, f.window[count-count/combinerOverlap:]), loud
	f.turns += f.turnsPerBlock
	f.turns -= math.Floor(f.turns)
	return added
}

// addRound adds src to a ring, whose length is a power of two.
func addRound(ring, src []complex64, first int) {
	wrap := len(ring) - 1
	for i, value := range src {
		ring[(first+i)&wrap] += value
	}
}

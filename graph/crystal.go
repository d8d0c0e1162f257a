package graph

import (
	"fmt"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// maxPPM is beyond the worst dongles. An estimate past it is a wrong rate.
const maxPPM = 200

// clockFit measures the sample clock against a transmitter's slots, as the slope of
// the blocks' lateness over time.
type clockFit struct {
	start, last, lateness float64
	n, sumT, sumL, tt, tl float64
}

func (f *clockFit) add(t, gridSeconds float64) {
	// A longer pause or a larger step is another transmission, or lost samples.
	const longestPause, largestStep = 1, 200e-6
	if gridSeconds == 0 {
		return
	}
	step := math.Remainder(t-f.last, gridSeconds)
	if f.n == 0 || t-f.last > longestPause || math.Abs(step) > largestStep {
		*f, step = clockFit{start: t}, 0
	}
	f.last, f.lateness = t, f.lateness+step
	t -= f.start
	f.n, f.sumT, f.sumL, f.tt, f.tl = f.n+1, f.sumT+t, f.sumL+f.lateness, f.tt+t*t, f.tl+t*f.lateness
}

func (f *clockFit) ppm() (ppm float64, known bool) {
	const shortestSeconds, fewestBlocks = 2, 30
	if f.last-f.start < shortestSeconds || f.n < fewestBlocks {
		return 0, false
	}
	ppm = 1e6 * (f.n*f.tl - f.sumT*f.sumL) / (f.n*f.tt - f.sumT*f.sumT)
	return ppm, math.Abs(ppm) < maxPPM
}

// crystal estimates the error of the crystal that drives both a radio's tuner and
// its sample clock. The clock gives it without ambiguity, and the channel raster
// then gives it finely. Nothing is retuned by it, so it cannot run away.
type crystal struct {
	ppm l3.Optional[float64]
	// correction is applied to the frequencies that a live source's events carry.
	correction float64
	checkedAt  float64
	// shown was last reported, and nothing more is before quietUntil.
	shown, quietUntil float64
}

func (b *band) calibrate() {
	const everySeconds, worthShowing, quietSeconds = 1, 1, 60
	x := &b.crystal
	b.forgetClocksAtGap()
	if b.in.info.Signal != hw.IQ || b.now-x.checkedAt < everySeconds && !b.newest().last {
		return
	}
	x.checkedAt = b.now
	var byClock, frequencies []float64
	for _, c := range b.carriers {
		if ppm, known := c.chain.clock.ppm(); known {
			byClock, frequencies = append(byClock, ppm), append(frequencies, b.in.info.CenterHz+c.hz)
		}
	}
	if len(byClock) == 0 {
		return
	}
	ppm := median(byClock)
	if b.in.info.CenterHz != 0 {
		ppm = refineByRaster(ppm, frequencies)
	}
	x.ppm = l3.Some(math.Round(ppm*10)/10 + 0) // adding zero turns -0 into 0
	if !b.isLive() {
		return
	}
	if math.Abs(ppm-x.correction*1e6) >= worthShowing {
		x.correction = ppm * 1e-6
	}
	if applied := x.correction * 1e6; math.Abs(applied-x.shown) >= worthShowing && b.now >= x.quietUntil {
		x.shown, x.quietUntil = applied, b.now+quietSeconds
		b.warn("ppm", fmt.Sprintf("the radio is %+.1f ppm off; the frequencies shown from here on allow for it", applied))
	}
}

// forgetClocksAtGap starts the fits anew. The length of a gap is often an estimate,
// and a tenth of a millisecond of error in it would pass for tens of ppm.
func (b *band) forgetClocksAtGap() {
	// Blocks from before the gap are still coming out of the decoders for a while.
	const latency = 0.3
	if h := b.newest().health; h.lost > 0 && float64(h.samples-h.gapEnd) < latency*b.in.info.Rate {
		for _, c := range b.chains {
			c.clock = clockFit{}
		}
	}
}

// refineByRaster returns the error near a coarse one that puts most carriers on the
// raster, or the coarse one if there is none.
func refineByRaster(coarse float64, frequencies []float64) float64 {
	const (
		rasterHz = 6250
		// Base stations are within about agreeing ppm of their channel, and their symbol
		// clocks within plausible. Enough carriers overrule the clocks.
		agreeing, plausible, enough = 0.7, 2.5, 3
	)
	var errors []float64
	for _, hz := range frequencies {
		errors = append(errors, coarse-1e6*math.Remainder(hz*(1+coarse*1e-6), rasterHz)/hz)
	}
	middle, votes := median(errors), 0
	for _, ppm := range errors {
		if math.Abs(ppm-middle) < agreeing {
			votes++
		}
	}
	if 2*votes > len(errors) && (votes >= enough || math.Abs(middle-coarse) < plausible) && math.Abs(middle) < maxPPM {
		return middle
	}
	return coarse
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

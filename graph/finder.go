package graph

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
)

const (
	// smoothingHz leaves a valley between carriers 6.25 kHz apart.
	smoothingHz = 2000
	// reachHz is how far from a peak its valleys are sought: past the far edge of
	// the widest carrier.
	reachHz = 24000
	// slowBatches are summed to find weak carriers; one batch alone finds short bursts.
	slowBatches = 4
	// A peak must stand this many times above its higher valley, which noise does
	// a few times a minute in a band of megahertz.
	fastProminence, slowProminence = 3.2, 1.8
	// dynamicRange keeps the rounding errors of a strong carrier from being tried.
	dynamicRange = 1e-8
)

// signal is a hump in the spectrum.
type signal struct {
	// hz is its centre, and widthHz holds 90% of its power.
	hz, widthHz float64
	// level is its peak's power in a bin, and prominence that over its higher valley.
	level, prominence float64
	snrDB             float64
}

// finder finds signals by their prominence: how far a peak stands above the
// valleys that part it from higher ones. That needs no noise floor, so it serves
// as well in a full band, on a filter's slope or on a strong neighbour's skirt.
type finder struct {
	binHz  float64
	reach  int
	boxcar []float32
	// power and smooth are the spectrum under inspection. It wraps round, so power
	// has a margin from the other end on each side.
	power, smooth []float32
	margin        int
	signals       []signal
}

func newFinder(size int, binHz float64) *finder {
	taps := int(smoothingHz/binHz) | 1
	f := &finder{binHz: binHz, reach: min(int(reachHz/binHz), size-taps), boxcar: slices.Repeat([]float32{1 / float32(taps)}, taps)}
	f.margin = f.reach + taps/2
	f.power, f.smooth = make([]float32, size+2*f.margin), make([]float32, size+2*f.margin)
	return f
}

// find returns the signals in the newest batches. The result is valid until the
// next call.
func (f *finder) find(history []*batch) []signal {
	f.signals = f.signals[:0]
	if len(history) >= slowBatches {
		f.load(history[len(history)-slowBatches:])
		f.scan(slowProminence)
	}
	f.load(history[len(history)-1:])
	f.scan(fastProminence)
	return f.signals
}

func (f *finder) load(batches []*batch) {
	size := len(f.power) - 2*f.margin
	band, share := f.power[f.margin:][:size], 1/float32(len(batches))
	clear(band)
	for _, b := range batches {
		for i, power := range b.power[:len(band)] {
			band[i] += power * share
		}
	}
	copy(f.power, band[size-f.margin:])
	copy(f.power[f.margin+size:], band)
	half := len(f.boxcar) / 2
	dsp.Correlate(f.smooth[half:len(f.smooth)-half], f.power, f.boxcar, 1)
}

// scan adds the signals that an earlier scan has not.
func (f *finder) scan(prominence float32) {
	end, earlier := len(f.smooth)-f.margin, len(f.signals)
	var strongest float32
	for _, level := range f.smooth[f.margin:end] {
		if level > strongest {
			strongest = level
		}
	}
	for peak := f.margin; peak < end; peak++ {
		level := f.smooth[peak]
		if level <= f.smooth[peak-1] || level < f.smooth[peak+1] || level < strongest*dynamicRange {
			continue
		}
		low := f.valley(peak, -1)
		if level < prominence*f.smooth[low] {
			continue
		}
		high := f.valley(peak, 1)
		if level < prominence*f.smooth[high] {
			continue
		}
		s := f.measure(low, peak, high)
		if !slices.ContainsFunc(f.signals[:earlier], s.within) {
			f.signals = append(f.signals, s)
		}
	}
}

func (s signal) within(other signal) bool { return math.Abs(s.hz-other.hz) < other.widthHz/2 }

// valley returns the lowest bin on one side before the spectrum rises above the peak.
func (f *finder) valley(peak, direction int) int {
	lowest := peak
	for bin := peak + direction; bin != peak+direction*f.reach && f.smooth[bin] <= f.smooth[peak]; bin += direction {
		if f.smooth[bin] < f.smooth[lowest] {
			lowest = bin
		}
	}
	return lowest
}

func (f *finder) measure(low, peak, high int) signal {
	level := f.smooth[peak]
	base, floor := max(f.smooth[low], f.smooth[high]), min(f.smooth[low], f.smooth[high])
	// Cutting both sides at one height keeps a neighbour's skirt from pulling the centre.
	cut := base + (level-base)*max(0.02, min(0.3, base/level))
	first, last := peak, peak
	for first > low && f.smooth[first-1] > cut {
		first--
	}
	for last < high && f.smooth[last+1] > cut {
		last++
	}
	var weight, moment, total float64
	for bin := first; bin <= last; bin++ {
		weight += float64(f.smooth[bin] - cut)
		moment += float64(f.smooth[bin]-cut) * float64(bin)
		total += float64(f.power[bin] - floor)
	}
	inside, sum := 0, 0.0
	for _, power := range f.power[first : last+1] {
		before := sum
		if sum += float64(power - floor); sum > 0.05*total && before < 0.95*total {
			inside++
		}
	}
	size := float64(len(f.power) - 2*f.margin)
	noise := math.Max(float64(floor), float64(level)*dynamicRange) * float64(max(inside, 1))
	return signal{
		hz:      math.Remainder(moment/weight-float64(f.margin)-size/2, size) * f.binHz,
		widthHz: float64(inside) * f.binHz,
		level:   float64(level), prominence: float64(level) / math.Max(float64(base), float64(level)*dynamicRange),
		snrDB: 10 * math.Log10(math.Max(total/noise, 0.1)),
	}
}

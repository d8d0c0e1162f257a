package graph

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	// smoothingHz leaves a valley between carriers 6.25 kHz apart.
	smoothingHz = 2000
	// reachHz is how far from a peak its valleys are sought: past the far edge of
	// the widest carrier.
	reachHz = 24000
	// slowBatches are summed to find weak carriers; one batch alone finds short bursts.
	slowBatches = 4
	// A peak must stand this many times above its higher valley, which noise all
	// but never does.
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
	// recent holds the power of the last slowBatches, one after another, and sum
	// their mean. A spectrum wraps round, so each has a margin from its other end on
	// both sides.
	recent, sum []float32
	margin      int
	// unbroken counts the batches since the start or a long gap.
	unbroken int
	// power is the spectrum under inspection, and smooth its running mean.
	power, smooth []float32
	// lows and highs are the extremes of each screenBins of smooth.
	lows, highs []float32
	signals     []signal
}

// screenBins are ruled out together where none of them could be a prominent peak.
const screenBins = kernel.ExtremesRun

func newFinder(size int, binHz float64) *finder {
	taps := int(smoothingHz/binHz) | 1
	f := &finder{binHz: binHz, reach: min(int(reachHz/binHz), size-taps), boxcar: slices.Repeat([]float32{1 / float32(taps)}, taps)}
	f.margin = f.reach + taps/2
	length := size + 2*f.margin
	f.recent, f.sum, f.smooth = make([]float32, slowBatches*length), make([]float32, length), make([]float32, length)
	screens := (length + screenBins - 1) / screenBins
	f.lows, f.highs = make([]float32, screens), make([]float32, screens)
	return f
}

var slowMean = slices.Repeat([]float32{1.0 / slowBatches}, slowBatches)

// find must see each batch in turn. The signals that it returns are valid until the
// next call.
func (f *finder) find(newest *batch) []signal {
	if f.unbroken++; newest.skipped > 0 {
		f.unbroken = 1
	}
	length := len(f.sum)
	latest := f.recent[newest.index%slowBatches*length:][:length]
	copy(latest, newest.power[len(newest.power)-f.margin:])
	copy(latest[f.margin+copy(latest[f.margin:], newest.power):], newest.power)

	f.signals = f.signals[:0]
	// Each slow window shares half of its batches with the next.
	if f.unbroken >= slowBatches && (newest.index%2 == 0 || newest.last) {
		dsp.Correlate(f.sum, f.recent, slowMean, length)
		f.scan(f.sum, slowProminence)
	}
	// A scrap of input has too few spectra to average the noise.
	if !newest.scrap || f.unbroken == 1 {
		f.scan(latest, fastProminence)
	}
	return f.signals
}

// scan adds the signals that an earlier scan has not.
func (f *finder) scan(power []float32, prominence float32) {
	half, end, earlier := len(f.boxcar)/2, len(power)-f.margin, len(f.signals)
	f.power = power
	dsp.Correlate(f.smooth[half:len(power)-half], power, f.boxcar, 1)
	for i := range half {
		f.smooth[i], f.smooth[len(power)-1-i] = f.smooth[half], f.smooth[len(power)-1-half]
	}
	kernel.Extremes(f.lows, f.highs, f.smooth)
	faintest, around := slices.Max(f.highs)*dynamicRange, f.reach/screenBins+1
	for i := f.margin / screenBins; i*screenBins < end; i++ {
		valley := max(lowest(f.lows[max(i-around, 0):i+1]), lowest(f.lows[i:min(i+around+1, len(f.lows))]))
		least := max(prominence*valley, faintest)
		if f.highs[i] < least {
			continue
		}
		for peak := max(i*screenBins, f.margin); peak < min((i+1)*screenBins, end); peak++ {
			if level := f.smooth[peak]; level >= least && level > f.smooth[peak-1] && level >= f.smooth[peak+1] {
				f.consider(peak, prominence, earlier)
			}
		}
	}
}

// Powers are in the order of their bits, which are quicker to compare.
func lowest(levels []float32) float32 {
	low := uint32(math.MaxUint32)
	for _, level := range levels {
		low = min(low, math.Float32bits(level))
	}
	return math.Float32frombits(low)
}

func (f *finder) consider(peak int, prominence float32, earlier int) {
	hz := (float64(peak) - float64(len(f.power))/2) * f.binHz
	if slices.ContainsFunc(f.signals[:earlier], func(s signal) bool { return math.Abs(hz-s.hz) < s.widthHz/4 }) {
		return
	}
	level, low := f.smooth[peak], f.valley(peak, -1)
	if level < prominence*f.smooth[low] {
		return
	}
	if high := f.valley(peak, 1); level >= prominence*f.smooth[high] {
		if s := f.measure(low, peak, high); !slices.ContainsFunc(f.signals[:earlier], s.within) {
			f.signals = append(f.signals, s)
		}
	}
}

func (s signal) within(other signal) bool { return math.Abs(s.hz-other.hz) < other.widthHz/2 }

// valley returns the lowest bin on one side before the spectrum rises above the peak.
func (f *finder) valley(peak, direction int) int {
	top := math.Float32bits(f.smooth[peak])
	bottom, at, entrance := top, peak, 0
	if direction < 0 {
		entrance = screenBins - 1
	}
	for bin, left := peak+direction, f.reach-1; left > 0; {
		level, width := math.Float32bits(f.smooth[bin]), 1
		if screen := uint(bin) / screenBins; bin&(screenBins-1) == entrance && left >= screenBins && math.Float32bits(f.highs[screen]) <= top {
			level, width = math.Float32bits(f.lows[screen]), screenBins
		}
		if level > top {
			break
		}
		if level < bottom {
			bottom, at = level, bin
		}
		bin, left = bin+width*direction, left-width
	}
	// The bottom may lie within a screen that was taken whole.
	for math.Float32bits(f.smooth[at]) != bottom {
		at += direction
	}
	return at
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

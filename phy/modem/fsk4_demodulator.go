package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// FSK4Demodulator keeps the recent output of the receive filter, in which a burst
// layer looks for sync and reads symbols. It has no loops: timing, level and
// centre are fitted to each burst, so a lone burst decodes as well as the
// thousandth. It takes one kind of input in its life.
type FSK4Demodulator struct {
	fsk *FSK4
	// delay is the index in the stream of the sample that shows position 0.
	delay float64
	// fromIQ is set when the trace is in hertz.
	fromIQ bool

	detector *dsp.FMDetector
	filter   *dsp.FIR[float32]
	// trace is the filtered frequency, and iq the input, delayed as much as the filter.
	trace []float32
	iq    []complex64
	first int // index in the stream of trace[0]

	modulator *FSK4Modulator
	pending   fec.Bits

	scratch, levels, slopes, taps []float32
	search                        fsk4Search
	trellis                       fsk4Trellis
}

// fsk4DetectorDelay is that of the FM detector, in samples.
const fsk4DetectorDelay = 0.5

// NewDemodulator returns a demodulator for input at [FSK4.Rate].
func (f *FSK4) NewDemodulator() *FSK4Demodulator {
	filter, _ := dsp.NewFIR[float32](f.receive) // it has taps
	return &FSK4Demodulator{fsk: f, filter: filter, delay: float64(len(f.receive) / 2)}
}

// IQ takes samples that have been through a channel filter.
func (d *FSK4Demodulator) IQ(samples []complex64) {
	if !d.fromIQ {
		d.fromIQ, d.detector = true, dsp.NewFMDetector(d.fsk.Rate())
		d.iq = make([]complex64, int(d.delay))
		d.delay += fsk4DetectorDelay
	}
	d.scratch = d.detector.Process(d.scratch[:0], samples)
	// Noise that wraps the phase makes a click far beyond any symbol; limiting it
	// before the filter keeps it from spreading.
	kernel.Limit(d.scratch, 1, float32(6*d.fsk.DeviationHz+1000))
	d.iq = append(d.iq, samples...)
	d.trace = d.filter.Process(d.trace, d.scratch)
}

// Audio takes discriminator audio at any level.
func (d *FSK4Demodulator) Audio(samples []float32) {
	d.trace = d.filter.Process(d.trace, samples)
}

// Bits takes hard bits that begin with the first bit of a symbol.
func (d *FSK4Demodulator) Bits(bits fec.Bits) {
	if d.modulator == nil {
		d.modulator = d.fsk.NewModulator(d.fsk.Rate())
	}
	d.pending = append(d.pending, bits...)
	d.levels = FSK4Levels(d.levels[:0], d.pending)
	d.pending = d.pending[:copy(d.pending, d.pending[len(d.pending)&^1:])]
	d.scratch = d.modulator.Audio(d.scratch[:0], d.levels)
	d.Audio(d.scratch)
}

// Flush makes the last of the input readable, and that many symbols of nothing
// after it.
func (d *FSK4Demodulator) Flush(symbols int) {
	if d.modulator != nil {
		d.Audio(d.modulator.Audio(nil, FSK4Tail()))
	}
	silence := make([]float32, len(d.fsk.receive)+symbols*d.fsk.SamplesPerSymbol)
	if d.fromIQ {
		d.iq = append(d.iq, make([]complex64, len(silence))...)
	}
	d.Audio(silence)
}

// End is the position up to which symbols can be searched and read.
func (d *FSK4Demodulator) End() float64 {
	// A fit may move a burst by a symbol, and interpolation looks two samples on.
	return (float64(d.first+len(d.trace)-3)-d.delay)/float64(d.fsk.SamplesPerSymbol) - 1
}

// Discard frees what lies before a position. Those symbols then read as absent.
func (d *FSK4Demodulator) Discard(before float64) {
	spent := min(int(d.index(before-2-fsk4RunIn))-d.first, len(d.trace))
	if spent < len(d.trace)/2 || spent <= 0 {
		return
	}
	d.first += spent
	d.trace = d.trace[:copy(d.trace, d.trace[spent:])]
	if d.fromIQ {
		d.iq = d.iq[:copy(d.iq, d.iq[spent:])]
	}
}

// index is where in the stream the symbol that begins at a position has its centre.
func (d *FSK4Demodulator) index(position float64) float64 {
	return (position+0.5)*float64(d.fsk.SamplesPerSymbol) + d.delay
}

// FSK4Lock says where a run of symbols lies and how to scale it.
type FSK4Lock struct {
	// At is the position of the first symbol.
	At float64
	// Centre is the trace at level 0, and Unit its step to level +1. Both are in
	// hertz for IQ.
	Centre, Unit float64
}

// Read fills s with count symbols as the lock places them.
func (d *FSK4Demodulator) Read(s *FSK4Symbols, count int, lock FSK4Lock) {
	s.Levels, s.Trust, d.slopes = zeros(s.Levels, count), zeros(s.Trust, count), zeros(d.slopes, count)
	step := d.fsk.SamplesPerSymbol
	whole := math.Floor(d.index(lock.At))
	at, t := int(whole)-d.first-1, float32(d.index(lock.At)-whole)
	// Each symbol needs four samples, and those that lack any stay absent.
	from, to := max(step-1-at, 0)/step, min((len(d.trace)-4-at+step)/step, count)
	if from >= to {
		return
	}
	at += from * step
	// Cubic Lagrange interpolation; every symbol has the same fraction.
	g, h := float32(1/lock.Unit), float32(float64(step)/2/lock.Unit)
	level := [4]float32{-g * t * (t - 1) * (t - 2) / 6, g * (t + 1) * (t - 1) * (t - 2) / 2, -g * (t + 1) * t * (t - 2) / 2, g * (t + 1) * t * (t - 1) / 6}
	kernel.Decimate(s.Levels[from:to], d.trace[at:], &level, step, float32(-lock.Centre/lock.Unit))
	kernel.Decimate(d.slopes[from:to], d.trace[at:], &[4]float32{h * (t - 1), -h * t, h * (1 - t), h * t}, step, 0)
	d.weigh(s.Trust[from:to], at, count)
}

// weigh trusts each symbol by its power against the mean of count, up to 1.
func (d *FSK4Demodulator) weigh(trust []float32, at, count int) {
	if !d.fromIQ {
		for i := range trust {
			trust[i] = 1
		}
		return
	}
	step := d.fsk.SamplesPerSymbol
	span := (len(trust)-1)*step + 4
	d.scratch = sized(d.scratch, span)
	kernel.Power(d.scratch, d.iq[at:])
	kernel.Decimate(trust, d.scratch, &[4]float32{1, 1, 1, 1}, step, 0)
	var total float32
	for _, power := range trust {
		total += power
	}
	// In silence the gain would not fit a float.
	if gain := float32(count) / total; gain <= math.MaxFloat32 {
		kernel.Limit(trust, gain, 1)
	}
}

// Fit reads as [FSK4Demodulator.Read] does, then returns the lock that best
// explains the nearest levels, and the mean square error that it leaves. The lock
// must be good enough that most decisions are right.
func (d *FSK4Demodulator) Fit(s *FSK4Symbols, count int, lock FSK4Lock) (FSK4Lock, float64) {
	d.Read(s, count, lock)
	// Weighted least squares of level = offset + gain*decision - late*slope.
	const farthest = 4.5
	m := kernel.SumLevels(s.Levels, d.slopes, s.Trust, farthest)
	n, sumY, sumD, sumS := m.N, m.Y, m.D, m.S
	yy, dd, ss := m.YY-sumY*sumY/n, m.DD-sumD*sumD/n, m.SS-sumS*sumS/n
	yd, ys, ds := m.YD-sumY*sumD/n, m.YS-sumY*sumS/n, m.DS-sumD*sumS/n
	determinant := dd*ss - ds*ds
	gain, late := (yd*ss-ys*ds)/determinant, (yd*ds-ys*dd)/determinant
	if !(determinant > 1e-3*dd*ss && gain > 0.5 && gain < 2 && late > -0.5 && late < 0.5) {
		return lock, 1
	}
	offset := (sumY - gain*sumD + late*sumS) / n
	return FSK4Lock{
		At:     lock.At + float64(late),
		Centre: lock.Centre + float64(offset)*lock.Unit,
		Unit:   lock.Unit * float64(gain),
	}, float64(max((yy-gain*yd+late*ys)/(n*gain*gain), 1e-5))
}

// FSK4SNR converts the error of a fit to a signal-to-noise ratio in decibels.
func FSK4SNR(meanSquareError float64) float64 {
	const meanSquareLevel = 5
	return 10 * math.Log10(meanSquareLevel/meanSquareError)
}

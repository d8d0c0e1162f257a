package modem

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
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
	limit := float32(6*d.fsk.DeviationHz + 1000)
	for i, hertz := range d.scratch {
		if hertz > limit {
			d.scratch[i] = limit
		} else if hertz < -limit {
			d.scratch[i] = -limit
		}
	}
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
	s.Levels = slices.Grow(s.Levels[:0], count)[:count]
	s.Trust = slices.Grow(s.Trust[:0], count)[:count]
	step := d.fsk.SamplesPerSymbol
	whole := math.Floor(d.index(lock.At))
	at, t := int(whole)-d.first, float32(d.index(lock.At)-whole)
	// Cubic Lagrange interpolation; every symbol has the same fraction.
	w0, w1, w2, w3 := -t*(t-1)*(t-2)/6, (t+1)*(t-1)*(t-2)/2, -(t+1)*t*(t-2)/2, (t+1)*t*(t-1)/6
	centre, scale := float32(lock.Centre), float32(1/lock.Unit)
	d.slopes = slices.Grow(d.slopes[:0], count)[:count]
	var total float32
	for i := range s.Levels {
		s.Levels[i], s.Trust[i], d.slopes[i] = 0, 0, 0
		if at >= 1 && at+2 < len(d.trace) {
			x := d.trace[at-1 : at+3]
			s.Levels[i] = (w0*x[0] + w1*x[1] + w2*x[2] + w3*x[3] - centre) * scale
			d.slopes[i] = ((1-t)*(x[2]-x[0]) + t*(x[3]-x[1])) * scale * float32(step) / 2
			s.Trust[i] = 1
			if d.fromIQ {
				p := d.iq[at-1 : at+3]
				s.Trust[i] = norm(p[0]) + norm(p[1]) + norm(p[2]) + norm(p[3])
				total += s.Trust[i]
			}
		}
		at += step
	}
	if total > 0 {
		for i, power := range s.Trust {
			s.Trust[i] = min(power*float32(count)/total, 1)
		}
	}
}

// Fit reads as [FSK4Demodulator.Read] does, then returns the lock that best
// explains the nearest levels, and the mean square error that it leaves. The lock
// must be good enough that most decisions are right.
func (d *FSK4Demodulator) Fit(s *FSK4Symbols, count int, lock FSK4Lock) (FSK4Lock, float64) {
	d.Read(s, count, lock)
	// Weighted least squares of level = offset + gain*decision - late*slope.
	var n, sumY, sumD, sumS, yy, dd, ss, yd, ys, ds float32
	for i, y := range s.Levels {
		decision, slope, w := nearestLevel(y), d.slopes[i], s.Trust[i]
		y = min(max(y, -4.5), 4.5)
		n, sumY, sumD, sumS = n+w, sumY+w*y, sumD+w*decision, sumS+w*slope
		yy, dd, ss = yy+w*y*y, dd+w*decision*decision, ss+w*slope*slope
		yd, ys, ds = yd+w*y*decision, ys+w*y*slope, ds+w*decision*slope
	}
	yy, dd, ss = yy-sumY*sumY/n, dd-sumD*sumD/n, ss-sumS*sumS/n
	yd, ys, ds = yd-sumY*sumD/n, ys-sumY*sumS/n, ds-sumD*sumS/n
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

func nearestLevel(level float32) float32 {
	return float32(int32(min(max(level, -3), 3)/2+2))*2 - 3
}

// FSK4SNR converts the error of a fit to a signal-to-noise ratio in decibels.
func FSK4SNR(meanSquareError float64) float64 {
	const meanSquareLevel = 5
	return 10 * math.Log10(meanSquareLevel/meanSquareError)
}

package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// fsk4Trellis finds the likeliest symbols of a continuous-phase signal. A state is
// the sum of the symbols so far, modulo 4, which tells near phases apart whatever the
// deviation. All else comes from the path that survives into it: the symbol before,
// and a reference that follows the carrier's phase and level (Raheli, Polydoros and
// Tzou, "Per-survivor processing", 1995).
//
// Symbols here are 0 to 3, for the levels -3 to +3.
type fsk4Trellis struct {
	// unit is the phase that level +1 adds, and turns what each symbol adds in all.
	unit  float64
	turns [4]complex64
	// matches has a real and an imaginary row for each symbol after each other symbol.
	matches [32][]float32
	store   []float32
	// stages has one more entry than there are symbols.
	stages []fsk4Stage
	path   []uint8
}

// fsk4Stage is the survivors before a symbol, and what each way on from them gains.
type fsk4Stage struct {
	metric    [4]int32
	reference [4]complex64
	last      [4]uint8
	branch    [4][4]int32
}

// fsk4MetricScale is the metric of a symbol's energy. Metrics are integers so that
// the best is chosen without a jump; the lowest two bits then say which it was.
const fsk4MetricScale = 1 << 16

func (t *fsk4Trellis) reset(count int, unit, offset float64) {
	t.unit, t.turns = unit, fsk4Turns(phasor(offset), unit)
	t.store = sized(t.store, len(t.matches)*count)
	for row := range t.matches {
		t.matches[row] = t.store[row*count:][:count]
	}
	t.stages = sized(t.stages, count+1)
	t.path = sized(t.path, count+1)
}

func (t *fsk4Trellis) match(at int, before, symbol uint8) complex64 {
	count := len(t.path) - 1
	at += int(8*before+2*symbol) * count
	return complex(t.store[at], t.store[at+count])
}

// advance fills the stages, and the path with the states of the best survivor.
func (t *fsk4Trellis) advance(gain float32) {
	t.stages[0] = fsk4Stage{}
	var best int32
	for at := range len(t.stages) - 1 {
		now, next := &t.stages[at], &t.stages[at+1]
		now.weigh(t, at)
		best = math.MinInt32
		follow := max(gain, 1/float32(at+1))
		for state := range int32(4) {
			winner := max(
				(now.metric[0]+now.branch[0][state&3])&^3,
				(now.metric[1]+now.branch[1][(state-1)&3])&^3|1,
				(now.metric[2]+now.branch[2][(state-2)&3])&^3|2,
				(now.metric[3]+now.branch[3][(state-3)&3])|3)
			from, symbol := winner&3, uint8(state-winner)&3
			moved := scale(now.reference[from], 1-follow) + scale(t.match(at, now.last[from], symbol), follow)
			next.metric[state], next.last[state], next.reference[state] = winner, symbol, mul(moved, t.turns[symbol])
			best = max(best, winner&^3|state)
		}
	}
	state := uint8(best & 3)
	for at := len(t.path) - 1; at >= 0; at-- {
		t.path[at] = state
		state = (state - t.stages[at].last[state]) & 3
	}
}

// weigh sets the branches: how much nearer to the samples each is than silence.
func (s *fsk4Stage) weigh(t *fsk4Trellis, at int) {
	count := len(t.path) - 1
	for state, reference := range &s.reference {
		re, im, cost := real(reference)*fsk4MetricScale, imag(reference)*fsk4MetricScale, norm(reference)*fsk4MetricScale/2
		m := t.store[8*int(s.last[state])*count+at:]
		s.branch[state] = [4]int32{
			int32(re*m[0] + im*m[count] - cost), int32(re*m[2*count] + im*m[3*count] - cost),
			int32(re*m[4*count] + im*m[5*count] - cost), int32(re*m[6*count] + im*m[7*count] - cost),
		}
	}
}

// fsk4Correction is what the best path says of the lock.
type fsk4Correction struct {
	// turn is in radians a symbol, stretch a share of the deviation, and late in symbols.
	turn, stretch, late float64
	// explained is the mean square phase error that those account for.
	explained float64
	// power is that of the carrier, as a share of all that was received.
	power float64
	// skew is the ratio of the error across the carrier to that along it.
	skew float64
}

// correction is a least-squares fit to the phase errors along the best path. Each
// cause is first put through the loop that the reference is.
func (t *fsk4Trellis) correction(gain float32) fsk4Correction {
	// The share of a symbol's phase that accrues within its own period.
	const within = 0.85
	var f, s, l, before float32 // the errors from a unit of turn, stretch and lateness
	var ff, fs, fl, ss, sl, ll, fy, sy, ly, weight, across, along float32
	unit, count := float32(t.unit), len(t.path)-1-fsk4RunOut
	for at, state := range t.path[:count] {
		stage, symbol := &t.stages[at], (t.path[at+1]-state)&3
		step, keep := unit*float32(2*int(symbol)-3), 1-max(gain, 1/float32(max(at, 1)))
		f, s, l, before = keep*f+1, keep*s+(step+before)/2, keep*l-within*(step-before), step
		if at < fsk4RunIn {
			continue
		}
		reference := stage.reference[state&3]
		w, product := norm(reference), mulConj(t.match(at, stage.last[state&3], symbol), reference)
		x, y := real(product)-w, imag(product)
		ff, fs, fl, ss, sl, ll = ff+w*f*f, fs+w*f*s, fl+w*f*l, ss+w*s*s, sl+w*s*l, ll+w*l*l
		fy, sy, ly = fy+f*y, sy+s*y, ly+l*y
		weight, across, along = weight+w, across+y*y, along+x*x
	}
	// Gaussian elimination of turn, then Cramer's rule.
	ss, sl, ll = ss-fs*fs/ff, sl-fs*fl/ff, ll-fl*fl/ff
	restS, restL, determinant := sy-fy*fs/ff, ly-fy*fl/ff, ss*ll-sl*sl
	stretch, late := (restS*ll-restL*sl)/determinant, (restL*ss-restS*sl)/determinant
	turn := (fy - stretch*fs - late*fl) / ff
	return fsk4Correction{
		turn: float64(turn), stretch: float64(stretch), late: float64(late),
		explained: float64((turn*fy + stretch*sy + late*ly) / weight),
		power:     float64(weight) / float64(count-fsk4RunIn), skew: float64(across / along),
	}
}

// soften writes, for each bit, the lead of the best path that has a 0 there over the
// best that has a 1.
func (t *fsk4Trellis) soften(dst []fec.Soft, power float64) {
	// The nearest rival strays by two levels for one symbol and comes back in the next.
	nearest := 2 * (1 - math.Sin(2*t.unit)/(2*t.unit))
	toSoft := float32(float64(fec.Nominal) / (fsk4MetricScale * power * nearest))
	var onward [4]int32
	for at := len(t.stages) - 2; at >= fsk4RunIn; at-- {
		stage, after := &t.stages[at], onward
		low, inner, upper, high := int32(math.MinInt32), int32(math.MinInt32), int32(math.MinInt32), int32(math.MinInt32)
		for state, metric := range &stage.metric {
			b := &stage.branch[state]
			b0, b1, b2, b3 := b[0]+after[state], b[1]+after[(state+1)&3], b[2]+after[(state+2)&3], b[3]+after[(state+3)&3]
			onward[state] = max(b0, b1, b2, b3)
			low, inner, upper, high = max(low, metric+b0), max(inner, metric+b1), max(upper, metric+b2), max(high, metric+b3)
		}
		if bit := 2 * (at - fsk4RunIn); bit < len(dst) {
			dst[bit] = fec.Quantize(toSoft * float32(max(upper, high)-max(low, inner)))
			dst[bit+1] = fec.Quantize(toSoft * float32(max(inner, upper)-max(low, high)))
		}
	}
}

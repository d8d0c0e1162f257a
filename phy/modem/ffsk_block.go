package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// ffskMaxBlock is the most bits in a block.
	ffskMaxBlock = 96
	// ffskSettledPoints is an error of timing, a twentieth of a bit, that is not worth
	// sampling again for.
	ffskSettledPoints = 0.2
)

// FFSKBlock is a stretch of up to 96 bits, some of them known, to demodulate.
// Nothing is carried from one block to the next.
type FFSKBlock struct {
	// Anchor is a boundary between bits, to within half a bit. The block has Before
	// bits before it and After bits after it.
	Anchor        float64
	Before, After int
	// Known ends with the KnownBits bits that lead up to the anchor.
	Known     uint64
	KnownBits int

	// The rest is the result. Signs holds Before+After+1 soft signs of the phase,
	// with the one at the anchor expected to be positive.
	Signs [ffskMaxBlock + 1]fec.Soft
	// Gains holds the size that each would have without noise, with a mean of 1. The
	// power of its noise is in the same proportion.
	Gains [ffskMaxBlock + 1]float32
	// Start and End are the measured positions of the first and last of them.
	Start, End float64
	// Level is the amplitude of the tones in audio input.
	Level float64
	// Tilt is the amplitude of the lower tone over that of the higher.
	Tilt float64
	// SNR is Eb/N0 in the audio, as a ratio.
	SNR float64
	// ErrorHz is how far above 0 Hz the carrier is in IQ input.
	ErrorHz float64
}

// ffskWork is the scratch space for reading a block.
type ffskWork struct {
	pointStore [ffskMaxBlock + 1]complex64
	signStore  [ffskMaxBlock + 1]float32
	points     []complex64
	signs      []float32
	// firstKnown and lastKnown bound the signs that are given.
	firstKnown, lastKnown int
}

// read decides the signs roughly, measures phase, clock and timing against those
// decisions over the whole block, and decides again.
func (w *ffskWork) read(trace *ffskTrace, b *FFSKBlock) {
	bits := b.Before + b.After
	w.points, w.signs = w.pointStore[:bits+1], w.signStore[:bits+1]
	w.firstKnown, w.lastKnown = b.Before-b.KnownBits, b.Before
	w.signs[b.Before] = 1
	for k := range b.KnownBits {
		w.signs[b.Before-k-1] = w.signs[b.Before-k] * signChange(b.Known>>k)
	}

	centre, step := (b.Anchor+float64(b.After-b.Before)/2)*ffskPointsPerBit, float64(ffskPointsPerBit)
	w.sample(trace, centre, step)
	w.acquire()
	for range 2 {
		slope := w.derotate()
		w.decide()
		shift := w.timingError(trace, centre, step, slope)
		// The tones and the bits share a clock, so the phase tells its error.
		stretch := ffskPointsPerBit/(1+slope/(2*math.Pi*ffskZeroHz/FFSKBitRate)) - step
		centre, step = centre+shift, step+stretch
		if math.Abs(shift)+math.Abs(stretch)*float64(bits)/2 < ffskSettledPoints {
			break
		}
		w.sample(trace, centre, step)
	}
	w.derotate()
	w.decide()
	w.equalise(b)
	half := step * float64(bits) / 2
	b.Start, b.End = (centre-half)/ffskPointsPerBit, (centre+half)/ffskPointsPerBit
}

func (w *ffskWork) sample(trace *ffskTrace, centre, step float64) {
	first := centre - step*float64(len(w.points)-1)/2
	for k := range w.points {
		w.points[k] = trace.at(first + step*float64(k))
	}
}

// acquire follows the phase outwards from the known signs.
func (w *ffskWork) acquire() {
	const gain, slopeGain = 0.14, 0.004
	var sum complex64
	for k := w.firstKnown; k <= w.lastKnown; k++ {
		sum += scale(w.points[k], w.signs[k])
	}
	perLevel := float32(w.lastKnown-w.firstKnown+1) / (float32(math.Sqrt(float64(norm(sum)))) + 1e-30)
	for _, direction := range [2]int{1, -1} {
		phase, slope := phasor(angle(sum)), float32(0)
		for k := (w.firstKnown + w.lastKnown) / 2; k >= 0 && k < len(w.points); k += direction {
			point := mulConj(w.points[k], phase)
			w.choose(k, real(point))
			miss := ffskLimit(imag(point) * w.signs[k] * perLevel)
			slope += slopeGain * miss
			turn := gain*miss + slope
			phase = mul(phase, complex(1-turn*turn/2, turn))
		}
	}
}

// ffskLimit keeps a value between -1 and 1.
func ffskLimit(value float32) float32 {
	if value*value > 1 {
		return unitSign(value)
	}
	return value
}

func (w *ffskWork) choose(k int, value float32) {
	if k < w.firstKnown || k > w.lastKnown {
		w.signs[k] = unitSign(value)
	}
}

func (w *ffskWork) decide() {
	for k, point := range w.points {
		w.choose(k, real(point))
	}
}

// neighbours returns the signs either side of one, or 0 beyond the block.
func (w *ffskWork) neighbours(k int) (previous, next float32) {
	if k > 0 {
		previous = w.signs[k-1]
	}
	if k+1 < len(w.signs) {
		next = w.signs[k+1]
	}
	return previous, next
}

// expected is a point without noise: the pulses of its neighbours overlap it in
// quadrature.
func (w *ffskWork) expected(k int) complex64 {
	previous, next := w.neighbours(k)
	return complex(w.signs[k], (next-previous)*(1/math.Pi))
}

// derotate fits a line to the phase, takes it out of the points, and returns its
// slope in radians a bit.
func (w *ffskWork) derotate() float64 {
	var halves [2]complex64
	for half, bounds := 0, [3]int{0, (len(w.points) + 1) / 2, len(w.points)}; half < len(halves); half++ {
		var sum complex64
		for k := bounds[half]; k < bounds[half+1]; k++ {
			sum += mulConj(w.points[k], w.expected(k))
		}
		halves[half] = sum
	}
	apart := math.Remainder(angle(halves[1])-angle(halves[0]), 2*math.Pi)
	if math.IsNaN(apart) {
		return 0
	}
	slope := 2 * apart / float64(len(w.points))
	toMiddle := phasor(apart / 2)
	middle := angle(mul(halves[0], toMiddle) + mulConj(halves[1], toMiddle))
	phase, turn := phasor(middle-slope*float64(len(w.points)-1)/2), phasor(slope)
	for k, point := range w.points {
		w.points[k], phase = mulConj(point, phase), mul(phase, turn)
	}
	return slope
}

// timingError finds, to at most one point either way, where the trace fits the
// decisions best.
func (w *ffskWork) timingError(trace *ffskTrace, centre, step, slope float64) float64 {
	var earlySum, promptSum, lateSum complex64
	first := centre - step*float64(len(w.points)-1)/2
	phase, turn := complex64(1), phasor(slope)
	for k := range w.points {
		// Only the real part has its peak where the decisions are best.
		expected := scale(phase, w.signs[k])
		early, prompt, late := trace.around(first + step*float64(k))
		earlySum, promptSum, lateSum = earlySum+mulConj(early, expected), promptSum+mulConj(prompt, expected), lateSum+mulConj(late, expected)
		phase = mul(phase, turn)
	}
	early, prompt, late := float64(norm(earlySum)), float64(norm(promptSum)), float64(norm(lateSum))
	if curvature := 2*prompt - early - late; curvature > math.Abs(late-early)/2 && !math.IsInf(curvature, 0) {
		return (late - early) / (2 * curvature)
	}
	if late > early {
		return 1
	}
	return -1
}

// equalise measures the tilt of the audio, which leaks each sign into its
// neighbours, and writes the soft signs without it.
func (w *ffskWork) equalise(b *FFSKBlock) {
	var own, beside, shared, besideEnergy float32
	for k, point := range w.points {
		previous, next := w.neighbours(k)
		own += real(point) * w.signs[k]
		beside += real(point) * (previous + next)
		shared += w.signs[k] * (previous + next)
		besideEnergy += (previous + next) * (previous + next)
	}
	count := float32(len(w.points))
	besideEnergy++ // keeps a steady tone from making the fit singular
	leak := (beside*count - own*shared) / (besideEnergy*count - shared*shared)
	level := (own - leak*shared) / count
	if !(level > 0) {
		b.Signs, b.Level, b.Tilt, b.SNR = [len(b.Signs)]fec.Soft{}, 0, 1, 0
		return
	}
	leak = min(0.25, max(-0.25, leak/level))

	perLevel := 1 / level
	var noise, previous float32
	current := ffskLimit(2 * real(w.points[0]) * perLevel)
	for k, point := range w.points {
		var next float32
		if k+1 < len(w.points) {
			next = ffskLimit(2 * real(w.points[k+1]) * perLevel)
		}
		value := real(point)*perLevel - leak*(previous+next)
		previous, current = current, next
		b.Signs[k] = fec.Quantize(value * float32(fec.Nominal))
		miss := value - b.Gains[k]*w.signs[k]
		noise += miss * miss / b.Gains[k]
	}
	b.Level, b.Tilt, b.SNR = float64(level), float64((1-2*leak)/(1+2*leak)), float64(count/(2*noise+1e-4))
}

package kernel

import "math"

// The vector forms here take whole runs of this many, and the portable ones the rest.
const symbolRun = 8

func wholeRuns(length int) int {
	if !vector {
		return 0
	}
	return length &^ (symbolRun - 1)
}

// bounded is quicker than min and max, which go out of their way for NaN. Here it
// becomes low.
func bounded(value, low, high float32) float32 {
	switch {
	case value > high:
		return high
	case value > low:
		return value
	}
	return low
}

// Power sets dst[i] to the squared magnitude of src[i].
func Power(dst []float32, src []complex64) {
	src = src[:len(dst)]
	whole := wholeRuns(len(dst))
	if whole > 0 {
		powerVector(dst[:whole], src)
	}
	for i, x := range src[whole:] {
		// The conversions forbid a fused multiply-add, which rounds differently.
		dst[whole+i] = float32(real(x)*real(x)) + float32(imag(x)*imag(x))
	}
}

// Limit multiplies each value by gain, and then holds it within limit of zero.
func Limit(values []float32, gain, limit float32) {
	whole := wholeRuns(len(values))
	if whole > 0 {
		limitVector(values[:whole], gain, limit)
	}
	for i, value := range values[whole:] {
		values[whole+i] = bounded(value*gain, -limit, limit)
	}
}

// Decimate sets dst[i] to offset plus the sum over k of taps[k] * src[i*step+k].
func Decimate(dst, src []float32, taps *[4]float32, step int, offset float32) {
	if len(dst) == 0 {
		return
	}
	_ = src[(len(dst)-1)*step+3]
	whole := wholeRuns(len(dst))
	if whole > 0 {
		decimateVector(dst[:whole], src, taps, step, offset)
	}
	for i := whole; i < len(dst); i++ {
		x := src[i*step:][:4]
		dst[i] = float32(taps[0]*x[0]) + float32(taps[1]*x[1]) + (float32(taps[2]*x[2]) + float32(taps[3]*x[3])) + offset
	}
}

// LevelSums are the weighted sums for a least-squares fit of levels Y to their
// decisions D and slopes S. N is that of the weights. The assembly knows their order.
type LevelSums struct{ N, Y, D, S, YY, DD, SS, YD, YS, DS float32 }

// SumLevels decides each level as the nearest of ±1 and ±3, and counts it as no further
// than limit from zero.
func SumLevels(levels, slopes, weights []float32, limit float32) (s LevelSums) {
	slopes, weights = slopes[:len(levels)], weights[:len(levels)]
	whole := wholeRuns(len(levels))
	if whole > 0 {
		sumLevelsVector(&s, levels[:whole], slopes, weights, &[...]float32{limit, -limit, 3, -3, 0.5, 1})
	}
	for i := whole; i < len(levels); i++ {
		y, slope, w := bounded(levels[i], -limit, limit), slopes[i], weights[i]
		d := 2*float32(math.Floor(float64(bounded(y, -3, 3)/2))) + 1
		s.N, s.Y, s.D, s.S = s.N+w, s.Y+w*y, s.D+w*d, s.S+w*slope
		s.YY, s.DD, s.SS = s.YY+w*y*y, s.DD+w*d*d, s.SS+w*slope*slope
		s.YD, s.YS, s.DS = s.YD+w*y*d, s.YS+w*y*slope, s.DS+w*d*slope
	}
	return s
}

// SoftDibits writes two soft bits for each of the levels, in units of scale times its
// weight: the level itself, within signLimit, and how far it is inside ±2, down to
// -outerLimit. They are rounded and must fit. NaN gives zeros.
func SoftDibits(dst []int8, levels, weights []float32, scale, signLimit, outerLimit float32) {
	dst, weights = dst[:2*len(levels)], weights[:len(levels)]
	whole := wholeRuns(len(levels))
	if whole > 0 {
		softDibitsVector(dst, levels[:whole], weights, &[...]float32{scale, signLimit, -signLimit, 2, -outerLimit})
	}
	for i := whole; i < len(levels); i++ {
		dst[2*i], dst[2*i+1] = 0, 0
		if level, unit := levels[i], scale*weights[i]; !math.IsNaN(float64(unit + level)) {
			dst[2*i] = int8(math.RoundToEven(float64(unit * bounded(level, -signLimit, signLimit))))
			dst[2*i+1] = int8(math.RoundToEven(float64(unit * bounded(2-float32(math.Abs(float64(level))), -outerLimit, 2))))
		}
	}
}

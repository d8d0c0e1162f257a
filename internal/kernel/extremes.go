package kernel

import "math"

// ExtremesRun is how many values [Extremes] takes together.
const ExtremesRun = 32

// Magnitudes are in the order of their bits, which are quicker to compare, and
// which put NaN above everything.
func magnitudeBits(value float32) uint32 { return math.Float32bits(value) &^ (1 << 31) }

// Extremes sets lows[i] and highs[i] to the least and the greatest magnitude in
// each run of src. The last run may be short.
func Extremes(lows, highs, src []float32) {
	if runs := len(src) / ExtremesRun; vector && runs > 0 {
		extremesVector(lows[:runs], highs[:runs], src)
		lows, highs, src = lows[runs:], highs[runs:], src[runs*ExtremesRun:]
	}
	for i := 0; i*ExtremesRun < len(src); i++ {
		low, high := uint32(math.MaxUint32), uint32(0)
		for _, value := range src[i*ExtremesRun : min((i+1)*ExtremesRun, len(src))] {
			low, high = min(low, magnitudeBits(value)), max(high, magnitudeBits(value))
		}
		lows[i], highs[i] = math.Float32frombits(low), math.Float32frombits(high)
	}
}

// ZeroBeyond zeroes the values that are NaN or greater in magnitude than limit, and
// counts them.
func ZeroBeyond(values []float32, limit float32) (zeroed int) {
	whole := len(values) &^ (ExtremesRun - 1)
	if vector && whole > 0 && greatestVector(values[:whole]) <= magnitudeBits(limit) {
		values = values[whole:]
	}
	for i, value := range values {
		if magnitudeBits(value) > magnitudeBits(limit) {
			values[i] = 0
			zeroed++
		}
	}
	return zeroed
}

package modem

import "math"

// unitSign is 1 or -1, without a branch for random data to defeat.
func unitSign(level float32) float32 {
	return math.Float32frombits(math.Float32bits(level)&(1<<31) | math.Float32bits(1))
}

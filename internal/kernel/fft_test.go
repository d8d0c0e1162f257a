package kernel

import (
	"fmt"
	"testing"
)

// The portable form is held to the definition by the tests of dsp.
func fftTwin(size int, inverse bool) twin {
	scratch, plans := make([]complex64, size), map[bool]*FFT{}
	name := fmt.Sprint("FFT", size)
	if inverse {
		name = "Inverse" + name
	}
	return twin{name, 2, []int{size}, func(dst, in []float32, _ int) {
		if plans[avx512] == nil {
			plans[avx512] = NewFFT(size, inverse)
		}
		plans[avx512].Transform(complexes(dst), complexes(in), scratch)
	}}
}

func TestFFTMatchesPortable(t *testing.T) {
	var twins []twin
	for size := MinFFTSize; size <= 8192; size *= 2 {
		twins = append(twins, fftTwin(size, false), fftTwin(size, true))
	}
	checkTwins(t, twins)
}

func BenchmarkFFT(b *testing.B) {
	benchmarkTwins(b, []twin{fftTwin(256, true), fftTwin(4096, false), fftTwin(16384, false)})
}

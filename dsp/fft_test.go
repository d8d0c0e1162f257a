package dsp

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func noise(n int) []complex64 {
	samples := make([]complex64, n)
	AddNoise(samples, 1, rand.New(rand.NewPCG(1, uint64(n))))
	return samples
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestFFTMatchesGonum(t *testing.T) {
	for size := 16; size <= 1<<17; size *= 2 {
		src, dst, wide := noise(size), make([]complex64, size), make([]complex128, size)
		for i, sample := range src {
			wide[i] = complex128(sample)
		}
		reference := fourier.NewCmplxFFT(size)
		for direction, want := range map[Direction][]complex128{
			Forward: reference.Coefficients(nil, wide), Inverse: reference.Sequence(nil, wide),
		} {
			must(NewFFT(size, direction)).Transform(dst, src)
			for i := range want {
				if cmplx.Abs(complex128(dst[i])-want[i]) > 3e-6*math.Sqrt(float64(size)) {
					t.Fatalf("size %d, inverse %v: bin %d is %v, want %v", size, direction, i, dst[i], want[i])
				}
			}
		}
	}
}

func TestFFTRefusesOtherSizes(t *testing.T) {
	for _, size := range []int{-16, 0, 8, 48} {
		if _, err := NewFFT(size, Forward); err == nil {
			t.Errorf("size %d was accepted", size)
		}
	}
}

func reportRate(b *testing.B, samples int) {
	b.ReportMetric(float64(b.N)*float64(samples)/b.Elapsed().Seconds()/1e6, "MS/s")
}

func BenchmarkFFT(b *testing.B) {
	for _, size := range []int{256, 4096, 16384, 131072} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			f, src, dst := must(NewFFT(size, Forward)), noise(size), make([]complex64, size)
			for b.Loop() {
				f.Transform(dst, src)
			}
			reportRate(b, size)
		})
	}
}

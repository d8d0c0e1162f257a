//go:build !amd64 || purego

package kernel

// Nothing reaches these while avx512 is false.

func advance16AVX512(_, _ []int32, _ []int16, _ *[2][32][2]int16) {}
func multiplyAVX512(_, _, _ []complex64, _, _ float32)            {}
func firSlidingAVX512(_, _, _ []float32, _, _ int)                {}
func firAVX512(_, _, _ []float32, _, _ int)                       {}
func polyphaseAVX512(_, _, _ []float32, _ int, _, _ uint64)       {}
func radix8FirstAVX512(_, _, _ []complex64, _ *complex64)         {}
func radix8AVX512(_, _, _ []complex64, _ int, _ *complex64)       {}
func radix8LastAVX512(_ []complex64, _ *complex64)                {}
func radix4LastAVX512(_ []complex64, _ *complex64)                {}

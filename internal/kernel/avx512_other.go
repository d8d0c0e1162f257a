//go:build !amd64 || purego

package kernel

// Nothing reaches these while avx512 is false.

func multiplyAVX512(_, _, _ []complex64, _, _ float32)      {}
func firAVX512(_, _, _ []float32, _ int)                    {}
func polyphaseAVX512(_, _, _ []float32, _ int, _, _ uint64) {}
func radix8FirstAVX512(_, _, _ []complex64, _ *complex64)   {}
func radix8AVX512(_, _, _ []complex64, _ int, _ *complex64) {}
func radix8LastAVX512(_ []complex64, _ *complex64)          {}
func radix4LastAVX512(_ []complex64, _ *complex64)          {}

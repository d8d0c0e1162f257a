// Package kernel holds the hot loops. Each has a portable form, which defines
// it, and vector forms that are chosen at run time. A kernel gives each element
// the same result wherever it lies in the slice, so the way in which a stream is
// cut up never shows in the output.
//
// NAME.go has the exported functions, which check lengths since assembly does not,
// and their portable forms. NAME_amd64.s and NAME_arm64.s have the rest, and
// NAME_test.go gives checkTwins and benchmarkTwins a table of them.
package kernel

import "unsafe"

// Only tests change these.
var (
	avx512 = hasAVX512
	vector = hasAVX2 || hasNEON
)

// Floats views complex samples as interleaved real and imaginary parts.
func Floats(samples []complex64) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(samples))), 2*len(samples))
}

// Int8s views soft bits as plain numbers.
func Int8s[T ~int8](soft []T) []int8 {
	return unsafe.Slice((*int8)(unsafe.Pointer(unsafe.SliceData(soft))), len(soft))
}

// Bytes views soft bits as bytes, so that eight can be loaded at once.
func Bytes[T ~int8](soft []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(soft))), len(soft))
}

// AlignSlack is the most samples that [Aligned] drops.
const AlignSlack = 7

// Aligned drops the samples before the start of a cache line, since a vector that
// lies across two costs double.
func Aligned(samples []complex64) []complex64 {
	const line, size = 64, 8
	return samples[-uintptr(unsafe.Pointer(unsafe.SliceData(samples)))%line/size:]
}

// Prefetch asks for samples to be brought into the cache, and does not wait.
func Prefetch(samples []complex64) {
	if vector {
		prefetchVector(samples)
	}
}

// Instructions names the widest that the kernels use on this processor.
func Instructions() string {
	switch {
	case avx512:
		return "AVX-512"
	case vector && hasNEON:
		return "NEON"
	case vector:
		return "AVX2"
	}
	return "portable"
}

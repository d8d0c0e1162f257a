package dsp

import (
	"errors"
	"slices"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Sample is a real or a complex sample.
type Sample interface{ float32 | complex64 }

// Parts views complex samples as their real and imaginary parts in turn.
func Parts(samples []complex64) []float32 { return kernel.Floats(samples) }

// floats views samples as their parts, and says how many each sample has.
func floats[T Sample](samples []T) (parts []float32, lanes int) {
	if complexes, ok := any(samples).([]complex64); ok {
		return kernel.Floats(complexes), 2
	}
	parts, _ = any(samples).([]float32)
	return parts, 1
}

// extend lengthens s by n elements and also returns those.
func extend[T any](s []T, n int) (whole, added []T) {
	whole = slices.Grow(s, n)[:len(s)+n]
	return whole, whole[len(s):]
}

// FIR is a filter with real taps.
type FIR[T Sample] struct {
	reversed []float32
	window   []T
}

// NewFIR returns a filter that starts from silence. Symmetric taps delay the
// signal by (len(taps)-1)/2 samples.
func NewFIR[T Sample](taps []float32) (*FIR[T], error) {
	if len(taps) == 0 {
		return nil, errors.New("a filter needs at least one tap")
	}
	reversed := slices.Clone(taps)
	slices.Reverse(reversed)
	return &FIR[T]{reversed: reversed, window: make([]T, len(taps)-1)}, nil
}

// Process appends one output to dst for each sample of src.
func (f *FIR[T]) Process(dst, src []T) []T {
	f.window = append(f.window, src...)
	dst, added := extend(dst, len(src))
	Correlate(added, f.window, f.reversed, 1)
	f.window = f.window[:copy(f.window, f.window[len(src):])]
	return dst
}

// Correlate sets dst[i] to the sum over k of pattern[k] * src[i+k*stride].
func Correlate[T Sample](dst, src []T, pattern []float32, stride int) {
	out, lanes := floats(dst)
	in, _ := floats(src)
	kernel.FIR(out, in, pattern, stride*lanes)
}

// Package dsp holds the signal processing that is common to all protocols.
//
// Streaming blocks keep their state between calls and append to the caller's
// slice, so their output does not depend on how the input is cut up. Each is for
// one goroutine.
package dsp

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Direction says which way an FFT goes.
type Direction bool

// The directions of an FFT. Neither scales its result.
const (
	Forward Direction = false
	Inverse Direction = true
)

const minFFTSize = 16

// FFT is a Stockham transform in radix 4, which needs no reordering pass.
type FFT struct {
	direction Direction
	twiddles  [][]complex64 // for each radix-4 pass
	scratch   []complex64
}

// NewFFT plans a transform whose size is a power of two from 16 up.
func NewFFT(size int, direction Direction) (*FFT, error) {
	if size < minFFTSize || bits.OnesCount(uint(size)) != 1 {
		return nil, fmt.Errorf("FFT size %d is not a power of two from %d up", size, minFFTSize)
	}
	turn := -1.0
	if direction == Inverse {
		turn = 1
	}
	f := &FFT{direction: direction, scratch: make([]complex64, size)}
	for span := size; span >= 4; span /= 4 {
		groups := span / 4
		twiddles := make([]complex64, 3*groups)
		for i := range twiddles {
			twiddles[i] = phasor(turn * float64((i/groups+1)*(i%groups)) / float64(span))
		}
		f.twiddles = append(f.twiddles, twiddles)
	}
	return f, nil
}

// clone returns a transform for another goroutine, sharing the twiddles.
func (f *FFT) clone() *FFT {
	return &FFT{direction: f.direction, twiddles: f.twiddles, scratch: make([]complex64, len(f.scratch))}
}

// Transform writes the transform of src to dst. They must not overlap.
func (f *FFT) Transform(dst, src []complex64) {
	size := len(f.scratch)
	src = src[:size]
	endsInRadix2 := 1<<(2*len(f.twiddles)) != size
	out, spare := dst[:size], f.scratch
	if evenPasses := (len(f.twiddles)%2 == 0) != endsInRadix2; evenPasses {
		out, spare = spare, out
	}
	for pass, twiddles := range f.twiddles {
		kernel.Radix4(out, src, twiddles, 1<<(2*pass), f.direction == Inverse)
		src, out, spare = out, spare, out
	}
	if endsInRadix2 {
		kernel.Radix2(out, src)
	}
}

// phasor returns the point on the unit circle that many turns round.
func phasor(turns float64) complex64 {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return complex(float32(cos), float32(sin))
}

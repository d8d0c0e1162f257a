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
	"sync"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Direction says which way an FFT goes.
type Direction bool

// The directions of an FFT. Neither scales its result.
const (
	Forward Direction = false
	Inverse Direction = true
)

// FFT is a fast Fourier transform of one size and direction.
type FFT struct {
	plan    *kernel.FFT
	scratch []complex64
}

// NewFFT plans a transform whose size is a power of two from 16 up.
func NewFFT(size int, direction Direction) (*FFT, error) {
	if size < kernel.MinFFTSize || bits.OnesCount(uint(size)) != 1 {
		return nil, fmt.Errorf("FFT size %d is not a power of two from %d up", size, kernel.MinFFTSize)
	}
	return &FFT{plan: planFFT(size, direction), scratch: make([]complex64, size)}, nil
}

// smallPlans keeps what every new trial of a modem would otherwise work out again.
var smallPlans sync.Map

func planFFT(size int, direction Direction) *kernel.FFT {
	const largestKept = 4096
	type key struct {
		size      int
		direction Direction
	}
	kept, _ := smallPlans.Load(key{size, direction})
	plan, ok := kept.(*kernel.FFT)
	if !ok {
		if plan = kernel.NewFFT(size, direction == Inverse); size <= largestKept {
			smallPlans.Store(key{size, direction}, plan)
		}
	}
	return plan
}

// Transform writes the transform of src to dst. They must not overlap.
func (f *FFT) Transform(dst, src []complex64) { f.plan.Transform(dst, src, f.scratch) }

// phasor returns the point on the unit circle that many turns round.
func phasor(turns float64) complex64 {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return complex(float32(cos), float32(sin))
}

package dsp

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	resamplerStopDB  = 62
	maxResamplerTaps = 1 << 14
)

// Resampler lowpass-filters a stream and changes its rate by any ratio. It adds
// no delay: output k is the signal at k/outRate seconds, and appears once the
// input has run half the filter's length past that.
type Resampler[T Sample] struct {
	bank           []float32
	length         int // taps in each phase
	step, position uint64
	window         []T
}

// NewResampler returns a resampler that is flat up to passHz and 60 dB down
// from stopHz. Where the input rate is too low for those edges, they move in to
// keep its images out.
func NewResampler[T Sample](inRate, outRate, passHz, stopHz float64) (*Resampler[T], error) {
	if !(inRate > 0 && outRate > 0) || math.IsInf(inRate+outRate, 0) {
		return nil, fmt.Errorf("cannot resample from %g to %g samples a second", inRate, outRate)
	}
	if !(passHz > 0 && stopHz > passHz) {
		return nil, fmt.Errorf("the stop edge, %g Hz, must lie above the pass edge, %g Hz", stopHz, passHz)
	}
	passHz = min(passHz, 0.45*inRate)
	stopHz = min(stopHz, inRate-passHz)
	lowpass := newKaiser(passHz/inRate, stopHz/inRate, resamplerStopDB)
	if lowpass.halfSpan > maxResamplerTaps/2 {
		return nil, fmt.Errorf("a transition of %g Hz is too narrow at %g samples a second", stopHz-passHz, inRate)
	}
	_, lanes := floats[T](nil)
	multiple := kernel.TapMultiple / lanes
	length := (int(2*lowpass.halfSpan) + multiple) / multiple * multiple
	lowpass.halfSpan = float64(length) / 2

	r := &Resampler[T]{length: length, step: uint64(math.Round(inRate / outRate * (1 << kernel.FractionBits)))}
	r.bank = make([]float32, 0, length*lanes<<kernel.PhaseBits)
	for phase := range 1 << kernel.PhaseBits {
		centre := float64(length/2-1) + float64(phase)/(1<<kernel.PhaseBits)
		for k := range length {
			tap := float32(lowpass.at(float64(k) - centre))
			for range lanes {
				r.bank = append(r.bank, tap)
			}
		}
	}
	return r.Fresh(), nil
}

// Fresh returns a resampler at the start of a stream that shares the filter of
// r. It is far cheaper than designing another.
func (r *Resampler[T]) Fresh() *Resampler[T] {
	return &Resampler[T]{
		bank: r.bank, length: r.length, step: r.step,
		// Half a phase, so that truncation picks the nearest.
		position: 1 << (kernel.FractionBits - kernel.PhaseBits - 1),
		window:   make([]T, r.length/2-1),
	}
}

// Process appends to dst the outputs that src completes.
func (r *Resampler[T]) Process(dst, src []T) []T {
	// Positions are 32.32 fixed point, so a long input goes in pieces.
	const piece = 1 << 16
	for ; len(src) > piece; src = src[piece:] {
		dst = r.Process(dst, src[:piece])
	}
	r.window = append(r.window, src...)
	end := uint64(max(len(r.window)-r.length+1, 0)) << kernel.FractionBits
	if r.position >= end {
		return dst
	}
	count := (end - r.position + r.step - 1) / r.step
	dst, added := extend(dst, int(count))
	out, lanes := floats(added)
	in, _ := floats(r.window)
	kernel.Polyphase(out, in, r.bank, lanes, r.position, r.step)

	r.position += count * r.step
	spent := min(int(r.position>>kernel.FractionBits), len(r.window))
	r.position -= uint64(spent) << kernel.FractionBits
	r.window = r.window[:copy(r.window, r.window[spent:])]
	return dst
}

// Flush appends the outputs that were waiting for input past the end.
func (r *Resampler[T]) Flush(dst []T) []T { return r.Process(dst, make([]T, r.length/2)) }

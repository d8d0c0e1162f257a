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
	// taps stand in for the bank when the rate does not change, and are quicker.
	bank, taps     []float32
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
	if inRate == outRate {
		for k := range length {
			r.taps = append(r.taps, float32(lowpass.at(float64(k-length/2+1))))
		}
		return r.Fresh(), nil
	}
	const phases = 1 << kernel.PhaseBits
	// The response is symmetric, so each value serves a tap on either side.
	response := make([]float32, length/2*phases+1)
	for i := range response {
		response[i] = float32(lowpass.at(float64(i) / phases))
	}
	r.bank = make([]float32, 0, length*lanes*phases)
	for phase := range phases {
		for k := range length {
			fromCentre := (k-length/2+1)*phases - phase
			for range lanes {
				r.bank = append(r.bank, response[max(fromCentre, -fromCentre)])
			}
		}
	}
	return r.Fresh(), nil
}

// Fresh returns a resampler at the start of a stream that shares the filter of
// r. It is far cheaper than designing another.
func (r *Resampler[T]) Fresh() *Resampler[T] {
	return &Resampler[T]{
		bank: r.bank, taps: r.taps, length: r.length, step: r.step,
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
	// Only the outputs that reach back before src need a copy of its start.
	held := len(r.window)
	r.window = append(r.window, src[:min(len(src), r.length-1)]...)
	dst, rest := r.filter(dst, r.window), r.window
	if len(src) >= r.length {
		r.position -= uint64(held) << kernel.FractionBits
		dst, rest = r.filter(dst, src), src
	}
	spent := min(int(r.position>>kernel.FractionBits), len(rest))
	r.position -= uint64(spent) << kernel.FractionBits
	r.window = append(r.window[:0], rest[spent:]...)
	return dst
}

// filter appends the outputs whose taps lie within src, and moves past them.
func (r *Resampler[T]) filter(dst, src []T) []T {
	end := uint64(max(len(src)-r.length+1, 0)) << kernel.FractionBits
	if r.position >= end {
		return dst
	}
	count := (end - r.position + r.step - 1) / r.step
	dst, added := extend(dst, int(count))
	out, lanes := floats(added)
	in, _ := floats(src)
	if r.taps != nil {
		kernel.FIR(out, in[int(r.position>>kernel.FractionBits)*lanes:], r.taps, lanes)
	} else {
		kernel.Polyphase(out, in, r.bank, lanes, r.position, r.step)
	}
	r.position += count * r.step
	return dst
}

// Flush appends the outputs that were waiting for input past the end.
func (r *Resampler[T]) Flush(dst []T) []T { return r.Process(dst, make([]T, r.length/2)) }

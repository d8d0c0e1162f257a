package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/window"

	"github.com/trunkwave/trunkwave/dsp"
)

const (
	// segmentSeconds gives a resolution of 50 Hz where transmissions are that long.
	segmentSeconds = 0.04
	// segmentSteps overlaps the segments enough for a click anywhere to count the same.
	segmentSteps = 6
	// occupiedShare is that of the occupied bandwidth: ITU-R SM.443 annex 1.
	occupiedShare = 0.99
)

// spectrum averages the power of overlapping segments (Welch, 1967) under a
// Blackman-Harris window, whose sidelobes are 92 dB down.
type spectrum struct {
	rate    float64
	forward *dsp.FFT
	in, out []complex64
	window  []float64
	// sums run from the lowest frequency up. Each segment is weighted by its length.
	sums   []float64
	weight float64
}

func newSpectrum(rate float64) *spectrum {
	size := powerOfTwo(rate * segmentSeconds)
	return &spectrum{
		rate: rate, forward: plan(size, dsp.Forward),
		in: make([]complex64, size), out: make([]complex64, size), sums: make([]float64, size),
	}
}

func (s *spectrum) add(samples []complex64) {
	size := len(s.sums)
	length := min(len(samples), int(s.rate*segmentSeconds))
	if len(s.window) != length {
		s.window = window.BlackmanHarris(slices.Repeat([]float64{1}, length))
	}
	clear(s.in)
	for ; len(samples) >= length; samples = samples[length/segmentSteps:] {
		for i, gain := range s.window {
			s.in[i] = samples[i] * complex(float32(gain), 0)
			s.weight += gain * gain * float64(size)
		}
		s.forward.Transform(s.out, s.in)
		for bin, value := range s.out {
			s.sums[(bin+size/2)&(size-1)] += power(complex128(value))
		}
	}
}

func (s *spectrum) binHz() float64 { return s.rate / float64(len(s.sums)) }

// each gives the power in the bins within halfWidthHz of centreHz, with their
// distance from it. A bin on the edge gives the part that is inside.
func (s *spectrum) each(centreHz, halfWidthHz float64, take func(hertz, power float64)) {
	middle := len(s.sums) / 2
	first, last := middle+int((centreHz-halfWidthHz)/s.binHz())-1, middle+int((centreHz+halfWidthHz)/s.binHz())+1
	for bin := max(first, 0); bin <= min(last, len(s.sums)-1); bin++ {
		hertz := float64(bin-middle)*s.binHz() - centreHz
		if inside := (halfWidthHz-math.Abs(hertz))/s.binHz() + 0.5; inside > 0 {
			take(hertz, min(inside, 1)*s.sums[bin]/s.weight)
		}
	}
}

func (s *spectrum) through(f powerFilter, centreHz float64) (total float64) {
	s.each(centreHz, f.halfWidthHz, func(hertz, power float64) { total += power * f.share(hertz) })
	return total
}

// occupied is the width that leaves equal small shares of the power in a span
// above and below it.
func (s *spectrum) occupied(centreHz, spanHz float64) float64 {
	total := s.through(rectangle(spanHz), centreHz)
	edge := func(share float64) (at float64) {
		left := share * total
		s.each(centreHz, spanHz/2, func(hertz, power float64) {
			if left > 0 && left <= power {
				at = hertz + left/power*s.binHz()
			}
			left -= power
		})
		return at
	}
	return edge((1+occupiedShare)/2) - edge((1-occupiedShare)/2)
}

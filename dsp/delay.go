package dsp

import "math"

const allpassOrder = 3

// delayLine delays by any number of samples without looking ahead. The fraction
// is an allpass of maximally flat delay (Thiran, 1971): the gain is exactly 1 at
// every frequency, and the error in phase is below 0.02 radians out to an eighth
// of the rate.
type delayLine struct {
	ring []complex128
	at   int

	order int
	poles [allpassOrder + 1]float64
	state [allpassOrder + 1]complex128
}

func newDelayLine(samples float64) *delayLine {
	d := &delayLine{}
	if samples == 0 {
		return d
	}
	// The allpass is stable while its delay is within a sample below its order,
	// and most exact there.
	rounded := max(1, int(math.Ceil(samples-0.1)))
	d.order = min(rounded, allpassOrder)
	d.ring = make([]complex128, rounded-d.order)
	excess := samples - float64(rounded)
	d.poles[0] = 1
	for k := range d.order {
		d.poles[k+1] = -d.poles[k] * float64(d.order-k) / float64(k+1) * (excess + float64(k)) / (excess + float64(d.order+k+1))
	}
	return d
}

func (d *delayLine) next(in complex128) complex128 {
	if d.order == 0 {
		return in
	}
	if len(d.ring) > 0 {
		in, d.ring[d.at] = d.ring[d.at], in
		if d.at++; d.at == len(d.ring) {
			d.at = 0
		}
	}
	out := scaled(in, d.poles[d.order]) + d.state[0]
	// Ringing would otherwise decay into denormal numbers, which are slow.
	if math.Abs(real(out))+math.Abs(imag(out)) < 1e-20 {
		out = 0
	}
	for k := 1; k <= d.order; k++ {
		d.state[k-1] = d.state[k] + scaled(in, d.poles[d.order-k]) - scaled(out, d.poles[k])
	}
	return out
}

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

package dsp

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	interpolatorStopDB = 96
	// anchorEvery is how many outputs may follow a fixed-point step before their
	// position is worked out afresh, so that its rounding never adds up.
	anchorEvery = 512
)

// slopedBank is a polyphase lowpass with the change from each phase to the next.
type slopedBank struct {
	length       int
	taps, slopes []float32
}

// newSlopedBank takes its edges in cycles per input sample.
func newSlopedBank(pass, stop float64) (*slopedBank, error) {
	const phases, multiple = 1 << kernel.PhaseBits, kernel.TapMultiple / 2
	lowpass := newKaiser(pass, stop, interpolatorStopDB)
	if lowpass.halfSpan > maxResamplerTaps/2 {
		return nil, fmt.Errorf("its filter would need more than %d taps", maxResamplerTaps)
	}
	b := &slopedBank{length: (int(2*lowpass.halfSpan) + multiple) / multiple * multiple}
	lowpass.halfSpan = float64(b.length) / 2
	for phase := range phases {
		for k := range b.length {
			t := float64(k-b.length/2+1) - float64(phase)/phases
			tap := lowpass.at(t)
			slope := lowpass.at(t-1.0/phases) - tap
			b.taps = append(b.taps, float32(tap), float32(tap))
			b.slopes = append(b.slopes, float32(slope), float32(slope))
		}
	}
	return b, nil
}

// interpolator reads a queue of samples at any spacing. Beside a [Resampler] it
// costs twice as much, is 30 dB cleaner and never drifts, which making signals
// calls for. Output k is the input at origin + k*ratio samples.
type interpolator struct {
	bank          *slopedBank
	origin, ratio float64
	step          uint64

	queue   []complex64
	dropped int64 // samples that have left the front of the queue
	next    int64 // the output to come
	slopes  [anchorEvery]complex64
}

// newInterpolator takes a start of zero or less: the input time of output 0.
func newInterpolator(bank *slopedBank, ratio, start float64) *interpolator {
	lead := math.Ceil(-start)
	return &interpolator{
		bank: bank, origin: start + lead, ratio: ratio,
		step:  uint64(math.Round(ratio * (1 << kernel.FractionBits))),
		queue: make([]complex64, int(lead)+bank.length/2-1),
	}
}

func (p *interpolator) write(src []complex64) {
	if spent, _ := p.position(p.next); spent > len(p.queue)/2 {
		spent = min(spent, len(p.queue))
		p.queue = p.queue[:copy(p.queue, p.queue[spent:])]
		p.dropped += int64(spent)
	}
	p.queue = append(p.queue, src...)
}

// position says where in the queue the filter starts for an output.
func (p *interpolator) position(output int64) (index int, fraction uint64) {
	past := output % anchorEvery
	whole, part := math.Modf(p.origin + float64(output-past)*p.ratio)
	fixed := uint64(part*(1<<kernel.FractionBits)) + uint64(past)*p.step
	return int(int64(whole) - p.dropped + int64(fixed>>kernel.FractionBits)), fixed & (1<<kernel.FractionBits - 1)
}

// has says whether the queue determines the next count outputs.
func (p *interpolator) has(count int) bool {
	last, _ := p.position(p.next + int64(count) - 1)
	return last+p.bank.length <= len(p.queue)
}

// available is the number of outputs that the queue determines.
func (p *interpolator) available() int {
	first, _ := p.position(p.next)
	count := max(0, int(float64(len(p.queue)-first-p.bank.length)/p.ratio)-2)
	for p.has(count + 1) {
		count++
	}
	return count
}

// read fills dst with the next outputs, and says whether they may be other than zero.
func (p *interpolator) read(dst []complex64) (loud bool) {
	const between = 1 << (kernel.FractionBits - kernel.PhaseBits)
	for len(dst) > 0 {
		out := dst[:min(len(dst), int(anchorEvery-p.next%anchorEvery))]
		first, fraction := p.position(p.next)
		last, _ := p.position(p.next + int64(len(out)) - 1)
		in := p.queue[first : last+p.bank.length]
		dst, p.next = dst[len(out):], p.next+int64(len(out))
		if silent(in) {
			clear(out)
			continue
		}
		loud = true
		slopes := p.slopes[:len(out)]
		kernel.Polyphase(Parts(out), Parts(in), p.bank.taps, 2, fraction, p.step)
		kernel.Polyphase(Parts(slopes), Parts(in), p.bank.slopes, 2, fraction, p.step)
		for i, slope := range slopes {
			weight := float32(int32(fraction%between)) / between
			out[i] += complex(weight*real(slope), weight*imag(slope))
			fraction += p.step
		}
	}
	return loud
}

func silent(samples []complex64) bool {
	for _, sample := range samples {
		if sample != 0 {
			return false
		}
	}
	return true
}

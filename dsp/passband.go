package dsp

import (
	"slices"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Passband is a width of [Channel]. It is safe for concurrent use.
type Passband struct {
	band    *Channelizer
	inverse *kernel.FFT
	mask    []complex64 // from the lowest frequency to the highest
}

func (c *Channelizer) newPassband(bins int) *Passband {
	half := bins / overlapDivisor / 2
	if bins >= c.size {
		bins, half = c.size, 0
	}
	mask := blockMask(bins, half, maskStopDB, 1/float64(c.size))
	return &Passband{band: c, inverse: planFFT(bins, Inverse), mask: slices.Concat(mask[bins/2:], mask[:bins/2])}
}

// Passband returns one at half of ChannelRate, and half the cost, if that loses less
// than 0.3 dB up to cutoffHz either side. Otherwise it is that of [Channelizer.NewChannel].
func (c *Channelizer) Passband(cutoffHz float64) *Passband {
	const flatShare = 0.275
	if cutoffHz <= flatShare*c.narrow.Rate() {
		return c.narrow
	}
	return c.wide
}

// Rate is that of its channels' samples.
func (p *Passband) Rate() float64 { return p.band.BinHz() * float64(len(p.mask)) }

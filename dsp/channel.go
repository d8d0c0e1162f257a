package dsp

import (
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Channel takes one carrier out of the spectra of a [Channelizer]. It is flat
// over 36% of its rate either side of its centre. Channels of one channelizer may
// run on separate goroutines.
type Channel struct {
	band    *Channelizer
	inverse *FFT

	offsetHz float64
	bin      int
	turns    float64
	// fine removes what is left of the offset after the shift by whole bins.
	fine          []complex64
	bins, samples []complex64
}

// NewChannel returns a channel centred offsetHz from the centre of the band.
func (c *Channelizer) NewChannel(offsetHz float64) *Channel {
	bins := len(c.mask)
	ch := &Channel{
		band: c, inverse: c.inverse.clone(),
		fine: make([]complex64, bins-bins/overlapDivisor),
		bins: make([]complex64, bins), samples: make([]complex64, bins),
	}
	ch.Tune(offsetHz)
	return ch
}

// Offset is the frequency that the channel is tuned to.
func (ch *Channel) Offset() float64 { return ch.offsetHz }

// Tune moves the channel's centre without a break in phase.
func (ch *Channel) Tune(offsetHz float64) {
	inBins := offsetHz / ch.band.BinHz()
	ch.offsetHz, ch.bin = offsetHz, int(math.Round(inBins))
	sin, cos := math.Sincos(-2 * math.Pi * (inBins - float64(ch.bin)) / float64(len(ch.bins)))
	rotation := complex128(1)
	for i := range ch.fine {
		ch.fine[i] = complex64(rotation)
		rotation *= complex(cos, sin)
	}
}

// Process appends the channel's samples for each of the spectra, after taking dc
// away from the input.
func (ch *Channel) Process(dst, spectra []complex64, dc complex64) []complex64 {
	size, count := ch.band.size, len(ch.bins)
	skip := count / overlapDivisor / 2
	for ; len(spectra) > 0; spectra = spectra[size:] {
		copyRound(ch.bins[:count/2], spectra[:size], ch.bin)
		copyRound(ch.bins[count/2:], spectra[:size], ch.bin-count/2)
		if zero := (count/2 - ch.bin) & (size - 1); zero < count {
			ch.bins[(zero+count/2)%count] -= dc * complex(float32(size), 0)
		}
		kernel.Multiply(ch.bins, ch.bins, ch.band.mask, 1)
		ch.inverse.Transform(ch.samples, ch.bins)

		var added []complex64
		dst, added = extend(dst, len(ch.fine))
		// The shift by whole bins restarts its phase with each block.
		restart := float64(ch.bin*skip%count) / float64(count)
		kernel.Multiply(added, ch.samples[skip:], ch.fine, phasor(restart-ch.turns))
		ch.turns += ch.offsetHz * float64(ch.band.Hop()) / ch.band.rate
		ch.turns -= math.Floor(ch.turns)
	}
	return dst
}

// copyRound fills dst from a ring, whose length is a power of two.
func copyRound(dst, ring []complex64, first int) {
	copied := copy(dst, ring[first&(len(ring)-1):])
	copy(dst[copied:], ring)
}

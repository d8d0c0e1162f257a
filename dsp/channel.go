package dsp

import (
	"math"
	"math/cmplx"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Channel takes one carrier out of the spectra of a [Channelizer]. It is flat
// over 36% of its rate either side of its centre, or as its [Passband] says. Channels
// of one channelizer may run on separate goroutines.
type Channel struct {
	passband *Passband
	offsetHz float64
	// lowest is the first of its bins in a spectrum.
	lowest int
	// fine removes what is left of the offset after the shift by whole bins.
	fine []complex64
	// phase is that of the next block, and turns by advance with each.
	phase, advance complex128
}

// NewChannel returns a channel centred offsetHz from the centre of the band.
func (c *Channelizer) NewChannel(offsetHz float64) *Channel { return c.wide.NewChannel(offsetHz) }

// NewChannel returns a channel centred offsetHz from the centre of the band.
func (p *Passband) NewChannel(offsetHz float64) *Channel {
	bins := len(p.mask)
	ch := &Channel{passband: p, fine: make([]complex64, bins-bins/overlapDivisor), phase: 1}
	ch.Tune(offsetHz)
	return ch
}

// Offset is the frequency that the channel is tuned to.
func (ch *Channel) Offset() float64 { return ch.offsetHz }

// Tune moves the channel's centre without a break in phase.
func (ch *Channel) Tune(offsetHz float64) {
	band, count := ch.passband.band, len(ch.passband.mask)
	inBins := offsetHz / band.BinHz()
	lowest := int(math.Round(inBins)) - count/2
	ch.offsetHz, ch.lowest = offsetHz, lowest&(band.size-1)
	ch.advance = cmplx.Rect(1, -2*math.Pi*offsetHz*float64(band.Hop())/band.rate)
	// The shift by whole bins restarts its phase with each block, before the samples
	// that are skipped.
	skip := count / overlapDivisor / 2
	rotation := cmplx.Rect(1, 2*math.Pi*float64(lowest*skip%count)/float64(count))
	step := cmplx.Rect(1, -2*math.Pi*(inBins-float64(lowest))/float64(count))
	for i := range ch.fine {
		ch.fine[i] = complex64(rotation)
		rotation *= step
	}
}

// Process appends the channel's samples for each of the spectra, after taking dc
// away from the input.
func (ch *Channel) Process(dst, spectra []complex64, dc complex64) []complex64 {
	size, mask := ch.passband.band.size, ch.passband.mask
	count := len(mask)
	// On the stack, one copy serves all of a goroutine's channels and stays in the cache.
	var store [3*channelBins + kernel.AlignSlack]complex64
	work := kernel.Aligned(store[:])
	bins, samples, scratch := work[:count], work[count:2*count], work[2*count:]
	unwrapped, zero := min(count, size-ch.lowest), -ch.lowest&(size-1)
	// A wide band's spectra lie too far apart for the processor to see the pattern.
	for at := ch.lowest; size > count && at < len(spectra); at += size {
		kernel.Prefetch(spectra[at:][:unwrapped])
	}
	for ; len(spectra) > 0; spectra = spectra[size:] {
		kernel.Multiply(bins[:unwrapped], spectra[ch.lowest:], mask, 1)
		if unwrapped < count {
			kernel.Multiply(bins[unwrapped:], spectra, mask[unwrapped:], 1)
		}
		if zero < count {
			bins[zero] = (spectra[0] - dc*complex(float32(size), 0)) * mask[zero]
		}
		ch.passband.inverse.Transform(samples, bins, scratch)

		var added []complex64
		dst, added = extend(dst, len(ch.fine))
		kernel.Multiply(added, samples[count/overlapDivisor/2:], ch.fine, complex64(ch.phase))
		// A step of Newton's method keeps the phase on the unit circle.
		power := real(ch.phase)*real(ch.phase) + imag(ch.phase)*imag(ch.phase)
		ch.phase *= ch.advance * complex((3-power)/2, 0)
	}
	return dst
}

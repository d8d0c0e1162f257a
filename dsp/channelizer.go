package dsp

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// The rates of a band that a [Channelizer] or [Combiner] takes, in samples a second.
const (
	MinRate = 8e3
	MaxRate = 20e6
)

const (
	// minChannelRate leaves room for the widest carrier, 25 kHz, and the skirts
	// of the channel mask.
	minChannelRate = 36e3
	channelBins    = 256
	// overlapDivisor makes one eighth of each block overlap the next.
	overlapDivisor = 8
	maskStopDB     = 70
)

// Channelizer is the shared half of an overlap-save filter bank (Borgerding,
// "Turning Overlap-Save into a Multiband Mixing, Downsampling Filter Bank",
// 2006): one forward FFT of the whole band, from which each [Channel] takes its
// own bins. Bins are 141 to 281 Hz wide at every input rate.
type Channelizer struct {
	rate    float64
	size    int
	forward *FFT
	window  []complex64
	// narrow has half the bins of wide.
	wide, narrow *Passband
}

// NewChannelizer plans for a band sampled at any rate from [MinRate] to [MaxRate].
func NewChannelizer(rate float64) (*Channelizer, error) {
	size, err := blockSize(rate)
	if err != nil {
		return nil, err
	}
	c := &Channelizer{rate: rate, size: size, window: make([]complex64, size)}
	c.wide, c.narrow = c.newPassband(min(size, channelBins)), c.newPassband(channelBins/2)
	if c.forward, err = NewFFT(size, Forward); err != nil {
		return nil, err
	}
	return c, nil
}

func checkRate(rate float64) error {
	if !(rate >= MinRate && rate <= MaxRate) {
		return fmt.Errorf("a rate of %.10g samples a second is outside %.0f to %.0f", rate, MinRate, MaxRate)
	}
	return nil
}

// blockSize is the size of the FFT that gives a band bins of 141 to 281 Hz.
func blockSize(rate float64) (int, error) {
	if err := checkRate(rate); err != nil {
		return 0, err
	}
	return 1 << int(math.Log2(rate/minChannelRate*channelBins)), nil
}

// blockMask is the response, times scale, of the widest zero-phase lowpass that
// reaches half samples either way. With a half of 0, for a carrier that takes
// the whole band, it is flat.
func blockMask(bins, half int, stopDB, scale float64) []complex64 {
	taps := []float64{1}
	if half > 0 {
		transition := (stopDB - 7.95) / (14.36 * 2 * float64(half))
		lowpass := newKaiser(0.5-transition, 0.5, stopDB)
		taps = make([]float64, half+1)
		for t := range taps {
			taps[t] = lowpass.at(float64(t))
		}
	}
	cosines := make([]float64, bins)
	for i := range cosines {
		cosines[i] = math.Cos(2 * math.Pi * float64(i) / float64(bins))
	}
	mask := make([]complex64, bins)
	for bin := range mask {
		gain := taps[0]
		for t := 1; t <= half; t++ {
			gain += 2 * taps[t] * cosines[bin*t&(bins-1)]
		}
		mask[bin] = complex(float32(gain*scale), 0)
	}
	return mask
}

// Size is the number of bins in a spectrum.
func (c *Channelizer) Size() int { return c.size }

// Hop is the number of input samples that each spectrum advances by.
func (c *Channelizer) Hop() int { return c.size - c.size/overlapDivisor }

// BinHz is the width of a bin.
func (c *Channelizer) BinHz() float64 { return c.rate / float64(c.size) }

// ChannelRate is the rate of a channel's samples: the input rate halved until it
// is below 72,000.
func (c *Channelizer) ChannelRate() float64 { return c.wide.Rate() }

// Delay is how many seconds a channel's samples lag the input.
func (c *Channelizer) Delay() float64 { return float64(c.size/overlapDivisor/2) / c.rate }

// Process appends a spectrum to dst for each Hop of src, which must hold a whole
// number of them.
func (c *Channelizer) Process(dst, src []complex64) []complex64 {
	hop := c.Hop()
	if len(src)%hop != 0 {
		panic("dsp: the channelizer takes whole hops")
	}
	if len(src) == 0 {
		return dst
	}
	overlap := c.size - hop
	dst, spectra := extend(dst, len(src)/hop*c.size)
	copy(c.window[overlap:], src)
	c.forward.Transform(spectra, c.window)
	for block := 1; block < len(src)/hop; block++ {
		c.forward.Transform(spectra[block*c.size:], src[block*hop-overlap:])
	}
	copy(c.window, src[len(src)-overlap:])
	return dst
}

// Power sets dst, of Size elements, to the mean power in each bin of the spectra,
// from the lowest frequency to the highest, so that the bins sum to the power of
// the input. A Hann window keeps strong carriers from leaking over weak ones.
func (c *Channelizer) Power(dst []float32, spectra []complex64) {
	const hannPower, edge = 1.5, 8
	half := c.size / 2
	scale := float32(1 / (hannPower * float64(c.size) * float64(len(spectra))))
	clear(dst)
	for ; len(spectra) > 0; spectra = spectra[c.size:] {
		spectrum := spectra[:c.size]
		// The bins either side of 0 Hz lie at opposite ends of the spectrum.
		var centre [2*edge + 2]complex64
		copy(centre[copy(centre[:], spectrum[c.size-edge-1:]):], spectrum)
		kernel.AddHannPower(dst[:half-edge], spectrum[half-1:])
		kernel.AddHannPower(dst[half-edge:half+edge], centre[:])
		kernel.AddHannPower(dst[half+edge:c.size], spectrum[edge-1:])
	}
	kernel.FIR(dst, dst, []float32{scale}, 1)
}

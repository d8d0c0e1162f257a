package modem

import (
	"math"
	"math/cmplx"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	gmskLineBin   = gmskWindow / 4 // half the bit rate
	gmskBinHz     = float64(GMSKRate) / gmskWindow / 2
	gmskReachBins = int(1500 / gmskBinHz)
	gmskOffsets   = 2*gmskReachBins + 1
	// gmskClearLines is the prominence from which one window settles frequency and
	// timing. Noise reaches about 4.
	gmskClearLines = 12
	// How much of the past a window keeps when its own lines are faint or clear.
	gmskFaintMemory, gmskClearMemory = 0.85, 0.35
)

var gmskTaper = sync.OnceValue(func() *[gmskWindow]complex64 {
	var taper [gmskWindow]complex64
	for i := range taper {
		taper[i] = complex(float32(math.Sin(math.Pi*(float64(i)+0.5)/gmskWindow)), 0)
	}
	return &taper
})

// gmskLines describes one window. The square of a GMSK signal has a line half
// the bit rate either side of twice the carrier (de Buda, "Coherent Demodulation
// of Frequency-Shift Keying with Low Deviation Ratio", 1972). One line times the
// conjugate of the other has a phase that depends on the timing alone.
type gmskLines struct {
	// products has that product for each carrier frequency.
	products [gmskOffsets]complex64
	// peak is the largest magnitude among them, and floor the mean power of a bin.
	peak, floor float32
	// gain brings the window to unit power.
	gain float32
}

func (l *gmskLines) clear() bool { return l.peak > gmskClearLines*l.floor }

// gmskClock finds the carrier's frequency and the timing of its bits.
type gmskClock struct {
	fft               *dsp.FFT
	squared, spectrum [gmskWindow]complex64
	lines             gmskLines
	average           [gmskOffsets]complex64
}

func newGMSKClock() gmskClock {
	fft, _ := dsp.NewFFT(gmskWindow, dsp.Forward) // the size is a power of two
	return gmskClock{fft: fft}
}

// measure returns the lines of a window, valid until the next call.
func (c *gmskClock) measure(window []complex64) *gmskLines {
	var energy float64
	for _, sample := range window {
		energy += float64(real(sample))*float64(real(sample)) + float64(imag(sample))*float64(imag(sample))
	}
	c.lines = gmskLines{}
	gain := float32(math.Sqrt(gmskSpan / energy))
	if !(gain < math.MaxFloat32) {
		return &c.lines
	}
	taps := gmskMatchedFilters()[0]
	for i := range taps {
		taps[i] *= gain
	}
	dsp.Correlate(c.squared[:], window, taps[:], 1)
	kernel.Multiply(c.squared[:], c.squared[:], c.squared[:], 1)
	kernel.Multiply(c.squared[:], c.squared[:], gmskTaper()[:], 1)
	c.fft.Transform(c.spectrum[:], c.squared[:])

	var peak, power float32
	for i := range c.lines.products {
		upper := c.spectrum[gmskLineBin-gmskReachBins+i]
		lower := c.spectrum[gmskWindow-gmskLineBin-gmskReachBins+i]
		product := mulConj(upper, lower)
		size := float32(math.Sqrt(float64(norm(product))))
		if c.lines.products[i], power = product, power+size; size > peak {
			peak = size
		}
	}
	c.lines.peak, c.lines.floor, c.lines.gain = peak, power/float32(gmskOffsets), gain
	return &c.lines
}

// update adds a window to those before. It returns the carrier's frequency in
// bins, and a sample of the window at which a bit ends.
func (c *gmskClock) update(lines *gmskLines) (bin int, instant float64) {
	memory, weight := float32(gmskFaintMemory), float32(0)
	switch {
	case lines.clear():
		// The cap lets a weak burst be found straight after a strong one.
		memory, weight = gmskClearMemory, 2*gmskClearLines/lines.peak
	case lines.floor > 1e-9:
		weight = 1 / lines.floor
	}
	best, bestPower := gmskReachBins, float32(0)
	for i, product := range &lines.products {
		average := scale(c.average[i], memory) + scale(product, weight)
		if power := norm(average); power > bestPower {
			best, bestPower = i, power
		}
		c.average[i] = average
	}
	if bestPower < 1e-6 {
		clear(c.average[:]) // before silence makes it denormal
	}
	return best - gmskReachBins, -cmplx.Phase(complex128(c.average[best])) / math.Pi
}

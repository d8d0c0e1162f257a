package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
)

const (
	// The carrier is looked for in sums of ffskGroup samples, out to ffskSearchHz.
	ffskGroup    = 4
	ffskBins     = 512
	ffskSearchHz = 1600
	// ffskLeastLine is how far its bin must stand above the mean. Noise reaches about
	// 7, and the weakest signal that can be read 80.
	ffskLeastLine = 12
	// ffskReference is how many bits either side make up the carrier's phase: few
	// enough to follow fading, enough to leave the tones out.
	ffskReference = 10
)

// ffskCarrierDetector recovers the audio without an FM detector. At the standard
// deviation over half of the power stays in the carrier, and the part of the
// signal in quadrature to it is the subcarrier. That is linear, so it has no
// threshold, and it weights a fading signal by its strength. It fails near twice
// the standard deviation, where the carrier vanishes.
type ffskCarrierDetector struct {
	trace            ffskTrace
	filter           ffskFilter
	fft              *dsp.FFT
	groups, spectrum [ffskBins]complex64
	samples, bits    []complex64
	audio            []float32
}

func newFFSKCarrierDetector() *ffskCarrierDetector {
	fft, _ := dsp.NewFFT(ffskBins, dsp.Forward) // the size is valid
	return &ffskCarrierDetector{fft: fft}
}

// detect fills the trace for a block, and sets its gains and frequency error. It
// reports whether there is a carrier.
func (c *ffskCarrierDetector) detect(history []complex64, b *FFSKBlock) bool {
	anchor := int(math.Floor(b.Anchor))
	first, last := anchor-b.Before-ffskMargin+1, anchor+b.After+ffskMargin
	start, count := first*ffskSamplesPerBit&(ffskHistory-1), (last-first)*ffskSamplesPerBit
	c.samples = append(c.samples[:0], history[start:min(start+count, ffskHistory)]...)
	c.samples = append(c.samples, history[:count-len(c.samples)]...)
	var found bool
	if b.ErrorHz, found = c.findCarrier(); !found {
		return false
	}

	c.bits = c.bits[:0]
	phase, turn := complex64(1), phasor(2*math.Pi*b.ErrorHz/FFSKRate)
	var sum complex64
	for n, x := range c.samples {
		c.samples[n], phase = mulConj(x, phase), mul(phase, turn)
		sum += c.samples[n]
		if (n+1)%ffskSamplesPerBit == 0 {
			c.bits, sum = append(c.bits, sum), 0
		}
	}

	c.audio = c.audio[:0]
	gains := b.Gains[:b.Before+b.After+1]
	var power float32
	for bit := range c.bits {
		var reference complex64
		for k := max(0, bit-ffskReference); k <= min(len(c.bits)-1, bit+ffskReference); k++ {
			reference += scale(c.bits[k], float32(ffskReference+1-max(k-bit, bit-k)))
		}
		if k := bit - ffskMargin + 1; k >= 0 && k < len(gains) {
			gains[k] = norm(reference)
			power += gains[k]
		}
		for _, x := range c.samples[bit*ffskSamplesPerBit:][:ffskSamplesPerBit] {
			c.audio = append(c.audio, imag(mulConj(x, reference)))
		}
	}
	power = power/float32(len(gains)) + math.SmallestNonzeroFloat32
	for n := range c.audio {
		c.audio[n] /= power
	}
	for k := range gains {
		const floor = 0.02 // in a deep fade the reference is itself noise
		gains[k] = floor + (1-floor)*gains[k]/power
	}
	c.filter.restart(first * ffskPointsPerBit)
	c.filter.process(&c.trace, c.audio)
	return true
}

func (c *ffskCarrierDetector) findCarrier() (hertz float64, found bool) {
	const binHz = float64(FFSKRate) / ffskGroup / ffskBins
	clear(c.groups[:])
	var energy float32
	for g := range len(c.samples) / ffskGroup {
		x := (*[ffskGroup]complex64)(c.samples[g*ffskGroup:])
		c.groups[g] = x[0] + x[1] + (x[2] + x[3])
		energy += norm(c.groups[g])
	}
	c.fft.Transform(c.spectrum[:], c.groups[:])
	best, strongest := 0, float32(0)
	for bin := -ffskSearchHz * ffskGroup * ffskBins / FFSKRate; float64(bin)*binHz <= ffskSearchHz; bin++ {
		if power := norm(c.spectrum[bin&(ffskBins-1)]); power > strongest {
			best, strongest = bin, power
		}
	}
	return float64(best) * binHz, strongest > ffskLeastLine*energy
}

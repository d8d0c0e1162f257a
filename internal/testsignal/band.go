package testsignal

import (
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// Band is a stretch of spectrum to which carriers are added.
type Band struct {
	Rate    float64
	Samples []complex64
}

// NewBand returns a silent band.
func NewBand(rate, seconds float64) *Band {
	return &Band{Rate: rate, Samples: make([]complex64, int(rate*seconds))}
}

// Placement says how a carrier lies in a band.
type Placement struct {
	OffsetHz, DriftHzPerSecond float64
	StartSeconds, GainDB       float64
	Inverted                   bool
}

// Add adds a carrier that is already at the band's rate.
func (b *Band) Add(carrier []complex64, p Placement) *Band {
	const piece = 256
	band := b.Samples[int(p.StartSeconds*b.Rate):]
	gain := complex(float32(math.Pow(10, p.GainDB/20)), 0)
	oscillator := dsp.NewOscillator(b.Rate)
	var shifted []complex64
	for at := 0; at < min(len(carrier), len(band)); at += piece {
		shifted = append(shifted[:0], carrier[at:min(at+piece, len(carrier), len(band))]...)
		for i := 0; p.Inverted && i < len(shifted); i++ {
			shifted[i] = complex(real(shifted[i]), -imag(shifted[i]))
		}
		oscillator.Shift(shifted, p.OffsetHz+p.DriftHzPerSecond*float64(at)/b.Rate)
		for i, sample := range shifted {
			band[at+i] += gain * sample
		}
	}
	return b
}

// AddNoise puts a carrier of 0 dB gain at the stated Es/N0.
func (b *Band) AddNoise(esN0dB, symbolRate float64, rng *rand.Rand) *Band {
	dsp.AddNoise(b.Samples, dsp.NoisePower(esN0dB, symbolRate, b.Rate), rng)
	return b
}

// Source returns a source that reads the band.
func (b *Band) Source() hw.Source { return hw.NewMemory(hw.Info{Rate: b.Rate}, b.Samples) }

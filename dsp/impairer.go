package dsp

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// Impairments are what a radio path and a receiver do to a signal. The zero value
// changes nothing. They act in this order: clock, fading, offset and drift, noise,
// IQ imbalance, DC.
type Impairments struct {
	// OffsetHz is the shift in frequency at the first sample.
	OffsetHz, DriftHzPerSecond float64
	// ClockPPM is how fast the sender's sample clock runs: above zero the signal
	// takes fewer samples. It does not move the carrier.
	ClockPPM float64
	Fading   Fading
	DC       complex64
	// IQGainDB is the gain of Q over I, and IQPhaseDegrees how far Q leans towards I.
	IQGainDB, IQPhaseDegrees float64
	// NoisePower is spread over the whole rate; see [NoisePower].
	NoisePower float64
}

const (
	maxClockPPM = 1e5
	maxIQGainDB = 40
	// clockPassband is the part of the rate, either side, that a clock error leaves flat.
	clockPassband = 0.45
)

func (i Impairments) check(rate float64) error {
	switch {
	case !(rate > 0 && rate <= MaxRate):
		return fmt.Errorf("a rate of %.10g samples a second is outside 0 to %.0f", rate, MaxRate)
	case !(math.Abs(i.OffsetHz) <= rate/2):
		return fmt.Errorf("an offset of %.10g Hz is outside the band of ±%.10g Hz", i.OffsetHz, rate/2)
	case !(math.Abs(i.DriftHzPerSecond) <= math.MaxFloat32):
		return fmt.Errorf("a drift of %g Hz a second is not finite", i.DriftHzPerSecond)
	case !(math.Abs(i.ClockPPM) <= maxClockPPM):
		return fmt.Errorf("a clock error of %g ppm is outside ±%.0f", i.ClockPPM, maxClockPPM)
	case !(cmplx.Abs(complex128(i.DC)) <= math.MaxFloat32):
		return fmt.Errorf("a DC offset of %g is not finite", i.DC)
	case !(math.Abs(i.IQGainDB) <= maxIQGainDB):
		return fmt.Errorf("an IQ gain error of %g dB is outside ±%d", i.IQGainDB, maxIQGainDB)
	case !(math.Abs(i.IQPhaseDegrees) < 90):
		return fmt.Errorf("an IQ phase error of %g degrees is not within ±90", i.IQPhaseDegrees)
	case !(i.NoisePower >= 0 && i.NoisePower <= math.MaxFloat32):
		return fmt.Errorf("a noise power of %g is negative or not finite", i.NoisePower)
	}
	return nil
}

// Impairer applies [Impairments] to a stream.
type Impairer struct {
	impairments Impairments
	clock       *interpolator
	paths       []*path
	unfaded     []complex64
	carrier     chirp
	noise       *rand.Rand
}

// NewImpairer returns an impairer for samples at rate. The seed decides the
// fading and the noise, each apart from the other.
func NewImpairer(i Impairments, rate float64, seed uint64) (*Impairer, error) {
	if err := i.check(rate); err != nil {
		return nil, err
	}
	seeds := rand.New(rand.NewPCG(seed, 0))
	m := &Impairer{
		impairments: i,
		noise:       rand.New(rand.NewPCG(seeds.Uint64(), seeds.Uint64())),
		paths:       i.Fading.paths(rate, seeds),
		carrier:     chirp{frequency: i.OffsetHz / rate, drift: i.DriftHzPerSecond / (rate * rate)},
	}
	if i.ClockPPM != 0 {
		bank, err := newSlopedBank(clockPassband, 1-clockPassband)
		if err != nil {
			return nil, err
		}
		m.clock = newInterpolator(bank, 1+i.ClockPPM*1e-6, 0)
	}
	return m, nil
}

// Process appends the impaired samples to dst, which may be src[:0]. It gives as
// many as it takes, except under a clock error: then an output appears once the
// input has run 32 samples past it.
func (m *Impairer) Process(dst, src []complex64) []complex64 {
	var added []complex64
	if m.clock == nil {
		dst, added = extend(dst, len(src))
		copy(added, src)
	} else {
		m.clock.write(src)
		dst, added = extend(dst, m.clock.available())
		m.clock.read(added)
	}
	if len(m.paths) > 0 {
		m.unfaded = append(m.unfaded[:0], added...)
		clear(added)
		for _, p := range m.paths {
			p.add(added, m.unfaded)
		}
	}
	i := &m.impairments
	if i.OffsetHz != 0 || i.DriftHzPerSecond != 0 {
		m.carrier.shift(added)
	}
	if i.NoisePower > 0 {
		AddNoise(added, i.NoisePower, m.noise)
	}
	if i.IQGainDB != 0 || i.IQPhaseDegrees != 0 || i.DC != 0 {
		lean := complex64(cmplx.Rect(math.Pow(10, i.IQGainDB/20), i.IQPhaseDegrees*math.Pi/180))
		for n, sample := range added {
			added[n] = complex(real(sample), imag(sample)*real(lean)+real(sample)*imag(lean)) + i.DC
		}
	}
	return dst
}

// chirp is an oscillator whose frequency, in cycles per sample, changes by drift
// with each sample.
type chirp struct {
	frequency, drift, turns float64
	// Between exact values the phasor runs by recurrence.
	phasor, step, bend complex128
	left               int
}

func (c *chirp) shift(samples []complex64) {
	const exactEvery = 1024
	for len(samples) > 0 {
		if c.left == 0 {
			c.phasor = cmplx.Rect(1, 2*math.Pi*c.turns)
			c.step = cmplx.Rect(1, 2*math.Pi*(c.frequency+c.drift/2))
			c.bend = cmplx.Rect(1, 2*math.Pi*c.drift)
			c.turns = math.Mod(c.turns+exactEvery*(c.frequency+c.drift*exactEvery/2), 1)
			c.frequency += c.drift * exactEvery
			c.left = exactEvery
		}
		run := samples[:min(c.left, len(samples))]
		phasor, step := c.phasor, c.step
		for i, sample := range run {
			run[i] = complex64(complex128(sample) * phasor)
			phasor *= step
			step *= c.bend
		}
		c.phasor, c.step, c.left, samples = phasor, step, c.left-len(run), samples[len(run):]
	}
}

package dsp

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strconv"
	"strings"
)

// Fading is a propagation model of EN 300 392-2 clause 6.6.3 at some speed, scaled
// to unit mean power. The zero value is the static channel.
type Fading struct {
	model     string
	dopplerHz float64
}

type fadingTap struct {
	delayMicroseconds, powerDB float64
	rice                       bool
}

// fadingModels is EN 300 392-2 table 17.
var fadingModels = map[string][]fadingTap{
	"RA": {{rice: true}},
	"TU": {{}, {delayMicroseconds: 5, powerDB: -22.3}},
	"BU": {{}, {delayMicroseconds: 5, powerDB: -3}},
	"HT": {{}, {delayMicroseconds: 15, powerDB: -8.6}},
	"EQ": {{}, {delayMicroseconds: 11.6}, {delayMicroseconds: 73.2, powerDB: -10.2}, {delayMicroseconds: 99.3, powerDB: -16}},
}

const (
	// riceDoppler places the direct ray, which has half the power: clause 6.6.3.2.
	riceDoppler = 0.7
	// Clause 6.6.3.3: outside this range 50 km/h stands for 20 Hz, and 200 for 80.
	lowestTrueSpeedHz, highestTrueSpeedHz = 380e6, 520e6
	referenceHzPerKmh                     = 20.0 / 50

	lightKmh = 299792458 * 3.6
	maxKmh   = 1000
)

// ParseFading reads "static", or RA, TU, BU, HT or EQ followed by a speed in km/h,
// such as TU50, in either case. The empty name is static. As the standard lays
// down, a carrier outside 380 to 520 MHz, or one of 0 Hz, gets the Doppler shift
// that the speed has near 430 MHz.
func ParseFading(name string, carrierHz float64) (Fading, error) {
	upper := strings.ToUpper(name)
	if upper == "" || upper == "STATIC" {
		return Fading{}, nil
	}
	model := upper[:min(2, len(upper))]
	if fadingModels[model] == nil {
		return Fading{}, fmt.Errorf("unknown fading model %q: use static, or RA, TU, BU, HT or EQ with a speed in km/h, such as TU50", name)
	}
	kmh, err := strconv.ParseFloat(upper[2:], 64)
	if err != nil || !(kmh >= 0 && kmh <= maxKmh) {
		return Fading{}, fmt.Errorf("fading model %q needs a speed from 0 to %d km/h, such as %s50", name, maxKmh, model)
	}
	if carrierHz >= lowestTrueSpeedHz && carrierHz <= highestTrueSpeedHz {
		return Fading{model, kmh / lightKmh * carrierHz}, nil
	}
	return Fading{model, kmh * referenceHzPerKmh}, nil
}

// DopplerHz is the greatest Doppler shift.
func (f Fading) DopplerHz() float64 { return f.dopplerHz }

const (
	// scatterers is enough for the depth of fades to follow Rayleigh's law to 1%.
	scatterers = 64
	// knotsPerCycle keeps the error of a straight line between gains near -60 dB.
	knotsPerCycle = 64
	maxKnotGap    = 1 << 12
)

// path is one tap. Its gain is a sum of rays that arrive evenly from all round
// with random phases (Clarke, 1968), so every seed has the classical spectrum
// and the stated power.
type path struct {
	delay       *delayLine
	rays, turns []complex128
	// The gain runs in a straight line from each knot to the next.
	gain, slope, knot complex128
	gap, left         int
}

func (f Fading) paths(rate float64, rng *rand.Rand) []*path {
	taps := fadingModels[f.model]
	var total float64
	for _, tap := range taps {
		total += math.Pow(10, tap.powerDB/10)
	}
	gap := int(max(1, min(maxKnotGap, rate/(knotsPerCycle*f.dopplerHz))))
	var paths []*path
	for i, tap := range taps {
		p := &path{delay: newDelayLine(tap.delayMicroseconds * 1e-6 * rate), gap: gap}
		addRay := func(power, doppler float64) {
			p.rays = append(p.rays, cmplx.Rect(math.Sqrt(power), 2*math.Pi*rng.Float64()))
			p.turns = append(p.turns, cmplx.Rect(1, 2*math.Pi*doppler*f.dopplerHz*float64(gap)/rate))
		}
		power := math.Pow(10, tap.powerDB/10) / total
		if tap.rice {
			power /= 2
			addRay(power, riceDoppler)
		}
		// Each tap's rays are turned by their own part of a half step, so that no
		// two rays share a Doppler shift and the taps are independent.
		skew := (float64(i) + 0.75 + 0.5*rng.Float64()) / float64(2*(len(taps)+1))
		for ray := range scatterers {
			addRay(power/scatterers, math.Cos(2*math.Pi*(float64(ray)+skew)/scatterers))
		}
		p.nextKnot()
		p.nextKnot()
		paths = append(paths, p)
	}
	return paths
}

func (p *path) nextKnot() {
	p.gain, p.knot, p.left = p.knot, 0, p.gap
	for i, turn := range p.turns {
		p.rays[i] *= turn
		p.knot += p.rays[i]
	}
	p.slope = (p.knot - p.gain) * complex(1/float64(p.gap), 0)
}

// add adds what arrives of src by this path to dst.
func (p *path) add(dst, src []complex64) {
	for i, sample := range src {
		dst[i] += complex64(p.gain * p.delay.next(complex128(sample)))
		p.gain += p.slope
		if p.left--; p.left == 0 {
			p.nextKnot()
		}
	}
}

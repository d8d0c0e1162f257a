package tetratest

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// SymbolRate is in symbols a second.
const SymbolRate = phy.Rate / modem.DQPSKSamplesPerSymbol

// Modulate returns IQ at [phy.Rate] in which the symbol before bit i is at sample i.
func Modulate(bits fec.Bits) []complex64 {
	var m modem.DQPSKModulator
	const reference = 2
	samples := m.Modulate(m.Modulate(nil, make(fec.Bits, reference)), bits)
	return m.Pause(samples, 2*modem.DQPSKDelay)[reference+modem.DQPSKDelay:]
}

// AddBurst adds an isolated burst to samples, starting at one of them.
func AddBurst(t testing.TB, samples []complex64, at int, bits fec.Bits, air Air) {
	t.Helper()
	const lead = 32
	var m modem.DQPSKModulator
	burst := m.Modulate(m.Pause(nil, lead), append(fec.Bits{0, 0}, bits...))
	for i, sample := range air.Apply(t, m.Pause(burst, 2*lead)) {
		if j := at + i - lead - 2 - modem.DQPSKDelay; j >= 0 && j < len(samples) {
			samples[j] += sample
		}
	}
}

// Path is one Rayleigh-fading tap.
type Path struct{ DelayMicroseconds, PowerDB float64 }

// Fading is a propagation model.
type Fading struct {
	DopplerHz float64
	Paths     []Path
}

// The propagation models of clause 6.6.3, at 400 MHz.
var (
	TU50  = Fading{18.5, []Path{{0, 0}, {5, -22.3}}}
	HT200 = Fading{74, []Path{{0, 0}, {15, -8.6}}}
	EQ200 = Fading{74, []Path{{0, 0}, {11.6, 0}, {73.2, -10.2}, {99.3, -16}}}
)

// Air is what happens to a signal on its way. The zero value does nothing.
type Air struct {
	Fading   Fading
	ClockPPM float64
	// The carrier starts at OffsetHz, drifts, and swings by WanderHz five times a
	// second.
	OffsetHz, DriftHzPerSecond, WanderHz float64
	// EsN0 is in decibels, and 0 for no noise. GainDB applies to signal and noise.
	EsN0, GainDB float64
	Seed         uint64
}

// Apply returns a signal of unit power as it is received.
func (a Air) Apply(t testing.TB, samples []complex64) []complex64 {
	t.Helper()
	rng := rand.New(rand.NewPCG(a.Seed, 0x7e72a))
	out := a.Fading.apply(t, samples, rng)
	if a.ClockPPM != 0 {
		r, err := dsp.NewResampler[complex64](phy.Rate, phy.Rate*(1+a.ClockPPM*1e-6), 12500, 17500)
		if err != nil {
			t.Fatal(err)
		}
		out = r.Flush(r.Process(nil, out))
	}
	phase := 2 * math.Pi * rng.Float64()
	for i := range out {
		seconds := float64(i) / phy.Rate
		phase += 2 * math.Pi / phy.Rate * (a.OffsetHz + a.DriftHzPerSecond*seconds + a.WanderHz*math.Sin(2*math.Pi*5*seconds))
		out[i] *= complex64(cmplx.Rect(math.Pow(10, a.GainDB/20), phase))
	}
	if a.EsN0 != 0 {
		dsp.AddNoise(out, dsp.NoisePower(a.EsN0-a.GainDB, SymbolRate, phy.Rate), rng)
	}
	return out
}

func (f Fading) apply(t testing.TB, samples []complex64, rng *rand.Rand) []complex64 {
	const half, rays = 12, 24
	if len(f.Paths) == 0 {
		return append([]complex64(nil), samples...)
	}
	total := 0.0
	for _, path := range f.Paths {
		total += math.Pow(10, path.PowerDB/10)
	}
	out := make([]complex64, len(samples))
	for _, path := range f.Paths {
		taps := make([]float32, 2*half+1)
		for i := range taps {
			x := float64(i-half) - path.DelayMicroseconds*1e-6*phy.Rate
			taps[i] = float32(dsp.Sinc(x) * dsp.Sinc(min(math.Abs(x)/half, 1)))
		}
		delay, err := dsp.NewFIR[complex64](taps)
		if err != nil {
			t.Fatal(err)
		}
		// Clarke's model: rays from random directions.
		var ray, turn [rays]complex128
		for i := range ray {
			ray[i] = cmplx.Rect(math.Sqrt(math.Pow(10, path.PowerDB/10)/total/rays), 2*math.Pi*rng.Float64())
			turn[i] = cmplx.Rect(1, 2*math.Pi*f.DopplerHz/phy.Rate*math.Cos(math.Pi*(float64(i)+rng.Float64())/rays))
		}
		for i, sample := range delay.Process(delay.Process(nil, samples), make([]complex64, half))[half:] {
			var gain complex128
			for j := range ray {
				gain += ray[j]
				ray[j] *= turn[j]
			}
			out[i] += sample * complex64(gain)
		}
	}
	return out
}

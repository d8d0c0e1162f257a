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

// Air is what happens to a signal on its way. The zero value does nothing.
type Air struct {
	// Fading names a model as [dsp.ParseFading] takes it.
	Fading   string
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
	fading := Must(dsp.ParseFading(a.Fading, 0))(t)
	out := Must(dsp.NewImpairer(dsp.Impairments{Fading: fading}, phy.Rate, a.Seed))(t).Process(nil, samples)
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

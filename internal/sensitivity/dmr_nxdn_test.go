package sensitivity

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/testsignal"
)

var (
	fsk4Blocks = flag.Int("fsk4.blocks", 100, "how many blocks to send under each of DMR's and NXDN's impairments")
	fsk4Margin = flag.Float64("fsk4.margin", 1.5, "how many `dB` below each goal to send them")
)

// hardship is something that other people's signals have.
type hardship struct {
	name   string
	trial  Trial
	change func(s *Signal, samples []complex64, rng *rand.Rand) []complex64
}

var hardships = []hardship{
	{name: "none"},
	{name: "deviation +10%", change: deviate(1.1)},
	{name: "deviation -10%", change: deviate(0.9)},
	{name: "clock +100 ppm", change: impair(dsp.Impairments{ClockPPM: 100})},
	{name: "drift -50 Hz a second", change: impair(dsp.Impairments{DriftHzPerSecond: -50})},
	{name: "wide band", trial: Trial{BandRate: 240e3}},
	{name: "neighbour", trial: Trial{NeighbourDB: 40}},
	{name: "plain neighbour", change: addPlainNeighbour},
}

func deviate(factor float32) func(*Signal, []complex64, *rand.Rand) []complex64 {
	return func(s *Signal, samples []complex64, _ *rand.Rand) []complex64 {
		hertz := dsp.NewFMDetector(s.Rate).Process(nil, samples)
		for i := range hertz {
			hertz[i] *= factor
		}
		return dsp.NewOscillator(s.Rate).Modulate(samples[:0], hertz)
	}
}

func impair(i dsp.Impairments) func(*Signal, []complex64, *rand.Rand) []complex64 {
	return func(s *Signal, samples []complex64, _ *rand.Rand) []complex64 {
		return testsignal.Must(dsp.NewImpairer(i, s.Rate, 0)).Process(nil, samples)
	}
}

// addPlainNeighbour adds random symbols 40 dB up, from a modulator that shares no
// filter with ours: the textbook pulse, cut off square, and nothing after it.
func addPlainNeighbour(s *Signal, samples []complex64, rng *rand.Rand) []complex64 {
	const span, rollOff, amplitude = 5, 0.2, 100
	step, hold, deviationHz := int(s.Rate/s.SymbolRate), 1, 648.0
	if s.Protocol == "nxdn" {
		hold, deviationHz = step, 350 // holding a level for its symbol is the sinc filter
	}
	pulse := make([]float32, 2*span*step+1)
	for i := range pulse {
		t := float64(i-span*step)/float64(step) + 1e-6
		x := 4 * rollOff * t
		pulse[i] = float32((math.Sin(math.Pi*t*(1-rollOff)) + x*math.Cos(math.Pi*t*(1+rollOff))) / (math.Pi * t * (1 - x*x)))
	}
	levels, hertz := make([]float32, len(samples)+len(pulse)+step), make([]float32, len(samples))
	for at := 0; at+step <= len(levels); at += step {
		level := float32(float64(2*rng.IntN(4)-3) * deviationHz / float64(hold))
		for i := range hold {
			levels[at+i] = level
		}
	}
	dsp.Correlate(hertz, levels, pulse, 1)
	for i := range hertz {
		hertz[i] += float32(s.SpacingHz)
	}
	for i, sample := range dsp.NewOscillator(s.Rate).Modulate(nil, hertz) {
		samples[i] += amplitude * sample
	}
	return samples
}

func (h hardship) applyTo(row Row) *Row {
	if h.change == nil {
		return &row
	}
	signal, send := *row.Signal, row.Signal.Send
	signal.HalfWidthHz = 0.4 * signal.Rate
	signal.Send = func(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
		samples, blocks := send(seconds, rng)
		return h.change(&signal, samples, rng), blocks
	}
	row.Signal = &signal
	return &row
}

func TestDMRAndNXDNKeepAMarginOnImperfectSignals(t *testing.T) {
	if testing.Short() {
		t.Skip("a long sweep")
	}
	for _, row := range slices.Concat(dmrRows, nxdnRows) {
		for _, h := range hardships {
			t.Run(row.Name+"/"+h.name, func(t *testing.T) {
				h.trial.EsN0, h.trial.Seed = row.EsN0-*fsk4Margin, 2000
				c := atLeast(t, *fsk4Blocks, h.applyTo(*row), h.trial)
				t.Logf("%.1f%% lost at %g dB: %+v", 100*c.Loss(), h.trial.EsN0, c)
				if c.Loss() > row.Loss || c.Wrong > 0 {
					t.Error("the goal is missed")
				}
			})
		}
	}
}

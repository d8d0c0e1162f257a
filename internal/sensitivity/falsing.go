package sensitivity

import (
	"context"
	"io"
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// Decoy is an input that holds none of the protocols. It is a single channel, on
// which every decoder is tried without rest.
type Decoy struct {
	Name   string
	Signal hw.Signal
	// Speech adds analogue transmissions to the noise.
	Speech bool
}

// Decoys returns the inputs on which false events are counted.
func Decoys() []Decoy {
	return []Decoy{
		{"noise, IQ", hw.IQ, false}, {"noise, audio", hw.Audio, false},
		{"analogue speech, IQ", hw.IQ, true}, {"analogue speech, audio", hw.Audio, true},
	}
}

// Falsing is what the receiver made of a decoy.
type Falsing struct {
	// Seconds is how much of it was decoded.
	Seconds float64
	// Events holds all but the summary and warnings, from carriers and blocks up.
	Events []l3.Event
}

// Measure runs a decoy through the receiver with no settings.
func (d Decoy) Measure(ctx context.Context, seconds float64, seed uint64) (f Falsing, err error) {
	source, err := d.source(seconds, seed)
	if err != nil {
		return f, err
	}
	err = graph.Decode(ctx, source, graph.Config{Detail: l3.Blocks}, func(e l3.Event) error {
		switch e.(type) {
		case *l3.Summary:
			f.Seconds = e.Head().T
		case *l3.Warning:
		default:
			f.Events = append(f.Events, e)
		}
		return nil
	})
	return f, err
}

const decoyRate, noisePower = 24000, 1e-5

// decoySource makes a transmission and the gap after it at a time, as an hour
// would not fit in memory.
type decoySource struct {
	Decoy
	rng      *rand.Rand
	left     int
	ready    []complex64
	filter   *dsp.Resampler[complex64]
	detector *dsp.FMDetector
}

func (d Decoy) source(seconds float64, seed uint64) (*decoySource, error) {
	// A scanner's filter for channels of 12.5 kHz.
	const passHz, stopHz = 5000, 7500
	filter, err := dsp.NewResampler[complex64](decoyRate, decoyRate, passHz, stopHz)
	return &decoySource{
		Decoy: d, rng: rand.New(rand.NewPCG(seed, 0)), left: int(seconds * decoyRate),
		filter: filter, detector: dsp.NewFMDetector(decoyRate),
	}, err
}

func (s *decoySource) Info() hw.Info { return hw.Info{Signal: s.Signal, Rate: decoyRate} }

func (s *decoySource) Read(dst []complex64) (int, error) {
	if s.left == 0 {
		return 0, io.EOF
	}
	if len(s.ready) == 0 {
		s.ready = s.next()
	}
	n := copy(dst[:min(len(dst), s.left)], s.ready)
	s.ready, s.left = s.ready[n:], s.left-n
	return n, nil
}

func (s *decoySource) next() (samples []complex64) {
	if s.Speech {
		samples = analogueOver(between(2, 12, s.rng), s.rng)
		// From the threshold of FM to full quieting.
		amplitude := float32(math.Sqrt(noisePower * math.Pow(10, between(3, 40, s.rng)/10)))
		for i, sample := range samples {
			samples[i] = complex(amplitude*real(sample), amplitude*imag(sample))
		}
	}
	samples = append(samples, make([]complex64, int(between(0.2, 2, s.rng)*decoyRate))...)
	dsp.AddNoise(samples, noisePower, s.rng)
	if s.Signal == hw.IQ {
		return samples
	}
	audio := s.detector.Process(nil, s.filter.Process(nil, samples))
	samples = samples[:0]
	for _, hertz := range audio {
		samples = append(samples, complex(hertz/decoyRate, 0))
	}
	return samples
}

func between(low, high float64, rng *rand.Rand) float64 { return low + (high-low)*rng.Float64() }

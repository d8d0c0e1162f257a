package speed

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// Band describes a recording of busy sites.
type Band struct {
	Name, About   string
	Rate, Seconds float64
	Format        hw.Format
	// Carriers lie evenly over the band, and take the protocols in turn unless one
	// is named.
	Carriers int
	Protocol string
	Weak     bool
}

// Bands lists the built-in workloads.
func Bands() []Band {
	var bands []Band
	for _, c := range carriers {
		bands = append(bands, Band{
			Name: c.protocol, About: "one clean carrier, 48 kS/s cs16",
			Rate: 48e3, Seconds: 60, Format: hw.CS16, Carriers: 1, Protocol: c.protocol,
		})
	}
	return append(bands,
		Band{Name: "empty", About: "noise alone, 2.4 MS/s cu8", Rate: 2.4e6, Seconds: 10, Format: hw.CU8},
		Band{Name: "full", About: "80 carriers of all five protocols, 2.4 MS/s cu8", Rate: 2.4e6, Seconds: 10, Format: hw.CU8, Carriers: 80},
		Band{Name: "weak", About: "the same, so weak that many blocks fail", Rate: 2.4e6, Seconds: 10, Format: hw.CU8, Carriers: 80, Weak: true},
		Band{Name: "wide", About: "200 carriers of all five protocols, 20 MS/s cs8", Rate: 20e6, Seconds: 5, Format: hw.CS8, Carriers: 200},
	)
}

// Recording is a rendered [Band].
type Recording struct {
	Band
	Data []byte
}

// Open returns a source that converts the samples as it would those of a file.
func (r Recording) Open() (*hw.Recording, error) {
	return hw.NewStream(bytes.NewReader(r.Data), hw.Options{Format: r.Format, Rate: r.Rate})
}

const (
	cleanEsN0 = 30
	// Copies of a carrier start up to staggerSeconds apart, so that their bursts and
	// calls do not coincide.
	staggerSeconds = 3
	// level is the band's RMS against full scale, which leaves noise room for its peaks.
	level = 0.25
)

// copyOf is one carrier's place in a band.
type copyOf struct {
	feed      *dsp.Feed
	samples   []complex64
	rate      float64
	amplitude float64
}

// Render makes the same samples each time.
func (b Band) Render(ctx context.Context) (Recording, error) {
	combiner, err := dsp.NewCombiner(b.Rate)
	if err != nil {
		return Recording{}, err
	}
	copies, err := b.place(combiner)
	if err != nil {
		return Recording{}, err
	}
	// The amplitudes are against noise of unit density.
	power := b.Rate
	for _, c := range copies {
		power += c.amplitude * c.amplitude
	}
	gain, total := level/math.Sqrt(power), int(b.Seconds*b.Rate)
	data := make([]byte, 0, total*len(b.Format.Append(nil, []complex64{0})))
	rng := rand.New(rand.NewPCG(1, 1))

	const stepSeconds = 0.02
	var piece, band []complex64
	for left := total; left > 0 && ctx.Err() == nil; left -= len(band) {
		for i := range copies {
			c := &copies[i]
			piece = append(piece[:0], c.samples[:int(stepSeconds*c.rate)]...)
			c.samples = c.samples[len(piece):]
			scale(piece, gain*c.amplitude)
			c.feed.Write(piece)
		}
		if band = combiner.Process(band[:0]); len(copies) == 0 {
			band = append(band, make([]complex64, int(stepSeconds*b.Rate))...)
		}
		band = band[:min(len(band), left)]
		dsp.AddNoise(band, b.Rate*gain*gain, rng)
		data = b.Format.Append(data, band)
	}
	return Recording{b, data}, ctx.Err()
}

func (b Band) place(combiner *dsp.Combiner) ([]copyOf, error) {
	const (
		// A receiver loses the outer tenth of its band, and is never quite in tune.
		usable, mistunedHz = 0.9, 430
		// The combiner reads a little past the end.
		spareSeconds = 0.5
	)
	kinds := slices.DeleteFunc(slices.Clone(carriers), func(c carrier) bool { return b.Protocol != "" && c.protocol != b.Protocol })
	rendered, copies := make([][]complex64, len(kinds)), make([]copyOf, b.Carriers)
	for i := range copies {
		kind, samples := kinds[i%len(kinds)], &rendered[i%len(kinds)]
		var err error
		if *samples == nil {
			if *samples, err = kind.render(b.Seconds + staggerSeconds + spareSeconds); err != nil {
				return nil, err
			}
		}
		share, esN0 := float64(i)/float64(b.Carriers), float64(cleanEsN0)
		if b.Weak {
			esN0 = kind.weakEsN0
		}
		copies[i] = copyOf{
			samples: (*samples)[int(share*staggerSeconds*kind.rate):], rate: kind.rate,
			amplitude: math.Sqrt(kind.symbolRate * math.Pow(10, esN0/10)),
		}
		offsetHz := (share+0.5/float64(b.Carriers)-0.5)*usable*b.Rate + mistunedHz
		if copies[i].feed, err = combiner.Add(kind.rate, offsetHz, kind.halfWidthHz); err != nil {
			return nil, err
		}
	}
	return copies, nil
}

func scale(samples []complex64, gain float64) {
	parts := dsp.Parts(samples)
	for i := range parts {
		parts[i] *= float32(gain)
	}
}

func rms(samples []complex64) float64 {
	var sum float64
	for _, part := range dsp.Parts(samples) {
		sum += float64(part * part)
	}
	return math.Sqrt(sum / float64(len(samples)))
}

// Package sensitivity measures how many blocks the whole receiver loses, and how
// many it gets wrong, on signals of random payloads through a stated channel.
package sensitivity

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// Block is a block that was sent, as the receiver would report it.
type Block struct {
	T            float64
	Channel, Hex string
}

// Signal makes one protocol's carrier.
type Signal struct {
	Protocol string
	// Rate is that of its samples, and SpacingHz that of its channels.
	Rate, SymbolRate, HalfWidthHz, SpacingHz float64
	// Send returns at least so many seconds of IQ at unit power, and every block in
	// it in time order. Whatever a decoder cannot know beforehand is random.
	Send func(seconds float64, rng *rand.Rand) ([]complex64, []Block)
}

// Row is one line of the table of sensitivity.
type Row struct {
	Name   string
	Signal *Signal
	// Channel names the blocks that count, and Fading the model, if any.
	Channel, Fading string
	// The row is met if at most the share Loss is lost at EsN0, in decibels.
	EsN0, Loss float64
	// Curve is the levels that its curve is drawn through.
	Curve []float64
}

// Trial is one run of a row.
type Trial struct {
	EsN0, Seconds float64
	Seed          uint64
	// BandRate is 48,000 by default, or whatever the signals need.
	BandRate float64
	// NeighbourDB, unless 0, is the level of a like carrier in the next channel.
	NeighbourDB float64
}

// Count is what came of some trials.
type Count struct {
	// Sent and Heard count the row's blocks, and Wrong those reported as such that
	// were not sent. Stray counts every other block that was not sent.
	Sent, Heard, Wrong, Stray int
}

// Add adds another count.
func (c *Count) Add(other Count) {
	*c = Count{c.Sent + other.Sent, c.Heard + other.Heard, c.Wrong + other.Wrong, c.Stray + other.Stray}
}

// Loss is the share of the blocks that were not heard.
func (c Count) Loss() float64 { return 1 - float64(c.Heard)/float64(c.Sent) }

const (
	// offsetHz keeps the carrier off any bin or raster.
	offsetHz = 430
	// fadingHz is the carrier frequency that sets the Doppler spread: that of the
	// limits in EN 300 392-2 clause 6.6.2.
	fadingHz = 430e6
)

// Measure runs a trial through the receiver with no settings. Blocks that pass
// while it finds the carrier count as lost.
func (r *Row) Measure(ctx context.Context, trial Trial) (Count, error) {
	source, sent, err := r.Band(trial)
	if err != nil {
		return Count{}, err
	}
	var heard []*l3.Block
	err = graph.Decode(ctx, source, graph.Config{Detail: l3.Blocks}, func(e l3.Event) error {
		if b, ok := e.(*l3.Block); ok && (trial.NeighbourDB == 0 || float64(b.OffsetHz.Value) < offsetHz+r.Signal.SpacingHz/2) {
			heard = append(heard, b)
		}
		return nil
	})
	return r.count(sent, heard, trial.Seconds), err
}

// Band returns a trial's input, and the blocks of its wanted carrier.
func (r *Row) Band(trial Trial) (hw.Source, []Block, error) {
	// Enough for the combiner's filters to give all of the trial.
	const tailSeconds = 0.2
	s, rng := r.Signal, rand.New(rand.NewPCG(trial.Seed, 0))
	rate := cmp.Or(trial.BandRate, 48e3)
	if trial.NeighbourDB != 0 {
		rate = max(rate, 4*s.SpacingHz)
	}
	combiner, err := dsp.NewCombiner(rate)
	if err != nil {
		return nil, nil, err
	}
	wanted, sent := s.Send(trial.Seconds+tailSeconds, rng)
	if wanted, err = fade(wanted, r.Fading, s.Rate, trial.Seed); err != nil {
		return nil, nil, err
	}
	carriers, feeds := [][]complex64{wanted}, []*dsp.Feed{}
	if trial.NeighbourDB != 0 {
		neighbour, _ := s.Send(trial.Seconds+tailSeconds, rng)
		for i := range neighbour {
			neighbour[i] *= complex(float32(math.Pow(10, trial.NeighbourDB/20)), 0)
		}
		carriers = append(carriers, neighbour)
	}
	for i := range carriers {
		// A neighbour keeps its skirts, which are what reach the wanted channel.
		hz := offsetHz + float64(i)*s.SpacingHz
		feed, err := combiner.Add(s.Rate, hz, min(max(s.HalfWidthHz, 0.4*s.Rate*float64(i)), rate/2-hz))
		if err != nil {
			return nil, nil, err
		}
		feeds = append(feeds, feed)
	}
	for i, feed := range feeds {
		feed.Write(carriers[i])
	}
	band := combiner.Process(nil)[:int(trial.Seconds*rate)]
	dsp.AddNoise(band, dsp.NoisePower(trial.EsN0, s.SymbolRate, rate), rng)
	return hw.NewMemory(hw.Info{Rate: rate}, band), sent, nil
}

func fade(samples []complex64, model string, rate float64, seed uint64) ([]complex64, error) {
	if model == "" {
		return samples, nil
	}
	fading, err := dsp.ParseFading(model, fadingHz)
	if err != nil {
		return nil, err
	}
	impairer, err := dsp.NewImpairer(dsp.Impairments{Fading: fading}, rate, seed)
	if err != nil {
		return nil, err
	}
	return impairer.Process(nil, samples), nil
}

func (r *Row) count(sent []Block, heard []*l3.Block, seconds float64) (c Count) {
	// The end of the input cuts into the blocks that start this close to it.
	const sameSeconds, cutSeconds = 0.012, 0.12
	matched, from := make([]bool, len(sent)), 0
	for _, b := range heard {
		for from < len(sent) && sent[from].T < b.T-sameSeconds {
			from++
		}
		found := false
		for i := from; i < len(sent) && sent[i].T <= b.T+sameSeconds && !found; i++ {
			found = !matched[i] && b.Protocol == r.Signal.Protocol && sent[i].Channel == b.Channel && sent[i].Hex == b.Hex
			matched[i] = matched[i] || found
		}
		switch {
		case found:
		case b.Protocol == r.Signal.Protocol && b.Channel == r.Channel:
			c.Wrong++
		default:
			c.Stray++
		}
	}
	for i, b := range sent {
		if b.Channel == r.Channel && b.T < seconds-cutSeconds {
			if c.Sent++; matched[i] {
				c.Heard++
			}
		}
	}
	return c
}

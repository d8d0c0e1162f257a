package speed

import (
	"context"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/modem"
	mptphy "github.com/trunkwave/trunkwave/phy/mpt1327"
	"github.com/trunkwave/trunkwave/phy/nxdn"
	"github.com/trunkwave/trunkwave/phy/tetra"
	"github.com/trunkwave/trunkwave/phy/tetrapol"
)

// demodulator is a modem and its burst sync. Those of TETRAPOL and MPT 1327 keep in
// step by checking their blocks, and so include that.
type demodulator struct {
	protocol             string
	rate, passHz, stopHz float64
	// start returns the input of a new one, which counts its bursts.
	start func(bursts *int) func([]complex64)
}

var demodulators = []demodulator{
	{"dmr", dmr.Rate, 2500, 5700, func(bursts *int) func([]complex64) {
		return dmr.NewReceiver(func(*dmr.Burst) bool { *bursts++; return true }).IQ
	}},
	{"tetra", tetra.Rate, 12500, 17500, func(bursts *int) func([]complex64) {
		return tetra.NewFramer(func(*tetra.Burst) tetra.Verdict { *bursts++; return tetra.Periodic }).IQ
	}},
	nxdnDemodulator(nxdn.Rate4800, 1100, 3100),
	nxdnDemodulator(nxdn.Rate9600, 2200, 5800),
	{"mpt1327", modem.FFSKRate, mptphy.PassHz, mptphy.StopHz, func(bursts *int) func([]complex64) {
		return mpt1327.NewReceiver(codewordCounter{bursts}).IQ
	}},
	{"tetrapol", modem.GMSKRate, 3400, 6400, func(bursts *int) func([]complex64) {
		return tetrapol.NewReceiver(func(*tetrapol.Received) { *bursts++ }).IQ
	}},
}

func nxdnDemodulator(rate nxdn.Rate, passHz, stopHz float64) demodulator {
	return demodulator{"nxdn", rate.SampleRate(), passHz, stopHz, func(bursts *int) func([]complex64) {
		return nxdn.NewReceiver(rate, func(*nxdn.Frame) bool { *bursts++; return true }).IQ
	}}
}

type codewordCounter struct{ count *int }

func (c codewordCounter) Block(mpt1327.Block)           { *c.count++ }
func (codewordCounter) Incomplete(mpt1327.Message) bool { return false }
func (codewordCounter) Message(mpt1327.Message)         {}
func (codewordCounter) Burst(_, _ float64)              {}

// Demodulators returns, for each protocol in a recording of IQ, the job of
// demodulating its carrier with the most blocks.
func Demodulators(ctx context.Context, open Opener, config graph.Config) (map[string]Job, error) {
	summary, err := summarise(ctx, open, config)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(summary.Carriers, func(x, y l3.CarrierSummary) int { return y.Blocks - x.Blocks })
	jobs, most := map[string]Job{}, map[string]int{}
	for _, d := range demodulators {
		at := slices.IndexFunc(summary.Carriers, func(c l3.CarrierSummary) bool { return c.Protocol == d.protocol })
		if at < 0 {
			continue
		}
		samples, err := d.extract(ctx, open, summary.Carriers[at])
		if err != nil {
			return nil, err
		}
		// The summary does not say which of a protocol's modes a carrier has.
		job := d.job(samples)
		if work, _ := job(ctx); work.Blocks > most[d.protocol] {
			jobs[d.protocol], most[d.protocol] = job, work.Blocks
		}
	}
	return jobs, ctx.Err()
}

func (d demodulator) job(samples []complex64) Job {
	// The receiver passes on this much at a time.
	const pieceSeconds = 0.04
	return func(ctx context.Context) (Work, error) {
		work := Work{Seconds: float64(len(samples)) / d.rate, Samples: int64(len(samples)), Carriers: 1}
		take := d.start(&work.Blocks)
		for piece := range slices.Chunk(samples, int(pieceSeconds*d.rate)) {
			take(piece)
		}
		return work, ctx.Err()
	}
}

// extract returns the start of a carrier as the demodulator takes it, or nothing
// if the recording is not of IQ.
func (d demodulator) extract(ctx context.Context, open Opener, c l3.CarrierSummary) ([]complex64, error) {
	const longestSeconds = 60
	source, err := open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	if source.Info().Signal != hw.IQ {
		return nil, nil
	}
	band, err := dsp.NewChannelizer(source.Info().Rate)
	if err != nil {
		return nil, err
	}
	filter, err := dsp.NewResampler[complex64](band.ChannelRate(), d.rate, d.passHz, d.stopHz)
	if err != nil {
		return nil, err
	}
	channel, hop := band.NewChannel(float64(c.OffsetHz)), make([]complex64, band.Hop())
	var spectrum, wide, samples []complex64
	for float64(len(samples)) < longestSeconds*d.rate && ctx.Err() == nil {
		if n, err := fill(hop, source); err != nil {
			return nil, err
		} else if n < len(hop) {
			break
		}
		spectrum = band.Process(spectrum[:0], hop)
		wide = channel.Process(wide[:0], spectrum, 0)
		samples = filter.Process(samples, wide)
	}
	for i := 0; c.Inverted && i < len(samples); i++ {
		samples[i] = complex(real(samples[i]), -imag(samples[i]))
	}
	return samples, nil
}

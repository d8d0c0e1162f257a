package graph

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

const (
	// batchSeconds is the step in which the graph works. Every decision falls on
	// the boundary of a batch, which is why timing and chunking cannot change one.
	batchSeconds = 0.04
	batchBits    = 512
	// historyBatches are kept, so that a new trial can start in the past.
	historyBatches = 10
	// travellingBatches are on their way between the stages.
	travellingBatches = 4
	// A gap of up to longestBridge batches is filled with silence, which carriers
	// coast through. A longer one is skipped, and they are found anew.
	longestBridge = 50
)

// batch is a stretch of the input.
type batch struct {
	index int
	// samples is what was read. It is returned to the pool once it has been turned
	// into the form below that suits the signal.
	samples []complex64
	audio   []float32
	bits    []uint8
	spectra []complex64
	power   []float32
	signals []signal
	// dc is the receiver's DC offset, or zero if it does not stand out.
	dc complex64

	// scrap is set when less than half of it is real samples.
	scrap bool
	// last marks the end of the input, and err says why if it was not a clean one.
	last   bool
	err    error
	health health
	// gaps began in this batch, and skipped whole batches of a long one come before it.
	gaps    []gap
	skipped int
	// silent is how many of its samples stand for lost ones.
	silent int
	// load is that of a live source when the batch was read.
	load float64
}

// gap is a loss of samples at a place in a batch.
type gap struct {
	hw.Gap
	at int
}

// input is the stages that read the source and transform it.
type input struct {
	source      hw.Source
	info        hw.Info
	channelizer *dsp.Channelizer
	finder      *finder
	batchLength int

	// owed is how much of a gap the reader has yet to fill or skip.
	owed int64

	freeBatches chan *batch
	freeSamples chan []complex64
}

func newInput(source hw.Source) (*input, error) {
	in := &input{source: source, info: source.Info(), batchLength: batchBits}
	if err := checkRate(in.info); err != nil {
		return nil, err
	}
	switch in.info.Signal {
	case hw.IQ:
		var err error
		if in.channelizer, err = dsp.NewChannelizer(in.info.Rate); err != nil {
			return nil, err
		}
		in.finder = newFinder(in.channelizer.Size(), in.channelizer.BinHz())
		hop := in.channelizer.Hop()
		in.batchLength = hop * int(math.Round(batchSeconds*in.info.Rate/float64(hop)))
	case hw.Audio:
		in.batchLength = int(batchSeconds * in.info.Rate)
	}
	in.freeBatches = make(chan *batch, historyBatches+travellingBatches)
	for range cap(in.freeBatches) {
		in.freeBatches <- new(batch)
	}
	in.freeSamples = make(chan []complex64, 3)
	for range cap(in.freeSamples) {
		in.freeSamples <- make([]complex64, in.batchLength)
	}
	return in, nil
}

// startOf is the time of a batch's first sample. Bits have no rate of their own,
// so their decoders keep the time.
func (in *input) startOf(index int) float64 {
	if in.info.Signal == hw.Bits {
		return 0
	}
	return float64(index) * float64(in.batchLength) / in.info.Rate
}

func receive[T any](ctx context.Context, from <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-from:
	case <-ctx.Done():
	}
	return value, ok
}

// read fills batches until the source ends.
func (in *input) read(ctx context.Context, out chan<- *batch) {
	for ctx.Err() == nil {
		b, ok := receive(ctx, in.freeBatches)
		if !ok {
			return
		}
		if b.samples, ok = receive(ctx, in.freeSamples); !ok {
			return
		}
		filled, err := in.fill(b)
		if live, ok := in.source.(hw.Live); ok {
			b.load = live.Load()
		}
		b.samples, b.last, b.err = b.samples[:filled], err != nil, nil
		if !errors.Is(err, io.EOF) {
			b.err = err
		}
		select {
		case out <- b:
		case <-ctx.Done():
		}
		if err != nil {
			return
		}
	}
}

func (in *input) fill(b *batch) (filled int, err error) {
	const maxEmptyReads = 100
	samples := b.samples[:in.batchLength]
	b.gaps, b.skipped, b.silent = b.gaps[:0], 0, 0
	if whole := in.owed / int64(len(samples)); whole > longestBridge {
		b.skipped, in.owed = int(whole), in.owed%int64(len(samples))
	}
	for empty := 0; filled < len(samples) && err == nil; {
		n := int(min(in.owed, int64(len(samples)-filled)))
		clear(samples[filled:][:n])
		b.silent += n
		if in.owed -= int64(n); n == 0 {
			n, err = in.source.Read(samples[filled:])
		}
		if lost, ok := errors.AsType[*hw.Gap](err); ok {
			b.gaps, in.owed, err = append(b.gaps, gap{*lost, filled + n}), max(lost.Samples, 0), nil
		}
		if filled += n; n > 0 {
			empty = 0
		} else if empty++; empty == maxEmptyReads && err == nil {
			err = io.ErrNoProgress
		}
	}
	return filled, err
}

// transform turns each batch into what the decoders take. It always ends with a
// last batch.
func (in *input) transform(ctx context.Context, from <-chan *batch, out chan<- *batch) {
	defer close(out)
	var seen health
	var dc dcEstimator
	for index, last := 0, false; !last; index++ {
		b, ok := receive(ctx, from)
		if !ok {
			b = &batch{last: true, err: ctx.Err()}
		}
		index += b.skipped
		seen.count(b, in.batchLength)
		seen.inspect(b.samples, in.info)
		b.index, b.health, last = index, seen, b.last
		b.scrap = len(b.samples)-b.silent < in.batchLength/2
		in.convert(b, &dc)
		if ok {
			in.freeSamples <- b.samples
		}
		b.samples = nil
		out <- b
	}
}

func (in *input) convert(b *batch, dc *dcEstimator) {
	b.audio, b.bits = b.audio[:0], b.bits[:0]
	switch in.info.Signal {
	case hw.Audio:
		for _, sample := range b.samples {
			b.audio = append(b.audio, real(sample))
		}
	case hw.Bits:
		for _, sample := range b.samples {
			b.bits = append(b.bits, uint8(real(sample))&1)
		}
	case hw.IQ:
		samples, hop := b.samples, in.channelizer.Hop()
		if b.last {
			// Silence pushes the end through the filters; the DC keeps it from being a step.
			for len(samples) < (len(b.samples)/hop+2)*hop {
				samples = append(samples, dc.offset)
			}
		}
		b.spectra = in.channelizer.Process(b.spectra[:0], samples)
		if b.power == nil {
			b.power = make([]float32, in.channelizer.Size())
		}
		in.channelizer.Power(b.power, b.spectra)
		b.dc = dc.update(b.spectra, b.power, b.index == 0)
		b.signals = append(b.signals[:0], in.finder.find(b)...)
	}
}

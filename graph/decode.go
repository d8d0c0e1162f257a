// Package graph is the receiver: it finds every carrier in a source, names its
// protocol and reports what the network is doing.
package graph

import (
	"context"
	"errors"
	"fmt"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// ErrConfig marks an error in the options, or in how they fit the source.
var ErrConfig = errors.New("wrong option")

// Decode reads a source to its end and calls handle, on the caller's goroutine,
// with each event in time order. The last is an [l3.Summary]. The same samples
// give the same events however they are read and however many cores there are.
//
// Cancelling ctx ends the input early: open calls are closed, the summary is sent
// and the context's error is returned. The same goes for an error from the source.
// An error from handle stops at once. In each case a Read that is under way is
// left to finish by itself.
func Decode(ctx context.Context, source hw.Source, config Config, handle func(l3.Event) error) error {
	active, err := startProtocols(config)
	if err != nil {
		return err
	}
	in, err := newInput(source)
	if err != nil {
		return err
	}
	b, err := newBand(in, active, config)
	if err != nil {
		return err
	}

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	read, transformed := make(chan *batch, 1), make(chan *batch, 1)
	reports := make(chan report, 4)
	go in.read(ctx, read)
	go in.transform(ctx, read, transformed)
	go b.run(transformed, reports)

	m := newMerger(in.info, active, config.ChannelMap, handle)
	m.tracker.Recall(config.LearntChannels)
	for r := range reports {
		if m.take(r); m.err != nil {
			cancel()
		}
		err = r.err
	}
	if m.err != nil {
		return m.err
	}
	return err
}

func checkRate(info hw.Info) error {
	// Audio is filtered in one step, which is practical only at audio rates.
	const maxAudioRate = 1e6
	highest := dsp.MaxRate
	if info.Signal == hw.Audio {
		highest = maxAudioRate
	}
	if info.Signal != hw.Bits && !(info.Rate >= dsp.MinRate && info.Rate <= highest) {
		return fmt.Errorf("%w: the rate is %.10g samples a second, and must be from %.0f to %.0f",
			ErrConfig, info.Rate, dsp.MinRate, highest)
	}
	return nil
}

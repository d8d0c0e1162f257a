package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio"
)

// runLive decodes radios side by side until the context or --duration ends.
func (d *decodeCommand) runLive(ctx context.Context, names []string, config graph.Config, outputs *outputs) error {
	if d.input.format != "" {
		return usagef("--format is for recordings: a radio has its own")
	}
	radios, err := d.openRadios(ctx, names)
	defer func() {
		for _, r := range radios {
			r.Close()
		}
	}()
	if err != nil {
		return unlessStopped(ctx, err)
	}

	// A radio is reopened for ever, so what fails is an output, which they all share.
	ctx, stopAll := context.WithCancel(ctx)
	defer stopAll()
	errs := make([]error, len(radios))
	var running sync.WaitGroup
	for i, label := range radioLabels(radios) {
		running.Go(func() {
			config := config
			out, err := outputs.forInput(radioOrigin(label, cmp.Or(label, radios[i].Name()), radios[i].Info()), &config)
			if err == nil {
				err = graph.Decode(ctx, limit(radios[i], d.input.duration), config, out.Handle)
				err = errors.Join(unlessStopped(ctx, err), out.Close())
			}
			if errs[i] = err; err != nil {
				stopAll()
			}
		})
	}
	running.Wait()
	return errors.Join(errs...)
}

// openRadios returns those that it opened even when another fails.
func (d *decodeCommand) openRadios(ctx context.Context, names []string) (radios []*radio.Receiver, err error) {
	tunings := make([]tuning, len(names))
	for i, name := range names {
		if !isLive(name) {
			return nil, usagef("%s is not a radio, and radios and recordings cannot be decoded in one run", name)
		}
		if tunings[i], err = d.radio.tune(name, d.input.center, d.input.rate); err != nil {
			return nil, err
		}
	}
	// One that was named must not be taken by one that may be any.
	slices.SortStableFunc(tunings, func(x, y tuning) int {
		return min(strings.Count(y.name, ":"), 1) - min(strings.Count(x.name, ":"), 1)
	})
	for _, t := range tunings {
		r, err := t.open(ctx, d.log)
		if err != nil {
			return radios, err
		}
		radios = append(radios, r)
	}
	return radios, nil
}

// radioLabels tells several radios apart, even dongles that share a serial.
func radioLabels(radios []*radio.Receiver) []string {
	labels := make([]string, len(radios))
	for i := 0; i < len(radios) && len(radios) > 1; i++ {
		label := radios[i].Name()
		if slices.Contains(labels, label) {
			label = fmt.Sprintf("%s#%d", label, i+1)
		}
		labels[i] = label
	}
	return labels
}

// limited is a live source that ends after a number of samples, lost ones included.
type limited struct {
	hw.Live
	left atomic.Int64
}

// limit sets no limit for a duration of zero.
func limit(source hw.Live, duration seconds) hw.Live {
	if duration == 0 {
		return source
	}
	l := &limited{Live: source}
	l.left.Store(int64(math.Round(float64(duration) * source.Info().Rate)))
	return l
}

// Load is nothing once the rest fits in any radio's buffer: there is no need to shed work.
func (l *limited) Load() float64 {
	const bufferedSeconds = 3
	if float64(l.left.Load()) <= bufferedSeconds*l.Info().Rate {
		return 0
	}
	return l.Live.Load()
}

func (l *limited) Read(dst []complex64) (int, error) {
	left := l.left.Load()
	if left == 0 {
		return 0, io.EOF
	}
	n, err := l.Live.Read(dst[:min(int64(len(dst)), left)])
	left -= int64(n)
	if gap, ok := errors.AsType[*hw.Gap](err); ok {
		gap.Samples = min(gap.Samples, left)
		left -= gap.Samples
	}
	l.left.Store(left)
	return n, err
}

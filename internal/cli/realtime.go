package cli

import (
	"context"
	"errors"
	"time"

	"github.com/trunkwave/trunkwave/hw"
)

// paced is a source that gives no sample before its time.
type paced struct {
	hw.Source
	stop    <-chan struct{}
	started time.Time
	samples int64
}

func (f *replayFlags) pace(ctx context.Context, source hw.Source) hw.Source {
	if !f.realtime {
		return source
	}
	return &paced{Source: source, stop: ctx.Done(), started: time.Now()}
}

func (p *paced) Read(dst []complex64) (int, error) {
	n, err := p.Source.Read(dst)
	p.samples += int64(n)
	if gap, ok := errors.AsType[*hw.Gap](err); ok {
		p.samples += gap.Samples
	}
	// Waiting for a time, not for a length, keeps delays from adding up.
	due := seconds(float64(p.samples) / p.Info().Rate)
	select {
	case <-time.After(time.Until(p.started.Add(due.duration()))):
	case <-p.stop:
	}
	return n, err
}

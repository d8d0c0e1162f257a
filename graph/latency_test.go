package graph

import (
	"context"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

// waitingRadio is a live source that has no more samples yet.
type waitingRadio struct {
	hw.Source
	ctx context.Context
}

func (waitingRadio) Load() float64 { return 0 }

func (r waitingRadio) Read(dst []complex64) (int, error) {
	n, err := r.Source.Read(dst)
	if err != nil {
		<-r.ctx.Done()
	}
	return n, err
}

// The clock here is the samples that the radio has given. The time-out only ends a
// test that has failed.
func TestALiveEventNeedsOnly90msOfLaterSamples(t *testing.T) {
	const rate, burstSeconds, allowed = 240000, 0.0275, 0.09
	for slot := 20; slot < 24; slot++ {
		carrier, sent := control(1, 40, rate)
		end := 0.03*float64(slot) + 0.0025 + burstSeconds
		band := noisy(testsignal.NewBand(rate, end+allowed).Add(carrier, testsignal.Placement{OffsetHz: 5000}), 25)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		inTime := false
		_ = Decode(ctx, waitingRadio{band.Source(), ctx}, everything, func(e l3.Event) error {
			if b, ok := e.(*l3.Block); ok && b.Channel == "CSBK" && b.Hex[:20] == sent[slot] {
				inTime = ctx.Err() == nil
				cancel()
			}
			return nil
		})
		if cancel(); !inTime {
			t.Fatalf("the block that ended at %g s had not come %g s later", end, allowed)
		}
	}
}

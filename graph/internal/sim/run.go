package sim

import (
	"context"
	"fmt"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/l3/station"
)

// stepSeconds is how far each network runs in its turn.
const stepSeconds = 0.05

// start builds the stations for a run.
func (s *Scenario) start(onAir bool, j *journal) (*world, error) {
	w, err := s.build(onAir, j)
	if err != nil {
		return nil, err
	}
	for _, n := range w.networks {
		p := n.Protocol
		filter, err := dsp.NewResampler[complex64](p.Rate, p.ReceiveRate, p.PassHz, p.StopHz)
		for i := 0; err == nil && i < len(n.paths); i++ {
			err = n.paths[i].connect(filter)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", n.name, err)
		}
	}
	return w, nil
}

func (w *world) runUntil(t float64) error {
	for _, n := range w.networks {
		if err := n.runUntil(t); err != nil {
			return err
		}
	}
	return w.journal.release(min(t-journalDelay, w.scenario.Seconds))
}

func (w *world) occurrences() (count int) {
	for _, n := range w.networks {
		for _, o := range n.due {
			count += o.within(w.scenario.Seconds)
		}
	}
	return count
}

// Simulate runs the scenario through its impairments. It hands on each record of the
// exchange in time order, and returns how each action went.
func (s *Scenario) Simulate(ctx context.Context, handle func(station.Record) error) ([]station.Outcome, error) {
	j := &journal{onRecord: handle}
	w, err := s.start(false, j)
	if err != nil {
		return nil, err
	}
	if count := w.occurrences(); count > maxOutcomes {
		return nil, fmt.Errorf("%s: its actions are due %d times, and a simulation reports up to %d: shorten it", s.name, count, maxOutcomes)
	}
	t := 0.0
	for step := 1; t < s.Seconds && ctx.Err() == nil; step++ {
		t = min(float64(step)*stepSeconds, s.Seconds)
		if err := w.runUntil(t); err != nil {
			return nil, err
		}
	}
	if err := j.release(t + journalDelay); err != nil {
		return nil, err
	}
	return j.sortedOutcomes(), ctx.Err()
}

package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// journalDelay is how many seconds back a station may date what it reports.
const journalDelay = 2

// journal puts what all networks report in time order.
type journal struct {
	detail   l3.Detail
	onTruth  func(l3.Event) error
	onRecord func(station.Record) error
	centerHz int64

	events   []l3.Event
	records  []station.Record
	outcomes []*station.Outcome
	calls    int
}

func rounded(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }

func (j *journal) truth(on *Path, e l3.Event) {
	if j.onTruth == nil {
		return
	}
	h := e.Head()
	h.T, h.Protocol, h.FreqHz, h.OffsetHz = rounded(h.T), on.network.Protocol.Name, on.FreqHz, l3.Some(on.FreqHz-j.centerHz)
	j.events = append(j.events, e)
}

func (j *journal) record(r station.Record) {
	if j.onRecord != nil {
		r.T = rounded(r.T)
		j.records = append(j.records, r)
	}
}

// release hands on what happened before the time t.
func (j *journal) release(t float64) error {
	if err := releaseBefore(&j.events, t, func(e l3.Event) float64 { return e.Head().T }, j.onTruth); err != nil {
		return err
	}
	return releaseBefore(&j.records, t, func(r station.Record) float64 { return r.T }, j.onRecord)
}

func releaseBefore[T any](held *[]T, t float64, timeOf func(T) float64, handle func(T) error) error {
	items := *held
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(timeOf(a), timeOf(b)) })
	due := 0
	for ; due < len(items) && timeOf(items[due]) < t; due++ {
		if err := handle(items[due]); err != nil {
			return err
		}
	}
	*held = slices.Delete(items, 0, due)
	return nil
}

func (j *journal) sortedOutcomes() []station.Outcome {
	outcomes := make([]station.Outcome, len(j.outcomes))
	for i, o := range j.outcomes {
		outcomes[i] = *o
	}
	slices.SortStableFunc(outcomes, func(a, b station.Outcome) int { return cmp.Compare(a.T, b.T) })
	return outcomes
}

package sim

import (
	"github.com/trunkwave/trunkwave/l3/station"
)

// SimulateThrough runs a scenario in which each path's receivers hear through a filter,
// which is made for their sample rate.
func (s *Scenario) SimulateThrough(newFilter func(rate float64) func([]complex64) []complex64) ([]station.Outcome, error) {
	j := &journal{onRecord: func(station.Record) error { return nil }}
	w, err := s.start(false, j)
	if err != nil {
		return nil, err
	}
	for _, n := range w.networks {
		for _, p := range n.paths {
			listeners, filter := p.link.listeners, newFilter(n.Protocol.ReceiveRate)
			p.link.listeners = []func([]complex64){func(samples []complex64) {
				samples = filter(samples)
				for _, receive := range listeners {
					receive(samples)
				}
			}}
		}
	}
	for t := 0.0; t < s.Seconds && err == nil; t += stepSeconds {
		err = w.runUntil(t)
	}
	return j.sortedOutcomes(), err
}

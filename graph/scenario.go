package graph

import (
	"context"
	"fmt"
	"strings"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/smallfile"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// Scenario describes sites, radios and what they do. Its fields start as its text
// gives them, and may be changed before a run. The same scenario always gives the
// same signal and the same exchange.
type Scenario struct {
	Seconds float64
	Seed    uint64
	// Rate and CenterHz are those of the band, or 0 to fit it to the sites.
	Rate, CenterHz float64
	// EsN0, in decibels, replaces that of every site if it is known.
	EsN0 l3.Optional[float64]

	parsed *sim.Scenario
}

// ReadScenario reads a scenario file. An error names each mistake by its line.
func ReadScenario(path string) (*Scenario, error) {
	text, err := smallfile.Read(path, sim.MaxBytes)
	if err != nil {
		return nil, err
	}
	return ParseScenario(path, text)
}

// ParseScenario reads a scenario from its YAML text, as if from the file name.
func ParseScenario(name string, text []byte) (*Scenario, error) {
	parsed, err := sim.Parse(name, text, transmitters())
	if err != nil {
		return nil, err
	}
	o := parsed.Options
	return &Scenario{Seconds: o.Seconds, Seed: o.Seed, Rate: o.Rate, CenterHz: o.CenterHz, parsed: parsed}, nil
}

// BusySite returns the text of a scenario in which one site is busy with
// registrations, calls and messages for as long as it runs. Its first channel is
// at the centre of the band. A rate or a centre of 0 is chosen for the protocol.
func BusySite(protocol string, rate, centerHz float64) ([]byte, error) {
	if err := (&sim.Options{Seconds: 1, Rate: rate, CenterHz: centerHz}).Check(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrConfig, err)
	}
	var names []string
	for _, p := range transmitters() {
		if names = append(names, p.Name); p.Name == protocol {
			return sim.BusySite(p, rate, centerHz), nil
		}
	}
	return nil, fmt.Errorf("%w: unknown protocol %q: use %s", ErrConfig, protocol, strings.Join(names, ", "))
}

func transmitters() []*sim.Protocol {
	var all []*sim.Protocol
	for _, p := range protocols {
		all = append(all, p.stations)
	}
	return all
}

func (s *Scenario) withOptions() (*sim.Scenario, error) {
	if s.parsed == nil {
		return nil, fmt.Errorf("%w: a scenario must come from ReadScenario or ParseScenario", ErrConfig)
	}
	run := *s.parsed
	run.Options = sim.Options{Seconds: s.Seconds, Seed: s.Seed, Rate: s.Rate, CenterHz: s.CenterHz, EsN0: s.EsN0}
	if err := run.Check(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrConfig, err)
	}
	return &run, nil
}

// Simulate runs the scenario's radios and controllers against each other, through
// their modems and its impairments. It calls handle with each record of the
// exchange in time order, and returns how each action went. Cancelling ctx ends
// the run early, with the outcomes so far.
func (s *Scenario) Simulate(ctx context.Context, handle func(station.Record) error) ([]station.Outcome, error) {
	run, err := s.withOptions()
	if err != nil {
		return nil, err
	}
	if handle == nil {
		handle = func(station.Record) error { return nil }
	}
	return run.Simulate(ctx, handle)
}

// Transmission is the band that a scenario's stations send in. It is an
// [hw.Source], which renders its samples as they are read.
type Transmission struct{ renderer *sim.Renderer }

// Transmit returns the scenario's band. Unless truth is nil, reading the band calls
// it with the events, to the given detail, of what was sent. They come in time
// order, some seconds behind the samples, and all before the end.
func (s *Scenario) Transmit(detail l3.Detail, truth func(l3.Event) error) (*Transmission, error) {
	run, err := s.withOptions()
	if err != nil {
		return nil, err
	}
	renderer, err := run.Render(detail, truth)
	if err != nil {
		return nil, err
	}
	return &Transmission{renderer}, nil
}

// Info describes the band.
func (t *Transmission) Info() hw.Info { return t.renderer.Info() }

// Read renders the next samples.
func (t *Transmission) Read(dst []complex64) (int, error) { return t.renderer.Read(dst) }

// Omitted describes the downlinks that are left out because they lie outside the band.
func (t *Transmission) Omitted() []string { return t.renderer.Omitted }

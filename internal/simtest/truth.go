package simtest

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Band is a scenario that has been rendered.
type Band struct {
	Info    hw.Info
	Samples []complex64
	Truth   []l3.Event
}

// Render renders a scenario in memory.
func Render(t testing.TB, scenario *graph.Scenario) *Band {
	t.Helper()
	b := &Band{}
	transmission, err := scenario.Transmit(l3.Blocks, func(e l3.Event) error {
		b.Truth = append(b.Truth, e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	b.Info = transmission.Info()
	b.Samples = make([]complex64, 0, int(scenario.Seconds*b.Info.Rate)+1)
	for n := 0; err == nil; b.Samples = b.Samples[:len(b.Samples)+n] {
		n, err = transmission.Read(b.Samples[len(b.Samples):cap(b.Samples)])
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return b
}

// Source returns a source that reads the band.
func (b *Band) Source() hw.Source { return hw.NewMemory(b.Info, b.Samples) }

// Decode returns the band's events, down to its blocks.
func (b *Band) Decode(t testing.TB, config graph.Config) []l3.Event {
	t.Helper()
	var events []l3.Event
	config.Detail = l3.Blocks
	err := graph.Decode(t.Context(), b.Source(), config, func(e l3.Event) error {
		events = append(events, e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return events
}

// WantTruth checks that decoding the band gives back its truth and nothing more:
// the same blocks, registrations, calls and messages, and each system. It returns
// the decoded events. The last second, which the end cuts into, is left out.
func (b *Band) WantTruth(t testing.TB, config graph.Config) []l3.Event {
	t.Helper()
	const mostReports = 15
	decoded := b.Decode(t, config)
	end := float64(len(b.Samples))/b.Info.Rate - 1
	sent, heard := facts(b.Truth), facts(decoded)
	if len(sent) == 0 {
		t.Fatal("the truth is empty")
	}
	faults := append(unmatched(sent, heard, end, "not heard"), unmatched(heard, sent, end, "not sent")...)
	for _, e := range b.Truth {
		if system, ok := e.(*l3.System); ok && !slices.ContainsFunc(decoded, func(d l3.Event) bool { return describes(d, system) }) {
			faults = append(faults, fmt.Sprintf("not heard: %s system %s", system.Protocol, system.ID))
		}
	}
	for _, fault := range faults[:min(len(faults), mostReports)] {
		t.Error(fault)
	}
	if len(faults) > mostReports {
		t.Errorf("and %d more", len(faults)-mostReports)
	}
	return decoded
}

func describes(e l3.Event, want *l3.System) bool {
	system, ok := e.(*l3.System)
	return ok && system.Protocol == want.Protocol && !slices.ContainsFunc(want.ID, func(field pdu.Field) bool {
		got, ok := system.ID.Get(field.Name)
		return !ok || got.String() != field.String()
	})
}

// fact is what the truth and the receiver must agree on, to within some seconds.
type fact struct {
	text         string
	t, tolerance float64
}

func facts(events []l3.Event) []fact {
	// A controller decides some time before it is heard to.
	const blockSeconds, eventSeconds, rasterHz = 0.012, 2, 6250
	var all []fact
	calls := map[int]*callFact{}
	for _, e := range events {
		h := e.Head()
		add := func(tolerance float64, format string, args ...any) {
			all = append(all, fact{h.Protocol + " " + fmt.Sprintf(format, args...), h.T, tolerance})
		}
		switch e := e.(type) {
		case *l3.Block:
			add(blockSeconds, "block at %.0f Hz: %s %s", rasterHz*math.Round(float64(h.FreqHz)/rasterHz), e.Channel, e.Hex)
		case *l3.Registration:
			if e.Result != l3.Requested {
				add(eventSeconds, "registration of %d: %s %s", e.Radio, e.Action, e.Result)
			}
		case *l3.Message:
			add(eventSeconds, "message %s, status %s, text %q, data %s", parties(e.Source, e.Target, e.Group), known(e.Status), e.Text, e.Data)
		case *l3.Call:
			if e.Phase == l3.Start {
				calls[e.Number] = &callFact{index: len(all)}
				add(eventSeconds, "call")
			}
			call := calls[e.Number]
			all[call.index].text = h.Protocol + " " + call.describe(e)
		}
	}
	return all
}

// callFact gathers a call's first source and target.
type callFact struct {
	index          int
	source, target l3.Optional[int64]
}

func (c *callFact) describe(e *l3.Call) string {
	c.source, c.target = c.source.Or(e.Source), c.target.Or(e.Target)
	return fmt.Sprintf("%s call %s, emergency %t", e.Service, parties(c.source, c.target, e.Group), e.Emergency)
}

func parties(source, target l3.Optional[int64], group bool) string {
	return fmt.Sprintf("from %s to %s, group %t", known(source), known(target), group)
}

func known[T comparable](o l3.Optional[T]) string {
	if !o.Known {
		return "unknown"
	}
	return fmt.Sprint(o.Value)
}

// unmatched describes those of some facts, before the end, that others lack.
func unmatched(some, others []fact, end float64, fault string) []string {
	times := map[string][]float64{}
	for _, f := range others {
		times[f.text] = append(times[f.text], f.t)
	}
	var faults []string
	for _, f := range some {
		candidates := times[f.text]
		if i := slices.IndexFunc(candidates, func(t float64) bool { return math.Abs(t-f.t) <= f.tolerance }); i >= 0 {
			times[f.text] = candidates[i+1:]
		} else if f.t < end-f.tolerance {
			faults = append(faults, fmt.Sprintf("%s: at %.3f s, %s", fault, f.t, f.text))
		}
	}
	return faults
}

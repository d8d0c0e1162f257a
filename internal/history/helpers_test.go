package history

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

const controlHz = 460_000_000

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tempPath(t testing.TB) string { return filepath.Join(t.TempDir(), "a #1?.db") }

// newStore returns a store with no queue, so that a test decides when it is written.
func newStore(t testing.TB, path string) *Store {
	s := must(open(path, 0))
	t.Cleanup(func() { s.Close() })
	return s
}

// entries runs events through a sink, and leaves out the end of the run.
func entries(run Run, events ...l3.Event) (made []Entry) {
	if run.Start.IsZero() {
		run.Start = noon
	}
	sink := NewSink(run, func(e Entry) { made = append(made, e) })
	for _, e := range events {
		must(0, sink.Handle(e))
	}
	must(0, sink.Close())
	return made[:len(made)-1]
}

func (s *Store) hear(receiver string, events ...l3.Event) {
	must(0, s.Write(entries(Run{Receiver: receiver}, events...)))
}

func at(t float64) l3.Header {
	return l3.Header{T: t, Protocol: "dmr", Carrier: 1, FreqHz: controlHz, OffsetHz: l3.Some[int64](0)}
}

func siteID(network, site int) pdu.Fields {
	return pdu.Fields{pdu.IntField("colour_code", 1), pdu.IntField("net", network), pdu.IntField("site", site)}
}

func site(network, number int, channels ...l3.Channel) *l3.System {
	return &l3.System{Header: at(0), ID: siteID(network, number), Variant: "Tier III", Channels: channels}
}

// talk is the start and the end of a group call.
func talk(number int, from, until float64, source, group int64) []l3.Event {
	info := l3.CallInfo{Source: l3.Some(source), Target: l3.Some(group), Group: true, Service: l3.Voice, Channel: l3.Some(5)}
	return []l3.Event{
		&l3.Call{Header: at(from), Number: number, Phase: l3.Start, CallInfo: info},
		&l3.Call{Header: at(until), Number: number, Phase: l3.End, CallInfo: info, Duration: l3.Some(until - from), Cause: "released"},
	}
}

// on puts a system's event before the others.
func on(system *l3.System, lists ...[]l3.Event) []l3.Event {
	events := []l3.Event{system}
	for _, list := range lists {
		events = append(events, list...)
	}
	return events
}

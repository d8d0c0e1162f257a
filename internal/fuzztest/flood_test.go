package fuzztest

import (
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

var floodSteps = flag.Int("flood", 10000, "how many steps TestNoTableGrowsWithAFlood plays")

// garbled gives a step other identities, and now and then another meaning or place.
func garbled(s step, rng *rand.Rand) step {
	s.data, s.wait = slices.Clone(s.data), min(s.wait, rng.IntN(2)*3)
	for range min(rng.IntN(5), len(s.data)) {
		s.data[rng.IntN(len(s.data))] = byte(rng.Uint32())
	}
	switch rng.IntN(32) {
	case 0:
		s.kind ^= 1 << rng.IntN(8)
	case 1, 2:
		s.uplink = !s.uplink
	case 3:
		s.carrier = rng.IntN(carriers)
	}
	return s
}

// tables finds the most entries in each slice and map that a value can reach, by field.
type tables struct {
	longest map[string]int
	seen    map[uintptr]bool
}

func (m *tables) measure(field string, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() && !m.seen[v.Pointer()] && v.Type() != reflect.TypeFor[*band]() && v.Type() != reflect.TypeFor[*testing.T]() {
			m.seen[v.Pointer()] = true
			m.measure(field, v.Elem())
		}
	case reflect.Interface:
		m.measure(field, v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			m.measure(v.Type().String()+"."+v.Type().Field(i).Name, v.Field(i))
		}
	case reflect.Slice, reflect.Map, reflect.Array:
		if v.Type().Elem().Kind() <= reflect.Complex128 && v.Kind() != reflect.Map {
			m.longest[field] = max(m.longest[field], v.Len()/256) // a buffer of bits or samples
			return
		}
		m.longest[field] = max(m.longest[field], v.Len())
		for _, item := range v.Seq2() {
			m.measure(field, item)
		}
	}
}

// This finds a table that has no bound. Each protocol's own tests fill those that have.
func TestNoTableGrowsWithAFlood(t *testing.T) {
	const usual = 256
	larger := map[string]int{
		"l3.siteDirectory.byID": 4096, "l3.site.channels": 1024, "l3.System.Channels": 1024, "l3.Tracker.calls": 4096,
		"tetra.Joiner.channels": 1024, "tetra.Receiver.held": 512, "tetrapol.Joiner.grants": 1024, "tetrapol.Monitor.terminals": 7 << 12,
	}
	forEachProtocol(t, func(t *testing.T, p *protocol, recorded []step) {
		b, rng := newBand(t, p, l3.Calls), rand.New(rand.NewPCG(1, 2))
		b.play(recorded)
		for i := range *floodSteps {
			b.play([]step{garbled(recorded[i%len(recorded)], rng)})
		}
		found := tables{map[string]int{}, map[uintptr]bool{}}
		found.measure("", reflect.ValueOf([]any{b.stack, b.tracker}))
		for field, entries := range found.longest {
			if entries > max(usual, larger[field]) {
				t.Errorf("%s has %d entries", field, entries)
			}
		}
		b.fallSilent()
	})
}

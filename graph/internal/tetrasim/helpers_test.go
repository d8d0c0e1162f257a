package tetrasim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

// story is a scenario on the cell "hill", and what must come of it. Its radios are
// ann, bob and cat in group 9, and dan, eve and fay in none.
type story struct {
	seconds float64
	// hill holds more keys of the cell, and dale, if set, those of a second one.
	hill, dale string
	// radios holds more keys of some radios.
	radios  map[string]string
	actions []string
	want    []string
	counts  map[string]int
}

func (s story) text() string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	line("seconds: %g\nsites:", s.seconds)
	if !strings.Contains(s.hill, "channels") {
		s.hill = "channels: [{freq: 460M}], " + s.hill
	}
	line("  - {name: hill, protocol: tetra, network: n, %s}", s.hill)
	if s.dale != "" {
		line("  - {name: dale, protocol: tetra, network: n, channels: [{freq: 460.1125M}], %s}", s.dale)
	}
	line("radios:")
	for i, name := range []string{"ann", "bob", "cat", "dan", "eve", "fay"} {
		keys := s.radios[name]
		for _, usual := range []string{"site: hill", "answer_after: 0.3", []string{"groups: [9]", "groups: []"}[i/3]} {
			if key, _, _ := strings.Cut(usual, ":"); !strings.Contains(keys, key+":") {
				keys = usual + ", " + keys
			}
		}
		line("  - {name: %s, id: %d, %s}", name, 101+i, keys)
	}
	line("actions:")
	for _, action := range s.actions {
		at, rest, _ := strings.Cut(action, " ")
		who, does, _ := strings.Cut(rest, " ")
		actor := "radio"
		if who == "hill" || who == "dale" {
			actor = "site"
		}
		line("  - {at: %s, %s: %s, do: %s}", at, actor, who, does)
	}
	return text.String()
}

func (s story) run(t *testing.T) *simtest.Run {
	t.Helper()
	run := simtest.Simulate(t, s.text())
	run.Want(s.want...)
	for pattern, count := range s.counts {
		run.WantCount(pattern, count)
	}
	return run
}

func tell(t *testing.T, stories map[string]story) {
	t.Helper()
	t.Parallel()
	for name, s := range stories {
		t.Run(name, func(t *testing.T) {
			if s.seconds > 10 {
				skipIfShort(t)
			} else {
				t.Parallel()
			}
			s.run(t)
		})
	}
}

// skipIfShort skips a long test, or runs it in parallel.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
}

// wantApart checks the seconds from one record to another.
func wantApart(t *testing.T, from, to station.Record, least, most float64) {
	t.Helper()
	if seconds := to.T - from.T; seconds < least || seconds > most {
		t.Errorf("%.3f s from %s to %s, want %g to %g", seconds, from.Name, to.Name, least, most)
	}
}

// Package simtest runs scenarios for tests, and checks their exchange and their signal.
package simtest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/l3/station"
)

// Parse reads a scenario from the texts joined. Tabs count as two spaces.
func Parse(t testing.TB, texts ...string) *graph.Scenario {
	t.Helper()
	scenario, err := graph.ParseScenario("test.yaml", []byte(strings.ReplaceAll(strings.Join(texts, "\n"), "\t", "  ")))
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

// WantMistake checks that a scenario is refused in words that include want.
func WantMistake(t testing.TB, want string, texts ...string) {
	t.Helper()
	scenario, err := graph.ParseScenario("test.yaml", []byte(strings.ReplaceAll(strings.Join(texts, "\n"), "\t", "  ")))
	if err == nil {
		_, err = scenario.Transmit(0, nil)
	}
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// Run is a simulation that has been run. A test that fails logs its exchange.
type Run struct {
	t        testing.TB
	Records  []station.Record
	Outcomes []station.Outcome
}

// Simulate runs the scenario that the texts make, as in [Parse].
func Simulate(t testing.TB, texts ...string) *Run {
	t.Helper()
	r := &Run{t: t}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("the exchange:\n" + r.String())
		}
	})
	var err error
	r.Outcomes, err = Parse(t, texts...).Simulate(t.Context(), func(record station.Record) error {
		r.Records = append(r.Records, record)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// line is a record as patterns match it: "alice>hill C_RAND", "alice lost C_ACKD",
// "alice action call", "alice result call ok", "bob note" and "bob state MS".
func line(r station.Record) string {
	if r.Kind == station.Sent {
		return fmt.Sprintf("%s>%s %s %s %s", r.From, r.To, r.Name, r.Fields, r.Text)
	}
	return strings.Join(strings.Fields(fmt.Sprint(r.From, " ", r.Kind, " ", r.Name, " ", r.Text)), " ")
}

// String returns the exchange without its routine PDUs.
func (r *Run) String() string {
	const mostLines = 400
	var lines []string
	for _, record := range r.Records {
		if !record.Routine && len(lines) < mostLines {
			lines = append(lines, fmt.Sprintf("%8.3f %s", record.T, line(record)))
		}
	}
	return strings.Join(lines, "\n")
}

// matches reports whether a record's line starts with the whole words before the
// first | of a pattern, and contains each part after one.
func matches(record station.Record, pattern string) bool {
	text := line(record) + " "
	parts := strings.Split(pattern, "|")
	return strings.HasPrefix(text, strings.TrimSpace(parts[0])+" ") &&
		!slices.ContainsFunc(parts[1:], func(part string) bool { return !strings.Contains(text, strings.TrimSpace(part)) })
}

// Find returns the records that match a pattern, such as "hill>alice C_ACKD",
// "hill> C_ALOHA | mask=0" or "bob note | hello".
func (r *Run) Find(pattern string) []station.Record {
	return slices.DeleteFunc(slices.Clone(r.Records), func(record station.Record) bool { return !matches(record, pattern) })
}

// Want checks that records match the patterns in this order, and returns them.
func (r *Run) Want(patterns ...string) []station.Record {
	r.t.Helper()
	var found []station.Record
	rest := r.Records
	for _, pattern := range patterns {
		i := slices.IndexFunc(rest, func(record station.Record) bool { return matches(record, pattern) })
		if i < 0 {
			r.t.Fatalf("no %q after %q", pattern, patterns[:len(found)])
		}
		found, rest = append(found, rest[i]), rest[i+1:]
	}
	return found
}

// WantCount checks how many records match a pattern.
func (r *Run) WantCount(pattern string, want int) {
	r.t.Helper()
	if got := len(r.Find(pattern)); got != want {
		r.t.Errorf("%d of %q, want %d", got, pattern, want)
	}
}

// WantAllEnd checks that every action got a result, and that those of the verbs
// that last, such as "call", have also ended.
func (r *Run) WantAllEnd(lasting ...string) {
	r.t.Helper()
	for _, o := range r.Outcomes {
		if o.Result == station.Unfinished || o.Result == station.Succeeded && slices.Contains(lasting, o.Do) && !o.Duration.Known {
			r.t.Errorf("%s: %s to %s at %g s has not ended", o.Who, o.Do, o.To, o.T)
		}
	}
}

// WantAllSucceed checks that every action succeeded, and that every call ended.
func (r *Run) WantAllSucceed() {
	r.t.Helper()
	for _, o := range r.Outcomes {
		if o.Result != station.Succeeded || o.Do == "call" && !o.Duration.Known {
			r.t.Errorf("%s: %s at %g s is %s, or has not ended: %s", o.Who, o.Do, o.T, o.Result, o.Cause)
		}
	}
}

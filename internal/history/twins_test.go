package history

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/l3"
)

// account lists the calls, the earliest first.
func account(t *testing.T, s *Store) string {
	var lines []string
	for _, c := range slices.Backward(must(s.Calls(t.Context(), Filter{})).Items) {
		lines = append(lines, fmt.Sprintf("%g+%g %v>%d %s", c.Time.Sub(noon).Seconds(), c.Duration.Value, c.Talkers, c.Target.Value, strings.Join(c.Receivers, "")))
	}
	return strings.Join(lines, ", ")
}

func changed(events []l3.Event, change func(*l3.Call)) []l3.Event {
	for _, e := range events {
		change(e.(*l3.Call))
	}
	return events
}

func TestTwoReceiversInEitherOrder(t *testing.T) {
	home := site(1, 1)
	private := func(c *l3.Call) { c.Group = false }
	elsewhere := func(c *l3.Call) { c.Channel = l3.Some(6) }
	anonymous := func(c *l3.Call) { c.Source, c.Target = l3.Optional[int64]{}, l3.Optional[int64]{} }
	for name, test := range map[string]struct {
		a, b []l3.Event
		want string
	}{
		"clocks apart": {on(home, talk(1, 10, 14, 7, 100)), on(home, talk(5, 11, 15, 7, 100)), "10+5 [7]>100 ab"},
		"late entry":   {on(home, talk(1, 10, 60, 7, 100)), on(home, talk(1, 40, 60, 8, 100)), "10+50 [7 8]>100 ab"},
		"a fade":       {on(home, talk(1, 10, 60, 7, 100)), on(home, talk(1, 10, 20, 7, 100), talk(2, 30, 60, 7, 100)), "10+50 [7]>100 ab"},
		"another site": {on(home, talk(1, 10, 14, 7, 100)), on(site(1, 2), changed(talk(1, 10, 14, 7, 100), elsewhere)), "10+4 [7]>100 ab"},
		"no system":    {on(home, talk(1, 10, 14, 7, 100)), talk(1, 10, 14, 7, 100), "10+4 [7]>100 ab"},
		"the reply":    {on(home, changed(talk(1, 10, 20, 7, 8), private)), on(home, changed(talk(1, 15, 20, 8, 7), private)), "10+10 [7 8]>8 ab"},
		"no parties":   {on(home, changed(talk(1, 10, 14, 0, 0), anonymous)), on(home, changed(talk(1, 10, 14, 0, 0), anonymous)), "10+4 []>0 ab"},
		"close calls": {
			on(home, talk(1, 10, 11, 7, 100), talk(2, 11.25, 12, 7, 100), talk(3, 12.25, 20, 7, 100)),
			on(home, talk(1, 10.5, 11.5, 7, 100), talk(2, 11.75, 12.5, 7, 100), talk(3, 12.75, 20.5, 7, 100)),
			"10+1.5 [7]>100 ab, 11.25+1.25 [7]>100 ab, 12.25+8.25 [7]>100 ab",
		},

		"another network": {on(home, talk(1, 10, 14, 7, 100)), on(site(2, 1), talk(1, 11, 14, 7, 100)), "10+4 [7]>100 a, 11+3 [7]>100 b"},
		"another group":   {on(home, talk(1, 10, 14, 7, 100)), on(home, talk(1, 11, 14, 7, 200)), "10+4 [7]>100 a, 11+3 [7]>200 b"},
		"the next call":   {on(home, talk(1, 10, 14, 7, 100)), on(home, talk(1, 14.5, 18, 7, 100)), "10+4 [7]>100 a, 14.5+3.5 [7]>100 b"},
		"a local call": {
			on(home, talk(1, 10, 14, 7, 100)), on(site(1, 2), changed(talk(1, 11, 14, 8, 100), elsewhere)), "10+4 [7]>100 a, 11+3 [8]>100 b",
		},
		"no parties, another channel": {
			on(home, changed(talk(1, 10, 14, 0, 0), anonymous)), on(home, changed(changed(talk(1, 11, 14, 0, 0), anonymous), elsewhere)),
			"10+4 []>0 a, 11+3 []>0 b",
		},
	} {
		a, b := entries(Run{Receiver: "a"}, test.a...), entries(Run{Receiver: "b"}, test.b...)
		inTime := slices.Concat(a, b)
		slices.SortStableFunc(inTime, func(x, y Entry) int { return x.Time.Compare(y.Time) })
		for order, all := range map[string][]Entry{"a first": slices.Concat(a, b), "b first": slices.Concat(b, a), "as heard": inTime} {
			s := newStore(t, "")
			if must(0, s.Write(all)); account(t, s) != test.want {
				t.Errorf("%s, %s: got %s, want %s", name, order, account(t, s), test.want)
			}
		}
	}
}

func TestAnOpenCallIsShownOnce(t *testing.T) {
	s := newStore(t, "")
	s.hear("a", on(site(1, 1), talk(1, 10, 60, 7, 100)[:1], []l3.Event{&l3.Warning{Header: at(28)}})...)
	s.hear("b", on(site(1, 1), talk(1, 30, 60, 8, 100)[:1])...)
	s.hear("c", on(site(1, 1), talk(1, 10, 20, 7, 100))...)
	if calls := must(s.Calls(t.Context(), Filter{})).Items; len(calls) != 1 || !calls[0].Open || len(calls[0].Receivers) != 3 {
		t.Errorf("%+v", calls)
	}
}

// Each receiver misses some calls, its clock is off, and its entries come in bursts.
func TestReceiversThatMissCallsAndLag(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const calls = 60
	heard, want := make([][]l3.Event, 3), 0
	for n, now := 1, 0.0; n <= calls; n++ {
		length, source, anyone := 1+8*rng.Float64(), rng.Int64N(3), false
		for i := range heard {
			if rng.IntN(4) > 0 {
				heard[i], anyone = append(heard[i], talk(n, now, now+length, source, 100)...), true
			}
		}
		if now += length + 1.5 + rng.Float64(); anyone {
			want++
		}
	}
	var streams [][]Entry
	for i, events := range heard {
		streams = append(streams, entries(Run{Receiver: fmt.Sprint(i), Start: noon.Add(time.Duration(i) * 150 * time.Millisecond)}, on(site(1, 1), events)...))
	}
	s := newStore(t, "")
	for slices.ContainsFunc(streams, func(left []Entry) bool { return len(left) > 0 }) {
		stream := &streams[rng.IntN(len(streams))]
		burst := min(len(*stream), rng.IntN(12))
		must(0, s.Write((*stream)[:burst]))
		*stream = (*stream)[burst:]
	}
	if counts := must(s.Counts(t.Context())); counts.Calls != want || counts.OpenCalls != 0 {
		t.Errorf("%+v, want %d calls: %s", counts, want, account(t, s))
	}
}

func TestOneRecordingTwiceAndAnotherOfTheSameTime(t *testing.T) {
	s := newStore(t, "")
	status := func(t float64) l3.Event {
		return &l3.Message{Header: at(t), Source: l3.Some[int64](7), Status: l3.Some(1)}
	}
	events := on(site(1, 1), []l3.Event{status(1), status(2), &l3.Registration{Header: at(3), Radio: 7}}, talk(1, 10, 14, 7, 100))
	first := entries(Run{Receiver: "a", Clock: "one"}, events...)
	for _, again := range [][]Entry{first, first, entries(Run{Receiver: "a", Clock: "one", Start: noon.Add(time.Hour)}, events...)} {
		must(0, s.Write(again))
		if counts := must(s.Counts(t.Context())); counts != (Counts{Systems: 1, Calls: 1, Radios: 1, Registrations: 1, Messages: 2}) {
			t.Errorf("%+v", counts)
		}
	}
	must(0, s.Write(entries(Run{Receiver: "a", Clock: "two"}, events...)))
	if got := account(t, s); got != "10+4 [7]>100 a, 10+4 [7]>100 a" || !must(s.Call(t.Context(), 1)).Estimated {
		t.Error(got)
	}
}

package chart

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3/station"
)

type tally struct {
	do             string
	results        map[station.Result]int
	total, longest float64
}

// Summary returns a table of how each kind of action went and how long it took,
// and then each action that did not succeed.
func Summary(outcomes []station.Outcome) string {
	var tallies []*tally
	var table, failures strings.Builder
	for _, o := range outcomes {
		i := slices.IndexFunc(tallies, func(t *tally) bool { return t.do == o.Do })
		if i < 0 {
			i, tallies = len(tallies), append(tallies, &tally{do: o.Do, results: map[station.Result]int{}})
		}
		t := tallies[i]
		if t.results[o.Result]++; o.Result == station.Succeeded {
			t.total, t.longest = t.total+o.Seconds, max(t.longest, o.Seconds)
			continue
		}
		line := fmt.Sprintf("line %d, at %.3f s: %s: %s %s", o.Line, o.T, o.Who, strings.TrimSpace(o.Do+" "+o.To), o.Result)
		if o.Result == station.Failed {
			line += fmt.Sprintf(" after %.3f s: %s", o.Seconds, o.Cause)
		}
		failures.WriteString(printable(line) + "\n")
	}
	const columns = "%-14s %6v %7v %11v %12s %12s\n"
	fmt.Fprintf(&table, columns, "action", "ok", "failed", "unfinished", "mean set-up", "longest")
	for _, t := range tallies {
		ok, mean, longest := t.results[station.Succeeded], "-", "-"
		if ok > 0 {
			mean, longest = fmt.Sprintf("%.3f s", t.total/float64(ok)), fmt.Sprintf("%.3f s", t.longest)
		}
		fmt.Fprintf(&table, columns, t.do, ok, t.results[station.Failed], t.results[station.Unfinished], mean, longest)
	}
	if failures.Len() > 0 {
		table.WriteString("\n" + failures.String())
	}
	return table.String()
}

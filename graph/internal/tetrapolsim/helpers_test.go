package tetrapolsim_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

// procedure is a scenario of one cell, hill, whose radios alice, bob and carol are in
// service by 6 s, and what should happen in it.
type procedure struct {
	name    string
	seconds float64
	// site and the radios' are further keys, and channels replaces the traffic channels.
	site, alice, bob, carol, channels string
	actions                           []string
	// Each of want is a sequence, its steps apart by semicolons, and never is patterns
	// that must not occur.
	want, never []string
}

func (p procedure) scenario() string {
	return fmt.Sprintf(`seconds: %g
sites:
  - {name: hill, protocol: tetrapol, channels: [{freq: 460M}, %s], %s}
radios:
  - {name: alice, id: 101500001, groups: [311], %s}
  - {name: bob, id: 101500002, groups: [311], answer_after: 0.5, %s}
  - {name: carol, id: 101500003, groups: [312], answer_after: 0.5, %s}
actions: [%s]`, p.seconds, cmp.Or(p.channels, "{freq: 460.025M}"), p.site, p.alice, p.bob, p.carol, braced(p.actions))
}

func braced(actions []string) string {
	if len(actions) == 0 {
		return ""
	}
	return "{" + strings.Join(actions, "},\n  {") + "}"
}

func want(t *testing.T, run *simtest.Run, sequences ...string) {
	t.Helper()
	for _, sequence := range sequences {
		steps := strings.Split(sequence, ";")
		for i := range steps {
			steps[i] = strings.TrimSpace(steps[i])
		}
		run.Want(steps...)
	}
}

// check runs procedures. With -short it runs only the first.
func check(t *testing.T, procedures ...procedure) {
	t.Parallel()
	if testing.Short() {
		procedures = procedures[:1]
	}
	for _, p := range procedures {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			run := simtest.Simulate(t, p.scenario())
			want(t, run, p.want...)
			for _, pattern := range p.never {
				run.WantCount(pattern, 0)
			}
		})
	}
}

type list = []string

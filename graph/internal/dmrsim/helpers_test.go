package dmrsim_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

// exchange is a scenario in short, and what must come of it. Alice and Bob are in
// group 9, and Carol and Dave in none. All have registered by 3 s.
type exchange struct {
	seconds int
	// site has further keys of the site, and radios those of some radios.
	site   string
	radios map[string]string
	// channels is 1 unless given, which leaves one slot for calls.
	channels int
	// dale, if not empty, adds a second site with these keys.
	dale string
	// Each action is "TIME WHO VERB" and then its keys.
	actions []string
	// want is in order. counts are of the whole run.
	want   []string
	counts map[string]int
	check  func(*testing.T, *simtest.Run)
}

func withKeys(keys string) string {
	if keys == "" {
		return ""
	}
	return ", " + keys
}

func (e exchange) scenario() string {
	channels := []string{"{freq: 460M}", "{freq: 460.025M}"}[:max(e.channels, 1)]
	text := fmt.Sprintf("seconds: %d\nsites:\n- {name: hill, network: net, protocol: dmr, channels: [%s]%s}\n",
		max(e.seconds, 6), strings.Join(channels, ", "), withKeys(e.site))
	if e.dale != "" {
		text += fmt.Sprintf("- {name: dale, network: net, protocol: dmr, channels: [{number: 7, freq: 460.05M}], %s}\n", e.dale)
	}
	text += "radios:\n"
	for i, name := range []string{"alice", "bob", "carol", "dave"} {
		keys := e.radios[name]
		if i < 2 && !strings.Contains(keys, "groups:") {
			keys = "groups: [9]" + withKeys(keys)
		}
		if !strings.Contains(keys, "site:") {
			keys = "site: hill" + withKeys(keys)
		}
		text += fmt.Sprintf("- {name: %s, id: %d, %s}\n", name, 1001+i, keys)
	}
	text += "actions:\n"
	for _, action := range e.actions {
		words, who := append(strings.SplitN(action, " ", 4), ""), "radio"
		if slices.Contains([]string{"hill", "dale"}, words[1]) {
			who = "site"
		}
		text += fmt.Sprintf("- {at: %s, %s: %s, do: %s%s}\n", words[0], who, words[1], words[2], withKeys(words[3]))
	}
	return text
}

type (
	keys   = map[string]string
	counts = map[string]int
	lines  = []string
)

func run(t *testing.T, exchanges map[string]exchange) {
	t.Parallel()
	for name, e := range exchanges {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "sequence" {
				t.Skip("only the plain sequence is short")
			}
			t.Parallel()
			r := simtest.Simulate(t, e.scenario())
			r.Want(e.want...)
			for pattern, count := range e.counts {
				r.WantCount(pattern, count)
			}
			if e.check != nil {
				e.check(t, r)
			}
		})
	}
}

// apart checks the seconds from one record to a later one.
func apart(first, second string, least, most float64) func(*testing.T, *simtest.Run) {
	return func(t *testing.T, r *simtest.Run) {
		t.Helper()
		found := r.Want(first, second)
		if gap := found[1].T - found[0].T; gap < least || gap > most {
			t.Errorf("%q comes %.3f s after %q, want %g to %g", second, gap, first, least, most)
		}
	}
}

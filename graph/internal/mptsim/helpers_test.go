package mptsim_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

// story is a short scenario and what must come of it.
type story struct {
	// site, alice, bob and others are further keys, and more is further sites.
	site, alice, bob, others, more string
	// channels is 2 unless given, and seconds is 6.
	channels, seconds int
	actions           []string
	// want must come in this order, and count holds how often each of some patterns may.
	want  []string
	count map[string]int
}

// text has four radios. Dave has another prefix. Unless the story gives a system
// code, the site is in area 0, where they are in service at once.
func (s story) text() string {
	if !strings.Contains(s.site, "sys:") {
		s.site = "sys: 0x4001, " + s.site
	}
	var channels []string
	for i := range cmp.Or(s.channels, 2) {
		channels = append(channels, fmt.Sprintf("{freq: %d}", 460_000_000+25_000*i))
	}
	return fmt.Sprintf(`seconds: %d
sites:
  - {name: hill, protocol: mpt1327, network: net, channels: [%s], %s}
%s
radios:
  - {name: alice, site: hill, id: 2200, groups: [6996], fleet: [200-3100-49, 200-5498-97], %s}
  - {name: bob, site: hill, id: 2201, groups: [6996], answer_after: 0.2, %s}
  - {name: carol, site: hill, id: 2202, groups: [6996], answer_after: 0.2, %[7]s}
  - {name: dave, site: hill, id: 8292, groups: [9000], answer_after: 0.2, %[7]s}
actions: [%s]`, cmp.Or(s.seconds, 6), strings.Join(channels, ", "), s.site, s.more, s.alice, s.bob, s.others, s.actionList())
}

func (s story) actionList() string {
	if len(s.actions) == 0 {
		return ""
	}
	return "{" + strings.Join(s.actions, "}, {") + "}"
}

func tell(t *testing.T, stories map[string]story) {
	t.Parallel()
	for i, name := range slices.Sorted(maps.Keys(stories)) {
		t.Run(name, func(t *testing.T) {
			s := stories[name]
			if testing.Short() && i%15 != 0 {
				t.Skip("a few stories are enough for a short run")
			}
			t.Parallel()
			run := simtest.Simulate(t, s.text())
			run.Want(s.want...)
			for pattern, count := range s.count {
				run.WantCount(pattern, count)
			}
		})
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run")
	}
}

func list(items ...string) []string { return items }

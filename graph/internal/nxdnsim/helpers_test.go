package nxdnsim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

// setting is the parts of a scenario that differ between tests. Its site is hill,
// and unless it says otherwise its radios are alice and bob, of group 11.
type setting struct {
	seconds float64
	// site is further keys of the site, each followed by a comma.
	site string
	// channels is their number, or with channelKeys the keys of each.
	channels    int
	channelKeys []string
	otherSites  string
	radios      []string
	actions     []string
}

const (
	// single needs no registration, so a test can start at once.
	single = "trunking: single,"

	alice = "name: alice, id: 101, groups: [11]"
	bob   = "name: bob, id: 102, groups: [11]"
	carol = "name: carol, id: 103, groups: [12]"
	dave  = "name: dave, id: 104, groups: [12]"

	dale = "  - {name: dale, network: hill, protocol: nxdn, timers: {Tr_site: 1}, channels: [{freq: 461M}]}"
)

func list(items ...string) []string { return items }

func (s setting) text() string {
	var channels []string
	for i := range max(s.channels, len(s.channelKeys), 1) {
		keys := ""
		if i < len(s.channelKeys) {
			keys = s.channelKeys[i]
		}
		channels = append(channels, fmt.Sprintf("{freq: %d, %s}", 460_000_000+12500*i, keys))
	}
	if s.radios == nil {
		s.radios = list(alice, bob)
	}
	text := fmt.Sprintf("seconds: %g\nsites:\n  - {name: hill, protocol: nxdn, %s channels: [%s]}\n%s\nradios:\n",
		s.seconds, s.site, strings.Join(channels, ", "), s.otherSites)
	for _, radio := range s.radios {
		if !strings.Contains(radio, "site:") {
			radio += ", site: hill"
		}
		text += "  - {" + radio + "}\n"
	}
	text += "actions:\n"
	for _, action := range s.actions {
		text += "  - {" + action + "}\n"
	}
	return text
}

// sequence is a scenario, what must happen in it in order, and how often some things do.
type sequence struct {
	setting
	want   []string
	counts map[string]int
	check  func(*testing.T, *simtest.Run, []station.Record)
}

func follow(t *testing.T, sequences map[string]sequence) {
	t.Helper()
	t.Parallel()
	for name, s := range sequences {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run := simtest.Simulate(t, s.text())
			found := run.Want(s.want...)
			for pattern, count := range s.counts {
				run.WantCount(pattern, count)
			}
			if s.check != nil {
				s.check(t, run, found)
			}
		})
	}
}

// apart checks the seconds between two of the wanted records.
func apart(first, second int, least, most float64) func(*testing.T, *simtest.Run, []station.Record) {
	return func(t *testing.T, _ *simtest.Run, found []station.Record) {
		t.Helper()
		if gap := found[second].T - found[first].T; gap < least || gap > most {
			t.Errorf("%s comes %.3f s after %s, want from %g to %g", found[second].Name, gap, found[first].Name, least, most)
		}
	}
}

// onChannels checks the channel of each wanted record, where it is not 0.
func onChannels(channels ...int) func(*testing.T, *simtest.Run, []station.Record) {
	return func(t *testing.T, _ *simtest.Run, found []station.Record) {
		t.Helper()
		for i, channel := range channels {
			if got := found[i].Channel.Value; channel != 0 && got != channel {
				t.Errorf("%s at %g s is on channel %d, want %d", found[i].Name, found[i].T, got, channel)
			}
		}
	}
}

package mpt1327

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

func TestFloodsStayWithinTheLimits(t *testing.T) {
	var all sites
	var s site
	b := NewSwitchboard(Network{})
	for i := range 1000 {
		all.identify(SystemCode(i), 0)
		s.announce(i)
		s.meet(neighbour{code: SystemCode(i)})
		b.Handle(&sighting{kind: granted, channel: l3.Some(i), source: Address(1 + i), target: Address(2000 + i)}, func(l3.Event) {})
	}
	if len(all.others.entries) != recentEntries || len(s.controlChannels) != mostListed || len(s.neighbours) != mostListed || len(b.calls) != mostCalls {
		t.Errorf("%d sites, %d channels, %d neighbours and %d calls are held", len(all.others.entries), len(s.controlChannels), len(s.neighbours), len(b.calls))
	}
}

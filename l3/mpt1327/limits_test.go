package mpt1327

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
)

func TestFloodsStayWithinTheLimits(t *testing.T) {
	var all sites
	var s site
	j := NewJoiner(Network{})
	for i := range 1000 {
		all.identify(SystemCode(i), 0)
		s.announce(i)
		s.meet(neighbour{code: SystemCode(i)})
		j.Join(&sighting{kind: granted, channel: l3.Some(i), source: Address(1 + i), target: Address(2000 + i)}, func(l3.Event) {})
	}
	if all.others.Len() != recent.UsualLimit || len(s.controlChannels) != mostListed || len(s.neighbours) != mostListed || len(j.calls) != mostCalls {
		t.Errorf("%d sites, %d channels, %d neighbours and %d calls are held", all.others.Len(), len(s.controlChannels), len(s.neighbours), len(j.calls))
	}
}

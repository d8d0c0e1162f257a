package dmr

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

func TestFloodsStayWithinTheLimits(t *testing.T) {
	j := NewJoiner()
	m := NewMonitor(l3.Reporter{Emit: func(e l3.Event) { j.Join(e, func(l3.Event) {}) }})
	m.site.weight = strong
	for i := range 1000 {
		m.site.learnNeighbour(i, neighbour{})
		m.site.channels.observe(i, 460e6, weak)
		m.status(Parties{Source: Address(i)}, false, 1)
	}
	if len(m.site.neighbours) != maxBeliefs || len(m.site.channels) > maxBeliefs || m.reported.Len() != maxReported || j.carriers.Len() != 256 {
		t.Errorf("%d neighbours, %d channels, and %d and %d messages are held", len(m.site.neighbours), len(m.site.channels), m.reported.Len(), j.carriers.Len())
	}
}

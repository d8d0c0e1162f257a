package examples

import (
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3"
)

// The band is rendered without its fading and at one strength, since every block counts.
func TestTheMixedBandDecodesToItsTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("it renders half a minute of five sites")
	}
	scenario := simtest.Parse(t, strings.ReplaceAll(Mixed, ", fading: RA20", ""))
	scenario.Seconds, scenario.EsN0 = 32, l3.Some(30.0)
	calling := map[string]bool{}
	// Nothing on the air marks an MPT group.
	config := graph.Config{MPT1327: graph.MPT1327Config{Fleets: []string{"200-3100-49", "200-5498-97"}}}
	for _, e := range simtest.Render(t, scenario).WantTruth(t, config) {
		if call, ok := e.(*l3.Call); ok {
			calling[call.Protocol] = true
		}
	}
	if slices.ContainsFunc(graph.Protocols(), func(name string) bool { return !calling[name] }) {
		t.Errorf("only these have calls: %v", calling)
	}
}

package graph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// decodeAll returns a source's events, having checked that they are in time order
// and end with the summary.
func decodeAll(t testing.TB, source hw.Source, config Config) []l3.Event {
	t.Helper()
	var events []l3.Event
	err := Decode(t.Context(), source, config, func(e l3.Event) error {
		if len(events) > 0 && e.Head().T < events[len(events)-1].Head().T {
			t.Errorf("a %s event at %g is out of order", e.Kind(), e.Head().T)
		}
		events = append(events, e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := events[len(events)-1].(*l3.Summary); !ok {
		t.Fatal("the last event is not the summary")
	}
	return events
}

func only[E l3.Event](events []l3.Event) []E {
	var kept []E
	for _, e := range events {
		if e, ok := e.(E); ok {
			kept = append(kept, e)
		}
	}
	return kept
}

// csbksNear returns the control blocks heard near a frequency, without their CRCs.
func csbksNear(events []l3.Event, hz float64) []string {
	var heard []string
	for _, b := range only[*l3.Block](events) {
		if b.Channel == "CSBK" && math.Abs(float64(b.OffsetHz.Value)-hz) < 3000 {
			heard = append(heard, b.Hex[:20])
		}
	}
	return heard
}

func wantEveryCSBK(t *testing.T, events []l3.Event, hz float64, sent []string) {
	t.Helper()
	if heard := csbksNear(events, hz); !slices.Equal(heard, sent) {
		t.Errorf("at %g Hz: heard %d blocks, which are not the %d sent", hz, len(heard), len(sent))
	}
}

func warningCodes(events []l3.Event) []string {
	var codes []string
	for _, w := range only[*l3.Warning](events) {
		codes = append(codes, w.Code)
	}
	return codes
}

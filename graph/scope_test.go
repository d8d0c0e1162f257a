package graph

import (
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

type keepingScope struct {
	watched int
	views   []*View
}

func (s *keepingScope) Show(v *View)             { s.views = append(s.views, v) }
func (s *keepingScope) Watches(carrier int) bool { return carrier == s.watched }

func TestScopeSeesTheBandAndChangesNoEvent(t *testing.T) {
	const rate, seconds, strongHz, weakHz, strongPower = 192000, 1.5, 50000, -37500, 0.1
	idle := testsignal.ModulateDMR(testsignal.DMRDownlink(1, 50, func(int, int) *mac.Message { return nil }), rate)
	band := testsignal.NewBand(rate, seconds).
		Add(idle, testsignal.Placement{OffsetHz: strongHz, GainDB: -10}).
		Add(idle, testsignal.Placement{OffsetHz: weakHz, GainDB: -20}).AddNoise(45, 4800, seeded(1))
	decode := func(scope Scope) []l3.Event {
		return decodeAll(t, hw.NewMemory(hw.Info{Rate: rate}, band.Samples), Config{Detail: l3.Blocks, Scope: scope})
	}
	scope := &keepingScope{watched: 1}
	events := decode(scope)
	if !reflect.DeepEqual(events, decode(nil)) {
		t.Error("the scope changed the events")
	}

	last, summary := scope.views[len(scope.views)-1], only[*l3.Summary](events)[0]
	if len(scope.views) < 12 || last.T != seconds || len(last.Carriers) != 2 || last.Carriers[0].CarrierSummary != summary.Carriers[0] {
		t.Fatalf("the last of %d views is at %g s and has %+v", len(scope.views), last.T, last.Carriers)
	}
	view, before := scope.views[8], scope.views[7]
	var near float64
	for bin, power := range view.Spectrum {
		if math.Abs((float64(bin)/float64(len(view.Spectrum))-0.5)*rate-strongHz) < 6250 {
			near += float64(power)
		}
	}
	if math.Abs(near/strongPower-1) > 0.1 {
		t.Errorf("the spectrum has a power of %g at the carrier", near)
	}
	watched, other := view.Carriers[0], view.Carriers[1]
	if want := (view.T - before.T) * watched.IQRate; math.Abs(float64(len(watched.IQ))-want) > 1 || want == 0 || other.IQ != nil {
		t.Fatalf("got %d samples of the watched carrier, not %g, and %d of the other", len(watched.IQ), want, len(other.IQ))
	}
	var turn complex128
	for i := 1; i < len(watched.IQ); i++ {
		turn += complex128(watched.IQ[i]) * cmplx.Conj(complex128(watched.IQ[i-1]))
	}
	if hz := cmplx.Phase(turn) / (2 * math.Pi) * watched.IQRate; math.Abs(hz) > 300 {
		t.Errorf("the IQ is centred on %g Hz", hz)
	}
}

// Overload sheds carriers by their roles. These protocols know a call only in their joiners.
func TestJoinedCallsGiveACarrierTheRoleOfTraffic(t *testing.T) {
	if testing.Short() {
		t.Skip("it renders three sites")
	}
	for _, protocol := range []string{"nxdn", "mpt1327", "tetrapol"} {
		scenario := testsignal.Must(ParseScenario(protocol, testsignal.Must(BusySite(protocol, 120e3, 0))))
		scenario.Seconds = 20
		scope := new(keepingScope)
		decodeAll(t, testsignal.Must(scenario.Transmit(l3.Calls, nil)), Config{Scope: scope})
		if !slices.ContainsFunc(scope.views, func(v *View) bool {
			return slices.ContainsFunc(v.Carriers, func(c CarrierView) bool { return c.Role == "traffic" })
		}) {
			t.Errorf("%s has no traffic carrier", protocol)
		}
	}
}

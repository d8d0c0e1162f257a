package history

import (
	"maps"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

func moved(system *l3.System, carrier int, byHz int64) *l3.System {
	copied := *system
	copied.Carrier, copied.FreqHz = carrier, system.FreqHz+byHz
	return &copied
}

func TestASiteGathersItsCarriers(t *testing.T) {
	s := newStore(t, "")
	colourOnly := &l3.System{Header: at(1), ID: siteID(1, 1)[:1]}
	onTraffic := changed(talk(2, 5, 6, 8, 200), func(c *l3.Call) { c.Carrier = 2 })
	learnt := site(1, 1, l3.Channel{Number: 5, FreqHz: controlHz + 50_020, OffsetHz: l3.Some[int64](50_020), Origin: l3.Learnt})
	events := append(talk(1, 0, 1, 7, 100), colourOnly, site(1, 1), moved(colourOnly, 2, 50_000), onTraffic[0], onTraffic[1], learnt)
	s.hear("a", events...)
	s.hear("a", colourOnly, moved(colourOnly, 2, 50_100))
	systems, radios := must(s.Systems(t.Context(), Filter{})).Items, must(s.Radios(t.Context(), Filter{})).Items
	if len(systems) != 1 || systems[0].Calls != 2 || len(systems[0].Identity) != 3 || systems[0].FreqHz != controlHz {
		t.Fatalf("%+v", systems)
	}
	if len(radios) != 2 || radios[0].System != systems[0].ID || radios[1].System != systems[0].ID {
		t.Errorf("%+v", radios)
	}
	s.hear("a", moved(colourOnly, 1, 12_500), moved(site(1, 1), 2, -290e6))
	if counts := must(s.Counts(t.Context())); counts.Systems != 3 {
		t.Errorf("a neighbour of the same colour, and the same identity in another band: %+v", counts)
	}
}

func TestATrafficCarrierThatNamesNoSystem(t *testing.T) {
	s := newStore(t, "")
	at := func(byHz int64) func(*l3.Call) {
		return func(c *l3.Call) { c.Carrier, c.FreqHz = int(byHz), controlHz+byHz }
	}
	s.hear("a", on(site(1, 1, l3.Channel{Number: 5, FreqHz: controlHz + 50_000, Origin: l3.Announced}),
		changed(talk(1, 0, 1, 7, 100), at(50_010)), changed(talk(2, 2, 3, 7, 100), at(62_500)))...)
	if on, beside := must(s.Call(t.Context(), 1)), must(s.Call(t.Context(), 2)); on.System != 1 || beside.System != 0 {
		t.Errorf("on its channel: %d, beside it: %d", on.System, beside.System)
	}
}

func TestLearntChannelsAreForTheirSystemOnly(t *testing.T) {
	s := newStore(t, "")
	channels := []l3.Channel{{Number: 5, FreqHz: 460_050_000, Origin: l3.Learnt}, {Number: 6, FreqHz: 460_100_000, Origin: l3.Mapped}}
	weak := moved(&l3.System{Header: at(0), ID: siteID(1, 1)[:1], Channels: channels}, 2, 1e6)
	s.hear("a", site(1, 1, channels...), weak)
	// Neither a run that has yet to learn it nor a user's map takes its place.
	s.hear("a", site(1, 1, l3.Channel{Number: 5}), site(1, 1, l3.Channel{Number: 5, FreqHz: 1, Origin: l3.Mapped}))
	learnt := must(s.LearntChannels(t.Context()))
	otherProtocol := site(1, 1)
	otherProtocol.Protocol = "nxdn"
	for system, known := range map[*l3.System]bool{
		site(1, 1): true, moved(site(1, 1), 1, 50_000): true, moved(weak, 1, 900): true,
		site(1, 2): false, moved(site(1, 1), 1, -290e6): false, moved(weak, 1, 12_500): false, otherProtocol: false,
	} {
		if got := learnt(system); known != maps.Equal(got, map[int]int64{5: 460_050_000}) || !known && got != nil {
			t.Errorf("%s %v at %d: %v", system.Protocol, system.ID, system.FreqHz, got)
		}
	}
}

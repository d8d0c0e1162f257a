package l3

import (
	"fmt"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

func system(h Header, id int, channels ...Channel) *System {
	return &System{Header: h, ID: pdu.Fields{pdu.IntField("sys", id)}, Channels: channels}
}

// lastChannels lists the channels of the last system event, in kHz from the centre.
func lastChannels(events []Event) (list string) {
	systems := only[*System](events)
	for _, c := range systems[len(systems)-1].Channels {
		list += fmt.Sprintf("%d:%d %s ", c.Number, (c.FreqHz-testCentreHz)/1000, c.Origin)
	}
	return list
}

func TestSitesKeepTheirChannels(t *testing.T) {
	answered := func(more ...Event) []Event {
		return append([]Event{system(on(0, 1, 1), 5), grant(on(1, 1, 1), 1, 100, 7, 2), traffic(on(1.5, 2, 2), 1, 100)}, more...)
	}
	grown := system(on(9, 1, 1), 5)
	grown.ID = append(grown.ID, pdu.IntField("site", 3))
	for name, c := range map[string]struct {
		userMap map[int]int64
		events  []Event
		want    string
	}{
		"the answer to a grant teaches": {nil, answered(), "7:50 learnt "},
		"a channel can move":            {nil, answered(grant(on(10, 1, 1), 2, 101, 7, 2), traffic(on(11, 3, 2), 2, 101)), "7:75 learnt "},
		"an announcement beats it":      {nil, answered(system(on(9, 1, 1), 5, Channel{Number: 7, FreqHz: 460.051e6})), "7:51 announced "},
		"a bare number does not":        {nil, answered(system(on(9, 1, 1), 5, Channel{Number: 7})), "7:50 learnt "},
		"the user's map beats all":      {map[int]int64{7: 460.052e6}, answered(), "7:52 mapped "},
		"the control channel moves":     {nil, answered(&Carrier{Header: on(8, 1, 0), State: Lost}, system(on(9, 4, 1), 5)), "7:50 learnt "},
		"the identity grows":            {nil, answered(grown), "7:50 learnt "},
		"another site takes over":       {nil, answered(system(on(9, 1, 1), 6)), ""},
		"an uplink teaches nothing": {nil, []Event{
			system(on(0, 1, 1), 5), grant(on(1, 1, 1), 1, 100, 7, 2), with(traffic(on(1.5, 2, 2), 1, 100), func(a *Activity) { a.Uplink = true }),
		}, ""},
		"nor does the wrong slot": {nil, []Event{system(on(0, 1, 1), 5), grant(on(1, 1, 1), 1, 100, 7, 2), traffic(on(1.5, 2, 1), 1, 100)}, ""},
		"nor a late answer": {nil, []Event{
			system(on(0, 1, 1), 5), with(grant(on(1, 1, 1), 1, 100, 7, 2), func(a *Activity) { a.Hold = 20 }), traffic(on(9, 2, 2), 1, 100),
		}, ""},
	} {
		if got := lastChannels(track(c.userMap, c.events...)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestLearntChannelPlacesTheNextCall(t *testing.T) {
	events := track(nil, system(on(0, 1, 1), 5), grant(on(1, 1, 1), 1, 100, 7, 2), traffic(on(1.5, 2, 2), 1, 100),
		grant(on(10, 1, 1), 2, 101, 7, 2), traffic(on(10.5, 2, 2), unknown, unknown), release(on(11, 2, 2)))
	const want = "1 #1 start 1>100; 1.5 #1 update 1>100; 3.5 #1 end 1>100 0.5s timeout; 10 #2 start 2>101; 11 #2 end 2>101 1s released"
	if got := story(events); got != want {
		t.Fatalf("got %s", got)
	}
	if hertz, systems := only[*Call](events)[3].ChannelHz, len(only[*System](events)); hertz != 460.05e6 || systems != 2 {
		t.Errorf("the second call starts on %d Hz, and the site is described %d times", hertz, systems)
	}
}

func TestChannelAnnouncedElsewhereLeavesItsOldCarrier(t *testing.T) {
	got := story(track(nil,
		system(on(0, 1, 1), 5, Channel{Number: 7, FreqHz: 460.05e6}), grant(on(1, 1, 1), 1, 100, 7, 2), traffic(on(1.5, 2, 2), 1, 100),
		system(on(9, 1, 1), 5, Channel{Number: 7, FreqHz: 460.075e6}), grant(on(10, 1, 1), 2, 101, 7, 2), release(on(11, 3, 2))))
	if want := "1 #1 start 1>100; 3.5 #1 end 1>100 0.5s timeout; 10 #2 start 2>101; 11 #2 end 2>101 1s released"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestUserMapPlacesNeighbours(t *testing.T) {
	neighbours := []Neighbour{{Channel: Some(7)}, {Channel: Some(7), FreqHz: 5}, {}}
	e := system(on(0, 1, 1), 5)
	e.Neighbours = neighbours
	track(map[int]int64{0: 8, 7: 9}, e)
	if got := e.Neighbours; got[0].FreqHz != 9 || got[1].FreqHz != 5 || got[2].FreqHz != 0 || neighbours[0].FreqHz != 0 {
		t.Errorf("got %+v, and the monitor's own are %+v", got, neighbours)
	}
}

func TestSitesAndChannelsAreBounded(t *testing.T) {
	var last *System
	tracker := NewTracker(nil, func(e Event) {
		if s, ok := e.(*System); ok {
			last = s
		}
	})
	for id := range maxSites + 10 {
		tracker.Handle(system(on(0, id+1, 1), id))
		tracker.Handle(&Carrier{Header: on(0, id+1, 0), State: Lost})
	}
	if sites, carriers := len(tracker.sites.byID), len(tracker.sites.byCarrier); sites != maxSites || carriers != 0 {
		t.Errorf("%d sites and %d carriers are remembered", sites, carriers)
	}
	full := system(on(1, 1, 1), 0)
	for number := range maxChannels + 10 {
		full.Channels = append(full.Channels, Channel{Number: number, FreqHz: 1})
	}
	tracker.Handle(full)
	tracker.Handle(grant(on(2, 1, 1), 1, 100, 5000, 2))
	tracker.Handle(traffic(on(3, 2, 2), 1, 100))
	if last != full || len(last.Channels) != maxChannels {
		t.Errorf("the site was last described at %g s with %d channels", last.T, len(last.Channels))
	}
}

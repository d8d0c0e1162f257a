package l3

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	testCentreHz = 460e6
	unknown      = -1
)

// on is the header of an event on a carrier, which lies its number of 25 kHz
// channels above the centre.
func on(t float64, carrier, slot int) Header {
	offset := int64(carrier) * 25000
	return Header{T: t, Protocol: "dmr", Carrier: carrier, OffsetHz: Some(offset), FreqHz: testCentreHz + offset, Slot: slot}
}

func party(id int64) Optional[int64] {
	if id == unknown {
		return Optional[int64]{}
	}
	return Some(id)
}

// sighting is of a group call if the target is 100 or more.
func sighting(stage Stage, h Header, source, target int64) *Activity {
	return &Activity{Header: h, Stage: stage, Hold: 2, CallInfo: CallInfo{Source: party(source), Target: party(target), Group: target >= 100}}
}

func grant(h Header, source, target int64, channel, slot int) *Activity {
	a := sighting(Granted, h, source, target)
	a.Channel, a.ChannelSlot = Some(channel), slot
	return a
}

func traffic(h Header, source, target int64) *Activity { return sighting(Traffic, h, source, target) }

func release(h Header) *Activity { return sighting(Released, h, unknown, unknown) }

func with(a *Activity, change func(*Activity)) *Activity {
	change(a)
	return a
}

func track(channelMap map[int]int64, events ...Event) []Event {
	var out []Event
	tracker := NewTracker(channelMap, func(e Event) { out = append(out, e) })
	for _, e := range events {
		tracker.Handle(e)
	}
	tracker.Close(100)
	return out
}

func only[T Event](events []Event) []T {
	var chosen []T
	for _, e := range events {
		if match, ok := e.(T); ok {
			chosen = append(chosen, match)
		}
	}
	return chosen
}

func story(events []Event) string {
	var lines []string
	for _, c := range only[*Call](events) {
		line := fmt.Sprintf("%g #%d %s %d>%d", c.T, c.Number, c.Phase, c.Source.Value, c.Target.Value)
		if c.Encrypted {
			line += " encrypted"
		}
		if c.Phase == End {
			line += fmt.Sprintf(" %gs %s", c.Duration.Value, c.Cause)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestTrackerJoinsSightingsIntoCalls(t *testing.T) {
	reference := func(r int64) func(*Activity) { return func(a *Activity) { a.Reference = Some(r) } }
	network := func(n int64) func(*Activity) { return func(a *Activity) { a.Network = Some(n) } }
	data := func(a *Activity) { a.Service = Data }
	for name, c := range map[string]struct {
		events []Event
		want   string
	}{
		"repeated grants, traffic on another carrier and a release are one call": {
			[]Event{grant(on(0, 1, 1), 1, 100, 7, 2), grant(on(0.1, 1, 1), 1, 100, 7, 2), traffic(on(0.5, 2, 2), 1, 100), release(on(2, 2, 2))},
			"0 #1 start 1>100; 0.5 #1 update 1>100; 2 #1 end 1>100 2s released", // the update gives the frequency
		},
		"a grant for late entry does not bring back the first talker": {
			[]Event{grant(on(0, 1, 1), 1, 100, 7, 2), traffic(on(0.5, 2, 2), 2, 100), grant(on(1, 1, 1), 1, 100, 7, 2)},
			"0 #1 start 1>100; 0.5 #1 update 2>100; 3 #1 end 2>100 1s timeout",
		},
		"either party of an individual call may talk": {
			[]Event{traffic(on(0, 2, 1), 1, 2), traffic(on(1, 2, 1), 2, 1), traffic(on(2, 2, 1), 1, unknown)},
			"0 #1 start 1>2; 1 #1 update 2>1; 2 #1 update 1>2; 4 #1 end 1>2 2s timeout",
		},
		"late entry names the parties later": {
			[]Event{traffic(on(0, 2, 1), unknown, unknown), traffic(on(1, 2, 1), 1, 100)},
			"0 #1 start 0>0; 1 #1 update 1>100; 3 #1 end 1>100 1s timeout",
		},
		"encryption belongs to the talker": {
			[]Event{with(traffic(on(0, 2, 1), 1, 100), func(a *Activity) { a.Encrypted = true }), traffic(on(1, 2, 1), 1, 100), traffic(on(2, 2, 1), 2, 100)},
			"0 #1 start 1>100 encrypted; 2 #1 update 2>100; 4 #1 end 2>100 2s timeout",
		},
		"slots are apart": {
			[]Event{traffic(on(0, 2, 1), 1, 100), traffic(on(0.5, 2, 2), 2, 101), release(on(1, 2, 1))},
			"0 #1 start 1>100; 0.5 #2 start 2>101; 1 #1 end 1>100 1s released; 2.5 #2 end 2>101 0s timeout",
		},
		"a finished call does not swallow the next": {
			[]Event{traffic(on(0, 2, 0), 1, 2), release(on(1, 2, 0)), release(on(1.1, 2, 0)), traffic(on(1.5, 2, 0), 1, 2)},
			"0 #1 start 1>2; 1 #1 end 1>2 1s released; 1.5 #2 start 1>2; 3.5 #2 end 1>2 0s timeout",
		},
		"a new grant takes the channel": {
			[]Event{grant(on(0, 1, 1), 1, 100, 7, 2), grant(on(1, 1, 1), 2, 101, 7, 2)},
			"0 #1 start 1>100; 1 #1 end 1>100 0s channel reused; 1 #2 start 2>101; 3 #2 end 2>101 0s timeout",
		},
		"new traffic takes the slot": {
			[]Event{traffic(on(0, 2, 1), 1, 100), traffic(on(1, 2, 1), 2, 101)},
			"0 #1 start 1>100; 1 #1 end 1>100 0s channel reused; 1 #2 start 2>101; 3 #2 end 2>101 0s timeout",
		},
		"a grant of the other slot takes nothing": {
			[]Event{grant(on(0, 1, 1), 1, 100, 7, 2), grant(on(1, 1, 1), 2, 101, 7, 1)},
			"0 #1 start 1>100; 1 #2 start 2>101; 2 #1 end 1>100 0s timeout; 3 #2 end 2>101 0s timeout",
		},
		"data calls share a channel": {
			[]Event{with(grant(on(0, 1, 1), 1, 2, 7, 2), data), with(grant(on(1, 1, 1), 3, 4, 7, 2), data)},
			"0 #1 start 1>2; 1 #2 start 3>4; 2 #1 end 1>2 0s timeout; 3 #2 end 3>4 0s timeout",
		},
		"two sites use one channel number": {
			[]Event{grant(on(0, 1, 1), 1, 100, 7, 2), grant(on(1, 5, 1), 2, 101, 7, 2)},
			"0 #1 start 1>100; 1 #2 start 2>101; 2 #1 end 1>100 0s timeout; 3 #2 end 2>101 0s timeout",
		},
		"two repeaters use one talkgroup number": {
			[]Event{traffic(on(0, 2, 1), 1, 100), traffic(on(1, 3, 1), 2, 100)},
			"0 #1 start 1>100; 1 #2 start 2>100; 2 #1 end 1>100 0s timeout; 3 #2 end 2>100 0s timeout",
		},
		"networks are apart": {
			[]Event{with(traffic(on(0, 2, 1), 1, 100), network(1)), with(traffic(on(1, 3, 1), 1, 100), network(2))},
			"0 #1 start 1>100; 1 #2 start 1>100; 2 #1 end 1>100 0s timeout; 3 #2 end 1>100 0s timeout",
		},
		"protocols are apart": {
			[]Event{traffic(on(0, 2, 1), 1, 100), with(traffic(on(1, 3, 1), 1, 100), func(a *Activity) { a.Protocol = "nxdn" })},
			"0 #1 start 1>100; 1 #2 start 1>100; 2 #1 end 1>100 0s timeout; 3 #2 end 1>100 0s timeout",
		},
		"a reference finds its call anywhere": {
			[]Event{with(grant(on(0, 1, 1), 1, 100, 7, 2), reference(9)), with(release(on(0.5, 4, 3)), reference(8)), with(release(on(1, 4, 3)), reference(9))},
			"0 #1 start 1>100; 1 #1 end 1>100 1s released",
		},
		"a continuation starts nothing": {[]Event{sighting(Continued, on(0, 2, 1), 1, 100)}, ""},
		"the hold names its cause": {
			[]Event{with(traffic(on(0, 2, 1), 1, 100), func(a *Activity) { a.Cause = "no answer" })},
			"0 #1 start 1>100; 2 #1 end 1>100 0s no answer",
		},
		"the input ends": {[]Event{traffic(on(99, 2, 1), 1, 100)}, "99 #1 start 1>100; 100 #1 end 1>100 0s end of input"},
	} {
		if got := story(track(nil, c.events...)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestSpeechGoesOnlyToACallOnItsCarrier(t *testing.T) {
	got := only[*Speech](track(nil,
		traffic(on(0, 2, 0), 1, 100), traffic(on(0, 3, 0), 2, 101), &Speech{Header: on(1, 3, 0)}, &Speech{Header: on(1, 4, 0)}))
	if len(got) != 1 || got[0].Call != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestLaterDetailsLeaveSentEventsAlone(t *testing.T) {
	details := func(fields ...pdu.Field) func(*Activity) { return func(a *Activity) { a.Details = fields } }
	got := only[*Call](track(nil,
		with(traffic(on(0, 2, 1), 1, 100), details(pdu.IntField("a", 1))),
		with(traffic(on(1, 2, 1), 1, 100), details(pdu.IntField("b", 2), pdu.IntField("a", 3)))))
	if len(got) != 2 || got[0].Details.String() != "a=1" || got[1].Details.String() != "a=3 b=2" {
		t.Errorf("got %+v", got)
	}
}

func TestTimeOutMovesTheClockTimeToo(t *testing.T) {
	start := time.Unix(1000, 0)
	got := only[*Call](track(nil, with(traffic(on(1, 2, 1), 1, 100), func(a *Activity) { a.Time = start })))
	if end := got[1].Time.Sub(start); end != 2*time.Second {
		t.Errorf("the end is %v after the start", end)
	}
}

func TestOpenCallsAreBounded(t *testing.T) {
	var ends []string
	tracker := NewTracker(nil, func(e Event) {
		if c := e.(*Call); c.Phase == End {
			ends = append(ends, fmt.Sprint(c.Number, " ", c.Cause))
		}
	})
	for i := range maxOpenCalls {
		tracker.calls = append(tracker.calls, &call{number: -i, trafficExpiry: float64(2*maxOpenCalls - i)})
	}
	tracker.Handle(traffic(on(0, 1, 0), 1, 100))
	if want := fmt.Sprint(1-maxOpenCalls, " too many calls"); !slices.Equal(ends, []string{want}) || len(tracker.calls) != maxOpenCalls {
		t.Errorf("%d calls are open, and these ended: %q", len(tracker.calls), ends)
	}
}

func TestAnySightingsGiveWellFormedCallsInTimeOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	parties := []int64{unknown, 1, 2, 3, 100, 101}
	var events []Event
	for now := 0.0; now < 99; now += rng.Float64() / 50 {
		a := sighting(Stage(rng.IntN(4)), on(now, 1+rng.IntN(12), rng.IntN(3)), parties[rng.IntN(4)], parties[rng.IntN(6)])
		if a.Hold, a.Uplink = 3*rng.Float64(), rng.IntN(5) == 0; a.Stage == Granted || rng.IntN(4) == 0 {
			a.Channel, a.ChannelSlot = Some(rng.IntN(4)), rng.IntN(3)
		}
		events = append(events, a)
	}
	open, started, last := map[int]bool{}, 0, 0.0
	for _, c := range only[*Call](track(nil, events...)) {
		if c.Phase == Start {
			started++
			open[started] = true
		}
		if !open[c.Number] || c.T < last || c.Duration.Known != (c.Phase == End) || c.Duration.Value < 0 {
			t.Fatalf("after %g s: %+v", last, c)
		}
		if last = c.T; c.Phase == End {
			delete(open, c.Number)
		}
	}
	if len(open) != 0 || started < 100 {
		t.Errorf("%d of %d calls never ended", len(open), started)
	}
}

func TestALateSightingLeavesACallItsLength(t *testing.T) {
	for _, late := range []*Activity{traffic(on(2, 1, 0), 1, 100), release(on(2, 1, 0))} {
		calls := only[*Call](track(nil, traffic(on(5, 1, 0), 1, 100), traffic(on(5.5, 1, 0), 1, 100), late))
		if end := calls[len(calls)-1]; len(calls) != 2 || end.T < 5.5 || end.Duration.Value != 0.5 {
			t.Errorf("%d events, the last %+v", len(calls), end)
		}
	}
}

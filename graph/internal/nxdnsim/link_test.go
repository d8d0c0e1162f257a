package nxdnsim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

const (
	groupCall = "at: 1, radio: alice, do: call, group: 11, seconds: 1"
	longCall  = "at: 1, radio: alice, do: call, group: 11, seconds: 3"
)

// The names of the tests start with their clause of TS 1-F.
func TestLink(t *testing.T) {
	follow(t, map[string]sequence{
		"18.2.1 accepted within the link time": {
			setting: setting{seconds: 3, site: single, actions: list(groupCall)},
			want: list("alice action call", "alice>hill CALL_REQ", "hill>group 11 INFO4 | go_to | repeater=1", "hill>alice CALL_RESP",
				"alice>hill VCALL", "alice>hill INFO4 | message=end", "hill> INFO4 | message=end"),
			check: apart(0, 4, 0.3, 0.4),
		},
		"18.2.1 queued for another site": {
			setting: setting{seconds: 10, otherSites: dale, radios: list(alice, bob+", site: dale", carol+", site: dale"), actions: list(
				"at: 5, radio: carol, do: call, group: 12, seconds: 1.5", "at: 5.5, radio: alice, do: call, to: bob, seconds: 1")},
			want: list("hill>alice CALL_CONN_RESP | queued", "carol result call | ended", "hill>alice CALL_RESP", "dale>bob VCALL",
				"bob note hears 101", "dale>bob TX_REL"),
		},
		"18.2.2 refused": {
			setting: setting{seconds: 3, site: single + "barred_radios: [101],", actions: list(groupCall)},
			want: list("alice>hill CALL_REQ", "hill>alice CALL_CONN_RESP | caller barred", "alice>hill INFO4 | message=end",
				"alice>hill TX_REL", "hill> INFO4 | message=end"),
			counts: map[string]int{"hill>alice CALL_RESP": 0, "alice result call failed: caller barred": 1, "bob state link": 0},
		},
		"18.2.2 refused for each cause": {
			setting: setting{seconds: 5, site: single + "barred_radios: [900], barred_groups: [13],", channels: 2, radios: list(alice, carol), actions: list(
				longCall, "at: 2, radio: carol, do: call, group: 11", "at: 2, radio: carol, do: call, to: alice",
				"at: 2, radio: carol, do: call, group: 13", "at: 2, radio: carol, do: call, to: 900")},
			want: list("carol result call failed: group busy", "carol result call failed: called radio busy",
				"carol result call failed: group barred", "carol result call failed: called radio barred"),
		},
		"18.2.3 on a traffic repeater": {
			setting: setting{seconds: 5, site: single, channels: 2, radios: list(alice, bob, carol, dave),
				actions: list(longCall, "at: 2, radio: carol, do: call, group: 12, seconds: 1")},
			want: list("carol>hill CALL_REQ", "hill>carol CALL_RESP", "hill>group 12 | go_to | repeater=2", "dave note hears 103", "hill>group 12 TX_REL"),
			check: func(t *testing.T, run *simtest.Run, found []station.Record) {
				onChannels(2, 2, 0, 0, 2)(t, run, found)
				atHome := 0
				for _, goTo := range run.Find("hill>group 12 | go_to | repeater=2") {
					if goTo.Channel.Value == 1 {
						atHome++
					}
					if goTo.T > found[4].T {
						t.Errorf("a go-to message at %g s follows the EOT", goTo.T)
					}
				}
				if atHome < 3 {
					t.Errorf("the home repeater named the call %d times", atHome)
				}
			},
		},
		"8.2.3 a lost request is sent again": {
			setting: setting{seconds: 4, site: single, actions: list("at: 0, site: hill, do: lose, pdu: CALL_REQ", groupCall)},
			want:    list("hill lost CALL_REQ", "alice>hill CALL_REQ", "hill>alice CALL_RESP", "alice result call ok"),
		},
		"8.2.3 lost responses free the repeater after Tr_hold": {
			setting: setting{seconds: 4, site: single + "timers: {Ts_ack: 0.5},", actions: list("at: 0, radio: alice, do: lose, pdu: CALL_RESP, count: 99", groupCall)},
			want:    list("hill>alice CALL_RESP", "alice result call failed: no answer", "hill> INFO4 | message=end"),
		},
		"8.2.3 Ts_ack and Ns_ret": {
			setting: setting{seconds: 5, site: single + "timers: {Ts_ack: 1, Ns_ret: 2},", actions: list("at: 0, site: hill, do: fail", groupCall)},
			want:    list("alice action call", "alice result call failed: no answer"),
			check:   apart(0, 1, 3, 3.6),
		},
		"8.2.3 no repeater is free": {
			setting: setting{seconds: 5, site: single + "timers: {Ts_free: 1},", radios: list(alice, carol),
				actions: list(longCall, "at: 2, radio: carol, do: call, group: 12")},
			want:   list("carol result call failed: no free repeater"),
			counts: map[string]int{"carol>hill": 0},
		},
		"8.2.3 cancelled": {
			setting: setting{seconds: 5, site: single, radios: list(alice, carol),
				actions: list(longCall, "at: 2, radio: carol, do: call, group: 12", "at: 3, radio: carol, do: hangup")},
			want:   list("carol result call failed: cancelled", "carol result hangup ok"),
			counts: map[string]int{"carol>hill": 0},
		},
		"13.3.1 two requests at once": {
			setting: setting{seconds: 6, site: single, channels: 2, radios: list(alice, carol),
				actions: list(groupCall, "at: 1, radio: carol, do: call, group: 12, seconds: 1")},
			counts: map[string]int{"alice result call | ended": 1, "carol result call | ended": 1},
		},
		"8.3.2 a repeater that fails": {
			setting: setting{seconds: 5, site: single, actions: list(longCall, "at: 2, site: hill, do: fail")},
			want:    list("bob note hears 101", "bob state link listening -> idle on no signal"),
		},
		"8.3.2 a lost EOT": {
			setting: setting{seconds: 6, site: single, actions: list(groupCall, "at: 2, site: hill, do: lose, pdu: INFO4, count: 99")},
			want:    list("hill>group 11 TX_REL", "hill> IDLE", "hill> INFO4 | message=end", "hill> TX_REL | unspecified | source=0"),
			check:   apart(0, 2, 2.5, 2.7),
		},
		"18.1 Tr_tch": {
			setting: setting{seconds: 4, site: single + "timers: {Tr_tch: 2},", actions: list("at: 1, radio: alice, do: call, group: 11, seconds: 30")},
			want:    list("hill>alice CALL_RESP", "hill> INFO4 | message=end"),
			check:   apart(0, 1, 1.5, 2.1),
		},
		"8.3.3 idle messages": {
			setting: setting{seconds: 11, site: single, channels: 2, radios: list(alice)},
			want:    list("hill> INFO4 | message=idle", "hill> TX_REL", "hill> INFO4 | message=idle"),
			counts:  map[string]int{"hill> INFO4": 4},
			check:   apart(0, 2, 9.99, 10.09),
		},
		"8.3.4 half a frame off the downlink": {
			setting: setting{seconds: 2, site: single, actions: list(groupCall)},
			want:    list("hill>alice CALL_RESP", "alice>hill VCALL"),
			check: func(t *testing.T, _ *simtest.Run, found []station.Record) {
				const symbol = 1.0 / 2400
				if offset := math.Mod(found[1].T-found[0].T, 0.08); math.Abs(offset-0.04) > symbol {
					t.Errorf("the radio's frames are %g s after the repeater's", offset)
				}
			},
		},
		"8.3.5 Site ID on the collect and home repeaters": {
			setting: setting{seconds: 5.9, site: "collect: 2, site_code: 9,", channels: 3, radios: list(alice + ", on: false")},
			counts:  map[string]int{"hill> INFO4 | site_id | site=9": 2 * (6 + 4), "hill> SRV_INFO": 2 * (6 + 4), "hill> INFO4 | message=idle": 2 * 4},
		},
		"19.2 secondary home": {
			setting: setting{seconds: 10, site: single + "timers: {Tr_idle: 0.5},", channelKeys: list("secondary: 2", ""), actions: list(
				"at: 0.5, site: hill, do: fail, channel: 1", "at: 3.5, radio: alice, do: call, group: 11, seconds: 0.5",
				"at: 5, site: hill, do: restore", "at: 8.5, radio: alice, do: call, group: 11, seconds: 0.5")},
			want: list("hill> INFO4 | idle | repeater_1=2 | repeater_2=1", "bob note waits on repeater 2", "hill>group 11 VCALL", "bob note hears",
				"bob note waits on repeater 1", "hill>group 11 VCALL", "bob note hears"),
			check: onChannels(2, 0, 2, 0, 0, 1),
		},
		"19.3 halt": {
			setting: setting{seconds: 5, site: single, actions: list("at: 0.5, site: hill, do: halt, seconds: 2", groupCall)},
			want:    list("hill> INFO4 | message=halt", "hill> INFO4 | message=idle", "alice>hill CALL_REQ", "alice result call ok"),
			counts:  map[string]int{"alice>hill CALL_REQ": 1},
		},
	})
}

func TestGoToRotation(t *testing.T) {
	t.Parallel()
	s := setting{seconds: 10, site: single, channels: 5}
	for i := range 5 {
		s.radios = append(s.radios, fmt.Sprintf("name: r%d, id: %d", i, 101+i))
		s.actions = append(s.actions, fmt.Sprintf("at: %d, radio: r%d, do: call, group: %d, seconds: 20", 1+i, i, 11+i))
	}
	var order []int64
	for _, r := range simtest.Simulate(t, s.text()).Find("hill>group | go_to") {
		if repeater, _ := r.Fields.Get("repeater"); r.T > 7 && r.Channel.Value == 1 {
			order = append(order, repeater.Int())
		}
	}
	if len(order) < 12 {
		t.Fatalf("go-to messages: %v", order)
	}
	// Clause 8.4: its own every third time, and the other four in turn between.
	for i := range len(order) - 6 {
		seen := map[int64]int{}
		for _, repeater := range order[i : i+6] {
			seen[repeater]++
		}
		if len(seen) != 5 || seen[1] != 2 || (order[i] == 1) != (order[i+3] == 1) {
			t.Fatalf("the home repeater names %v", order)
		}
	}
}

func TestFiftyRadiosContend(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	t.Parallel()
	const radios, callsAt = 50, 60
	s := setting{seconds: 115, channels: 5, site: "impairments: {block_loss: 0.1}, timers: {Ns_ret: 5, Ts_free: 60},"}
	for i := range radios {
		s.radios = append(s.radios, fmt.Sprintf("name: r%d, id: %d, groups: [%d]", i, 101+i, 11+i))
		s.actions = append(s.actions, fmt.Sprintf("at: %d, radio: r%d, do: call, group: %d, seconds: 1", callsAt, i, 11+i))
	}
	run := simtest.Simulate(t, s.text())
	run.WantAllSucceed()
	last := map[string]float64{}
	for _, o := range run.Outcomes {
		last[o.Do] = max(last[o.Do], o.Seconds)
	}
	requests := 0
	for _, r := range run.Records {
		if r.Kind == station.Sent && r.Name == "CALL_REQ" {
			requests++
		}
	}
	t.Logf("the last radio registered after %.1f s, and the last call began after %.1f s; %d requests", last["on"], last["call"], requests)
	if len(run.Outcomes) != 2*radios || requests < 3*radios {
		t.Errorf("%d actions and %d requests show no contention", len(run.Outcomes), requests)
	}
}

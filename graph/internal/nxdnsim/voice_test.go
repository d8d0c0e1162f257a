package nxdnsim_test

import "testing"

func TestVoice(t *testing.T) {
	const held = "at: 1, radio: alice, do: call, to: bob, seconds: 0.5, hold: true"
	follow(t, map[string]sequence{
		"18.11 conference, and talkback": {
			setting: setting{seconds: 5, site: single, radios: list(alice, bob, carol), actions: list(groupCall, "at: 2, radio: bob, do: talk, seconds: 0.5")},
			want: list("alice>hill VCALL | conference", "alice>hill INFO1", "hill>group 11 VCALL", "alice>hill INFO2", "hill> INFO1", "alice>hill INFO3 | source=101",
				"hill> INFO3 | source=101", "hill>group 11 TX_REL", "bob>hill CALL_REQ | destination=11", "alice note hears 102", "bob result talk | ended"),
			counts: map[string]int{"bob note hears 101": 1, "carol note": 0, "alice note hears 101": 0},
		},
		"11.4 broadcast": {
			setting: setting{seconds: 3, site: single, actions: list(groupCall+", broadcast: true", "at: 2, radio: bob, do: talk")},
			want:    list("hill>group 11 VCALL | broadcast", "bob note hears 101", "bob result talk failed: a broadcast call has one talker"),
		},
		"11.2 late entry": {
			setting: setting{seconds: 4, site: single, radios: list(alice, bob+", on: false"), actions: list(longCall, "at: 2, radio: bob, do: on")},
			want:    list("bob action on", "bob note hears 101 by late entry"),
			check:   apart(0, 1, 0, 1),
		},
		"11.2 a lost VCALL": {
			setting: setting{seconds: 3, site: single, actions: list("at: 0, site: hill, do: lose, pdu: VCALL", groupCall)},
			want:    list("hill lost VCALL", "bob note hears 101 by late entry", "hill>group 11 TX_REL"),
		},
		"11.3 a listener leaves": {
			setting: setting{seconds: 5, site: single, actions: list(longCall, "at: 2, radio: bob, do: hangup")},
			want:    list("bob note hears 101", "bob result hangup ok"),
			counts:  map[string]int{"bob state link idle -> listening": 1},
		},
		"11.3 the talker lets go early": {
			setting: setting{seconds: 3, site: single, actions: list(longCall, "at: 2, radio: alice, do: hangup")},
			want:    list("alice action hangup", "hill>group 11 TX_REL"),
			check:   apart(0, 1, 0, 0.3),
		},
		"11.6 emergency": {
			setting: setting{seconds: 3, site: single, actions: list(groupCall + ", emergency: true")},
			want:    list("alice>hill CALL_REQ | emergency=true", "hill>group 11 VCALL | emergency=true", "hill> INFO1 | option=4"),
			counts:  map[string]int{"bob note hears 101 in an emergency": 1},
		},
		"11.9 talk-around": {
			setting: setting{seconds: 3, site: single, actions: list("at: 1.5, radio: alice, do: call, group: 11, seconds: 0.5, talk_around: true")},
			want:    list("alice>hill VCALL", "bob note hears 101", "alice>hill TX_REL", "bob state link listening -> idle on EOT"),
			counts:  map[string]int{"alice>hill CALL_REQ": 0, "hill>group 11": 0},
		},
		"18.12 individual, and talkback": {
			setting: setting{seconds: 5, site: single, actions: list("at: 1, radio: alice, do: call, to: bob, seconds: 1", "at: 3, radio: bob, do: talk, seconds: 0.5")},
			want: list("hill>bob INFO4 | go_to | to_unit=true", "hill>bob VCALL | individual", "bob note hears 101", "hill> INFO4 | message=end",
				"bob>hill CALL_REQ | destination=101", "alice note hears 102"),
		},
		"19.9 message trunking": {
			setting: setting{seconds: 6, site: single, actions: list(held, "at: 3, radio: bob, do: talk, seconds: 0.5", "at: 5, radio: bob, do: hangup")},
			want: list("alice>hill VCALL_REQ", "hill>alice VCALL_ASSGN", "hill>bob VCALL", "hill>bob TX_REL", "hill> IDLE", "hill>alice VCALL", "bob result talk | ended",
				"bob>hill DISC_REQ", "hill>bob DISC", "hill> INFO4 | message=end", "alice result call ended: disconnected by user"),
			counts: map[string]int{"bob>hill CALL_REQ": 0, "alice note hears 102": 1},
		},
		"19.9 Tr_hold": {
			setting: setting{seconds: 5, site: single + "timers: {Tr_hold_message: 2},", actions: list(held)},
			want:    list("hill>bob TX_REL", "hill>bob DISC", "alice result call ended: controller's timer"),
			check:   apart(0, 1, 1.9, 2.1),
		},
		"19.9 lost assignment": {
			setting: setting{seconds: 5, site: single + "timers: {Ts_ack: 1, Ns_ret: 1},", actions: list("at: 0, radio: alice, do: lose, pdu: VCALL_ASSGN", held)},
			want:    list("alice lost VCALL_ASSGN", "alice>hill VCALL_REQ", "alice result call ok", "bob note hears 101"),
		},
		"18.13 to the PSTN": {
			setting: setting{seconds: 4, site: single, actions: list(`at: 1, radio: alice, do: dial, number: "0123456789*#01234567", seconds: 1`)},
			want: list("alice>hill CALL_REQ | interconnect | destination=2042", "alice>hill VCALL_REQ", "hill note dials 0123456789*#01234567 for 101",
				"hill>alice VCALL_ASSGN", "hill>alice VCALL | source=2042", "alice>hill VCALL", "alice>hill DISC_REQ", "hill>2042 DISC | by user", "hill> INFO4 | message=end"),
			counts: map[string]int{"alice result dial ended: disconnected by user": 1},
		},
		"18.13 speed dial, until Tr_tch": {
			setting: setting{seconds: 8, site: "timers: {Tr_tch: 3},", radios: alone, actions: list("at: 3, radio: alice, do: dial, speed_dial: 7, seconds: 0.5, hold: true")},
			want:    list("hill note dials entry 7 for 101", "alice note hears 2042", "alice result dial ended: controller's timer"),
		},
		"18.13 no line": {
			setting: setting{seconds: 2, site: single + "phone: false,", actions: list("at: 1, radio: alice, do: dial, number: 5")},
			want:    list("alice result dial failed: service unavailable"),
		},
		"18.14 from the PSTN, by a traffic repeater": {
			setting: setting{seconds: 6, site: single, channels: 2, radios: list(alice, carol), actions: list(
				longCall, "at: 2, site: hill, do: phone, to: carol, seconds: 2", "at: 3.2, radio: carol, do: talk, seconds: 0.3")},
			want: list("hill>carol VCALL_ASSGN", "carol note hears 2042", "carol>hill VCALL | destination=2042", "carol result talk | ended",
				"hill>carol DISC | by phone", "carol state link listening -> idle on EOT"),
			counts: map[string]int{"hill result phone ended: disconnected by phone": 1},
			check:  onChannels(2, 0, 2),
		},
		"18.14 to a radio that is busy or unknown": {
			setting: setting{seconds: 6, site: quick, channels: 2, radios: alone, actions: list(
				"at: 3, radio: alice, do: call, group: 11", "at: 4, site: hill, do: phone, to: alice", "at: 4, site: hill, do: phone, to: 500")},
			want: list("hill result phone failed: called radio not registered", "hill result phone failed: called radio busy"),
		},
		"16.4.2 scrambled": {
			setting: setting{seconds: 3, site: single, radios: list(alice+", keys: {5: 999}", bob+", keys: {5: 999}", "name: eve, id: 103, groups: [11]"),
				actions: list(groupCall + ", key: 5")},
			want:   list("hill>group 11 VCALL | cipher_name=scramble | key_id=5", "hill> INFO1 | cipher_name=scramble | key_id=5"),
			counts: map[string]int{"bob note hears 101": 1, "eve note cannot hear 101 without key 5": 1},
		},
		"19.5 priority monitor": {
			setting: setting{seconds: 5, site: single, channels: 2, radios: list(alice, "name: bob, id: 102, groups: [11, 12], priority_groups: [12]", carol),
				actions: list(longCall, "at: 2, radio: carol, do: call, group: 12, seconds: 1")},
			want: list("bob note hears 101", "bob note hears 103", "bob note hears 101 by late entry"),
		},
	})
}

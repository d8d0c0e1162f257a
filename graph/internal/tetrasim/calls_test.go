package tetrasim_test

import (
	"slices"
	"testing"
)

func bob(keys string) map[string]string { return map[string]string{"bob": keys} }

func TestIndividualCall(t *testing.T) {
	const call = "2 ann call, to: bob, seconds: 0.5, pause: 0.3"
	stories := map[string]story{
		"hook signalling": {seconds: 5, actions: []string{call}, want: []string{
			"ann>hill U-SETUP | hook_signalling=true", "hill>ann D-CALL PROCEEDING", "hill>bob D-SETUP", "bob>hill U-ALERT", "hill>ann D-ALERT",
			"bob>hill U-CONNECT", "hill>bob D-CONNECT ACKNOWLEDGE | another user", "hill>ann D-CONNECT", "ann result call ok",
			"ann>hill U-TX CEASED", "hill>bob D-TX CEASED", "ann>hill U-DISCONNECT", "hill>ann D-RELEASE", "bob>hill U-RELEASE",
		}, counts: map[string]int{"hill>bob D-DISCONNECT": 1, "ann result call ended: user requested": 1, "bob state CC | CALL-ACTIVE -> IDLE": 1}},
		"direct signalling": {seconds: 3, actions: []string{call + ", direct: true"},
			want: []string{"hill>bob D-SETUP | hook_signalling=false", "bob>hill U-CONNECT", "ann result call ok"}, counts: map[string]int{"bob>hill U-ALERT": 0}},
		"the called party hangs up": {seconds: 5, actions: []string{"2 ann call, to: bob, seconds: 9", "3.5 bob hangup"},
			want: []string{"bob>hill U-DISCONNECT", "hill>ann D-DISCONNECT", "ann result call ended: user requested", "ann>hill U-RELEASE"}},
		"the network releases": {seconds: 4, actions: []string{"2 ann call, to: bob, seconds: 9", "3.2 hill release, to: bob"},
			want: []string{"ann result call ended: network requested"}, counts: map[string]int{"bob note call ended: network requested": 1}},
		"refused": {seconds: 3.5, radios: bob("answer: refuse"), actions: []string{call},
			want: []string{"bob>hill U-DISCONNECT | rejected by called party", "hill>ann D-RELEASE", "ann result call failed: rejected by called party"}},
		"not answered": {seconds: 4, hill: "timers: {ringing: 1}", radios: bob("answer: ignore"), actions: []string{call},
			want: []string{"ann result call failed: timer expired"}, counts: map[string]int{"bob note call ended:": 1}},
		"cancelled": {seconds: 4, radios: bob("answer: ignore"), actions: []string{call, "3 ann hangup"},
			want: []string{"ann>hill U-DISCONNECT", "ann result call failed: user requested"}, counts: map[string]int{"bob note call ended: user requested": 1}},
		"cancelled before it has an identifier": {seconds: 4, radios: bob("answer: ignore"), actions: []string{call, "2.01 ann hangup"},
			want: []string{"ann>hill U-DISCONNECT | call_identifier=0", "ann result call failed: user requested"}, counts: map[string]int{"bob note call ended:": 1}},
		"busy": {seconds: 4, actions: []string{"2 ann call, to: bob, seconds: 9", "3 cat call, to: bob"}, want: []string{"cat result call failed: called party busy"}},
		"busy talking to a group": {seconds: 5, actions: []string{"2 bob call, group: 9, seconds: 9", "3 dan call, to: bob"},
			want: []string{"bob>hill U-DISCONNECT | called party busy", "dan result call failed: called party busy"}},
		"takes a listener from its group": {seconds: 6, actions: []string{"2 ann call, group: 9, seconds: 9", "3 dan call, to: bob"},
			want: []string{"bob note call ended: left for another call", "dan result call ok"}},
		"unknown":       {seconds: 3, actions: []string{"2 ann call, to: 555"}, want: []string{"hill>ann D-RELEASE | call_identifier=0", "ann result call failed: unknown TETRA identity"}},
		"out of range":  {seconds: 5, actions: []string{"1.9 bob move, hears: {}", call}, want: []string{"ann result call failed: called party not reachable"}},
		"between cells": {seconds: 5, dale: "la: 2", radios: bob("site: dale"), actions: []string{call}, want: []string{"dale>bob D-SETUP", "ann result call ok", "bob note call ended: user requested"}},
		"an emergency pre-empts the called party": {seconds: 7, actions: []string{"2 ann call, to: bob, seconds: 9", "3.5 cat call, to: bob, emergency: true"},
			want: []string{"ann result call ended: pre-empted", "cat result call ok"}},

		"U-SETUP never arrives": {seconds: 8, actions: []string{"1.9 hill lose, pdu: U-SETUP, count: 99", call},
			want: []string{"ann result call failed: transfer failed"}, counts: map[string]int{"ann>hill U-SETUP": 12}},
		"T301": {seconds: 5, radios: bob("timers: {T301: 1}"), actions: []string{"1.9 bob lose, pdu: D-CONNECT ACKNOWLEDGE, count: 99", "2 ann call, to: bob, seconds: 9"},
			want: []string{"bob state CC | on T301", "bob>hill U-DISCONNECT | timer expired", "ann result call ended: timer expired"}},
		"T302": {seconds: 5, hill: "timers: {T302: 1}", radios: bob("answer: ignore"), actions: []string{call},
			want: []string{"ann state CC | on T302", "ann>hill U-DISCONNECT | timer expired", "ann result call failed: timer expired"}},
		"T303": {seconds: 6, hill: "timers: {T303: 1}", actions: []string{"1.9 ann lose, pdu: D-CALL PROCEEDING, count: 99", call},
			want: []string{"ann state CC | on T303", "ann>hill U-DISCONNECT | call_identifier=0", "ann result call failed: timer expired"}},
		"T308": {seconds: 7, hill: "timers: {T308: 0.15}", actions: []string{"1.9 ann lose, pdu: D-RELEASE, count: 99", call},
			want: []string{"ann state CC | on T308", "ann result call ended:"}},
		"T310": {seconds: 34, hill: "timers: {T310: 30}", actions: []string{"2 ann call, to: bob, seconds: 60"},
			want: []string{"ann state CC | on T310", "ann>hill U-DISCONNECT | timer expired", "ann result call ended: timer expired"}},
		"the caller vanishes": {seconds: 7, hill: "timers: {silence: 1, inactivity: 1}", actions: []string{"2 ann call, to: bob, seconds: 9", "3.5 ann move, hears: {}"},
			want: []string{"hill>bob D-TX CEASED", "bob note call ended: network requested"}},
	}
	for _, lost := range [][2]string{
		{"hill", "U-SETUP"}, {"ann", "D-CALL PROCEEDING"}, {"bob", "D-SETUP"}, {"hill", "U-ALERT"}, {"ann", "D-ALERT"}, {"hill", "U-CONNECT"},
		{"ann", "D-CONNECT"}, {"bob", "D-CONNECT ACKNOWLEDGE"}, {"hill", "U-TX CEASED"}, {"ann", "D-TX CEASED"}, {"hill", "U-DISCONNECT"},
		{"ann", "D-RELEASE"}, {"bob", "D-DISCONNECT"}, {"hill", "U-RELEASE"}, {"hill", "BL-ACK"},
	} {
		stories[lost[1]+" is lost"] = story{seconds: 6, actions: []string{"1.9 " + lost[0] + " lose, pdu: " + lost[1], call},
			want: []string{lost[0] + " lost " + lost[1]},
			counts: map[string]int{
				"ann result call ok": 1, "ann result call ended: user requested": 1, "bob note call from": 1, "bob note call ended: user requested": 1,
			}}
	}
	tell(t, stories)
}

func TestGroupCall(t *testing.T) {
	const call, long = "2 ann call, group: 9, seconds: 0.5", "2 ann call, group: 9, seconds: 9"
	tell(t, map[string]story{
		"from set-up to hang time": {seconds: 4.5, hill: "timers: {hang: 1}", actions: []string{call}, want: []string{
			"ann>hill U-SETUP | point-to-multipoint", "hill>ann D-CONNECT | call_ownership=true", "hill>group 9 D-SETUP | calling_party_ssi=101",
			"bob note call to group 9 from 101", "ann>hill U-TX CEASED", "hill>group 9 D-TX CEASED", "hill>group 9 D-RELEASE", "bob note call ended:",
		}, counts: map[string]int{"ann result call ended: network requested": 1, "dan note call to": 0, "bob>hill U-CONNECT": 0}},
		"the owner disconnects": {seconds: 4, actions: []string{long, "3 ann hangup"},
			want: []string{"ann>hill U-DISCONNECT", "hill>group 9 D-RELEASE | user requested", "bob note call ended: user requested"}},
		"a member only leaves": {seconds: 6, actions: []string{long, "3 bob hangup"},
			want: []string{"bob note call ended: left"}, counts: map[string]int{"bob>hill U-DISCONNECT": 0, "bob note call to group 9": 1, "cat note call ended:": 0}},
		"late entry":        {seconds: 6, radios: bob("on: false"), actions: []string{long, "3 bob on"}, want: []string{"bob result on ok", "bob note call to group 9"}},
		"D-SETUP is lost":   {seconds: 6, actions: []string{"1.9 bob lose, pdu: D-SETUP, count: 3", long}, want: []string{"cat note call to group 9", "bob lost", "bob note call to group 9"}},
		"D-RELEASE is lost": {seconds: 4.5, actions: []string{"1.9 bob lose, pdu: D-RELEASE, count: 99", long, "3 ann hangup"}, want: []string{"bob note call ended: channel lost"}},
		"a second caller joins": {seconds: 5, actions: []string{"2 ann call, group: 9, seconds: 1.5", "2.5 dan call, group: 9, seconds: 1"},
			want: []string{"hill>dan D-CONNECT | queued | call_ownership=false", "ann>hill U-TX CEASED", "hill>dan D-TX GRANTED", "dan state TX | -> ACTIVE-TX"}},
		"colliding callers": {seconds: 7, actions: []string{call, "2 bob call, group: 9, seconds: 0.5"},
			counts: map[string]int{"hill state call | -> CALL-ACTIVE": 1, "ann state TX | -> ACTIVE-TX": 1, "bob state TX | -> ACTIVE-TX": 1}},
		"broadcast": {seconds: 4, actions: []string{long + ", broadcast: true", "3 bob talk"},
			want: []string{"hill>group 9 D-SETUP | broadcast | transmission_request_forbidden=true", "bob result talk failed: requests to transmit are not allowed"}},
		"a barred group": {seconds: 3, hill: "barred: [8]", actions: []string{"2 ann call, group: 8"}, want: []string{"ann result call failed: traffic case not allowed"}},
		"in two cells": {seconds: 5, dale: "la: 2", radios: bob("site: dale"), actions: []string{call, "2.4 bob talk, seconds: 1"},
			want: []string{"dale>group 9 D-SETUP", "dale>bob D-TX GRANTED", "hill>group 9 D-TX GRANTED | transmitting_party_ssi=102", "bob result talk ended: ceased"}},
		"a higher priority takes the listeners": {seconds: 3.5, radios: bob("groups: [9, 8]"), actions: []string{"2 dan call, group: 8, seconds: 9", "2.5 eve call, group: 9, seconds: 9, priority: 5"},
			want: []string{"bob note call to group 8", "bob note call to group 9"}},
	})
}

func TestTransmissionControl(t *testing.T) {
	const short, long = "2 ann call, group: 9, seconds: 0.3", "2 ann call, group: 9, seconds: 9"
	tell(t, map[string]story{
		"granted": {seconds: 4, actions: []string{short, "3 bob talk, seconds: 0.5"}, want: []string{
			"bob>hill U-TX DEMAND", "hill>bob D-TX GRANTED | =granted", "hill>group 9 D-TX GRANTED | another user | transmitting_party_ssi=102",
			"bob result talk ok", "bob>hill U-TX CEASED", "hill>group 9 D-TX CEASED"}},
		"queued by priority": {seconds: 8, actions: []string{"2 ann call, group: 9, seconds: 4", "2.5 bob talk, seconds: 0.5", "3.5 cat talk, seconds: 0.5, priority: 1"},
			want: []string{"hill>bob D-TX GRANTED | queued", "hill>cat D-TX GRANTED | queued", "ann>hill U-TX CEASED", "cat result talk ok", "bob result talk ok"}},
		"withdrawn": {seconds: 8, actions: []string{"2 ann call, group: 9, seconds: 4", "2.5 bob talk", "4.2 bob unkey"},
			want: []string{"bob result talk failed: withdrawn", "bob>hill U-TX CEASED", "hill>group 9 D-TX CEASED"}, counts: map[string]int{"bob state TX | -> ACTIVE-TX": 0}},
		"pre-empted": {seconds: 6, actions: []string{long, "2.5 bob talk, seconds: 1, priority: 2"},
			want:   []string{"bob>hill U-TX DEMAND | tx_demand_priority=2", "hill>ann D-TX INTERRUPT", "ann state TX | ACTIVE-TX -> ACTIVE-RX", "bob result talk ended: ceased"},
			counts: map[string]int{"hill>bob D-TX GRANTED": 1}},
		"not pre-empted by the same priority": {seconds: 6, actions: []string{short, "3 bob talk, seconds: 9, emergency: true", "3.5 cat talk, emergency: true"},
			want: []string{"hill>cat D-TX GRANTED | queued"}, counts: map[string]int{"hill>bob D-TX INTERRUPT": 0}},
		"in an individual call": {seconds: 7, actions: []string{"2 ann call, to: bob, seconds: 2", "3.3 bob talk, seconds: 0.5"},
			want: []string{"hill>bob D-TX GRANTED | queued", "hill>ann D-TX GRANTED | another user", "bob result talk ended: ceased", "ann>hill U-DISCONNECT"}},
		"the demand is lost": {seconds: 4.5, actions: []string{short, "2.9 hill lose, pdu: U-TX DEMAND", "3 bob talk"}, want: []string{"hill lost", "bob result talk ok"}},
		"the demand never arrives": {seconds: 10, hill: "timers: {hang: 9}", actions: []string{short, "2.9 hill lose, pdu: U-TX DEMAND, count: 99", "3 bob talk"},
			want: []string{"bob result talk failed: transfer failed"}},
		"the grant is lost": {seconds: 4.5, actions: []string{short, "2.9 bob lose, pdu: D-TX GRANTED", "3 bob talk"}, want: []string{"bob lost", "bob result talk ok"}},
		"T311":              {seconds: 4, hill: "timers: {T311: 1}", actions: []string{long}, want: []string{"ann state TX | on T311", "ann>hill U-TX CEASED", "hill>group 9 D-TX CEASED"}},
		"without a call":    {seconds: 3, actions: []string{"2 bob talk", "2 bob hangup"}, want: []string{"bob result talk failed: no call", "bob result hangup failed: no call"}},
		"wait and continue": {seconds: 6, actions: []string{"2 ann call, group: 9, seconds: 1.5", "3 hill pause, group: 9, seconds: 1"}, want: []string{
			"hill>group 9 D-TX WAIT", "ann state CC | -> WAIT", "hill>group 9 D-TX CONTINUE | continue=true", "ann state TX | TX-WAITING -> ACTIVE-TX", "ann>hill U-TX CEASED"}},
	})
}

func TestQueueingAndPreemption(t *testing.T) {
	// A carrier has three traffic channels.
	full := []string{"2 ann call, group: 1, seconds: 2, priority: 2", "2.3 bob call, group: 2, seconds: 9, priority: 1", "2.6 cat call, group: 3, seconds: 9, priority: 3"}
	then := func(actions ...string) []string { return slices.Concat(full, actions) }
	tell(t, map[string]story{
		"a group call waits": {seconds: 7, hill: "timers: {hang: 0.5}", actions: then("3 dan call, group: 4", "3.3 eve call, group: 5, priority: 5"),
			want:   []string{"hill>dan D-CALL PROCEEDING | queued", "eve note queued", "ann result call ended:", "eve result call ok"},
			counts: map[string]int{"dan result call": 0}},
		"an individual call waits": {seconds: 7, hill: "timers: {hang: 0.5}", actions: then("3 dan call, to: eve"),
			want: []string{"eve>hill U-CONNECT", "hill>dan D-INFO | queued", "ann result call ended:", "dan result call ok"}},
		"for too long": {seconds: 5, hill: "timers: {queue: 1}", actions: then("3 dan call, group: 4"), want: []string{"dan result call failed: congestion"}},
		"an emergency takes the least important channel": {seconds: 5, actions: then("3 dan call, group: 4, emergency: true"),
			want: []string{"bob result call ended: pre-empted", "dan result call ok"}, counts: map[string]int{"ann result call ended:": 0, "cat result call ended:": 0}},
		"a second carrier is used": {seconds: 5, hill: "channels: [{freq: 460M}, {freq: 460.03125M}]", actions: then("3 dan call, to: eve, seconds: 0.5, pause: 0"),
			want: []string{"hill>dan MAC-RESOURCE | carrier_number=2401 | offset=1", "dan>hill U-TX CEASED", "dan result call ended: user requested"}},
	})
}

func TestRestoration(t *testing.T) {
	const group, individual, move = "2 ann call, group: 9, seconds: 3", "2 ann call, to: bob, seconds: 3", "3.5 ann move, hears: {dale: -70}"
	tell(t, map[string]story{
		"of an individual call": {seconds: 9, dale: "la: 2", actions: []string{individual, move}, want: []string{
			"ann state CC | -> BREAK", "ann>dale " + demand + " | service restoration roaming", "ann>dale U-RESTORE", "dale>ann D-RESTORE-ACK",
			"ann state TX | -> ACTIVE-TX", "ann>dale U-TX CEASED", "hill>bob D-TX CEASED", "ann result call ended: user requested"}},
		"of a group call in the same area": {seconds: 7, hill: "la: 1", dale: "la: 1", actions: []string{group, move},
			want: []string{"ann>dale U-RESTORE", "ann state CC | BREAK -> CALL-ACTIVE", "ann>dale U-TX CEASED"}, counts: map[string]int{"ann>dale " + demand: 0}},
		"after a carrier fails": {seconds: 8, hill: "channels: [{freq: 460M}, {freq: 460.05M}], timers: {hang: 0}", actions: []string{
			"1.5 dan call, group: 1, seconds: 1.5", "1.5 eve call, group: 2, seconds: 9", "1.5 fay call, group: 3, seconds: 9",
			"2.8 ann call, group: 9, seconds: 3", "4.5 hill fail, channel: 2"},
			want: []string{"ann state CC | -> BREAK", "hill>ann D-RESTORE-ACK", "ann>hill U-TX CEASED"}, counts: map[string]int{"bob state CC | BREAK -> CALL-ACTIVE": 1}},
		"the call is over": {seconds: 6, dale: "la: 2", actions: []string{group, move, "3.6 hill release, group: 9"},
			want: []string{"dale>ann D-RESTORE-FAIL", "ann result call ended: restoration failed"}},
		"no channel is free": {seconds: 6, dale: "la: 2", radios: map[string]string{"dan": "site: dale", "eve": "site: dale", "fay": "site: dale"},
			actions: []string{"2 dan call, group: 1", "2 eve call, group: 2", "2 fay call, group: 3", individual, move},
			want:    []string{"dale>ann D-RESTORE-FAIL"}, counts: map[string]int{"bob note call ended: call restoration of other user failed": 1}},
		"the request is lost": {seconds: 7, dale: "la: 2", actions: []string{group, "3 dale lose, pdu: U-RESTORE", move}, want: []string{"dale lost", "ann state CC | BREAK -> CALL-ACTIVE"}},
		"T306":                {seconds: 6, hill: "timers: {T306: 1}", actions: []string{individual, "3.5 ann move, hears: {}"}, want: []string{"ann state CC | on T306", "ann result call ended: restoration failed"}},
		"T307": {seconds: 7, hill: "timers: {T307: 1}", dale: "la: 2", actions: []string{group, "3 ann lose, pdu: D-RESTORE-ACK, count: 99", move},
			want: []string{"ann>dale U-RESTORE", "ann state CC | on T307"}},
	})
}

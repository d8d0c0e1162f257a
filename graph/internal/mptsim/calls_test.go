package mptsim_test

import "testing"

const callBob = "at: 1, radio: alice, do: call, to: bob, seconds: 1"

func TestBasicCalls(t *testing.T) {
	tell(t, map[string]story{
		"the example of clause 9": {site: "ring: false", actions: list(callBob),
			want: list("alice>hill RQS | ident1=2201 ident2=2200 dt=false level=true", "hill>bob AHY | point=false check=false", "bob>hill ACK",
				"hill>bob GTC | chan=2", "alice result call ok", "alice>hill MAINT | pressel on", "alice>hill MAINT | pressel off",
				"alice>hill MAINT | disconnect", "hill> CLEAR | chan=2 cont=1", "bob note call ended: cleared", "bob state control channel resuming -> confirmed"),
			count: map[string]int{"alice>hill MAINT | disconnect": 5}},
		"the called user answers": {actions: list(callBob),
			want: list("hill>bob AHY | check=true", "bob>hill ACKI", "bob>hill RQQ | TSCI | status=0", "hill>bob GTC", "alice result call ok")},
		"interprefix": {site: "ring: false", actions: list("at: 1, radio: alice, do: call, to: dave, seconds: 1"),
			want: list("alice>hill RQS | IPFIXI", "hill>alice AHYC | slots=1 desc=0", "alice>hill SAMIS | pfix=1 ident=100", "hill>dave AHY | caller_ident=2200",
				"dave>hill ACK", "hill>dave GTC | ident2_name=IPFIXI", "hill>alice GTC | ident1_name=IPFIXI", "alice result call ok", "dave note call ended:")},
		"a long PSTN number": {actions: list("at: 1, radio: alice, do: dial, keys: 02079460000, seconds: 1"),
			want: list("alice>hill RQS | PSTNGI | flag1=true", "hill>alice AHYC | slots=2 desc=1", "hill> AHY | ident1_name=DUMMYI",
				"alice>hill SAMIS | 2079460000", "hill>alice GTC | PSTNGI", "alice result dial ok")},
		"a priority data call to an extension": {actions: list("at: 1, radio: alice, do: dial, keys: '*8*31*52345#', seconds: 1"),
			want:  list("alice>hill RQS | ident1=1345 | dt=true level=false ext=true flag1=true flag2=false", "hill>alice GTC | PABXI d=true", "hill> CLEAR"),
			count: map[string]int{"alice>hill MAINT | pressel": 0}},
		"a group, with late entry": {bob: "on: false", seconds: 10,
			actions: list("at: 1, radio: alice, do: call, group: 6996, seconds: 7", "at: 2.6, radio: bob, do: on", "at: 3, radio: carol, do: hangup"),
			want:    list("hill>group 6996 GTC", "carol note in a call", "carol note call ended: hung up", "bob note in a call", "hill> CLEAR"),
			count:   map[string]int{"hill>bob AHY": 0, "carol>hill MAINT": 0, "carol note in a call": 1, "dave note in a call": 0}},
		"a broadcast": {actions: list("at: 1, radio: alice, do: call, group: 6996, broadcast: true, seconds: 2", "at: 3, radio: bob, do: talk"),
			want: list("alice>hill RQS | flag1=true", "hill> MAINT | disable transmission", "bob result talk failed: may not transmit")},
		"all radios": {actions: list("at: 1, radio: alice, do: dial, keys: '*1987#', seconds: 2", "at: 3, radio: dave, do: talk"),
			want: list("hill> GTC | ALLI", "dave note in a call", "dave result talk failed: may not transmit")},
		"queued for a channel": {seconds: 9, actions: list("at: 1, radio: alice, do: call, to: bob, seconds: 2", "at: 2.5, radio: carol, do: call, to: dave, seconds: 1"),
			want: list("alice result call ok", "hill>carol ACKQ | qual=false", "hill> CLEAR", "carol result call ok")},
		"queued for the called party": {channels: 3, seconds: 10, actions: list(callBob, "at: 2.5, radio: carol, do: call, to: bob, seconds: 1"),
			want: list("hill>carol ACKQ | qual=true", "hill> CLEAR", "hill>bob AHY | ident2=2202", "carol result call ok")},
		"two who call each other get one call": {channels: 3, seconds: 8, alice: "answer: ignore", bob: "answer: ignore",
			actions: list("at: 1, radio: alice, do: lose, pdu: AHY, count: 2", "at: 1, radio: bob, do: call, to: alice, seconds: 1", "at: 1.9, radio: alice, do: call, to: bob"),
			want:    list("alice result call ok", "hill> CLEAR"), count: map[string]int{"bob result call ok": 1, "hill> CLEAR": 4}},
		"the only channel": {channels: 1, seconds: 9, actions: list(callBob, "at: 3, radio: carol, do: status, to: dave, status: 3"),
			want: list("hill>bob GTC | chan=1", "carol note leaves channel 1:", "alice>hill MAINT", "hill> CLEAR", "carol result status ok")},

		"refused": {bob: "answer: refuse", actions: list(callBob),
			want: list("bob>hill ACKI", "bob>hill RQQ | status=31", "hill>alice ACKV | qual=true", "alice result call failed: busy or refused", "bob state incoming call rejecting -> idle")},
		"not to be disturbed": {actions: list("at: 0, radio: bob, do: dial, keys: '*49#'", callBob),
			want: list("bob>hill ACKV | qual=true", "alice result call failed: busy or refused")},
		"taken for a call back": {actions: list("at: 0, radio: bob, do: dial, keys: '*48#'", callBob),
			want: list("bob>hill ACKB", "hill>alice ACKB", "alice result call failed: call-back")},
		"nobody there, and barred for TB": {bob: "on: false", seconds: 8, actions: list(callBob, "at: 2, radio: alice, do: call, to: bob"),
			want: list("hill>alice ACKV | qual=false", "alice result call failed: unavailable", "alice>hill RQS")},
		"overload": {site: "queue: 0", actions: list(callBob), want: list("hill>alice ACKX | qual=true", "alice result call failed: overload")},
		"cancelled": {bob: "answer: ignore", actions: list(callBob, "at: 3, radio: alice, do: hangup"),
			want:  list("alice>hill RQX", "hill>alice ACK | qual=true", "hill>bob AHYX", "bob state incoming call alerting -> idle on cancelled", "bob>hill ACK | qual=true"),
			count: map[string]int{"alice result call failed: cancelled": 1}},

		"a lost request": {seconds: 8, actions: list("at: 1, site: hill, do: lose, pdu: RQS", callBob),
			want: list("hill lost RQS", "alice state random access awaiting response -> awaiting frame on WAIT", "alice>hill RQS", "alice result call ok")},
		"a lost ahoy": {actions: list("at: 1, radio: bob, do: lose, pdu: AHY", callBob), want: list("bob lost AHY", "hill>bob AHY", "alice result call ok")},
		"a lost address": {actions: list("at: 1, site: hill, do: lose, pdu: SAMIS", "at: 1, radio: alice, do: call, to: dave"),
			want: list("hill lost SAMIS", "hill>alice AHYC", "alice result call ok")},
		"lost grants": {actions: list("at: 1, radio: alice, do: lose, pdu: GTC, count: 2", callBob),
			want: list("alice lost GTC", "alice lost GTC", "hill>bob GTC", "alice result call ok")},
		"lost clears": {site: "timers: {TN: 2}", seconds: 8, actions: list("at: 1, radio: bob, do: lose, pdu: CLEAR, count: 4", callBob),
			want: list("bob lost CLEAR", "bob note call ended: no signal", "bob state control channel resuming -> confirmed")},
		"lost disconnects": {site: "timers: {TN: 2}", seconds: 8, actions: list("at: 1, site: hill, do: lose, pdu: MAINT, count: 99", callBob),
			want: list("alice result call ended:", "hill state call active -> clearing on TN", "bob note call ended: cleared")},

		"NR requests unheard": {site: "timers: {NR: 2, TW: 3}", seconds: 9, actions: list("at: 1, site: hill, do: lose, pdu: RQS, count: 9", callBob),
			want: list("alice state transaction requesting -> waiting on access failed", "alice result call failed: timeout"), count: map[string]int{"alice>hill RQS": 2}},
		"never invited within TC": {site: "timers: {TC: 3}", actions: list("at: 0.5, site: hill, do: invite, aloha: ALHD", callBob),
			want: list("alice result call failed: no access"), count: map[string]int{"alice>hill RQS": 0}},
		"unanswered within TW": {site: "timers: {TW: 5}", bob: "answer: ignore", seconds: 7, actions: list(callBob),
			want: list("bob>hill ACKI", "hill>bob AHYX", "hill>alice ACKV | qual=false", "alice result call failed: unavailable")},
		"forgotten after TA": {site: "timers: {TA: 2}", bob: "answer: ignore", actions: list(callBob, "at: 5, radio: bob, do: answer"),
			want: list("bob state incoming call alerting -> idle on TA", "bob result answer failed: not ringing")},
	})
}

func TestCallMaintenance(t *testing.T) {
	const held = "at: 1, radio: alice, do: call, to: bob, seconds: 0.3, hold: 30"
	tell(t, map[string]story{
		"periodic messages": {site: "periodic: 1, pressel_on: false, ring: false", seconds: 7, actions: list("at: 2, radio: alice, do: call, to: bob, seconds: 2.5"),
			want: list("alice>hill MAINT | pressel off"), count: map[string]int{"alice>hill MAINT | periodic": 2, "alice>hill MAINT | pressel on": 0}},
		"the called user talks and hangs up": {seconds: 7, actions: list(held, "at: 4.2, radio: bob, do: talk, seconds: 0.5", "at: 5.2, radio: bob, do: hangup"),
			want: list("bob>hill MAINT | pressel on", "hill> MAINT | ident1=2201", "alice result call ended: cleared"), count: map[string]int{"bob>hill MAINT | disconnect": 3}},
		"an item reaches TT": {site: "timers: {TT: 1}", actions: list("at: 1, radio: alice, do: call, to: bob, seconds: 9"),
			want: list("alice result call ended: item too long", "alice>hill MAINT | pressel off", "alice>hill MAINT | disconnect")},
		"the call reaches its limit": {site: "call_limit: 10", seconds: 14, actions: list("at: 1, radio: alice, do: call, to: bob, seconds: 20"),
			want: list("hill> BCAST | tsclim=10", "alice result call ended: call too long")},
		"a replacement channel": {channels: 3, seconds: 7, actions: list(held, "at: 4.2, site: hill, do: replace, channel: 2", "at: 5, radio: bob, do: hangup"),
			want: list("hill>bob GTC | chan=3", "bob>hill MAINT | chan=3", "hill> CLEAR | chan=3", "alice result call ended: cleared")},
		"the operator clears it": {actions: list(held, "at: 4.2, site: hill, do: clear, channel: 2"), want: list("hill> CLEAR", "alice result call ended: cleared")},
		"the channel fails": {site: "timers: {TN: 2}", seconds: 7, actions: list(held, "at: 4, site: hill, do: fail, channel: 2"),
			want: list("hill state call active -> clearing on channel failed", "alice result call ended: no signal")},
	})
}

func TestEmergencyCalls(t *testing.T) {
	const help = "radio: carol, do: call, to: dave, emergency: true, seconds: 1"
	tell(t, map[string]story{
		"extended addressing": {actions: list("at: 1, " + help),
			want: list("carol>hill RQE", "hill>carol ACKE", "hill>carol AHYC", "carol>hill SAMIS", "hill>dave AHY | check=false e=true", "carol result call ok")},
		"only emergencies are invited": {actions: list("at: 0.5, site: hill, do: invite, aloha: ALHE, mask: 19, like: bob", callBob, "at: 1, "+help),
			want: list("carol result call ok"), count: map[string]int{"alice>hill RQS": 0}},
		"it takes another call's channel": {seconds: 9, actions: list("at: 1, radio: alice, do: call, to: bob, seconds: 0.3, hold: 30", "at: 4, "+help),
			want: list("hill state call active -> clearing on emergency", "alice result call ended: cleared", "carol result call ok")},
		"it displaces the radio's own request": {bob: "answer: ignore", actions: list("at: 1, radio: carol, do: call, to: bob", "at: 2.5, "+help),
			want: list("carol result call failed: emergency", "carol>hill RQE", "hill>bob AHYX", "carol result call ok"), count: map[string]int{"carol>hill RQX": 0}},
		"a lost ACKE": {seconds: 8, actions: list("at: 1, radio: carol, do: lose, pdu: ACKE", "at: 1, "+help),
			want: list("carol lost ACKE", "carol>hill RQE", "hill>carol ACKE", "carol result call ok")},
		"nobody there": {actions: list("at: 1, radio: alice, do: call, to: 99, emergency: true"), want: list("hill>alice ACKE", "alice result call failed: unavailable")},
		"NE requests unheard": {site: "timers: {NR: 1, NE: 3, TW: 3}", seconds: 12, actions: list("at: 1, site: hill, do: lose, pdu: RQE, count: 9", "at: 1, "+help),
			want: list("carol result call failed: timeout"), count: map[string]int{"carol>hill RQE": 3}},
	})
}

func TestIncludeCalls(t *testing.T) {
	const held, addCarol = "at: 1, radio: alice, do: call, to: bob, seconds: 0.3, hold: 30", "at: 4.3, radio: alice, do: include, to: carol"
	tell(t, map[string]story{
		"a transfer": {seconds: 10, actions: list(held, addCarol, "at: 6, radio: alice, do: hangup", "at: 7, radio: carol, do: talk, seconds: 0.3", "at: 8, radio: bob, do: hangup"),
			want: list("alice>hill RQS | ident1=2202", "hill>carol AHY | INCI", "hill>carol GTC | chan=2 | INCI", "carol note in a call", "alice>hill MAINT | disconnect",
				"carol result talk ok", "bob>hill MAINT | disconnect", "hill> CLEAR"), count: map[string]int{"alice result include ok": 1}},
		"extended addressing": {seconds: 7, actions: list(held, "at: 4.3, radio: alice, do: include, group: 9000"),
			want: list("hill>alice AHYC", "alice>hill SAMIS | ident=808", "dave note in a call on channel 2"), count: map[string]int{"alice result include ok": 1}},
		"refused":        {seconds: 7, actions: list("at: 1, radio: carol, do: dial, keys: '*491#'", held, addCarol), want: list("carol>hill ACKV", "alice result include failed: busy or refused")},
		"a lost request": {seconds: 7, actions: list(held, "at: 4, site: hill, do: lose, pdu: RQS", addCarol), want: list("hill lost RQS", "alice>hill RQS", "alice result include ok")},
		"NI requests unheard": {seconds: 9, actions: list(held, "at: 4, site: hill, do: lose, pdu: RQS, count: 9", addCarol),
			want: list("alice result include failed: timeout"), count: map[string]int{"alice>hill RQS | ident1=2202": 4}},
		"outside a call": {actions: list(addCarol), want: list("alice result include failed: no call")},
	})
}

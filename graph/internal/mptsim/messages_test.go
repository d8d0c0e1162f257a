package mptsim_test

import (
	"strings"
	"testing"
)

func TestStatusMessages(t *testing.T) {
	const status = "at: 1, radio: alice, do: status, to: bob, status: 7"
	tell(t, map[string]story{
		"the example of clause 13": {actions: list(status),
			want: list("alice>hill RQQ | status=7", "hill>bob AHYQ | status=7", "bob note status 7 from 0/2200", "bob>hill ACK", "hill>alice ACK", "alice result status ok")},
		"interprefix": {actions: list("at: 1, radio: alice, do: dial, keys: '*012*201 2050 20#'"),
			want: list("hill>alice AHYC", "hill>dave AHYQ | caller_ident=2200", "dave note status 12 from 0/2200", "alice result dial ok")},
		"to and from the controller": {actions: list("at: 1, radio: alice, do: status, to: 8190, status: 4", "at: 3, site: hill, do: announce, to: bob, status: 9"),
			want: list("hill note status 4 from 0/2200", "alice result status ok", "bob note status 9 from TSCI", "hill result announce ok")},
		"to a group": {actions: list("at: 1, radio: alice, do: status, to: 6996, status: 7"), want: list("hill>alice ACKX", "alice result status failed: invalid")},
		"refused":    {actions: list("at: 0, radio: bob, do: dial, keys: '*492#'", status), want: list("bob>hill ACKV", "alice result status failed: busy or refused")},
		"a lost answer": {actions: list("at: 1, site: hill, do: lose, pdu: ACK", status),
			want: list("hill lost ACK", "hill>bob AHYQ", "alice result status ok"), count: map[string]int{"bob note status": 1}},
		"nobody there": {bob: "on: false", actions: list(status), want: list("alice result status failed: unavailable"), count: map[string]int{"hill>bob AHYQ": 6}},
		"no last word within TW": {site: "timers: {TW: 2}", actions: list("at: 1, radio: alice, do: lose, pdu: ACK, count: 3", status),
			want: list("bob note status 7", "alice result status failed: timeout")},
	})
}

func TestShortData(t *testing.T) {
	long := strings.Repeat("0123456789", 9)
	const text = "at: 1, radio: alice, do: text, to: bob, text: Hello"
	tell(t, map[string]story{
		"the example of clause 14": {actions: list(text),
			want: list("alice>hill RQC | slots=2", "hill>alice AHYC | SDMI | slots=2", "alice>hill HEAD", "hill>bob HEAD", `bob note text "Hello" from 0/2200`,
				"bob>hill ACK", "hill>alice ACK", "alice result text ok")},
		"four segments, one lost each way": {seconds: 10,
			actions: list("at: 1, site: hill, do: lose, pdu: HEAD, skip: 1", "at: 1, radio: bob, do: lose, pdu: HEAD, skip: 2", "at: 1, radio: alice, do: text, to: bob, text: x"+long),
			want: list("hill>alice AHYC | slots=3 desc=4", "hill>alice AHYC | desc=5", "hill lost HEAD", "hill>alice AHYC | desc=5", "hill>alice AHYC | desc=7",
				"bob lost HEAD", "bob note text | x"+long, "alice result text ok")},
		"a lost answer": {actions: list("at: 1, site: hill, do: lose, pdu: ACK", text), want: list("hill lost ACK", "alice result text ok"),
			count: map[string]int{"hill>bob HEAD": 2, "bob note text": 1}},
		"to a group": {actions: list("at: 1, radio: alice, do: text, group: 6996, text: ALL STOP 1, format: telex"), want: list("alice result text ok"),
			count: map[string]int{"bob note text | ALL STOP 1": 1, "carol note text": 1, "dave note text": 0, "alice note text": 0, "bob>hill ACK": 0}},
		"bytes to another prefix": {actions: list("at: 1, radio: alice, do: data, to: dave, data: c0ffee"), want: list("dave note data | c0ffee", "alice result data ok")},
		"from the keypad":         {actions: list("at: 1, radio: alice, do: dial, keys: '*2*4711*21#'"), want: list(`bob note text "4711"`, "alice result dial ok")},
		"refused":                 {actions: list("at: 0, radio: bob, do: dial, keys: '*49#'", text), want: list("bob>hill ACKV", "alice result text failed: busy or refused")},
		"never handed over":       {actions: list("at: 1, site: hill, do: lose, pdu: HEAD, count: 9", text), want: list("hill>alice ACKV", "alice result text failed: unavailable")},
	})
}

func TestDiversion(t *testing.T) {
	const divert, callBob = "at: 1, radio: bob, do: divert, to: carol", "at: 2.5, radio: alice, do: call, to: bob, seconds: 1"
	tell(t, map[string]story{
		"own calls": {seconds: 8, actions: list(divert, callBob),
			want: list("bob>hill RQT | ident1=2202 | div=false", "bob result divert ok", "hill>alice ACKT | ident1=2202", "alice>hill RQS | ident1=2202", "carol note in a call")},
		"by a third party, to another prefix": {site: "dispatchers: [carol]", seconds: 9, actions: list("at: 1, radio: carol, do: divert, for: bob, to: dave", callBob),
			want: list("carol>hill RQT | flag2=true", "hill>carol AHYC | IPFIXI", "hill>carol AHYC | DIVERTI", "carol>hill SAMIS | ident=2201",
				"hill>alice ACKT | pfixt=1 identt=100", "dave note in a call")},
		"to a telephone": {seconds: 8, actions: list("at: 1, radio: bob, do: dial, keys: '*411*02079460000#'", callBob),
			want: list("bob>hill RQT | sd=1", "hill>alice ACKT | 2079460000", "alice>hill SAMIS | 2079460000", "alice result call ok")},
		"of data only": {actions: list(divert+", calls: data", callBob), want: list("bob note in a call"), count: map[string]int{"hill>alice ACKT": 0}},
		"cancelled": {seconds: 8, actions: list(divert, "at: 2, radio: bob, do: divert", "at: 4, radio: alice, do: call, to: bob"),
			want: list("bob>hill RQT | div=true", "bob note in a call"), count: map[string]int{"hill>alice ACKT": 0}},
		"cancelled by the recipient": {seconds: 8, actions: list(divert, "at: 2, radio: carol, do: dial, keys: '#45#'", "at: 4, radio: alice, do: call, to: bob"),
			want: list("carol>hill RQT | DIVERTI", "bob note in a call"), count: map[string]int{"hill>alice ACKT": 0}},
		"in a circle":       {seconds: 14, actions: list(divert, "at: 1.5, radio: carol, do: divert, to: bob", callBob), want: list("alice result call failed: diverted")},
		"not authorised":    {actions: list("at: 1, radio: carol, do: divert, for: bob, to: alice"), want: list("hill>carol ACKX", "carol result divert failed: invalid")},
		"lost answers":      {actions: list("at: 1, radio: bob, do: lose, pdu: ACK, count: 3", divert), want: list("bob lost ACK", "bob>hill RQT", "bob result divert ok")},
		"unheard within TJ": {site: "timers: {NR: 1, TJ: 2}", actions: list("at: 1, site: hill, do: lose, pdu: RQT", divert), want: list("bob result divert failed: timeout")},
	})
}

func TestSerialNumberCheck(t *testing.T) {
	tell(t, map[string]story{
		"answered": {bob: "serial: 0x3169C3039", actions: list("at: 1, site: hill, do: poll, to: bob"),
			want: list("hill>bob AHYC | TSCI", "bob>hill SAMIS", "hill note | 012/05/012345", "hill result poll ok")},
		"nobody there": {actions: list("at: 1, site: hill, do: poll, to: 99"), want: list("hill result poll failed: unavailable")},
	})
}

package nxdnsim_test

import (
	"strings"
	"testing"
)

// dataCall sends so many bytes of 0x00 to 0x0f over and over.
func dataCall(to string, bytes int) string {
	return "at: 1, radio: alice, do: data, " + to + ", data: " + strings.Repeat("000102030405060708090a0b0c0d0e0f", bytes)[:2*bytes]
}

func TestPacketData(t *testing.T) {
	follow(t, map[string]sequence{
		"18.15 broadcast, with a delayed header": {
			setting: setting{seconds: 5, site: single, actions: list(dataCall("group: 11", 300))},
			want: list("alice>hill HEAD_DLY | delay_count=2", "alice>hill HEAD_DLY | delay_count=0", "hill>group 11 DCALL | confirmed=false | fragment_count=1",
				"hill>group 11 DCALL | header | fragment_count=0", "hill> INFO4 | message=end", "bob note 300 bytes from 101: | 000102"),
			counts: map[string]int{"bob>hill": 0, "alice result data ok": 1},
		},
		"18.16 confirmed, in two fragments on one link": {
			setting: setting{seconds: 6, site: single, actions: list(dataCall("to: bob", 300))},
			want: list("alice>hill DCALL | block_count=15 | start_fragment=true | fragment_count=1", "hill>bob TX_REL", "hill> IDLE", "bob>hill DCALL_ACK | response_class=0 | fragment_count=1",
				"hill>alice DCALL_ACK", "alice>hill DCALL | start_fragment=false | fragment_count=0", "bob note 300 bytes", "hill>alice DCALL_ACK | fragment_count=0",
				"alice result data ok", "alice>hill INFO4 | message=end"),
			counts: map[string]int{"alice>hill CALL_REQ": 1, "alice>hill HEAD_DLY": 3},
		},
		"12.4 selective retry of two blocks": {
			setting: setting{seconds: 4, site: single, actions: list(dataCall("to: bob", 68), "at: 0, radio: bob, do: lose, pdu: DCALL, skip: 2, count: 2")},
			want: list("hill>alice DCALL_ACK | response_class=1 | error_blocks=6", "alice>hill DCALL | selective_retry=true | block_count=1",
				"alice>hill DCALL | frame_number=1 | block_number=2", "alice>hill DCALL | frame_number=0 | block_number=1", "bob note 68 bytes", "alice result data ok"),
			counts: map[string]int{"alice>hill DCALL": 5 + 3},
		},
		"12.3.3 a duplicate after a lost ACK": {
			setting: setting{seconds: 6, site: single, actions: list(dataCall("to: bob", 10), "at: 0, radio: alice, do: lose, pdu: DCALL_ACK")},
			want:    list("alice>hill TX_REL", "alice lost DCALL_ACK", "alice>hill DCALL | selective_retry=false", "alice result data ok"),
			counts:  map[string]int{"bob note": 1, "bob>hill DCALL_ACK": 2},
			check:   apart(0, 2, 2, 2.3),
		},
		"12.5.1 a lost header, and a new link": {
			setting: setting{seconds: 5, site: single + "timers: {Tr_hold: 0.8},", actions: list(dataCall("to: bob", 10), "at: 0, radio: bob, do: lose, pdu: DCALL")},
			want:    list("bob lost DCALL", "hill> INFO4 | message=end", "alice>hill CALL_REQ", "bob note 10 bytes", "alice result data ok"),
		},
		"12.5.1 N_retry_max": {
			setting: setting{seconds: 5, site: single + "timers: {T_resp: 0.5, N_retry_max: 3},", actions: list(dataCall("to: 500", 10))},
			want:    list("alice result data failed: no answer"),
			counts:  map[string]int{"alice>hill DCALL | header": 3},
		},
		"12.5.2 abort after T_retry": {
			setting: setting{seconds: 6, site: single + "timers: {T_retry: 0.2},", actions: list(dataCall("to: bob", 300))},
			want:    list("bob>hill DCALL_ACK | response_class=3 | response_type=3", "alice result data failed: aborted"),
			counts:  map[string]int{"bob note": 0},
		},
		"16.4.3 scrambled, with a selective retry": {
			setting: setting{seconds: 4, site: single, radios: list(alice+", keys: {1: 77}", bob+", keys: {1: 77}"),
				actions: list(dataCall("to: bob, key: 1", 32), "at: 0, radio: bob, do: lose, pdu: DCALL, skip: 2")},
			want:   list("alice>hill DCALL | selective_retry=true", "bob note 32 bytes from 101: 000102030405060708090a0b0c0d0e0f000102030405060708090a0b0c0d0e0f"),
			counts: map[string]int{"alice>hill DCALL | 0001020304": 0},
		},
		"12.5.2 the wrong key fails the message CRC": {
			setting: setting{seconds: 5, site: single + "timers: {N_retry_max: 2},", radios: list(alice+", keys: {1: 77}", bob+", keys: {1: 78}"),
				actions: list(dataCall("to: bob, key: 1", 10))},
			want:   list("bob>hill DCALL_ACK | response_class=3 | response_type=1", "alice>hill DCALL | selective_retry=false", "alice result data failed: too many retries"),
			counts: map[string]int{"bob note": 0},
		},
		"18.17 broadcast short data": {
			setting: setting{seconds: 3, site: single, actions: list("at: 1, radio: alice, do: text, group: 11, text: Gate 4")},
			want:    list("hill>group 11 SDCALL_REQ | header", "hill> INFO4 | message=end", "bob note text from 101: Gate 4"),
			counts:  map[string]int{"bob>hill": 0},
		},
		"18.18 short data of 100 bytes": {
			setting: setting{seconds: 4, site: single, actions: list(dataCall("to: bob, short: true", 100))},
			want:    list("bob note 100 bytes", "bob>hill SDCALL_RESP | received", "hill>alice SDCALL_RESP", "alice result data ok", "hill> INFO4 | message=end"),
			counts:  map[string]int{"alice>hill SDCALL_REQ": 14},
		},
		"18.18 a lost block": {
			setting: setting{seconds: 4, site: single + "timers: {Ns_ret: 1},", actions: list("at: 1, radio: alice, do: text, to: bob, text: Gate 4", "at: 0, site: hill, do: lose, pdu: SDCALL_REQ, skip: 1")},
			want:    list("hill>alice SDCALL_RESP | send again", "bob note text from 101: Gate 4", "alice result text ok"),
		},
		"18.18 Tr_hold": {
			setting: setting{seconds: 6, site: single, actions: list("at: 1, radio: alice, do: text, to: 500, text: Gate 4")},
			want:    list("hill>500 TX_REL", "hill> INFO4 | message=end", "alice result text failed: no answer"),
			check:   apart(0, 1, 2.5, 2.7),
		},
		"12.1 simultaneous data": {
			setting: setting{seconds: 5, site: single, actions: list(longCall, "at: 2, radio: alice, do: text, group: 11, text: While I talk")},
			want:    list("bob note hears 101", "bob note text from 101: While I talk", "alice result call | ended"),
			counts:  map[string]int{"alice>hill CALL_REQ": 1},
		},
	})
}

func TestSupplementaryServices(t *testing.T) {
	const status = "at: 1, radio: alice, do: status, to: bob, status: 42"
	follow(t, map[string]sequence{
		"18.19 status": {
			setting: setting{seconds: 3, site: single, actions: list(status)},
			want: list("alice>hill STAT_REQ | option=8", "hill>bob STAT_REQ", "hill>bob TX_REL", "bob note status 42", "bob>hill STAT_RESP", "hill>alice STAT_RESP",
				"hill>alice TX_REL", "alice result status ok", "hill> INFO4 | message=end"),
		},
		"18.19 a lost TX_REL": {
			setting: setting{seconds: 4, site: single, actions: list(status, "at: 0, site: hill, do: lose, pdu: TX_REL")},
			want:    list("hill lost TX_REL", "hill> IDLE", "bob>hill STAT_RESP", "alice result status ok"),
		},
		"18.19 a lost response": {
			setting: setting{seconds: 7, site: single + "timers: {Ns_ret: 1},", actions: list(status, "at: 0, radio: alice, do: lose, pdu: STAT_RESP")},
			want:    list("alice lost STAT_RESP", "hill> INFO4 | message=end", "alice>hill CALL_REQ", "alice result status ok"),
		},
		"15.3 and 15.5 paging and alert": {
			setting: setting{seconds: 5, site: single, actions: list("at: 1, radio: alice, do: page, to: bob", "at: 1, radio: alice, do: alert, to: bob")},
			want:    list("bob note status 208 (paging)", "alice result page ok", "alice>hill CALL_REQ | emergency=true", "bob note status 224 (emergency)", "alice result alert ok"),
		},
		"18.20 inquiry": {
			setting: setting{seconds: 3, site: single, radios: list(alice, bob+", status: 9"), actions: list("at: 1, radio: alice, do: poll, to: bob")},
			want:    list("hill>bob STAT_INQ_REQ", "hill>alice STAT_INQ_RESP", "alice note 102 has status 9", "alice result poll ok"),
		},
		"18.20 Ts_ack": {
			setting: setting{seconds: 4, site: single + quick, actions: list("at: 1, radio: alice, do: poll, to: bob", "at: 0, radio: bob, do: lose, pdu: STAT_INQ_REQ")},
			want:    list("alice>hill TX_REL", "alice result poll failed: no answer"),
			check:   apart(0, 1, 1.5, 1.7),
		},
		"18.21 broadcast status": {
			setting: setting{seconds: 3, site: single, actions: list("at: 1, radio: alice, do: status, group: 11, status: 42")},
			want:    list("hill>group 11 STAT_REQ | option=0", "hill> INFO4 | message=end", "bob note status 42"),
			counts:  map[string]int{"bob>hill": 0},
		},
		"18.22 stun and revival": {
			setting: setting{seconds: 7, site: single, actions: list("at: 1, radio: alice, do: stun, to: bob", "at: 3, radio: bob, do: call, group: 11",
				"at: 3, radio: alice, do: revive, to: bob", "at: 5, radio: bob, do: call, group: 11")},
			want: list("hill>bob REM_CON_REQ | stun", "hill>alice REM_CON_RESP", "alice result stun ok", "bob result call failed: stunned",
				"alice result revive ok", "bob result call ok"),
		},
		"18.22 stun of a group": {
			setting: setting{seconds: 3, site: single, actions: list("at: 1, radio: alice, do: stun, group: 11", "at: 2.5, radio: bob, do: call, group: 11")},
			want:    list("hill>group 11 REM_CON_REQ", "bob result call failed: stunned"),
			counts:  map[string]int{"bob>hill": 0},
		},
		"18.22 kill": {
			setting: setting{seconds: 6, site: single + quick, actions: list("at: 1, radio: alice, do: kill, to: bob", "at: 3, radio: alice, do: revive, to: bob", "at: 3, radio: bob, do: on")},
			want:    list("alice result kill ok", "bob result on failed: killed", "alice result revive failed: no answer"),
		},
		"18.23 remote monitor": {
			setting: setting{seconds: 5, site: single, actions: list("at: 1, radio: alice, do: monitor, to: bob, seconds: 1")},
			want:    list("bob>hill REM_CON_RESP", "bob>hill VCALL", "alice note hears 102", "bob>hill INFO4 | message=end", "alice result monitor ok"),
			counts:  map[string]int{"bob>hill CALL_REQ": 0},
			check:   apart(0, 1, 0.1, 1),
		},
		"18.23 a lost response": {
			setting: setting{seconds: 5, site: single, actions: list("at: 1, radio: alice, do: monitor, to: bob, seconds: 1", "at: 0, radio: alice, do: lose, pdu: REM_CON_RESP")},
			want:    list("alice lost REM_CON_RESP", "alice note hears 102", "alice result monitor ok"),
		},
	})
}

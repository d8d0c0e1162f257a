package tetrapolsim_test

import (
	"strings"
	"testing"
)

func TestData(t *testing.T) {
	long := strings.Repeat("c0ffee", 60)
	check(t, procedure{
		name: "5.8.2, connected data up and down", seconds: 16, actions: list{"at: 6, radio: alice, do: data, to: bob, data: " + long},
		want: list{
			`alice>hill U_DATA_REQUEST; hill>alice D_ACK; hill>alice D_DATA_AUTHENTICATION; alice>hill U_AUTHENTICATION; hill>alice D_CONNECT_CCH;
			alice>hill U_DATA_MSG_UP; hill>alice D_DATA_END | transmission inactivity; alice result data ok`,
			"hill>bob D_DATA_REQUEST; bob>hill U_DATA_DOWN_ACCEPT; hill>bob D_CONNECT_CCH; hill>bob D_DATA_MSG_DOWN; bob note data " + long + "; hill>bob D_DATA_END",
		},
	}, procedure{
		name: "lost segments", seconds: 14,
		actions: list{"at: 6, site: hill, do: push, to: bob, data: " + long, "at: 6, radio: bob, do: lose, pdu: DT, count: 2", "at: 6, radio: bob, do: lose, pdu: D_CCH_OPEN"},
		want:    list{"bob lost D_CCH_OPEN; bob lost DT; bob note data " + long + "; hill result push ok"},
	}, procedure{
		name: "5.8.2.3.4 and 5.8.2.3.5, refusals", seconds: 12, bob: "data_terminal: false", carol: "authentic: false",
		actions: list{"at: 6, site: hill, do: push, to: bob, data: 01", "at: 6, site: hill, do: push, to: carol, data: 01"},
		want:    list{"bob>hill U_ABORT; hill result push failed: | UDT not connected", "hill>carol D_CONNECT_CCH; hill>carol D_RELEASE | key error; hill result push failed: | key error"},
		never:   list{"carol note"},
	}, procedure{
		name: "5.8.2.2.4, T780", seconds: 12, site: "timers: {T780: 0.5}",
		actions: list{"at: 6, radio: alice, do: text, to: bob, text: hello", "at: 6, radio: alice, do: lose, pdu: D_DATA_AUTHENTICATION, count: 2"},
		want:    list{"alice result text failed: | application event; alice>hill U_ABORT"}, never: list{"bob note"},
	}, procedure{
		name: "5.8.5, a datagram to terminals in a group call", seconds: 10,
		actions: list{"at: 5.5, site: hill, do: activate, group: 311, seconds: 9", "at: 7, site: hill, do: announce, group: 311, text: " + long},
		want:    list{"hill>group 311 D_DATAGRAM_NOTIFY; bob state voice | -> stand-by; hill>group 311 D_DATAGRAM; bob note | " + long + "; bob state voice | -> on TCH"},
		never:   list{"carol note"},
	}, procedure{
		name: "5.8.3, status", seconds: 9,
		actions: list{"at: 6, radio: alice, do: status, to: bob, status: 7", "at: 6, radio: bob, do: lose, pdu: D_EXPLICIT_SHORT_DATA", "at: 6, radio: alice, do: lose, pdu: DACH"},
		want:    list{"alice>hill U_SHORT_DATAGRAM; bob lost D_EXPLICIT_SHORT_DATA; bob note status 7 from 101500001", "alice lost DACH; alice result status ok"},
	}, procedure{
		name: "5.8.3.1.2, a status that fails", seconds: 14, site: "timers: {access_tries: 3}", bob: "on: false", carol: "on: false",
		actions: list{"at: 6, radio: alice, do: status, to: bob, status: 7", "at: 6, site: hill, do: lose, pdu: U_SHORT_DATAGRAM, count: 9"},
		want:    list{"alice result status failed: | no answer"},
	})
}

func TestTerminalManagement(t *testing.T) {
	check(t, procedure{
		name: "5.9.3 and 5.9.4, traffic", seconds: 14,
		actions: list{"at: 6, site: hill, do: stun, to: alice", "at: 9, radio: alice, do: call, group: 311", "at: 9, site: hill, do: revive, to: alice", "at: 12, radio: alice, do: call, group: 311"},
		want: list{`hill>alice D_TRAFFIC_DISABLED; alice>hill U_ACK; hill>alice X_EMPTY; alice result call failed: | traffic disabled;
			hill>alice D_TRAFFIC_ENABLED; hill result revive ok; alice result call ok`},
	}, procedure{
		name: "5.9.2.3, access, in a call", seconds: 18, actions: list{longCall, "at: 11.5, site: hill, do: kill, to: bob", "at: 16, radio: bob, do: off", "at: 17, radio: bob, do: on"},
		want: list{"hill>bob D_RETURN; hill>bob D_ACCESS_DISABLED; hill result kill ok; bob state service | -> barred; bob result on failed:", "alice result call ended: | terminal pre-emption"},
	}, procedure{
		name: "5.9.5, service", seconds: 16, actions: list{"at: 6, site: hill, do: bar, to: alice", "at: 10, radio: alice, do: off", "at: 11, radio: alice, do: on"},
		want: list{"hill>alice D_SERVICE_DISABLED; alice state service | -> barred; alice result on failed: | RT registration disabled"},
	}, procedure{
		name: "5.9.3.1 and 5.2.3, another's serial number", seconds: 13, actions: list{"at: 6, site: hill, do: stun, to: alice, serial_of: bob"},
		want: list{"alice>hill U_ACK; alice>hill U_EVENT_REPORT | intrusion; alice>hill U_ERROR_REPORT | intrusion"}, never: list{"alice note traffic disabled"},
	}, procedure{
		name: "5.9.3.4, the permanent process", seconds: 24, site: "timers: {N550: 1, T791: 1}",
		actions: list{"at: 6, site: hill, do: stun, to: alice", "at: 6, radio: alice, do: lose, pdu: D_TRAFFIC_DISABLED, count: 17"},
		want:    list{"hill state transaction | -> idle on link broken; alice note traffic disabled; hill result stun ok"},
	}, procedure{
		name: "5.11, an order waits for a terminal", seconds: 12, alice: "on: false",
		actions: list{"at: 1, site: hill, do: deliver, to: alice, groups: [312]", "at: 5, radio: alice, do: on", "at: 10, radio: carol, do: call, group: 312"},
		want:    list{"hill>alice D_REGISTRATION_ACK; hill>alice D_INFORMATION_DELIVERY; hill result deliver ok; alice state voice | -> on TCH"},
	}, procedure{
		name: "5.9.6 and 5.9.7, forwarding", seconds: 19,
		actions: list{
			"at: 6, radio: bob, do: divert, to: 999", "at: 6, radio: bob, do: divert, to: carol", "at: 6, radio: bob, do: divert, to: alice",
			"at: 12, radio: alice, do: call, to: bob", "at: 15, radio: bob, do: divert",
		},
		want: list{`hill>bob D_REFUSAL | host address not valid; bob>hill U_DEVIATION_SET; hill>bob D_DEVIATION_ON; hill>bob D_REFUSAL | already forwarded;
			carol note | ringing; bob>hill U_DEVIATION_CLEAR; hill>bob D_END`},
	})
}

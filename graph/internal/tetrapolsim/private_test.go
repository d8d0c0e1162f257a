package tetrapolsim_test

import "testing"

const (
	aliceCallsBob = "at: 6, radio: alice, do: call, to: bob, seconds: 1"
	longCall      = "at: 6, radio: alice, do: call, to: bob, seconds: 0.5, hold: 60"
)

func TestPrivateCall(t *testing.T) {
	check(t, procedure{
		name: "5.4.4 to 5.4.7, success and clearing", seconds: 15, actions: list{aliceCallsBob},
		want: list{
			`alice>hill U_CALL_SETUP; hill>alice D_ACK; hill>bob D_CALL_SETUP | 101500001; bob>hill U_ACK; hill>alice D_CALL_ALERT;
			bob>hill U_CALL_ANSWER; hill>alice D_CALL_CONNECT | channel_id=2; alice>hill U_CALL_CONNECT; hill>alice D_CALL_START;
			alice result call ok; alice>hill U_START_SPEECH; hill> TP_ADDRESS | 101500001; alice>hill U_TERMINATE; hill> D_RETURN;
			hill>bob D_RELEASE | normal; bob>hill U_ACK; hill>bob X_EMPTY`,
			"hill>bob D_CALL_CONNECT; bob>hill U_CALL_CONNECT; hill>bob D_CALL_START; bob state voice | -> on TCH",
		},
	}, procedure{
		name: "lost messages", seconds: 20,
		actions: list{
			aliceCallsBob, "at: 6, site: hill, do: lose, pdu: U_CALL_SETUP", "at: 6, radio: bob, do: lose, pdu: D_CALL_SETUP, count: 2",
			"at: 6, site: hill, do: lose, pdu: U_CALL_CONNECT", "at: 6, radio: alice, do: lose, pdu: D_CALL_START",
		},
		want: list{"hill lost U_CALL_SETUP; bob lost D_CALL_SETUP; hill lost U_CALL_CONNECT; alice lost D_CALL_START; alice result call ok; hill>bob D_RELEASE"},
	}, procedure{
		name: "5.4.4.3 and 5.4.4.4, refusal and rejection", seconds: 14, carol: "barred: true",
		actions: list{
			"at: 6, radio: carol, do: call, to: bob", "at: 6, radio: alice, do: call, to: 999", "at: 6, radio: alice, do: call, to: carol",
			"at: 6, radio: bob, do: call, to: bob",
		},
		want: list{
			"hill>carol D_REFUSAL | service barred calling party; carol>hill X_EMPTY", "hill>bob D_REFUSAL | inconsistent address",
			"hill>alice D_REJECT | unknown called party; alice result call failed: | service barred called party",
		},
	}, procedure{
		name: "5.4.5.4, the user refuses", seconds: 12, bob: "answer: refuse", actions: list{aliceCallsBob},
		want: list{"bob>hill U_ABORT | user refusal; hill>bob X_EMPTY", "hill>alice D_REJECT | user refusal; alice result call failed:"},
	}, procedure{
		name: "5.4.5.3, T713", seconds: 13, site: "timers: {T713: 2}", bob: "answer: ignore", actions: list{aliceCallsBob},
		want: list{"hill>bob D_REJECT | end of ringing", "alice result call failed: | no reply from called party"},
	}, procedure{
		name: "5.4.4.2, T712", seconds: 14, site: "timers: {T712: 3}", bob: "answer: ignore", actions: list{aliceCallsBob},
		want: list{"alice>hill U_ABORT | application event; hill>bob D_REJECT | application event; bob>hill X_EMPTY"},
	}, procedure{
		name: "5.4.4.2, the caller cancels", seconds: 13, bob: "answer: ignore", actions: list{aliceCallsBob, "at: 9.5, radio: alice, do: hangup"},
		want: list{"alice result call failed: | cleared by user; alice>hill U_ABORT; hill>bob D_REJECT | cleared by user"},
	}, procedure{
		name: "the caller switches off", seconds: 17, bob: "answer: ignore",
		actions: list{aliceCallsBob, "at: 9.5, radio: alice, do: off", "at: 11, radio: alice, do: on", "at: 13, site: hill, do: revive, to: alice"},
		want:    list{"alice>hill U_DETACH; hill>bob D_REJECT | unreachable remote terminal; hill result revive ok"},
	}, procedure{
		name: "4.3.2.2.5, no contact", seconds: 20, site: "timers: {N550: 1}", actions: list{aliceCallsBob, "at: 6, radio: bob, do: move, hears: {}"},
		want: list{"hill>bob D_CALL_SETUP; hill>bob SNRM; alice result call failed: | unreachable remote terminal"},
	}, procedure{
		name: "4.3.2.2.5, a terminal in a group", seconds: 19, channels: "{freq: 460.025M}, {freq: 460.05M}",
		actions: list{"at: 5.5, site: hill, do: activate, group: 311, seconds: 30", "at: 6, radio: carol, do: call, to: bob"},
		want:    list{"bob state voice | -> on TCH; hill>bob D_RETURN; bob note | ringing; carol result call ok"},
	}, procedure{
		name: "no channel", seconds: 13, actions: list{"at: 5.5, site: hill, do: activate, group: 9, seconds: 30", aliceCallsBob},
		want: list{"hill>bob D_REJECT | lack of resources", "alice result call failed: | lack of resources"},
	}, procedure{
		name: "busy, and voice inactivity", seconds: 18, site: "timers: {private_inactivity: 3}", actions: list{longCall, "at: 11, radio: carol, do: call, to: bob"},
		want: list{"carol result call failed: | called party busy; hill>alice D_RELEASE | voice inactivity; alice result call ended: | voice inactivity"},
	}, procedure{
		name: "5.4.7, key error", seconds: 16, bob: "authentic: false", actions: list{longCall},
		want: list{"hill>bob D_CALL_START; hill>bob D_RELEASE | key error", "hill>alice D_RELEASE | normal; alice result call ended:"},
	}, procedure{
		name: "5.2.2, resynchronisation", seconds: 19, actions: list{longCall, "at: 12, site: hill, do: fail, channel: 2"},
		want: list{"alice result call ended: | insufficient TCH quality; alice>hill U_EVENT_REPORT | insufficient TCH quality; hill>alice X_EMPTY"},
	}, procedure{
		name: "4.3.4.1, crossed calls", seconds: 20, actions: list{aliceCallsBob, "at: 7.6, radio: bob, do: call, to: 999"},
		want: list{"alice result call ok", "bob result call failed: | unknown called party"},
	})
}

func TestTransferIntrusionAndRelease(t *testing.T) {
	check(t, procedure{
		name: "5.4.8, transfer", seconds: 22, actions: list{longCall, "at: 12, radio: bob, do: transfer, to: carol", "at: 20, radio: carol, do: talk, seconds: 0.5"},
		want: list{`bob>hill U_TRANSFER_REQ; bob>hill U_AUTHENTICATION; bob result transfer ok; hill>carol D_CALL_SETUP | 101500001;
			carol>hill U_CALL_ANSWER; hill>alice D_RETURN | transfer; hill>alice D_CALL_SWITCH | trfs=true; hill>alice D_CALL_START;
			alice state voice | -> on TCH; hill> TP_ADDRESS | 101500003`},
		never: list{"alice result call ended:"},
	}, procedure{
		name: "5.4.8.2, transfer refused", seconds: 17, actions: list{longCall, "at: 12, radio: bob, do: transfer, to: 999", "at: 15, radio: bob, do: talk, seconds: 0.5"},
		want: list{"hill>bob D_TRANSFER_NAK | inconsistent address; bob result transfer failed:; bob result talk ok"},
	}, procedure{
		name: "5.4.8.6, the new party refuses", seconds: 21, carol: "answer: refuse", actions: list{longCall, "at: 12, radio: bob, do: transfer, to: carol"},
		want: list{"bob result transfer ok; carol>hill U_ABORT; hill>alice D_RELEASE | user refusal"},
	}, procedure{
		name: "5.4.10 and 5.4.11, intrusion", seconds: 22,
		actions: list{longCall, "at: 11, radio: carol, do: intrude, to: bob", "at: 11, radio: carol, do: intrude, to: alice, seconds: 0.5, hold: 60", "at: 18, radio: bob, do: hangup"},
		want: list{`hill>carol D_REFUSAL | identification error; carol>hill U_CALL_INTRUSION_PC; hill>carol D_CALL_CONNECT; carol result intrude ok;
			hill> TP_ADDRESS | 101500003; bob>hill U_TERMINATE; hill>carol D_RELEASE | normal`},
	}, procedure{
		name: "5.4.10.1, the intruder leaves", seconds: 17, actions: list{longCall, "at: 11, radio: carol, do: intrude, to: alice, seconds: 0.5"},
		want: list{"carol result intrude ok; carol>hill U_TERMINATE; hill>carol X_EMPTY"}, never: list{"hill>alice D_RELEASE"},
	}, procedure{
		name: "5.4.11.3, the intruder is not authentic", seconds: 18, carol: "authentic: false", actions: list{longCall, "at: 11, radio: carol, do: intrude, to: alice, seconds: 0, hold: 60"},
		want: list{"hill>carol D_CALL_START; carol result intrude ended: | key error"}, never: list{"hill>alice D_RELEASE"},
	}, procedure{
		name: "5.4.9, release", seconds: 16, actions: list{longCall, "at: 11, radio: carol, do: clear, to: alice"},
		want: list{"carol>hill U_CALL_RELEASE; hill>carol D_AUTHENTICATION; hill>carol D_AUTHORISATION", "alice result call ended: | operator decision"},
	}, procedure{
		name: "5.4.9.3, release with a key error", seconds: 15, carol: "authentic: false", actions: list{longCall, "at: 11, radio: carol, do: clear, to: alice"},
		want: list{"hill>carol D_REJECT | key error; carol result clear failed:"}, never: list{"hill>alice D_RELEASE"},
	})
}

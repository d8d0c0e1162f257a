package dmrsim_test

import (
	"strings"
	"testing"
)

const (
	callBob = "3 alice call to: bob, seconds: 0.5"
	// occupy takes the only payload slot until about 6 s.
	occupy = "2.5 carol call to: dave, seconds: 2"
)

func TestIndividualCall(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{callBob},
			want: lines{
				"alice>hill C_RAND | individual voice", "hill>bob C_AHOY | service_kind_flag=false", "bob>hill C_ACKU | MS_Accepted", "hill>bob PV_GRANT | slot=2",
				"alice result call ok", "alice>hill UU_V_Ch_Usr", "bob note hears 1001", "alice>hill P_MAINT", "hill> P_CLEAR | ALLMSI",
				"bob state payload Listening -> Idle on P_CLEAR", "bob state acquisition Hunting -> Confirmed",
			},
			counts: counts{"alice>hill P_MAINT": 4, "alice result call ended: hung up": 1},
		},
		"refused": {radios: keys{"bob": "answer: refuse"}, actions: lines{callBob}, want: lines{"bob>hill C_ACKU | Recipient_Refused", "hill>alice C_ACKD | Recipient_Refused", "alice result call failed: Recipient_Refused"}},
		"away":    {actions: lines{"2.9 bob move hears: {}", callBob}, want: lines{"alice result call failed: MSaway_Refused"}, counts: counts{"hill>bob C_AHOY": 5}},
		"lost ahoy and grants": {
			actions: lines{"2.9 bob lose pdu: C_AHOY", "2.9 bob lose pdu: PV_GRANT, count: 2", callBob},
			want:    lines{"bob lost C_AHOY", "hill>bob C_AHOY", "bob note hears 1001"},
		},
		"TP_Timer and TV_Hangtime": {
			seconds: 8, site: "timers: {TP_Timer: 4, TV_Hangtime: 1}", actions: lines{"2.9 alice lose pdu: PV_GRANT, count: 3", callBob},
			want:  lines{"hill> P_CLEAR", "alice result call failed: TP_Timer expired"},
			check: apart("hill>bob PV_GRANT", "hill> P_CLEAR", 1, 1.3),
		},
		"T_Pending": {
			site: "timers: {T_Pending: 2}", actions: lines{"2.9 bob lose pdu: PV_GRANT, count: 3", callBob},
			check: apart("hill>bob C_AHOY", "bob state called party Pending -> Idle on T_Pending", 2, 2.1),
		},
		"the called party replies and hangs up": {
			seconds: 8, actions: lines{"3 alice call to: bob, seconds: 1, hang_up: false", "4 bob talk seconds: 0.5", "7 bob hangup"},
			want: lines{"bob note hears 1001", "alice note hears 1002", "bob>hill P_MAINT", "alice result call ended: cleared"},
		},
		"between sites": {
			dale: "colour_code: 2", radios: keys{"bob": "site: dale"}, actions: lines{callBob},
			want: lines{"dale>bob C_AHOY", "dale>bob PV_GRANT | channel=7", "bob note hears 1001", "dale> P_CLEAR"}, counts: counts{"alice result call ok": 1},
		},
	})
}

func TestFullOffAirCallSetUp(t *testing.T) {
	const foacsu = "call_setup: foacsu, timers: {T_AnswerCall: 2}"
	run(t, map[string]exchange{
		"sequence": {
			site: foacsu, actions: lines{callBob},
			want: lines{
				"hill>bob C_AHOY | service_kind_flag=true", "bob>hill C_ACKU | MS_ALERTING", "hill>alice C_ACKD | MS_ALERTING",
				"bob>hill C_RAND | call answer | reject=false", "hill>bob PV_GRANT", "bob note hears 1001",
			},
		},
		"rejected": {
			site: foacsu, radios: keys{"bob": "answer: refuse"}, actions: lines{callBob},
			want: lines{"bob>hill C_RAND | reject=true", "hill>bob C_ACKD | Message_Accepted", "alice result call failed: Recipient_Refused"},
		},
		"T_AnswerCall": {
			site: foacsu, radios: keys{"bob": "answer: ignore"}, actions: lines{callBob},
			want: lines{"bob note missed a call", "alice result call failed: MSaway_Refused"}, counts: counts{"hill>bob PV_GRANT": 0},
		},
		"lost answer": {
			site: "call_setup: foacsu", actions: lines{callBob, "3.5 hill lose pdu: C_RAND"},
			want: lines{"hill lost C_RAND", "bob>hill C_RAND | call answer", "alice result call ok"},
		},
		"cancelled": {
			site: foacsu, actions: lines{callBob, "3.6 alice hangup"},
			want: lines{
				"alice result call failed: cancelled", "alice>hill C_RAND | cancel call", "hill>bob C_AHOY | cancel call", "bob note missed a call",
				"bob>hill C_ACKU | MS_Accepted", "hill>alice C_ACKD | Message_Accepted", "alice result hangup ok",
			},
			counts: counts{"hill>bob PV_GRANT": 0},
		},
	})
}

func TestTalkgroupCall(t *testing.T) {
	const long = "3 alice call group: 9, seconds: 3"
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{"3 alice call group: 9, seconds: 0.5"},
			want:    lines{"alice>hill C_RAND | talkgroup voice", "hill>group 9 TV_GRANT | late_entry=false", "bob note hears 1001", "alice>hill P_MAINT", "hill>group 9 P_CLEAR"},
			counts:  counts{"carol note in a call": 0},
		},
		"late entry": {
			actions: lines{"2.9 bob lose pdu: TV_GRANT, count: 3", long},
			want:    lines{"bob lost TV_GRANT", "hill>group 9 TV_GRANT | late_entry=true", "bob note in a call"},
		},
		"a member who leaves stays out": {
			actions: lines{long, "3.6 bob hangup"},
			want:    lines{"bob result hangup ok", "hill>group 9 TV_GRANT | late_entry=true"},
			counts:  counts{"bob state payload Idle -> Listening": 1, "bob>hill P_MAINT": 0},
		},
		"a second caller joins": {
			seconds: 7, actions: lines{"3 alice call group: 9, seconds: 0.5, hang_up: false", "3.5 carol call group: 9, seconds: 0.5"},
			want: lines{"carol result call ok", "bob note hears 1003"}, counts: counts{"hill>group 9 TV_GRANT | source=1003": 0},
		},
		"broadcast": {
			actions: lines{"3 alice call group: 9, broadcast: true", "4 bob talk"},
			want:    lines{"hill>group 9 BTV_GRANT", "hill>group 9 Grp_V_Ch_Usr | broadcast=true", "bob result talk failed: the call is a broadcast"},
		},
		"all radios of the site": {
			dale: "site: 2", radios: keys{"dave": "site: dale"}, actions: lines{"3 alice call group: 0xFFFFFD"},
			want: lines{"hill>group 16777213 BTV_GRANT", "carol note hears 1001"}, counts: counts{"dave note hears": 0},
		},
		"across sites": {
			dale: "site: 2", radios: keys{"bob": "site: dale"}, actions: lines{long},
			want: lines{"dale>group 9 TV_GRANT | channel=7", "bob note hears 1001"},
		},
	})
}

func TestPayloadChannelClearDown(t *testing.T) {
	const letGo = "3 alice call group: 9, seconds: 0.3, hang_up: false"
	run(t, map[string]exchange{
		"sequence": {
			site: "timers: {TV_Hangtime: 1}", actions: lines{letGo},
			want: lines{"hill> P_PROTECT | ILLEGALLY_PARKED", "hill>group 9 P_CLEAR", "alice result call ended: cleared"}, counts: counts{"alice>hill P_MAINT": 0},
		},
		"lost P_MAINT": {
			site: "timers: {TV_Hangtime: 1}", actions: lines{"2.9 hill lose pdu: P_MAINT, count: 4", callBob},
			want: lines{"alice result call ended: hung up", "hill state payload Active -> Draining on end", "hill> P_CLEAR"},
		},
		"lost P_CLEAR and TV_Inactive": {
			seconds: 7, site: "timers: {TV_Inactive: 1}", actions: lines{"2.9 bob lose pdu: P_CLEAR, count: 3", callBob},
			check: apart("bob lost P_CLEAR", "bob state payload Listening -> Idle on inactivity", 0.9, 1.2),
		},
		"illegally parked": {
			seconds: 7, actions: lines{"2.9 bob lose pdu: P_CLEAR, count: 3", callBob, "4 carol call to: dave"},
			want: lines{"bob state payload Listening -> Idle on ILLEGALLY_PARKED"}, counts: counts{"bob note hears 1003": 0},
		},
		"the announced call timer": {
			seconds: 7, site: "timers: {T_MS-MS_TIMER: 2}", radios: keys{"alice": "timers: {T_MS-MS_TIMER: 60}"}, actions: lines{"3 alice call group: 9, seconds: 9"},
			check: apart("alice result call ok", "alice result call ended: T_MS-MS_TIMER expired", 2, 2.9),
		},
		"TV_Item": {
			seconds: 15, site: "timers: {TV_Item: 10}", actions: lines{"3 alice call group: 9, seconds: 30"},
			check: apart("alice result call ok", "alice>hill P_MAINT", 10, 10.7),
		},
		"by the operator": {actions: lines{letGo, "4.5 hill clear group: 9", "5.5 hill clear group: 9"}, want: lines{"alice result call ended: cleared", "hill result clear failed: there is no call"}},
		"switching off":   {seconds: 7, actions: lines{"3 alice call to: bob", "4 alice off"}, want: lines{"alice>hill P_MAINT", "alice>hill C_RAND | register=false", "alice result off ok"}},
	})
}

func TestQueueing(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			seconds: 8, actions: lines{occupy, callBob},
			want: lines{"hill>alice C_ACKD | Queued_for_resource", "hill> P_CLEAR", "hill>bob C_AHOY", "alice result call ok"},
		},
		"for a busy radio": {
			seconds: 8, channels: 2, actions: lines{occupy, "3 alice call to: dave"},
			want: lines{"hill>alice C_ACKD | Queued_for_busy", "hill> P_CLEAR", "alice result call ok"},
		},
		"the site keeps the caller waiting": {
			seconds: 11, site: "timers: {TP_Timer: 4}", actions: lines{"2.5 carol call to: dave, seconds: 5", callBob}, want: lines{"alice result call ok"},
		},
		"too long": {
			site: "timers: {queue_time: 1}", actions: lines{occupy, "3 alice call group: 9", "3.3 bob call to: dave"},
			want: lines{"alice result call failed: SYSbusy_Refused", "bob result call failed: Called_Party_Busy"},
		},
		"by priority": {
			seconds: 8, actions: lines{occupy, "3 alice call group: 1, seconds: 0.3", "3.5 bob call group: 2, seconds: 0.3, priority: 2"},
			want: lines{"bob result call ok", "alice result call ok"},
		},
		"cancelled": {
			seconds: 7, actions: lines{occupy, callBob, "4 alice hangup"},
			want: lines{"alice>hill C_RAND | cancel call", "hill>alice C_ACKD | Message_Accepted", "alice result hangup ok"}, counts: counts{"hill>bob C_AHOY": 0},
		},
		"two who call each other": {
			seconds: 9, channels: 2, actions: lines{callBob, "3.06 bob call to: alice, seconds: 0.5"},
			counts: counts{"alice result call ok": 1, "bob result call ok": 1},
		},
	})
}

func TestEmergencyCall(t *testing.T) {
	const emergency = "4 alice call group: 9, emergency: true, seconds: 0.5"
	run(t, map[string]exchange{
		"sequence": {
			seconds: 7, actions: lines{"2.5 carol call to: dave, seconds: 9", emergency},
			want: lines{
				"hill>carol RC | cease transmission command", "carol note told to cease", "hill> P_CLEAR", "carol result call ended: cleared",
				"hill>group 9 TV_GRANT | emergency=true", "hill>group 9 Grp_V_Ch_Usr | emergency=true",
			},
		},
		"it clears the called party's call": {
			channels: 2, actions: lines{"2.5 carol call to: dave, seconds: 0.3, hang_up: false", "4 alice call to: dave, emergency: true"},
			want: lines{"hill> P_CLEAR", "hill>dave C_AHOY | emergency=true", "alice result call ok"},
		},
		"it waits for another": {
			seconds: 7, actions: lines{occupy + ", emergency: true", emergency},
			want: lines{"hill>alice C_ACKD | Queued_for_resource", "carol result call ended: hung up", "alice result call ok"}, counts: counts{"hill>carol RC": 0},
		},
	})
}

func TestPacketData(t *testing.T) {
	const send = "3 alice data to: bob, data: c0ffee"
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{send},
			want: lines{
				"alice>hill C_RAND | individual packet data", "hill>bob C_AHOY", "hill>bob PD_GRANT", "alice>hill IPv4", "bob note data c0ffee from 1001",
				"bob>hill C_RHEAD | ACK", "alice result data ok", "hill> P_CLEAR",
			},
		},
		"to a group": {
			actions: lines{"3 alice data group: 9, data: c0ffee"},
			want:    lines{"hill>group 9 TD_GRANT", "bob note data c0ffee", "hill>group 9 P_CLEAR"}, counts: counts{"bob>hill C_RHEAD": 0, "alice result data ok": 1},
		},
		"the longest": {seconds: 20, actions: lines{"3 alice data to: bob, data: " + strings.Repeat("a5", 1200)}, want: lines{"alice result data ok"}, counts: counts{"alice>hill IPv4": 1}},
		"refused":     {radios: keys{"bob": "answer: refuse"}, actions: lines{send}, want: lines{"alice result data failed: Recipient_Refused"}},
		"lost packet": {seconds: 7, actions: lines{"2.9 bob lose pdu: IPv4", send}, want: lines{"bob lost IPv4", "alice>hill IPv4", "alice result data ok"}},
		"never taken": {seconds: 11, actions: lines{"2.9 bob lose pdu: IPv4, count: 9", send}, want: lines{"alice result data failed: the packet was not acknowledged"}},
		"duplex":      {channels: 2, actions: lines{send + ", duplex: true"}, want: lines{"hill>alice PD_GRANT_DX", "bob note data c0ffee", "alice result data ok"}},
	})
}

func TestDuplexCall(t *testing.T) {
	const duplex = "3 alice call to: bob, duplex: true, seconds: 2"
	run(t, map[string]exchange{
		"sequence": {
			seconds: 7, channels: 2, actions: lines{duplex, "3.8 bob talk seconds: 0.7"},
			want: lines{
				"hill>bob C_AHOY | duplex voice", "hill>alice PV_GRANT_DX | channel=2 slot=1 | target_is_caller=true", "hill>bob PV_GRANT_DX | channel=2 slot=2",
				"bob note hears 1001", "alice note hears 1002", "bob result talk ok", "alice state payload Talking -> Listening", "hill>bob P_CLEAR",
			},
		},
		"not supported": {
			channels: 2, radios: keys{"bob": "lacks: [duplex]"}, actions: lines{duplex},
			want: lines{"hill>alice C_ACKD | MS_Duplex_Not_Supported", "alice>hill C_RAND | individual voice", "hill>bob PV_GRANT", "alice result call ok"},
		},
		"no whole channel": {site: "timers: {queue_time: 1}", actions: lines{duplex}, want: lines{"alice result call failed: SYSbusy_Refused"}},
	})
}

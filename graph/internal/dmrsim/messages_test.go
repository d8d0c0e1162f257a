package dmrsim_test

import "testing"

const sendText = "3 alice text to: bob, text: Привет"

func TestShortData(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{sendText},
			want: lines{
				"alice>hill C_RAND | individual short data | sdata_val=1", "hill>alice C_AHOY | SDMI | uab=1", "alice>hill UDT | UTF-16BE", "hill>bob UDT | response_requested=true",
				`bob note text "Привет" from 1001`, "bob>hill C_ACKU | MS_Accepted", "hill>alice C_ACKD | MS_Accepted", "alice result text ok",
			},
		},
		"to a group": {
			actions: lines{"2.9 bob lose pdu: UDT", "3 carol text group: 9, text: hello"},
			want:    lines{"hill>group 9 UDT", "bob note text", "hill>carol C_ACKD | Message_Accepted"}, counts: counts{"alice note text": 1, "alice>hill C_ACKU": 0},
		},
		"from the dispatcher": {actions: lines{"3 hill dispatch to: bob, text: hello"}, want: lines{"hill>bob UDT | DISPATI", "hill result dispatch ok"}},
		"refused":             {actions: lines{"2.5 hill stun to: bob", sendText}, want: lines{"alice result text failed: Recipient_Refused"}},
		"lost both ways": {
			actions: lines{"2.9 hill lose pdu: UDT", "2.9 bob lose pdu: UDT", sendText},
			want:    lines{"hill lost UDT", "hill>alice C_AHOY", "bob lost UDT", "hill>bob UDT", "alice result text ok"},
		},
		"never uploaded": {seconds: 7, actions: lines{"2.9 hill lose pdu: UDT, count: 9", sendText}, want: lines{"alice result text failed: CRC_error_in_the_UDT_Upload_phase"}},
		"TNP_Timer":      {site: "timers: {TNP_Timer: 2}", actions: lines{"2.9 alice lose pdu: C_ACKD, count: 9", sendText}, want: lines{"alice result text failed: TNP_Timer expired"}},
		"it waits for a call's end": {
			seconds: 8, actions: lines{"2.5 bob call to: dave, seconds: 2", sendText},
			want: lines{"hill>alice C_ACKD | Wait", "hill> P_CLEAR", "alice result text ok"},
		},
	})
}

func TestPolling(t *testing.T) {
	bob := keys{"bob": "position: {lat: -33.8568, lon: 151.2153}, reply: On my way, status: 42"}
	run(t, map[string]exchange{
		"sequence": {
			radios: bob, actions: lines{"3 alice poll to: bob", "4 alice poll to: bob, for: text"},
			want: lines{
				"alice>hill C_RAND | short data polling | NMEA", "hill>bob C_AHOY", "bob>hill UDT", "hill>alice UDT", "alice note position -33.8568, 151.2153 from 1002",
				"alice>hill C_ACKU | MS_Accepted", `alice note text "On my way"`,
			},
			counts: counts{"alice result poll ok": 2},
		},
		"from the site": {radios: bob, actions: lines{"3 hill query to: bob"}, want: lines{"hill>bob C_AHOY | SDMI", "hill note position -33.8568, 151.2153", "hill result query ok"}},
		"refused":       {actions: lines{"3 alice poll to: bob, for: text"}, want: lines{"alice result poll failed: Recipient_Refused"}},
		"diverted":      {actions: lines{"2.5 bob divert to: carol", "3.5 alice poll to: bob"}, want: lines{"alice result poll failed: Div_Cause_Fail"}},
		"lost":          {actions: lines{"2.9 alice lose pdu: UDT", "3 alice poll to: bob"}, want: lines{"alice lost UDT", "alice note no position", "alice result poll ok"}},
		"away":          {seconds: 7, actions: lines{"2.9 bob move hears: {}", "3 alice poll to: bob"}, want: lines{"alice result poll failed: MSaway_Refused"}},
	})
}

func TestSingleBlockPolling(t *testing.T) {
	const locate = "3 hill locate to: bob"
	run(t, map[string]exchange{
		"sequence": {
			radios: keys{"bob": "position: {lat: 51.5, lon: -0.125}"}, actions: lines{locate},
			want: lines{"hill note position 51.5000, -0.1250", "hill result locate ok"}, check: apart("hill>bob C_USBDD", "bob>hill C_USBDU", 0.0599, 0.0601),
		},
		"refused": {radios: keys{"bob": "lacks: [polling]"}, actions: lines{locate}, want: lines{"hill result locate failed: MSNot_Supported"}},
		"lost":    {actions: lines{"2.9 hill lose pdu: C_USBDU", locate}, want: lines{"hill lost C_USBDU", "hill result locate ok"}},
		"away":    {actions: lines{"2.9 bob move hears: {}", locate}, want: lines{"hill result locate failed: MSaway_Refused"}},
	})
}

func TestStatus(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{sendStatus},
			want:    lines{"alice>hill C_RAND | status=5", "hill>bob C_AHOY | status=5", "bob note status 5 from 1001", "bob>hill C_ACKU", "hill>alice C_ACKD | MS_Accepted"},
		},
		"to a group": {
			actions: lines{"3 carol status group: 9, status: 126"},
			want:    lines{"hill>group 9 C_AHOY | emergency alarm", "bob note status 126", "carol result status ok"}, counts: counts{"bob>hill C_ACKU": 0},
		},
		"polled": {
			radios: keys{"bob": "status: 42"}, actions: lines{"3 alice poll to: bob, for: status"},
			want: lines{"hill>bob C_AHOY | status=127", "bob>hill C_ACKU | status=42", "hill>alice C_ACKD | status=42", "alice note status 42 from 1002"},
		},
		"refused": {radios: keys{"bob": "lacks: [polling]"}, actions: lines{"3 alice poll to: bob, for: status"}, want: lines{"alice result poll failed: MSNot_Supported"}},
		"lost":    {actions: lines{"2.9 hill lose pdu: C_ACKU", sendStatus}, want: lines{"hill lost C_ACKU", "alice result status ok"}, counts: counts{"bob note status": 1}},
		"away":    {actions: lines{"2.9 bob move hears: {}", sendStatus}, want: lines{"alice result status failed: MSaway_Refused"}},
	})
}

func TestDiversion(t *testing.T) {
	const divert, toBob = "2.5 bob divert to: carol", "4.5 alice status to: bob, status: 5"
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{divert, "3.5 alice call to: bob"},
			want: lines{
				"bob>hill C_RAND | divert=true | MSI", "hill>bob C_AHOY | DIVERTI", "bob>hill UDT | diversion=true", "bob result divert ok",
				"hill>alice UDT | supplementary=true | [1003", "alice>hill C_RAND | target=1003", "carol note hears 1001",
			},
		},
		"to a group":          {actions: lines{"2.5 dave divert group: 9", "3.5 carol text to: dave, text: hello"}, want: lines{"hill>carol UDT | GPI", "alice note text", "carol result text ok"}},
		"ended":               {actions: lines{divert, "3.5 bob divert", toBob}, want: lines{"bob>hill C_RAND | divert=false | TSI", "bob note status 5"}},
		"ended by its target": {actions: lines{divert, "3.5 carol divert incoming: true", toBob}, want: lines{"carol>hill C_RAND | DIVERTI", "bob note status 5"}},
		"refused":             {actions: lines{"3 bob divert to: bob"}, want: lines{"bob result divert failed: Transient_Sys_Refused"}},
		"in a circle":         {actions: lines{divert, "3.5 carol divert to: bob", toBob}, want: lines{"alice result status failed: diverted twice"}},
		"lost notice":         {seconds: 7, actions: lines{divert, "4 alice lose pdu: UDT", toBob}, want: lines{"alice lost UDT", "carol note status 5"}},
		"never uploaded":      {actions: lines{"2 hill lose pdu: UDT, count: 9", divert}, want: lines{"bob result divert failed: CRC_error_in_the_UDT_Upload_phase"}},
	})
}

func TestDynamicGroups(t *testing.T) {
	const regroup = "3 alice regroup to: carol, groups: [70, 71, 72, 73]"
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{regroup, "4.5 bob call group: 73"},
			want: lines{
				"alice>hill C_RAND | supplementary | suped_val=1 | DGNAI", "hill>alice C_AHOY | DGNAI", "alice>hill UDT | opcode=37", "hill>carol UDT | opcode=36",
				"carol note given the groups 70 71 72 73", "alice result regroup ok", "carol note in a call from 1002 to 73",
			},
		},
		"an alias outlasts the list": {
			seconds: 7, actions: lines{
				"2.5 hill assign to: carol, groups: [70]", "3 hill assign to: carol, groups: [80], alias: Fire", "3.7 hill assign to: carol, groups: []",
				"4.5 bob status group: 70, status: 1", "5.5 bob status group: 80, status: 2",
			},
			want: lines{"carol note given the groups 80 Fire", "carol note status 2"}, counts: counts{"carol note status 1": 0},
		},
		"refused": {actions: lines{"2.5 hill stun to: carol", regroup}, want: lines{"alice result regroup failed: Recipient_Refused"}},
		"lost":    {actions: lines{"2.9 carol lose pdu: UDT", regroup}, want: lines{"carol lost UDT", "alice result regroup ok"}},
		"away":    {seconds: 7, actions: lines{"2.9 carol move hears: {}", regroup}, want: lines{"alice result regroup failed: MSaway_Refused"}},
	})
}

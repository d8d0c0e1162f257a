package nxdnsim_test

import "testing"

const quick = "timers: {Tr_site: 1, Tr_ack: 1, Ts_ack: 1.5, Tr_hold_lost: 2},"

var alone = list(alice)

func TestRegistration(t *testing.T) {
	follow(t, map[string]sequence{
		"18.3 on the collect repeater, then home": {
			setting: setting{seconds: 5, site: "collect: 2, system: 77,", channels: 2, radios: alone, actions: list("at: 3, radio: alice, do: call, group: 11, seconds: 1")},
			want: list("hill> INFO4 | site_id", "alice>hill CALL_REQ | session | system=77", "hill>alice CALL_RESP", "alice>hill REG_REQ | group=11", "alice>hill TX_REL",
				"hill>alice REG_RESP | accepted | home_repeater=1", "alice result on ok", "alice>hill INFO4 | message=end", "alice>hill VCALL"),
			check: onChannels(0, 2, 2, 2, 2, 2, 0, 2, 1),
		},
		"18.3 refused, and tried again after ten seconds": {
			setting: setting{seconds: 15, site: quick + "barred_radios: [101],", radios: alone},
			want:    list("hill>alice REG_RESP | refused", "alice result on failed: refused", "alice>hill REG_REQ"),
			check:   apart(1, 2, 10, 13),
		},
		"18.3 group refused": {
			setting: setting{seconds: 3, site: "barred_groups: [11],", radios: alone},
			want:    list("hill>alice REG_RESP | group refused", "alice result on failed: group refused"),
		},
		"18.3 another system's radio": {
			setting: setting{seconds: 3, radios: list(alice + ", system: 9")},
			want:    list("hill>alice CALL_CONN_RESP", "alice result on failed: radio not registered"),
			counts:  map[string]int{"alice>hill REG_REQ": 0},
		},
		"18.3 lost response": {
			setting: setting{seconds: 5, site: quick, radios: alone, actions: list("at: 0, radio: alice, do: lose, pdu: REG_RESP")},
			want:    list("alice>hill REG_REQ", "alice lost REG_RESP", "alice result on failed: no answer"),
			check:   apart(0, 2, 1.5, 1.9),
		},
		"18.3 lost request, with a retry": {
			setting: setting{seconds: 6, site: "timers: {Ns_ret: 1},", radios: alone, actions: list("at: 0, site: hill, do: lose, pdu: REG_REQ")},
			want:    list("hill lost REG_REQ", "hill> INFO4 | message=end", "alice>hill CALL_REQ", "alice>hill REG_REQ", "alice result on ok"),
		},
		"18.4 command": {
			setting: setting{seconds: 5, radios: alone, actions: list("at: 3, site: hill, do: reregister, to: alice")},
			want:    list("alice result on ok", "hill>alice INFO4 | registration_command", "alice>hill REG_REQ", "hill result reregister ok"),
		},
		"18.4 command to a radio that is gone": {
			setting: setting{seconds: 4, site: "timers: {Tr_ack: 1, Nr_ret: 1},", radios: alone, actions: list("at: 1, site: hill, do: reregister, to: 500")},
			want:    list("hill action reregister", "hill result reregister failed: no answer"),
			counts:  map[string]int{"hill>500 INFO4 | registration_command": 6},
			check:   apart(0, 1, 2, 2.2),
		},
		"18.5 clear": {
			setting: setting{seconds: 7, actions: list("at: 4, radio: bob, do: off", "at: 5.5, radio: alice, do: call, to: bob", "at: 6, radio: bob, do: call, group: 11")},
			want: list("bob>hill REG_C_REQ", "hill>bob REG_C_RESP | accepted", "bob result off ok",
				"alice result call failed: called radio not registered", "bob result call failed: switched off"),
		},
		"18.5 clear without an answer": {
			setting: setting{seconds: 6, site: quick, radios: alone, actions: list("at: 0, radio: alice, do: lose, pdu: REG_C_RESP", "at: 3, radio: alice, do: off")},
			want:    list("alice>hill REG_C_REQ", "alice result off ok"),
			check:   apart(0, 1, 1.5, 1.9),
		},
		"18.5 off in a call, and on again": {
			setting: setting{seconds: 9, site: quick, radios: alone, actions: list(
				"at: 3, radio: alice, do: call, group: 11, seconds: 9", "at: 4, radio: alice, do: off", "at: 4, radio: alice, do: on")},
			want: list("alice result call | ended", "alice>hill REG_C_REQ", "alice result off ok", "alice>hill REG_REQ", "alice result on ok"),
		},
		"18.6 group": {
			setting: setting{seconds: 9, radios: list(alice, carol), actions: list(
				"at: 4, radio: carol, do: attach, group: 11", "at: 5.5, radio: alice, do: call, group: 11, seconds: 0.5",
				"at: 7, radio: carol, do: detach, group: 11", "at: 7.5, radio: alice, do: call, group: 11, seconds: 0.5")},
			want:   list("carol>hill GRP_REG_REQ | group=11", "hill>carol GRP_REG_RESP | accepted", "carol result attach ok", "carol note hears 101"),
			counts: map[string]int{"carol note hears": 1, "alice result call | ended": 2},
		},
		"18.6 each further group, and one that is called": {
			setting: setting{seconds: 7, radios: list("name: alice, id: 101, groups: [11, 12]"), actions: list("at: 4, radio: alice, do: call, group: 13, seconds: 0.5")},
			want:    list("alice>hill REG_REQ | group=11", "alice>hill GRP_REG_REQ | group=12", "alice>hill GRP_REG_REQ | group=13", "alice>hill VCALL"),
		},
		"18.6 refused": {
			setting: setting{seconds: 5, site: "barred_groups: [13],", radios: alone, actions: list("at: 3, radio: alice, do: attach, group: 13")},
			want:    list("hill>alice GRP_REG_RESP | refused", "alice result attach failed: refused", "alice state roaming in service -> roaming"),
		},
		"18.6 lost response": {
			setting: setting{seconds: 6, site: quick, radios: alone, actions: list("at: 0, radio: alice, do: lose, pdu: GRP_REG_RESP", "at: 3, radio: alice, do: attach, group: 13")},
			want:    list("alice result attach failed: no answer", "alice state roaming in service -> roaming"),
		},
	})
}

func TestRoaming(t *testing.T) {
	follow(t, map[string]sequence{
		"6.1.1 no site": {
			setting: setting{seconds: 3, site: quick, radios: list(alice + ", hears: {}")},
			want:    list("alice action on", "alice result on failed: no service"),
			check:   apart(0, 1, 2, 2.1),
		},
		"6.1.2 a weak site is left, and calls follow": {
			setting: setting{seconds: 14, site: quick, otherSites: dale, actions: list(
				"at: 4, radio: bob, do: move, hears: {hill: -120, dale: -80}", "at: 11, radio: alice, do: call, group: 11, seconds: 1")},
			want: list("bob note registered on site 1", "hill> ADJ_SITE_INFO | site=2", "bob>dale REG_REQ", "bob note registered on site 2",
				"dale>group 11 VCALL", "bob note hears 101"),
		},
		"6.1 site change": {
			setting: setting{seconds: 8, otherSites: dale, radios: list(alice + ", hears: {hill: -70, dale: -70}"), actions: list("at: 3, radio: alice, do: roam")},
			want:    list("alice>hill REG_C_REQ", "alice>dale REG_REQ", "alice result roam ok"),
		},
		"5.1 prefixes have their own homes": {
			setting: setting{seconds: 7, channelKeys: list("", "prefixes: [1]"), radios: list(alice, "name: bob, id: 2150"),
				actions: list("at: 4, radio: alice, do: status, to: bob, status: 3")},
			want:  list("hill>bob REG_RESP | home_repeater=2", "alice>hill CALL_REQ | individual", "bob>hill STAT_RESP", "alice result status ok"),
			check: onChannels(0, 1, 1),
		},
		"19.7 access groups, with exemptions": {
			setting: setting{seconds: 13, site: quick, radios: list(alice, bob, "name: chief, id: 105, priority: true"), actions: list(
				"at: 5, site: hill, do: restrict, calls: true, access_groups: [2]", "at: 7, radio: alice, do: call, group: 11",
				"at: 7, radio: bob, do: call, group: 11, seconds: 0.2", "at: 9, radio: alice, do: call, group: 11, seconds: 0.2, emergency: true",
				"at: 11, radio: chief, do: call, to: bob, seconds: 0.2")},
			want: list("hill> SRV_INFO | calls_restricted=true", "alice result call failed: access restricted", "bob result call ok", "alice result call ok", "chief result call ok"),
		},
		"19.7 the controller stops a radio that has not heard": {
			setting: setting{seconds: 4.5, radios: alone, actions: list("at: 3, site: hill, do: restrict, calls: true", "at: 3, radio: alice, do: call, group: 11")},
			want:    list("hill>alice CALL_CONN_RESP | caller barred"),
		},
		"19.7 access cycle": {
			setting: setting{seconds: 9, site: quick, radios: alone, actions: list(
				"at: 2, site: hill, do: restrict, cycle: 2", "at: 4, every: 1, times: 2, radio: alice, do: status, group: 11, status: 1")},
			want:  list("alice action status", "alice>hill CALL_REQ", "alice>hill CALL_REQ"),
			check: apart(1, 2, 3.1, 3.4),
		},
		"19.7 registration": {
			setting: setting{seconds: 2, radios: alone, actions: list("at: 0, site: hill, do: restrict, registration: true")},
			want:    list("alice result on failed: access restricted"),
			counts:  map[string]int{"alice>hill": 0},
		},
		"19.7 maintenance": {
			setting: setting{seconds: 8, site: quick, otherSites: dale, radios: list(alice + ", hears: {hill: -70, dale: -70}"),
				actions: list("at: 3, site: hill, do: restrict, maintenance: true")},
			want: list("hill> SRV_INFO | maintenance=true", "alice note registered on site 2"),
		},
	})
}

func TestAuthenticationAndSystemData(t *testing.T) {
	const inquiry = "at: 1, site: hill, do: authenticate, to: alice"
	follow(t, map[string]sequence{
		"18.7 during registration": {
			setting: setting{seconds: 3, site: "authenticate: true,", radios: alone},
			want:    list("alice>hill REG_REQ", "hill>alice AUTH_INQ_REQ", "alice>hill AUTH_INQ_RESP", "hill>alice REG_RESP | accepted", "alice result on ok"),
		},
		"18.7 invalid ESN": {
			setting: setting{seconds: 3, site: "authenticate: true, esns: [0x680000000001],", radios: list(alice + ", esn: 0x680000000002")},
			want:    list("alice>hill AUTH_INQ_RESP", "hill>alice REG_RESP | refused", "alice result on failed: refused"),
		},
		"18.7 Tr_ack": {
			setting: setting{seconds: 4, site: quick + "authenticate: true,", radios: alone, actions: list("at: 0, site: hill, do: lose, pdu: AUTH_INQ_RESP")},
			want:    list("hill>alice AUTH_INQ_REQ", "hill>alice REG_RESP | failed", "alice result on failed: failed"),
			check:   apart(0, 1, 1, 1.4),
		},
		"18.8 inquiry": {
			setting: setting{seconds: 3, site: single, actions: list(inquiry)},
			want: list("hill>alice INFO4 | go_to", "hill>alice AUTH_INQ_REQ", "alice>hill AUTH_INQ_RESP", "hill result authenticate ok",
				"hill> INFO4 | message=end", "alice state link listening -> idle on EOT"),
			counts: map[string]int{"bob>hill": 0},
		},
		"18.8 invalid ESN": {
			setting: setting{seconds: 3, site: single + "esns: [102],", actions: list(inquiry)},
			want:    list("hill result authenticate failed: invalid ESN"),
		},
		"18.8 Nr_ret": {
			setting: setting{seconds: 6, site: single + "timers: {Tr_ack: 1, Nr_ret: 2},", actions: list("at: 0, radio: alice, do: lose, pdu: AUTH_INQ_REQ, count: 9", inquiry)},
			want:    list("hill result authenticate failed: no answer", "hill> INFO4 | message=end"),
			counts:  map[string]int{"hill>alice AUTH_INQ_REQ": 3},
		},
		"18.9 write during registration": {
			setting: setting{seconds: 4, site: "authenticate: true, write_channels: true,", channels: 3, radios: alone},
			want: list("alice>hill AUTH_INQ_RESP", "hill>alice DWR | format=header", "hill>alice DWR | user_data", "alice note knows 3 repeaters",
				"alice>hill DWR_ACK", "hill>alice REG_RESP | accepted"),
		},
		"18.9 Tr_ack": {
			setting: setting{seconds: 5, site: quick + "write_channels: true,", radios: alone, actions: list("at: 0, site: hill, do: lose, pdu: DWR_ACK")},
			want:    list("hill lost DWR_ACK", "hill>alice REG_RESP | failed"),
		},
		"18.10 write, with a selective retry": {
			setting: setting{seconds: 4, site: single, actions: list("at: 0, radio: alice, do: lose, pdu: DWR, skip: 1",
				"at: 1, site: hill, do: write, to: alice, record: memory, address: 64, data: 00112233445566778899aabbccddeeff")},
			want: list("alice>hill DWR_ACK | response_class=1 | error_blocks=2", "hill>alice DWR | selective_retry=true",
				"alice note memory at 64: 00112233445566778899aabbccddeeff", "alice>hill DWR_ACK | response_class=0", "hill result write ok", "hill> INFO4 | message=end"),
		},
		"18.10 to a radio that is off": {
			setting: setting{seconds: 4, site: single + quick, radios: list(alice + ", on: false"), actions: list("at: 1, site: hill, do: write, to: alice")},
			want:    list("hill>alice DWR", "hill result write failed: no answer"),
		},
		"17.2.1.1 a written site can be roamed to": {
			setting: setting{seconds: 11, otherSites: dale, radios: list(alice + ", sites: [hill], hears: {hill: -70, dale: -70}"),
				actions: list("at: 3, site: hill, do: write, to: alice, record: sites", "at: 6, radio: alice, do: roam")},
			want: list("alice note knows 2 sites", "alice note registered on site 2"),
		},
	})
}

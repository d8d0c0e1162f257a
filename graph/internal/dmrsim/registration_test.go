package dmrsim_test

import "testing"

const otherKey = "network_key: 0102030405060708090a0b0c0d0e0f10"

func TestRegistration(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{"3 carol off", "4 alice call to: carol", "4.5 carol on"},
			want: lines{
				"carol>hill C_RAND | register=true | system code | target=16519", "hill>carol C_ACKD | Reg_Accepted | REGI", "carol result on ok",
				"carol>hill C_RAND | register=false", "hill>carol C_ACKD | Reg_Accepted", "carol result off ok",
				"hill>alice C_ACKD | NoregMSaway_Refused", "carol result on ok",
			},
		},
		"not required": {site: "registration: false", actions: lines{sendStatus}, want: lines{"alice result status ok"}, counts: counts{"alice>hill C_RAND": 1}},
		"denied":       {site: "deny: [1001]", want: lines{"hill>alice C_ACKD | Reg_Denied", "alice result on failed: Reg_Denied"}, counts: counts{"hill>alice C_ACKD": 1}},
		"T_DENREG":     {site: "deny: [1001], timers: {T_DENREG: 2}", check: apart("hill>alice C_ACKD | Reg_Denied", "alice>hill C_RAND", 2, 4)},
		"refused": {
			site: "refuse: [1001]", dale: "site: 2", radios: keys{"alice": "hears: {hill: -70, dale: -70}"},
			want: lines{"hill>alice C_ACKD | Reg_Refused", "dale>alice C_ACKD | Reg_Accepted"},
		},
		"lost acceptance": {
			actions: lines{"0 alice lose pdu: C_ACKD"},
			want:    lines{"alice lost C_ACKD", "alice>hill C_RAND", "alice result on ok"},
		},
		"T_dereg": {
			site: "timers: {T_dereg: 0.5}", actions: lines{"2.9 hill lose pdu: C_RAND, count: 9", "3 alice off"},
			check: apart("alice action off", "alice result off ok", 0.5, 0.55),
		},
	})
}

func TestMassRegistration(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			seconds: 8, actions: lines{"3 hill mass_register reg_window: 3, mask: 1, to: 1"},
			counts: counts{"hill>alice C_ACKD": 2, "hill>carol C_ACKD": 2, "hill>bob C_ACKD": 1},
			check:  apart("hill> C_BCAST | MassReg", "alice>hill C_RAND", 0, 3),
		},
		"cancelled": {
			actions: lines{"2 hill mass_register reg_window: 4", "2.01 hill mass_register reg_window: 0"},
			counts:  counts{"hill>alice C_ACKD": 1, "hill>bob C_ACKD": 1, "hill>carol C_ACKD": 1},
		},
	})
}

func TestTalkgroupSubscription(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			seconds: 9, actions: lines{"3 alice attach group: 5", "4.5 alice detach group: 9", "6 bob status group: 9, status: 1", "7 bob status group: 5, status: 2"},
			want: lines{
				"alice>hill C_RAND | talkgroup list", "hill>alice C_AHOY | TATTSI", "alice>hill UDT | [9 5", "hill>alice C_ACKD | validation_index=96",
				"alice result attach ok", "alice>hill C_RAND | target=5", "alice result detach ok", "alice note status 2",
			},
			counts: counts{"alice note status 1": 0},
		},
		"barred": {
			site: "barred_groups: [5]", actions: lines{"3 alice attach group: 5", "4 carol call group: 5"},
			want: lines{"hill>alice C_ACKD | validation_index=64", "alice result attach failed: group refused"}, counts: counts{"carol result call failed: Called_Group_Not_Allowed": 1},
		},
		"lost list": {
			actions: lines{"2.9 hill lose pdu: UDT", "3 alice attach group: 5"},
			want:    lines{"hill lost UDT", "hill>alice C_AHOY", "alice result attach ok"},
		},
		"TNP_Timer": {
			seconds: 9, site: "timers: {TNP_Timer: 2}", actions: lines{"2.9 alice lose pdu: C_ACKD, count: 3", "3 alice attach group: 5"},
			want: lines{"alice result attach failed: TNP_Timer expired", "alice state acquisition Confirmed -> Hunting", "alice>hill C_RAND | target=9"},
		},
	})
}

func TestPowerSave(t *testing.T) {
	sleeper := keys{"bob": "power_save: 3, timers: {T_Awake: 0.5}"}
	const quick = "timers: {T_Awake: 0.5, TNP_Timer: 2}"
	run(t, map[string]exchange{
		// Bob's frames start at 0.48 s and every 3.84 s after.
		"sequence": {
			seconds: 10, site: quick, radios: sleeper, actions: lines{"5 alice status to: bob, status: 5"},
			want:   lines{"bob>hill C_RAND | power_save=3", "hill>bob C_ACKD | power_save_offset=1", "hill>alice C_ACKD | Wait", "alice result status ok"},
			counts: counts{"hill>bob C_AHOY": 1}, check: apart("alice action status", "hill>bob C_AHOY", 3.15, 3.4),
		},
		"a group call waits": {
			seconds: 10, site: quick, radios: sleeper, actions: lines{"5 alice call group: 9"},
			check: apart("alice action call", "bob note in a call", 3.15, 3.5),
		},
		"a sleeper hears nothing": {
			seconds: 8, site: "timers: {T_Awake: 60}", radios: sleeper, actions: lines{"5 alice status to: bob, status: 5"},
			want: lines{"alice result status failed: MSaway_Refused"}, counts: counts{"bob>hill C_ACKU": 0},
		},
	})
}

func TestAuthentication(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			site: "authenticate: true", radios: keys{"alice": "groups: [1, 2]"}, actions: lines{"4 hill authenticate to: alice"},
			want: lines{
				"alice>hill C_RAND", "hill>alice C_AHOY | challenge=", "alice>hill C_ACKU | challenge_response=", "hill>alice C_AHOY | TATTSI", "alice result on ok",
				"hill>alice C_AHOY | challenge=", "hill result authenticate ok",
			},
		},
		"wrong key at registration": {site: "authenticate: true", radios: keys{"alice": otherKey}, want: lines{"alice>hill C_ACKU", "alice result on failed: Reg_Denied"}},
		"wrong key":                 {radios: keys{"alice": otherKey}, actions: lines{"3 hill authenticate to: alice"}, want: lines{"hill result authenticate failed: wrong response"}},
		"lost response": {
			actions: lines{"2.9 hill lose pdu: C_ACKU", "3 hill authenticate to: alice"},
			want:    lines{"hill lost C_ACKU", "hill>alice C_AHOY", "hill result authenticate ok"},
		},
		"no response": {
			site: "authenticate: true", actions: lines{"0 alice lose pdu: C_AHOY, count: 99"},
			want: lines{"hill>alice C_ACKD | Reg_Refused"},
		},
		"radio check": {
			actions: lines{"3 hill check to: alice", "3.5 hill check to: 77"},
			want:    lines{"hill>alice C_AHOY | TSI", "alice>hill C_ACKU | MS_Accepted", "hill result check ok", "hill result check failed: MSaway_Refused"},
		},
	})
}

func TestStunReviveAndKill(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			seconds: 8, actions: lines{"3 hill stun to: bob", "3.5 bob call group: 9", "4 alice call to: bob", "4.6 hill query to: bob", "5.5 hill revive to: bob", "6 bob call group: 9"},
			want: lines{
				"hill>bob C_AHOY | command=stun", "bob>hill C_ACKU | MS_Accepted | STUNI", "hill result stun ok", "bob result call failed: the radio is stunned",
				"alice result call failed: Recipient_Refused", "hill result query ok", "hill>bob C_AHOY | command=revive", "bob result call ok",
			},
		},
		"the radio challenges": {
			radios: keys{"bob": "challenge_stun: true"}, actions: lines{"2.9 hill lose pdu: C_ACKU", "3 hill stun to: bob"},
			want: lines{"hill>bob C_AHOY", "bob>hill C_ACKVIT", "hill>bob C_ACKD | Authentication_Response", "hill lost C_ACKU", "hill>bob C_ACKD", "hill result stun ok"},
		},
		"not supported": {radios: keys{"bob": "lacks: [stun]"}, actions: lines{"3 hill stun to: bob"}, want: lines{"hill result stun failed: MSNot_Supported"}},
		"kill": {
			seconds: 7, actions: lines{"3 hill kill to: bob", "4 bob on", "4 hill revive to: bob"},
			want: lines{
				"hill>bob C_AHOY | KILLI", "bob>hill C_ACKVIT", "hill>bob C_ACKD", "bob>hill C_ACKU | MS_Accepted", "hill result kill ok",
				"bob result on failed: the radio is killed", "hill result revive failed: MSaway_Refused",
			},
		},
		"kill by an impostor": {
			radios: keys{"bob": otherKey}, actions: lines{"3 hill kill to: bob", "4 bob call group: 9"},
			want: lines{"hill result kill failed: Recipient_Refused", "bob result call ok"},
		},
	})
}

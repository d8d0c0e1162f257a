package tetrapolsim_test

import "testing"

const aliceCallsGroup = "at: 6, radio: alice, do: call, group: 311, seconds: 1"

func TestGroupCommunication(t *testing.T) {
	check(t, procedure{
		name: "5.5.5, 5.5.9 and 5.5.13, a talk group", seconds: 12, actions: list{aliceCallsGroup, "at: 7.5, radio: bob, do: talk, seconds: 1"},
		want: list{`alice>hill U_GROUP_ACTIVATION; hill>alice DACH; hill> D_GROUP_ACTIVATION | group_id=311; alice result call ok;
			hill> D_START_SPEECH; hill> TP_ADDRESS | 101500001; hill> D_GROUP_ACTIVATION; hill> TP_ADDRESS | 101500002;
			hill> D_GROUP_IDLE | voice inactivity; bob state voice | -> stand-by`},
		never: list{"carol state voice"},
	}, procedure{
		name: "lost messages and late entry", seconds: 12,
		actions: list{
			"at: 6, radio: alice, do: call, group: 311", "at: 6, site: hill, do: lose, pdu: U_GROUP_ACTIVATION",
			"at: 6, radio: bob, do: lose, pdu: D_GROUP_ACTIVATION, count: 2", "at: 8, radio: carol, do: attach, group: 311",
		},
		want: list{"hill lost U_GROUP_ACTIVATION; alice result call ok; bob lost D_GROUP_ACTIVATION; bob state voice | -> on TCH", "carol state voice | -> on TCH"},
	}, procedure{
		name: "5.5.5.2, T773", seconds: 9, site: "timers: {T773: 1}", actions: list{aliceCallsGroup, "at: 6, radio: alice, do: lose, pdu: D_GROUP_ACTIVATION, count: 9"},
		want: list{"hill>alice DACH; alice result call failed: | no answer"},
	}, procedure{
		name: "5.5.5.3, out of coverage", seconds: 8, site: "groups: [312]", actions: list{aliceCallsGroup},
		want: list{"hill> D_GROUP_REJECT; alice result call failed: | cell out of coverage"},
	}, procedure{
		name: "waiting for a channel", seconds: 13, actions: list{aliceCallsGroup, "at: 7, radio: carol, do: call, group: 312, seconds: 1"},
		want: list{"hill state group | -> waiting; hill> D_GROUP_IDLE; hill> D_GROUP_ACTIVATION | group_id=312; carol result call ok"},
	}, procedure{
		name: "5.5.5.3, no channel", seconds: 10, site: "timers: {queueing: 0.5}", actions: list{aliceCallsGroup, "at: 7, radio: carol, do: call, group: 312"},
		want: list{"hill> D_GROUP_REJECT | group_id=312; carol result call failed: | lack of resources"},
	}, procedure{
		name: "5.5.2, 5.5.11 and 5.5.12, an open channel", seconds: 17,
		actions: list{
			"at: 6, radio: alice, do: open, group: 900, number: 20, members: [312]", "at: 6, radio: alice, do: open, group: 900",
			"at: 11, radio: alice, do: call, group: 900, seconds: 9", "at: 12, radio: bob, do: close, group: 900", "at: 12, radio: bob, do: close, group: 900",
		},
		want: list{
			`alice>hill U_OCH_SETUP; hill>alice D_AUTHENTICATION; alice>hill U_AUTHENTICATION; hill>alice D_AUTHORISATION;
			hill>alice D_REFUSAL | already set-up; hill> D_GROUP_ACTIVATION | coverage_id=20; carol state voice | -> on TCH;
			bob>hill U_OCH_RELEASE; hill> D_GROUP_END; alice result call ended:; hill>bob D_REFUSAL | unknown open channel`,
			"hill> D_GROUP_LIST | group_id=900; hill> D_GROUP_COMPOSITION | groups=[312]",
		},
	}, procedure{
		name: "5.5.2.3, key error and T771", seconds: 13, site: "timers: {T771: 1}", alice: "authentic: false",
		actions: list{"at: 6, radio: alice, do: open, group: 900", "at: 9, radio: bob, do: open, group: 900", "at: 9, site: hill, do: lose, pdu: U_AUTHENTICATION, count: 3"},
		want:    list{"alice result open failed: | key error; bob result open failed: | application event"}, never: list{"hill> D_GROUP_LIST | group_id=900"},
	}, procedure{
		name: "5.5.2.2, T770", seconds: 12, site: "timers: {T770: 0.5}", actions: list{"at: 6, radio: alice, do: open, group: 900", "at: 6, radio: alice, do: lose, pdu: D_AUTHENTICATION, count: 2"},
		want: list{"alice>hill U_ABORT | application event; hill>alice X_EMPTY"}, never: list{"hill> D_GROUP_LIST | group_id=900"},
	}, procedure{
		name: "5.5.3, crisis and broadcast", seconds: 12, channels: "{freq: 460.025M}, {freq: 460.05M}",
		actions: list{aliceCallsGroup + ", emergency: true", "at: 7, radio: carol, do: call, group: 312, broadcast: true"},
		want: list{
			"hill> D_GROUP_LIST | crisis; hill> D_CRISIS_NOTIFICATION | 101500001; bob note | emergency from 101500001", "alice result call ok",
			"hill> D_GROUP_LIST | broadcast; hill> D_BROADCAST_NOTIFICATION", "carol result call ok",
		},
	})
}

func TestEmergency(t *testing.T) {
	check(t, procedure{
		name: "5.7.7 to 5.7.14, the emergency open channel", seconds: 17, actions: list{"at: 6, radio: alice, do: emergency, seconds: 1", "at: 13, radio: bob, do: close"},
		want: list{`alice>hill U_ECH_SETUP; alice>hill U_AUTHENTICATION; hill>alice D_AUTHORISATION; hill> D_EMERGENCY_NOTIFICATION;
			hill> D_GROUP_LIST | emergency_channels; alice>hill U_ECH_ACTIVATION; hill> D_ECH_ACTIVATION; carol state voice | -> on TCH;
			hill> D_GROUP_IDLE; bob>hill U_ECH_CLOSE; bob result close ok`, "alice result emergency ok"},
	}, procedure{
		name: "5.7.7.2, T759", seconds: 12, site: "timers: {T759: 2}", actions: list{"at: 6, radio: alice, do: emergency", "at: 6, radio: alice, do: lose, pdu: D_GROUP_LIST, count: 9"},
		want: list{"alice result emergency failed:; alice state service | -> direct mode"},
	}, procedure{
		name: "5.7.7.3, key error", seconds: 10, alice: "authentic: false", actions: list{"at: 6, radio: alice, do: emergency"},
		want: list{"alice result emergency failed: | key error"}, never: list{"hill> D_EMERGENCY_NOTIFICATION", "alice state service | -> direct mode"},
	}, procedure{
		name: "5.7.4.1, signalling", seconds: 11, actions: list{"at: 6, radio: alice, do: emergency, signalled: true, seconds: 1"},
		want: list{"alice>hill U_EMERGENCY_REQ; hill>alice D_EMERGENCY_ACK; hill> D_CRISIS_NOTIFICATION; hill> D_GROUP_ACTIVATION; alice result emergency ok"},
	}, procedure{
		name: "5.7.4.2, signalling refused", seconds: 10, site: "refuse_emergencies: true", actions: list{"at: 6, radio: alice, do: emergency, signalled: true"},
		want: list{"hill>alice D_EMERGENCY_NAK; alice result emergency failed: | refused"}, never: list{"alice state service | -> direct mode"},
	})
}

package tetrapolsim_test

import (
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

func TestRegistration(t *testing.T) {
	check(t, procedure{
		name: "5.1 and 5.3.2 to 5.3.3, broadcast and success", seconds: 6,
		want: list{
			`hill> D_SYSTEM_INFO | bch=false; alice>hill RACH; hill>alice D_TTI_ASSIGNMENT; hill>alice SNRM; alice>hill UA;
			alice>hill U_REGISTRATION_REQ | host_adr=101500001; hill>alice D_ACK; hill>alice D_REGISTRATION_ACK; alice>hill X_EMPTY`,
			"alice result on ok", "hill> D_GROUP_LIST; hill> D_NEIGHBOURING_CELL; hill> D_SYSTEM_INFO | bch=true; hill> D_GROUP_LIST",
		},
	}, procedure{
		name: "5.3.3.3, refusal", seconds: 9, alice: "subscribed: false", actions: list{"at: 8, radio: alice, do: call, to: bob"},
		want: list{"hill>alice D_REGISTRATION_NAK | RT not valid; alice>hill X_EMPTY; alice result call failed: | not in service"},
	}, procedure{
		name: "lost messages", seconds: 10, bob: "on: false", carol: "on: false",
		actions: list{
			"at: 0, site: hill, do: lose, pdu: RACH", "at: 0, radio: alice, do: lose, pdu: D_TTI_ASSIGNMENT",
			"at: 0, site: hill, do: lose, pdu: U_REGISTRATION_REQ", "at: 0, radio: alice, do: lose, pdu: D_REGISTRATION_ACK",
		},
		want: list{"hill lost RACH; alice lost D_TTI_ASSIGNMENT; hill lost U_REGISTRATION_REQ; alice lost D_REGISTRATION_ACK; alice result on ok"},
	}, procedure{
		name: "5.3.3.3, T702", seconds: 14, site: "timers: {T702: 2}", bob: "on: false", carol: "on: false",
		actions: list{"at: 0, radio: alice, do: lose, pdu: D_REGISTRATION_ACK, count: 4"},
		want:    list{"alice state transaction | on T702; alice state service | -> cell selection; alice>hill U_REGISTRATION_REQ; alice result on ok"},
	}, procedure{
		name: "5.3.1.2 and 5.3.5, class and forced registration", seconds: 10, site: "registration_class: 3", bob: "class: 3",
		actions: list{"at: 4, site: hill, do: force, to: alice"},
		want:    list{"alice result on failed: | class; hill> D_FORCED_REGISTRATION; hill>alice D_REGISTRATION_ACK", "bob result on ok"},
		never:   list{"carol>hill"},
	}, procedure{
		name: "5.3.4, location activity", seconds: 12, site: "timers: {T730: 5}", bob: "on: false", carol: "on: false",
		want: list{"alice result on ok; alice>hill U_LOCATION_ACTIVITY; hill>alice D_ACK; hill>alice D_LOCATION_ACTIVITY_ACK; alice>hill X_EMPTY"},
	}, procedure{
		name: "5.3.4.2, a TTI that has lapsed", seconds: 15, site: "timers: {T731: 5}", bob: "on: false", carol: "on: false",
		actions: list{"at: 4, radio: alice, do: off", "at: 10, radio: alice, do: on"},
		want:    list{"alice result off ok; alice>hill U_REGISTRATION_REQ; alice result on ok"}, never: list{"alice>hill U_ATTACH"},
	}, procedure{
		name: "5.2.6 and 5.2.7, detach and attach", seconds: 12,
		actions: list{"at: 6, radio: bob, do: off", "at: 7, radio: alice, do: call, to: bob", "at: 9, radio: bob, do: on"},
		want: list{`bob>hill U_DETACH; hill>bob DACH; bob result off ok; hill>alice D_REJECT | called party absent;
			bob>hill U_ATTACH; hill>bob DACH; bob result on ok`},
	}, procedure{
		name: "5.2.6.4 and 5.2.7.4, no answer on the DACH", seconds: 22, site: "timers: {access_tries: 3}", bob: "on: false", carol: "on: false",
		actions: list{
			"at: 0, site: hill, do: lose, pdu: U_DETACH, count: 9", "at: 0, site: hill, do: lose, pdu: U_ATTACH, count: 9",
			"at: 4, radio: alice, do: off", "at: 9, radio: alice, do: on",
		},
		want: list{"hill lost U_DETACH; alice result off ok; hill lost U_ATTACH; alice>hill U_REGISTRATION_REQ; alice result on ok"},
	})
}

func TestTerminalsMoveBetweenCellsAndCallAcrossThem(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("a long scenario")
	}
	run := simtest.Simulate(t, `seconds: 26
sites:
  - {name: hill, network: n, protocol: tetrapol, channels: [{freq: 460M}, {freq: 460.025M}]}
  - {name: vale, network: n, protocol: tetrapol, capacity: 1, channels: [{number: 7, freq: 460.1M}, {freq: 460.125M}]}
radios:
  - {name: alice, id: 1, site: hill, groups: [311]}
  - {name: bob, id: 2, site: hill, groups: [311]}
  - {name: carol, id: 3, site: hill, on: false, hears: {hill: -90, vale: -60}}
actions:
  - {at: 5, radio: alice, do: move, hears: {hill: -90, vale: -70}}
  - {at: 12, radio: carol, do: on}
  - {at: 12, radio: alice, do: call, to: bob, seconds: 1}
  - {at: 22, radio: bob, do: call, group: 311, seconds: 1}`)
	want(t, run, "hill> D_NEIGHBOURING_CELL | channel_id=7",
		"hill>alice D_REGISTRATION_ACK; vale>alice D_REGISTRATION_ACK; hill>bob D_CALL_SETUP; alice>vale TP_ADDRESS; hill> TP_ADDRESS",
		"vale>carol D_REGISTRATION_NAK | congestion; hill>carol D_REGISTRATION_ACK", "vale> D_GROUP_ACTIVATION; vale> TP_ADDRESS | 000000002")
	run.WantAllSucceed()
}

package mptsim_test

import (
	"cmp"
	"strings"
	"testing"
)

// dale is a second site, in area 2.
const dale = "  - {name: dale, protocol: mpt1327, network: net, channels: [{number: 9, freq: 461M}], registrations: 2}"

// inArea1 has alice and bob register, a second apart.
func inArea1(stories map[string]story) map[string]story {
	for name, s := range stories {
		if !strings.Contains(s.site, "sys:") {
			s.site = "sys: 0x4009, " + s.site
		}
		s.bob, s.others, s.seconds = "on: false", "on: false", cmp.Or(s.seconds, 8)
		s.actions = append(s.actions, "at: 1, radio: bob, do: on")
		stories[name] = s
	}
	return stories
}

func TestRegistration(t *testing.T) {
	const toDale, toHill = "radio: alice, do: move, hears: {dale: -70}", "radio: alice, do: move, hears: {hill: -70}"
	const quick = "timers: {TS: 1}"
	tell(t, inArea1(map[string]story{
		"at switch-on":  {seconds: 3, want: list("alice state control channel normal hunt -> confirmed", "alice>hill RQR", "hill>alice ACK | REGI", "alice result on ok")},
		"not in area 0": {site: "sys: 0x4001", seconds: 2, want: list("alice result on ok"), count: map[string]int{"alice>hill RQR": 0}},
		"remembered while off": {seconds: 5, actions: list("at: 3, radio: alice, do: off", "at: 4, radio: alice, do: on"),
			want: list("alice result off ok", "alice state control channel off -> single channel hunt", "alice result on ok"), count: map[string]int{"alice note registered": 1}},
		"or forgotten": {site: "register_at_switch_on: true", seconds: 6, actions: list("at: 3, radio: alice, do: off", "at: 4, radio: alice, do: on"),
			want: list("alice result off ok", "alice>hill RQR", "alice result on ok")},
		"single": {site: quick + ", registrations: 2", alice: "multiple_registration: false", more: dale, seconds: 11, actions: list("at: 3, "+toDale, "at: 7, "+toHill),
			want: list("alice note registered in area 1", "alice note registered in area 2", "alice note registered in area 1")},
		"multiple": {site: quick + ", registrations: 2", more: dale, seconds: 11, actions: list("at: 3, "+toDale, "at: 7, "+toHill),
			want:  list("alice note registered in area 2", "alice state control channel preferential hunt -> confirmed"),
			count: map[string]int{"alice note registered in area 1": 1}},
		"a timed record runs out": {site: "timers: {TS: 1, TD: 5}, registrations: 2", more: dale, seconds: 13, actions: list("at: 3, "+toDale, "at: 7, "+toHill),
			want: list("alice note registered in area 2", "alice state control channel preferential hunt -> confirmed", "alice note registered in area 1")},
		"a transaction renews it": {site: "timers: {TS: 1, TD: 6}, registrations: 2", more: dale, seconds: 14,
			actions: list("at: 3, "+toDale, "at: 6.5, "+toHill, "at: 7, radio: alice, do: status, to: bob, status: 1"),
			want:    list("alice result status ok"), count: map[string]int{"alice note registered in area 1": 1}},
		"temporary, away from home": {site: "timers: {TS: 1, LZ: 9}", more: dale, seconds: 12,
			actions: list("at: 3, "+toDale, "at: 6, site: dale, do: temporary_registration", "at: 8.5, site: dale, do: temporary_registration, on: false"),
			want:    list("dale> BCAST | reg=true", "dale> BCAST | reg=false", "alice note registered in area 2")},
		"on demand": {seconds: 5, actions: list("at: 3, site: hill, do: register, to: bob"),
			want: list("hill>bob ALHR | m=20 n=1", "bob>hill RQR", "hill>bob ACK | REGI"), count: map[string]int{"hill result register ok": 1}},
		"denied": {site: "denied: [alice]", seconds: 7, want: list("hill>alice ACKX | REGI", "alice note denied in area 1", "alice result on failed: denied")},
		"denied, and served next door": {site: "denied: [alice]", alice: "hears: {hill: -70, dale: -105}", more: dale,
			want: list("alice note denied in area 1", "alice note registered in area 2", "alice result on ok")},
		"denied on demand": {seconds: 6, actions: list("at: 3, site: hill, do: register, to: bob, deny: true"), want: list("hill>bob ACKX", "bob note denied")},
		"a lost answer":    {actions: list("at: 0, radio: alice, do: lose, pdu: ACK, count: 5"), want: list("alice lost ACK", "alice>hill RQR", "alice result on ok")},
		"never heard": {site: "timers: {NR: 2, TC: 5, TJ: 1}", actions: list("at: 0, site: hill, do: lose, pdu: RQR, count: 99"),
			want: list("alice state registration requesting -> idle on access failed", "alice state registration idle -> requesting", "alice result on failed: no service")},
	}))
}

func TestControlChannelAcquisition(t *testing.T) {
	tell(t, map[string]story{
		"the strong site first": {alice: "hears: {hill: -105, dale: -80}", more: dale, seconds: 3, want: list("alice note registered in area 2")},
		"a weak site is checked": {alice: "hears: {hill: -105}", seconds: 5,
			want: list("alice state control channel normal hunt -> final checking", "alice state control channel final checking -> confirmed", "alice result on ok")},
		"and rejected for its errors": {alice: "hears: {hill: -105}", seconds: 4, actions: list("at: 0, radio: alice, do: lose, pdu: ALH, count: 999"),
			want: list("alice state control channel final checking -> comprehensive hunt"), count: map[string]int{"alice result on ok": 0}},
		"errors after confirmation": {site: "timers: {NC2: 10, NX2: 3}", seconds: 6, actions: list("at: 3, radio: alice, do: lose, pdu: ALH, count: 999"),
			want: list("alice note leaves channel 1: too many errors")},
		"another network":  {alice: "hears: {dale: -70}", more: dale[:len(dale)-1] + ", sys: 0x5011}", seconds: 3, want: list("bob result on ok"), count: map[string]int{"alice result on ok": 0}},
		"another category": {site: "sys: 0x400A", alice: "category: C", seconds: 3, want: list("bob result on ok"), count: map[string]int{"alice result on ok": 0}},
		"another area":     {alice: "areas: [2]", seconds: 3, want: list("bob result on ok"), count: map[string]int{"alice result on ok": 0}},
		"French sync":      {site: "french: true", actions: list(callBob), want: list("alice result call ok", "bob note call ended: cleared")},
		"a MOVE": {seconds: 7, actions: list("at: 3, site: hill, do: move_control, channel: 2", "at: 4, radio: alice, do: call, to: bob"),
			want: list("hill> MOVE | cont=2", "alice state control channel single channel hunt -> confirmed", "hill>bob GTC | chan=1")},
		"a control channel fails": {site: "timers: {TS: 1}", seconds: 7, actions: list("at: 3, site: hill, do: fail, channel: 1", "at: 4.5, radio: alice, do: status, to: bob, status: 1"),
			want: list("alice note leaves channel 1: no system code for TS", "alice state control channel comprehensive hunt -> confirmed", "alice result status ok")},
		"half of the radios are invited": {seconds: 8, actions: list("at: 2.5, site: hill, do: invite, mask: 1, like: bob", "at: 3, radio: alice, do: status, to: carol, status: 1",
			"at: 3, radio: bob, do: status, to: carol, status: 2", "at: 5.5, site: hill, do: invite"),
			want: list("bob result status ok", "hill action invite", "alice>hill RQQ", "alice result status ok")},
	})
}

func TestFallBackMode(t *testing.T) {
	const fallBack = "at: 3, site: hill, do: fall_back"
	tell(t, map[string]story{
		"a call, and back to normal": {seconds: 13, actions: list(fallBack, "at: 5, radio: alice, do: call, to: bob, seconds: 1", "at: 9.5, site: hill, do: fall_back, on: false", "at: 10.5, radio: alice, do: call, to: bob"),
			want: list("hill> ALHF", "alice state control channel fall-back hunt -> confirmed", "hill>bob GTC | chan=1", "hill> CLEAR", "carol note normal operation",
				"hill>bob AHY", "hill>bob GTC | chan=2"), count: map[string]int{"hill>bob AHY": 1, "carol note leaves": 1}},
		"a normal site is preferred": {alice: "hears: {hill: -70, dale: -100}", more: dale, seconds: 7, actions: list(fallBack),
			want: list("alice note leaves channel 1: fall-back mode", "alice note normal operation", "alice note registered in area 2")},
		"no telephone calls": {seconds: 7, actions: list(fallBack, "at: 5, radio: alice, do: dial, keys: 2345"), want: list("alice result dial failed: not in fall-back mode")},
		"a radio without it": {alice: "fall_back: false", site: "timers: {TC: 3}", seconds: 10, actions: list(fallBack, "at: 5, radio: alice, do: call, to: bob"),
			want: list("alice result call failed: no service"), count: map[string]int{"alice>hill RQS": 0}},
		"a lost request": {seconds: 10, actions: list(fallBack, "at: 3, site: hill, do: lose, pdu: RQS", "at: 5, radio: alice, do: call, to: bob"),
			want: list("hill lost RQS", "alice result call ok")},
		"silence for TF": {site: "timers: {TS: 1, TF: 3}", seconds: 10, actions: list(fallBack, "at: 6, site: hill, do: fail"),
			want: list("hill action fail", "alice note leaves channel 1: no system code")},
	})
}

package tetrasim_test

import "testing"

const (
	demand = "U-LOCATION UPDATE DEMAND"
	accept = "D-LOCATION UPDATE ACCEPT"
	reject = "D-LOCATION UPDATE REJECT"
	attach = "U-ATTACH/DETACH GROUP IDENTITY"
)

var annOff = map[string]string{"ann": "on: false"}

func TestRegistration(t *testing.T) {
	tell(t, map[string]story{
		"at switching on": {seconds: 3, radios: annOff, actions: []string{"2 ann on"}, want: []string{
			"ann state MLE | ATTACHED", "ann>hill MAC-ACCESS | fragmented=true", "hill>ann MAC-RESOURCE | random_access_acknowledged=true",
			"ann>hill " + demand + " | ITSI attach | gssi=9", "hill>ann BL-ADATA", "hill>ann " + accept + " | gssi=9", "ann result on ok",
			"ann>hill BL-ACK",
		}, counts: map[string]int{"ann>hill " + demand: 1, "hill>ann " + accept: 1}},
		"by the user": {seconds: 3, actions: []string{"2 ann register"}, want: []string{
			"ann>hill " + demand + " | periodic", "hill>ann " + accept + " | periodic", "ann result register ok"}},
		"by the network": {seconds: 3, actions: []string{"2 hill reregister, to: ann"}, want: []string{
			"hill>ann D-LOCATION UPDATE COMMAND", "ann>hill " + demand + " | demand | ssi=101 | gssi=9", "hill result reregister ok",
			"hill>ann " + accept + " | demand"}},
		"by the network, of a radio that has gone": {seconds: 5, actions: []string{"2 ann move, hears: {}", "2 hill reregister, to: ann"},
			want: []string{"hill result reregister failed: not reachable"}, counts: map[string]int{"hill>ann D-LOCATION UPDATE COMMAND": 6}},
		"the demand is lost": {seconds: 4, radios: annOff, actions: []string{"2 hill lose, pdu: " + demand, "2 ann on"},
			want: []string{"hill lost " + demand, "ann>hill " + demand, "ann result on ok"}},
		"the answer is lost": {seconds: 4, radios: annOff, actions: []string{"2 ann lose, pdu: " + accept, "2 ann on"},
			want: []string{"ann lost " + accept, "hill>ann " + accept, "ann result on ok"}},
		"T351": {seconds: 7, hill: "timers: {T351: 1}", radios: annOff, actions: []string{"2 ann lose, count: 6, pdu: " + accept, "2 ann on"},
			want: []string{"ann state MM | WAITING-TO-RETRY on T351", "ann>hill " + demand, "ann result on ok"}},
		"an unanswered periodic update keeps the registration": {seconds: 6, hill: "timers: {T351: 2}",
			actions: []string{"2 ann lose, count: 6, pdu: " + accept, "2 ann register", "4.5 ann status, to: bob, status: 1"},
			want:    []string{"ann result register failed: no answer", "bob note status 1"}},
		"N351 system rejections": {seconds: 8, hill: "barred: [101], timers: {T351: 1, N351: 2}", actions: []string{"7 ann call, group: 9"},
			want:   []string{"hill>ann " + reject + " | illegal MS", "ann result on failed: illegal MS", "ann result call failed: not in service"},
			counts: map[string]int{"hill>ann " + reject: 2}},
		"congestion is tried again": {seconds: 4, hill: "barred: [101], reject_cause: 6, timers: {T351: 1}",
			want: []string{"hill>ann " + reject + " | congestion", "ann>hill " + demand}, counts: map[string]int{"ann state MLE | ATTACHED ->": 0}},
		"a refused area is left for another": {seconds: 4, hill: "barred: [101], reject_cause: 3", dale: "la: 2",
			radios: map[string]string{"ann": "hears: {hill: -60, dale: -90}"},
			want:   []string{"hill>ann " + reject + " | LA not allowed", "dale>ann " + accept}, counts: map[string]int{"hill>ann " + reject: 1}},
		"switching off": {seconds: 4, actions: []string{"2 ann off", "3 bob call, to: ann"},
			want: []string{"ann>hill U-ITSI DETACH", "ann result off ok", "bob result call failed: called party not reachable"}},
		"switching off unheard": {seconds: 9, actions: []string{"2 hill lose, count: 99, pdu: U-ITSI DETACH", "2 ann off"},
			want: []string{"ann state MM | -> OFF", "ann result off ok"}, counts: map[string]int{"ann>hill U-ITSI DETACH": 12}},
		"off and on again": {seconds: 4, actions: []string{"2 ann off", "2.02 ann on"},
			want: []string{"ann result off ok", "hill>ann " + accept + " | ITSI attach", "ann result on ok"}},
	})
}

func TestGroupAttachment(t *testing.T) {
	const answer = "D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT"
	tell(t, map[string]story{
		"by the user": {seconds: 5, actions: []string{"2 dan attach, group: 9", "2 dan attach, group: 8", "2 bob detach, group: 9", "4 ann status, group: 9, status: 5"},
			want:   []string{"dan>hill " + attach + " | gssi=9", "hill>dan " + answer, "dan result attach ok", "dan result attach ok", "dan note status 5"},
			counts: map[string]int{"bob result detach ok": 1, "bob note status": 0, "cat note status": 1}},
		"refused": {seconds: 3, hill: "barred: [8]", radios: map[string]string{"eve": "groups: [8, 7]"}, actions: []string{"2 dan attach, group: 8"},
			want: []string{"hill>eve " + accept + " | rejected=true | unknown group", "hill>dan " + answer + " | rejected=true", "dan result attach failed: refused"}},
		"the answer is lost": {seconds: 4, actions: []string{"2 dan lose, pdu: " + answer, "2 dan attach, group: 9"},
			want: []string{"dan lost " + answer, "dan result attach ok"}},
		"T353": {seconds: 5, hill: "timers: {T353: 2}", actions: []string{"2 dan lose, count: 99, pdu: " + answer, "2 dan attach, group: 9"},
			want: []string{"dan state attachment | on T353", "dan result attach failed: no answer"}},
		"by the network": {seconds: 4, actions: []string{"2 hill assign, to: dan, group: 9", "2 hill withdraw, to: bob, group: 9", "3 ann status, group: 9, status: 5"},
			want:   []string{"hill>dan D-ATTACH/DETACH GROUP IDENTITY", "dan>hill " + attach + " ACKNOWLEDGEMENT", "hill result assign ok", "dan note status 5"},
			counts: map[string]int{"bob note status": 0}},
	})
}

func TestEnergyEconomy(t *testing.T) {
	const request, response = "CHANGE OF ENERGY SAVING MODE REQUEST", "CHANGE OF ENERGY SAVING MODE RESPONSE"
	tell(t, map[string]story{
		"by the user": {seconds: 3, hill: "economy: 4", actions: []string{"2 ann economy, mode: 6"},
			want: []string{"ann>hill U-" + request + " | mode=6", "hill>ann D-" + response + " | mode=4", "ann result economy ok"}},
		"refused": {seconds: 3, hill: "economy: 0", actions: []string{"2 ann economy, mode: 2"}, want: []string{"ann result economy failed: refused"}},
		"the answer is lost": {seconds: 4, actions: []string{"2 ann lose, pdu: D-" + response, "2 ann economy, mode: 2"},
			want: []string{"ann lost", "ann result economy ok"}},
		"T352": {seconds: 5, hill: "timers: {T352: 2}", actions: []string{"2 ann lose, count: 99, pdu: D-" + response, "2 ann economy, mode: 1"},
			want: []string{"ann state economy | on T352", "ann result economy failed: no answer"}},
		"by the network": {seconds: 3, actions: []string{"2 hill sleep, to: ann, mode: 5"},
			want: []string{"hill>ann D-" + request, "ann note energy economy group 5", "ann>hill U-" + response + " | mode=5", "hill result sleep ok"}},
	})
}

func TestASleepingRadioIsReachedWhenItWakes(t *testing.T) {
	t.Parallel()
	// EG6 wakes every 72 frames, or 4.08 s, and so at 8.16 and 12.24 s.
	run := story{seconds: 13, radios: map[string]string{"bob": "economy: 6"},
		actions: []string{"5 ann status, to: bob, status: 3", "10 ann call, group: 9, seconds: 3"},
		counts:  map[string]int{"hill>bob D-STATUS": 1}}.run(t)
	found := run.Want("ann action status", "bob note status 3", "cat note call to group 9", "bob note call to group 9")
	wantApart(t, found[0], found[1], 3.1, 3.3)
	wantApart(t, found[2], found[3], 1.9, 2.2)
}

func TestCellSelection(t *testing.T) {
	both := func(levels string) map[string]string { return map[string]string{"ann": "hears: " + levels} }
	tell(t, map[string]story{
		"the strongest": {seconds: 2, dale: "la: 2", radios: both("{hill: -90, dale: -80}"), want: []string{"dale>ann " + accept}, counts: map[string]int{"ann>hill": 0}},
		"not one below its minimum level": {seconds: 2, dale: "min_level: -75", radios: both("{hill: -90, dale: -80}"),
			want: []string{"hill>ann " + accept}, counts: map[string]int{"ann>dale": 0}},
		"none at first": {seconds: 4, radios: both("{hill: -115}"), actions: []string{"2 ann move, hears: {hill: -80}"},
			want: []string{"ann result on failed: no suitable cell", "ann action move", "hill>ann " + accept}},
		"out of range": {seconds: 4, dale: "la: 2", actions: []string{"2 ann move, hears: {dale: -80}", "3 bob status, to: ann, status: 4"},
			want: []string{"ann state MLE | radio link failure", "ann>dale " + demand + " | roaming", "dale>ann D-STATUS", "ann note status 4"}},
		"within a location area": {seconds: 6, hill: "la: 7", dale: "la: 7", actions: []string{"2 ann move, hears: {dale: -80}", "3 bob status, to: ann, status: 4"},
			want: []string{"hill>ann D-STATUS", "dale>ann D-STATUS", "ann note status 4"}, counts: map[string]int{"ann>dale " + demand: 0}},
		"the radio downlink counter": {seconds: 5, actions: []string{"2 ann lose, pdu: ACCESS-ASSIGN, count: 37"},
			want: []string{"ann state MLE | radio link failure", "ann state MM | -> IN-SERVICE"}},
		"fewer losses than that": {seconds: 5, actions: []string{"2 ann lose, pdu: ACCESS-ASSIGN, count: 36"},
			counts: map[string]int{"ann state MLE | radio link failure": 0}},
		"not for less than the hysteresis": {seconds: 10, dale: "la: 2", actions: []string{"2 ann move, hears: {hill: -95, dale: -90}"},
			counts: map[string]int{"ann>dale": 0}},
	})
}

func TestReselectionWaitsFiveSeconds(t *testing.T) {
	t.Parallel()
	found := story{seconds: 10, dale: "la: 2", actions: []string{"3.5 ann move, hears: {hill: -95, dale: -85}"}}.run(t).
		Want("ann action move", "ann state MLE | better cell", "dale>ann "+accept+" | roaming")
	wantApart(t, found[0], found[1], 5, 5.5)
}

package tetrasim_test

import (
	"strings"
	"testing"
)

func TestShortData(t *testing.T) {
	const hello = "2 ann text, to: bob, text: hello"
	longest := strings.Repeat("x", 251)
	tell(t, map[string]story{
		"status": {seconds: 3, actions: []string{"2 ann status, to: bob, status: 32800"},
			want: []string{"ann>hill U-STATUS", "hill>ann BL-ACK", "hill>bob D-STATUS", "bob note status 32800 from 101", "bob>hill BL-ACK"}, counts: map[string]int{"ann result status ok": 1}},
		"text and its report": {seconds: 4, actions: []string{hello},
			want: []string{"ann>hill U-SDS-DATA", "hill>bob D-SDS-DATA", `bob note text "hello"`, "bob>hill U-SDS-DATA", "hill>ann D-SDS-DATA", "ann result text ok"}},
		"the longest text, in reserved slots": {seconds: 5, actions: []string{"2 ann text, to: bob, text: " + longest}, want: []string{
			"ann>hill MAC-ACCESS | fragmented=true", "hill>ann MAC-RESOURCE | capacity_allocation=7", "ann>hill MAC-FRAG", "ann>hill MAC-END",
			"hill>bob MAC-RESOURCE | length_indication=63", "hill>bob MAC-FRAG", "hill>bob MAC-END", "bob note | " + longest, "ann result text ok"}},
		"other alphabets": {seconds: 4, actions: []string{"2 ann text, to: bob, text: Привет 🚢"}, want: []string{"bob note | Привет 🚢"}},
		"data and position": {seconds: 5, actions: []string{"2 ann data, to: bob, data: 01020304", "2 ann data, to: bob, data: 0a0b0c", "2 ann position, to: bob, lat: -33.9, lon: 151.2"},
			want: []string{"hill>bob D-SDS-DATA | short_data_type_identifier=1", "bob note data 01020304", "bob note data 0a0b0c", "bob note position | -33.9, 151.19999"}},
		"to a group, once each": {seconds: 4, actions: []string{"2 dan text, group: 9, text: all"}, counts: map[string]int{"dan result text ok": 1, "bob note text": 1, "cat note text": 1, "eve note text": 0}},
		"to and from a call, by stealing": {seconds: 8, actions: []string{"2 ann call, group: 9, seconds: 9", "3 ann status, to: bob, status: 1", "3 dan status, to: ann, status: 2", "3 cat text, to: dan, text: hi"},
			want: []string{"ann>hill MAC-DATA"}, counts: map[string]int{"bob note status 1": 1, "ann note status 2": 1, "dan note text": 1}},
		"a long text in a call, in frame 18": {seconds: 14, actions: []string{"2 ann call, group: 9, seconds: 20", "3 ann text, to: bob, text: " + longest[:40]},
			want: []string{"bob note text", "ann result text ok"}},
		"unknown":        {seconds: 3, actions: []string{"2 ann text, to: 555, text: hello"}, want: []string{"ann result text failed: unknown destination"}},
		"not registered": {seconds: 3, radios: bob("on: false"), actions: []string{hello}, want: []string{"ann result text failed: destination not registered"}},
		"not reachable":  {seconds: 5, actions: []string{"1.9 bob move, hears: {}", hello}, want: []string{"ann result text failed: destination not reachable"}},
		"no report":      {seconds: 48, actions: []string{"1.9 ann lose, pdu: D-SDS-DATA, count: 99", hello}, want: []string{"ann result text failed: no report"}},
		"a fragment is lost": {seconds: 6, actions: []string{"1.9 hill lose, pdu: MAC-FRAG, skip: 2", "2 ann text, to: bob, text: " + longest},
			want: []string{"hill lost MAC-FRAG", "ann>hill MAC-ACCESS | fragmented=true", "ann result text ok"}, counts: map[string]int{"bob note text": 1}},
		"a lost acknowledgement makes no second message": {seconds: 4, actions: []string{"1.9 ann lose, pdu: BL-ACK", "1.9 hill lose, pdu: BL-ACK", "2 ann status, to: bob, status: 7"},
			counts: map[string]int{"ann>hill U-STATUS": 2, "hill>bob D-STATUS": 2, "bob note status": 1}},
		"the same status twice is two": {seconds: 4, actions: []string{"2 ann status, to: bob, status: 7", "2 ann status, to: bob, status: 7"}, counts: map[string]int{"bob note status": 2}},
		"N.252": {seconds: 5, hill: "timers: {N.252: 2}", actions: []string{"1.9 hill lose, pdu: U-SDS-DATA, count: 99", hello},
			want: []string{"ann result text failed: transfer failed"}, counts: map[string]int{"ann>hill U-SDS-DATA": 3}},
		"an emergency has twice Nu": {seconds: 8, hill: "nu: 3", actions: []string{"2.9 hill lose, pdu: U-STATUS, count: 99", "3 ann status, to: bob, status: 0", "3 cat status, to: bob, status: 1"},
			counts: map[string]int{"ann>hill U-STATUS": 6, "cat>hill U-STATUS": 3}},
		"T.205": {seconds: 5, hill: "timers: {T.205: 30}", actions: []string{"2 ann lose, pdu: ACCESS-ASSIGN, count: 35", "2.1 ann status, to: bob, status: 1"},
			want: []string{"ann result status failed: transfer failed"}, counts: map[string]int{"ann>hill U-STATUS": 0}},
	})
}

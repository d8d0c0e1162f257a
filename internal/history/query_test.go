package history

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// busyStore holds three calls, the last still open, a registration and a message.
func busyStore(t *testing.T, path string) *Store {
	s := newStore(t, path)
	system := site(1, 2, l3.Channel{Number: 5, FreqHz: 460_050_000, Origin: l3.Learnt})
	system.Neighbours = []l3.Neighbour{{ID: siteID(1, 3), Channel: l3.Some(0)}}
	made := entries(Run{Receiver: "roof", Input: "rtlsdr"}, on(system, []l3.Event{
		&l3.Registration{Header: at(1), Radio: 7, Action: l3.Attach, Result: l3.Accepted, Groups: []int64{100, 300}},
		&l3.Message{Header: at(2), Source: l3.Some[int64](7), Target: l3.Some[int64](8), Text: "Ölalarm 50%'; --", Position: &l3.Position{Latitude: 1.5}},
		&l3.Warning{Header: at(3), Text: "clipping"},
	}, talk(1, 10, 14, 7, 100), talk(2, 20, 21, 8, 200), talk(3, 30, 31, 0, 100)[:1])...)
	for i := range made {
		if call, ok := made[i].Event.(*l3.Call); ok && call.Number == 1 {
			made[i].Talkgroup, made[i].Audio, call.Alias = &lists.Talkgroup{Name: "=Пожар", Tag: "a;@b\x1b[2J"}, "/audio/1.wav", "Unit 7"
		}
	}
	must(0, s.Write(made))
	return s
}

func TestRecordsHoldWhatWasHeard(t *testing.T) {
	for _, path := range []string{"", tempPath(t)} {
		checkBusyStore(t, busyStore(t, path))
	}
}

func checkBusyStore(t *testing.T, s *Store) {
	t.Helper()
	const heard = `"protocol":"dmr","system":1,"system_name":"colour code 1, net 1, site 2"`
	ctx := t.Context()
	for want, got := range map[string]any{
		`{"id":1,"time":"2026-03-01T12:00:10Z",` + heard + `,"receivers":["roof"],"open":false,"end":"2026-03-01T12:00:14Z","duration_s":4,` +
			`"cause":"released","source":7,"alias":"Unit 7","talkers":[7],"target":100,"group":true,"talkgroup":{"name":"=Пожар","tag":"a;@b\u001b[2J"},` +
			`"service":"voice","channel":5,"encrypted":false,"emergency":false,"audio":"/audio/1.wav"}`: must(s.Call(ctx, 1)),

		`[{"id":1,"time":"2026-03-01T12:00:01Z",` + heard + `,"freq_hz":460000000,"receivers":["roof"],"radio":7,"action":"attach",` +
			`"result":"accepted","groups":[100,300]}]`: must(s.Registrations(ctx, Filter{Talkgroup: l3.Some[int64](300), Search: "ATTACH 7"})).Items,

		`[{"id":1,"time":"2026-03-01T12:00:02Z",` + heard + `,"freq_hz":460000000,"receivers":["roof"],"source":7,"target":8,"group":false,` +
			`"text":"Ölalarm 50%'; --","position":{"lat":1.5,"lon":0}}]`: must(s.Messages(ctx, Filter{Radio: l3.Some[int64](8), Search: "ölALARM %';"})).Items,

		`[{"radio":7,` + heard + `,"alias":"Unit 7","talkgroup":100,"position":{"lat":1.5,"lon":0},"action":"attach","result":"accepted",` +
			`"first_heard":"2026-03-01T12:00:01Z","last_heard":"2026-03-01T12:00:14Z","calls":1,"messages":1}]`: must(s.Radios(ctx, Filter{Search: "unit"})).Items,

		`[{"id":1,"protocol":"dmr","identity":{"colour_code":1,"net":1,"site":2},"name":"colour code 1, net 1, site 2","network":"net=1",` +
			`"variant":"Tier III","encrypted":false,"freq_hz":460000000,"neighbours":[{"id":{"colour_code":1,"net":1,"site":3},"channel":0}],` +
			`"channels":[{"channel":5,"freq_hz":460050000,"origin":"learnt"}],"first_heard":"2026-03-01T12:00:00Z",` +
			`"last_heard":"2026-03-01T12:00:00Z","calls":3,"receivers":["roof"]}]`: must(s.Systems(ctx, Filter{Search: "tier"})).Items,

		`{"systems":1,"calls":3,"open_calls":1,"radios":3,"registrations":1,"messages":1}`: must(s.Counts(ctx)),
	} {
		if text := string(must(json.Marshal(got))); text != want {
			t.Errorf("got  %s\nwant %s", text, want)
		}
	}
	r := must(s.Receivers(ctx))[0]
	if got := fmt.Sprintln(r.Name, r.Online, r.Inputs, r.Carriers, r.Events, r.LostEvents, r.Warning); got != "roof true [rtlsdr] 1 9 0 clipping\n" {
		t.Errorf("receiver: %s", got)
	}
	if _, err := s.Call(ctx, 9); !errors.Is(err, ErrNotFound) {
		t.Errorf("a call that is not there: %v", err)
	}
}

func ids(calls []Call) (list []int64) {
	for _, c := range calls {
		list = append(list, c.ID)
	}
	return list
}

func TestFilters(t *testing.T) {
	s := busyStore(t, "")
	for _, test := range []struct {
		filter Filter
		want   []int64
	}{
		{Filter{}, []int64{3, 2, 1}},
		{Filter{From: noon.Add(12 * time.Second), To: noon.Add(30 * time.Second)}, []int64{2, 1}},
		{Filter{From: noon.Add(time.Hour)}, []int64{3}},
		{Filter{Open: l3.Some(true)}, []int64{3}},
		{Filter{Open: l3.Some(false)}, []int64{2, 1}},
		{Filter{Talkgroup: l3.Some[int64](100)}, []int64{3, 1}},
		{Filter{Radio: l3.Some[int64](0)}, []int64{3}},
		{Filter{System: 1, Protocol: "DMR", Receiver: "roof", Encrypted: l3.Some(false)}, []int64{3, 2, 1}},
		{Filter{System: 2}, nil},
		{Filter{Protocol: "tetra"}, nil},
		{Filter{Receiver: "' OR 1 --"}, nil},
		{Filter{Emergency: l3.Some(true)}, nil},
		{Filter{Search: "пожар"}, []int64{1}},
		{Filter{Search: "200"}, []int64{2}},
		{Filter{Search: "dmr 8"}, []int64{2}},
		{Filter{Search: "%"}, nil},
	} {
		if got := ids(must(s.Calls(t.Context(), test.filter)).Items); !slices.Equal(got, test.want) {
			t.Errorf("%+v: got %v, want %v", test.filter, got, test.want)
		}
	}
}

func TestPagesAndCSVCoverEachCallOnce(t *testing.T) {
	const count = maxLimit + 10
	s := newStore(t, "")
	var events []l3.Event
	for i := range count {
		events = append(events, talk(i+1, float64(i/7), float64(i/7), 7, int64(i))[1])
	}
	s.hear("roof", events...)
	var got []int64
	for f := (Filter{Limit: 333}); ; {
		calls := must(s.Calls(t.Context(), f))
		if got, f.Cursor = append(got, ids(calls.Items)...), calls.Next; f.Cursor == "" {
			break
		}
	}
	if slices.Reverse(got); !slices.IsSorted(got) || len(got) != count || len(slices.Compact(got)) != count {
		t.Errorf("%d calls, sorted: %v", len(got), slices.IsSorted(got))
	}
	var out strings.Builder
	if must(0, s.WriteCSV(t.Context(), &out, Filter{Limit: 1})); strings.Count(out.String(), "\n") != count+1 {
		t.Errorf("%d lines", strings.Count(out.String(), "\n"))
	}
	if _, err := s.Calls(t.Context(), Filter{Cursor: "x"}); err == nil || !strings.Contains(err.Error(), "not the cursor") {
		t.Errorf("a wrong cursor: %v", err)
	}
}

func TestCSVHoldsNoFormulas(t *testing.T) {
	var out strings.Builder
	must(0, busyStore(t, "").WriteCSV(t.Context(), &out, Filter{Radio: l3.Some[int64](7)}))
	rows := must(csv.NewReader(strings.NewReader(out.String())).ReadAll())
	want := "1|2026-03-01T12:00:10.000Z|2026-03-01T12:00:14.000Z|4.000|false|dmr|colour code 1, net 1, site 2|7|Unit 7|100|true|" +
		"'=Пожар|a;'@b [2J||7|voice|5|||false|false|released|roof|/audio/1.wav"
	if got := strings.Join(rows[1], "|"); len(rows) != 2 || got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for _, formula := range []string{"+1", "-1", "\t=1", " @a", "\r=1", `"=1`} {
		if got := inert(formula); got[0] != '\'' {
			t.Errorf("%q became %q", formula, got)
		}
	}
}

func FuzzCSVCell(f *testing.F) {
	for _, seed := range []string{"Fire", "=1", "a;+1", "\t\"@x", "\x1b[2J\xff"} {
		f.Add(seed)
	}
	formula := regexp.MustCompile(`(^|;)[\s"]*[-+=@]|\p{Cc}`)
	f.Fuzz(func(t *testing.T, text string) {
		if cell := inert(text); formula.MatchString(cell) || inert(cell) != cell {
			t.Errorf("%q became %q", text, cell)
		}
	})
}

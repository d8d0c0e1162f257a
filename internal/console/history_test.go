package console

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
)

type callPage struct {
	Items []struct {
		ID, Source int64
		Audio      string
	}
	Next string
}

func TestFiltersAndPagesCalls(t *testing.T) {
	f := newFixture(t, Access{})
	f.keep("", slices.Concat(voiceCall("dmr", 1, 7, 100), voiceCall("tetra", 2, 8, 100), voiceCall("dmr", 3, 9, 200))...)
	sources := func(query string) (text string) {
		for _, call := range get[callPage](t, f, "calls?"+query).Items {
			text += fmt.Sprint(call.Source)
		}
		return text
	}
	next := get[callPage](t, f, "calls?limit=2").Next
	for query, want := range map[string]string{
		"": "987", "protocol=DMR": "97", "talkgroup=100": "87", "radio=8": "8", "q=dmr+100": "7", "radio=&q=": "987",
		"open=true": "", "emergency=1": "", "encrypted=false": "987", "receiver=roof": "987", "receiver=cellar": "", "system=99": "",
		"to=2001-01-01": "", "from=2001-01-01T00:00:00Z": "987", "limit=2": "98", "cursor=" + next: "7", "q=%27+OR+1=1--": "",
	} {
		if got := sources(query); got != want {
			t.Errorf("%s: got the callers %q, want %q", query, got, want)
		}
	}
	csv := f.ask(t, "GET", apiRoot+"calls.csv?protocol=tetra")
	if lines := strings.Split(strings.TrimSpace(csv.body), "\n"); len(lines) != 2 || !strings.Contains(lines[1], ",tetra,,8,,100,") {
		t.Errorf("got the CSV %s", csv.body)
	}
}

func TestAnEmptyConsoleGivesEmptyLists(t *testing.T) {
	f := newFixture(t, Access{})
	for _, route := range []string{"systems", "calls", "radios", "registrations", "messages", "receivers"} {
		if got := f.ask(t, "GET", apiRoot+route).body; got != "{\"items\":[]}\n" {
			t.Errorf("%s: got %s", route, got)
		}
	}
}

func TestAWrongRequestIsExplained(t *testing.T) {
	f := newFixture(t, Access{})
	f.AddInput("test", "", hw.Info{})
	for route, want := range map[string]string{
		"calls?talkgrup=1": "400 unknown parameter", "calls?radio=x": "400 radio must be a whole number", "calls?limit=-1": "400 limit must be",
		"calls?from=today": "400 from must be a time", "radios?protocol=p25": "400 protocol must be one of dmr", "calls?open=maybe": "400 open must be true",
		"messages?cursor=x": `400 \"x\" is not the cursor`, "calls.csv?x=1": "400 unknown parameter", "events?kind=speech": "400 kind must be a list of pdu",
		"calls?limit=1001": "400 limit must be at most 1000", "calls?radio=1&radio=2": "400 radio may be given only once",
		"calls?q=%zz": "400 the query cannot be read", "calls.csv?q=" + strings.Repeat("a+", 17): "400 a search may have 16 words, not 17",
		"events?protocol=p25": "400 protocol must be", "events?kinds=call": "400 unknown parameter",
		"calls?q=" + strings.Repeat("a", maxAddressBytes): "414 an address may have 4096 bytes",
		"calls/5": "404 there is no call 5", "calls/x/audio": "400 the call must be", "nothing": "404 there is no route",
		"inputs/2/carriers": "404 there is no input 2", "inputs/1/spectrum?after=x": "400 after must be",
		"inputs/1/carriers/3/pdus": "404 carrier 3 is not on the air", "inputs/1/carriers/3/shape": "404 carrier 3 is not on the air",
	} {
		a := f.ask(t, "GET", apiRoot+route)
		if got := fmt.Sprint(a.status, " ", strings.TrimPrefix(a.body, `{"error":"`)); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s", route, got)
		}
	}
}

func TestServesACallsRecordingAndNoOtherFile(t *testing.T) {
	const wav = "RIFF\x04\x00\x00\x00WAVE"
	dir := t.TempDir()
	for name, content := range map[string]string{"call.wav": wav, "notes.wav": "not for the console's users"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]int{"call.wav": http.StatusPartialContent, "notes.wav": 404, "gone.wav": 404, ".": 404} {
		f := newFixture(t, Access{})
		f.keep(filepath.Join(dir, name), voiceCall("mpt1327", 1, 7, 100)...)
		route := get[callPage](t, f, "calls").Items[0].Audio
		a := f.ask(t, "GET", route, "Range", "bytes=8-")
		if route != apiRoot+"calls/1/audio" || a.status != want || want != 404 && a.body != "WAVE" {
			t.Errorf("%s at %s: got %d and %q", name, route, a.status, a.body)
		}
	}
}

package relay

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/history"
)

func copyOf(t testing.TB, sample string) string {
	path := filepath.Join(t.TempDir(), filepath.Base(sample))
	must(0, os.WriteFile(path, must(os.ReadFile(sample)), 0o600))
	return path
}

// sampleLines are those of the run that made the history's sample. The file must never change.
func sampleLines(t testing.TB) []byte {
	s := must(openSpool(copyOf(t, "testdata/v1.spool"), 1e6))
	defer s.db.Close()
	lines, _, err := s.oldest(math.MaxInt)
	return must(lines, err)
}

// records has all that a history holds, as JSON.
func records(t *testing.T, s *history.Store) []byte {
	ctx, all := t.Context(), history.Filter{}
	must(0, s.WriteCSV(ctx, io.Discard, all))
	must(json.Marshal(must(s.Receivers(ctx))))
	must(s.LearntChannels(ctx))
	return must(json.Marshal([]any{
		must(s.Systems(ctx, all)), must(s.Calls(ctx, all)), must(s.Radios(ctx, all)), must(s.Registrations(ctx, all)), must(s.Messages(ctx, all)),
	}))
}

func TestTheSampleSpoolGivesTheSampleHistory(t *testing.T) {
	store, sample := must(history.Open("", history.Options{})), must(history.OpenReadOnly(copyOf(t, "../history/testdata/v1.db")))
	defer store.Close()
	defer sample.Close()
	for text := range bytes.Lines(sampleLines(t)) {
		must(0, store.Write([]history.Entry{must(parseLine(text))}))
	}
	if got, want := records(t, store), records(t, sample); !bytes.Equal(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// A line that parses but cannot be stored would stop a hub for good, and one that cannot
// be listed would spoil its console.
func FuzzLines(f *testing.F) {
	var before []byte
	seen := map[string]bool{}
	for text := range bytes.Lines(sampleLines(f)) {
		if e := must(parseLine(text)).Event; e != nil && !seen[e.Kind()+e.Head().Protocol] {
			seen[e.Kind()+e.Head().Protocol] = true
			f.Add(append(bytes.Clone(before), text...))
		}
		before = text
	}
	const run = `{"run":{"key":"k","receiver":"r","start":"2026-03-01T12:00:00Z"},"time":"2026-03-01T12:00:01Z",`
	const system = `"event":{"v":1,"kind":"system","id":{"site":1}`
	f.Add([]byte(run + `"sequence":9223372036854775807,"last":true}`))
	f.Add([]byte(run + `"sequence":1,` + system + `,"freq_hz":-9223372036854775808}}` + "\n" + run + `"sequence":2,` + system + `}}`))
	f.Fuzz(func(t *testing.T, message []byte) {
		var entries []history.Entry
		for text := range bytes.Lines(message) {
			if entry, err := parseLine(text); err == nil {
				entries = append(entries, must(parseLine(must(appendLine(nil, entry)))))
			}
		}
		if len(entries) == 0 {
			return
		}
		store := must(history.Open("", history.Options{}))
		defer store.Close()
		// A second receiver hears the same.
		for range 2 {
			must(0, store.Write(entries))
			for i := range entries {
				entries[i].Run.Key += "2"
			}
		}
		records(t, store)
	})
}

func FuzzNamesAndURLs(f *testing.F) {
	for _, seed := range []string{"roof-2", "../a", "a.>", "a:1, tls://b", "[::1]:4222/x?y"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if CheckName(text) == nil && (filepath.Base(text) != text || strings.ContainsAny(text, " *>\r\n") || strings.Contains(text, "..")) {
			t.Errorf("%q may name a receiver", text)
		}
		const password = "hush"
		if shown, _ := hosts("nats://user:" + password + text + "@broker"); !strings.Contains(text, password) && strings.Contains(shown, password) {
			t.Errorf("a password that ends in %q is shown in %s", text, shown)
		}
	})
}

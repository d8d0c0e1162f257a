package history

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

// holds reports whether one JSON value says all that another does. Objects may have gained members.
func holds(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for name, member := range want {
			if !holds(object[name], member) {
				return false
			}
		}
		return object != nil
	case []any:
		list, _ := got.([]any)
		return slices.EqualFunc(list, want, holds)
	}
	return got == want
}

// v1.db is what `decode --db` made of examples/mixed.yaml at schema version 1, and v1.jsonl
// has its records. Neither may change: a new schema adds its own pair.
func TestTheSampleHistoryOpensWhole(t *testing.T) {
	path := tempPath(t)
	must(0, os.WriteFile(path, must(os.ReadFile("testdata/v1.db")), 0o600))
	s, ctx := must(OpenReadOnly(path)), t.Context()
	var got map[string][]any
	must(0, json.Unmarshal(must(json.Marshal(map[string]any{
		"systems": must(s.Systems(ctx, Filter{})).Items, "calls": must(s.Calls(ctx, Filter{})).Items, "radios": must(s.Radios(ctx, Filter{})).Items,
		"registrations": must(s.Registrations(ctx, Filter{})).Items, "messages": must(s.Messages(ctx, Filter{})).Items,
	})), &got))
	must(0, s.Close())
	for line := range bytes.Lines(must(os.ReadFile("testdata/v1.jsonl"))) {
		var record map[string]any
		must(0, json.Unmarshal(line, &record))
		for kind, want := range record {
			if len(got[kind]) == 0 || !holds(got[kind][0], want) {
				t.Fatalf("want %sand next are %v", line, got[kind])
			}
			got[kind] = got[kind][1:]
		}
	}

	// It takes new records too, and gives back what it learnt.
	s = newStore(t, path)
	s.hear("south", talk(1, 100, 101, 7, 100)...)
	mpt := must(s.Systems(ctx, Filter{Protocol: "mpt1327"})).Items[0]
	learnt := must(s.LearntChannels(ctx))(&l3.System{Header: l3.Header{Protocol: mpt.Protocol, FreqHz: mpt.FreqHz}, ID: mpt.Identity})
	if counts := must(s.Counts(ctx)); counts != (Counts{5, 15, 0, 13, 16, 7}) || apart(learnt[40], 460_050_000) > 500 {
		t.Errorf("%+v, with the channels %v", counts, learnt)
	}
}

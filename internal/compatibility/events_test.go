package compatibility_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/promise"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

func asObject(t *testing.T, line []byte) (object map[string]any) {
	if err := json.Unmarshal(line, &object); err != nil {
		t.Fatal(err)
	}
	return object
}

func TestAnEventLogOfVersion1OpensWhole(t *testing.T) {
	kinds := map[string]bool{}
	for line := range bytes.Lines(testsignal.Must(os.ReadFile("testdata/events1.jsonl"))) {
		e, err := l3.ParseJSON(line)
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		kinds[e.Kind()] = true
		again := asObject(t, testsignal.Must(l3.AppendJSON(nil, e)))
		for name, value := range asObject(t, line) {
			if !reflect.DeepEqual(again[name], value) {
				t.Errorf("%s is now %v in %s", name, again[name], line)
			}
		}
	}
	if want := 9; len(kinds) != want {
		t.Errorf("the log has %v, and should have %d kinds", kinds, want)
	}
}

// addPaths notes the path and the JSON type of everything in a value.
func addPaths(paths map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			addPaths(paths, path+"."+name, member)
		}
	case []any:
		for _, item := range value {
			addPaths(paths, path+"[]", item)
		}
	default:
		paths[fmt.Sprintf("%s %T", path, value)] = true
	}
}

// The API's listing has the fields that all protocols share. These are each one's own.
func TestEachProtocolKeepsItsFields(t *testing.T) {
	if testing.Short() {
		t.Skip("it renders five sites")
	}
	band := testsignal.Must(testsignal.Must(graph.ReadScenario("testdata/scenario1.yaml")).Transmit(l3.Calls, nil))
	paths := map[string]bool{}
	err := graph.Decode(t.Context(), band, graph.Config{Detail: l3.Blocks}, func(e l3.Event) error {
		object, path := asObject(t, testsignal.Must(l3.AppendJSON(nil, e))), e.Head().Protocol+" "+e.Kind()
		switch e := e.(type) {
		case *l3.PDU:
			path += " " + e.Name
		case *l3.Block:
			paths[path+" "+e.Channel] = true
		}
		for _, name := range []string{"id", "neighbours", "details", "fields"} {
			if own, present := object[name]; present {
				addPaths(paths, path+" "+name, own)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	promise.Check(t, "testdata/fields.txt", slices.Sorted(maps.Keys(paths)))
}

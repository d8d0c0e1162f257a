package graph

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

// FuzzScenario reads a scenario, and builds and starts the stations of one that is small.
func FuzzScenario(f *testing.F) {
	for _, name := range append(Protocols(), "mixed") {
		text, err := os.ReadFile(filepath.Join("..", "examples", name+".yaml"))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	for _, name := range Protocols() {
		f.Add([]byte(`{seed: 2, band: {rate: 48k, center: 460M, clock_ppm: 5},
impairments: &i {es_n0_db: 20, offset: 1k, fading: tu50, interference: [{kind: noise, offset: 9k, level_db: -9}]},
sites: [{name: s, protocol: ` + name + `, impairments: {<<: *i}, channels: [{number: 1, freq: 460M}, {freq: 460.025M}]}],
radios: [{name: a, id: 2200, groups: [9], hears: {s: -70}}, {name: b, id: 2201}],
actions: [{at: 0, radio: a, do: call, to: b}, {at: 0, every: 1, radio: b, do: text, group: 9, text: hi}, {at: 0, site: s, do: fail}]}`))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		const small, seconds = 1 << 10, 0.05
		if bytes.Contains(bytes.ToLower(text), []byte("speech")) {
			t.Skip("it could name any file")
		}
		scenario, err := ParseScenario("test.yaml", text)
		if err != nil {
			for line := range strings.Lines(err.Error()) {
				if !strings.HasPrefix(line, "test.yaml") || strings.ContainsRune(line, '\x1b') {
					t.Fatalf("the error is %q", err)
				}
			}
			return
		}
		if scenario.Seconds = seconds; len(text) > small {
			return
		}
		if _, err := scenario.Simulate(t.Context(), nil); err != nil {
			t.Errorf("it is accepted, and does not run: %v", err)
		}
		_, _ = scenario.Transmit(l3.Calls, nil) // its band may be too narrow
	})
}

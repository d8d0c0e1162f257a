package compatibility_test

import (
	"os"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

func TestAScenarioOfVersion1Runs(t *testing.T) {
	text := string(testsignal.Must(os.ReadFile("testdata/scenario1.yaml")))
	if s := simtest.Parse(t, text); s.Seconds != 30 || s.Seed != 5 || s.Rate != 400e3 || s.CenterHz != 460e6 {
		t.Errorf("read as %+v", s)
	}
	if testing.Short() {
		return
	}
	const actions = 26 // with each radio's switching on
	run := simtest.Simulate(t, text)
	if run.WantAllSucceed(); len(run.Outcomes) != actions {
		t.Errorf("%d actions, want %d", len(run.Outcomes), actions)
	}
}

func TestARecordingOfOursDecodes(t *testing.T) {
	recording := testsignal.Must(hw.Open("testdata/recording1.sigmf", hw.Options{}))
	defer recording.Close()
	var summary *l3.Summary
	err := graph.Decode(t.Context(), recording, graph.Config{}, func(e l3.Event) error {
		summary, _ = e.(*l3.Summary)
		return nil
	})
	if err != nil || summary.Samples != 8000 || summary.Registrations != 1 || summary.Carriers[0].FreqHz/1000 != 460000 {
		t.Errorf("got %+v, %v", summary, err)
	}
}

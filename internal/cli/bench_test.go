package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/speed"
)

func baselineFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "baseline")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBenchMeasuresAFileAndReadsItsOwnOutputBack(t *testing.T) {
	text := startLive(t, "bench --rate 96k", measurable(t)).wantStatus(exitOK).out.String()
	for _, name := range []string{`Chain/site.cf32`, `Demodulator/site.cf32/dmr`} {
		// A name, a count of runs, and pairs of a value and its unit.
		if !regexp.MustCompile(`(?m)^Benchmark` + name + `-1 +\d+( +[\d.e+]+ \S+)+$`).MatchString(text) {
			t.Errorf("%s is not in benchstat's format:\n%s", name, text)
		}
	}
	run := startLive(t, "bench --json --run chain --threshold 100 --rate 96k --baseline", baselineFile(t, text), measurable(t)).wantStatus(exitOK)
	var r speed.Result
	if err := json.Unmarshal([]byte(run.out.String()), &r); err != nil || r.Carriers == 0 || r.Blocks == 0 || !(r.RealTime > 0) {
		t.Errorf("%v in %s", err, &run.out)
	}
	if speeds, err := speed.ReadSpeeds(strings.NewReader(run.out.String())); err != nil || len(speeds) != 1 {
		t.Errorf("read back %v: %v", speeds, err)
	}
}

func TestBenchFailsOnlyPastTheThresholdOfTheMedian(t *testing.T) {
	const line = "BenchmarkChain/site.cf32-1 1 %g x-real-time\n"
	for middle, status := range map[float64]int{1e-6: exitOK, 1e9: exitFailure} {
		baseline := baselineFile(t, fmt.Sprintf(line+line+line, 1e10, 1e-7, middle))
		run := startLive(t, "bench --run chain --rate 96k --baseline", baseline, measurable(t)).wantStatus(status)
		if strings.Contains(run.log.String(), "more than 10% slower") != (status == exitFailure) {
			t.Errorf("against %g: %s", middle, &run.log)
		}
	}
}

func TestBenchRunsAndListsBuiltInSignals(t *testing.T) {
	listed := startLive(t, "bench --list").wantStatus(exitOK).out.String()
	if !inOrder(listed, []string{"Chain/dmr", "Demodulator/dmr", "Chain/full"}) {
		t.Errorf("the list:\n%s", listed)
	}
	if testing.Short() {
		return
	}
	text := startLive(t, "bench --count 2 --run demodulator/nxdn").wantStatus(exitOK).out.String()
	if strings.Count(text, "Benchmark") != 2 || strings.Count(text, "BenchmarkDemodulator/nxdn-1") != 2 {
		t.Errorf("got:\n%s", text)
	}
}

func TestBenchNamesWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"--count 0", exitUsage, "--count"},
		{"--cores -1", exitUsage, "--cores"},
		{"--threshold 5", exitUsage, "needs a --baseline"},
		{"--rate 48k", exitUsage, "describes a file"},
		{"--run (", exitUsage, "regular expression"},
		{"--run p25", exitUsage, "matches no benchmark"},
		{"-", exitUsage, "needs a file"},
		{"missing.wav", exitFailure, "missing.wav"},
		{"--baseline missing.txt", exitFailure, "missing.txt"},
		{"--baseline " + baselineFile(t, "notes\n"), exitFailure, "no results"},
		{"--baseline " + baselineFile(t, "\nBenchmarkA-1 1 NaN x-real-time"), exitFailure, "line 2"},
		{measurable(t) + " --rate 96k --run chain --baseline " + baselineFile(t, "BenchmarkA-1 1 5 x-real-time"), exitFailure, "none of these"},
	} {
		if run := startLive(t, "bench "+c.args).wantStatus(c.status); !strings.Contains(run.log.String(), c.want) {
			t.Errorf("%s: got %s", c.args, &run.log)
		}
	}
}

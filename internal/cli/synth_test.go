package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/radiotest"
)

const smallScenario = "../../testdata/dmr_site.yaml"

func mustRun(t *testing.T, stdin []byte, args ...string) cliResult {
	t.Helper()
	r := runCLI(t, stdin, args...)
	if r.status != exitOK {
		t.Fatalf("%q: status %d: %s", args, r.status, r.log)
	}
	return r
}

func TestSynthWritesEachKindOfFileWithItsTruth(t *testing.T) {
	for name, flags := range map[string][]string{
		"a.wav": nil, "b.sigmf-data": nil, "c.cs8": {"--rate", "24k"}, "d.s16": {"--rate", "24k"},
	} {
		path := filepath.Join(t.TempDir(), name)
		mustRun(t, nil, "synth", smallScenario, "-o", path, "--seconds", "3")
		truth := cliResult{out: string(mustReadFile(t, strings.TrimSuffix(path, filepath.Ext(path))+truthSuffix))}
		heard := mustRun(t, nil, append([]string{"decode", path, "--json"}, flags...)...)
		if sent, got := truth.events(t, "call")[0], heard.events(t, "call")[0]; sent.Target != 9 || got.Target != 9 {
			t.Errorf("%s: sent %+v and heard %+v", name, sent, got)
		}
		if samples := heard.events(t, "summary")[0].Samples; samples != 3*24000 && name != "d.s16" {
			t.Errorf("%s has %d samples", name, samples)
		}
	}
}

func TestEachBusySiteIsBusyWithinHalfAMinute(t *testing.T) {
	if testing.Short() {
		t.Skip("it renders half a minute of each protocol")
	}
	for _, protocol := range graph.Protocols() {
		band := mustRun(t, nil, "synth", "--protocol", protocol, "--format", "cs16", "-o", "-")
		heard := mustRun(t, []byte(band.out), "decode", "-", "--format", "cs16", "--rate", "48k", "--json")
		for _, kind := range []string{"system", "registration", "call", "message"} {
			if !strings.Contains(heard.out, `"kind":"`+kind+`"`) {
				t.Errorf("%s has no %s", protocol, kind)
			}
		}
	}
}

func TestAClean8BitFileHasNoGhosts(t *testing.T) {
	scenario := saveFile(t, t.TempDir(), "s.yaml", []byte("sites: {protocol: mpt1327, channels: {freq: 460.01M}}"))
	band := mustRun(t, nil, "synth", scenario, "--seconds", "1", "--rate", "1M", "--center", "460M", "--format", "cu8", "-o", "-")
	heard := mustRun(t, []byte(band.out), "decode", "-", "--format", "cu8", "--rate", "1M", "--json")
	if carriers := heard.events(t, "carrier"); len(carriers) != 1 {
		t.Errorf("%d carriers", len(carriers))
	}
}

func TestAPrintedScenarioIsTheBusySite(t *testing.T) {
	path := saveFile(t, t.TempDir(), "busy.yaml", []byte(mustRun(t, nil, "synth", "--protocol", "DMR", "--print-scenario").out))
	fromFile := mustRun(t, nil, "synth", path, "--seconds", "1", "-o", "-")
	if builtIn := mustRun(t, nil, "synth", "--protocol", "dmr", "--seconds", "1", "-o", "-"); builtIn.out != fromFile.out || builtIn.out == "" {
		t.Error("the signals differ")
	}
}

func TestSynthRefusesWithoutWritingAnything(t *testing.T) {
	dir := t.TempDir()
	scenario := saveFile(t, dir, "s.yaml", mustReadFile(t, smallScenario))
	wrong := saveFile(t, dir, "wrong.yaml", bytes.Replace(mustReadFile(t, smallScenario), []byte("group: 9"), []byte("group: nine"), 1))
	out := filepath.Join(dir, "out.cu8")
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"-o", out}, exitUsage, "either one scenario file or --protocol"},
		{[]string{scenario}, exitUsage, "give the output with -o"},
		{[]string{scenario, "-o", scenario}, exitUsage, "would be overwritten"},
		{[]string{scenario, "-o", out, "--format", "bits"}, exitUsage, "not bits"},
		{[]string{scenario, "-o", out, "--seconds", "0"}, exitUsage, "--seconds"},
		{[]string{scenario, "-o", out, "--es-n0", "NaN"}, exitUsage, "Es/N0"},
		{[]string{scenario, "-o", out, "--rate", "99M"}, exitUsage, "rate"},
		{[]string{"--protocol", "p25", "-o", out}, exitUsage, "unknown protocol"},
		{[]string{"--protocol", "tetra", "--rate", "12k", "-o", out}, exitFailure, "no channel of site fits"},
		{[]string{wrong, "-o", out}, exitFailure, `wrong.yaml:13: group is "nine"`},
		{[]string{filepath.Join(dir, "none.yaml"), "-o", out}, exitFailure, "none.yaml"},
		{[]string{scenario, "-o", filepath.Join(dir, "none", "out.cu8")}, exitFailure, "out.cu8"},
	} {
		r := runCLI(t, nil, append([]string{"synth"}, c.args...)...)
		if files, _ := os.ReadDir(dir); r.status != c.status || !strings.Contains(r.log, c.want) || len(files) != 2 {
			t.Errorf("%q: status %d, %d files: %s", c.args, r.status, len(files), r.log)
		}
	}
}

func TestSynthGoesOnAirOnlyWhenTold(t *testing.T) {
	board := radiotest.HackRF(t, radiotest.Cues{})
	args := []string{"synth", smallScenario, "--seconds", "0.3", "--rate", "2M", "-o", "hackrf"}
	if r := runCLI(t, nil, append(args, "--licensed-or-cabled")...); r.status != exitUsage || len(board.Calls()) > 0 {
		t.Fatalf("with only the scenario's frequency: %+v after %q", r, board.Calls())
	}
	// A busy machine may leave holes, which fails the run and does not matter here.
	runCLI(t, nil, append(args, "--licensed-or-cabled", "--center", "460.1M")...)
	heard := mustRun(t, board.Sent(), "decode", "-", "--format", "cs8", "--rate", "2M", "--center", "460.1M", "--json")
	if hz := heard.events(t, "system")[0].FreqHz; hz < 460e6 || hz > 460.001e6 {
		t.Errorf("the site is at %d Hz", hz)
	}
	board.WantCalls("center 460100000", "transmit", "flushed")
}

func TestSimulateChartsTheExchangeAndItsFailures(t *testing.T) {
	text := append(mustReadFile(t, smallScenario), "  - {at: 6, radio: bob, do: call, to: 4444}\n"...)
	path := saveFile(t, t.TempDir(), "s.yaml", text)
	chart := mustRun(t, nil, "simulate", path, "--seconds", "10").out
	if !inOrder(chart, []string{"alice | [call group 9]", "alice |--- C_RAND --", "group 9 |<--", " TV_GRANT ---| site1", "[call ok]",
		"mean set-up", "line 15, at 6.000 s: bob: call 4444 failed after"}) || strings.Contains(chart, "C_ALOHA") {
		t.Errorf("the chart is\n%s", chart)
	}
	all := mustRun(t, nil, "simulate", smallScenario, "--seconds", "1", "--all", "--states", "--json")
	for _, kind := range []string{"action", "pdu", "state", "result", "outcome"} {
		all.events(t, kind)
	}
	if !strings.Contains(all.out, "C_ALOHA") {
		t.Error("--all shows no Aloha")
	}
}

package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/radiotest"
)

type recordedMeta struct {
	Global struct {
		Datatype string  `json:"core:datatype"`
		Rate     float64 `json:"core:sample_rate"`
	}
	Captures []struct {
		Start     int64     `json:"core:sample_start"`
		Index     int64     `json:"core:global_index"`
		Frequency float64   `json:"core:frequency"`
		Time      time.Time `json:"core:datetime"`
	}
}

func readRecordedMeta(t *testing.T, stem string) (meta recordedMeta) {
	t.Helper()
	if err := json.Unmarshal(mustReadFile(t, stem+".sigmf-meta"), &meta); err != nil {
		t.Fatal(err)
	}
	return meta
}

func TestRecordsTheRadiosOwnBytesAndKeepsWhatExists(t *testing.T) {
	slots, _ := controlSlots(20)
	capture := antenna(slots, 250e3, 25e3)
	radiotest.RTLSDR(t, radiotest.Cues{Capture: capture, HeadStart: 1})
	stem := filepath.Join(t.TempDir(), "site 460.1")
	const record = "record rtlsdr --center 460M --rate 250k --gain 30"
	startLive(t, record, "--duration", "0.5", "-o", stem).wantStatus(exitOK)

	data, want := mustReadFile(t, stem+".sigmf-data"), hw.CU8.Append(nil, capture[:125000])
	differing := 0
	for i := range min(len(data), len(want)) {
		if data[i] != want[i] {
			differing++
		}
	}
	// The stand-in rounds in single precision, which moves a rare sample by a step.
	if len(data) != len(want) || differing > len(want)/10000 {
		t.Errorf("%d bytes of %d were recorded, and %d differ", len(data), len(want), differing)
	}
	meta := readRecordedMeta(t, stem)
	if meta.Global.Datatype != "cu8" || int(meta.Global.Rate) != 250000 || meta.Captures[0].Frequency != 460e6 || meta.Captures[0].Time.IsZero() {
		t.Errorf("%+v", meta)
	}

	again := startLive(t, record, "--duration", "0.1", "-o", stem+".sigmf-meta").wantStatus(exitFailure)
	again.await(&again.log, "exists", "--force")
	if !bytes.Equal(mustReadFile(t, stem+".sigmf-data"), data) {
		t.Error("the recording was changed")
	}
	startLive(t, record, "--duration", "0.1", "-o", stem, "--force").wantStatus(exitOK)
	piped := startLive(t, record, "--duration", "0.1", "-o", "-").wantStatus(exitOK).out.String()
	if piped != string(data[:50000]) || piped != string(mustReadFile(t, stem+".sigmf-data")) {
		t.Errorf("the pipe got %d bytes, which differ from the recordings", len(piped))
	}
}

func TestARecordingShowsItsGapAndSurvivesAnInterrupt(t *testing.T) {
	radiotest.RTLSDR(t, radiotest.Cues{Fault: radiotest.Unplug, FaultAfter: 0.1})
	stem := filepath.Join(t.TempDir(), "gap")
	run := startLive(t, "record --center 460M --rate 250k -o", stem)
	run.await(&run.log, "unplugged", "receiving again")
	run.interrupt()
	run.wantStatus(exitOK)
	captures := readRecordedMeta(t, stem).Captures
	if len(captures) < 2 || captures[1].Index-captures[1].Start < 250e3/5 || int64(len(mustReadFile(t, stem+".sigmf-data"))) <= 2*captures[1].Start {
		t.Errorf("captures: %+v", captures)
	}
}

func TestNamesARecording(t *testing.T) {
	dir, now := t.TempDir(), time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)
	for output, want := range map[string]string{
		"":  "trunkwave_20260304T050607Z_460100000Hz.sigmf-data",
		dir: filepath.Join(dir, "trunkwave_20260304T050607Z_460100000Hz.sigmf-data"),
		"a": "a.sigmf-data", "a.WAV": "a.WAV", "a.cs16": "a.cs16", "a.sigmf": "a.sigmf", "-": "-", os.DevNull: os.DevNull,
	} {
		if got := recordingPath(output, 460.1e6, now); got != want {
			t.Errorf("-o %q writes %q", output, got)
		}
	}
}

func TestSaysThatARecordingIsClipped(t *testing.T) {
	radiotest.RTLSDR(t, radiotest.Cues{Capture: []complex64{2, 0.1}, HeadStart: 1})
	run := startLive(t, "record rtlsdr --center 460M --rate 250k --gain 40 --duration 0.2 -o -").wantStatus(exitOK)
	run.await(&run.log, "% of the recording is clipped")
}

package speech

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

const rate = 8000

func call(number int, phase l3.Phase, service l3.Service) *l3.Call {
	return &l3.Call{Number: number, Phase: phase,
		CallInfo: l3.CallInfo{Source: l3.Some[int64](7), Target: l3.Some[int64](9), Service: service}}
}

// spoken is speech that starts at a sample.
func spoken(number, carrier, at int, samples ...int16) *l3.Speech {
	return &l3.Speech{Header: l3.Header{T: float64(at) / rate, Carrier: carrier}, Call: number, Rate: rate, Samples: samples}
}

func record(t *testing.T, dir string, events ...l3.Event) {
	t.Helper()
	r, err := NewRecorder(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	for _, e := range events {
		if err := r.Handle(e); err != nil {
			t.Fatal(err)
		}
	}
}

// play reads a file that the recorder may not have closed.
func play(t *testing.T, path string) []int16 {
	t.Helper()
	recording, err := hw.Open(path, hw.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer recording.Close()
	data, err := os.ReadFile(path)
	if info := recording.Info(); err != nil || info.Signal != hw.Audio || info.Rate != rate {
		t.Fatalf("%+v, %v", info, err)
	}
	samples := make([]int16, binary.LittleEndian.Uint32(data[headerBytes-4:])/sampleBytes)
	if n, err := binary.Decode(data[headerBytes:], binary.LittleEndian, samples); err != nil || headerBytes+n != len(data) {
		t.Fatalf("the header counts %d of %d bytes: %v", n, len(data)-headerBytes, err)
	}
	return samples
}

func names(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "*"))
	for i, path := range paths {
		paths[i] = filepath.Base(path)
	}
	return paths
}

func TestOnlyVoiceCallsWithSpeechGetAFile(t *testing.T) {
	dir, dated := filepath.Join(t.TempDir(), "new"), call(4, l3.Start, l3.Voice)
	dated.Time = time.Date(2026, 3, 4, 18, 0, 52, 0, time.UTC)
	record(t, dir, call(1, l3.Start, l3.Voice), call(2, l3.Start, l3.Data), call(3, l3.Start, l3.Voice), dated,
		spoken(1, 1, 0, 1), spoken(2, 2, 0, 2), spoken(4, 3, 0, 4), spoken(5, 4, 0, 5), call(3, l3.End, l3.Voice))
	if got := names(dir); !slices.Equal(got, []string{"20260304T180052Z_call00004_from7_to9.wav", "call00001_from7_to9.wav"}) {
		t.Errorf("got %v", got)
	}
}

func TestGapsBecomeSilenceAndOverlapsAreWrittenOnce(t *testing.T) {
	dir := t.TempDir()
	record(t, dir, call(1, l3.Start, l3.Voice), spoken(1, 1, 100, 1, -2), spoken(1, 1, 104, 3, 4), spoken(1, 2, 104, 9),
		spoken(1, 2, 105, 9, 5), spoken(1, 1, 60*rate, 6))
	want := slices.Concat([]int16{1, -2, 0, 0, 3, 4, 5}, make([]int16, longestPause*rate), []int16{6})
	if got := play(t, filepath.Join(dir, "call00001_from7_to9.wav")); !slices.Equal(got, want) {
		t.Errorf("got %d samples, starting %v", len(got), got[:min(len(got), 8)])
	}
}

func TestASecondRunKeepsTheFirst(t *testing.T) {
	dir := t.TempDir()
	for run := range int16(2) {
		record(t, dir, call(1, l3.Start, l3.Voice), spoken(1, 1, 0, run+1), call(1, l3.End, l3.Voice))
	}
	first, second := play(t, filepath.Join(dir, "call00001_from7_to9.wav")), play(t, filepath.Join(dir, "call00001_from7_to9-2.wav"))
	if !slices.Equal(append(first, second...), []int16{1, 2}) {
		t.Errorf("got %v and %v", first, second)
	}
}

func TestAFolderThatCannotBeMadeIsNamed(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := NewRecorder(filepath.Join(file, "calls")); err == nil || !strings.Contains(err.Error(), file) {
		t.Errorf("got %v", err)
	}
}

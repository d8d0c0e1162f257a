package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

func TestSeveralFilesAreLabelledAndOneBadFileStopsNone(t *testing.T) {
	first, second := saveGroupCall(t), saveGroupCall(t)
	r := runCLI(t, nil, "decode", "--json", first, first+".missing", second)
	summaries := r.events(t, "summary")
	if len(summaries) != 2 || summaries[0].Input != first || summaries[1].Input != second ||
		r.status != exitFailure || !strings.Contains(r.log, ".missing: no such file") || !strings.Contains(r.log, "1 of 3 inputs") {
		t.Errorf("%+v", r)
	}
}

func TestWildcardsNameEachRecordingOnce(t *testing.T) {
	got := withoutTwins([]string{"a.sigmf-data", "a.sigmf-meta", "b.iq.json", "b.iq", "c.sigmf-meta", "a.sigmf-data"})
	if want := []string{"a.sigmf-data", "b.iq", "c.sigmf-meta"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestStartAndDurationKeepTheTimeOfTheFile(t *testing.T) {
	r := runCLI(t, nil, "decode", saveGroupCall(t), "--json", "--start", "0.5", "--duration", "750ms", "--recorded-at", "2025-01-01 00:00:00Z")
	end, call := r.events(t, "summary")[0], r.events(t, "call")[0]
	if end.T != 1.25 || end.Samples != 36000 || end.Time != "2025-01-01T00:00:01.25Z" || call.T < 0.5 {
		t.Errorf("call %+v, summary %+v", call, end)
	}
}

func TestRetunedRecordingIsDecodedInParts(t *testing.T) {
	dir, samples := t.TempDir(), hw.CU8.Append(nil, groupCall())
	saveFile(t, dir, "x.sigmf-data", slices.Concat(samples, samples))
	path := saveFile(t, dir, "x.sigmf-meta", fmt.Appendf(nil, `{"global": {"core:datatype": "cu8", "core:sample_rate": 48000}, "captures": [
		{"core:sample_start": 0, "core:frequency": 460e6}, {"core:sample_start": %d, "core:frequency": 170e6}]}`, len(groupCall())))
	calls := runCLI(t, nil, "decode", path, "--json").events(t, "call")
	first, second := calls[0], calls[len(calls)/2]
	if first.Input != path+"#1" || second.Input != path+"#2" || first.FreqHz-second.FreqHz != 290e6 || math.Abs(second.T-first.T-1.5) > 1e-5 {
		t.Errorf("%+v", calls)
	}
}

func TestAnnotateMarksCarrierAndCallOnce(t *testing.T) {
	path := saveGroupCall(t)
	var call printedEvent
	for range 2 {
		call = runCLI(t, nil, "decode", path, "--annotate", "--json").events(t, "call")[0]
	}
	var meta struct {
		Annotations []struct {
			Start   float64 `json:"core:sample_start"`
			Count   float64 `json:"core:sample_count"`
			LowerHz float64 `json:"core:freq_lower_edge"`
			Label   string  `json:"core:label"`
			Comment string  `json:"core:comment"`
		}
	}
	text := testsignal.Must(os.ReadFile(strings.TrimSuffix(path, "cu8") + "sigmf-meta"))
	if err := json.Unmarshal(text, &meta); err != nil || len(meta.Annotations) != 2 {
		t.Fatalf("%s: %v", text, err)
	}
	carrier, mark := meta.Annotations[0], meta.Annotations[1]
	// Three superframes and a header last 1.14 s.
	if carrier.Label != "DMR" || carrier.Start+carrier.Count != 72000 || mark.Comment != "DMR voice call: 7 -> group 1201" ||
		mark.Start != math.Round(call.T*48000) || math.Abs(mark.Count/48000-1.14) > 0.1 || math.Abs(mark.LowerHz-459998750) > 200 {
		t.Errorf("%s", text)
	}
}

func TestRealtimeKeepsPaceWithTheSamples(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source := (&replayFlags{realtime: true}).pace(t.Context(), hw.NewMemory(hw.Info{Rate: 1000}, make([]complex64, 2000)))
		start := time.Now()
		for i := 1; i <= 4; i++ {
			testsignal.Must(source.Read(make([]complex64, 500)))
			if got := time.Since(start); got != time.Duration(i)*time.Second/2 {
				t.Errorf("read %d ends at %v", i, got)
			}
			time.Sleep(time.Second / 10)
		}
	})
}

func TestProgressBarMakesWayForLines(t *testing.T) {
	if newProgress(new(bytes.Buffer)) != nil {
		t.Error("a bar is drawn where there is no terminal")
	}
	synctest.Test(t, func(t *testing.T) {
		var screen bytes.Buffer
		bar := &progress{terminal: &screen}
		stop := bar.show("x.wav", func() float64 { return 0.5 })
		time.Sleep(progressInterval * 3 / 2)
		testsignal.Must(io.WriteString(bar.around(&screen), "line\n"))
		time.Sleep(progressInterval)
		stop()
		drawn := strings.Split(screen.String(), "\r\x1b[K")
		if len(drawn) != 5 || !strings.Contains(drawn[1], "x.wav  50%") || drawn[2] != "line\n" || drawn[4] != "" {
			t.Errorf("%q", drawn)
		}
	})
}

// speechLog notes the calls whose speech reaches it.
type speechLog []int

func (l *speechLog) Handle(e l3.Event) error {
	if s, ok := e.(*l3.Speech); ok {
		*l = append(*l, s.Call)
	}
	return nil
}

func (*speechLog) Close() error { return nil }

func TestBlockedTalkgroupIsShownButNotHeard(t *testing.T) {
	var out bytes.Buffer
	var heard speechLog
	outputs := new(outputFlags).open(&out, zerolog.Nop())
	list := saveFile(t, t.TempDir(), "groups.csv", []byte("DEC,Mode,Name\n1,B,Bins\n2,A,Fire\n"))
	outputs.talkgroups = testsignal.Must(lists.ReadTalkgroups(list, nil))
	input := testsignal.Must(outputs.forInput(origin{}, &graph.Config{}, &heard))
	for _, group := range []int{1, 2} {
		testsignal.Must(0, input.Handle(&l3.Call{Number: group, Phase: l3.Start, CallInfo: l3.CallInfo{Target: l3.Some(int64(group)), Group: true}}))
		testsignal.Must(0, input.Handle(&l3.Speech{Call: group}))
	}
	if err := outputs.Close(); err != nil || !slices.Equal(heard, speechLog{2}) || !strings.Contains(out.String(), `"Bins"`) {
		t.Errorf("heard %v, shown %q, %v", heard, &out, err)
	}
}

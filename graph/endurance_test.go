package graph

import (
	"flag"
	"io"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

var endurance = flag.Duration("endurance", 10*time.Minute, "how much of each protocol's busy site to replay")

// loopSeconds is a whole number of the slots or frames of every protocol, and more
// than TETRA's hyperframe.
const loopSeconds = 65.28

// loop replays samples, and notes what is in use after each pass.
type loop struct {
	info             hw.Info
	samples          []complex64
	at, passes       int
	heap, goroutines []int
}

func (l *loop) Info() hw.Info { return l.info }

func (l *loop) Read(dst []complex64) (int, error) {
	if l.at == len(l.samples) {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		l.at, l.heap, l.goroutines = 0, append(l.heap, int(stats.HeapAlloc)), append(l.goroutines, runtime.NumGoroutine())
	}
	if len(l.heap) == l.passes {
		return 0, io.EOF
	}
	n := copy(dst, l.samples[l.at:])
	l.at += n
	return n, nil
}

func busyLoop(protocol string, passes int) *loop {
	scenario := testsignal.Must(ParseScenario(protocol, testsignal.Must(BusySite(protocol, 0, 0))))
	scenario.Seconds = loopSeconds + 1
	band := testsignal.Must(scenario.Transmit(l3.Calls, nil))
	l := &loop{info: band.Info(), passes: passes, heap: make([]int, 0, passes), goroutines: make([]int, 0, passes)}
	l.samples = make([]complex64, int(math.Round(loopSeconds*l.info.Rate)))
	for filled := 0; filled < len(l.samples); {
		filled += testsignal.Must(band.Read(l.samples[filled:]))
	}
	return l
}

// pass is what one replay of the loop gave.
type pass struct {
	calls, others int
	// firstOther is when its first registration or message came, from its own start.
	firstOther float64
}

func TestALongReplayStaysFlatAndKeepsTime(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	for _, protocol := range Protocols() {
		t.Run(protocol, func(t *testing.T) {
			const settled, slackBytes = 4, 300_000
			source := busyLoop(protocol, max(int(math.Ceil(endurance.Seconds()/loopSeconds)), settled+2))
			source.info.Start = time.Date(2037, 12, 31, 23, 58, 0, 0, time.UTC)
			passes, summary := replay(t, source)
			want, last := passes[1], len(passes)-1
			t.Logf("%.1f hours at %g S/s: %d calls, %d blocks; the heap went from %d to %d bytes beside the loop, with %d goroutines",
				summary.T/3600, source.info.Rate, summary.Calls, summary.Blocks,
				source.heap[settled]-8*len(source.samples), source.heap[last]-8*len(source.samples), source.goroutines[last])
			if source.heap[last] > source.heap[settled]+slackBytes || source.goroutines[last] > source.goroutines[settled] {
				t.Errorf("something grows; goroutines went from %d", source.goroutines[settled])
			}
			if summary.Samples != int64(len(passes)*len(source.samples)) {
				t.Errorf("%d samples were counted", summary.Samples)
			}
			for i, got := range passes[1:] {
				if got.calls == 0 || got.calls != want.calls || got.others != want.others || math.Abs(got.firstOther-want.firstOther) > 1e-3 {
					t.Fatalf("pass %d gave %+v, and pass 1 %+v", i+1, got, want)
				}
			}
		})
	}
}

func replay(t *testing.T, source *loop) (passes []pass, summary *l3.Summary) {
	passes = make([]pass, source.passes)
	latest, calls := 0.0, 0
	err := Decode(t.Context(), source, Config{}, func(e l3.Event) error {
		h := e.Head()
		if h.T < latest || math.Abs(h.Time.Sub(source.info.Start).Seconds()-h.T) > 1e-5 {
			t.Fatalf("a %s event at %g s is dated %v, after one at %g s", e.Kind(), h.T, h.Time, latest)
		}
		latest = h.T
		p := &passes[min(int(h.T/loopSeconds), len(passes)-1)]
		switch e := e.(type) {
		case *l3.Call:
			if e.Number > calls {
				calls = e.Number
				p.calls++
			}
		case *l3.Registration, *l3.Message:
			if p.others++; p.others == 1 {
				p.firstOther = math.Mod(h.T, loopSeconds)
			}
		case *l3.Summary:
			summary = e
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return passes, summary
}

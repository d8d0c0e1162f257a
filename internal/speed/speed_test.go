package speed

import (
	"bytes"
	"io"
	"runtime"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

func render(t *testing.T, band Band) Recording {
	t.Helper()
	recording, err := band.Render(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return recording
}

func oneCarrier(protocol string, seconds float64) Band {
	return Band{Rate: 48e3, Seconds: seconds, Format: hw.CS16, Carriers: 1, Protocol: protocol}
}

func TestEachProtocolsCarrierIsBusyThroughout(t *testing.T) {
	const seconds = 3
	for _, protocol := range graph.Protocols() {
		recording, bursts := render(t, oneCarrier(protocol, seconds)), int(0.8*seconds/BurstSeconds(protocol))
		if work, err := Chain(recording.Open, graph.Config{})(t.Context()); err != nil || work.Carriers != 1 || work.Blocks < bursts {
			t.Errorf("%s: the receiver did %+v, and should decode %d blocks: %v", protocol, work, bursts, err)
		}
		jobs, err := Demodulators(t.Context(), recording.Open, graph.Config{})
		if err != nil || len(jobs) != 1 || jobs[protocol] == nil {
			t.Fatalf("%s: got the demodulators %v: %v", protocol, jobs, err)
		}
		if work, err := jobs[protocol](t.Context()); err != nil || work.Blocks < bursts {
			t.Errorf("%s: the demodulator did %+v, and should find %d bursts: %v", protocol, work, bursts, err)
		}
	}
}

// allocationsPerSecond leaves out the start, by taking a short run from a long one.
func allocationsPerSecond(t *testing.T, band Band) float64 {
	t.Helper()
	const startSeconds = 2
	whole := render(t, band)
	start := Recording{band, whole.Data[:len(whole.Data)/int(band.Seconds)*startSeconds]}
	// The first run also pays for what is made once in a process.
	var counts [3]float64
	for i, recording := range []Recording{start, whole, start} {
		r, err := Measure(t.Context(), "", Chain(recording.Open, graph.Config{}), 1, 0)
		if err != nil {
			t.Fatal(err)
		}
		counts[i] = float64(r.Allocations)
	}
	return (counts[1] - counts[2]) / (band.Seconds - startSeconds)
}

func TestAnEmptyBandAllocatesNothing(t *testing.T) {
	// There are 25 batches a second.
	if n := allocationsPerSecond(t, Band{Rate: 250e3, Seconds: 12, Format: hw.CU8}); n > 2 {
		t.Errorf("%.1f allocations a second", n)
	}
}

// Events, and the PDUs behind them, are allocated. Samples and bursts must not be.
func TestACarrierStaysWithinItsAllocations(t *testing.T) {
	for protocol, budget := range map[string]float64{"dmr": 25, "tetra": 45, "nxdn": 80, "mpt1327": 80, "tetrapol": 55} {
		n := allocationsPerSecond(t, oneCarrier(protocol, 12))
		if t.Logf("%s: %.0f allocations a second", protocol, n); n > budget {
			t.Errorf("%s is over its budget of %g", protocol, budget)
		}
	}
}

// probe is a reader of nothing that notes the heap in use.
type probe struct{ bytes *int64 }

func (p probe) Read([]byte) (int, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	*p.bytes = int64(stats.HeapAlloc)
	return 0, io.EOF
}

// heapAfterEachPass decodes a recording over and over as one stream.
func heapAfterEachPass(t *testing.T, band Band, passes int) []int64 {
	t.Helper()
	recording, heap := render(t, band), make([]int64, passes+1)
	parts := []io.Reader{probe{&heap[0]}}
	for pass := range passes {
		parts = append(parts, bytes.NewReader(recording.Data), probe{&heap[pass+1]})
	}
	source, err := hw.NewStream(io.MultiReader(parts...), hw.Options{Format: band.Format, Rate: band.Rate})
	if err != nil {
		t.Fatal(err)
	}
	found := 0
	err = graph.Decode(t.Context(), source, graph.Config{}, func(e l3.Event) error {
		if summary, ok := e.(*l3.Summary); ok {
			found = len(summary.Carriers)
		}
		return nil
	})
	if runtime.KeepAlive(recording); err != nil || found < band.Carriers {
		t.Fatalf("found %d carriers of %d: %v", found, band.Carriers, err)
	}
	for pass := range passes {
		heap[pass+1] -= heap[0]
	}
	return heap[1:]
}

func TestMemoryDoesNotGrowWithTenTimesTheLength(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	const slack = 500e3
	heap := heapAfterEachPass(t, Band{Rate: 250e3, Seconds: 10, Format: hw.CU8, Carriers: 5}, 10)
	if heap[9] > heap[0]+slack {
		t.Errorf("the heap after each ten seconds: %d", heap)
	}
}

// In a program that lets the heap double, as Go does by default, this still fits 100 MB.
func TestAFullBandKeepsLessThanHalfOf100MB(t *testing.T) {
	if testing.Short() {
		t.Skip("a wide band")
	}
	const limit = 43e6
	heap := heapAfterEachPass(t, Band{Rate: 2.4e6, Seconds: 2, Format: hw.CU8, Carriers: 80}, 1)
	if t.Logf("%.1f MB", float64(heap[0])/1e6); heap[0] > limit {
		t.Errorf("over the limit of %g MB", limit/1e6)
	}
}

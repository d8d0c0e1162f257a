package relay

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/cputime"
)

// BenchmarkFiftyReceivers has each receiver hear ten calls a second, and then a hub
// store all that they sent in a file. The broker's own work is not counted.
func BenchmarkFiftyReceivers(b *testing.B) {
	const receivers, calls = 50, 100
	for b.Loop() {
		broker := startServer(b, "-js")
		began := cputime.Used()
		events := manyReceivers(b, broker, receivers, calls, 100*time.Millisecond)
		published, wall := cputime.Used(), time.Now()
		hub := startHub(b, broker.url(), filepath.Join(b.TempDir(), "hub.db"), nil)
		for stored := 0; stored < events; stored, _ = hub.events() {
			time.Sleep(200 * time.Millisecond)
		}
		b.ReportMetric(float64(events)/time.Since(wall).Seconds(), "hub-events/s")
		b.ReportMetric(float64(events)/(cputime.Used()-published).Seconds(), "hub-events/cpu-s")
		b.ReportMetric(float64(events)/(published-began).Seconds(), "receiver-events/cpu-s")
		checkHistory(b, hub, events, calls*receivers/5, 5)
	}
}

package speed

import (
	"context"
	"runtime/pprof"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/cputime"
)

// BenchmarkChain is for profiles. pprof's -tagfocus=receiver leaves out the making of
// the signal.
func BenchmarkChain(b *testing.B) {
	for _, band := range Bands() {
		b.Run(band.Name, func(b *testing.B) {
			recording, err := band.Render(b.Context())
			if err != nil {
				b.Fatal(err)
			}
			job, start := Chain(recording.Open, graph.Config{}), cputime.Used()
			pprof.Do(b.Context(), pprof.Labels("part", "receiver"), func(ctx context.Context) {
				for b.Loop() {
					if _, err := job(ctx); err != nil {
						b.Fatal(err)
					}
				}
			})
			b.ReportMetric(float64(b.N)*band.Seconds/(cputime.Used()-start).Seconds(), "x-real-time")
		})
	}
}

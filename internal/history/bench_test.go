package history

import (
	"slices"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/cputime"
	"github.com/trunkwave/trunkwave/l3"
)

// BenchmarkHistory stores a day of calls, one a second, and then asks for a page of them.
func BenchmarkHistory(b *testing.B) {
	const calls = 86_400
	s := newStore(b, tempPath(b))
	events := on(site(1, 1))
	for n := range calls {
		events = append(events, talk(n+1, float64(n), float64(n)+0.9, int64(n%1000), int64(n%50))...)
	}
	began := cputime.Used()
	for batch := range slices.Chunk(entries(Run{Receiver: "a"}, events...), batchEntries) {
		must(0, s.Write(batch))
	}
	var bytes int
	must(0, s.reader.QueryRow("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").Scan(&bytes))
	b.Logf("stored %.0f calls in a second of CPU, in %d bytes each", calls/(cputime.Used()-began).Seconds(), bytes/calls)
	for name, filter := range map[string]Filter{
		"latest": {}, "open": {Open: l3.Some(true)}, "talkgroup": {Talkgroup: l3.Some[int64](7)}, "radio": {Radio: l3.Some[int64](7)},
		"last hour": {From: noon.Add(23 * time.Hour)}, "first hour": {From: noon, To: noon.Add(time.Hour)}, "search": {Search: "nothing"},
	} {
		b.Run(name, func(b *testing.B) {
			began := cputime.Used()
			for b.Loop() {
				must(s.Calls(b.Context(), filter))
			}
			b.ReportMetric((cputime.Used()-began).Seconds()*1e3/float64(b.N), "cpu-ms/op")
		})
	}
}

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/speed"
)

// The sections here measure the whole receiver.

func (s *session) chain(band speed.Band, cores int) speed.Result {
	r := s.best(speed.Chain(s.render(band).Open, graph.Config{}), cores)
	if !band.Weak && r.Carriers != band.Carriers {
		s.ok(fmt.Errorf("%s: %d carriers were decoded of %d", band.Name, r.Carriers, band.Carriers))
	}
	return r
}

func times(speed float64) string {
	if speed < 100 {
		return fmt.Sprintf("%.1f × real time", speed)
	}
	return fmt.Sprintf("%.0f × real time", speed)
}

func (s *session) carriers() {
	for _, protocol := range graph.Protocols() {
		work, ours := fmt.Sprintf("One clean %s carrier, 48 kS/s", strings.ToUpper(protocol)), s.chain(builtIn(protocol), 1).RealTime
		if protocol != "dmr" {
			s.row(work, times(ours), "", "", goal(times(500), ours >= 500))
			continue
		}
		peer := s.dsdcc()
		s.row(work, times(ours), fmt.Sprintf("dsdccx %.0f; with its system time %.0f", peer.user, peer.whole), fmt.Sprintf("%.0f", ours/peer.user),
			goal(times(1000), ours >= 1000)+"; "+goal("40 × dsdccx", ours >= 40*peer.user))
	}
}

func (s *session) bands() {
	full, peer := s.chain(builtIn("full"), 1).RealTime, s.dsdcc().user/80
	s.row("80 carriers of all five, 2.4 MS/s cu8", times(full), fmt.Sprintf("80 runs of dsdccx %.2f", peer),
		fmt.Sprintf("%.0f", full/peer), goal("10 × real time", full >= 10)+"; "+goal("32 × dsdccx", full >= 32*peer))
	weak := s.chain(builtIn("weak"), 1)
	s.row(fmt.Sprintf("The same, so weak that %.0f%% of blocks fail", 100*float64(weak.FailedBlocks)/float64(weak.FailedBlocks+weak.Blocks)),
		times(weak.RealTime), "", "", goal("real time", weak.RealTime >= 1))
	empty := s.chain(builtIn("empty"), 1).RealTime
	s.row("An empty band, 2.4 MS/s cu8", times(empty), "", "", goal("50 × real time", empty >= 50))
	wide := s.chain(builtIn("wide"), 2)
	byClock := wide.Seconds / wide.WallSeconds
	s.row("200 carriers, 20 MS/s cs8, two cores", times(byClock), "", "", goal("2 × real time", byClock >= 2))
	delete(s.recordings, builtIn("wide"))
}

// Figures that are compared take turns, so that a slow spell of the machine spares none.
const rounds = 3

// cores also runs two receivers at once, which shows how much of a second core the
// machine really has.
func (s *session) cores() {
	band := builtIn("full")
	job := speed.Chain(s.render(band).Open, graph.Config{})
	both := func(ctx context.Context) (speed.Work, error) {
		var other sync.WaitGroup
		var otherErr error
		other.Go(func() { _, otherErr = job(ctx) })
		work, err := job(ctx)
		other.Wait()
		return work, errors.Join(err, otherErr)
	}
	one, two, apart := math.Inf(1), math.Inf(1), math.Inf(1)
	for range rounds {
		one, two = min(one, s.chain(band, 1).WallSeconds), min(two, s.chain(band, 2).WallSeconds)
		apart = min(apart, s.best(both, 2).WallSeconds)
	}
	s.row("Two cores against one, 80 carriers", fmt.Sprintf("%.2f ×", one/two),
		fmt.Sprintf("two separate receivers %.2f", 2*one/apart), "", goal("1.7 ×", one/two >= 1.7))
}

func (s *session) growth() {
	// Less than this is within what the machine's own noise does.
	const tolerance = 1.2
	band, counts := builtIn("full"), []int{0, 20, 40, 80}
	each := slices.Repeat([]float64{math.Inf(1)}, len(counts))
	for range rounds {
		for i, count := range counts {
			band.Carriers = count
			each[i] = min(each[i], 1e3*s.chain(band, 1).CPUSeconds/band.Seconds)
		}
	}
	for i := 1; i < len(each); i++ {
		each[i] = (each[i] - each[0]) / float64(counts[i])
	}
	s.row("Added cost of each of 20, 40, 80 carriers", fmt.Sprintf("%.2f, %.2f, %.2f ms a second", each[1], each[2], each[3]),
		"", "", goal("no growth", each[3] <= tolerance*each[1]))
}

package sim_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/graph/internal/dmrsim"
	"github.com/trunkwave/trunkwave/graph/internal/mptsim"
	"github.com/trunkwave/trunkwave/graph/internal/nxdnsim"
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/graph/internal/tetrapolsim"
	"github.com/trunkwave/trunkwave/graph/internal/tetrasim"
	"github.com/trunkwave/trunkwave/l3/station"
)

var replayRuns = flag.Int("replays", 0, "how many further runs of each protocol TestStationsRecoverFromReplays makes")

// replayer cuts a path into frames, and for some hands on silence or earlier ones. So
// messages are lost, come twice, and come after later ones.
type replayer struct {
	rng         *rand.Rand
	frame       float64
	heard       []complex64
	from, until int
	// delay is in samples, negative for silence, and holds up to the sample change.
	delay, change int
}

func (r *replayer) filter(samples []complex64) []complex64 {
	const mostFrames, mostDelay = 6, 16
	if len(r.heard) >= r.until {
		return samples
	}
	out := make([]complex64, len(samples))
	for i, sample := range samples {
		now := len(r.heard)
		if r.heard = append(r.heard, sample); now >= max(r.change, r.from) {
			r.change = int(math.Ceil(float64(now)/r.frame+float64(1+r.rng.IntN(mostFrames))) * r.frame)
			r.delay = []int{0, 0, 0, 0, -1, int(math.Round(r.frame * float64(1+r.rng.IntN(mostDelay))))}[r.rng.IntN(6)]
		}
		if r.delay >= 0 {
			out[i] = r.heard[max(now-r.delay, 0)]
		}
	}
	return out
}

// A busy site is disturbed for two rounds of its actions and then left alone. Every action
// must conclude, every call end, and a last round succeed.
func TestStationsRecoverFromReplays(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes of signal")
	}
	const quietSeconds = 100
	for p, frameSeconds := range map[*sim.Protocol]float64{
		dmrsim.Protocol: 0.06, tetrasim.Protocol: 0.17 / 3, nxdnsim.Protocol: 0.08, mptsim.Protocol: 128.0 / 1200, tetrapolsim.Protocol: 0.08,
	} {
		seeds := []uint64{0}
		if p == tetrapolsim.Protocol {
			seeds = []uint64{3, 14} // a link falls out of step; a lost request is acknowledged
		}
		for more := range uint64(*replayRuns) {
			seeds = append(seeds, 100+more)
		}
		for _, seed := range seeds {
			t.Run(fmt.Sprint(p.Name, "/", seed), func(t *testing.T) {
				t.Parallel()
				round := 4 * p.Busy.Pace
				calm, later := p.Busy.Settle+2*round, 2*round+quietSeconds
				before, actions, _ := bytes.Cut(sim.BusySite(p, 0, 0), []byte("actions:\n"))
				every := fmt.Appendf(nil, "every: %.6g,", round)
				text := fmt.Appendf(nil, "%sactions:\n%s%s", before, bytes.ReplaceAll(actions, every, fmt.Appendf(nil, "%s times: 2,", every)), postponed(actions, later))
				s, err := sim.Parse("busy.yaml", text, []*sim.Protocol{p})
				if err != nil {
					t.Fatal(err)
				}
				s.Seed, s.Seconds = seed, calm+quietSeconds+round+5
				rng := rand.New(rand.NewPCG(seed, 1))
				outcomes, err := s.SimulateThrough(func(rate float64) func([]complex64) []complex64 {
					return (&replayer{rng: rng, frame: frameSeconds * rate, from: int(p.Busy.Settle * rate), until: int(calm * rate)}).filter
				})
				if err != nil {
					t.Fatal(err)
				}
				for _, o := range outcomes {
					open := o.Result == station.Unfinished || o.Do == "call" && o.Result == station.Succeeded && !o.Duration.Known
					if open || o.T > calm && o.Result != station.Succeeded {
						t.Errorf("%+v", o)
					}
				}
			})
		}
	}
}

// postponed returns a busy site's actions, each once and so many seconds later.
func postponed(actions []byte, seconds float64) (later []byte) {
	for line := range bytes.Lines(actions) {
		parts := bytes.SplitN(line, []byte(", "), 3)
		var at float64
		_, _ = fmt.Sscanf(string(bytes.TrimSpace(parts[0])), "- {at: %g", &at) // the parser meets any mistake
		later = fmt.Appendf(later, "  - {at: %g, %s", at+seconds, parts[2])
	}
	return later
}

package tetrasim_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

var seeds = flag.Int("seeds", 2, "how many scenarios of random actions to run")

// Users and operators act at random on lossy cells. All
// must then come to rest, with every request answered and every radio usable.
func TestRandomActionsAllEnd(t *testing.T) {
	skipIfShort(t)
	names := []string{"ann", "bob", "cat", "dan", "eve", "fay"}
	deeds := []string{
		"WHO call, to: WHOM, seconds: 1", "WHO call, to: WHOM, direct: true, seconds: 2, emergency: true", "WHO call, group: 9, seconds: 2",
		"WHO call, group: 8, seconds: 1, priority: 13", "WHO call, group: 7, broadcast: true", "WHO talk, seconds: 1", "WHO talk, priority: 2",
		"WHO unkey", "WHO hangup", "WHO status, to: WHOM, status: 1", "WHO text, group: 9, text: more than fits in a stolen slot",
		"WHO off", "WHO on", "WHO on", "WHO register", "WHO attach, group: 8", "WHO detach, group: 9", "WHO economy, mode: 4",
		"WHO move, hears: {dale: -70}", "WHO move, hears: {hill: -70}", "hill reregister, to: WHOM", "hill assign, to: WHOM, group: 9",
		"hill sleep, to: WHOM, mode: 5", "hill release, to: WHOM", "hill pause, group: 9, seconds: 1", "hill pause, to: WHOM, seconds: 1",
	}
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 9))
			s := story{seconds: 54, hill: "la: 1, timers: {ringing: 5, queue: 5, T352: 5, T303: 10, T302: 10, T301: 10}", dale: fmt.Sprint("la: ", 1+seed%2)}
			for range 120 {
				deed := strings.NewReplacer("WHOM", names[rng.IntN(6)], "WHO", names[rng.IntN(6)]).Replace(deeds[rng.IntN(len(deeds))])
				s.actions = append(s.actions, fmt.Sprintf("%.2f %s", 1+12*rng.Float64(), deed))
			}
			for i, name := range names {
				s.actions = append(s.actions, "14 "+name+" on", "36 "+name+" economy, mode: 0",
					fmt.Sprintf("%d %s call, to: %s, seconds: 0, pause: 0", 44+i%2*5, name, names[i^1]))
			}
			run := simtest.Simulate(t, s.text(), fmt.Sprint("impairments: {block_loss: 0.1}\nseed: ", seed))
			run.WantAllEnd("call", "talk")
			for _, o := range run.Outcomes {
				if o.T > 43 && o.Result != station.Succeeded {
					t.Errorf("%+v", o)
				}
			}
		})
	}
}

package dmrsim_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

var seeds = flag.Int("seeds", 1, "how many scenarios of random actions to run")

// Whatever is done, and whatever is lost, each request gets a result and each call ends.
func TestRandomActionsAllEnd(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes of signal")
	}
	t.Parallel()
	const timers = "timers: {queue_time: 3, Trand_TC: 4, T_Pending: 3, T_AnswerCall: 3, TP_Timer: 4}"
	radios := []string{"alice", "bob", "carol", "dave"}
	verbs := []string{
		"R call to: R, seconds: 1", "R call group: 9, seconds: 1", "R call to: R, duplex: true, seconds: 1", "R call group: 9, hang_up: false, seconds: 0",
		"R call to: R, emergency: true, seconds: 1", "R call group: 9, emergency: true, seconds: 1", "R talk seconds: 1", "R hangup", "R off", "R on", "R on",
		"R data to: R, data: 01", "R data group: 9, data: 02", "R text to: R, text: a", "R text group: 9, text: b", "R status to: R, status: 1", "R poll to: R",
		"R divert to: R", "R divert", "R attach group: 9", "R attach group: 8", "R detach group: 9", "R regroup to: R, groups: [9]",
		"R move hears: {hill: -70}", "R move hears: {dale: -70, hill: -90}", "hill stun to: R", "hill revive to: R", "hill revive to: R", "hill locate to: R",
		"hill mass_register reg_window: 1", "hill vote_now for: dale", "hill move_control channel: 2", "hill move_control channel: 1", "hill clear group: 9",
	}
	for seed := range uint64(*seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 1))
			e := exchange{
				seconds: 55, channels: 2, dale: timers, radios: keys{"dave": "power_save: 1"},
				site: "call_setup: " + []string{"oacsu", "foacsu"}[seed%2] + ", " + timers,
			}
			for range 45 {
				action := verbs[rng.IntN(len(verbs))]
				for strings.Contains(action, "R") {
					action = strings.Replace(action, "R", radios[rng.IntN(len(radios))], 1)
				}
				e.actions = append(e.actions, fmt.Sprintf("%.2f %s", 20*rng.Float64(), action))
			}
			simtest.Simulate(t, "impairments: {block_loss: 0.1}", e.scenario()).WantAllEnd("call")
		})
	}
}

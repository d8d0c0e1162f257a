package nxdnsim_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

var seeds = flag.Int("seeds", 4, "how many scenarios of random actions to run")

// Whatever users do and whatever is lost, each action ends and each repeater is freed.
func TestRandomActionsAllEnd(t *testing.T) {
	t.Parallel()
	const busySeconds, actions = 20, 50
	const keys = "impairments: {block_loss: 0.1}, timers: {Ns_ret: 1, Ts_ack: 2, Ts_free: 3, Tr_ack: 2, Tr_tch: 5, Tr_site: 1, Tr_hold_message: 2},"
	names := list("alice", "bob", "carol", "dave")
	verbs := list("on", "on", "off", "roam", "hangup", "hangup", "talk, seconds: 0.5", "talk, seconds: 0.5", "attach, group: 12", "detach, group: 11",
		"call, group: 11, seconds: 1", "call, TO, seconds: 1", "call, TO, seconds: 0.5, hold: true", "dial, number: 1, seconds: 0.5, hold: true",
		"text, TO, text: hello", "text, group: 11, text: hello", "data, TO, data: "+strings.Repeat("a5", 300), "status, TO, status: 1", "poll, TO",
		"stun, TO", "revive, TO", "revive, group: 11", "monitor, TO, seconds: 1", "kill, TO")
	orders := list("authenticate, TO", "write, TO", "phone, TO, seconds: 1", "halt, seconds: 1", "fail, channel: 2", "restore")
	for seed := range *seeds {
		if testing.Short() && seed > 0 {
			break
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(uint64(seed), 1))
			s := setting{seconds: busySeconds + 50, channels: 2, radios: list(alice, bob, carol, dave), site: keys}
			if seed%2 == 0 {
				s.site += single
			} else {
				s.otherSites = strings.Replace(dale, "timers: {Tr_site: 1},", keys, 1)
				s.radios[3] = dave + ", site: dale, hears: {hill: -70, dale: -70}"
			}
			for range actions {
				pair := rng.Perm(len(names))
				action := "radio: " + names[pair[0]] + ", do: " + verbs[rng.IntN(len(verbs))]
				if rng.IntN(6) == 0 {
					action = "site: hill, do: " + orders[rng.IntN(len(orders))]
				}
				s.actions = append(s.actions, fmt.Sprintf("at: %.2f, %s", busySeconds*rng.Float64(), strings.Replace(action, "TO", "to: "+names[pair[1]], 1)))
			}
			run := simtest.Simulate(t, s.text())
			run.WantAllEnd("call", "dial", "talk", "phone")
			since := map[string]station.Record{}
			for _, r := range run.Records {
				if r.Kind == station.Moved && r.Name != "roaming" {
					since[r.From+" "+r.Name] = r
				}
			}
			for machine, r := range since {
				if !strings.Contains(r.Text, "-> idle") && r.T < s.seconds-10 {
					t.Errorf("%s is stuck since %g s: %s", machine, r.T, r.Text)
				}
			}
		})
	}
}

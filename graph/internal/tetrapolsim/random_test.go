package tetrapolsim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

// Users who do anything at any time cross each other's transactions in ways that no
// sequence of the standard shows.
func randomUse(t *testing.T, seed uint64) {
	const radios, busySeconds, quietSeconds = 5, 50, 60
	rng := rand.New(rand.NewPCG(seed, 1))
	byRadio := []string{
		"call, to: R, seconds: 1, hold: 3", "call, to: R, seconds: 0.3", "call, to: R, seconds: 1, hold: 8", "call, group: 1, seconds: 1",
		"call, group: 2, emergency: true, seconds: 1", "talk, seconds: 0.5", "hangup", "transfer, to: R", "intrude, to: R, seconds: 0.5",
		"clear, to: R", "text, to: R, text: hi", "data, to: R, data: ff", "status, group: 1, status: 1", "off", "on", "on",
		"emergency, seconds: 0.5", "close", "close, group: 2", "divert, to: R", "divert",
	}
	bySite := []string{"push, to: R, data: ff", "announce, group: 1, text: hi", "revive, to: R", "stun, to: R"}
	var members, actions []string
	add := func(at float64, who, does string) {
		actions = append(actions, fmt.Sprintf("at: %.2f, %s, do: %s", at, who, strings.Replace(does, "R", fmt.Sprint("r", rng.IntN(radios)), 1)))
	}
	for at := 5.0; at < busySeconds; at += 1.2 * rng.Float64() {
		if rng.IntN(12) == 0 {
			add(at, "site: hill", bySite[rng.IntN(len(bySite))])
		} else {
			add(at, fmt.Sprint("radio: r", rng.IntN(radios)), byRadio[rng.IntN(len(byRadio))])
		}
	}
	for i := range radios {
		members = append(members, fmt.Sprintf("name: r%d, id: %d, groups: [%d], answer_after: 0.3", i, i+1, 1+i%2))
		add(busySeconds, fmt.Sprint("radio: r", i), "on")
	}
	run := simtest.Simulate(t, fmt.Sprintf("seed: %d\nseconds: %d\nimpairments: {block_loss: 0.1}", seed, busySeconds+quietSeconds),
		"sites: [{name: hill, protocol: tetrapol, channels: [{freq: 460M}, {freq: 460.025M}, {freq: 460.05M}]}]",
		"radios: ["+braced(members)+"]", "actions: ["+braced(actions)+"]")
	// An order to a radio that has left the network waits for it to come back.
	run.Outcomes = slices.DeleteFunc(run.Outcomes, func(o station.Outcome) bool {
		return o.Who == "hill" && len(run.Find(o.To+" state service | -> direct mode")) > 0
	})
	run.WantAllEnd("call")
}

func TestRandomActionsAllEnd(t *testing.T) {
	long(t)
	for _, seed := range []uint64{5, 100, 119} {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { randomUse(t, seed) })
	}
}

package sensitivity

import (
	"math/rand/v2"
	"testing"
)

func TestTETRABesideAStrongNeighbour(t *testing.T) {
	expectNeighbour(t, tetraRows[0], 5.5, 40)
}

// EN 300 392-2 clause 6.6.2.3 puts the wanted carrier 3 dB above its sensitivity.
func TestTETRAFadingBesideAStrongNeighbour(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	for _, row := range tetraRows {
		if row.Channel != "SCH/F" {
			continue
		}
		if count := atLeast(t, 1, row, Trial{EsN0: row.EsN0 + 3, NeighbourDB: 40}); count.Loss() > row.Loss || count.Wrong > 0 {
			t.Errorf("%s: %+v", row.Name, count)
		}
	}
}

// An echo that never fades leaves no clear moment in which to find the carrier.
func TestTETRAIsFoundUnderAStandingEcho(t *testing.T) {
	const delay = 2
	for _, gain := range []complex64{0.6, 0.6i, -0.6, -0.6i} {
		signal := *tetraFull
		signal.Send = func(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
			iq, blocks := tetraFull.Send(seconds, rng)
			for n := len(iq) - 1; n >= delay; n-- {
				iq[n] += gain * iq[n-delay]
			}
			return iq, blocks
		}
		if count := atLeast(t, 1, &Row{Signal: &signal, Channel: "SCH/F"}, Trial{EsN0: 20}); count.Loss() > 0.2 || count.Wrong+count.Stray > 0 {
			t.Errorf("%v: %+v", gain, count)
		}
	}
}

package sensitivity

import (
	"math"
	"testing"
)

// atLeast runs trials of a row until it has sent enough blocks to judge by.
func atLeast(t *testing.T, blocks int, r *Row, trial Trial) (total Count) {
	t.Helper()
	for trial.Seconds = 10; total.Sent < blocks; trial.Seed++ {
		count, err := r.Measure(t.Context(), trial)
		if err != nil || count.Sent == 0 {
			t.Fatalf("%+v, %v", count, err)
		}
		total.Add(count)
	}
	return total
}

func TestEveryRowIsMet(t *testing.T) {
	for _, r := range Rows() {
		t.Run(r.Name, func(t *testing.T) {
			t.Parallel()
			blocks := 200
			if testing.Short() {
				blocks = 1
			}
			c := atLeast(t, blocks, r, Trial{EsN0: r.EsN0, Seed: 1000})
			// So few blocks can miss by two standard deviations.
			if limit := r.Loss + 2*math.Sqrt(r.Loss/float64(c.Sent)); c.Loss() > limit || c.Wrong > 0 {
				t.Errorf("%+v: %.1f%% lost at %g dB, where %.1f%% may be", c, 100*c.Loss(), r.EsN0, 100*r.Loss)
			}
		})
	}
}

func TestAClearSignalLosesNothing(t *testing.T) {
	for _, r := range Rows() {
		if r.Fading != "" {
			continue
		}
		if c, err := r.Measure(t.Context(), Trial{EsN0: 30, Seconds: 3, Seed: 1}); err != nil || c.Sent == 0 || c != (Count{Sent: c.Sent, Heard: c.Sent}) {
			t.Errorf("%s: %+v, %v", r.Name, c, err)
		}
	}
}

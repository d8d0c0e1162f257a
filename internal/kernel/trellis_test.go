package kernel

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// trellisTwins give as output each step's leads, of which the last are the final metrics.
func trellisTwins() (twins []twin) {
	const longest = 289
	rng := rand.New(rand.NewPCG(3, 4))
	soft := make([]int16, longest*StepOutputs)
	for i := range soft {
		soft[i] = int16(rng.IntN(2001) - 1000)
	}
	for _, states := range []int{4, 16} {
		outputs, start := make([]uint8, 2*states), make([]int32, states)
		for i := range outputs {
			outputs[i], start[i/2] = uint8(rng.IntN(16)), -rng.Int32N(5000)
		}
		trellis, results := NewTrellis(outputs), make([]int32, longest*states)
		twins = append(twins, twin{fmt.Sprint("Trellis", states), states, []int{2, 3, longest}, func(dst, _ []float32, n int) {
			metric := results[(n-1)*states:]
			copy(metric, start)
			trellis.Advance(results, metric, soft[:(n-1)*StepOutputs])
			for i := range dst {
				dst[i] = float32(results[i])
			}
		}})
	}
	return twins
}

func TestTrellisMatchesPortable(t *testing.T) { checkTwins(t, trellisTwins()) }

func BenchmarkTrellis(b *testing.B) { benchmarkTwins(b, trellisTwins()) }

package kernel

import "testing"

// The code is a shortened Hamming code, whose checks are the numbers from 1.
func beliefsTwin() twin {
	const states, lanes = 16, len(Lanes{})
	var beliefs, costs [states - 1]Lanes
	var checks [states - 1]uint8
	for i := range checks {
		checks[i] = uint8(i + 1)
	}
	scratch := make([]Lanes, states*states)
	return twin{"Beliefs", lanes, []int{7, 13, 15}, func(dst, in []float32, n int) {
		for i := range dst {
			costs[i/lanes][i%lanes] = int32(100 * in[i])
		}
		Beliefs(beliefs[:], costs[:], checks[:n], states, scratch)
		for i := range dst {
			dst[i] = float32(beliefs[i/lanes][i%lanes])
		}
	}}
}

func TestBeliefsMatchPortable(t *testing.T) { checkTwins(t, []twin{beliefsTwin()}) }

func BenchmarkBeliefs(b *testing.B) { benchmarkTwins(b, []twin{beliefsTwin()}) }

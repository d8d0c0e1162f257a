package kernel

import (
	"math"
	"slices"
	"testing"
)

func extremesTwins() []twin {
	return []twin{
		{"Extremes", 1, ragged, func(dst, in []float32, n int) { Extremes(dst, dst[n/2:], in[:n]) }},
		{"ZeroBeyond", 1, ragged, func(dst, _ []float32, _ int) { ZeroBeyond(dst, 1) }},
	}
}

func TestExtremesMatchPortable(t *testing.T) { checkTwins(t, extremesTwins()) }

func BenchmarkExtremes(b *testing.B) { benchmarkTwins(b, extremesTwins()) }

func TestZeroBeyondFindsAWildValueAnywhere(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, wild := range []float64{-2.1, math.Inf(1), math.NaN()} {
			for at := range 70 {
				values := slices.Repeat([]float32{-2}, 70)
				values[at] = float32(wild)
				if zeroed := ZeroBeyond(values, 2); zeroed != 1 || values[at] != 0 {
					t.Fatalf("%g at %d: zeroed %d and left %g", wild, at, zeroed, values[at])
				}
			}
		}
	})
}

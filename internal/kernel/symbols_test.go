package kernel

import (
	"math"
	"slices"
	"testing"
)

func symbolTwins() []twin {
	weights, soft := randomFloats()[5000:][:4096], make([]int8, 2*4096)
	for i, w := range weights {
		weights[i] = min(w*w, 1)
	}
	wide := randomFloats()
	Limit(wide, 2.5, 100)
	return []twin{
		{"Power", 1, ragged, func(dst, in []float32, _ int) { Power(dst, complexes(in)) }},
		{"Limit", 1, ragged, func(dst, in []float32, _ int) { copy(dst, in); Limit(dst, 1.5, 2) }},
		{"Decimate", 1, ragged, func(dst, in []float32, _ int) { Decimate(dst, in[4:], (*[4]float32)(in), 5, 0.25) }},
		{"SumLevels", 1, []int{10, 16, 47, 144}, func(dst, in []float32, n int) {
			s := SumLevels(wide[100:][:n], in, weights, 4.5)
			copy(dst, []float32{s.N, s.Y, s.D, s.S, s.YY, s.DD, s.SS, s.YD, s.YS, s.DS})
		}},
		{"SoftDibits", 2, ragged, func(dst, _ []float32, n int) {
			SoftDibits(soft, wide[:n], weights, 32, 3.5, 1.25)
			for i := range dst {
				dst[i] = float32(soft[i])
			}
		}},
	}
}

func TestSymbolKernelsMatchPortable(t *testing.T) { checkTwins(t, symbolTwins()) }

func BenchmarkSymbols(b *testing.B) { benchmarkTwins(b, symbolTwins()) }

func TestSoftDibitsEraseNaNAndBoundInfinity(t *testing.T) {
	nan, infinity := float32(math.NaN()), float32(math.Inf(1))
	levels, weights := []float32{1, -3, nan, 1, infinity, -infinity, 0, -1}, []float32{1, 0.5, 1, nan, 1, 1, 1, 0}
	want := []int8{32, 32, -48, -16, 0, 0, 0, 0, 112, -40, -112, -40, 0, 64, 0, 0}
	atEachLevel(t, func(t *testing.T) {
		got := make([]int8, len(want))
		if SoftDibits(got, levels, weights, 32, 3.5, 1.25); !slices.Equal(got, want) {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

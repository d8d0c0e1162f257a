package kernel

import (
	"slices"
	"testing"
)

func twins() []twin {
	const third = 1 << FractionBits / 3
	return []twin{
		{"FIR41", 1, ragged, func(dst, in []float32, _ int) { FIR(dst, in[41:], in[:41], 1) }},
		{"FIR31Complex", 1, ragged, func(dst, in []float32, _ int) { FIR(dst, in[31:], in[:31], 2) }},
		{"FIR24Strided", 1, ragged, func(dst, in []float32, _ int) { FIR(dst, in[24:], in[:24], 5) }},
		{"PolyphaseReal32", 1, ragged, func(dst, in []float32, _ int) {
			Polyphase(dst, in[9:], in[:32<<PhaseBits], 1, third, 5*third)
		}},
		{"PolyphaseComplex48", 2, ragged, func(dst, in []float32, _ int) {
			Polyphase(dst, in[9:], in[:96<<PhaseBits], 2, third, 5*third)
		}},
		{"PhaseStep", 1, ragged, func(dst, in []float32, n int) { PhaseStep(dst, complexes(in)[:n+1], 2) }},
		{"Multiply", 2, ragged, func(dst, in []float32, n int) {
			Multiply(complexes(dst), complexes(in), complexes(in)[n:], 0.6-0.8i)
		}},
		{"AddHannPower", 1, []int{0, 8, 24, 4096}, func(dst, in []float32, _ int) { AddHannPower(dst, complexes(in)) }},
	}
}

func TestVectorMatchesPortable(t *testing.T) { checkTwins(t, twins()) }

func BenchmarkKernel(b *testing.B) { benchmarkTwins(b, twins()) }

func TestResultDoesNotDependOnPlaceInSlice(t *testing.T) {
	const step = 5 << FractionBits / 3
	in := randomFloats()
	// Each gives the outputs from one on.
	kernels := map[string]func(dst []float32, from int){
		"FIR":       func(dst []float32, from int) { FIR(dst, in[from:], in[:41], 1) },
		"PhaseStep": func(dst []float32, from int) { PhaseStep(dst, complexes(in)[from:], 1) },
		"Polyphase": func(dst []float32, from int) { Polyphase(dst, in, in[:32<<PhaseBits], 1, uint64(from)*step, step) },
		"Multiply": func(dst []float32, from int) {
			Multiply(complexes(dst), complexes(in[from:]), complexes(in[from+300:]), 0.6i)
		},
	}
	atEachLevel(t, func(t *testing.T) {
		whole, pair := make([]float32, 230), make([]float32, 2)
		for name, run := range kernels {
			run(whole, 0)
			for i := 0; i < len(whole); i += 2 {
				if run(pair, i); !slices.Equal(pair, whole[i:i+2]) {
					t.Fatalf("%s from %d gives %g alone and %g in a block", name, i, pair, whole[i:i+2])
				}
			}
		}
	})
}

func TestPhaseStepOfSilenceIsZero(t *testing.T) {
	dst := slices.Repeat([]float32{guard}, 11)
	PhaseStep(dst, make([]complex64, 12), 1)
	if slices.ContainsFunc(dst, func(angle float32) bool { return angle != 0 }) {
		t.Fatalf("got %v", dst)
	}
}

package kernel

import (
	"slices"
	"testing"
)

func twins() []twin {
	const third = 1 << FractionBits / 3
	radix4 := func(stride int, inverse bool) func(dst, in []float32, n int) {
		return func(dst, in []float32, n int) {
			Radix4(complexes(dst), complexes(in)[:n], complexes(in)[n:], stride, inverse)
		}
	}
	return []twin{
		{"FIR41", 1, ragged, func(dst, in []float32, _ int) { FIR(dst, in[41:], in[:41], 1) }},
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
		{"Radix4First", 2, []int{16, 32, 4096}, radix4(1, false)},
		{"Radix4FirstInverse", 2, []int{16, 4096}, radix4(1, true)},
		{"Radix4", 2, []int{16, 32, 4096}, radix4(4, false)},
		{"Radix4Inverse", 2, []int{64, 4096}, radix4(16, true)},
		{"Radix2", 2, []int{8, 4096}, func(dst, in []float32, n int) { Radix2(complexes(dst), complexes(in)[:n]) }},
	}
}

func TestVectorMatchesPortable(t *testing.T) { checkTwins(t, twins()) }

func BenchmarkKernel(b *testing.B) { benchmarkTwins(b, twins()) }

func TestResultDoesNotDependOnPlaceInSlice(t *testing.T) {
	in := randomFloats()
	whole, single := make([]float32, 100), make([]float32, 1)
	FIR(whole, in, in[:41], 1)
	for i, want := range whole {
		if FIR(single, in[i:], in[:41], 1); single[0] != want {
			t.Fatalf("FIR output %d is %g alone and %g in a block", i, single[0], want)
		}
	}
	PhaseStep(whole, complexes(in), 1)
	for i, want := range whole {
		if PhaseStep(single, complexes(in)[i:], 1); single[0] != want {
			t.Fatalf("phase step %d is %g alone and %g in a block", i, single[0], want)
		}
	}
}

func TestPhaseStepOfSilenceIsZero(t *testing.T) {
	dst := slices.Repeat([]float32{guard}, 11)
	PhaseStep(dst, make([]complex64, 12), 1)
	if slices.ContainsFunc(dst, func(angle float32) bool { return angle != 0 }) {
		t.Fatalf("got %v", dst)
	}
}

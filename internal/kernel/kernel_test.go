package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

const guard = 12345

// twin runs one kernel on n elements of random input, into dst.
type twin struct {
	name string
	// floats is the size of an output element, and sizes are the n to test.
	floats int
	sizes  []int
	run    func(dst, in []float32, n int)
}

func complexes(floats []float32) []complex64 {
	return unsafe.Slice((*complex64)(unsafe.Pointer(unsafe.SliceData(floats))), len(floats)/2)
}

func twins() []twin {
	ragged := []int{0, 1, 3, 7, 8, 9, 47, 48, 49, 131, 4096}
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

func randomFloats() []float32 {
	rng := rand.New(rand.NewPCG(1, 2))
	floats := make([]float32, 20000)
	for i := range floats {
		floats[i] = float32(rng.NormFloat64())
	}
	return floats
}

func usePortable(tb testing.TB) {
	saved := vector
	vector = false
	tb.Cleanup(func() { vector = saved })
}

// guarded runs a kernel at an alignment and checks that it wrote only to dst.
func guarded(t *testing.T, k twin, in []float32, n, alignment int) []float32 {
	t.Helper()
	buffer := slices.Repeat([]float32{guard}, 8+alignment+n*k.floats+8)
	dst := buffer[8+alignment : len(buffer)-8]
	clear(dst)
	k.run(dst, in[alignment:], n)
	for _, value := range slices.Concat(buffer[:8+alignment], buffer[len(buffer)-8:]) {
		if value != guard {
			t.Fatalf("n=%d: wrote outside dst", n)
		}
	}
	return dst
}

func TestVectorMatchesPortable(t *testing.T) {
	if !vector {
		t.Skip("this processor has no vector kernels")
	}
	in := randomFloats()
	for _, k := range twins() {
		for _, n := range k.sizes {
			for alignment := range 3 {
				t.Run(fmt.Sprintf("%s/%d+%d", k.name, n, alignment), func(t *testing.T) {
					got := guarded(t, k, in, n, alignment)
					usePortable(t)
					for i, want := range guarded(t, k, in, n, alignment) {
						if !(math.Abs(float64(got[i]-want)) < 1e-4) {
							t.Fatalf("float %d is %g, want %g", i, got[i], want)
						}
					}
				})
			}
		}
	}
}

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

func BenchmarkKernel(b *testing.B) {
	const n = 4096
	in := randomFloats()
	for _, k := range twins() {
		dst := make([]float32, n*k.floats)
		measure := func(b *testing.B) {
			for b.Loop() {
				k.run(dst, in, n)
			}
			b.ReportMetric(float64(b.N)*n/b.Elapsed().Seconds()/1e6, "MS/s")
		}
		if vector {
			b.Run(k.name+"/vector", measure)
		}
		b.Run(k.name+"/portable", func(b *testing.B) {
			usePortable(b)
			measure(b)
		})
	}
}

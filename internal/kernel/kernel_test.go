package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/trunkwave/trunkwave/internal/cputime"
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

var ragged = []int{0, 1, 3, 7, 8, 9, 47, 48, 49, 131, 255, 4096}

func randomFloats() []float32 {
	rng := rand.New(rand.NewPCG(1, 2))
	floats := make([]float32, 40000)
	for i := range floats {
		floats[i] = float32(rng.NormFloat64())
	}
	return floats
}

// level is a set of instructions that the kernels may use.
type level struct {
	name           string
	vector, avx512 bool
}

var portable = level{name: "portable"}

// vectorLevels lists those that this processor has.
func vectorLevels() (levels []level) {
	if hasNEON {
		levels = append(levels, level{"neon", true, false})
	}
	if hasAVX2 {
		levels = append(levels, level{"avx2", true, false})
	}
	if hasAVX512 {
		levels = append(levels, level{"avx512", true, true})
	}
	return levels
}

func (l level) use(tb testing.TB) {
	saved := level{"", vector, avx512}
	vector, avx512 = l.vector, l.avx512
	tb.Cleanup(func() { vector, avx512 = saved.vector, saved.avx512 })
}

// atEachLevel runs a test in the portable form and in each vector form.
func atEachLevel(t *testing.T, test func(*testing.T)) {
	for _, l := range append(vectorLevels(), portable) {
		t.Run(l.name, func(t *testing.T) {
			l.use(t)
			test(t)
		})
	}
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

// checkTwins compares each vector form with the portable one.
func checkTwins(t *testing.T, twins []twin) {
	if !vector {
		t.Skip("this processor has no vector kernels")
	}
	in := randomFloats()
	for _, k := range twins {
		for _, l := range vectorLevels() {
			t.Run(k.name+"/"+l.name, func(t *testing.T) {
				for _, n := range k.sizes {
					for alignment := range 3 {
						l.use(t)
						got := guarded(t, k, in, n, alignment)
						portable.use(t)
						wanted := guarded(t, k, in, n, alignment)
						// Rounding grows with the size of what is summed, but whole numbers have none.
						size := 0.0
						for _, want := range wanted {
							if whole := math.Round(float64(want)); whole != float64(want) {
								size = max(size, math.Abs(whole)/50)
							}
						}
						for i, want := range wanted {
							if !(math.Abs(float64(got[i]-want)) < 1e-4*max(1, size)) {
								t.Fatalf("n=%d, alignment %d: float %d is %g, want %g", n, alignment, i, got[i], want)
							}
						}
					}
				}
			})
		}
	}
}

// benchmarkTwins measures each form at the last of its sizes.
func benchmarkTwins(b *testing.B, twins []twin) {
	in := randomFloats()
	for _, k := range twins {
		n := k.sizes[len(k.sizes)-1]
		dst := make([]float32, n*k.floats)
		for _, l := range append(vectorLevels(), portable) {
			b.Run(k.name+"/"+l.name, func(b *testing.B) {
				l.use(b)
				start := cputime.Used()
				for b.Loop() {
					k.run(dst, in, n)
				}
				b.ReportMetric(float64(b.N*n)/(cputime.Used()-start).Seconds()/1e6, "MS/s")
			})
		}
	}
}

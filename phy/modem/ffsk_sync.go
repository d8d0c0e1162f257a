package modem

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
)

// FFSKSync is a 16-bit sync word and the bits before it, ready for
// [FFSKDemodulator.Match].
type FFSKSync struct {
	// signs runs backwards from the end of the word.
	signs []float32
	// forwards has the signs of the word and of its complement in time order, and
	// ones sums as many points.
	forwards [2][]float32
	ones     []float32
}

// NewFFSKSync prepares the last length bits of pattern, 16 or more, of which the
// last 16 are the word.
func NewFFSKSync(pattern uint64, length int) *FFSKSync {
	s := &FFSKSync{signs: make([]float32, length+1)}
	s.signs[0] = 1
	for k := range length {
		s.signs[k+1] = s.signs[k] * signChange(pattern>>k)
	}
	for k, sign := range slices.Backward(s.signs) {
		s.forwards[0], s.ones = append(s.forwards[0], sign), append(s.ones, 1)
		if ffskOpposed(k) {
			sign = -sign
		}
		s.forwards[1] = append(s.forwards[1], sign)
	}
	return s
}

// ffskOpposed reports whether the complement of a word negates the sign k bits
// before its end.
func ffskOpposed(k int) bool { return k&1 == 1 && k < 16 }

func (s *FFSKSync) match(trace *ffskTrace, end int) (word, complement float32) {
	var shared, opposed complex64
	var energy float32
	for k, sign := range s.signs {
		point := trace.point(end - k*ffskPointsPerBit)
		energy += norm(point)
		if ffskOpposed(k) {
			opposed += scale(point, sign)
		} else {
			shared += scale(point, sign)
		}
	}
	if energy == 0 {
		return 0, 0
	}
	energy *= float32(len(s.signs))
	return norm(shared+opposed) / energy, norm(shared-opposed) / energy
}

const (
	// ffskSeekPoints is how many points are sought through at once.
	ffskSeekPoints = 128
	// ffskMostSyncBits is all that a pattern can hold.
	ffskMostSyncBits = 64
)

// ffskSeeker matches syncs at many positions together.
type ffskSeeker struct {
	points   [ffskSeekPoints + ffskMostSyncBits*ffskPointsPerBit]complex64
	powers   [ffskSeekPoints + ffskMostSyncBits*ffskPointsPerBit]float32
	energies [ffskSeekPoints]float32
	sums     [ffskSeekPoints]complex64
}

// Seek steps by half bits from one position towards another, and stops where
// [FFSKDemodulator.Match] would first give more than least for any of the syncs,
// which are of one length. It may stop sooner.
func (d *FFSKDemodulator) Seek(from, to float64, least float32, syncs []*FFSKSync) float64 {
	const stride = ffskPointsPerBit / 2
	s, ones := &d.seeker, syncs[0].ones
	count, reach := min(int((to-from)*ffskPointsPerBit)+1, ffskSeekPoints), (len(ones)-1)*ffskPointsPerBit
	first := int(math.Floor(from*ffskPointsPerBit+0.5)) - reach
	for i := range count + reach {
		point := d.trace.point(first + i)
		s.points[i], s.powers[i] = point, norm(point)
	}
	dsp.Correlate(s.energies[:count], s.powers[:], ones, ffskPointsPerBit)
	// The sums are rounded differently from those of a match.
	bar, stop := 0.999*least*float32(len(ones)), (count-1)/stride*stride
	for _, sync := range syncs {
		for _, signs := range sync.forwards {
			dsp.Correlate(s.sums[:count], s.points[:], signs, ffskPointsPerBit)
			for i := 0; i < stop; i += stride {
				if norm(s.sums[i]) > bar*s.energies[i] {
					stop = i
				}
			}
		}
	}
	return from + float64(stop)/ffskPointsPerBit
}

// signChange is what the lowest bit of bits does to the sign of the phase.
func signChange(bits uint64) float32 { return 1 - 2*float32(bits&1) }

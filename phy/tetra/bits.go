package tetra

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// bitWindow is the medium of hard bits. A burst may start at any of them.
type bitWindow struct {
	soft  []fec.Soft
	first int64
}

func (w *bitWindow) write(hard []uint8) {
	for _, bit := range hard {
		w.soft = append(w.soft, fec.Nominal-2*fec.Nominal*fec.Soft(bit&1))
	}
}

func (w *bitWindow) End() int64 { return w.first + int64(len(w.soft)) }

func (w *bitWindow) Discard(before int64) {
	if n := min(before, w.End()) - w.first; n > 0 {
		w.soft = w.soft[:copy(w.soft, w.soft[n:])]
		w.first += n
	}
}

// at returns an erasure outside the window.
func (w *bitWindow) at(position int64) fec.Soft {
	if i := position - w.first; i >= 0 && i < int64(len(w.soft)) {
		return w.soft[i]
	}
	return 0
}

func (w *bitWindow) Search(dst []modem.DQPSKMatch, _ []modem.DQPSKPattern, from int64, count int, _ float64) []modem.DQPSKMatch {
	const bitsPerError = 8
	for index, training := range searched {
		length := len(trainings[training])
		want, mask := trainings[training].Uint(), uint64(1)<<length-1
		var recent uint64
		for start := 1 - length; start < count; start++ {
			recent = recent<<1 | uint64(w.at(from+int64(start+length-1)).Bit())
			if start >= 0 && bits.OnesCount64(recent&mask^want) <= length/bitsPerError {
				dst = append(dst, modem.DQPSKMatch{Pattern: index, Position: float64(from + int64(start))})
			}
		}
	}
	return dst
}

func (w *bitWindow) Demodulate(soft []fec.Soft, guess modem.DQPSKBurst, _ int, _ bool) modem.DQPSKBurst {
	from := int64(guess.Position)
	for i := range soft {
		soft[i] = w.at(from + int64(i))
	}
	return guess
}

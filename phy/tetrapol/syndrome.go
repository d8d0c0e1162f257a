package tetrapol

import (
	"math/bits"
	"sync"
)

// syndrome holds the parity checks of a body's two convolutional codes. All the
// coding is linear, so the syndrome of a scrambled frame is that of its scrambling
// sequence alone, and the code can be looked up where it would take 128 decodings
// to try.
type syndrome struct{ head, rest uint64 }

func (s syndrome) plus(other syndrome) syndrome {
	return syndrome{s.head ^ other.head, s.rest ^ other.rest}
}

// failures counts the checks that fail. A voice frame has only those of the head.
func (s syndrome) failures(voice bool) int {
	if voice {
		return bits.OnesCount64(s.head)
	}
	return bits.OnesCount64(s.head) + bits.OnesCount64(s.rest)
}

// syndromeTable holds the syndromes of the patterns that matter in one band.
type syndromeTable struct {
	ofBit  [bodyBits]syndrome
	ofCode [scramblingCodes]syndrome
	// ofSlip is for all bits inverted from each one on.
	ofSlip [bodyBits]syndrome
}

var syndromeTables = sync.OnceValue(func() *[2]syndromeTable {
	return &[2]syndromeTable{UHF: newSyndromeTable(UHF), VHF: newSyndromeTable(VHF)}
})

func newSyndromeTable(band Band) (table syndromeTable) {
	for j := range table.ofBit {
		var plain [bodyBits]uint8
		plain[j] = 1
		for later := j + 1; band == UHF && later < bodyBits; later++ {
			plain[later] = bitOf(later-int(precodingLag[later]) == j)
		}
		order := &interleavers[band]
		table.ofBit[j] = syndrome{parityChecks(&plain, order.head[:]), parityChecks(&plain, order.dataRest[:])}
		for from := range j + 1 {
			table.ofSlip[from] = table.ofSlip[from].plus(table.ofBit[j])
		}
		for code := range table.ofCode {
			if scrambler(uint8(code))[j] == 1 {
				table.ofCode[code] = table.ofCode[code].plus(table.ofBit[j])
			}
		}
	}
	return table
}

// parityChecks filters each of the code's outputs by the other's generator, after
// which the two are equal. A zero tail makes the code cyclic too.
func parityChecks(plain *[bodyBits]uint8, places []uint8) (checks uint64) {
	steps := len(places) / 2
	for step := range steps {
		for output := range 2 {
			for delay := range 3 {
				bit := plain[places[2*((step+steps-delay)%steps)+output]]
				checks ^= uint64(bit&(generators[1-output]>>delay)) << step
			}
		}
	}
	return checks
}

func (t *syndromeTable) of(body *softBody) (s syndrome) {
	for j, soft := range body {
		mask := uint64(int64(soft) >> 7)
		s.head ^= t.ofBit[j].head & mask
		s.rest ^= t.ofBit[j].rest & mask
	}
	return s
}

// nearest returns which of the patterns best explains s, and the checks that it
// leaves failing.
func (s syndrome) nearest(patterns []syndrome, voice bool) (index, failures int) {
	// The index rides below the count, so that the loop has no branch.
	const indexBits = 8
	least := bodyBits << indexBits
	if voice {
		for i, pattern := range patterns {
			least = min(least, s.plus(pattern).failures(true)<<indexBits|i)
		}
	} else {
		for i, pattern := range patterns {
			least = min(least, s.plus(pattern).failures(false)<<indexBits|i)
		}
	}
	return least & (1<<indexBits - 1), least >> indexBits
}

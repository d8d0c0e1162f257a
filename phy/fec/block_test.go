package fec

import (
	"maps"
	"math/bits"
	"slices"
	"testing"
)

// cyclic builds the systematic code of a generator polynomial, with an even parity
// bit after it if extended.
func cyclic(dataBits, degree int, poly uint32, extended bool) *BlockCode {
	rows := make([]uint32, dataBits)
	for i := range rows {
		unit := make(Bits, dataBits)
		unit[i] = 1
		if rows[i] = (CRC{Width: degree, Poly: poly}).Sum(unit); extended {
			rows[i] = rows[i]<<1 | uint32(1+bits.OnesCount32(rows[i]))&1
		}
	}
	if extended {
		degree++
	}
	return NewBlockCode(degree, rows...)
}

var (
	golay24   = cyclic(12, 11, 0x475, true)
	hamming15 = cyclic(11, 4, 0x3, false)
	hamming13 = cyclic(9, 4, 0x3, false)
	hamming7  = cyclic(4, 3, 0x3, false)
)

func (c *BlockCode) wordOf(data uint64) Bits {
	return make(Bits, 0, 32).AppendUint(uint64(c.Encode(uint32(data))), c.Len())
}

func TestGolayCodeHasItsKnownWeights(t *testing.T) {
	weights := map[int]int{}
	for data := range uint32(1 << 12) {
		weights[bits.OnesCount32(golay24.Encode(data))]++
	}
	if !maps.Equal(weights, map[int]int{0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}) || golay24.Distance() != 8 || hamming15.Distance() != 3 {
		t.Errorf("weights %v, distances %d and %d", weights, golay24.Distance(), hamming15.Distance())
	}
}

func TestBlockCodesCorrectUpToTheirDistance(t *testing.T) {
	rng := seeded()
	for _, code := range []*BlockCode{golay24, hamming15, hamming7} {
		for errors := 0; 2*errors < code.Distance(); errors++ {
			erasures := code.Distance() - 1 - 2*errors
			for range 200 {
				data := rng.Uint32N(1 << code.dataBits)
				soft, places := received(rng, code.wordOf(uint64(data)), 0), rng.Perm(code.Len())
				for _, at := range places[:errors] {
					soft[at] = -soft[at]
				}
				for _, at := range places[errors:][:erasures] {
					soft[at] = 0
				}
				if got, q := code.Decode(soft); got != data || q.Errors != errors || q.Margin <= 0 {
					t.Fatalf("length %d, %d errors, %d erasures: got %#x, %+v, want %#x", code.Len(), errors, erasures, got, q, data)
				}
			}
		}
	}
}

func TestGolayCodeSeesFourErrorsAsATie(t *testing.T) {
	soft := received(seeded(), golay24.wordOf(0x5A5), 0)
	for _, at := range []int{0, 5, 13, 23} {
		soft[at] = -soft[at]
	}
	if _, q := golay24.Decode(soft); q.Margin != 0 || q.Errors != 4 {
		t.Errorf("got %+v", q)
	}
}

func TestBlockDecoderMatchesBruteForce(t *testing.T) {
	rng := seeded()
	for _, code := range []*BlockCode{hamming7, hamming13, cyclic(6, 26, 0x2345679, false)} {
		for trial := range 100 {
			soft := received(rng, code.wordOf(rng.Uint64N(1<<code.dataBits)), float64(trial)/50)
			best, second := ranking(code.dataBits, code.wordOf, soft)
			if got, q := code.Decode(soft); Compare(code.wordOf(uint64(got)), soft).Penalty != best || q.Penalty != best || q.Margin > second-best {
				t.Fatalf("length %d: got %+v, but the best penalties are %d and %d", code.Len(), q, best, second)
			}
		}
	}
}

func TestImpossibleCodesPanic(t *testing.T) {
	for name, build := range map[string]func(){
		"no data":   func() { NewBlockCode(3) },
		"too long":  func() { NewBlockCode(17, slices.Repeat([]uint32{1}, 16)...) },
		"wide row":  func() { NewBlockCode(3, 0x5, 0x8) },
		"component": func() { NewProductCode(golay24, hamming7) },
	} {
		if !panics(build) {
			t.Errorf("%s was accepted", name)
		}
	}
}

package fuzztest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// Corrects checks that a convolutional code, as it is punctured and interleaved, mends
// random errors up to half its distance. It returns how many that is.
func Corrects(t *testing.T, code fec.Convolutional) (errors int) {
	t.Helper()
	// Errors defeat a code only close together.
	const trials, span = 300, 24
	engine, rng := fec.MustViterbi(code), rand.New(rand.NewPCG(1, 2))
	errors = (distance(engine, code) - 1) / 2
	order := slices.Sorted(slices.Values(code.Sent))
	data, decoded := make(fec.Bits, code.DataBits), make(fec.Bits, code.DataBits)
	sent, soft := make(fec.Bits, len(code.Sent)), make([]fec.Soft, len(code.Sent))
	for range trials {
		for i := range data {
			data[i] = uint8(rng.IntN(2))
		}
		engine.Encode(sent, data)
		near := order[rng.IntN(len(order)-span+1):]
		for _, i := range rng.Perm(span)[:errors] {
			sent[slices.Index(code.Sent, near[i])] ^= 1
		}
		fec.Soften(soft, sent)
		if engine.Decode(decoded, soft); !slices.Equal(decoded, data) {
			t.Fatalf("with %d errors, %s is decoded as %s", errors, data.Hex(), decoded.Hex())
		}
	}
	return errors
}

// distance is the least weight of the codewords of short inputs, anywhere in the block.
func distance(engine *fec.Viterbi, code fec.Convolutional) int {
	const longest = 7
	least, sent := len(code.Sent), make(fec.Bits, len(code.Sent))
	for at := range code.DataBits - longest + 1 {
		data := make(fec.Bits, code.DataBits)
		for input := uint64(1); input < 1<<longest; input++ {
			data[at:][:longest].SetUint(input)
			engine.Encode(sent, data)
			weight := 0
			for _, bit := range sent {
				weight += int(bit)
			}
			least = min(least, weight)
		}
	}
	return least
}

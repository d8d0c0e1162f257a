package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// bptc is a block product turbo code with its interleaver.
type bptc struct {
	code *fec.ProductCode
	// sentAt gives the place in the transmitted bits of each bit of the matrix.
	sentAt []int
	// maxDoubt is just above what rightly decoded words show in noise. Noise alone
	// can settle on a word within it, so it is no check by itself.
	maxDoubt float64
}

var (
	// B.1.1. The first transmitted bit is padding, outside the matrix.
	blockBPTC = newBPTC(hamming15, hamming13, 0.08, func(i int) int { return (i + 1) * 181 % infoBits })
	// B.2.1 and B.2.3 are sent column by column.
	embeddedBPTC = newBPTC(hamming16, evenParity(7), 0.04, func(i int) int { return i%16*8 + i/16 })
	shortLCBPTC  = newBPTC(hamming17, evenParity(3), 0.08, func(i int) int { return i%17*4 + i/17 })
	// B.2.2.
	singleBPTC = newBPTC(hamming16, evenParity(1), 0.08, func(i int) int { return (i%16*2 + i/16) * 17 % fragmentBits })
)

// The (196,96) matrix begins with three reserved bits.
const (
	reservedBits = 3
	matrixBits   = 195
)

func evenParity(dataBits int) *fec.BlockCode {
	return fec.NewBlockCode(1, slices.Repeat([]uint32{1}, dataBits)...)
}

func newBPTC(row, column *fec.BlockCode, maxDoubt float64, sentAt func(int) int) bptc {
	b := bptc{code: fec.NewProductCode(row, column), maxDoubt: maxDoubt}
	for i := range b.code.Len() {
		b.sentAt = append(b.sentAt, sentAt(i))
	}
	return b
}

func (b bptc) encode(dst, data fec.Bits) {
	var matrix [matrixBits]uint8
	b.code.Encode(matrix[:], data)
	for i, at := range b.sentAt {
		dst[at] = matrix[i]
	}
}

// bptcWord is the outcome of decoding, kept so that its certainty need be worked
// out only when no CRC speaks for it.
type bptcWord struct {
	code   *fec.ProductCode
	soft   [matrixBits]fec.Soft
	matrix [matrixBits]uint8
	store  [reservedBits + blockBits]uint8
}

// decode reports whether the soft bits are near a codeword.
func (w *bptcWord) decode(b bptc, soft []fec.Soft) bool {
	w.code = b.code
	for i, at := range b.sentAt {
		w.soft[i] = soft[at]
	}
	if !b.code.Decode(w.matrix[:], w.soft[:]) {
		return false
	}
	b.code.Data(w.store[:], w.matrix[:])
	return fec.Compare(w.matrix[:], w.soft[:len(b.sentAt)]).Doubt() < b.maxDoubt
}

func (w *bptcWord) data() fec.Bits { return w.store[:w.code.DataBits()] }

// leads reports whether the word beats each near rival by so many clean bits.
func (w *bptcWord) leads(bits float64) bool {
	return w.code.Leads(w.matrix[:], w.soft[:], int(bits*float64(fec.Nominal)))
}

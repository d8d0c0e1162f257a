package fec

import (
	"math"
	"math/bits"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	maxComponentLength = 17
	maxComponentParity = 5
	productIterations  = 6
)

// ProductCode is a matrix, stored row by row, whose rows are words of one short
// code and whose columns are words of another. It is safe for concurrent use.
type ProductCode struct {
	row, column component
}

// component is a code seen as a trellis of syndromes (Wolf, 1978).
type component struct {
	*BlockCode
	// checks is the syndrome of each bit.
	checks []uint8
	// light lists the positions of each word within one of the least weight.
	light [][]uint8
}

// NewProductCode joins two codes of at most 17 bits, 5 of them parity, and
// panics on larger ones.
func NewProductCode(row, column *BlockCode) *ProductCode {
	return &ProductCode{row: newComponent(row), column: newComponent(column)}
}

func newComponent(code *BlockCode) component {
	parityBits := code.length - code.dataBits
	if code.length > maxComponentLength || parityBits > maxComponentParity {
		panic("fec: the component of a product code is too long")
	}
	c := component{BlockCode: code}
	for i := range code.length {
		check := uint32(1) << (code.length - 1 - i)
		if i < code.dataBits {
			check = code.words[check>>parityBits]
		}
		c.checks = append(c.checks, uint8(check&(1<<parityBits-1)))
	}
	for _, word := range code.words[1:] {
		if bits.OnesCount32(word) > code.distance+1 {
			continue
		}
		var positions []uint8
		for ; word != 0; word &= word - 1 {
			positions = append(positions, uint8(code.length-1-bits.TrailingZeros32(word)))
		}
		c.light = append(c.light, positions)
	}
	return c
}

// Len is the number of bits in the matrix.
func (p *ProductCode) Len() int { return p.row.length * p.column.length }

// DataBits is the number of bits that the matrix carries.
func (p *ProductCode) DataBits() int { return p.row.dataBits * p.column.dataBits }

// Encode fills the matrix from data, which goes row by row into its top left.
func (p *ProductCode) Encode(matrix, data Bits) {
	width, k := p.row.length, p.row.dataBits
	for x := range k {
		var top uint32
		for y := range p.column.dataBits {
			top = top<<1 | uint32(data[y*k+x])
		}
		for y := range p.column.length {
			matrix[y*width+x] = uint8(p.column.Encode(top) >> (p.column.length - 1 - y) & 1)
		}
	}
	for y := range p.column.length {
		row := matrix[y*width:][:width]
		row.SetUint(uint64(p.row.Encode(uint32(row[:k].Uint()))))
	}
}

// Data copies the data out of a matrix.
func (p *ProductCode) Data(data, matrix Bits) {
	for y := range p.column.dataBits {
		copy(data[y*p.row.dataBits:], matrix[y*p.row.length:][:p.row.dataBits])
	}
}

func (p *ProductCode) valid(matrix Bits) bool {
	// Each element has one of the column code's parity checks, for all columns at once.
	var columns [maxComponentParity]uint32
	for y, check := range p.column.checks {
		row := uint32(matrix[y*p.row.length:][:p.row.length].Uint())
		if p.row.words[row>>(p.row.length-p.row.dataBits)] != row {
			return false
		}
		for ; check != 0; check &= check - 1 {
			columns[bits.TrailingZeros8(check)] ^= row
		}
	}
	return columns == [maxComponentParity]uint32{}
}

// Decode fills the matrix by passing max-log beliefs between rows and columns,
// and reports whether they settled on a codeword.
func (p *ProductCode) Decode(matrix Bits, soft []Soft) bool {
	soft = soft[:p.Len()]
	Harden(matrix, soft)
	return p.valid(matrix) || p.iterate(matrix, soft)
}

func (p *ProductCode) iterate(matrix Bits, soft []Soft) bool {
	var fromRows, fromColumns [maxComponentLength * maxComponentLength]int32
	var scratch [(maxComponentLength + 1) << maxComponentParity]kernel.Lanes
	width := p.row.length
	for half := range 2 * productIterations {
		if half%2 == 0 {
			p.row.believe(fromRows[:], fromColumns[:], soft, width, 1, scratch[:])
		} else {
			p.column.believe(fromColumns[:], fromRows[:], soft, 1, width, scratch[:])
		}
		for i, s := range soft {
			matrix[i] = uint8(uint32(int32(s)+fromRows[i]+fromColumns[i]) >> 31)
		}
		if p.valid(matrix) {
			return true
		}
	}
	return false
}

// believe writes what the rest of its word says of each bit of a matrix. The steps
// lead from one word to the next, and from one of its bits to the next.
func (c component) believe(extrinsic, prior []int32, soft []Soft, wordStep, bitStep int, scratch []kernel.Lanes) {
	var costs, beliefs [maxComponentLength]kernel.Lanes
	words := len(soft) / c.length
	for first := 0; first < words; first += len(kernel.Lanes{}) {
		lanes := min(words-first, len(kernel.Lanes{}))
		for i := range c.length {
			at := first*wordStep + i*bitStep
			for lane := range costs[i][:lanes] {
				costs[i][lane], at = int32(soft[at])+prior[at], at+wordStep
			}
		}
		kernel.Beliefs(beliefs[:], costs[:], c.checks, 1<<(c.length-c.dataBits), scratch)
		for i := range c.length {
			at := first*wordStep + i*bitStep
			for _, belief := range beliefs[i][:lanes] {
				// Max-log beliefs are too sure of themselves; the usual cure is to damp them.
				extrinsic[at], at = belief*3/4, at+wordStep
			}
		}
	}
}

// Lead is how much better a codeword fits the soft bits than the best of its
// nearest rivals, those that differ from it in a light row times a light column.
// It is negative if a rival fits better.
func (p *ProductCode) Lead(matrix Bits, soft []Soft) int {
	var agreement [maxComponentLength][maxComponentLength]int32
	for i, s := range soft[:p.Len()] {
		agreement[i%p.row.length][i/p.row.length] = int32(s) * (1 - 2*int32(matrix[i]))
	}
	lead := int32(math.MaxInt32)
	for _, xs := range p.row.light {
		var rows [maxComponentLength]int32
		for _, x := range xs {
			for y := range p.column.length {
				rows[y] += agreement[x][y]
			}
		}
		for _, ys := range p.column.light {
			var sum int32
			for _, y := range ys {
				sum += rows[y]
			}
			lead = min(lead, sum)
		}
	}
	return int(lead)
}

// Leads reports whether [ProductCode.Lead] is at least bar. It is quick on a clean
// word.
func (p *ProductCode) Leads(matrix Bits, soft []Soft, bar int) bool {
	weakest := int(Certain)
	for i, s := range soft[:p.Len()] {
		weakest = min(weakest, int(s)*(1-2*int(matrix[i])))
	}
	return weakest*p.row.distance*p.column.distance >= bar || p.Lead(matrix, soft) >= bar
}

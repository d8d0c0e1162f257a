package fec

import (
	"math"
	"slices"
	"testing"
)

func (p *ProductCode) matrixOf(data Bits) Bits {
	matrix := make(Bits, p.Len())
	p.Encode(matrix, data)
	return matrix
}

func TestProductRowsAndColumnsAreCodewords(t *testing.T) {
	code := NewProductCode(hamming15, hamming13)
	data := randomBits(seeded(), code.DataBits())
	matrix, cyclicCheck := code.matrixOf(data), CRC{Width: 4, Poly: 0x3}
	columns := make([]Bits, 15)
	for row := range slices.Chunk(matrix, 15) {
		if cyclicCheck.Residue(row) != 0 {
			t.Errorf("row %v is no codeword", row)
		}
		for x, bit := range row {
			columns[x] = append(columns[x], bit)
		}
	}
	for _, column := range columns {
		if cyclicCheck.Residue(column) != 0 {
			t.Errorf("column %v is no codeword", column)
		}
	}
	got := make(Bits, len(data))
	if code.Data(got, matrix); !slices.Equal(got, data) || !slices.Equal(matrix[15:26], data[11:22]) {
		t.Error("the data is not at the top left")
	}
}

// The distance is 3 times 3. Errors at the corners of a rectangle defeat a decoder
// that corrects each row and column in turn.
func TestProductCodeCorrectsFourErrors(t *testing.T) {
	rng, code := seeded(), NewProductCode(hamming15, hamming13)
	got := make(Bits, code.Len())
	for trial := range 2000 {
		matrix := code.matrixOf(randomBits(rng, code.DataBits()))
		soft, places := received(rng, matrix, 0), rng.Perm(code.Len())[:trial%5]
		if x, y := rng.Perm(15), rng.Perm(13); trial%5 == 0 {
			places = []int{15*y[0] + x[0], 15*y[0] + x[1], 15*y[1] + x[0], 15*y[1] + x[1]}
		}
		for _, at := range places {
			soft[at] = -soft[at]
		}
		if !code.Decode(got, soft) || !slices.Equal(got, matrix) {
			t.Fatalf("errors at %v were not corrected", places)
		}
	}
}

func TestLeadIsTheGapToTheNearestRival(t *testing.T) {
	small := cyclic(3, 3, 0x3, false)
	rng, code := seeded(), NewProductCode(small, small)
	for trial := range 50 {
		matrix := code.matrixOf(randomBits(rng, code.DataBits()))
		soft, want := received(rng, matrix, float64(trial)/100), math.MaxInt
		for data := range uint64(1) << code.DataBits() {
			if rival := code.matrixOf(Bits{}.AppendUint(data, code.DataBits())); !slices.Equal(rival, matrix) {
				want = min(want, Compare(rival, soft).Penalty-Compare(matrix, soft).Penalty)
			}
		}
		if got := code.Lead(matrix, soft); got != want || !code.Leads(matrix, soft, want) || code.Leads(matrix, soft, want+1) {
			t.Fatalf("trial %d: the lead is %d, want %d", trial, got, want)
		}
	}
	if code.Leads(make(Bits, code.Len()), make([]Soft, code.Len()), 1) {
		t.Error("silence has a lead")
	}
}

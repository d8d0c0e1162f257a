package dmr

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The codes are built from the standard's matrices, so its polynomials are an
// independent check of them.
func TestBlockCodesMatchTheirPolynomials(t *testing.T) {
	for name, c := range map[string]struct {
		code             *fec.BlockCode
		generator        uint32
		dataBits, apart  int
		endsWithEvenness bool
	}{
		"Golay, B.4":             {golay20, 0o6165, 8, 8, true},
		"quadratic residue, B.5": {quadraticResidue16, 0o471, 7, 6, true},
		"Hamming (13,9), B.7":    {hamming13, 0o23, 9, 3, false},
		"Hamming (15,11), B.7":   {hamming15, 0o23, 11, 3, false},
		"Hamming (16,11), B.7":   {hamming16, 0o23, 11, 4, true},
		"Hamming (7,4), B.8":     {hamming7, 0o13, 4, 3, false},
		"Hamming (17,12), B.6":   {hamming17, 0o45, 12, 3, false},
	} {
		degree := bits.Len32(c.generator) - 1
		for data := range uint32(1) << c.dataBits {
			remainder := data << degree
			for bits.Len32(remainder) > degree {
				remainder ^= c.generator << (bits.Len32(remainder) - 1 - degree)
			}
			want := data<<degree | remainder
			if c.endsWithEvenness {
				want = want<<1 | uint32(bits.OnesCount32(want)&1)
			}
			if got := c.code.Encode(data); got != want {
				t.Fatalf("%s: %#x encodes as %#x, want %#x", name, data, got, want)
			}
		}
		if c.code.Distance() != c.apart {
			t.Errorf("%s: distance %d, want %d", name, c.code.Distance(), c.apart)
		}
	}
}

func TestReedSolomonMatchesTableB18(t *testing.T) {
	for row, want := range []uint32{0x1CBCFD, 0x893108, 0xAD4136, 0x7D7116, 0xF3A63A, 0x08837B, 0x3F6F02, 0x6C0DA7, 0x0E3840} {
		lc := make(fec.Bits, lcBits)
		lc[8*row+7] = 1
		if got := rsParity(lc); got != want {
			t.Errorf("row %d: %06X, want %06X", row, got, want)
		}
	}
}

func TestReedSolomonMendsOneOctetAndRefusesTwo(t *testing.T) {
	rng := seeded(1)
	spoil := func(block fec.Bits, octet int) {
		wrong := block[8*octet:][:8]
		wrong.SetUint(wrong.Uint() ^ (1 + rng.Uint64N(255)))
	}
	for trial := range 1200 {
		sent := randomBits(lcBits, rng)
		sent = sent.AppendUint(uint64(rsParity(sent)), 24)
		block := slices.Clone(sent)
		spoil(block, trial%rsOctets)
		if !rsCorrect(block, rsResidue(block)) || !slices.Equal(block, sent) {
			t.Fatalf("octet %d of %s is not mended", trial%rsOctets, sent.Hex())
		}
		spoil(block, trial%rsOctets)
		spoil(block, (trial+1+rng.IntN(rsOctets-1))%rsOctets)
		if rsCorrect(block, rsResidue(block)) {
			t.Fatalf("two wrong octets of %s are accepted", sent.Hex())
		}
	}
}

func TestIdleMessageMatchesFigureD1(t *testing.T) {
	matrix := fromBinary(`000111111110100 100000111101101 111110001011101 110011001000101 000100101000111
		111011010001101 111100111110010 001101100011101 010100100010101
		010011100100011 101100111101100 001000010000100 010010101110110`)
	want := make(fec.Bits, infoBits)
	for i, bit := range matrix {
		want[(i+1)*181%196] = bit // formula B.1
	}
	burst := must(station.Encode(&Message{Kind: Idle}))[0]
	if got := extract(make(fec.Bits, infoBits), burst, infoField); !slices.Equal(got, want) {
		t.Errorf("got %s, want %s", fec.Bits(got).Hex(), want.Hex())
	}
}

func TestBPTCMendsAnyFourErrors(t *testing.T) {
	rng := seeded(2)
	var word bptcWord
	for range 1000 {
		data, coded := randomBits(reservedBits+blockBits, rng), make(fec.Bits, infoBits)
		blockBPTC.encode(coded, data)
		if !word.decode(blockBPTC, soften(coded)) || !word.leads(9) || word.leads(9.1) {
			t.Fatal("a clean word does not lead by nine")
		}
		for _, at := range rng.Perm(infoBits)[:4] {
			coded[at] ^= 1
		}
		if !word.decode(blockBPTC, soften(coded)) || !slices.Equal(word.data(), data) {
			t.Fatalf("%s is not mended", coded.Hex())
		}
	}
}

// Every transition of table B.7 is sent, and read back by tables B.8 and B.9.
func TestTrellisMatchesTablesB7ToB9(t *testing.T) {
	levels := [16][2]int{
		{1, -1}, {-1, -1}, {3, -3}, {-3, -3}, {-3, -1}, {3, -1}, {-1, -3}, {1, -3},
		{-3, 3}, {3, 3}, {-1, 1}, {1, 1}, {1, 3}, {-1, 3}, {3, 1}, {-3, 1},
	}
	// Each row of table B.7 is a rotation of one of two orders.
	order, rotation := [8]int{0, 8, 4, 12, 2, 10, 6, 14}, [8]int{0, 2, 0, 2, 4, 6, 4, 6}
	odd := [8]int{0, 0, 1, 1, 1, 1, 0, 0}
	var schedule []int
	for first := 0; first < 8; first += 2 {
		for dibit := first; dibit < 98; dibit += 8 {
			schedule = append(schedule, dibit, dibit+1)
		}
	}
	rng := seeded(3)
	for range 50 {
		data, coded := randomBits(trellisDataBits, rng), make(fec.Bits, infoBits)
		encodeTrellis(coded, data)
		var want []int
		state := 0
		for tribit := range slices.Chunk(append(slices.Clone(data), 0, 0, 0), 3) {
			next := int(tribit.Uint())
			want, state = append(want, levels[order[(next+rotation[state])%8]+odd[state]][:]...), next
		}
		for i, from := range schedule {
			if got := [4]int{1, 3, -1, -3}[coded[2*i:][:2].Uint()]; got != want[from] { // table 10.3
				t.Fatalf("dibit %d of %s is %d, want %d", i, data.Hex(), got, want[from])
			}
		}
	}
}

func TestReverseBurstMatchesTableE12(t *testing.T) {
	// Command 0101 has the CRC-7 0011100, which the mask 7A makes 1100110.
	row := codeword(hamming16, 0b0101_1100110)
	var fragment fec.Bits
	for i, bit := range row {
		fragment = append(fragment, bit, 1^row[(i+8)%16])
	}
	emb := codeword(quadraticResidue16, testColour<<3|0b100)
	want := slices.Concat(emb[:8], fragment[:16], fromHex("77D55F7DFD77"), fragment[16:], emb[8:])
	got := must(station.Encode(&Message{Kind: ReverseChannel, Bits: fromBinary("0101")}))[0]
	if !slices.Equal(got, want) {
		t.Errorf("got %s, want %s", got.Hex(), want.Hex())
	}
}

func TestTrellisMendsAnyOneError(t *testing.T) {
	rng, coded, decoded := seeded(4), make(fec.Bits, infoBits), make(fec.Bits, trellisDataBits)
	for wrong := range infoBits {
		data := randomBits(trellisDataBits, rng)
		encodeTrellis(coded, data)
		coded[wrong] ^= 1
		if decodeTrellis(decoded, soften(coded)); !slices.Equal(decoded, data) {
			t.Errorf("with bit %d wrong, %s is decoded as %s", wrong, data.Hex(), decoded.Hex())
		}
	}
}

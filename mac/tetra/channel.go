package tetra

import (
	"sync"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// Channel is a logical channel whose blocks carry a check (9.2.3).
type Channel uint8

// The logical channels.
const (
	AACH Channel = iota
	BSCH
	BNCH
	SCHHD
	STCH
	SCHHU
	SCHF
	// SCHS takes the place of BSCH in Direct Mode, with the same coding.
	SCHS
)

var channels = [...]struct {
	name   string
	coding coding
}{
	AACH: {"AACH", noCoding}, BSCH: {"BSCH", syncCoding}, BNCH: {"BNCH", halfCoding},
	SCHHD: {"SCH/HD", halfCoding}, STCH: {"STCH", halfCoding}, SCHHU: {"SCH/HU", subslotCoding},
	SCHF: {"SCH/F", fullCoding}, SCHS: {"SCH/S", syncCoding},
}

// String is the name as the standard spells it.
func (c Channel) String() string {
	if int(c) >= len(channels) {
		return "unknown channel"
	}
	return channels[c].name
}

// Bits is the number of type-1 bits in a block, or 0 for an unknown channel.
func (c Channel) Bits() int {
	if int(c) >= len(channels) {
		return 0
	}
	return codings[channels[c].coding].type1
}

// coding is one of the error control schemes for signalling.
type coding uint8

const (
	syncCoding coding = iota
	halfCoding
	subslotCoding
	fullCoding
	noCoding
)

// codings holds the sizes and the interleaver's step of figures 8.5 and 8.6.
var codings = [...]struct{ type1, type5, step int }{
	syncCoding:    {60, 120, 11},
	halfCoding:    {124, 216, 101},
	subslotCoding: {92, 168, 13},
	fullCoding:    {268, slotBlockBits, 103},
	noCoding:      {14, 30, 0},
}

// slotBlockBits is the size of block 1 and block 2 together.
const slotBlockBits = 432

// blockCRC is the (K1+16, K1) block code (8.2.3.3).
var blockCRC = fec.CRC{Width: 16, Poly: 0x1021, Init: 0xFFFF, XorOut: 0xFFFF}

// reedMuller is the shortened (30,14) code of the AACH (8.2.3.2).
var reedMuller = sync.OnceValue(func() *fec.BlockCode {
	return fec.NewBlockCode(16,
		0b1001101101100000, 0b0010110111100000, 0b1111110000100000, 0b1110000000111100,
		0b1001100000111010, 0b0101010000110110, 0b0010110000101110, 0b1111111111011111,
		0b1000001100111001, 0b0100001010110101, 0b0010000110101101, 0b0001001001110011,
		0b0000100101101011, 0b0000010011100111)
})

// motherCode holds G1 to G4 of the 16-state code (8.2.3.1.1).
var motherCode = []uint8{0b10011, 0b11101, 0b10111, 0b11011}

// puncturing is a scheme of 8.2.3.1.2.
type puncturing struct {
	// kept counts from 1 among the 8 outputs of two steps.
	kept []int
	// skipEvery, if not 0, drops one more bit after each run of that many.
	skipEvery int
}

// The schemes of 8.2.3.1.3 to 8.2.3.1.6.
var (
	rateTwoThirds = puncturing{kept: []int{1, 2, 5}}
	rateOneThird  = puncturing{kept: []int{1, 2, 3, 5, 6, 7}}
	rate292To432  = puncturing{kept: rateTwoThirds.kept, skipEvery: 65}
	rate148To432  = puncturing{kept: rateOneThird.kept, skipEvery: 35}
)

// code describes the RCPC code from dataBits and a tail to type3 bits. It leaves
// out the generators that the scheme never sends, which would only cost time.
func (p puncturing) code(dataBits, type3 int) fec.Convolutional {
	outputs := 0
	for _, position := range p.kept {
		outputs = max(outputs, (position-1)%len(motherCode)+1)
	}
	sent := make([]int, type3)
	for j := range sent {
		i := j
		if p.skipEvery != 0 {
			i += j / p.skipEvery
		}
		k := 8*(i/len(p.kept)) + p.kept[i%len(p.kept)] - 1
		sent[j] = k/len(motherCode)*outputs + k%len(motherCode)
	}
	return fec.Convolutional{Constraint: 5, Generators: motherCode[:outputs], DataBits: dataBits, Sent: sent}
}

// interleaved is where a (size, step) block interleaver puts bit i, counting from
// 0 (8.2.4.1).
func interleaved(i, size, step int) int { return step * (i + 1) % size }

// signallingCodes run from type-1 bits and CRC to type-4 bits.
var signallingCodes = sync.OnceValue(func() (codes [noCoding]fec.Convolutional) {
	for i := range codes {
		c := codings[i]
		codes[i] = rateTwoThirds.code(c.type1+blockCRC.Width, c.type5)
		sent := make([]int, c.type5)
		for j, index := range codes[i].Sent {
			sent[interleaved(j, c.type5, c.step)] = index
		}
		codes[i].Sent = sent
	}
	return codes
})

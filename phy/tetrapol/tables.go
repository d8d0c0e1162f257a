package tetrapol

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The convolutional codes (6.1.2, 6.2.2).
var (
	generators = []uint8{0b111, 0b101}
	headCode   = fec.Convolutional{Constraint: 3, Generators: generators, DataBits: headBits, Termination: fec.TailBiting}
	restCode   = fec.Convolutional{Constraint: 3, Generators: generators, DataBits: dataBits - headBits, Termination: fec.ZeroTail}
)

// The place in the body of each coded bit at UHF (6.1.4.1, 6.2.4.1).
var (
	uhfHead = [headCoded]uint8{
		1, 77, 38, 114, 20, 96, 59, 135, 3, 79, 41, 117, 23, 99, 62, 138, 5, 81, 44, 120,
		26, 102, 65, 141, 8, 84, 47, 123, 29, 105, 68, 144, 11, 87, 50, 126, 32, 108, 71, 147,
		14, 90, 53, 129, 35, 111, 74, 150, 17, 93, 56, 132,
	}
	uhfDataRest = [restCoded]uint8{
		37, 112, 76, 148, 2, 88, 40, 115, 19, 97, 58, 133, 4, 75, 43, 118, 22, 100, 61, 136,
		7, 85, 46, 121, 25, 103, 64, 139, 10, 82, 49, 124, 28, 106, 67, 142, 13, 91, 52, 127,
		31, 109, 73, 145, 16, 94, 55, 130, 34, 113, 70, 151, 0, 80, 39, 116, 21, 95, 57, 134,
		6, 78, 42, 119, 24, 98, 60, 137, 9, 83, 45, 122, 27, 101, 63, 140, 12, 86, 48, 125,
		30, 104, 66, 143, 15, 89, 51, 128, 33, 107, 69, 146, 18, 92, 54, 131, 36, 110, 72, 149,
	}
	uhfVoiceRest = [restCoded]uint8{
		37, 113, 73, 4, 0, 76, 40, 119, 19, 95, 58, 137, 151, 80, 42, 115, 24, 100, 60, 133,
		12, 88, 48, 121, 30, 106, 66, 139, 18, 91, 51, 124, 28, 104, 67, 146, 10, 89, 52, 131,
		34, 110, 70, 149, 13, 97, 57, 130, 36, 112, 75, 148, 6, 82, 39, 116, 16, 92, 55, 134,
		2, 78, 43, 122, 22, 98, 61, 140, 9, 85, 45, 118, 27, 103, 63, 136, 15, 83, 46, 125,
		25, 101, 64, 143, 7, 86, 49, 128, 31, 107, 69, 142, 21, 94, 54, 127, 33, 109, 72, 145,
	}
)

// interleaver gives the place in the body of each coded bit.
type interleaver struct {
	head                [headCoded]uint8
	dataRest, voiceRest [restCoded]uint8
}

var interleavers = [...]interleaver{UHF: {uhfHead, uhfDataRest, uhfVoiceRest}, VHF: vhfInterleaver()}

// vhfInterleaver deals the bits into 8 columns of 19 (6.1.3.1, 6.2.3.1).
func vhfInterleaver() interleaver {
	var places [bodyBits]uint8
	for j := range places {
		column := bits.Reverse8(uint8(j%8)) >> 5
		places[j] = 19*column + uint8(3*(j/8)%19)
	}
	rest := [restCoded]uint8(places[headCoded:])
	return interleaver{[headCoded]uint8(places[:headCoded]), rest, rest}
}

// precodingLag says how far back lies the bit that UHF adds to each bit of the
// body but the first (6.1.4.2).
var precodingLag = func() (lag [bodyBits]uint8) {
	for j := range lag {
		lag[j] = 1
		if j >= 7 && j <= 76 && j%3 == 1 || j >= 83 && j%3 == 2 {
			lag[j] = 2
		}
	}
	return lag
}()

const scramblingCodes = 128

// scramblingSequence is an m-sequence that each code enters at its own number
// (6.1.5.1).
var scramblingSequence = func() (s [scramblingCodes + bodyBits]uint8) {
	for k := range s {
		s[k] = 1
		if k >= 7 {
			s[k] = s[k-1] ^ s[k-7]
		}
	}
	return s
}()

var noScrambling [bodyBits]uint8

func scrambler(code uint8) *[bodyBits]uint8 {
	if code == 0 {
		return &noScrambling
	}
	return (*[bodyBits]uint8)(scramblingSequence[code:])
}

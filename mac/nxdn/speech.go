package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// A vocoder frame is 20 ms of speech, before and after its error correction
// (clause 7.2.1). Half a frame of voice holds two.
const (
	SpeechBits      = 49
	CodedSpeechBits = 72
)

// The test patterns of clauses 7.2.1.1 and 7.2.1.2, before error correction.
const (
	Tone1031 = 0xFEE2121212100 >> 3
	Silence  = 0xF801A99F8CE08 >> 3
)

// The first two twelves of a vocoder frame's bits each have a Golay code, and the
// rest none. The standard prints only the two patterns, which bear this out.
const (
	golayData, golayBits = 12, 23
	secondWord           = golayBits + 1
	unprotected          = secondWord + golayBits
)

var golay = fec.CRC{Width: golayBits - golayData, Poly: 0x475}

// EncodeSpeech appends a vocoder frame with its error correction.
func EncodeSpeech(dst, speech fec.Bits) fec.Bits {
	code := make(fec.Bits, CodedSpeechBits)
	first, second := code[:golayBits], code[secondWord:unprotected]
	copy(first, speech[:golayData])
	copy(second, speech[golayData:2*golayData])
	copy(code[unprotected:], speech[2*golayData:])
	golay.Seal(first)
	golay.Seal(second)
	for _, bit := range first {
		code[golayBits] ^= bit
	}
	maskSecondWord(code)
	start := len(dst)
	dst = append(dst, code...)
	for i, bit := range code {
		dst[start+speechPlace(i)] = bit
	}
	return dst
}

// DecodeSpeech returns the bits of a vocoder frame. It corrects no errors.
func DecodeSpeech(sent fec.Bits) fec.Bits {
	code := make(fec.Bits, CodedSpeechBits)
	for i := range code {
		code[i] = sent[speechPlace(i)]
	}
	maskSecondWord(code)
	return slices.Concat(code[:golayData], code[secondWord:][:golayData], code[unprotected:])
}

// speechPlace interleaves by four rows.
func speechPlace(i int) int {
	const row = CodedSpeechBits / 4
	return i%row*4 + i/row
}

// maskSecondWord inverts bits by a congruential sequence that the first word seeds.
func maskSecondWord(code fec.Bits) {
	state := uint16(code[:golayData].Uint() << 4)
	for i := secondWord; i < unprotected; i++ {
		state = 173*state + 13849
		code[i] ^= uint8(state >> 15)
	}
}

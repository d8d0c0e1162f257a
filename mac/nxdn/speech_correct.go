package nxdn

import (
	"slices"
	"sync"

	"github.com/trunkwave/trunkwave/phy/fec"
)

var golayCode = sync.OnceValue(func() *fec.BlockCode {
	rows := make([]uint32, golayData)
	for i := range rows {
		word := make(fec.Bits, golayBits)
		word[i] = 1
		golay.Seal(word)
		rows[i] = uint32(word[golayData:].Uint())
	}
	return fec.NewBlockCode(golayBits-golayData, rows...)
})

// CorrectSpeech returns the bits of a vocoder frame after error correction, and how many
// were overruled. DMR codes its frames in the same way.
func CorrectSpeech(received []fec.Soft) (speech fec.Bits, errors int) {
	var soft [CodedSpeechBits]fec.Soft
	for i := range soft {
		soft[i] = received[speechPlace(i)]
	}
	first, firstFit := golayCode().Decode(soft[:golayBits])
	mask := make(fec.Bits, CodedSpeechBits)
	mask[:golayData].SetUint(uint64(first))
	maskSecondWord(mask)
	for i := secondWord; i < unprotected; i++ {
		soft[i] *= 1 - 2*fec.Soft(mask[i])
	}
	second, secondFit := golayCode().Decode(soft[secondWord:unprotected])
	rest := make(fec.Bits, CodedSpeechBits-unprotected)
	fec.Harden(rest, soft[unprotected:])
	return slices.Concat(mask[:golayData], fec.Bits{}.AppendUint(uint64(second), golayData), rest), firstFit.Errors + secondFit.Errors
}

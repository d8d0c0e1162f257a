package vocoder

import (
	"encoding/binary"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// form is how a decoder wants a codec's frames in a file.
type form struct {
	extension, header string
	frameBits         int
	appendFrame       func(dst []byte, frame []fec.Soft) []byte
}

var forms = map[l3.Codec]form{
	l3.AMBE:  {".amb", ".amb", nxdn.CodedSpeechBits, appendAMBE},
	l3.ACELP: {".acelp", "", tetraSlotBits, appendTETRA},
}

// appendAMBE writes a frame as DSD does: the count of corrected errors, 48 bits in six
// bytes, and the last bit as a byte.
func appendAMBE(dst []byte, frame []fec.Soft) []byte {
	speech, errors := nxdn.CorrectSpeech(frame)
	last := len(speech) - 1
	return append(speech[:last].Pack(append(dst, byte(errors))), speech[last])
}

const tetraSlotBits = 432

// appendTETRA writes a slot as the channel decoder of ETSI's reference codec reads it: six
// blocks of 16-bit words, each a numbered mark and 114 soft bits, padded with zeros.
func appendTETRA(dst []byte, slot []fec.Soft) []byte {
	const blocks, blockBits, firstMark = 6, 114, 0x6B21
	padded := slices.Concat(slot, make([]fec.Soft, blocks*blockBits-len(slot)))
	for block := range blocks {
		dst = binary.LittleEndian.AppendUint16(dst, uint16(firstMark+block))
		for _, soft := range padded[block*blockBits:][:blockBits] {
			dst = binary.LittleEndian.AppendUint16(dst, uint16(int16(soft)))
		}
	}
	return dst
}

package dmr

import (
	"math/bits"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The parity columns of the generator matrices of clause B.3.
var (
	// Table B.11.
	golay20 = fec.NewBlockCode(12, 0x3DA, 0xD99, 0x6CD, 0x367, 0xDC6, 0xA97, 0x93E, 0x8EB)
	// Table B.12.
	quadraticResidue16 = fec.NewBlockCode(9, 0x04F, 0x11E, 0x1B7, 0x1E2, 0x1C9, 0x0E5, 0x073)
	// Table B.13.
	hamming17 = fec.NewBlockCode(5, 0x1B, 0x1F, 0x1D, 0x1C, 0x0E, 0x07, 0x11, 0x1A, 0x0D, 0x14, 0x0A, 0x05)
	// Table B.14.
	hamming13 = fec.NewBlockCode(4, 0xF, 0xE, 0x7, 0xA, 0x5, 0xB, 0xC, 0x6, 0x3)
	// Table B.15.
	hamming15 = fec.NewBlockCode(4, 0x9, 0xD, 0xF, 0xE, 0x7, 0xA, 0x5, 0xB, 0xC, 0x6, 0x3)
	// Table B.16.
	hamming16 = fec.NewBlockCode(5, 0x13, 0x1A, 0x1F, 0x1C, 0x0E, 0x15, 0x0B, 0x16, 0x19, 0x0D, 0x07)
	// Table B.17.
	hamming7 = fec.NewBlockCode(3, 0x5, 0x7, 0x6, 0x3)
)

var (
	crc7  = fec.CRC{Width: 7, Poly: 0x27, XorOut: 0x7A}      // B.3.13, with the mask of table B.21
	crc8  = fec.CRC{Width: 8, Poly: 0x07}                    // B.3.7
	crc9  = fec.CRC{Width: 9, Poly: 0x059, XorOut: 0x1FF}    // B.3.10
	crc16 = fec.CRC{Width: 16, Poly: 0x1021, XorOut: 0xFFFF} // B.3.8
	crc32 = fec.CRC{Width: 32, Poly: 0x04C11DB7}             // B.3.9
)

// messageCRC is the CRC-32 of B.3.9 as it is sent. The data is read with the
// octets of each pair swapped, and the check goes low octet first.
func messageCRC(data fec.Bits) uint32 {
	running := crc32
	for ; len(data) >= 16; data = data[16:] {
		running.Init = running.Sum(data[8:16], data[:8])
	}
	return bits.ReverseBytes32(running.Sum(data))
}

// lcChecksum is the five-bit checksum of an embedded LC (B.3.11).
func lcChecksum(lc fec.Bits) uint64 {
	var sum uint64
	for octet := range slices.Chunk(lc, 8) {
		sum += octet.Uint()
	}
	return sum % 31
}

// dataType says what a data burst carries (table 9.22).
type dataType uint8

const (
	typePIHeader dataType = iota
	typeVoiceHeader
	typeTerminator
	typeCSBK
	typeMBCHeader
	typeMBCContinuation
	typeDataHeader
	typeRateHalf
	typeRateThreeQuarters
	typeIdle
	typeRateOne
	typeUSBD
)

// dataTypes gives each type's name in block events, its CRC mask (table B.21)
// and, where one block is a whole message, the kind.
var dataTypes = [...]struct {
	name string
	mask uint32
	kind Kind
}{
	typePIHeader:          {"PI_HEADER", 0x6969, PIHeader},
	typeVoiceHeader:       {"VOICE_LC_HEADER", 0x969696, VoiceHeader},
	typeTerminator:        {"TERMINATOR_LC", 0x999999, Terminator},
	typeCSBK:              {"CSBK", 0xA5A5, CSBK},
	typeMBCHeader:         {"MBC_HEADER", 0xAAAA, MBC},
	typeMBCContinuation:   {"MBC_CONTINUATION", 0, MBC},
	typeDataHeader:        {"DATA_HEADER", 0xCCCC, DataHeader},
	typeRateHalf:          {"RATE_1_2_DATA", 0x0F0, Packet},
	typeRateThreeQuarters: {"RATE_3_4_DATA", 0x1FF, Packet},
	typeIdle:              {"IDLE", 0, Idle},
	typeRateOne:           {"RATE_1_DATA", 0x10F, Packet},
	typeUSBD:              {"USBD", 0x3333, USBD},
}

func (t dataType) isLC() bool { return t == typeVoiceHeader || t == typeTerminator }

// The sizes, in bits, of what the codes carry.
const (
	infoBits     = 196 // the coded field of a data burst
	blockBits    = 96
	controlBits  = 80 // a block without its CRC
	lcBits       = 72
	shortLCBits  = 28
	fragmentBits = 32
	voiceBits    = 216
)

// idleBits is the message of table D.2.
var idleBits = fec.Unpack([]byte{0xFF, 0x83, 0xDF, 0x17, 0x32, 0x09, 0x4E, 0xD1, 0xE7, 0xCD, 0x8A, 0x91})

// The values of LC start/stop (table 9.20).
const (
	lcssSingle = iota
	lcssFirst
	lcssLast
	lcssContinuation
)

// lcssOf gives LC start/stop for each of the four fragments of an LC.
var lcssOf = [4]uint32{lcssFirst, lcssContinuation, lcssContinuation, lcssLast}

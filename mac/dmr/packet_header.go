package dmr

import "github.com/trunkwave/trunkwave/phy/fec"

// The data packet formats of table 9.30.
const (
	formatUDT         = 0b0000
	formatResponse    = 0b0001
	formatUnconfirmed = 0b0010
	formatConfirmed   = 0b0011
	formatDefined     = 0b1101
	formatRaw         = 0b1110
	formatProprietary = 0b1111
)

// A confirmed block begins with its serial number and its CRC-9 (table 9.11).
const (
	serialBits = 7
	prefixBits = serialBits + 9
)

// packetHeader is the 80 bits of a data header, of which layer 2 needs only what
// frames the blocks (tables 9.10 to 9.17D).
type packetHeader fec.Bits

func (h packetHeader) field(start, width int) int { return int(fec.Bits(h)[start:][:width].Uint()) }

func (h packetHeader) format() int { return h.field(4, 4) }

func (h packetHeader) shortData() bool { return h.format() == formatDefined || h.format() == formatRaw }

// blocks is how many follow, a proprietary header included.
func (h packetHeader) blocks() int {
	switch h.format() {
	case formatUDT:
		return h.field(70, 2) + 1
	case formatResponse, formatUnconfirmed, formatConfirmed:
		return h.field(65, 7)
	case formatDefined, formatRaw:
		return h.field(2, 2)<<4 | h.field(12, 4)
	}
	return 0
}

// confirmed reports whether each block has a serial number and a CRC-9.
func (h packetHeader) confirmed() bool {
	return h.format() == formatConfirmed || h.shortData() && h[1] == 1
}

// retry reports whether only some of an earlier packet's blocks follow (9.3.20).
func (h packetHeader) retry() bool {
	if h.shortData() {
		return h.confirmed() && h[71] == 0
	}
	return h.confirmed() && h[64] == 0
}

// samePacket compares the parties and, if there is one, the sequence number.
func (h packetHeader) samePacket(other packetHeader) bool {
	return h.format() == other.format() && h.field(16, 48) == other.field(16, 48) &&
		(h.shortData() || h.field(73, 3) == other.field(73, 3))
}

func (h packetHeader) padOctets() int {
	if h.format() == formatUnconfirmed || h.format() == formatConfirmed {
		return h.field(3, 1)<<4 | h.field(12, 4)
	}
	return 0
}

// checkBits is the width of the CRC that ends the last block.
func (h packetHeader) checkBits() int {
	if h.format() == formatUDT {
		return crc16.Width
	}
	return crc32.Width
}

// check is that CRC over the user data and its padding.
func (h packetHeader) check(data fec.Bits) uint64 {
	if h.format() == formatUDT {
		return uint64(crc16.Sum(data))
	}
	return uint64(messageCRC(data))
}

// blockCheck is the CRC-9 of a confirmed block, masked for its rate (B.3.10).
func blockCheck(kind dataType, block fec.Bits) uint64 {
	return uint64(crc9.Sum(block[prefixBits:], block[:serialBits]) ^ dataTypes[kind].mask)
}

// dataBits is what a burst carries at each rate (table 8.1).
func (t dataType) dataBits() int {
	switch t {
	case typeRateThreeQuarters:
		return trellisDataBits
	case typeRateOne:
		return rateOneBits
	}
	return blockBits
}

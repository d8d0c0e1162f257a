package nxdn

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// maxPacketBlocks follows from the four bits of a block number (clause 6.5.20).
	maxPacketBlocks = 16
	packetCRCOctets = 4
)

var packetCRC = newCRC(32, 0x04C11DB7) // clause 9.3

// UserDataOctets is how much of a packet one message on the channel carries
// (clause 6.5.19; TS 1-F clause 12.2), or 0 if it carries none.
func (c Channel) UserDataOctets() int {
	switch c {
	case CAC, LongCAC:
		return 14
	case FACCH1, FACCH2, UDCH, FACCH3, UDCH2:
		const numbering = 2
		if channels[c].addressed {
			return (c.infoBits()-srBits)/8 - numbering
		}
		return c.infoBits()/8 - numbering
	}
	return 0
}

// PacketOctets is the most user data that one packet on the channel holds.
func (c Channel) PacketOctets() int {
	return max(maxPacketBlocks*c.UserDataOctets()-packetCRCOctets, 0)
}

// SplitPacket adds the message CRC to user data and cuts it into blocks for a
// channel, in the order of sending. It also returns the number of pad octets.
func SplitPacket(data []byte, channel Channel) (blocks []fec.Bits, pad int, err error) {
	size := channel.UserDataOctets()
	if size == 0 || len(data) > channel.PacketOctets() {
		return nil, 0, fmt.Errorf("%d octets do not fit one packet on %s, which holds %d", len(data), channel, channel.PacketOctets())
	}
	bits := fec.Unpack(data)
	bits = bits.AppendUint(uint64(packetCRC.Sum(bits)), packetCRC.Width)
	pad = (size - (len(data)+packetCRCOctets)%size) % size
	bits = append(bits, make(fec.Bits, 8*pad)...)
	return slices.Collect(slices.Chunk(bits, 8*size)), pad, nil
}

// Packet collects the blocks of one packet, in any order and over any number of
// retries (TS 1-F clause 12.4). The zero value takes no block.
type Packet struct {
	blocks    [maxPacketBlocks]fec.Bits
	count     int
	pad       int
	ciphered  bool
	have      uint16
	doubtful  uint16
	delivered bool
}

// Start prepares for a packet of count blocks. The message CRC of a ciphered
// packet is hidden, so each of its blocks must be beyond doubt.
func (p *Packet) Start(count, pad int, ciphered bool) {
	*p = Packet{blocks: p.blocks, count: min(count, maxPacketBlocks), pad: pad, ciphered: ciphered}
}

// Missing has a bit set for the number of each block that has yet to come.
func (p *Packet) Missing() uint16 { return uint16(1<<p.count-1) &^ p.have }

// Add takes a block. The first time that the packet is whole and right, it
// returns the user data.
func (p *Packet) Add(number int, bits fec.Bits, doubtful bool) ([]byte, bool) {
	if number < 0 || number >= p.count || p.delivered {
		return nil, false
	}
	mask := uint16(1) << number
	if doubtful && (p.ciphered || p.have&^p.doubtful&mask != 0) {
		return nil, false
	}
	p.blocks[number] = append(p.blocks[number][:0], bits...)
	p.have, p.doubtful = p.have|mask, p.doubtful&^mask
	if doubtful {
		p.doubtful |= mask
	}
	if int(p.have) != 1<<p.count-1 {
		return nil, false
	}
	var whole fec.Bits
	for _, block := range slices.Backward(p.blocks[:p.count]) { // block 0 is the last
		whole = append(whole, block...)
	}
	end := len(whole) - 8*p.pad
	if end < packetCRC.Width || !p.ciphered && packetCRC.Residue(whole[:end]) != 0 {
		return nil, false
	}
	p.delivered = true
	return whole[:end-packetCRC.Width].Pack(nil), true
}

package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// blockGap and retryGap, in seconds, are how long a packet waits for its next
	// block, and for the blocks that it lacks to be sent again.
	blockGap, retryGap = 0.5, 10
	// A trellis word has less distance to spare than a BPTC word: a clean one leads
	// by two bits.
	certainTrellisLead = 3 * int(fec.Nominal) / 2
)

// packetAssembler gathers the blocks of a packet (clause 8.2). Its header bounds
// it to 127 blocks.
type packetAssembler struct {
	open bool
	time float64
	head [controlBits]uint8
	// extension is the proprietary header, if one came.
	extension fec.Bits
	// keyed holds while the header is keyed and every block is certain.
	keyed, keyedHeader bool

	kind dataType
	// blocks holds each block in its place, and have marks those received.
	blocks fec.Bits
	have   []bool
	// due counts the blocks still to come in this attempt.
	due int
}

func (a *packetAssembler) header(bits fec.Bits, time float64, isKeyed bool) {
	h := packetHeader(bits)
	switch {
	case h.format() == formatProprietary:
		if !a.open || a.due == 0 || time-a.time > blockGap {
			return
		}
		if first := len(a.blocks) == 0 && len(a.extension) == 0; first {
			a.extension, a.have = append(a.extension, bits...), a.have[1:]
		}
		a.due--
	case h.format() == formatResponse && h.blocks() == 0:
		// An acknowledgement passes between a packet and its retry.
		return
	case h.retry() && a.open && time-a.time < retryGap && h.samePacket(a.head[:]):
		a.due = h.blocks()
	case h.format() == formatResponse && a.open && packetHeader(a.head[:]).confirmed():
		// So does a request for a retry, whose blocks are not worth losing the packet for.
		a.due = 0
		return
	default:
		*a = packetAssembler{
			open: h.blocks() > 0, head: [controlBits]uint8(bits), extension: a.extension[:0],
			keyed: isKeyed, keyedHeader: isKeyed, blocks: a.blocks[:0], due: h.blocks(),
			have: append(a.have[:0], make([]bool, h.blocks())...),
		}
	}
	a.time = time
}

// packetBlock reports whether the burst held a block that made sense.
func (r *Receiver) packetBlock(kind dataType, info []fec.Soft) bool {
	a := &r.lanes[r.where.Lane].packet
	if !a.open || a.due == 0 || r.where.Time-a.time > blockGap || len(a.blocks) > 0 && kind != a.kind {
		return false
	}
	if len(a.blocks) == 0 {
		a.kind, a.blocks = kind, append(a.blocks, make(fec.Bits, len(a.have)*kind.dataBits())...)
	}
	index := len(a.have) - a.due
	// With no CRC, only its time says that a block belongs to this header.
	slots, _ := slotsBetween(a.time, r.where.Time)
	a.keyed = a.keyed && slots == 2
	a.time, a.due = r.where.Time, a.due-1

	block, decoded, certain := r.decodePacketBlock(kind, info, a.keyed)
	if decoded && packetHeader(a.head[:]).confirmed() {
		index = int(block[:serialBits].Uint())
		intact := block[serialBits:prefixBits].Uint() == blockCheck(kind, block)
		decoded, certain = index < len(a.have) && (intact || certain), intact || certain
	}
	if !decoded || index < 0 {
		r.counts.FailedBlocks++
		return false
	}
	a.keyed = a.keyed && certain
	copy(a.blocks[index*len(block):], block)
	a.have[index] = true
	if !slices.Contains(a.have, false) {
		r.finishPacket(a)
	}
	return kind == typeRateHalf
}

// decodePacketBlock works out whether the block is certain only if asked to.
func (r *Receiver) decodePacketBlock(kind dataType, info []fec.Soft, ask bool) (block fec.Bits, decoded, certain bool) {
	block = r.bits[:kind.dataBits()]
	switch kind {
	case typeRateThreeQuarters:
		return block, true, decodeTrellis(block, info) >= certainTrellisLead && ask
	case typeRateOne:
		var soft [rateOneBits]fec.Soft
		fec.Harden(block, extract(soft[:], info, rateOneField))
		return block, true, false
	}
	if !r.word.decode(blockBPTC, info) {
		return nil, false, false
	}
	return r.payload(), true, ask && r.word.leads(certainLead)
}

func (r *Receiver) finishPacket(a *packetAssembler) {
	h, skip := packetHeader(a.head[:]), 0
	if h.confirmed() {
		skip = prefixBits
	}
	data := make(fec.Bits, 0, len(a.blocks))
	for block := range slices.Chunk(a.blocks, a.kind.dataBits()) {
		data = append(data, block[skip:]...)
	}
	end := len(data) - h.checkBits()
	intact := h.check(data[:end]) == data[end:].Uint()
	if end -= 8 * h.padOctets(); end < 0 || !intact && !a.keyed {
		r.counts.FailedBlocks++
		return
	}
	a.open = false
	for block := range slices.Chunk(a.blocks, a.kind.dataBits()) {
		r.reportBlock(dataTypes[a.kind].name, block, !intact, r.where.Slot)
	}
	message := r.newMessage(Packet, a.head[:], a.keyedHeader)
	message.Extension, message.Payload = a.extension, data[:end]
	r.onMessage(message)
}

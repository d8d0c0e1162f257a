package dmr

import (
	"math"
	"math/bits"
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// certainLead, in clean bits, is what a BPTC word needs where no CRC vouches for
	// it. A clean word leads by nine, and a wrong one in noise by about a half.
	certainLead = 3
	// sureType is the margin that its slot type then needs, since the commonest false
	// block in noise is a right word under a wrong type. A clean one has eight bits.
	sureType = 4 * int(fec.Nominal)
	// keyedMark is what a site that keys its CRCs puts in the reserved bits.
	keyedMark = 0b100
	// A slot type is believed up to this much doubt beside a data sync, and up to
	// the lesser without.
	slotTypeDoubt, lonelySlotTypeDoubt = 0.2, 0.04
)

// verdict is what vouches for a block.
type verdict uint8

const (
	failed verdict = iota
	checked
	keyed
)

// dataBurst reports whether the burst held a block that made sense.
func (r *Receiver) dataBurst(b *phy.Burst) bool {
	var store [infoBits]fec.Soft
	var softType [20]fec.Soft
	slotType, quality := r.colour.decode(golay20, extract(softType[:], b.Bits[:], slotTypeField))
	colour, kind := int(slotType>>4), dataType(slotType&0xF)
	synced := b.Match < -likelySync
	if int(kind) >= len(dataTypes) || quality.Doubt() > slotTypeDoubt ||
		!synced && (quality.Doubt() > lonelySlotTypeDoubt || colour != r.colour.known) {
		return false
	}
	info := extract(store[:], b.Bits[:], infoField)
	if dataTypes[kind].kind == Packet {
		// These may have no check of their own, and the packet's comes later.
		return r.packetBlock(kind, info) || b.Match < -clearSync && colour == r.colour.known
	}
	result := failed
	if r.word.decode(blockBPTC, info) {
		if kind == typeMBCContinuation {
			return r.controlContinuation()
		}
		result = r.check(kind, typeMargin(slotType, &softType))
	}
	if result == failed {
		if b.Match < -clearSync {
			r.counts.FailedBlocks++
		}
		return false
	}
	r.colour.observe(colour, quality.Margin)
	r.confirmed = true
	r.deliver(kind, result == keyed)
	return true
}

// typeMargin is how much better a slot type fits than any other of its colour code.
func typeMargin(slotType uint32, soft *[20]fec.Soft) int {
	least := math.MaxInt
	for other := uint32(1); other < 16; other++ {
		word, margin := golay20.Encode(slotType), 0
		for differing := golay20.Encode(other); differing != 0; differing &= differing - 1 {
			at := bits.TrailingZeros32(differing)
			margin += int(soft[len(soft)-1-at]) * (1 - 2*int(word>>at&1))
		}
		least = min(least, margin)
	}
	return least
}

// payload is the 96 bits of the BPTC word last decoded.
func (r *Receiver) payload() fec.Bits { return r.word.data()[reservedBits:] }

func (r *Receiver) check(kind dataType, slotTypeMargin int) verdict {
	// Without a CRC, nothing but the slot type says what the block is.
	sureOfType := slotTypeMargin >= sureType
	block, mask := r.payload(), dataTypes[kind].mask
	residue := crc16.Residue(block)
	if kind.isLC() {
		residue = rsResidue(block)
	}
	switch {
	case kind == typeIdle:
		// Some makers fill an idle message with bits of their own.
		if slices.Equal(block, idleBits) || sureOfType && r.word.leads(certainLead) {
			return checked
		}
	case residue == mask:
		return checked
	case r.word.data()[:reservedBits].Uint() == keyedMark:
		if r.keyedBlocks.accepts(kind, sureOfType, &r.word) {
			return keyed
		}
	case !sureOfType:
	case kind.isLC() && (residue == 0 || rsCorrect(block, residue^mask)):
		// Some Hytera sites leave the mask off a full LC.
		return checked
	case r.masks.accepts(kind, residue, &r.word):
		return checked
	}
	return failed
}

func (r *Receiver) deliver(kind dataType, isKeyed bool) {
	block, lane := r.payload(), &r.lanes[r.where.Lane]
	r.reportBlock(dataTypes[kind].name, block, isKeyed, r.where.Slot)
	if kind != typeIdle {
		r.masks.keyed = isKeyed
	}
	switch {
	case kind == typeMBCHeader:
		lane.control.start(block[:controlBits], r.where.Time, isKeyed)
	case kind == typeIdle:
		r.onMessage(r.newMessage(Idle, nil, false))
	case kind.isLC():
		r.onMessage(r.newMessage(dataTypes[kind].kind, block[:lcBits], isKeyed))
	default:
		r.onMessage(r.newMessage(dataTypes[kind].kind, block[:controlBits], isKeyed))
		if kind == typeDataHeader {
			lane.packet.header(block[:controlBits], r.where.Time, isKeyed)
		}
	}
}

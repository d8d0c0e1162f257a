package dmr

import (
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// certainLead, in clean bits, is what a BPTC word needs where no CRC vouches for
	// it. A clean word leads by nine.
	certainLead = 3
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
	slotType, quality := r.colour.decode(golay20, extract(store[:], b.Bits[:], slotTypeField))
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
		result = r.check(kind, quality.Margin)
	}
	if result == failed {
		if b.Match < -clearSync {
			r.counts.Failed++
		}
		return false
	}
	r.colour.observe(colour, quality.Margin)
	r.counts.Confirmed = true
	r.deliver(kind, result == keyed)
	return true
}

// payload is the 96 bits of the BPTC word last decoded.
func (r *Receiver) payload() fec.Bits { return r.word.data()[reservedBits:] }

// markedKeyed reports whether that word says its CRC is keyed, and is sure enough
// to do without.
func (r *Receiver) markedKeyed() bool {
	return r.word.data()[:reservedBits].Uint() == keyedMark && r.word.leads(certainLead)
}

func (r *Receiver) check(kind dataType, slotTypeMargin int) verdict {
	// Without a CRC, nothing but the slot type says what the block is.
	sureOfType := slotTypeMargin >= sureField/2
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
	case !sureOfType:
	case r.word.data()[:reservedBits].Uint() == keyedMark:
		if r.markedKeyed() {
			return keyed
		}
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

// maskMemory learns the CRC masks of a site that does not use the standard's. Two
// different blocks that are both certain and leave the same residue prove a mask;
// one block, however often it repeats, does not.
type maskMemory struct {
	// keyed is set while the site's blocks are keyed.
	keyed bool
	types [len(dataTypes)]struct {
		proven  bool
		mask    uint32
		residue uint32
		witness [blockBits]uint8
		seen    bool
	}
}

func (m *maskMemory) accepts(kind dataType, residue uint32, word *bptcWord) bool {
	t := &m.types[kind]
	if t.proven && residue == t.mask {
		return true
	}
	// Any error pattern that the BPTC lets through moves the residue by a constant,
	// so this needs more than the usual certainty.
	if !word.leads(2 * certainLead) {
		return false
	}
	block := [blockBits]uint8(word.data()[reservedBits:])
	if t.seen && residue == t.residue && block != t.witness {
		t.proven, t.mask = true, residue
		return true
	}
	t.seen, t.residue, t.witness = true, residue, block
	return false
}

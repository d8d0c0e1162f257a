package dmr

import "slices"

// keyedMemory stands in for a CRC that is keyed. A block must be certain, or equal
// to a recent one that was. The CRC is among the bits compared, so an error that
// turns one block into another is as unlikely as one that passes a CRC.
type keyedMemory struct {
	blocks [16]typedBlock
	count  int
}

type typedBlock struct {
	kind dataType
	bits [blockBits]uint8
}

func (m *keyedMemory) accepts(kind dataType, sureOfType bool, word *bptcWord) bool {
	block := typedBlock{kind, [blockBits]uint8(word.data()[reservedBits:])}
	if slices.Contains(m.blocks[:min(m.count, len(m.blocks))], block) {
		return true
	}
	if !sureOfType || !word.leads(certainLead) {
		return false
	}
	m.blocks[m.count%len(m.blocks)] = block
	m.count++
	return true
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

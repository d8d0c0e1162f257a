package tetra

import (
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// Slot is the content of one burst.
type Slot struct {
	// Blocks is one SCH/F or SCH/HU, two half slots, or beside Traffic up to two STCH.
	Blocks []Block
	// Traffic is 432 type-4 bits, or nil.
	Traffic fec.Bits
}

// Transmitter turns the blocks of one cell into bursts.
type Transmitter struct {
	scrambler         *scrambler
	coder             coder
	broadcast, blocks fec.Bits
}

// NewTransmitter returns a transmitter that scrambles for a cell.
func NewTransmitter(cell Cell) (*Transmitter, error) {
	if err := cell.Validate(); err != nil {
		return nil, err
	}
	return &Transmitter{scrambler: newScrambler(cell.extendedColourCode())}, nil
}

// AppendDownlink appends a continuous downlink burst.
func (t *Transmitter) AppendDownlink(dst fec.Bits, access *AccessAssign, slot Slot) (fec.Bits, error) {
	type1, err := pdu.Encode(access)
	if err != nil {
		return dst, err
	}
	t.broadcast = t.coder.encode(t.broadcast[:0], AACH, type1, t.scrambler)
	training, err := t.encode(slot)
	if err != nil {
		return dst, err
	}
	return phy.AppendDownlink(dst, training, t.broadcast, t.blocks)
}

// AppendUplink appends a normal or a control uplink burst.
func (t *Transmitter) AppendUplink(dst fec.Bits, slot Slot) (fec.Bits, error) {
	training, err := t.encode(slot)
	if err != nil {
		return dst, err
	}
	return phy.AppendUplink(dst, training, t.blocks)
}

// encode sets t.blocks and returns their training sequence (9.4.4.3.2).
func (t *Transmitter) encode(slot Slot) (phy.Training, error) {
	t.blocks = t.blocks[:0]
	for _, block := range slot.Blocks {
		if size := block.Channel.Bits(); size == 0 || len(block.Bits) != size {
			return 0, fmt.Errorf("%d bits for %s, which takes %d", len(block.Bits), block.Channel, size)
		}
		if slot.Traffic != nil && block.Channel != STCH {
			return 0, fmt.Errorf("%s cannot share a slot with traffic", block.Channel)
		}
		s := t.scrambler
		if channels[block.Channel].coding == syncCoding {
			s = syncScrambler
		}
		t.blocks = t.coder.encode(t.blocks, block.Channel, block.Bits, s)
	}
	if slot.Traffic != nil {
		if len(slot.Traffic) != slotBlockBits {
			return 0, fmt.Errorf("%d bits of traffic for a slot of %d", len(slot.Traffic), slotBlockBits)
		}
		// Stealing replaces bits that have been scrambled (8.3.1.3.1).
		for i := len(t.blocks); i < slotBlockBits; i++ {
			t.blocks = append(t.blocks, slot.Traffic[i]^t.scrambler[i])
		}
	}
	if len(slot.Blocks) == 0 {
		return phy.OneChannel, nil
	}
	return [...]phy.Training{
		syncCoding: phy.Synchronization, halfCoding: phy.TwoChannels, subslotCoding: phy.Extended,
		fullCoding: phy.OneChannel, noCoding: phy.NoTraining,
	}[channels[slot.Blocks[0].Channel].coding], nil
}

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

const (
	// The system codes from firstReservedSystem are not V+D, and those from
	// firstDirectSystem are Direct Mode (table 21.76).
	firstReservedSystem = 0b1000
	firstDirectSystem   = 0b1010
	// maxDownlinkCodes covers the cells that can share a carrier.
	maxDownlinkCodes = 8
)

// syncBurst decodes a burst if it has a good BSCH.
func (r *Receiver) syncBurst(b *phy.Burst) phy.Verdict {
	d := &r.downlink
	if !r.coder.decode(&d.syncBlock, b, phy.SyncBlock, BSCH, syncScrambler, expectedEvidence) {
		return phy.Rejected
	}
	bits := d.syncBlock.bits()
	used, _ := r.upper.codec.Parse(bits, zeroed(&d.sync)) // any 60 bits parse
	d.syncSDU = bits[used:]
	cell := Cell{
		// D-MLE-SYNC starts with these (18.4.2.1).
		MCC:        int(d.syncSDU[:mccBits].Uint()),
		MNC:        int(d.syncSDU[mccBits:][:mncBits].Uint()),
		ColourCode: int(d.sync.ColourCode),
	}
	time := TDMATime{Slot: d.sync.Slot, Frame: d.sync.Frame, Multiframe: d.sync.Multiframe}

	slot, onGrid := d.grid.locate(b.Time)
	state := d.codes.find(cell)
	agrees := onGrid && state != nil && state.timeOf(slot).sameSlot(time)
	switch {
	case !agrees && d.syncBlock.evidence < surpriseEvidence:
		return phy.Rejected
	case d.sync.SystemCode >= firstDirectSystem:
		r.directBurst(b, bits)
		return phy.Isolated
	case d.sync.SystemCode >= firstReservedSystem || !time.valid():
		return phy.Rejected
	}
	if !agrees {
		// A known cell with other numbers has slipped by whole slots.
		if !onGrid || state != nil && state.time.valid() {
			slot = r.slip(b.Time)
		}
		state = d.adopt(cell)
		state.time, state.timeAt = time, slot
		d.grid.fix(slot, b.Time)
		r.release(len(r.held))
	}
	r.readSlot(b, slot, state)
	r.commit(b, slot)
	return phy.Periodic
}

// adopt returns the state of the cell that the SYNC in hand names.
func (d *downlink) adopt(cell Cell) *cellState {
	const continuous = 0
	if d.codes.find(cell) == nil {
		if d.sync.SharingMode == continuous {
			d.codes = nil
		}
		d.codes = d.codes.with(cell, maxDownlinkCodes)
	}
	for i := range d.lanes {
		l := &d.lanes[i]
		if !slices.Contains(d.codes, l.code) {
			l.reset()
		}
		if d.sync.SharingMode == continuous && len(d.codes) == 1 {
			l.code = d.codes[0]
		}
	}
	return d.codes.find(cell)
}

// slip starts a new count of slots at a time, since it is unknown how many have
// been lost, and returns the first.
func (r *Receiver) slip(time float64) int64 {
	d := &r.downlink
	if d.grid.set {
		r.release(len(r.held))
	}
	for _, c := range d.codes {
		c.cell.time = TDMATime{}
	}
	for i := range d.lanes {
		d.lanes[i].reset()
	}
	// The new count leaves room below it for the bursts that are held.
	slot := d.committed + 2*maxHeld
	d.grid.fix(slot, time)
	return slot
}

func (r *Receiver) directBurst(b *phy.Burst, bits fec.Bits) {
	d := &r.downlink
	r.release(len(r.held))
	r.direct = true
	d.syncBlock.channel = SCHS
	r.report(b.Time, 0, &d.syncBlock)
	_, _ = r.upper.codec.Parse(bits, zeroed(&d.directSync)) // any 60 bits parse
	r.upper.hand(Message{Time: b.Time, Link: Direct, MAC: &d.directSync})
}

// AppendCells appends the cells whose downlink this carrier is.
func (r *Receiver) AppendCells(dst []Cell) []Cell {
	for _, c := range r.downlink.codes {
		if !slices.Contains(dst, c.cell.Cell) {
			dst = append(dst, c.cell.Cell)
		}
	}
	return dst
}

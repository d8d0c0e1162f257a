package tetra

import (
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// commit reports the reading of a downlink slot.
func (r *Receiver) commit(b *phy.Burst, slot int64) {
	d := &r.downlink
	g, l := &d.reading, d.lane(slot)
	if l.code != nil && l.code.cell != g.code.cell {
		l.reset()
	}
	if g.hasBlock() {
		l.code = g.code
	}
	if slot != l.last+slotsPerFrame {
		l.message.doubtful = true
	}
	l.last, d.committed = slot, slot
	if slot >= d.grid.slot {
		d.grid.fix(slot, b.Time)
	}

	o := &r.origin
	*o = origin{time: b.Time, tdma: g.code.cell.timeOf(slot), slot: slot, link: Downlink, cell: g.code.cell, marker: l.marker}
	if g.access.ok {
		l.marker, o.marker = g.marker, g.marker
	}
	if g.hasSync {
		r.report(o.time, o.tdma.Slot, &d.syncBlock)
		m := o.blank(&d.sync)
		m.SDU = d.syncSDU
		r.upper.hand(m)
	}
	if g.access.ok {
		r.commitAccess()
	}
	if g.traffic {
		r.commitTraffic(b, l)
	} else {
		r.commitSignalling(l)
	}
}

func (r *Receiver) commitAccess() {
	g, o := &r.downlink.reading, &r.origin
	r.report(o.time, o.tdma.Slot, &g.access)
	// Its meaning depends on the frame.
	if !o.tdma.valid() {
		return
	}
	if marker, told := g.assign.Downlink(); told && marker == Unallocated {
		o.cell.labels.release(timeslotOf(o.tdma))
	} else if told && marker == CommonControl {
		o.cell.onMainCarrier = true
	}
	r.upper.hand(o.blank(&g.assign))
}

func (r *Receiver) commitSignalling(l *lane) {
	g, o := &r.downlink.reading, &r.origin
	o.message = &l.message
	l.message.tick()
	for half := range g.blocks {
		switch block := &g.blocks[half]; {
		case block.ok:
			result := r.commitBlock(block)
			if result.malformed {
				l.message.doubtful = true
			}
			if result.orphan {
				r.doubtAssignedChannels(l)
			}
		case half == 1 && g.training == phy.OneChannel, half == 0 && g.hasSync:
		default:
			r.counts.FailedBlocks++
			// Only a block that could have been an SCH could have been a fragment.
			if half == 0 && g.training != phy.Synchronization || half == 1 && !o.tdma.carriesBNCH() {
				l.message.doubtful = true
			}
		}
	}
}

// doubtAssignedChannels follows a fragment without a start. An assigned channel
// may span several slots, so it could be part of a message in another.
func (r *Receiver) doubtAssignedChannels(from *lane) {
	for i := range r.downlink.lanes {
		if l := &r.downlink.lanes[i]; l.marker == from.marker && l.marker != CommonControl {
			l.message.doubtful = true
		}
	}
}

func (r *Receiver) commitBlock(block *decoded) outcome {
	o := &r.origin
	o.channel = block.channel
	r.report(o.time, o.tdma.Slot, block)
	return r.upper.block(o, block.bits())
}

// commitTraffic reports what has been stolen from a slot of a call (23.8.4), and
// what is left.
func (r *Receiver) commitTraffic(b *phy.Burst, l *lane) {
	d := &r.downlink
	g, o := &d.reading, &r.origin
	if !g.access.ok {
		l.message.doubtful = true
	}
	// A message on the STCH does not outlast its slot (23.4.2.1.7).
	r.stolen.open, o.message = false, &r.stolen
	stolenBits := 0
	if g.training == phy.TwoChannels {
		stolenBits = slotBlockBits / 2
		stealsNext := g.blocks[0].ok && r.commitBlock(&g.blocks[0]).stealsNext
		if g.blocks[1].ok {
			r.commitBlock(&g.blocks[1])
		}
		if stealsNext || g.blocks[1].ok {
			stolenBits = slotBlockBits
		}
		if !g.blocks[0].ok || stealsNext && !g.blocks[1].ok {
			r.counts.FailedBlocks++
		}
	}
	if r.handler.Traffic != nil {
		d.traffic = Traffic{o.time, o.tdma, g.marker, b.Append(d.traffic.Soft[:0], phy.BothBlocks)}
		g.code.scrambler.descramble(d.traffic.Soft)
		clear(d.traffic.Soft[:stolenBits])
		r.handler.Traffic(&d.traffic)
	}
}

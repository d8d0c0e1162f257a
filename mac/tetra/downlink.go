package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// lane is the state of one timeslot of a downlink.
type lane struct {
	// code is the one that is known to be in use, or nil.
	code   *code
	marker UsageMarker
	// last is the latest slot that was decoded.
	last    int64
	message fragments
}

func (l *lane) reset() { *l = lane{message: fragments{bits: l.message.bits}} }

// downlink is the state of a carrier on which a BSCH has been heard.
type downlink struct {
	codes codebook
	grid  grid
	lanes [slotsPerFrame]lane
	// committed is the latest slot that was reported.
	committed int64

	syncBlock  decoded
	sync       Sync
	syncSDU    fec.Bits
	directSync DirectSync
	reading    reading
	traffic    Traffic
}

func (d *downlink) lane(slot int64) *lane { return &d.lanes[slot&(slotsPerFrame-1)] }

// reading is one interpretation of a burst.
type reading struct {
	training phy.Training
	code     *code
	// hasSync is set when downlink.syncBlock belongs to the burst.
	hasSync bool
	access  decoded
	assign  AccessAssign
	// marker is the use of the slot, from this burst if it tells.
	marker  UsageMarker
	traffic bool
	// blocks are the two halves, or a whole slot and nothing.
	blocks [2]decoded
}

func (g *reading) hasBlock() bool { return g.blocks[0].ok || g.blocks[1].ok }

// downlinkBurst decodes a burst without a good BSCH.
func (r *Receiver) downlinkBurst(b *phy.Burst) phy.Verdict {
	d := &r.downlink
	if b.Training == phy.Extended {
		return phy.Rejected
	}
	slot, onGrid := d.grid.locate(b.Time)
	if !onGrid {
		if !r.readStray(b) {
			return phy.Rejected
		}
		slot = r.slip(b.Time)
	} else if slot <= d.committed || !r.readSlot(b, slot, nil) {
		return phy.Rejected
	}
	// After a slip, bursts wait for the next BSCH to number them.
	if len(r.held) > 0 || !slices.ContainsFunc(d.codes, func(c *code) bool { return c.cell.time.valid() }) {
		d.grid.fix(slot, b.Time)
		d.lane(slot).code = d.reading.code
		r.hold(b)
	} else {
		r.commit(b, slot)
	}
	return phy.Periodic
}

func (r *Receiver) heldDownlinkBurst(b *phy.Burst) {
	d := &r.downlink
	slot, onGrid := d.grid.locate(b.Time)
	if onGrid && slot > d.committed && b.Training != phy.Extended && r.readSlot(b, slot, nil) {
		r.commit(b, slot)
	}
}

// readStray reports whether a burst between the slots holds a good block.
func (r *Receiver) readStray(b *phy.Burst) bool {
	g := &r.downlink.reading
	*g = reading{training: b.Training}
	return r.downlink.codes.preferring(nil, func(c *code) bool {
		g.code = c
		return r.readBlocks(b, surpriseEvidence)
	}) != nil
}

// readSlot sets the reading to the one that decodes a burst, and reports whether
// any does. synced is the cell that the burst's BSCH names, if it has a good one.
func (r *Receiver) readSlot(b *phy.Burst, slot int64, synced *cellState) bool {
	d := &r.downlink
	known := d.lane(slot).code
	trainings := [2]phy.Training{b.Training, b.Rival}
	if synced != nil {
		trainings = [2]phy.Training{phy.Synchronization}
	}
	// lone is the best reading in which only the AACH or the BSCH is good.
	var lone reading
	found := d.codes.preferring(known, func(c *code) bool {
		if synced != nil && c.cell != synced {
			return false
		}
		for _, training := range trainings {
			if training == phy.NoTraining {
				break
			}
			d.reading = reading{training: training, code: c, hasSync: synced != nil}
			if r.read(b, slot) {
				return true
			}
			// Nothing but the AACH itself shows a wrong code, and it is too short to tell.
			d.reading.access.ok = d.reading.access.ok && c == known && (b.Seen || synced != nil)
			if lone.code == nil && (d.reading.access.ok || synced != nil) {
				lone = d.reading
			}
		}
		return lone.traffic
	})
	if found == nil || !d.reading.hasBlock() {
		d.reading = lone
	}
	return d.reading.code != nil
}

// read decodes the AACH of the reading and then what that announces, and reports
// whether a block of the latter is good.
func (r *Receiver) read(b *phy.Burst, slot int64) bool {
	g := &r.downlink.reading
	time := g.code.cell.timeOf(slot)
	field := phy.Broadcast
	if g.training == phy.Synchronization {
		field = phy.SyncBroadcast
	}
	g.marker = r.downlink.lane(slot).marker
	if r.coder.decodeAccess(&g.access, b, field, g.code.scrambler) {
		g.assign = AccessAssign{Frame18: time.Frame == controlFrame}
		_, _ = r.upper.codec.Parse(g.access.bits(), &g.assign) // any 14 bits parse
		if marker, told := g.assign.Downlink(); told && (time.valid() || g.assign.Header == headerMarkers) {
			g.marker = marker
		}
	}
	g.traffic = g.marker.Traffic() && time.Frame != controlFrame && g.training != phy.Synchronization
	if g.traffic && g.access.ok && time.valid() && g.training == phy.OneChannel {
		return false
	}
	if g.traffic || !b.Seen && !g.hasSync {
		return r.readBlocks(b, surpriseEvidence)
	}
	return r.readBlocks(b, expectedEvidence)
}

// readBlocks decodes the blocks that the reading's training sequence announces
// (9.4.4.3.2), and reports whether one is good.
func (r *Receiver) readBlocks(b *phy.Burst, need float64) bool {
	g := &r.downlink.reading
	first, second, s := &g.blocks[0], &g.blocks[1], g.code.scrambler
	half := SCHHD
	if g.traffic {
		half = STCH
	}
	switch g.training {
	case phy.OneChannel:
		if r.coder.decode(first, b, phy.BothBlocks, SCHF, s, need) {
			g.traffic = false
		}
		return first.ok
	case phy.TwoChannels:
		r.coder.decode(first, b, phy.Block1, half, s, need)
	}
	const sysInfo = typeBroadcast<<2 | broadcastSysInfo
	if r.coder.decode(second, b, phy.Block2, half, s, need) && half == SCHHD && second.bits()[:4].Uint() == sysInfo {
		second.channel = BNCH
	}
	return first.ok || second.ok
}

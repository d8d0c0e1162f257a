package tetra

import (
	"math"
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// uplink is the state of a carrier on which no BSCH has been heard.
type uplink struct {
	codes codebook
	// last is the code of the latest good burst.
	last *code
	// fresh is set while the held bursts have not been tried with all codes.
	fresh  bool
	blocks [2]decoded
}

// AddCell names a cell whose uplink this carrier may be. An uplink does not tell
// its own scrambling code. Bursts of the last three seconds are tried again when
// the receiver next runs.
func (r *Receiver) AddCell(cell Cell) {
	u := &r.uplink
	if len(r.downlink.codes) == 0 && cell.Validate() == nil && u.codes.find(cell) == nil {
		u.codes, u.fresh = u.codes.with(cell, maxUplinkCodes), true
	}
}

func (r *Receiver) retryUplink() {
	if !r.uplink.fresh || len(r.downlink.codes) > 0 {
		return
	}
	r.uplink.fresh = false
	for i := range r.held {
		r.uplinkBurst(&r.held[i])
	}
	if r.uplink.last != nil {
		r.held = slices.Delete(r.held, 0, len(r.held))
	}
}

// uplinkBurst reports whether b held a good block of an uplink.
func (r *Receiver) uplinkBurst(b *phy.Burst) bool {
	u := &r.uplink
	if b.Training == phy.Synchronization || len(u.codes) == 0 {
		return false
	}
	need := surpriseEvidence + math.Log2(float64(len(u.codes)))
	found := u.codes.preferring(u.last, func(c *code) bool {
		return r.coder.decodeUplink(&u.blocks, b, c.scrambler, need)
	})
	if found == nil {
		return false
	}
	u.last = found
	r.stolen.open = false
	r.origin = origin{time: b.UplinkTime(), link: Uplink, cell: found.cell}
	for i := range u.blocks {
		d := &u.blocks[i]
		if !d.ok {
			continue
		}
		if r.origin.channel = d.channel; d.channel == STCH {
			r.origin.message = &r.stolen
		}
		r.report(r.origin.time, 0, d)
		r.upper.block(&r.origin, d.bits())
	}
	return true
}

// decodeUplink decodes the blocks that a burst's training sequence announces
// (9.4.4.3.2), and reports whether one is good.
func (c *coder) decodeUplink(blocks *[2]decoded, b *phy.Burst, s *scrambler, need float64) bool {
	first, second := &blocks[0], &blocks[1]
	first.ok, second.ok = false, false
	for _, training := range [...]phy.Training{b.Training, b.Rival} {
		switch training {
		case phy.Extended:
			c.decode(first, b, phy.ControlBlock, SCHHU, s, need)
		case phy.OneChannel:
			c.decode(first, b, phy.UplinkBlocks, SCHF, s, need)
		case phy.TwoChannels:
			c.decode(first, b, phy.UplinkBlock1, STCH, s, need)
			c.decode(second, b, phy.UplinkBlock2, STCH, s, need)
		}
		if first.ok || second.ok {
			return true
		}
	}
	return false
}

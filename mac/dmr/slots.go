package dmr

import (
	"math"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// timeSlack is how far, in seconds, a burst may be from the grid of slots and
// still belong to it.
const timeSlack = 0.001

// slotsBetween counts the slots from one time to another, and says whether the
// two lie on one grid.
func slotsBetween(from, to float64) (slots int, onGrid bool) {
	exact := (to - from) / phy.SlotSeconds
	whole := math.Round(exact)
	return int(whole), math.Abs(exact-whole)*phy.SlotSeconds < timeSlack
}

// slotClock numbers the slots.
type slotClock struct {
	time       float64
	slot, lane int
	onGrid     bool
	// belief is the evidence, from the CACHs so far, that this is slot 1.
	belief int
}

// at returns the clock moved on to a burst.
func (c slotClock) at(b *phy.Burst, tact uint32, tactMargin int) slotClock {
	const memorySlots = 32
	slots, onGrid := slotsBetween(c.time, b.Time)
	next := slotClock{time: b.Time, lane: (c.lane + slots) & 1, onGrid: onGrid && slots <= memorySlots && c.time > 0}
	switch b.Source {
	case phy.DirectSlot1:
		next.slot = 1
	case phy.DirectSlot2:
		next.slot = 2
	case phy.BaseStation:
		if next.onGrid {
			next.belief = c.belief * (1 - 2*(slots&1)) * 2 / 3
		}
		// Table 9.24: TC, the second bit, names the burst that follows.
		next.belief += tactMargin * (1 - 2*int(tact>>2&1))
		if next.belief > 0 {
			next.slot = 1
		} else if next.belief < 0 {
			next.slot = 2
		}
	}
	if next.slot != 0 {
		next.lane = next.slot - 1
	}
	return next
}

// colourCode follows a carrier's colour code. No CRC covers it, so a checked block
// alone does not vouch for it.
type colourCode struct {
	known, candidate int
}

// sureField is the margin at which a slot type or an EMB is beyond doubt.
const sureField = 3 * int(fec.Nominal)

// observe takes the colour code beside a checked block.
func (c *colourCode) observe(code, margin int) {
	if margin >= sureField || code == c.candidate {
		c.known = code
	}
	c.candidate = code
}

// decode reads a field that starts with the colour code. Where the field alone
// leaves doubt, the known colour code settles it, and the margin is that over the
// other fields of that colour.
func (c *colourCode) decode(code *fec.BlockCode, soft []fec.Soft) (uint32, fec.Quality) {
	data, quality := code.Decode(soft)
	if quality.Margin >= sureField || c.known < 0 {
		return data, quality
	}
	var store [20]fec.Soft
	informed := store[:copy(store[:], soft)]
	for i := range 4 {
		informed[i] = fec.Certain * fec.Soft(1-2*(c.known>>(3-i)&1))
	}
	data, informedQuality := code.Decode(informed)
	var word [20]uint8
	fec.Bits(word[:code.Len()]).SetUint(uint64(code.Encode(data)))
	quality = fec.Compare(word[:], soft)
	quality.Margin = informedQuality.Margin
	return data, quality
}

package tetra

import (
	"math"

	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// grid counts the slots of a downlink carrier.
type grid struct {
	set bool
	// slot starts at time.
	slot int64
	time float64
}

// locate returns the slot that starts at a time, if one does.
func (g *grid) locate(time float64) (slot int64, ok bool) {
	const (
		slack = 3.0 / phy.Rate
		// The clock of a cheap receiver.
		clockError = 150e-6
		// Beyond this a slot cannot be told from the next.
		maxSlack = slotSeconds / 8
	)
	elapsed := time - g.time
	slots := math.Round(elapsed / slotSeconds)
	allowed := slack + clockError*math.Abs(elapsed)
	return g.slot + int64(slots), g.set && allowed <= maxSlack && math.Abs(elapsed-slots*slotSeconds) <= allowed
}

// fix notes the time of a slot.
func (g *grid) fix(slot int64, time float64) { *g = grid{true, slot, time} }

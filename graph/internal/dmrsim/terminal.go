package dmrsim

import (
	"math"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/dmr"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

// terminal is a radio's state machines with its transmitter.
type terminal struct {
	*sim.Radio
	station *dmr.Radio
	driver  *driver
	// bursts are the rest of a message that is being sent on sending.
	bursts  []mac.Burst
	sending dmr.Tuning
	// sentAt is the time of the last burst, during which the radio heard nothing.
	sentAt float64
}

// carrierOn returns the strongest carrier in range that has a channel number, or nil.
func (t *terminal) carrierOn(number int) (best *carrier, level float64) {
	for _, c := range t.driver.carriers {
		if c.Number != number {
			continue
		}
		if dBm, inRange := t.Level(c.Site); inRange && (best == nil || dBm > level) {
			best, level = c, dBm
		}
	}
	return best, level
}

func sameSlot(a, b float64) bool { return math.Abs(a-b) < phy.SlotSeconds/2 }

func (t *terminal) receive(from *carrier, in dmr.Reception) {
	tuning, _, on := t.station.Tuned()
	if !on || tuning.Channel != from.Number || t.sentAt > 0 && sameSlot(in.Time, t.sentAt) {
		return
	}
	var heard *carrier
	if heard, in.Level = t.carrierOn(tuning.Channel); heard != from {
		return
	}
	if name, blocks := lossOf(&in); t.Receives(from.Site, name, blocks) {
		t.station.Hear(in)
	}
}

// transmit fills the inbound slot that began a tick ago, if it is the radio's. The
// slot is timed from the last burst heard.
func (t *terminal) transmit(now float64) {
	tuning, offset, on := t.station.Tuned()
	if !on || tuning != t.sending {
		t.bursts, t.sending = nil, tuning
	}
	c, _ := t.carrierOn(tuning.Channel)
	if !on || tuning.Slot == 0 {
		return
	}
	// Out of range it keeps its own time, and sends to nobody.
	heardAt, heardSlot := phy.CACHSeconds, 1
	if c != nil && c.heardSlot != 0 {
		heardAt, heardSlot = c.heardAt, c.heardSlot
	}
	slots := math.Round((now - phy.SlotSeconds - heardAt) / phy.SlotSeconds)
	if aligned := (heardSlot+int(slots)-tuning.Slot)%2 == 0; aligned == offset {
		return
	}
	at := heardAt + slots*phy.SlotSeconds
	if len(t.bursts) == 0 {
		t.start(c, at, t.station.Next(c != nil && sameSlot(c.idleAfter+phy.SlotSeconds, at)))
	}
	if len(t.bursts) == 0 {
		return
	}
	if c != nil {
		t.key(c.Uplink, at, t.bursts[0])
	}
	t.bursts, t.sentAt = t.bursts[1:], at
}

func (t *terminal) start(c *carrier, at float64, transmission *dmr.Transmission) {
	if transmission == nil {
		return
	}
	m, err := transmission.Message()
	if err == nil {
		t.bursts, err = mac.Encoder{Source: phy.Mobile, ColourCode: t.station.ColourCode()}.Bursts(m)
	}
	if t.driver.Fail(err); c != nil {
		c.Uplink.Log(sim.Sent{T: at, Slot: t.sending.Slot, From: t.Radio, PDU: transmission.PDU, Routine: transmission.Routine})
	}
}

func (t *terminal) key(uplink *sim.Path, at float64, burst mac.Burst) {
	keyed := newTransmitter(uplink.Key(max(at-phy.CACHSeconds, uplink.Earliest()), t.Radio))
	keyed.send(phy.Slot{Burst: burst.Bits})
	keyed.send(phy.Slot{})
	for _, block := range burst.Blocks {
		uplink.Block(at, 0, block.Name, block.Bits)
	}
}

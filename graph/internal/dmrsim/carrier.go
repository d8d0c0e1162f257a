package dmrsim

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/dmr"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

// carrier is a site's transmitter and receiver on one channel, and the receiver that
// the radios on that channel share.
type carrier struct {
	*sim.Channel
	driver *driver
	site   int

	downlink    *mac.Downlink
	transmitter *transmitter
	// slots counts those sent.
	slots int

	inbound, outbound []dmr.Reception
	// heardAt and heardSlot place the last outbound burst that was understood, and
	// idleAfter is the time of the last whose CACH left the next inbound slot free.
	heardAt, idleAfter float64
	heardSlot          int
}

func newCarrier(d *driver, site int, channel *sim.Channel, colourCode int) *carrier {
	c := &carrier{Channel: channel, driver: d, site: site, transmitter: newTransmitter(channel.Downlink.Key(0, nil))}
	var err error
	c.downlink, err = mac.NewDownlink(colourCode, mac.RateHalf)
	d.Fail(err)
	c.downlink.OnBlock = func(b *mac.Block) { channel.Downlink.Block(b.Time, b.Slot, b.Name, b.Bits) }

	channel.Uplink.Listen(phy.NewReceiver(collectInto(&c.inbound).Burst).IQ)
	outbound := collectInto(&c.outbound)
	channel.Downlink.Listen(phy.NewReceiver(func(b *phy.Burst) bool {
		if mac.InboundIdle(b) {
			c.idleAfter = b.Time
		}
		return outbound.Burst(b)
	}).IQ)
	return c
}

func collectInto(heard *[]dmr.Reception) *mac.Receiver {
	return mac.NewReceiver(func(*mac.Block) {}, func(m *mac.Message) {
		in := dmr.Reception{Message: *m}
		in.Bits, in.Extension, in.Payload = slices.Clone(m.Bits), slices.Clone(m.Extension), slices.Clone(m.Payload)
		in.PDU = dmr.Parse(&in.Message)
		*heard = append(*heard, in)
	})
}

// lossOf returns the name and the number of blocks by which a message may be lost.
// Speech and idle messages have none.
func lossOf(in *dmr.Reception) (name string, blocks int) {
	const blockBits = 96
	if in.PDU == nil {
		return "", 0
	}
	return in.PDU.Name(), 1 + (len(in.Payload)+blockBits-1)/blockBits
}

// deliver hands what the receivers have decoded to the stations.
func (c *carrier) deliver() {
	for _, in := range c.inbound {
		if c.Site.Receives(lossOf(&in)) {
			c.driver.controller.Hear(c.site, c.Number, int(in.Time/phy.SlotSeconds), in)
		}
	}
	for _, in := range c.outbound {
		if in.Slot != 0 {
			c.synchronize(in.Time, in.Slot)
		}
		for _, t := range c.driver.terminals {
			t.receive(c, in)
		}
	}
	c.inbound, c.outbound = c.inbound[:0], c.outbound[:0]
}

// synchronize keeps the radios' clock steady through the jitter of single bursts.
func (c *carrier) synchronize(t float64, slot int) {
	const tolerance = 0.5 / phy.SymbolRate
	if expected := c.heardAt + phy.SlotSeconds*math.Round((t-c.heardAt)/phy.SlotSeconds); math.Abs(t-expected) < tolerance {
		t = expected
	}
	c.heardAt, c.heardSlot = t, slot
}

func (c *carrier) transmit() {
	const shortLCSlots = 4
	controller, slot := c.driver.controller, c.slots%2+1
	if c.slots%shortLCSlots == 0 {
		c.send(controller.ShortLC(c.site, c.Number, c.slots), 0)
	}
	if c.downlink.Queued(slot) == 0 {
		c.send(controller.Next(c.site, c.Number, c.slots), slot)
	}
	c.send(controller.Reverse(c.site, c.Number, c.slots), slot)
	c.downlink.InboundBusy = controller.InboundBusy(c.site, c.Number, c.slots+1)
	c.transmitter.send(c.downlink.Next())
	c.slots++
}

func (c *carrier) send(t *dmr.Transmission, slot int) {
	if t == nil {
		return
	}
	m, err := t.Message()
	if m.Slot = slot; err == nil {
		err = c.downlink.Send(m)
	}
	c.driver.Fail(err)
	sent := sim.Sent{T: float64(c.slots)*phy.SlotSeconds + phy.CACHSeconds, Slot: slot, PDU: t.PDU, Routine: t.Routine}
	if t.To != 0 {
		sent.To = c.driver.Party(int64(t.To), t.Group)
	}
	c.Downlink.Log(sent)
}

package mptsim

import (
	"cmp"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

type site struct {
	*sim.Site
	driver     *driver
	controller *mpt1327.Controller
	channels   []*channel
	// sync is that of its control channel.
	sync phy.Sync
}

type channel struct {
	*sim.Channel
	site             *site
	keyer            *keyer
	slots            slotSource
	uplink, downlink *ear
}

func newSite(d *driver, s *sim.Site, config siteConfig) *site {
	made := &site{Site: s, driver: d, sync: config.sync}
	made.controller = mpt1327.NewController(config.ControllerConfig, made.sendTraffic, s)
	for _, c := range s.Channels {
		ch := &channel{Channel: c, site: made, keyer: &keyer{network: d.Network, path: c.Downlink},
			uplink: newEar(c.Uplink, mac.Inbound, newRepeater()), downlink: newEar(c.Downlink, mac.Outbound, nil)}
		ch.slots = slotSource{uint16(config.System), config.sync, ch.nextSlot}
		made.channels = append(made.channels, ch)
	}
	return made
}

// channel returns nil if the site has none of that number.
func (s *site) channel(number int) *channel {
	if i := slices.IndexFunc(s.channels, func(c *channel) bool { return c.Number == number }); i >= 0 {
		return s.channels[i]
	}
	return nil
}

func (s *site) describe(o mpt1327.Transmission) sim.Sent {
	sent := sim.Sent{PDU: o.PDU, Routine: o.Routine}
	if o.To.Ident().IsUser() {
		sent.To = s.driver.Party(int64(o.To), o.Group)
	}
	return sent
}

// sendTraffic keeps a repeated message in its place in the repeated speech.
func (s *site) sendTraffic(number int, o mpt1327.Transmission) {
	b := burst{due: s.driver.Now() + linkSeconds, sync: ^s.sync, messages: slices.Repeat([]sim.Sent{s.describe(o)}, cmp.Or(o.Copies, 1))}
	if o.Relayed.Known {
		b.due = o.Relayed.Value - leadBits*bitSeconds + repeatSeconds
	}
	k := s.channel(number).keyer
	k.queue = append(k.queue, b)
}

func (s *site) advance(now float64) {
	for _, c := range s.channels {
		s.controller.SetFailed(c.Number, c.Failed())
	}
	s.controller.Advance(now)
	for _, c := range s.channels {
		if c.uplink.garbled() {
			s.controller.Garbled(c.Number)
		}
		if c.uplink.squelch.Open() {
			s.controller.Carrier(c.Number)
		}
		for _, m := range c.uplink.heard {
			if s.Receives(m.PDU.Name(), m.Codewords) {
				s.controller.Hear(c.Number, m)
			} else {
				s.controller.Garbled(c.Number)
			}
		}
		c.uplink.heard = c.uplink.heard[:0]
	}
	for _, c := range s.channels {
		c.assign()
	}
}

// assign gives the transmitter the use that the controller has for it.
func (c *channel) assign() {
	c.keyer.slots, c.keyer.speech = nil, nil
	if controller := c.site.controller; controller.Controls(c.Number) {
		c.keyer.slots = &c.slots
	} else if controller.InTraffic(c.Number) {
		c.keyer.speech = c.uplink.repeater.speech
	}
}

func (c *channel) nextSlot(start float64) (sim.Sent, bool) {
	if c.assign(); c.keyer.slots == nil {
		return sim.Sent{}, false
	}
	return c.site.describe(c.site.controller.Next(start)), true
}

// deliver hands the downlink to the radios that are tuned to it.
func (c *channel) deliver() {
	for _, r := range c.site.driver.radios {
		if c.downlink.squelch.Open() && r.tunedTo(c) {
			r.unit.Carrier()
		}
		for _, m := range c.downlink.heard {
			if r.tunedTo(c) && !r.deafTo(m) && r.Receives(c.site.Site, m.PDU.Name(), m.Codewords) {
				r.unit.Hear(m)
			}
		}
	}
	c.downlink.heard = c.downlink.heard[:0]
}

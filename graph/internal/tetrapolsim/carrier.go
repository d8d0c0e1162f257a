package tetrapolsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// lingerSeconds is longer than a receiver takes to deliver a frame.
const lingerSeconds = 0.2

// direction is one path of a channel, with the receiver that all who listen share.
type direction struct {
	*sim.Path
	frames *phy.Receiver
	// samples counts those that the path has carried.
	samples int64
	// recent is what was sent last, to name what is heard for a scenario's losses.
	recent []sentMessage
}

type sentMessage struct {
	start   float64
	address mac.Address
	name    string
}

func (p *direction) listen(path *sim.Path) {
	p.Path = path
	path.Listen(func(samples []complex64) {
		if p.samples += int64(len(samples)); p.frames != nil {
			p.frames.IQ(samples)
		}
	})
}

// tune starts a receiver for one coding.
func (p *direction) tune(coding phy.Coding, speech func(phy.Frame), message func(*mac.Message)) {
	origin := float64(p.samples) / modem.GMSKRate
	link := mac.NewStationReceiver(func(m *mac.Message) {
		if m.Kind != mac.Fill {
			message(m)
		}
	})
	p.frames = phy.NewReceiver(func(frame *phy.Received) {
		if frame.Coding != coding {
			return
		}
		frame.Time += origin
		if link.Frame(frame); frame.Voice {
			speech(frame.Frame)
		}
	})
}

func (p *direction) nameOf(m *mac.Message) string {
	if m.Uncoded {
		return m.PDU.Name()
	}
	for _, sent := range slices.Backward(p.recent) {
		if sent.address == m.Address && sent.start < m.Time+phy.FrameSeconds/2 && m.Kind != mac.Paging && m.Kind != mac.Answer {
			return sent.name
		}
	}
	return m.Channel.String()
}

// carrier is a channel of a cell. Its index is 0 for the control channel.
type carrier struct {
	*driver
	channel     *sim.Channel
	cell, index int
	band        phy.Band
	down, up    direction
	tx          *transmitter
	// code and lastFrame are those of its latest transmission.
	code      uint8
	lastFrame float64
}

func (d *driver) newCarrier(channel *sim.Channel, cell, index int, band phy.Band) *carrier {
	c := &carrier{driver: d, channel: channel, cell: cell, index: index, band: band}
	c.down.listen(channel.Downlink)
	c.up.listen(channel.Uplink)
	return c
}

// transmit sends the downlink's frame that starts at the time t.
func (c *carrier) transmit(t float64) {
	slot := c.controller.Next(c.cell, c.index, t)
	if !slot.On {
		if c.tx != nil {
			c.tx.keyDown()
		}
		c.tx, c.up.frames = nil, nil
		if t > c.lastFrame+lingerSeconds {
			c.down.frames = nil
		}
		return
	}
	if c.tx == nil {
		coding := phy.Coding{Band: c.band, Scrambling: slot.DownlinkCode}
		c.tx = keyUp(c.down.Path, nil, t, coding)
		c.down.tune(coding, c.radiosHearSpeech, c.radiosHear)
		c.up.tune(phy.Coding{Band: c.band, Scrambling: slot.UplinkCode, Mirrored: true}, c.siteHearsSpeech, c.siteHears)
		c.code = slot.DownlinkCode
	}
	if slot.Started != nil {
		c.log(&c.down, nil, t, slot.Started)
	}
	c.lastFrame = t
	c.Fail(c.tx.send(slot.Frame))
}

// log records a message that starts at the time t, and passes it if it has no coding.
func (c *carrier) log(p *direction, from *sim.Radio, t float64, m *mac.Message) {
	const remembered = 32
	sent := sim.Sent{T: t, From: from, PDU: m.PDU, Routine: m.Routine, Uncoded: m.Uncoded}
	if from == nil {
		sent.To = c.holderOf(m.Address)
	}
	if p.Log(sent); m.Uncoded {
		c.pass(p, from, t, m)
		return
	}
	if len(p.recent) == remembered {
		p.recent = slices.Delete(p.recent, 0, 1)
	}
	p.recent = append(p.recent, sentMessage{t, m.Address, m.PDU.Name()})
}

// holderOf names an address for the chart.
func (c *carrier) holderOf(address mac.Address) string {
	if group, ok := address.Group(); ok {
		return c.Party(int64(group), true)
	}
	for _, r := range c.radios {
		if r.terminal.Address() == address && (r.terminal.Tuned().Cell == c.cell || r.terminal.Tuned().Cell < 0) {
			return r.Name
		}
	}
	return ""
}

func (c *carrier) isTuned(r *radio) bool {
	at := r.terminal.Tuned()
	return at.Cell == c.cell && at.Traffic == (c.index > 0) && (!at.Traffic || at.Channel == c.channel.Number && at.DownlinkCode == c.code)
}

func (c *carrier) radiosHear(m *mac.Message) {
	name := c.down.nameOf(m)
	for _, r := range c.radios {
		// A scenario's order to lose a PDU is not spent on one for another terminal.
		forOther := m.Kind != mac.Paging && m.Kind != mac.Answer && m.Address != r.terminal.Address() && m.Address.Individual()
		if c.isTuned(r) && !forOther && r.Receives(c.channel.Site, name, 1) {
			own := *m
			r.terminal.Hear(&own)
		}
	}
}

func (c *carrier) radiosHearSpeech(phy.Frame) {
	for _, r := range c.radios {
		if c.index > 0 && c.isTuned(r) && r.Receives(c.channel.Site, "VOICE", 1) {
			r.terminal.HearSpeech()
		}
	}
}

func (c *carrier) siteHears(m *mac.Message) {
	if c.channel.Site.Receives(c.up.nameOf(m), 1) {
		c.controller.Hear(c.cell, c.index, m)
	}
}

func (c *carrier) siteHearsSpeech(frame phy.Frame) {
	if c.index > 0 && c.channel.Site.Receives("VOICE", 1) {
		c.controller.HearSpeech(c.cell, c.index, frame)
	}
}

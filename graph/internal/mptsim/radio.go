package mptsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// radio is the [mpt1327.Transceiver] of its unit.
type radio struct {
	*sim.Radio
	driver  *driver
	unit    *mpt1327.Radio
	dialler mpt1327.Dialler
	// keyer made its last transmission.
	keyer *keyer
}

func newRadio(d *driver, r *sim.Radio, config radioConfig) *radio {
	made := &radio{Radio: r, driver: d, dialler: config.dialler, keyer: &keyer{}}
	made.unit = mpt1327.NewRadio(config.RadioConfig, made, r, r.Rand)
	return made
}

// nearest returns the channel of a number at the site that captures the radio's
// receiver: the strongest that is on the air, or else the strongest.
func (r *radio) nearest(number int) (best *channel, dBm float64) {
	for _, s := range r.driver.sites {
		level, inRange := r.Radio.Level(s.Site)
		c := s.channel(number)
		if c == nil || !inRange {
			continue
		}
		if best == nil || c.onAir() && !best.onAir() || c.onAir() == best.onAir() && level > dBm {
			best, dBm = c, level
		}
	}
	return best, dBm
}

func (c *channel) onAir() bool { return c.keyer.keying != nil && !c.Failed() }

func (r *radio) tunedTo(c *channel) bool {
	if r.unit.Tuned() != c.Number {
		return false
	}
	nearest, _ := r.nearest(c.Number)
	return nearest == c
}

// deafTo reports whether the radio was transmitting during a message.
func (r *radio) deafTo(m mpt1327.Reception) bool { return r.keyer.covers(m.Start, m.End()) }

func (r *radio) Level(number int) (float64, bool) {
	c, dBm := r.nearest(number)
	return dBm, c != nil && c.onAir()
}

// keyerOn returns the radio's transmitter on a channel that is in range.
func (r *radio) keyerOn(c *channel) *keyer {
	if r.keyer.path != c.Uplink {
		r.Hush()
		r.keyer = &keyer{network: r.driver.Network, path: c.Uplink, from: r.Radio}
	}
	if !slices.Contains(r.driver.keyers, r.keyer) {
		r.driver.keyers = append(r.driver.keyers, r.keyer)
	}
	return r.keyer
}

func (r *radio) Send(number int, at float64, traffic bool, messages ...pdu.PDU) {
	c, _ := r.nearest(number)
	if c == nil {
		return
	}
	b := burst{due: at, sync: c.site.sync}
	if traffic {
		b.sync = ^b.sync
	}
	for _, p := range messages {
		b.messages = append(b.messages, sim.Sent{PDU: p})
	}
	k := r.keyerOn(c)
	k.queue = append(k.queue, b)
}

func (r *radio) Speak(number int, speech []int16) {
	if c, _ := r.nearest(number); c != nil {
		r.keyerOn(c).speech = microphone(speech)
	}
}

func (r *radio) Hush() { r.keyer.speech = nil }

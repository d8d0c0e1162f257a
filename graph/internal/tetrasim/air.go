package tetrasim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// site is a cell's transmitters and receivers, and its observer.
type site struct {
	*sim.Site
	driver   *driver
	base     *mac.Base
	carriers []*carrier
	samples  []complex64
}

type carrier struct {
	*sim.Channel
	site      *site
	modulator modem.DQPSKModulator
	keying    *sim.Keying
}

func (s *site) start(base *mac.Base) {
	s.base = base
	for i, c := range s.carriers {
		c.keying = c.Downlink.Key(0, nil)
		c.Uplink.Listen(phy.NewFramer(func(b *phy.Burst) phy.Verdict { return base.Burst(i, b) }).IQ)
		c.Downlink.Listen(phy.NewFramer(mac.NewReceiver(mac.Handler{Message: c.distribute}).Burst).IQ)
	}
}

// Event leaves out of the truth what went out on a carrier outside the band.
func (s *site) Event(e l3.Event) {
	if !slices.ContainsFunc(s.carriers, func(c *carrier) bool { return c.Downlink.FreqHz == e.Head().FreqHz && !c.Downlink.InBand() }) {
		s.Site.Event(e)
	}
}

func (s *site) hears(m *mac.Message) bool { return s.Receives(nameOf(m), 1) }

func (s *site) tick(now float64) {
	for i, c := range s.carriers {
		s.base.SetOutOfOrder(i, c.Failed())
	}
	for s.carriers[0].keying.Time() < now+slotSeconds {
		emissions, err := s.base.Next()
		s.driver.Fail(err)
		for i, c := range s.carriers {
			e := &emissions[i]
			s.driver.log(c.Downlink, e, nil)
			// The modulator's delay comes off the first burst, so that slot 1 starts at time 0.
			if s.samples = c.modulator.Modulate(s.samples[:0], e.Bits); e.Time == 0 {
				s.samples = s.samples[min(modem.DQPSKDelay, len(s.samples)):]
			}
			c.keying.Write(s.samples)
		}
		if err != nil {
			return
		}
	}
}

// distribute hands a downlink's message to the radios that receive it.
func (c *carrier) distribute(m *mac.Message) {
	name := ""
	for _, r := range c.site.driver.radios {
		if r.station.Tuned() != c.Downlink.FreqHz || !r.station.Wants(m) || r.strongest(c.Downlink.FreqHz) != c {
			continue
		}
		if name == "" {
			name = nameOf(m)
		}
		// The shared receiver has already joined the fragments, any of which could be lost.
		if r.Receives(c.site.Site, name, 1+len(m.SDU)/mac.SCHF.Bits()) {
			r.station.Hear(m)
		}
	}
}

// nameOf names a message by its highest layer.
func nameOf(m *mac.Message) string {
	if m.LLC == nil {
		return m.MAC.Name()
	}
	if p, err := l3tetra.Parse(m.Link, m.SDU); err == nil {
		return p.Name()
	}
	return m.LLC.Name()
}

// radio is a radio's transmitter and its observer.
type radio struct {
	*sim.Radio
	driver  *driver
	station *l3tetra.Radio
}

// strongest returns the carrier that the radio hears on a frequency, or nil.
func (r *radio) strongest(hz int64) (best *carrier) {
	bestLevel := 0.0
	for _, c := range r.driver.byHz[hz] {
		if dBm, inRange := r.Level(c.site.Site); inRange && !c.Failed() && (best == nil || dBm > bestLevel) {
			best, bestLevel = c, dBm
		}
	}
	return best
}

func (r *radio) level(hz int64) (dBm float64, heard bool) {
	if c := r.strongest(hz); c != nil {
		return r.Level(c.site.Site)
	}
	return 0, false
}

// Event adds what the radio sends to the truth, if its uplink is in the band.
func (r *radio) Event(e l3.Event) {
	if c := r.strongest(e.Head().FreqHz); c != nil && c.Uplink.InBand() {
		r.Radio.Event(e)
	}
}

func (r *radio) tick(now float64) {
	emissions, err := r.station.Advance(now)
	r.driver.Fail(err)
	for i := range emissions {
		if e := &emissions[i]; r.strongest(e.CarrierHz) != nil {
			r.send(r.strongest(e.CarrierHz).Uplink, e)
		}
	}
}

// send modulates a burst after its phase reference. The pulses of its first and last
// symbols are its ramps, which so stay within the channel.
func (r *radio) send(uplink *sim.Path, e *mac.Emission) {
	reference := make(fec.Bits, modem.DQPSKSamplesPerSymbol)
	var m modem.DQPSKModulator
	samples := m.Pause(m.Modulate(m.Modulate(nil, reference), e.Bits), 2*modem.DQPSKDelay+len(reference))
	uplink.Key(e.Time-float64(modem.DQPSKDelay+len(reference))/phy.Rate, r.Radio).Write(samples)
	e.Slot = 0 // as an uplink does not show it
	r.driver.log(uplink, e, r.Radio)
}

// log enters a burst in the truth and the chart. All below layer 3 is routine.
func (d *driver) log(path *sim.Path, e *mac.Emission, from *sim.Radio) {
	for _, block := range e.Blocks {
		path.Block(e.Time, e.Slot, block.Channel.String(), block.Bits)
	}
	for _, c := range e.Carried {
		sent, link := sim.Sent{T: e.Time, Slot: e.Slot, From: from, Routine: true}, mac.Uplink
		if from == nil {
			link, sent.To = mac.Downlink, d.addressee(&c)
		}
		for _, sent.PDU = range []pdu.PDU{c.MAC, c.LLC} {
			if sent.PDU != nil {
				path.Log(sent)
			}
		}
		if len(c.SDU) == 0 {
			continue
		}
		p, err := l3tetra.Parse(link, c.SDU)
		if d.Fail(err); err == nil {
			sent.PDU, sent.Routine = p, c.Routine
			path.Log(sent)
		}
	}
}

func (d *driver) addressee(c *mac.Carried) string {
	if c.Address == 0 || c.Address > maxSSI {
		return ""
	}
	return d.Party(int64(c.Address), d.byID[int64(c.Address)] == nil)
}

package nxdnsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// typeD is a network of Type-D sites and radios.
type typeD struct {
	*sim.Network
	sites     []*site
	repeaters []*repeater
	radios    []*radio
	ticks     int
	// heard is the frames that the receivers have found since the last tick.
	heard []func()
}

type site struct {
	*sim.Site
	config     nxdn.ControllerConfig
	controller *nxdn.Controller
}

type repeater struct {
	*sim.Channel
	site    *site
	encoder *mac.Encoder
	transmitter
	chart
}

type radio struct {
	*sim.Radio
	config nxdn.RadioConfig
	unit   *nxdn.Radio
	// on is the repeater that its transmission goes to.
	on *repeater
	transmitter
	chart
}

func newTypeD(n *sim.Network) sim.Driver {
	d := &typeD{Network: n}
	for i, s := range n.Sites {
		d.sites = append(d.sites, &site{Site: s, config: readSite(s, i)})
	}
	checkSites(d.sites)
	for _, r := range n.Radios {
		config := d.readRadio(r)
		unit, err := nxdn.NewRadio(config, r, r.Rand)
		if err != nil {
			r.Settings.Fail("", "%v", err)
			return nil
		}
		d.radios = append(d.radios, &radio{Radio: r, config: config, unit: unit, transmitter: transmitter{network: n, rate: phy.Rate4800, radio: r}})
	}
	var previous *nxdn.Controller
	for _, s := range d.sites {
		s.admit(d.radios)
		controller, err := nxdn.NewController(s.config, previous, s, s.Rand)
		if err != nil {
			s.Settings.Fail("channels", "%v", err)
			return nil
		}
		s.controller, previous = controller, controller
		d.addRepeaters(s)
	}
	return d
}

func (d *typeD) addRepeaters(s *site) {
	seed := readSeed(s.Site)
	encoder, err := mac.NewEncoder(seed)
	d.Fail(err)
	whitening, err := phy.NewWhitening(seed)
	d.Fail(err)
	for _, channel := range s.Channels {
		p := &repeater{Channel: channel, site: s, encoder: encoder, transmitter: transmitter{network: d.Network, rate: phy.Rate4800}}
		d.repeaters = append(d.repeaters, p)
		if len(d.radios) == 0 {
			continue
		}
		listen(channel.Uplink, whitening, func(f nxdn.Frame) {
			d.heard = append(d.heard, func() { s.controller.Hear(uint8(p.Number), survivors(f, s.Receives)) })
		})
		listen(channel.Downlink, whitening, func(f nxdn.Frame) {
			d.heard = append(d.heard, func() { d.broadcast(p, f) })
		})
	}
}

func (d *typeD) broadcast(from *repeater, f nxdn.Frame) {
	for _, r := range d.radios {
		if dBm, inRange := r.Level(from.Site); inRange && int64(r.unit.Tuned(f.Time)) == from.Downlink.FreqHz {
			r.unit.Hear(survivors(f, func(name string, blocks int) bool { return r.Receives(from.Site, name, blocks) }), dBm)
		}
	}
}

func (d *typeD) Tick(now float64) error {
	for _, p := range d.repeaters {
		p.site.controller.SetFailed(uint8(p.Number), p.Failed())
	}
	for _, s := range d.sites {
		if s.controller.Advance(now); d.ticks == 0 {
			s.Event(s.controller.System())
		}
	}
	for _, r := range d.radios {
		r.unit.Advance(now)
	}
	for _, hear := range d.heard {
		hear()
	}
	d.heard = d.heard[:0]
	for i := 0; d.ticks%2 == 0 && i < len(d.repeaters); i++ {
		d.runRepeater(d.repeaters[i], now+frameOffset)
	}
	for _, r := range d.radios {
		d.runRadio(r, now)
	}
	d.ticks++
	return nil
}

func (d *typeD) runRepeater(p *repeater, at float64) {
	f, onAir := p.site.controller.Next(uint8(p.Number))
	if !onAir {
		p.stop()
		return
	}
	f.Time = at
	frame, err := f.Encode()
	d.Fail(err)
	p.log(d.Network, p.Downlink, nil, &f)
	p.send(p.Downlink, p.encoder, at, frame)
}

func (d *typeD) runRadio(r *radio, now float64) {
	s, due := r.unit.Next(now + phy.Rate4800.LeadSeconds() + 1/d.Protocol.Rate)
	if !due {
		return
	}
	if r.keying == nil {
		r.on = d.nearest(r, s.Repeater)
	}
	if r.on == nil {
		return
	}
	path := r.on.Uplink
	if s.TalkAround {
		path = r.on.Downlink
	}
	frame, err := s.Encode()
	d.Fail(err)
	r.log(d.Network, path, r.Radio, &s.Frame)
	if r.send(path, r.on.encoder, s.Time, frame); s.Last {
		r.stop()
	}
}

// nearest returns the strongest of the repeaters that share a frequency, or nil.
func (d *typeD) nearest(r *radio, tuned nxdn.Repeater) (best *repeater) {
	const outOfRange = -1000
	strongest := 0.0
	for _, p := range d.repeaters {
		dBm, inRange := r.Level(p.Site)
		if !inRange {
			dBm = outOfRange
		}
		if p.Downlink.FreqHz == int64(tuned.Downlink) && (best == nil || dBm > strongest) {
			best, strongest = p, dBm
		}
	}
	return best
}

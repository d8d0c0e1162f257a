package nxdnsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// typeC is a network of control channels that only broadcast.
type typeC struct {
	network *sim.Network
	rate    phy.Rate
	sites   []*controlSite
	frames  int
}

type controlSite struct {
	*sim.Site
	channel nxdn.ControlChannel
	encoder *mac.Encoder
	transmitter
}

func newTypeC(n *sim.Network, rate phy.Rate) sim.Driver {
	// A local system has 17 bits of system code and 5 of site code (TS 1-A table 6.5-1).
	const local, maxSystem, maxSite = 1, 1<<17 - 2, 30
	if len(n.Radios) > 0 {
		n.Radios[0].Settings.Fail("", "a type-c site only broadcasts, and takes no radios")
	}
	d := &typeC{network: n, rate: rate}
	for i, site := range n.Sites {
		c := nxdn.ControlChannel{
			RAN: uint8(1 + i%63), Number: uint16(site.Channels[0].Number),
			Location: nxdn.Location{Category: local, System: 1, Site: uint16(1 + i%maxSite)},
		}
		settings.Int(site.Settings, "ran", &c.RAN, 0, 63)
		settings.Int(site.Settings, "system", &c.Location.System, 1, maxSystem)
		settings.Int(site.Settings, "site_code", &c.Location.Site, 1, maxSite)
		if len(site.Channels) > 1 {
			site.Settings.Fail("channels", "a type-c site has one channel, its control channel")
		} else if c.Number == 0 {
			site.Channels[0].Settings.Fail("number", "a control channel's number is from 1 to %d", maxControlChannel)
		}
		encoder, err := mac.NewEncoder(readSeed(site))
		n.Fail(err)
		d.sites = append(d.sites, &controlSite{site, c, encoder, transmitter{network: n, rate: rate}})
	}
	for _, s := range d.sites {
		for _, other := range d.sites {
			if other != s {
				s.channel.Neighbours = append(s.channel.Neighbours, nxdn.Neighbour{
					Location: other.channel.Location, Number: uint8(1 + len(s.channel.Neighbours)), Control: nxdn.Channel{Number: other.channel.Number},
				})
			}
		}
	}
	return d
}

func (*typeC) Verbs() map[string]sim.Verb { return nil }

func (d *typeC) Tick(now float64) error {
	at := frameOffset + float64(d.frames)*d.rate.FrameSeconds()
	if at > now+tickSeconds {
		return nil
	}
	for _, s := range d.sites {
		if d.frames == 0 {
			s.Event(s.channel.System())
		}
		frame, message, err := s.channel.Next()
		if err != nil {
			return err
		}
		path := s.Channels[0].Downlink
		path.Log(sim.Sent{T: at, PDU: message, Routine: true})
		s.send(path, s.encoder, at, frame)
	}
	d.frames++
	return nil
}

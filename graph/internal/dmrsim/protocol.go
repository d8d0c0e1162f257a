// Package dmrsim joins DMR Tier III's radios and controller to a scenario's paths.
package dmrsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

// Protocol is DMR's part in scenarios.
var Protocol = &sim.Protocol{
	Name: "dmr", Rate: phy.Rate, HalfWidthHz: 6250, SymbolRate: phy.SymbolRate,
	ReceiveRate: phy.Rate, PassHz: 2500, StopHz: 5700,
	// A radio knows whether a slot is withdrawn one tick after that slot has begun.
	Tick: phy.SlotSeconds, UplinkLag: phy.SlotSeconds + 0.005,
	// Gateways and absolute channels lie above these (tables 6.16 and A.8).
	MaxRadio: 0xFFFCDF, MaxGroup: 0xFFFFFF, MaxChannel: dmr.AbsoluteChannel - 1,
	New: newDriver,
	Busy: sim.Busy{
		RasterHz: 6250, SpacingHz: 25000, MinChannels: 2, FirstRadio: 2001, FirstGroup: 101, Settle: 4, Pace: 5,
	},
}

type driver struct {
	*sim.Network
	controller *dmr.Controller
	carriers   []*carrier
	terminals  []*terminal
	// due holds a tick's actions until the slot that began before them has been filled.
	due []func()
}

func newDriver(n *sim.Network) sim.Driver {
	d := &driver{Network: n}
	config := dmr.ControllerConfig{Keys: map[dmr.Address]dmr.Key{}}
	for i := range n.Sites {
		config.Sites = append(config.Sites, readSite(n, i, config.Sites))
	}
	for _, r := range n.Radios {
		radio, networkKey := readRadio(n, r, config.Sites)
		config.Keys[radio.ID] = networkKey
		d.terminals = append(d.terminals, &terminal{Radio: r, station: dmr.NewRadio(radio), driver: d})
	}
	d.controller = dmr.NewController(config)
	for i, site := range n.Sites {
		for _, channel := range site.Channels {
			d.carriers = append(d.carriers, newCarrier(d, i, channel, config.Sites[i].ColourCode))
		}
	}
	return d
}

func (d *driver) Tick(now float64) error {
	for _, t := range d.terminals {
		t.station.Advance(now)
	}
	d.controller.Advance(now)
	for _, c := range d.carriers {
		d.controller.SetFailed(c.site, c.Number, c.Failed())
		c.deliver()
	}
	for _, t := range d.terminals {
		t.transmit(now)
	}
	for _, act := range d.due {
		act()
	}
	d.due = nil
	for _, c := range d.carriers {
		for c.transmitter.Time() < now+d.Protocol.Tick {
			c.transmit()
		}
	}
	return nil
}

// Package mptsim joins MPT 1327's radios and controllers to a scenario's paths.
package mptsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	bitSeconds = 1.0 / modem.FFSKBitRate
	// A radio answers 24 bits after a message, which it knows 10 bits and up to a
	// tick after its end.
	tickSeconds = 32 * bitSeconds
	uplinkLag   = tickSeconds

	lastAddress = 1<<20 - 1
	lastChannel = 1<<10 - 1
)

// Protocol is MPT 1327 with the profile of MPT 1343.
var Protocol = &sim.Protocol{
	Name: "mpt1327", Rate: phy.TransmitRate, HalfWidthHz: 6250, SymbolRate: modem.FFSKBitRate,
	ReceiveRate: modem.FFSKRate, PassHz: phy.PassHz, StopHz: phy.StopHz,
	Tick: tickSeconds, UplinkLag: uplinkLag, MaxRadio: lastAddress, MaxGroup: lastAddress, MaxChannel: lastChannel,
	New: newDriver,
	// The identities are units 20 up of fleet 3100, and groups 90 up of fleet 5498.
	Busy: sim.Busy{RasterHz: 12500, SpacingHz: 25000, MinChannels: 2, FirstRadio: 2200, FirstGroup: 6996, Settle: 6, Pace: 7,
		// Without noise, rounding FFSK to 8 bits makes copies of it that decode.
		SiteKeys: []string{"impairments: {es_n0_db: 40}", "register_at_switch_on: true"}},
}

type driver struct {
	*sim.Network
	sites  []*site
	radios []*radio
	// keyers are the radios' transmissions that are under way.
	keyers []*keyer
}

func newDriver(n *sim.Network) sim.Driver {
	d := &driver{Network: n}
	configs := readSites(n)
	for i, s := range n.Sites {
		d.sites = append(d.sites, newSite(d, s, configs[i]))
	}
	for _, r := range n.Radios {
		d.radios = append(d.radios, newRadio(d, r, readRadio(r, configs, slices.Index(n.Sites, r.Home()))))
	}
	return d
}

func (d *driver) Tick(now float64) error {
	for _, r := range d.radios {
		r.unit.Advance(now)
	}
	for _, s := range d.sites {
		s.advance(now)
	}
	for _, s := range d.sites {
		for _, c := range s.channels {
			c.deliver()
			c.keyer.run(now + tickSeconds)
		}
	}
	for _, k := range d.keyers {
		k.run(now + tickSeconds)
	}
	d.keyers = slices.DeleteFunc(d.keyers, (*keyer).idle)
	return nil
}

func (d *driver) radioOf(a *sim.Action) *radio { return d.radios[slices.Index(d.Radios, a.Radio)] }

func (d *driver) controllerOf(a *sim.Action) *mpt1327.Controller {
	return d.sites[slices.Index(d.Sites, a.Site)].controller
}

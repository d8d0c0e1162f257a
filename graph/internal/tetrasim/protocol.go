// Package tetrasim joins TETRA's radios and controller to a scenario.
package tetrasim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

const (
	slotSeconds = float64(phy.SlotBits) / phy.Rate
	// maxSSI is the last identity before the one that addresses all.
	maxSSI = 1<<24 - 2
)

// Protocol is how TETRA takes part in scenarios.
var Protocol = &sim.Protocol{
	Name: "tetra", Rate: phy.Rate, HalfWidthHz: 12500, SymbolRate: phy.Rate / modem.DQPSKSamplesPerSymbol,
	ReceiveRate: phy.Rate, PassHz: 12500, StopHz: 17500,
	Tick: slotSeconds, UplinkLag: slotSeconds, MaxRadio: maxSSI, MaxGroup: maxSSI, MaxChannel: 4095,
	New: newDriver,
	Busy: sim.Busy{
		RasterHz: 12500, SpacingHz: 25000, MinChannels: 1, FirstRadio: 2001, FirstGroup: 101, Settle: 2, Pace: 5,
	},
}

type driver struct {
	*sim.Network
	controller *l3tetra.Controller
	sites      []*site
	radios     []*radio
	byID       map[int64]*radio
	// byHz lists the carriers on each downlink frequency.
	byHz map[int64][]*carrier
}

func (d *driver) Tick(now float64) error {
	for _, r := range d.radios {
		r.tick(now)
	}
	d.Fail(d.controller.Advance(now))
	for _, s := range d.sites {
		s.tick(now)
	}
	return nil
}

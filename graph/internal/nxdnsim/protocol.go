// Package nxdnsim puts NXDN's stations in scenarios: Type-D sites with their radios,
// and Type-C control channels that only broadcast.
package nxdnsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

const (
	// tickSeconds is half a frame at 4800 bit/s, and a whole one at 9600.
	tickSeconds = 0.04
	// frameOffset puts a downlink's frames far enough after a tick for their preamble.
	frameOffset = 0.0125

	// A Type-D identity is a prefix up to 30 and a number up to 2000 (TS 1-F clause 19.4).
	numbersPerPrefix, maxPrefix, maxNumber = 2048, 30, 2000
	maxID                                  = maxPrefix*numbersPerPrefix + maxNumber
	maxRepeater                            = 30
	maxControlChannel                      = 1023 // TS 1-A clause 6.5.31
)

// Protocol is NXDN in scenarios.
var Protocol = func() *sim.Protocol {
	p := protocolAt(phy.Rate4800)
	p.New, p.Variant = newTypeD, variant
	return p
}()

func protocolAt(rate phy.Rate) *sim.Protocol {
	p := &sim.Protocol{
		Name: "nxdn", Rate: 2 * rate.SampleRate(), HalfWidthHz: 3125, SymbolRate: float64(rate / 2),
		ReceiveRate: rate.SampleRate(), PassHz: 1100, StopHz: 3100,
		Tick: tickSeconds, MaxRadio: maxID, MaxGroup: maxID, MaxChannel: maxRepeater,
		Busy: sim.Busy{
			RasterHz: 6250, SpacingHz: 25000, MinChannels: 1,
			FirstRadio: numbersPerPrefix + 101, FirstGroup: numbersPerPrefix + 11, Settle: 10, Pace: 5.5,
		},
	}
	if rate == phy.Rate9600 {
		p.HalfWidthHz, p.PassHz, p.StopHz = 6250, 2200, 5800
	}
	return p
}

// kind is what all the sites of a network share.
type kind struct {
	typeC bool
	rate  phy.Rate
}

func readKind(site *sim.Site) kind {
	name, rate := "type-d", "4800"
	settings.Choice(site.Settings, "variant", &name, "type-d", "type-c")
	settings.Choice(site.Settings, "bit_rate", &rate, "4800", "9600")
	k := kind{typeC: name == "type-c", rate: phy.Rate4800}
	if rate == "9600" {
		if k.rate = phy.Rate9600; !k.typeC {
			site.Settings.Fail("bit_rate", "Type-D runs at 4800 bit/s only")
		}
	}
	return k
}

func variant(first *sim.Site) *sim.Protocol {
	k := readKind(first)
	p, build := protocolAt(k.rate), newTypeD
	if k.typeC {
		p.MaxChannel = maxControlChannel
		build = func(n *sim.Network) sim.Driver { return newTypeC(n, k.rate) }
	}
	p.New = func(n *sim.Network) sim.Driver {
		for _, site := range n.Sites[1:] {
			if readKind(site) != k {
				site.Settings.Fail("variant", "the sites of a network have one variant and one bit_rate")
				return nil
			}
		}
		return build(n)
	}
	return p
}

func readSeed(site *sim.Site) int {
	seed := phy.StandardSeed
	settings.Int(site.Settings, "whitening_seed", &seed, 1, 511)
	return seed
}

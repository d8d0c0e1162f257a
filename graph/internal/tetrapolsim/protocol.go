// Package tetrapolsim joins TETRAPOL's terminals and network to the paths of a
// scenario.
package tetrapolsim

import (
	"maps"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	samplesPerBit = 4
	rate          = samplesPerBit * modem.GMSKBitRate
	uplinkLag     = 3 * phy.FrameSeconds
	// lowestUHF is where the coding of frames changes, unless a site says which it uses.
	lowestUHF = 150e6
)

// Protocol is TETRAPOL's part in scenarios.
var Protocol = &sim.Protocol{
	Name: "tetrapol", Rate: rate, HalfWidthHz: 6250, SymbolRate: modem.GMSKBitRate,
	ReceiveRate: modem.GMSKRate, PassHz: 3400, StopHz: 6400,
	Tick: phy.FrameSeconds, UplinkLag: uplinkLag,
	MaxRadio: 999_999_999, MaxGroup: 0xffd, MaxChannel: 0xfff,
	New: newDriver,
	Busy: sim.Busy{
		RasterHz: 12500, SpacingHz: 25000, MinChannels: 3, FirstRadio: 101500001, FirstGroup: 311, Settle: 8, Pace: 7,
		SiteKeys: []string{"attach: false", "uncoded: omit"},
		Messages: [2]string{1: "do: data, data: 01ff07"},
	},
}

type driver struct {
	*sim.Network
	controller *tetrapol.Controller
	radios     []*radio
	carriers   []*carrier
	// omitUncoded lets an uplink in the band go without what has no coding.
	omitUncoded bool
	// passing holds the messages without a coding that are on their way.
	passing []*passage
}

func newDriver(n *sim.Network) sim.Driver {
	d := &driver{Network: n}
	config := tetrapol.ControllerConfig{Parameters: readParameters(n.Sites[0].Settings), Rand: n.Sites[0].Rand}
	uncoded := "refuse"
	settings.Choice(n.Sites[0].Settings, "uncoded", &uncoded, "refuse", "omit")
	d.omitUncoded = uncoded == "omit"
	for i, site := range n.Sites {
		config.Cells = append(config.Cells, d.readCell(i, site))
	}
	for _, r := range n.Radios {
		if subscriber, subscribed := d.readRadio(r, config.Parameters); subscribed {
			config.Subscribers = append(config.Subscribers, subscriber)
		}
	}
	d.controller = tetrapol.NewController(config)
	return d
}

func readParameters(site *settings.Map) tetrapol.Parameters {
	const shortest, mostRepeats = 0.02, 100
	parameters, keys := tetrapol.DefaultParameters(), site.Section("timers")
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		value := parameters[name]
		if count := int(value); name[0] == 'N' || name == "access_tries" {
			settings.Int(keys, name, &count, 1, mostRepeats)
			value = float64(count)
		} else {
			keys.Seconds(name, &value, shortest, sim.MaxSeconds)
		}
		parameters[name] = value
	}
	return parameters
}

func (d *driver) readCell(index int, site *sim.Site) tetrapol.CellConfig {
	keys := site.Settings
	cell := tetrapol.CellConfig{
		Country: 2, Network: 1, BaseNetwork: 10, Switch: index / 64 % 16, Station: index % 64, Region: 101,
		DownlinkCode: 67, UplinkCode: uint8(1 + (63+index)%127), Attach: true, TwicePaged: true, Observer: audible{site},
	}
	settings.Int(keys, "country", &cell.Country, 0, 255)
	settings.Int(keys, "system", &cell.Network, 0, 15)
	settings.Int(keys, "base_network", &cell.BaseNetwork, 0, 255)
	settings.Int(keys, "switch", &cell.Switch, 0, 15)
	settings.Int(keys, "station", &cell.Station, 0, 63)
	settings.Int(keys, "region", &cell.Region, 0, 999)
	settings.Int(keys, "scrambling", &cell.DownlinkCode, 0, 127)
	settings.Int(keys, "uplink_scrambling", &cell.UplinkCode, 0, 127)
	settings.Ints(keys, "groups", &cell.Groups, 0, d.Protocol.MaxGroup)
	settings.Int(keys, "registration_class", &cell.RegistrationClass, 0, 15)
	settings.Int(keys, "capacity", &cell.Capacity, 1, math.MaxInt32)
	settings.Int(keys, "key_index", &cell.KeyIndex, 0, 14)
	keys.Bool("attach", &cell.Attach)
	keys.Bool("twice_paged", &cell.TwicePaged)
	keys.Bool("refuse_emergencies", &cell.RefuseEmergencies)

	band, name := phy.UHF, "uhf"
	if site.Channels[0].Downlink.FreqHz < lowestUHF {
		name = "vhf"
	}
	if settings.Choice(keys, "coding", &name, "uhf", "vhf"); name == "vhf" {
		band = phy.VHF
	}
	for i, channel := range site.Channels {
		cell.Channels = append(cell.Channels, channel.Number)
		d.carriers = append(d.carriers, d.newCarrier(channel, index, i, band))
	}
	return cell
}

// audible is a site's observer. Only a traffic channel says who talks, so that is
// part of a band's truth only if the channel is in it.
type audible struct{ *sim.Site }

func (a audible) Event(e l3.Event) {
	if call, ok := e.(*l3.Call); ok && call.Channel.Known && !a.Channel(call.Channel.Value).Downlink.InBand() {
		if call.Phase == l3.Update {
			return
		}
		if call.Group {
			call.Source = l3.Optional[int64]{}
		}
	}
	a.Site.Event(e)
}

func (d *driver) Tick(now float64) error {
	d.deliverPassing(now)
	d.Fail(d.controller.Advance(now))
	for _, r := range d.radios {
		d.Fail(r.terminal.Advance(now))
		r.talk(now)
	}
	// A modulator's output trails its input, so downlinks run a frame ahead.
	for _, c := range d.carriers {
		if now == 0 && c.index == 0 {
			c.transmit(0)
		}
		c.transmit(now + phy.FrameSeconds)
	}
	return nil
}

package tetrasim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

const deepestEconomy = 7

func newDriver(n *sim.Network) sim.Driver {
	d := &driver{Network: n, byID: map[int64]*radio{}, byHz: map[int64][]*carrier{}}
	// The first site's keys hold for the whole network. MCC 901 is no country's.
	first, home := n.Sites[0].Settings, mac.Cell{MCC: 901, MNC: 9999}
	settings.Int(first, "mcc", &home.MCC, 0, 1<<10-1)
	settings.Int(first, "mnc", &home.MNC, 0, 1<<14-1)
	network, usual := l3tetra.ControllerConfig{Parameters: l3tetra.DefaultControllerParameters()}, l3tetra.DefaultRadioParameters()
	timers := first.Section("timers")
	readControllerParameters(timers, &network.Parameters)
	readRadioParameters(timers, &usual)

	var mainCarriers []int64
	for i, s := range n.Sites {
		cell := l3tetra.CellConfig{Cell: home, LA: uint16(i + 1), Parameters: usual.Parameters}
		cell.ColourCode = i%63 + 1
		if !d.addSite(s, &cell) {
			return nil
		}
		if network.Cells = append(network.Cells, cell); !slices.Contains(mainCarriers, cell.CarriersHz[0]) {
			mainCarriers = append(mainCarriers, cell.CarriersHz[0])
		}
	}
	for _, r := range n.Radios {
		d.addRadio(r, l3tetra.RadioConfig{MCC: home.MCC, MNC: home.MNC, CarriersHz: mainCarriers, Parameters: usual})
		network.Subscribers = append(network.Subscribers, uint32(r.ID))
	}
	var err error
	if d.controller, err = l3tetra.NewController(network); err != nil {
		timers.Fail("T310", "%v", err)
		return nil
	}
	for i, s := range d.sites {
		s.start(d.controller.Base(i))
	}
	return d
}

func readControllerParameters(keys *settings.Map, t *l3tetra.ControllerParameters) {
	keys.Seconds("hang", &t.Hang, 0, sim.MaxSeconds)
	keys.Seconds("inactivity", &t.Inactivity, 0, sim.MaxSeconds)
	keys.Seconds("ringing", &t.Ringing, 0.5, 60)
	keys.Seconds("queue", &t.Queue, 0, 60)
	keys.Seconds("silence", &t.Silence, 0.5, sim.MaxSeconds)
	keys.Seconds("late_entry", &t.LateEntry, 0.5, sim.MaxSeconds)
	keys.Seconds("T310", &t.T310, 0, sim.MaxSeconds)
}

func readRadioParameters(keys *settings.Map, t *l3tetra.RadioParameters) {
	for _, timer := range []struct {
		name    string
		seconds *float64
	}{
		{"T301", &t.T301}, {"T302", &t.T302}, {"T303", &t.T303}, {"T306", &t.T306}, {"T307", &t.T307}, {"T308", &t.T308},
		{"T311", &t.T311}, {"T351", &t.T351}, {"T352", &t.T352}, {"T353", &t.T353},
	} {
		keys.Seconds(timer.name, timer.seconds, 0.1, sim.MaxSeconds)
	}
	const mostFrames = 18 * 60
	settings.Int(keys, "N351", &t.N351, 1, 4)
	settings.Int(keys, "N.252", &t.N252, 0, 5)
	settings.Int(keys, "T.251", &t.T251, 2, mostFrames)
	settings.Int(keys, "T.202", &t.T202, 2, mostFrames)
	settings.Int(keys, "T.205", &t.T205, 2, mostFrames)
	settings.Int(keys, "T.206", &t.T206, 2, mostFrames)
}

// addSite completes a cell from its site's keys, and reports whether its carriers can be numbered.
func (d *driver) addSite(s *sim.Site, cell *l3tetra.CellConfig) bool {
	const illegalMS, lowestLevel, highestLevel, levelStep = 2, -125, -50, 5
	keys, info := s.Settings, &cell.SysInfo
	cell.SysInfo, cell.RejectCause, cell.DeepestEconomy = l3tetra.DefaultSysInfo(), illegalMS, deepestEconomy
	settings.Int(keys, "colour_code", &cell.ColourCode, 0, 63)
	settings.Int(keys, "la", &cell.LA, 0, 1<<14-1)
	settings.Ints(keys, "barred", &cell.Barred, 1, maxSSI)
	settings.Int(keys, "reject_cause", &cell.RejectCause, 1, 31)
	settings.Int(keys, "economy", &cell.DeepestEconomy, 0, deepestEconomy)
	settings.Int(keys, "duplex_spacing", &info.Band.DuplexSpacing, 0, 7)
	settings.Int(keys, "imm", &info.AccessCodeA.Immediate, 0, 15)
	settings.Int(keys, "wt", &info.AccessCodeA.WaitingTime, 2, 15)
	settings.Int(keys, "nu", &info.AccessCodeA.Transmissions, 0, 15)
	if level := 0; settings.Int(keys, "min_level", &level, lowestLevel, highestLevel) {
		if info.MinRxLevel = uint8((level - lowestLevel) / levelStep); level%levelStep != 0 {
			keys.Fail("min_level", "min_level is %d, and must be a multiple of %d", level, levelStep)
		}
	}
	info.Band.ReverseOperation = s.Channels[0].Uplink.FreqHz > s.Channels[0].Downlink.FreqHz

	added := &site{Site: s, driver: d}
	for _, channel := range s.Channels {
		hz := channel.Downlink.FreqHz
		if _, err := new(mac.Band).Locate(hz); err != nil {
			channel.Settings.Fail("freq", "%v", err)
			return false
		}
		c := &carrier{Channel: channel, site: added}
		cell.CarriersHz, added.carriers, d.byHz[hz] = append(cell.CarriersHz, hz), append(added.carriers, c), append(d.byHz[hz], c)
	}
	cell.Hears, cell.Observer, d.sites = added.hears, added, append(d.sites, added)
	return true
}

func (d *driver) addRadio(r *sim.Radio, config l3tetra.RadioConfig) {
	added := &radio{Radio: r, driver: d}
	if r.ID == 0 {
		r.Settings.Fail("id", "a TETRA radio cannot have the identity 0")
	}
	for _, group := range r.Groups {
		if d.checkGroup(r.Settings, "groups", group); !slices.Contains(config.Groups, uint32(group)) {
			config.Groups = append(config.Groups, uint32(group))
		}
	}
	settings.Int(r.Settings, "economy", &config.Economy, 0, deepestEconomy)
	readRadioParameters(r.Settings.Section("timers"), &config.Parameters)
	config.SSI, config.User, config.Rand, config.Level, config.Observer = uint32(r.ID), r.User, r.Rand, added.level, added
	var err error
	if added.station, err = l3tetra.NewRadio(config); err != nil {
		r.Settings.Fail("groups", "%v", err)
	}
	d.radios, d.byID[r.ID] = append(d.radios, added), added
}

func (d *driver) checkGroup(keys *settings.Map, key string, group int64) {
	if group == 0 {
		keys.Fail(key, "a TETRA group cannot have the identity 0")
	} else if r := d.Radio(group); r != nil {
		keys.Fail(key, "group %d has the identity of %s: in TETRA, radios and groups share their numbers", group, r.Name)
	}
}

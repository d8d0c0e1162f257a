package mptsim

import (
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	// The default code is of national network 1, for all categories, with the site's
	// place in the scenario as its area.
	firstSystem, systemStep = 0b1_00_000000001_001, 0b1_000
	lastSystem, lastArea    = 1<<15 - 1, 1<<9 - 1
	mostAdjacent            = 15
)

type siteConfig struct {
	mpt1327.ControllerConfig
	sync phy.Sync
	// registerAtSwitchOn is programmed into its radios.
	registerAtSwitchOn bool
}

type radioConfig struct {
	mpt1327.RadioConfig
	dialler mpt1327.Dialler
}

func readSites(n *sim.Network) []siteConfig {
	var groups []mpt1327.Address
	for _, r := range n.Radios {
		groups = append(groups, userAddresses(r.Settings, "groups", r.Groups...)...)
	}
	configs := make([]siteConfig, len(n.Sites))
	for i, s := range n.Sites {
		configs[i] = readSite(n, s, mpt1327.SystemCode(firstSystem+i%lastArea*systemStep))
		configs[i].Groups = append(configs[i].Groups, groups...)
		for _, r := range n.Radios {
			if slices.Contains(configs[i].Groups, mpt1327.Address(r.ID)) {
				r.Settings.Fail("id", "%d is also a group, and MPT 1327 has one range of addresses for both", r.ID)
			}
		}
	}
	for i := range configs {
		for j, other := range configs {
			if j != i && len(configs[i].Adjacent) < mostAdjacent {
				configs[i].Adjacent = append(configs[i].Adjacent, mpt1327.BCAST{System: other.System, Channel: other.Channels[0]})
			}
		}
	}
	return configs
}

func readSite(n *sim.Network, s *sim.Site, system mpt1327.SystemCode) siteConfig {
	keys, french := s.Settings, false
	c := siteConfig{mpt1327.ControllerConfig{System: system, Ring: true, Queue: 100, Parameters: mpt1327.DefaultParameters()}, phy.Control, false}
	if settings.Int(keys, "sys", &c.System, 0, lastSystem) && c.System.Label() == 0 {
		keys.Fail("sys", "the last three bits of sys are LAB, and 0 admits no radio: add 1 for all")
	}
	if keys.Bool("french", &french); french {
		c.sync = phy.FrenchControl
	}
	keys.Bool("ring", &c.Ring)
	keys.Bool("register_at_switch_on", &c.registerAtSwitchOn)
	settings.Int(keys, "queue", &c.Queue, 0, 10000)
	c.Registration.Records = 1
	settings.Int(keys, "registrations", &c.Registration.Records, 1, 3)
	c.Groups, c.Denied, c.Dispatchers = readAddresses(n, keys, "groups"), readAddresses(n, keys, "denied"), readAddresses(n, keys, "dispatchers")
	readParameters(keys.Section("timers"), &c.Parameters)
	c.Maintenance = readMaintenance(keys)
	for _, channel := range s.Channels {
		c.Channels = append(c.Channels, channel.Number)
		channel.CheckNumber()
	}
	return c
}

func readMaintenance(keys *settings.Map) mpt1327.MaintenanceParameters {
	// TSCLIM counts seconds up to 254, and minutes from 5 to 13 (MPT 1343 clause 11.5.5.4.5 c).
	const longestInSeconds, minute = 254, 60
	m, presselOn, limit := mpt1327.MaintenanceParameters{Interval: 5, OwnAddress: true}, true, 0
	keys.Bool("pressel_on", &presselOn)
	settings.Int(keys, "periodic", &m.Interval, 0, 31)
	m.NoPresselOn, m.NoPeriodic = !presselOn, m.Interval == 0
	settings.Int(keys, "call_limit", &limit, 10, 13*minute)
	switch {
	case limit <= longestInSeconds:
		m.Limit = uint8(limit)
	case limit%minute == 0:
		m.Limit = uint8(limit/minute - 4)
	default:
		keys.Fail("call_limit", "above %d seconds, call_limit must be whole minutes", longestInSeconds)
	}
	return m
}

// readAddresses reads a list of radios' names or of addresses.
func readAddresses(n *sim.Network, keys *settings.Map, key string) (addresses []mpt1327.Address) {
	var texts []string
	keys.Texts(key, &texts)
	for _, text := range texts {
		id, ok := settings.ParseInt(text)
		if i := slices.IndexFunc(n.Radios, func(r *sim.Radio) bool { return strings.EqualFold(r.Name, text) }); i >= 0 {
			id = n.Radios[i].ID
		} else if !ok || id < 0 || id > lastAddress {
			keys.Fail(key, "%s has %q, which is neither a radio nor an address", key, text)
			continue
		}
		addresses = append(addresses, userAddresses(keys, key, id)...)
	}
	return addresses
}

func userAddresses(keys *settings.Map, key string, ids ...int64) (addresses []mpt1327.Address) {
	for _, id := range ids {
		address := mpt1327.Address(id)
		if addresses = append(addresses, address); !address.Ident().IsUser() {
			keys.Fail(key, "the low 13 bits of %d are its ident, %d, which must be from 1 to %d", id, address.Ident(), mpt1327.LastUser)
		}
	}
	return addresses
}

func readParameters(keys *settings.Map, p *mpt1327.Parameters) {
	for _, t := range []struct {
		name  string
		value *float64
	}{
		{"TA", &p.TA}, {"TB", &p.TB}, {"TC", &p.TC}, {"TD", &p.TD}, {"TF", &p.TF}, {"TGG", &p.TGG}, {"TGI", &p.TGI}, {"TI", &p.TI},
		{"TJ", &p.TJ}, {"TN", &p.TN}, {"TP", &p.TP}, {"TS", &p.TS}, {"TT", &p.TT}, {"TW", &p.TW}, {"TX", &p.TX},
	} {
		keys.Seconds(t.name, t.value, 0.5, 70*60)
	}
	// The ranges are those of MPT 1343 table 6.1, where it has them.
	for _, c := range []struct {
		name      string
		value     *int
		low, high int64
	}{
		{"NR", &p.NR, 1, 255}, {"NE", &p.NE, 1, 255}, {"NI", &p.NI, 1, 255}, {"NT", &p.NT, 103, 1236}, {"NV", &p.NV, 1, 16},
		{"ND1", &p.ND1, 1, 15}, {"ND2", &p.ND2, 1, 15}, {"NPON", &p.NPON, 1, 5}, {"NPOFF", &p.NPOFF, 1, 5},
		{"NC1", &p.NC1, 2, 255}, {"NX1", &p.NX1, 0, 255}, {"NZ1", &p.NZ1, 1, 255},
		{"NC2", &p.NC2, 2, 255}, {"NX2", &p.NX2, 0, 255}, {"NZ2", &p.NZ2, 1, 255}, {"LZ", &p.LZ, 0, 9}, {"LA", &p.LA, 0, 9},
	} {
		settings.Int(keys, c.name, c.value, c.low, c.high)
	}
}

// readRadio programs a radio for its network, with the parameters of its home site.
func readRadio(r *sim.Radio, sites []siteConfig, home int) radioConfig {
	keys, category, fallBack := r.Settings, "A", true
	c := radioConfig{RadioConfig: mpt1327.RadioConfig{
		Address: userAddresses(keys, "id", r.ID)[0], Serial: uint64(r.ID), User: r.User, Home: sites[home].System,
		MultipleRegistration: true, Forgetful: sites[home].registerAtSwitchOn, Parameters: sites[home].Parameters,
	}}
	for _, id := range r.Groups {
		c.Groups = append(c.Groups, mpt1327.Address(id))
	}
	for _, s := range sites {
		c.ControlChannels, c.AllChannels = append(c.ControlChannels, s.Channels[0]), append(c.AllChannels, s.Channels...)
	}
	settings.Ints(keys, "hunt", &c.ControlChannels, 1, lastChannel)
	settings.Ints(keys, "zones", &c.Zones, 0, lastArea)
	settings.Ints(keys, "areas", &c.Areas, 0, lastArea)
	settings.Int(keys, "serial", &c.Serial, 0, 1<<38-1)
	settings.Choice(keys, "category", &category, "A", "B", "C", "D")
	c.Category = int(category[0] - 'A')
	keys.Bool("multiple_registration", &c.MultipleRegistration)
	if keys.Bool("fall_back", &fallBack); fallBack {
		c.FallBackChannel = sites[home].Channels[0]
	}
	readParameters(keys.Section("timers"), &c.Parameters)
	c.dialler = readDialler(keys, c.Address)
	return c
}

// readDialler reads the highest unit and group numbers of the radio's own fleet.
func readDialler(keys *settings.Map, own mpt1327.Address) mpt1327.Dialler {
	const firstNumberPrefix = 200
	d := mpt1327.Dialler{Units: mpt1327.Number{Prefix: firstNumberPrefix + int(own.Prefix())}, Technician: true}
	var texts []string
	keys.Texts("fleet", &texts)
	fleets, err := mpt1327.ParseFleets(texts)
	if err != nil {
		keys.Fail("fleet", "%v", err)
	}
	for _, highest := range fleets {
		if highest.IsGroup() {
			d.Groups = highest
		} else {
			d.Units = highest
		}
	}
	return d
}

package nxdnsim

import (
	"math"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

const (
	maxSystem = 1<<15 - 2 // TS 1-F clause 4.2.3
	maxSite   = 250
	maxESN    = 1<<48 - 1 // TS 1-F clause 19.1.1
	maxKeyID  = 63        // TS 1-F table 16.4-1
)

func readSite(s *sim.Site, index int) nxdn.ControllerConfig {
	keys, trunking := s.Settings, "multi"
	c := nxdn.ControllerConfig{Parameters: readParameters(keys.Section("timers")), Phone: true}
	settings.Int(keys, "area", &c.Area, 0, 1)
	settings.Ints(keys, "barred_radios", &c.BarredUnits, 1, maxID)
	settings.Ints(keys, "barred_groups", &c.BarredGroups, 1, maxID)
	settings.Ints(keys, "esns", &c.ESNs, 0, maxESN)
	keys.Bool("phone", &c.Phone)
	readRepeaters(s, &c.SitePlan)
	if settings.Choice(keys, "trunking", &trunking, "multi", "single"); trunking == "single" {
		return c
	}
	c.Location, c.Collect[0] = nxdn.Location{Integrator: 1, System: 1, Site: uint16(1 + index%maxSite)}, c.Repeaters[0].Number
	settings.Int(keys, "integrator", &c.Location.Integrator, 0, 15)
	settings.Int(keys, "system", &c.Location.System, 1, maxSystem)
	settings.Int(keys, "site_code", &c.Location.Site, 1, maxSite)
	readRepeaterNumber(s, keys, "collect", &c.Collect[0])
	readRepeaterNumber(s, keys, "second_collect", &c.Collect[1])
	keys.Bool("authenticate", &c.Authenticate)
	keys.Bool("write_channels", &c.WriteChannels)
	return c
}

func readRepeaterNumber(s *sim.Site, keys *settings.Map, key string, number *uint8) bool {
	given := settings.Int(keys, key, number, 1, maxRepeater)
	if given && s.Channel(int(*number)) == nil {
		keys.Fail(key, "%s has no channel %d", s.Name, *number)
	}
	return given
}

// readRepeaters makes the first channel the home of each prefix that none claims.
func readRepeaters(s *sim.Site, plan *nxdn.SitePlan) {
	for _, channel := range s.Channels {
		keys, number := channel.Settings, uint8(channel.Number)
		if channel.Number < 1 || channel.Number > maxRepeater {
			keys.Fail("number", "a repeater's number is from 1 to %d", maxRepeater)
			number = 1
		}
		if max(channel.Downlink.FreqHz, channel.Uplink.FreqHz) > math.MaxInt32 { // TS 1-F table 17.3-4
			keys.Fail("freq", "Type-D has frequencies up to %d Hz", math.MaxInt32)
		}
		plan.Repeaters = append(plan.Repeaters, nxdn.Repeater{Number: number, Downlink: uint32(channel.Downlink.FreqHz), Uplink: uint32(channel.Uplink.FreqHz)})
		if readRepeaterNumber(s, keys, "secondary", &plan.Secondary[number]) && plan.Secondary[number] == number {
			keys.Fail("secondary", "a repeater cannot stand in for itself")
		}
		var prefixes []int
		settings.Ints(keys, "prefixes", &prefixes, 0, maxPrefix)
		for _, prefix := range prefixes {
			if plan.Homes[prefix] != 0 {
				keys.Fail("prefixes", "prefix %d already has its home on repeater %d", prefix, plan.Homes[prefix])
			}
			plan.Homes[prefix] = number
		}
	}
	for prefix, home := range plan.Homes[:maxPrefix+1] {
		if home == 0 {
			plan.Homes[prefix] = plan.Repeaters[0].Number
		}
	}
}

// readParameters takes the ranges of TS 1-F tables 18.1-1 and 18.1-2, where they give one.
func readParameters(keys *settings.Map) nxdn.Parameters {
	const longest = 3600
	p := nxdn.DefaultParameters()
	settings.Int(keys, "Nr_ret", &p.NrRet, 0, 5)
	settings.Int(keys, "Ns_ret", &p.NsRet, 0, 5)
	settings.Int(keys, "N_retry_max", &p.NRetryMax, 1, 255)
	keys.Seconds("Tr_hold_lost", &p.TrHoldLost, 0, 10)
	keys.Seconds("Tr_hold", &p.TrHoldReleased, 0, 10)
	keys.Seconds("Tr_hold_message", &p.TrHoldMessage, 0, 30)
	keys.Seconds("Tr_tch", &p.TrTch, 1, longest)
	keys.Seconds("Tr_ack", &p.TrAck, 0.1, longest)
	keys.Seconds("Tr_idle", &p.TrIdle, 0.1, longest)
	keys.Seconds("Tr_site", &p.TrSite, 0.1, longest)
	keys.Seconds("Ts_ack", &p.TsAck, 0.1, longest)
	keys.Seconds("Ts_free", &p.TsFree, 0.1, longest)
	keys.Seconds("T_resp", &p.TResp, 0.1, longest)
	keys.Seconds("T_retry", &p.TRetry, 0.1, longest)
	return p
}

func checkSites(sites []*site) {
	for i, s := range sites {
		here, first := s.config.Location, sites[0].config.Location
		switch {
		case len(sites) > 1 && here.System == 0:
			s.Settings.Fail("trunking", "a single trunked system has one site")
		case here.System != first.System || here.Integrator != first.Integrator:
			s.Settings.Fail("system", "the sites of a network have one integrator and one system")
		case slices.ContainsFunc(sites[:i], func(other *site) bool { return other.config.Location == here }):
			s.Settings.Fail("site_code", "the network already has a site code %d", here.Site)
		}
	}
}

// admit tells a site what it knows of the radios: every serial number, unless it has its own list.
func (s *site) admit(radios []*radio) {
	for _, r := range radios {
		if !s.Settings.Has("esns") {
			s.config.ESNs = append(s.config.ESNs, r.config.ESN)
		}
		if r.config.Priority {
			s.config.PriorityUnits = append(s.config.PriorityUnits, r.config.ID)
		}
	}
}

func checkID(keys *settings.Map, key string, id int64) {
	if number := id % numbersPerPrefix; number < 1 || number > maxNumber {
		keys.Fail(key, "%d is prefix %d and number %d: an identity is %d times the prefix plus a number from 1 to %d",
			id, id/numbersPerPrefix, number, numbersPerPrefix, maxNumber)
	}
}

// checkGroup refuses a group whose calls the radio would never be told of.
func (d *typeD) checkGroup(keys *settings.Map, key string, r *sim.Radio, group int64) {
	checkID(keys, key, group)
	for _, s := range d.sites {
		if home, own := s.config.Home(uint16(group)), s.config.Home(uint16(r.ID)); home != own {
			keys.Fail(key, "at %s, group %d has its home on repeater %d, and %s on repeater %d", s.Name, group, home, r.Name, own)
		}
	}
}

func (d *typeD) readRadio(r *sim.Radio) nxdn.RadioConfig {
	const usualHeadDelay = 3 // TS 1-F figure 13.3-1
	keys, home := r.Settings, d.site(r.Home())
	c := nxdn.RadioConfig{
		Parameters: home.config.Parameters, ID: uint16(r.ID), ESN: uint64(r.ID), System: home.config.Location,
		Sites: d.readHuntList(r), HeadDelay: usualHeadDelay, Status: 1,
	}
	checkID(keys, "id", r.ID)
	for _, group := range r.Groups {
		d.checkGroup(keys, "groups", r, group)
		c.Groups = append(c.Groups, uint16(group))
	}
	settings.Ints(keys, "priority_groups", &c.PriorityGroups, 1, maxID)
	keys.Bool("priority", &c.Priority)
	settings.Int(keys, "esn", &c.ESN, 0, maxESN)
	settings.Int(keys, "system", &c.System.System, 1, maxSystem)
	settings.Int(keys, "head_delay", &c.HeadDelay, 0, 50)
	settings.Int(keys, "status", &c.Status, 1, 255)
	scrambler := keys.Section("keys")
	for _, name := range scrambler.Keys() {
		if id, ok := settings.ParseInt(name); ok && id >= 1 && id <= maxKeyID {
			settings.Int(scrambler, name, &c.Keys[id], 1, mac.MaxScramblerKey)
		} else {
			scrambler.Fail(name, "a key ID is from 1 to %d", maxKeyID)
		}
	}
	return c
}

// readHuntList puts the radio's own site first.
func (d *typeD) readHuntList(r *sim.Radio) []nxdn.SitePlan {
	var names []string
	listed := r.Settings.Texts("sites", &names)
	named := func(s *site) func(string) bool {
		return func(name string) bool { return strings.EqualFold(name, s.Name) }
	}
	plans := []nxdn.SitePlan{d.site(r.Home()).config.SitePlan}
	for _, s := range d.sites {
		if s.Site != r.Home() && (!listed || slices.ContainsFunc(names, named(s))) {
			plans = append(plans, s.config.SitePlan)
		}
		names = slices.DeleteFunc(names, named(s))
	}
	if len(names) > 0 {
		r.Settings.Fail("sites", "the radio's network has no site %q", names[0])
	}
	return plans
}

func (d *typeD) site(s *sim.Site) *site { return d.sites[slices.Index(d.Sites, s)] }

func (d *typeD) radio(r *sim.Radio) *radio { return d.radios[slices.Index(d.Radios, r)] }

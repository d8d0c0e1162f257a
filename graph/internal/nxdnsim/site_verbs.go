package nxdnsim

import (
	"math"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func (d *typeD) siteVerbs() map[string]sim.Verb {
	verbs := map[string]sim.Verb{}
	for name, prepare := range map[string]func(*sim.Action, *site) act{
		"authenticate": func(a *sim.Action, s *site) act { a.ReadAddressee(); return s.controller.Authenticate },
		"reregister":   reregister, "write": write, "phone": phone, "restrict": restrict, "halt": halt,
	} {
		verbs[name] = sim.Verb{BySite: true, Prepare: func(a *sim.Action) func(float64, *station.Request) {
			s := d.site(a.Site)
			do := prepare(a, s)
			checkTarget(a)
			return func(now float64, request *station.Request) {
				s.controller.Advance(now)
				do(request)
			}
		}}
	}
	return verbs
}

func needMultiSite(a *sim.Action, s *site) {
	if s.config.Location.System == 0 {
		a.Settings.Fail("do", "%s needs \"trunking: multi\"", a.Do)
	}
}

func reregister(a *sim.Action, s *site) act {
	needMultiSite(a, s)
	a.ReadAddressee()
	return s.controller.CommandRegistration
}

func write(a *sim.Action, s *site) act {
	// A record's length also counts its opcode and address (TS 1-F clause 17.1.1).
	const mostBytes = math.MaxUint16 - 3
	a.ReadAddressee()
	kind, record := "channels", s.controller.ChannelList
	switch settings.Choice(a.Settings, "record", &kind, "channels", "sites", "memory"); kind {
	case "sites":
		needMultiSite(a, s)
		record = s.controller.SiteList
	case "memory":
		var bytes []byte
		if a.Settings.Require("data"); a.Settings.Hex("data", &bytes) && len(bytes) > mostBytes {
			a.Settings.Fail("data", "data has %d bytes, and a record holds %d", len(bytes), mostBytes)
		}
		memory := &nxdn.SystemData{Opcode: nxdn.MemDataInfo, Data: fec.Unpack(bytes)}
		settings.Int(a.Settings, "address", &memory.Address, 0, math.MaxUint16)
		record = func() *nxdn.SystemData { return memory }
	}
	return func(request *station.Request) { s.controller.Write(request, record()) }
}

func phone(a *sim.Action, s *site) act {
	a.ReadAddressee()
	a.ReadTalk()
	speech := readSpeech(a)
	return func(request *station.Request) { s.controller.CallFromPhone(request, speech) }
}

func restrict(a *sim.Action, s *site) act {
	needMultiSite(a, s)
	var r nxdn.Restriction
	var groups []int
	a.Settings.Bool("calls", &r.Calls)
	a.Settings.Bool("registration", &r.Registration)
	a.Settings.Bool("maintenance", &r.Maintenance)
	settings.Int(a.Settings, "cycle", &r.Cycle, 0, 15)
	if !settings.Ints(a.Settings, "access_groups", &groups, 1, 4) && r.Cycle != 0 {
		groups = []int{1, 2, 3, 4}
	}
	for _, group := range groups {
		r.Access, r.Groups = true, r.Groups|1<<(group-1)
	}
	return func(request *station.Request) {
		s.controller.Restrict(r)
		request.Succeed()
	}
}

func halt(a *sim.Action, s *site) act {
	number := s.config.Repeaters[0].Number
	readRepeaterNumber(s.Site, a.Settings, "channel", &number)
	a.ReadTalk()
	return func(request *station.Request) { s.controller.Halt(request, number) }
}

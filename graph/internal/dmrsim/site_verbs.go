package dmrsim

import (
	"slices"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/dmr"
	"github.com/trunkwave/trunkwave/l3/station"
)

// siteAction is what an operator's verb does each time, once it has read its keys.
type siteAction func(c *dmr.Controller, site int, request *station.Request)

func (d *driver) siteVerbs() map[string]sim.Verb {
	prepares := map[string]func(*sim.Action) siteAction{
		"dispatch": dispatching(readText), "assign": dispatching(readRegrouping), "query": query, "clear": clearCall,
		"announce": announce, "mass_register": massRegister, "vote_now": d.voteNow, "restrict": restrict, "move_control": moveControl,
	}
	for _, order := range []dmr.Order{dmr.Authenticate, dmr.Stun, dmr.Revive, dmr.Kill, dmr.RadioCheck, dmr.Locate} {
		prepares[string(order)] = func(a *sim.Action) siteAction {
			a.ReadAddressee()
			return func(c *dmr.Controller, site int, request *station.Request) { c.Demand(site, request, order) }
		}
	}
	verbs := map[string]sim.Verb{}
	for name, prepare := range prepares {
		verbs[name] = sim.Verb{BySite: true, Prepare: func(a *sim.Action) func(float64, *station.Request) {
			do, site := prepare(a), slices.Index(d.Sites, a.Site)
			return func(_ float64, request *station.Request) {
				d.due = append(d.due, func() { do(d.controller, site, request) })
			}
		}}
	}
	return verbs
}

func dispatching(read func(*sim.Action) *dmr.UDT) func(*sim.Action) siteAction {
	return func(a *sim.Action) siteAction {
		content := read(a)
		checkTarget(a)
		return func(c *dmr.Controller, site int, request *station.Request) { c.Send(site, request, content) }
	}
}

func query(a *sim.Action) siteAction {
	a.ReadAddressee()
	format := pollFormats[choose(a.Settings, "for", 0, pollWords[:len(pollFormats)]...)]
	return func(c *dmr.Controller, site int, request *station.Request) { c.Poll(site, request, format) }
}

func clearCall(a *sim.Action) siteAction {
	a.ReadTarget(true)
	return func(c *dmr.Controller, _ int, request *station.Request) { c.Clear(request) }
}

func announcing(b dmr.Broadcast) siteAction {
	return func(c *dmr.Controller, site int, request *station.Request) { c.Announce(site, request, b) }
}

func announce(a *sim.Action) siteAction {
	keys, b, text := a.Settings, dmr.Broadcast{Type: dmr.AnnounceControlChannels}, ""
	settings.Int(keys, "add", &b.ControlChannels[0].Channel, 1, dmr.AbsoluteChannel-1)
	b.ControlChannels[1].Withdraw = settings.Int(keys, "withdraw", &b.ControlChannels[1].Channel, 1, dmr.AbsoluteChannel-1)
	if keys.Has("time") == (keys.Has("add") || keys.Has("withdraw")) {
		keys.Fail("do", "announce needs either \"time\", or a control channel to \"add\" or \"withdraw\"")
	}
	if keys.Text("time", &text) {
		t, err := time.Parse(time.RFC3339, text)
		if err != nil {
			keys.Fail("time", "time is %q, and must be as in 2030-05-17T14:30:00+02:00", text)
		}
		// UTC is the local time plus the offset, modulo a day (6.7.1.4).
		const quarter, quartersADay = 900, 96
		_, east := t.Zone()
		offset := uint8((quartersADay - east/quarter) % quartersADay)
		b = dmr.Broadcast{Type: dmr.AnnounceLocalTime, LocalTime: dmr.LocalTime{
			Day: uint8(t.Day()), Month: uint8(t.Month()), Weekday: uint8(t.Weekday()) + 1,
			Hour: uint8(t.Hour()), Minute: uint8(t.Minute()), Second: uint8(t.Second()), OffsetHours: offset / 4, OffsetQuarters: offset % 4,
		}}
	}
	return announcing(b)
}

// readMask reads "mask" and "to". A target alone means that one radio.
func readMask(a *sim.Action) (mask uint8) {
	const addressBits = 24
	if a.Request.Target.Value, a.Request.Target.Known = a.ReadRadio("to"); a.Request.Target.Known {
		mask = addressBits
	}
	settings.Int(a.Settings, "mask", &mask, 0, addressBits)
	return mask
}

func massRegister(a *sim.Action) siteAction {
	const fiveSeconds = 4 // table 6.12
	m := dmr.MassRegistration{Window: fiveSeconds, Mask: readMask(a)}
	m.Radio = dmr.Address(a.Request.Target.Value)
	settings.Int(a.Settings, "reg_window", &m.Window, 0, 15)
	return announcing(dmr.Broadcast{Type: dmr.AnnounceMassRegistration, MassRegistration: m})
}

func restrict(a *sim.Action) siteAction {
	mask, function := readMask(a), choose(a.Settings, "services", 0, "all", "payload", "no_payload", "registration")
	return func(c *dmr.Controller, site int, request *station.Request) {
		c.Restrict(site, request, mask, uint8(function))
	}
}

func (d *driver) voteNow(a *sim.Action) siteAction {
	name := ""
	a.Settings.Require("for")
	a.Settings.Text("for", &name)
	other := slices.IndexFunc(d.Sites, func(s *sim.Site) bool { return strings.EqualFold(s.Name, name) && s != a.Site })
	if other < 0 {
		a.Settings.Fail("for", "%q is no other site of the network", name)
	}
	return func(c *dmr.Controller, site int, request *station.Request) { c.VoteNow(site, request, other) }
}

func moveControl(a *sim.Action) siteAction {
	number := 0
	a.Settings.Require("channel")
	if settings.Int(a.Settings, "channel", &number, 1, dmr.AbsoluteChannel-1) && a.Site.Channel(number) == nil {
		a.Settings.Fail("channel", "%s has no channel %d", a.Site.Name, number)
	}
	return func(c *dmr.Controller, site int, request *station.Request) { c.MoveControl(site, request, number) }
}

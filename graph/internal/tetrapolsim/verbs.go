package tetrapolsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// longestData keeps a message well within what the transport can carry.
	longestData = 2000
	// mostMembers is what D_GROUP_COMPOSITION can list.
	mostMembers = 15
)

type (
	radioAction = func(*tetrapol.Radio, *station.Request)
	siteAction  = func(*station.Request)
)

func (d *driver) byRadio(prepare func(*sim.Action) radioAction) sim.Verb {
	return sim.Verb{Prepare: func(a *sim.Action) func(float64, *station.Request) {
		act, r := prepare(a), d.radios[slices.Index(d.Radios, a.Radio)]
		return func(_ float64, request *station.Request) { act(r.terminal, request) }
	}}
}

func bySite(prepare func(*sim.Action) siteAction) sim.Verb {
	return sim.Verb{BySite: true, Prepare: func(a *sim.Action) func(float64, *station.Request) {
		act := prepare(a)
		return func(_ float64, request *station.Request) { act(request) }
	}}
}

// plain is a radio's verb that needs no more than some readers.
func (d *driver) plain(act radioAction, readers ...func(*sim.Action)) sim.Verb {
	return d.byRadio(func(a *sim.Action) radioAction {
		for _, read := range readers {
			read(a)
		}
		return act
	})
}

func (d *driver) spoken(act func(*tetrapol.Radio, *station.Request, tetrapol.TalkOptions), read func(*sim.Action)) sim.Verb {
	return d.byRadio(func(a *sim.Action) radioAction {
		read(a)
		talk := readTalk(a)
		return func(r *tetrapol.Radio, request *station.Request) { act(r, request, talk) }
	})
}

func (d *driver) uncoded(answer string) func(*sim.Action) {
	return func(a *sim.Action) { d.refuseForAir(a, answer) }
}

func (d *driver) Verbs() map[string]sim.Verb {
	selecting := func(member bool) sim.Verb {
		return d.plain(func(r *tetrapol.Radio, request *station.Request) { r.Select(request, member) }, readGroup)
	}
	return map[string]sim.Verb{
		"on": d.plain((*tetrapol.Radio).SwitchOn), "off": d.plain((*tetrapol.Radio).SwitchOff),
		"call": d.spoken((*tetrapol.Radio).Call, d.readCall), "talk": d.spoken((*tetrapol.Radio).Talk, (*sim.Action).ReadTalk),
		"hangup":   d.plain((*tetrapol.Radio).HangUp),
		"intrude":  d.spoken((*tetrapol.Radio).Intrude, func(a *sim.Action) { readTerminal(a); a.ReadTalk() }),
		"clear":    d.plain((*tetrapol.Radio).Clear, readTerminal),
		"transfer": d.plain((*tetrapol.Radio).Transfer, readTerminal, d.uncoded("D_CALL_SWITCH")),
		"divert":   d.plain((*tetrapol.Radio).Divert, readHost, d.uncoded("D_DEVIATION_ON")),
		"attach":   selecting(true), "detach": selecting(false),
		"open": d.byRadio(d.open), "close": d.plain((*tetrapol.Radio).Close, readClosed),
		"emergency": d.byRadio(d.emergency),
		"text":      d.plain((*tetrapol.Radio).Send, readText),
		"data":      d.plain((*tetrapol.Radio).Send, func(a *sim.Action) { a.ReadData(longestData) }),
		"status":    d.plain((*tetrapol.Radio).SendStatus, func(a *sim.Action) { a.ReadStatus(255) }, d.uncoded("D_EXPLICIT_SHORT_DATA")),

		"announce": bySite(func(a *sim.Action) siteAction { readText(a); return d.controller.Announce }),
		"push":     bySite(func(a *sim.Action) siteAction { readTerminal(a); a.ReadData(longestData); return d.controller.Push }),
		"force":    bySite(func(a *sim.Action) siteAction { readTerminal(a); return d.controller.ForceRegistration }),
		"activate": bySite(d.activate),
		"stun":     d.order(tetrapol.DisableTraffic, "D_TRAFFIC_DISABLED"), "revive": d.order(tetrapol.EnableTraffic, "D_TRAFFIC_ENABLED"),
		"kill": d.order(tetrapol.DisableAccess, "D_ACCESS_DISABLED"), "bar": d.order(tetrapol.DisableService, "D_SERVICE_DISABLED"),
		"deliver": d.order(tetrapol.DeliverGroups, "D_INFORMATION_DELIVERY"),
	}
}

func readOnly(a *sim.Action, key, other, what string) {
	if a.ReadTarget(false); a.Settings.Has(other) {
		a.Settings.Fail(other, "%s takes %q, %s", a.Do, key, what)
	}
}

func readHost(a *sim.Action)   { readOnly(a, "to", "group", "a radio") }
func readClosed(a *sim.Action) { readOnly(a, "group", "to", "a group") }

func readTerminal(a *sim.Action) {
	a.Settings.Require("to")
	readHost(a)
}

func readGroup(a *sim.Action) {
	a.Settings.Require("group")
	readClosed(a)
}

func readText(a *sim.Action) {
	if a.ReadText(); a.Settings.Has("text") && (a.Request.Text == "" || len(a.Request.Text) > longestData) {
		a.Settings.Fail("text", "text has %d bytes, and must have from 1 to %d", len(a.Request.Text), longestData)
	}
}

func (d *driver) readCall(a *sim.Action) {
	if a.ReadCall(); a.Request.Emergency && !a.Request.Group {
		a.Settings.Fail("emergency", "an emergency call goes to a \"group\"; see also the action \"emergency\"")
	}
	d.checkPriority(a)
}

func (d *driver) checkPriority(a *sim.Action) {
	if a.Request.Broadcast && !a.Request.Emergency {
		d.refuseForAir(a, "D_BROADCAST_NOTIFICATION")
	}
}

func readTalk(a *sim.Action) (talk tetrapol.TalkOptions) {
	a.Settings.Seconds("hold", &talk.Hold, 0, sim.MaxSeconds)
	talk.Speech = a.ReadFrames(phy.VoiceOctets, "voice frames")
	return talk
}

func (d *driver) open(a *sim.Action) radioAction {
	readGroup(a)
	channel := tetrapol.OpenChannel{Number: tetrapol.UsualOpenChannel}
	settings.Int(a.Settings, "number", &channel.Number, 2, 255)
	if settings.Ints(a.Settings, "members", &channel.Members, 0, d.Protocol.MaxGroup); len(channel.Members) > mostMembers {
		a.Settings.Fail("members", "an open channel may have up to %d members", mostMembers)
	}
	a.Settings.Bool("emergency", &a.Request.Emergency)
	a.Settings.Bool("broadcast", &a.Request.Broadcast)
	d.checkPriority(a)
	return func(r *tetrapol.Radio, request *station.Request) { r.Open(request, channel) }
}

func (d *driver) emergency(a *sim.Action) radioAction {
	signalled := false
	a.Settings.Bool("signalled", &signalled)
	a.Settings.Seconds("seconds", &a.Request.Seconds, 0, sim.MaxSeconds)
	if signalled {
		d.refuseForAir(a, "D_EMERGENCY_ACK")
	} else if a.Request.Seconds > 0 {
		d.refuseForAir(a, "D_ECH_ACTIVATION")
	}
	talk := readTalk(a)
	return func(r *tetrapol.Radio, request *station.Request) { r.Emergency(request, talk, signalled) }
}

func (d *driver) activate(a *sim.Action) siteAction {
	readGroup(a)
	a.ReadTalk()
	cell := slices.Index(d.Sites, a.Site)
	return func(request *station.Request) { d.controller.Activate(cell, request) }
}

func (d *driver) order(kind tetrapol.Order, name string) sim.Verb {
	return bySite(func(a *sim.Action) siteAction {
		readTerminal(a)
		d.refuseForAir(a, name)
		owner := a.Request.Target.Value
		var groups []int64
		if kind == tetrapol.DeliverGroups {
			a.Settings.Require("groups")
			settings.Ints(a.Settings, "groups", &groups, 0, d.Protocol.MaxGroup)
		} else if other, given := a.ReadRadio("serial_of"); given {
			owner = other
		}
		return func(request *station.Request) { d.controller.Manage(request, kind, owner, groups) }
	})
}

package mptsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	"github.com/trunkwave/trunkwave/l3/station"
)

// command is what an operator's action does to its controller.
type command = func(*mpt1327.Controller, *station.Request)

func (d *driver) operatorVerbs() map[string]sim.Verb {
	verbs := map[string]sim.Verb{}
	for name, read := range map[string]func(*sim.Action) command{
		"announce": readAnnounce, "poll": readPoll, "register": readRegister, "invite": readInvite, "move_control": readMoveControl,
		"clear":   onCall((*mpt1327.Controller).Clear, "no call"),
		"replace": onCall((*mpt1327.Controller).Replace, "no call, or no spare channel"),
		"fall_back": func(a *sim.Action) command {
			on := readSwitch(a)
			return func(c *mpt1327.Controller, request *station.Request) { c.SetFallBack(on, request) }
		},
		"temporary_registration": func(a *sim.Action) command {
			on := readSwitch(a)
			return func(c *mpt1327.Controller, request *station.Request) {
				c.SetTemporary(on)
				request.Succeed()
			}
		},
	} {
		verbs[name] = sim.Verb{BySite: true, Prepare: func(a *sim.Action) deed {
			run := read(a)
			return func(_ float64, request *station.Request) { run(d.controllerOf(a), request) }
		}}
	}
	return verbs
}

func readSwitch(a *sim.Action) bool {
	on := true
	a.Settings.Bool("on", &on)
	return on
}

func readAnnounce(a *sim.Action) command {
	read := readText
	if a.Settings.Has("status") {
		read = readStatus
	}
	o := read(a)
	return func(c *mpt1327.Controller, request *station.Request) {
		o.Request = request
		c.Announce(o)
	}
}

func readUnit(a *sim.Action) mpt1327.Address {
	if a.ReadAddressee(); a.Request.Target.Known {
		userAddresses(a.Settings, "to", a.Request.Target.Value)
	}
	return mpt1327.Address(a.Request.Target.Value)
}

func readPoll(a *sim.Action) command {
	radio := readUnit(a)
	return func(c *mpt1327.Controller, request *station.Request) { c.AskSerial(radio, request) }
}

func readRegister(a *sim.Action) command {
	radio, deny := readUnit(a), false
	a.Settings.Bool("deny", &deny)
	return func(c *mpt1327.Controller, request *station.Request) { c.DemandRegistration(radio, deny, request) }
}

func readInvite(a *sim.Action) command {
	// In the order of their values.
	kinds := []string{"ALH", "ALHS", "ALHD", "ALHE", "ALHR", "ALHX"}
	kind, mask := kinds[0], uint8(0)
	settings.Choice(a.Settings, "aloha", &kind, kinds...)
	settings.Int(a.Settings, "mask", &mask, 0, 19)
	address, _ := a.ReadRadio("like")
	return func(c *mpt1327.Controller, request *station.Request) {
		c.Invite(mpt1327.AlohaKind(slices.Index(kinds, kind)), mpt1327.Address(address), mask)
		request.Succeed()
	}
}

func readChannel(a *sim.Action) (number int) {
	if a.Settings.Require("channel"); settings.Int(a.Settings, "channel", &number, 1, lastChannel) && a.Site.Channel(number) == nil {
		a.Settings.Fail("channel", "%s has no channel %d", a.Site.Name, number)
	}
	return number
}

func readMoveControl(a *sim.Action) command {
	number := readChannel(a)
	return func(c *mpt1327.Controller, request *station.Request) { c.MoveControl(number, request) }
}

func onCall(do func(*mpt1327.Controller, int) bool, otherwise string) func(*sim.Action) command {
	return func(a *sim.Action) command {
		number := readChannel(a)
		return func(c *mpt1327.Controller, request *station.Request) {
			if do(c, number) {
				request.Succeed()
			} else {
				request.Fail(otherwise)
			}
		}
	}
}

package nxdnsim

import (
	"strings"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	"github.com/trunkwave/trunkwave/l3/station"
)

// act is what an action does when it is due.
type act func(*station.Request)

func (d *typeD) Verbs() map[string]sim.Verb {
	verbs := d.siteVerbs()
	for name, prepare := range map[string]func(*sim.Action, *radio) act{
		"on":     func(_ *sim.Action, r *radio) act { return r.unit.SwitchOn },
		"off":    func(_ *sim.Action, r *radio) act { return r.unit.SwitchOff },
		"roam":   func(_ *sim.Action, r *radio) act { return r.unit.ChangeSite },
		"hangup": func(_ *sim.Action, r *radio) act { return r.unit.HangUp },
		"attach": func(a *sim.Action, r *radio) act { d.readGroup(a); return r.unit.Attach },
		"detach": func(a *sim.Action, r *radio) act { d.readGroup(a); return r.unit.Detach },
		"poll":   func(a *sim.Action, r *radio) act { a.ReadAddressee(); return r.unit.Poll },
		"call":   call, "dial": dial, "talk": talk, "text": text, "data": data,
		"status": status(0), "page": status(nxdn.PagingStatus), "alert": status(nxdn.EmergencyStatus),
		"stun": control(nxdn.Stun), "revive": control(nxdn.Revival), "kill": control(nxdn.Kill), "monitor": control(nxdn.RemoteMonitor),
	} {
		verbs[name] = sim.Verb{Prepare: func(a *sim.Action) func(float64, *station.Request) {
			r := d.radio(a.Radio)
			do := prepare(a, r)
			checkTarget(a)
			return func(now float64, request *station.Request) {
				r.unit.Advance(now)
				do(request)
			}
		}}
	}
	return verbs
}

func checkTarget(a *sim.Action) {
	switch target := a.Request.Target; {
	case !target.Known:
	case a.Request.Group:
		checkID(a.Settings, "group", target.Value)
	case a.Radio != nil && target.Value == a.Radio.ID:
		a.Settings.Fail("to", "%s cannot address itself", a.Radio.Name)
	default:
		checkID(a.Settings, "to", target.Value)
	}
}

func (d *typeD) readGroup(a *sim.Action) {
	a.Settings.Require("group")
	if target := &a.Request.Target; settings.Int(a.Settings, "group", &target.Value, 1, maxID) {
		target.Known, a.Request.Group = true, true
		d.checkGroup(a.Settings, "group", a.Radio, target.Value)
	}
}

func readKeyID(a *sim.Action, r *radio) (id uint8) {
	if settings.Int(a.Settings, "key", &id, 1, maxKeyID) && r.config.Keys[id] == 0 {
		a.Settings.Fail("key", "%s has no key %d among its \"keys\"", r.Name, id)
	}
	return id
}

func readVoice(a *sim.Action, r *radio) nxdn.VoiceOptions {
	return nxdn.VoiceOptions{Speech: readSpeech(a), KeyID: readKeyID(a, r)}
}

func call(a *sim.Action, r *radio) act {
	a.ReadCall()
	options := readVoice(a, r)
	if a.Settings.Bool("hold", &options.Hold); options.Hold && a.Request.Group {
		a.Settings.Fail("hold", "only an individual call holds its repeater")
	}
	if a.Settings.Bool("talk_around", &options.TalkAround); options.TalkAround && (options.Hold || r.config.Sites[0].Location.System != 0) {
		a.Settings.Fail("talk_around", "talk-around needs \"trunking: single\", and holds no repeater")
	}
	return func(request *station.Request) { r.unit.Call(request, options) }
}

func dial(a *sim.Action, r *radio) act {
	// What FACCH3 has left after the parties and the system.
	const mostDigits = 20
	a.ReadTalk()
	options := readVoice(a, r)
	a.Settings.Bool("hold", &options.Hold)
	settings.Int(a.Settings, "speed_dial", &options.SpeedDial, 1, 255)
	if digits := &options.Digits; a.Settings.Text("number", digits) && (*digits == "" || len(*digits) > mostDigits || strings.Trim(*digits, "0123456789*#") != "") {
		a.Settings.Fail("number", "number is %q, and must have from 1 to %d of the digits 0 to 9, * and #", *digits, mostDigits)
	}
	if a.Settings.Has("number") == a.Settings.Has("speed_dial") {
		a.Settings.Fail("do", "dial needs either \"number\" or \"speed_dial\"")
	}
	return func(request *station.Request) { r.unit.Call(request, options) }
}

func talk(a *sim.Action, r *radio) act {
	a.ReadTalk()
	options := readVoice(a, r)
	return func(request *station.Request) { r.unit.Talk(request, options) }
}

func readDelivery(a *sim.Action) nxdn.DataOptions {
	confirmed := !a.Request.Group
	if a.Settings.Bool("confirmed", &confirmed); confirmed && a.Request.Group {
		a.Settings.Fail("confirmed", "a group does not confirm")
	}
	return nxdn.DataOptions{Unconfirmed: !confirmed}
}

func text(a *sim.Action, r *radio) act {
	a.ReadText()
	if length := len(a.Request.Text); a.Settings.Has("text") && (length == 0 || length > nxdn.MaxShortData) {
		a.Settings.Fail("text", "text has %d bytes, and short data has from 1 to %d", length, nxdn.MaxShortData)
	}
	options := readDelivery(a)
	options.KeyID = readKeyID(a, r)
	return func(request *station.Request) { r.unit.SendShortData(request, options) }
}

func data(a *sim.Action, r *radio) act {
	short, longest, send := false, nxdn.MaxData, r.unit.SendData
	if a.Settings.Bool("short", &short); short {
		longest, send = nxdn.MaxShortData, r.unit.SendShortData
	}
	a.ReadData(longest)
	options := readDelivery(a)
	options.KeyID = readKeyID(a, r)
	return func(request *station.Request) { send(request, options) }
}

// status takes the value from the action where it is 0.
func status(value nxdn.Status) func(*sim.Action, *radio) act {
	return func(a *sim.Action, r *radio) act {
		if a.ReadTarget(true); value == 0 {
			a.Settings.Require("status")
			settings.Int(a.Settings, "status", &a.Request.Status, 1, 255)
		} else {
			a.Request.Status = int(value)
		}
		options := readDelivery(a)
		return func(request *station.Request) { r.unit.SendStatus(request, options) }
	}
}

func control(command nxdn.Command) func(*sim.Action, *radio) act {
	return func(a *sim.Action, r *radio) act {
		if command == nxdn.RemoteMonitor {
			a.ReadAddressee()
			a.Request.Seconds = 3
			a.Settings.Seconds("seconds", &a.Request.Seconds, 1, 255)
		} else {
			a.ReadTarget(true)
		}
		return func(request *station.Request) { r.unit.Control(request, command) }
	}
}

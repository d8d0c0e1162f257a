package dmrsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/dmr"
	"github.com/trunkwave/trunkwave/l3/station"
)

// Table 7.92.
const highestStatus, pollStatus = 126, 127

// radioAction is what a verb does each time, once it has read its keys.
type radioAction func(*dmr.Radio, *station.Request)

func (d *driver) Verbs() map[string]sim.Verb {
	verbs := d.siteVerbs()
	plain := func(do radioAction) func(*sim.Action) radioAction {
		return func(*sim.Action) radioAction { return do }
	}
	for name, prepare := range map[string]func(*sim.Action) radioAction{
		"on": plain((*dmr.Radio).SwitchOn), "off": plain((*dmr.Radio).SwitchOff), "hangup": plain((*dmr.Radio).HangUp),
		"call": call, "data": data, "talk": talk, "text": sending(readText), "regroup": sending(readRegrouping),
		"status": status, "poll": poll, "divert": divert,
		"attach": forGroup((*dmr.Radio).Attach), "detach": forGroup((*dmr.Radio).Detach),
	} {
		verbs[name] = sim.Verb{Prepare: func(a *sim.Action) func(float64, *station.Request) {
			do, radio := prepare(a), d.terminals[slices.Index(d.Radios, a.Radio)].station
			checkTarget(a)
			return func(_ float64, request *station.Request) {
				d.due = append(d.due, func() { do(radio, request) })
			}
		}}
	}
	return verbs
}

func checkTarget(a *sim.Action) {
	if a.Request.Target.Known && a.Request.Target.Value == 0 {
		a.Settings.Fail("do", "DMR keeps the identity 0 for nobody")
	}
}

func readCallOptions(a *sim.Action) (options dmr.CallOptions) {
	settings.Int(a.Settings, "priority", &options.Priority, 0, 3)
	if a.Settings.Bool("duplex", &options.Duplex); options.Duplex && a.Request.Group {
		a.Settings.Fail("duplex", "a duplex call goes \"to\" a radio")
	}
	return options
}

// readSpeech reads a file of vocoder frames. Without "seconds", all of it is sent.
func readSpeech(a *sim.Action) {
	const frameBytes, frameSeconds = 9, 0.02
	a.Request.Data = a.ReadFrames(frameBytes, "AMBE+2 frames")
	if a.Request.Data != nil && !a.Settings.Has("seconds") {
		a.Request.Seconds = float64(len(a.Request.Data)/frameBytes) * frameSeconds
	}
}

func call(a *sim.Action) radioAction {
	a.ReadCall()
	readSpeech(a)
	options, hangUp := readCallOptions(a), true
	a.Settings.Bool("hang_up", &hangUp)
	options.LetGo = !hangUp
	return func(r *dmr.Radio, request *station.Request) { r.Call(request, options) }
}

func data(a *sim.Action) radioAction {
	a.ReadData(dmr.MaxPacketData)
	a.Settings.Bool("emergency", &a.Request.Emergency)
	options := readCallOptions(a)
	options.Packet = true
	return func(r *dmr.Radio, request *station.Request) { r.Call(request, options) }
}

func talk(a *sim.Action) radioAction {
	a.ReadTalk()
	readSpeech(a)
	return (*dmr.Radio).Talk
}

func readText(a *sim.Action) *dmr.UDT {
	a.ReadText()
	udt, err := dmr.NewText(a.Request.Text)
	if err != nil {
		a.Settings.Fail("text", "%v", err)
	}
	return udt
}

func readRegrouping(a *sim.Action) *dmr.UDT {
	var groups []dmr.Address
	var alias string
	a.ReadAddressee()
	a.Settings.Require("groups")
	settings.Ints(a.Settings, "groups", &groups, 0, 0xFFFFFF)
	a.Settings.Text("alias", &alias)
	udt, err := dmr.NewRegrouping(groups, alias)
	if err != nil {
		a.Settings.Fail("groups", "%v", err)
	}
	return udt
}

func sending(read func(*sim.Action) *dmr.UDT) func(*sim.Action) radioAction {
	return func(a *sim.Action) radioAction {
		content := read(a)
		return func(r *dmr.Radio, request *station.Request) { r.Send(request, content) }
	}
}

func status(a *sim.Action) radioAction {
	a.ReadStatus(highestStatus)
	return (*dmr.Radio).SendStatus
}

var (
	pollWords   = []string{"location", "text", "status"}
	pollFormats = []dmr.UDTFormat{dmr.UDTLocation, dmr.UDTEightBitText}
)

func poll(a *sim.Action) radioAction {
	a.ReadAddressee()
	what := choose(a.Settings, "for", 0, pollWords...)
	if what == len(pollFormats) {
		a.Request.Status = pollStatus
		return (*dmr.Radio).SendStatus
	}
	return func(r *dmr.Radio, request *station.Request) { r.Poll(request, pollFormats[what]) }
}

func divert(a *sim.Action) radioAction {
	incoming := false
	a.ReadTarget(false)
	if a.Settings.Bool("incoming", &incoming); incoming && a.Request.Target.Known {
		a.Settings.Fail("incoming", "incoming ends the diversions to this radio, and takes no target")
	}
	return func(r *dmr.Radio, request *station.Request) { r.Divert(request, incoming) }
}

func forGroup(do radioAction) func(*sim.Action) radioAction {
	return func(a *sim.Action) radioAction {
		a.Settings.Require("group")
		a.ReadTarget(false)
		return do
	}
}

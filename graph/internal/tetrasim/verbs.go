package tetrasim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// A deed is what an action does each time that it is due.
type (
	radioDeed   = func(*l3tetra.Radio, *station.Request)
	networkDeed = func(*l3tetra.Controller, *station.Request)
)

func (d *driver) Verbs() map[string]sim.Verb {
	plain := func(deed radioDeed) sim.Verb { return d.byRadio(func(*sim.Action) radioDeed { return deed }) }
	return map[string]sim.Verb{
		"on": plain((*l3tetra.Radio).SwitchOn), "off": plain((*l3tetra.Radio).SwitchOff), "register": plain((*l3tetra.Radio).Register),
		"attach": d.byRadio(d.attach), "detach": d.byRadio(d.attach), "economy": d.byRadio(economy),
		"call": d.byRadio(d.call), "talk": d.byRadio(talk),
		"unkey": plain((*l3tetra.Radio).Unkey), "hangup": plain((*l3tetra.Radio).HangUp),
		"text": d.byRadio(d.text), "status": d.byRadio(d.status), "data": d.byRadio(d.data), "position": d.byRadio(d.position),

		"reregister": d.bySite(reregister), "assign": d.bySite(d.assign), "withdraw": d.bySite(d.assign),
		"sleep": d.bySite(sleep), "release": d.bySite(release), "pause": d.bySite(pause),
	}
}

func (d *driver) byRadio(read func(*sim.Action) radioDeed) sim.Verb {
	return sim.Verb{Prepare: func(a *sim.Action) func(float64, *station.Request) {
		deed, r := read(a), d.byID[a.Radio.ID]
		return func(_ float64, request *station.Request) { deed(r.station, request) }
	}}
}

func (d *driver) bySite(read func(*sim.Action) networkDeed) sim.Verb {
	return sim.Verb{BySite: true, Prepare: func(a *sim.Action) func(float64, *station.Request) {
		deed := read(a)
		return func(_ float64, request *station.Request) { deed(d.controller, request) }
	}}
}

func (d *driver) checkTarget(a *sim.Action) {
	if a.Request.Group {
		d.checkGroup(a.Settings, "group", a.Request.Target.Value)
	}
}

func (d *driver) readGroup(a *sim.Action) (group int64) {
	if a.Settings.Require("group"); settings.Int(a.Settings, "group", &group, 1, maxSSI) {
		d.checkGroup(a.Settings, "group", group)
	}
	return group
}

func (d *driver) attach(a *sim.Action) radioDeed {
	a.Request.Target, a.Request.Group = l3.Some(d.readGroup(a)), true
	if a.Do == "detach" {
		return (*l3tetra.Radio).Detach
	}
	return (*l3tetra.Radio).Attach
}

func readEconomy(a *sim.Action) (group mac.EconomyGroup) {
	a.Settings.Require("mode")
	settings.Int(a.Settings, "mode", &group, 0, deepestEconomy)
	return group
}

func economy(a *sim.Action) radioDeed {
	group := readEconomy(a)
	return func(r *l3tetra.Radio, request *station.Request) { r.Economize(request, group) }
}

func (d *driver) call(a *sim.Action) radioDeed {
	a.ReadCall()
	d.checkTarget(a)
	options := l3tetra.CallOptions{Pause: 1, Speech: readSpeech(a)}
	a.Settings.Bool("direct", &options.Direct)
	a.Settings.Seconds("pause", &options.Pause, 0, sim.MaxSeconds)
	settings.Int(a.Settings, "priority", &options.Priority, 0, 15)
	return func(r *l3tetra.Radio, request *station.Request) { r.Call(request, options) }
}

func talk(a *sim.Action) radioDeed {
	a.ReadTalk()
	options := l3tetra.TalkOptions{Speech: readSpeech(a)}
	a.Settings.Bool("emergency", &a.Request.Emergency)
	settings.Int(a.Settings, "priority", &options.Priority, 0, 3)
	return func(r *l3tetra.Radio, request *station.Request) { r.Talk(request, options) }
}

// readSpeech reads a file of slots that are already channel coded.
func readSpeech(a *sim.Action) (speech l3tetra.Speech) {
	slotBytes := mac.TCH72.Bits() / 8
	for slot := range slices.Chunk(a.ReadFrames(slotBytes, "slots"), slotBytes) {
		speech = append(speech, fec.Unpack(slot))
	}
	return speech
}

// sending returns what makes a deed of a message, or blames a key for it.
func (d *driver) sending(a *sim.Action, key string) func(l3tetra.ShortMessage, error) radioDeed {
	d.checkTarget(a)
	return func(m l3tetra.ShortMessage, err error) radioDeed {
		if err != nil {
			a.Settings.Fail(key, "%v", err)
		}
		return func(r *l3tetra.Radio, request *station.Request) { r.Send(request, m) }
	}
}

func (d *driver) text(a *sim.Action) radioDeed {
	a.ReadText()
	return d.sending(a, "text")(l3tetra.NewText(a.Request.Text))
}

func (d *driver) status(a *sim.Action) radioDeed {
	a.ReadStatus(1<<16 - 1)
	return d.sending(a, "status")(l3tetra.NewStatus(uint16(a.Request.Status)))
}

func (d *driver) data(a *sim.Action) radioDeed {
	const longest = 254
	a.ReadData(longest)
	return d.sending(a, "data")(l3tetra.NewData(a.Request.Data))
}

func (d *driver) position(a *sim.Action) radioDeed {
	var p l3.Position
	a.ReadTarget(true)
	a.Settings.Require("lat", "lon")
	a.Settings.Float("lat", &p.Latitude, -90, 90)
	a.Settings.Float("lon", &p.Longitude, -180, 180)
	return d.sending(a, "lat")(l3tetra.NewPosition(p))
}

func reregister(a *sim.Action) networkDeed {
	a.ReadAddressee()
	return (*l3tetra.Controller).Reregister
}

func (d *driver) assign(a *sim.Action) networkDeed {
	a.ReadAddressee()
	group := uint32(d.readGroup(a))
	return func(c *l3tetra.Controller, request *station.Request) { c.Assign(request, group, a.Do == "withdraw") }
}

func sleep(a *sim.Action) networkDeed {
	a.ReadAddressee()
	group := readEconomy(a)
	return func(c *l3tetra.Controller, request *station.Request) { c.Economize(request, group) }
}

func release(a *sim.Action) networkDeed {
	a.ReadTarget(true)
	return (*l3tetra.Controller).Release
}

func pause(a *sim.Action) networkDeed {
	a.ReadTarget(true)
	a.ReadTalk()
	return (*l3tetra.Controller).Pause
}

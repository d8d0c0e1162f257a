package sim

import (
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// Action is something that a radio's user or a site's operator does.
type Action struct {
	Do string
	// Radio is nil for an action at a Site, and Site is nil for a radio's.
	Radio *Radio
	Site  *Site
	// Request holds what the Read methods have read.
	Request station.Request
	// Settings holds the keys that are the verb's to read.
	Settings *settings.Map

	actor     *party
	at, every float64
	times     int
	run       func(now float64, request *station.Request)
}

// ReadTarget reads "to", a radio's name or identity, or else "group".
func (a *Action) ReadTarget(required bool) {
	n, keys, target := a.actor.network, a.Settings, &a.Request.Target
	a.Request.Group = settings.Int(keys, "group", &target.Value, 0, n.Protocol.MaxGroup)
	target.Known = a.Request.Group
	if id, ok := a.ReadRadio("to"); ok {
		*target = l3.Some(id)
	}
	if keys.Has("to") && keys.Has("group") {
		keys.Fail("group", "give \"to\" or \"group\", not both")
	} else if required && !keys.Has("to") && !keys.Has("group") {
		keys.Fail("do", "%s needs \"to\", a radio, or \"group\"", a.Do)
	}
}

// ReadAddressee reads "to", for a target that cannot be a group.
func (a *Action) ReadAddressee() {
	a.Settings.Require("to")
	a.Request.Target.Value, a.Request.Target.Known = a.ReadRadio("to")
}

// ReadRadio reads a key that holds a radio's name or identity.
func (a *Action) ReadRadio(key string) (id int64, given bool) {
	n, text := a.actor.network, ""
	if !a.Settings.Text(key, &text) {
		return 0, false
	}
	if i := slices.IndexFunc(n.Radios, func(r *Radio) bool { return strings.EqualFold(r.Name, text) }); i >= 0 {
		return n.Radios[i].ID, true
	}
	if id, given = settings.ParseInt(text); !given || id < 0 || id > n.Protocol.MaxRadio {
		a.Settings.Fail(key, "%s is %q, and must be a radio of the same network or an identity up to %d", key, text, n.Protocol.MaxRadio)
		return 0, false
	}
	return id, true
}

// ReadTalk reads "seconds", 3 by default.
func (a *Action) ReadTalk() {
	a.Request.Seconds = 3
	a.Settings.Seconds("seconds", &a.Request.Seconds, 0, MaxSeconds)
}

// ReadCall reads the target, "seconds", "emergency" and "broadcast".
func (a *Action) ReadCall() {
	a.ReadTarget(true)
	a.ReadTalk()
	a.Settings.Bool("emergency", &a.Request.Emergency)
	if a.Settings.Bool("broadcast", &a.Request.Broadcast); a.Request.Broadcast && a.Settings.Has("to") {
		a.Settings.Fail("broadcast", "a broadcast call goes to a \"group\"")
	}
}

// ReadText reads the target and "text".
func (a *Action) ReadText() {
	a.ReadTarget(true)
	a.Settings.Require("text")
	a.Settings.Text("text", &a.Request.Text)
}

// ReadStatus reads the target and "status".
func (a *Action) ReadStatus(highest int64) {
	a.ReadTarget(true)
	a.Settings.Require("status")
	settings.Int(a.Settings, "status", &a.Request.Status, 0, highest)
}

// ReadData reads the target and "data", of up to so many bytes.
func (a *Action) ReadData(longest int) {
	a.ReadTarget(true)
	a.Settings.Require("data")
	if a.Settings.Hex("data", &a.Request.Data) && (len(a.Request.Data) == 0 || len(a.Request.Data) > longest) {
		a.Settings.Fail("data", "data has %d bytes, and must have from 1 to %d", len(a.Request.Data), longest)
	}
}

// ReadPath reads the name of a file, which is relative to the scenario's.
func (a *Action) ReadPath(key string) (path string, given bool) {
	if given = a.Settings.Text(key, &path); given && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(a.actor.network.scenario.name), path)
	}
	return path, given
}

// prepare reads when the action is due, and has its verb read the rest.
func (a *Action) prepare() {
	n, keys := a.actor.network, a.Settings
	keys.Require("at", "do")
	keys.Seconds("at", &a.at, 0, MaxSeconds)
	if a.times = 1; keys.Seconds("every", &a.every, 0.1, MaxSeconds) {
		a.times = math.MaxInt
	}
	if settings.Int(keys, "times", &a.times, 1, math.MaxInt32) {
		keys.Require("every")
	}
	verbs := maps.Clone(surroundingVerbs(a.Site != nil))
	for name, verb := range n.driver.Verbs() {
		if verb.BySite == (a.Site != nil) {
			verbs[name] = verb
		}
	}
	if settings.Choice(keys, "do", &a.Do, slices.Sorted(maps.Keys(verbs))...) {
		a.run = verbs[a.Do].Prepare(a)
		n.due = append(n.due, occurrence{a, a.at, a.times})
	}
}

package sim

import (
	"math"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/station"
)

// surroundingVerbs change what is around the stations, and so serve every protocol.
func surroundingVerbs(bySite bool) map[string]Verb {
	if bySite {
		return map[string]Verb{"lose": {Prepare: lose}, "fail": {Prepare: outOfOrder(true)}, "restore": {Prepare: outOfOrder(false)}}
	}
	return map[string]Verb{"lose": {Prepare: lose}, "move": {Prepare: move}}
}

func atOnce(change func()) func(float64, *station.Request) {
	return func(_ float64, request *station.Request) {
		change()
		request.Succeed()
	}
}

func lose(a *Action) func(float64, *station.Request) {
	d := drop{count: 1}
	a.Settings.Require("pdu")
	a.Settings.Text("pdu", &d.name)
	settings.Int(a.Settings, "count", &d.count, 1, math.MaxInt32)
	settings.Int(a.Settings, "skip", &d.skip, 0, math.MaxInt32)
	return atOnce(func() {
		// A new order for a name replaces the old.
		a.actor.drops = append(slices.DeleteFunc(a.actor.drops, func(old drop) bool { return strings.EqualFold(old.name, d.name) }), d)
	})
}

func outOfOrder(failed bool) func(*Action) func(float64, *station.Request) {
	return func(a *Action) func(float64, *station.Request) {
		channels, number := a.Site.Channels, 0
		if settings.Int(a.Settings, "channel", &number, 0, a.actor.network.Protocol.MaxChannel) {
			if channels = []*Channel{a.Site.Channel(number)}; channels[0] == nil {
				a.Settings.Fail("channel", "%s has no channel %d", a.Site.Name, number)
			}
		}
		return atOnce(func() {
			for _, c := range channels {
				c.failed = failed
			}
		})
	}
}

func move(a *Action) func(float64, *station.Request) {
	a.Settings.Require("hears")
	levels := a.actor.network.readLevels(a.Settings)
	return atOnce(func() { a.Radio.levels = levels })
}

// usualLevel, in dBm, is well above any threshold for choosing a site.
const usualLevel = -70

// readLevels reads "hears": the sites in range, each with its level.
func (n *Network) readLevels(keys *settings.Map) map[*Site]float64 {
	levels, hears := map[*Site]float64{}, keys.Section("hears")
	for _, name := range hears.Keys() {
		at := slices.IndexFunc(n.Sites, func(s *Site) bool { return strings.EqualFold(s.Name, name) })
		if level := 0.0; at < 0 {
			hears.Fail(name, "there is no site %q in this radio's network", name)
			break
		} else if hears.Float(name, &level, -130, 0) {
			levels[n.Sites[at]] = level
		}
	}
	return levels
}

package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/station"
)

// world is a scenario's stations, ready to run.
type world struct {
	scenario *Scenario
	journal  *journal
	onAir    bool
	// given is the options as the text has them, and recorder the faults of the
	// radio that records the band.
	given    Options
	recorder dsp.Impairments
	networks []*Network
	sites    map[string]*Site
	radios   map[string]*Radio
	channels int
}

func (s *Scenario) build(onAir bool, j *journal) (*world, error) {
	document, top, err := settings.Parse(s.name, s.text)
	if err != nil {
		return nil, err
	}
	w := &world{scenario: s, journal: j, onAir: onAir, sites: map[string]*Site{}, radios: map[string]*Radio{}}
	var actions []*settings.Map
	// Each step takes it that those before it found no mistake.
	for _, step := range []func(*settings.Map){
		w.readOptions, w.readSites, w.readRadios, w.startDrivers,
		func(top *settings.Map) {
			if actions = top.Sections("actions"); len(actions) > maxActions {
				top.Fail("actions", "a scenario may have up to %d actions: repeat one with \"every\"", maxActions)
			}
		},
	} {
		if step(top); document.Err() != nil {
			return nil, document.Err()
		}
	}
	w.readActions(actions)
	return w, document.Finish()
}

func (w *world) readOptions(top *settings.Map) {
	version := formatVersion
	if settings.Int(top, "version", &version, 1, math.MaxInt32); version > formatVersion {
		top.Fail("version", "this is a scenario of version %d, and this Trunkwave reads up to %d", version, formatVersion)
	}
	w.given.Seed = 1
	settings.Int(top, "seed", &w.given.Seed, 0, math.MaxInt64)
	top.Seconds("seconds", &w.given.Seconds, 0.001, MaxSeconds)

	band, dc := top.Section("band"), 0.0
	band.Hertz("rate", &w.given.Rate, dsp.MinRate, dsp.MaxRate)
	band.Hertz("center", &w.given.CenterHz, minFreqHz, maxFreqHz)
	band.Float("clock_ppm", &w.recorder.ClockPPM, -1000, 1000)
	band.Float("dc", &dc, 0, 0.5)
	band.Float("iq_gain_db", &w.recorder.IQGainDB, -3, 3)
	band.Float("iq_phase_deg", &w.recorder.IQPhaseDegrees, -20, 20)
	w.recorder.DC = complex(float32(dc), 0)
}

func (w *world) readSites(top *settings.Map) {
	var usual impairments
	usual.read(top.Section("impairments"))
	var names []string
	for _, p := range w.scenario.protocols {
		names = append(names, p.Name)
	}
	sites := top.Sections("sites")
	if len(sites) == 0 {
		top.Fail("sites", "a scenario needs \"sites\", a list of at least one")
	}
	for i, keys := range sites {
		protocol := ""
		if keys.Require("protocol"); !settings.Choice(keys, "protocol", &protocol, names...) {
			continue
		}
		name := w.readName(keys, fmt.Sprint("site", i+1))
		n := w.networkOf(keys, name, w.scenario.protocols[slices.Index(names, protocol)])
		site := &Site{party: n.newParty(name, keys), impairments: usual}
		site.home, w.sites[strings.ToLower(name)], n.Sites = site, site, append(n.Sites, site)
		if len(n.Sites) == 1 && n.Protocol.Variant != nil {
			n.Protocol = n.Protocol.Variant(site)
		}
		site.impairments.read(keys.Section("impairments"))
		site.impairments.esN0 = w.scenario.EsN0.Or(site.impairments.esN0)
		w.readChannels(site)
	}
}

func (w *world) readName(keys *settings.Map, name string) string {
	keys.Text("name", &name)
	if _, isNumber := settings.ParseInt(name); isNumber || name == "" || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }) {
		keys.Fail("name", "the name %q must be a word, not a number", name)
	} else if key := strings.ToLower(name); w.sites[key] != nil || w.radios[key] != nil {
		keys.Fail("name", "the name %q is taken", name)
	}
	return name
}

func (w *world) networkOf(keys *settings.Map, name string, p *Protocol) *Network {
	keys.Text("network", &name)
	if i := slices.IndexFunc(w.networks, func(n *Network) bool { return strings.EqualFold(n.name, name) }); i >= 0 {
		if other := w.networks[i].Protocol.Name; other != p.Name {
			keys.Fail("protocol", "the network %q is %s, not %s", name, other, p.Name)
		}
		return w.networks[i]
	}
	n := &Network{Protocol: p, OnAir: w.onAir, name: name, scenario: w.scenario, journal: w.journal}
	w.networks = append(w.networks, n)
	return n
}

func (w *world) readChannels(s *Site) {
	n, duplexHz := s.network, -10e6
	s.Settings.Hertz("duplex", &duplexHz, -100e6, 100e6)
	channels := s.Settings.Sections("channels")
	if len(channels) == 0 {
		s.Settings.Fail("channels", "a site needs \"channels\", a list of at least one")
	}
	for i, keys := range channels {
		if w.channels++; w.channels > maxChannels {
			keys.Fail("", "a scenario may have up to %d channels", maxChannels)
			return
		}
		c, downHz := &Channel{Site: s, Number: i + 1, Settings: keys}, 0.0
		if settings.Int(keys, "number", &c.Number, 0, n.Protocol.MaxChannel); s.Channel(c.Number) != nil {
			keys.Fail("number", "%s already has a channel %d", s.Name, c.Number)
		}
		keys.Require("freq")
		keys.Hertz("freq", &downHz, minFreqHz, maxFreqHz)
		upHz := downHz + duplexHz
		keys.Hertz("uplink", &upHz, minFreqHz, maxFreqHz)
		c.Downlink = &Path{Channel: c, FreqHz: int64(math.Round(downHz)), network: n, link: &link{}}
		c.Uplink = &Path{Channel: c, FreqHz: int64(math.Round(upHz)), network: n, link: &link{}, uplink: true}
		if downHz != 0 && slices.ContainsFunc(s.Channels, func(o *Channel) bool { return o.Downlink.FreqHz == c.Downlink.FreqHz }) {
			keys.Fail("freq", "%s already has a channel on this frequency", s.Name)
		}
		s.Channels, n.paths = append(s.Channels, c), append(n.paths, c.Downlink, c.Uplink)
	}
}

// siteNamed reads "site", which may be left out where there is only one.
func (w *world) siteNamed(keys *settings.Map) *Site {
	name := w.networks[0].Sites[0].Name
	if len(w.sites) > 1 {
		keys.Require("site")
	}
	keys.Text("site", &name)
	site := w.sites[strings.ToLower(name)]
	if site == nil {
		keys.Fail("site", "there is no site %q", name)
	}
	return site
}

func (w *world) readRadios(top *settings.Map) {
	// A radio's own frequency error is a fraction of a part per million.
	const maxErrorHz = 60
	for i, keys := range top.Sections("radios") {
		if i == maxRadios {
			keys.Fail("", "a scenario may have up to %d radios", maxRadios)
			return
		}
		site := w.siteNamed(keys)
		if site == nil {
			continue
		}
		n, powerDB := site.network, 0.0
		r := &Radio{
			party: n.newParty(w.readName(keys, fmt.Sprint("radio", i+1)), keys),
			User:  station.User{Answer: station.Accept, AnswerAfter: 1},
		}
		keys.Require("id")
		if settings.Int(keys, "id", &r.ID, 0, n.Protocol.MaxRadio) && n.Radio(r.ID) != nil {
			keys.Fail("id", "%s already has the identity %d", n.Radio(r.ID).Name, r.ID)
		}
		settings.Ints(keys, "groups", &r.Groups, 0, n.Protocol.MaxGroup)
		settings.Choice(keys, "answer", &r.User.Answer, station.Accept, station.Refuse, station.Ignore)
		keys.Seconds("answer_after", &r.User.AnswerAfter, 0, MaxSeconds)
		keys.Float("power_db", &powerDB, -40, 20)
		if r.levels = n.readLevels(keys); !keys.Has("hears") {
			r.levels[site] = usualLevel
		}
		r.home, r.gain, r.errorHz = site, math.Pow(10, powerDB/20), maxErrorHz*(2*r.luck.Float64()-1)
		w.radios[strings.ToLower(r.Name)], n.Radios = r, append(n.Radios, r)
	}
}

func (w *world) startDrivers(*settings.Map) {
	for _, n := range w.networks {
		n.driver = n.Protocol.New(n)
	}
}

func (w *world) readActions(actions []*settings.Map) {
	// Long enough for the last action's call to be set up, held and cleared.
	const aftermath = 10
	for _, n := range w.networks {
		for _, r := range n.Radios {
			r.switchOnAtStart()
		}
	}
	last := 0.0
	for _, keys := range actions {
		a, name := &Action{Settings: keys}, ""
		switch {
		case keys.Text("radio", &name):
			if a.Radio = w.radios[strings.ToLower(name)]; a.Radio == nil {
				keys.Fail("radio", "there is no radio %q", name)
				continue
			}
			a.actor = &a.Radio.party
		case !keys.Has("site"):
			keys.Fail("radio", "an action needs \"radio\" or \"site\", to say who does it")
			continue
		default:
			if a.Site = w.siteNamed(keys); a.Site == nil {
				continue
			}
			a.actor = &a.Site.party
		}
		a.prepare()
		if last = max(last, a.at+a.Request.Seconds); a.times < math.MaxInt {
			last = max(last, a.at+a.every*float64(a.times-1)+a.Request.Seconds)
		}
	}
	for _, n := range w.networks {
		slices.SortStableFunc(n.due, func(a, b occurrence) int { return cmp.Compare(a.t, b.t) })
	}
	if w.given.Seconds == 0 {
		w.given.Seconds = min(math.Ceil(last+aftermath), MaxSeconds)
	}
}

func (r *Radio) switchOnAtStart() {
	on := true
	if r.Settings.Bool("on", &on); on {
		a := &Action{Do: "on", Radio: r, Settings: r.Settings, actor: &r.party}
		a.run = r.network.driver.Verbs()[a.Do].Prepare(a)
		r.network.due = append(r.network.due, occurrence{action: a, left: 1})
	}
}

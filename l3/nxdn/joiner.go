package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

const (
	// maxRepeaters bounds the Type-D frequencies that are remembered.
	maxRepeaters = 256
	// sameFrequencyHz is under half the spacing of channels.
	sameFrequencyHz = 2500

	// silentSeconds without a frame means that a repeater has left the air.
	silentSeconds = 1
	// announcedSeconds is how long a go-to message holds. A home repeater with many
	// calls takes seconds to go round them.
	announcedSeconds = 3
	// linkSeconds is longer than a link takes to carry traffic (TS 1-F clause 7.2).
	linkSeconds = 1
	// staleSeconds is how long after a call's end its home repeater may still
	// announce it.
	staleSeconds = 0.5
)

// Joiner sees the events of all NXDN carriers in time order. It joins Type-D
// repeaters into sites, and follows each call from its home repeater to the one
// that carries it.
type Joiner struct {
	repeaters []*repeater
	sites     []*typeDSite
	serial    int64
	// uplinked is the latest messages from radios, which a repeater has yet to repeat.
	uplinked []l3.Message
}

// NewJoiner returns a joiner for the carriers of one receiver.
func NewJoiner() *Joiner { return new(Joiner) }

// Join takes an event of a [Monitor], with its header complete, and emits those
// that are to go on to the call tracker.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	switch e := e.(type) {
	case *repeaterNews:
		j.takeNews(e, emit)
		return
	case *heardMessage:
		if !j.echoes(e) {
			emit(e.Message)
		}
		return
	case *l3.Activity:
		if e.Network == l3.Some(conventionalNetworks) {
			e.Network.Value += int64(e.Carrier)
		}
	}
	emit(e)
}

// heardMessage is a message on its way to the [Joiner].
type heardMessage struct {
	*l3.Message
	outbound bool
}

// echoes reports whether a downlink repeats a message that its uplink has just given.
func (j *Joiner) echoes(m *heardMessage) bool {
	j.uplinked = slices.DeleteFunc(j.uplinked, func(old l3.Message) bool { return m.T-old.T > repeatSeconds })
	if !m.outbound {
		j.uplinked = append(j.uplinked, *m.Message)
		return false
	}
	i := slices.IndexFunc(j.uplinked, func(old l3.Message) bool {
		return old.Source == m.Source && old.Target == m.Target && old.Group == m.Group &&
			old.Status == m.Status && old.Text == m.Text && old.Data == m.Data && old.Details.Equal(m.Details)
	})
	if i >= 0 {
		j.uplinked = slices.Delete(j.uplinked, i, i+1)
	}
	return i >= 0
}

func (j *Joiner) takeNews(news *repeaterNews, emit func(l3.Event)) {
	r := j.repeaterOf(news)
	if !r.onAir(news.T) {
		r.link = link{}
	}
	r.heard = news.T
	r.identify(news)
	j.place(r, news)

	frame := typeDFrame{repeaterNews: news, repeater: r}
	frame.follow()
	// The frame may have shown that the repeater's number is taken in its site.
	j.place(r, news)
	r.site.take(news)
	j.distinguish(r.site)
	if system := r.site.news(news.Header); system != nil {
		emit(system)
	}
	frame.report(emit)
}

func (j *Joiner) repeaterOf(news *repeaterNews) *repeater {
	for _, r := range j.repeaters {
		apart := r.found.OffsetHz.Value - news.OffsetHz.Value
		if r.outbound == news.outbound && (r.found.Carrier == news.Carrier || max(apart, -apart) < sameFrequencyHz) {
			return r
		}
	}
	if len(j.repeaters) == maxRepeaters {
		oldest := 0
		for i, r := range j.repeaters {
			if r.heard < j.repeaters[oldest].heard {
				oldest = i
			}
		}
		j.leave(j.repeaters[oldest])
		j.repeaters = slices.Delete(j.repeaters, oldest, oldest+1)
	}
	r := &repeater{found: news.Header, outbound: news.outbound}
	j.repeaters = append(j.repeaters, r)
	return r
}

// identify takes what a frame says of its site. Another site on the same frequency
// is another repeater.
func (r *repeater) identify(news *repeaterNews) {
	var said identity
	if info := news.info; info.Known {
		said.area = l3.Some(info.Value.Area)
		if info.Value.Kind == SiteID {
			said.site = l3.Some(uint16(info.Value.Site))
		}
	}
	for _, b := range news.broadcasts {
		if b.Type == SrvInfo && b.Location.System != 0 {
			said.site = l3.Some(b.Location.Site)
			said.system = l3.Some(Location{Integrator: b.Location.Integrator, System: b.Location.System})
		}
	}
	if said.contradicts(r.identity) {
		*r = repeater{found: r.found, heard: r.heard, outbound: r.outbound, site: r.site}
	}
	r.identity = said.or(r.identity)
}

// place puts a repeater in the site that it most likely belongs to. Nothing on
// the air ties together the idle repeaters of a system of one site, so a repeater
// that only one site could own is taken to be that site's.
func (j *Joiner) place(r *repeater, news *repeaterNews) {
	var best *typeDSite
	bestTie, rivals := 0, 0
	for _, site := range j.sites {
		if !site.admits(r) {
			continue
		}
		switch tie := site.tie(r, news); {
		case best == nil || tie > bestTie:
			best, bestTie, rivals = site, tie, 0
		case tie == bestTie:
			rivals++
		}
	}
	undecided := rivals > 0 && bestTie < sameSite
	if best == nil || undecided {
		if r.site == nil || len(r.site.members) > 1 {
			j.serial++
			j.move(r, &typeDSite{serial: j.serial})
			j.sites = append(j.sites, r.site)
		}
		r.site.undecided = undecided && !r.identity.site.Known
		return
	}
	j.move(r, best)
	best.undecided = false
}

// distinguish numbers a site after the earlier ones that have its identity.
func (j *Joiner) distinguish(site *typeDSite) {
	site.now.instance = 0
	for _, earlier := range j.sites[:slices.Index(j.sites, site)] {
		if earlier.now.identity == site.now.identity && !earlier.undecided {
			site.now.instance = max(site.now.instance, 1) + 1
		}
	}
}

func (j *Joiner) move(r *repeater, to *typeDSite) {
	if r.site != to {
		j.leave(r)
		r.site, to.members = to, append(to.members, r)
	}
}

func (j *Joiner) leave(r *repeater) {
	if r.site == nil {
		return
	}
	r.site.members = slices.DeleteFunc(r.site.members, func(member *repeater) bool { return member == r })
	j.sites = slices.DeleteFunc(j.sites, func(site *typeDSite) bool { return len(site.members) == 0 })
}

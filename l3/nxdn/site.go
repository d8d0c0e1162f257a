package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// maxNeighbours is that of table 6.5-37.
const maxNeighbours = 15

// announcements is what a site of either trunked variant broadcasts of itself.
type announcements struct {
	services    l3.Optional[Services]
	restriction Restriction
	station     string
	neighbours  [maxNeighbours]Neighbour
}

func (a *announcements) take(p *Broadcast) {
	if p.Type == SiteInfo || p.Type == SrvInfo {
		a.services, a.restriction = l3.Some(p.Services), p.Restriction
		// The restricted groups take turns (TS 1-F clause 19.7.2.1), which is no news.
		a.restriction.Groups, a.restriction.Cycle = 0, 0
	}
	for _, n := range p.Neighbours {
		slot := slices.IndexFunc(a.neighbours[:], func(known Neighbour) bool {
			return known.Location == n.Location || known.Location.System == 0
		})
		if slot >= 0 {
			a.neighbours[slot] = n
		}
	}
}

func (a *announcements) describe(system *l3.System, typeD bool, access ChannelAccess) {
	if a.services.Known {
		var names []pdu.Field
		for _, name := range a.services.Value.names() {
			names = append(names, pdu.TextField("", name))
		}
		system.Details = append(system.Details, pdu.ListField("services", names...))
	}
	system.Details = describe.AppendSet(system.Details,
		pdu.BoolField("access_restricted", a.restriction.Access),
		pdu.BoolField("maintenance", a.restriction.Maintenance),
		pdu.BoolField("isolated", a.restriction.Isolated))
	if a.station != "" {
		system.Details = append(system.Details, pdu.TextField("station", a.station))
	}
	for _, n := range a.neighbours {
		if n.Location.System == 0 {
			break
		}
		neighbour := l3.Neighbour{ID: n.Location.id(typeD), FreqHz: access.hertz(n.Control)}
		if n.Control.Number != 0 {
			neighbour.Channel = l3.Some(int(n.Control.Number))
		}
		system.Neighbours = append(system.Neighbours, neighbour)
	}
}

func (l Location) id(typeD bool) pdu.Fields {
	scope := pdu.TextField("category", l.Category.String())
	if typeD {
		scope = pdu.IntField("integrator", l.Integrator)
	}
	return pdu.Fields{scope, pdu.IntField("system", l.System), pdu.IntField("site", l.Site)}
}

// siteState is what a conventional or Type-C carrier has said of its site.
type siteState struct {
	announcements
	variant  mac.Variant
	ran      l3.Optional[int]
	location l3.Optional[Location]
	access   ChannelAccess
	control  [2]Channel
	failSoft bool
}

type siteWatch struct {
	now, reported siteState
	// lastRAN is that of the latest frame to have one.
	lastRAN int
}

// hear takes a frame's RAN. A change must show in two frames running.
func (s *siteWatch) hear(frame *mac.Reception) {
	if frame.RAN < 0 {
		return
	}
	changed := frame.RAN != s.now.ran.Value || frame.Variant != s.now.variant
	if !s.now.ran.Known || changed && frame.RAN == s.lastRAN {
		s.now = siteState{variant: frame.Variant, ran: l3.Some(frame.RAN)}
	}
	s.lastRAN = frame.RAN
}

func (s *siteWatch) take(p *Broadcast, formKnown bool) {
	switch p.Type {
	case SiteInfo:
		s.locate(p.Location)
		s.now.access, s.now.failSoft = p.Access, false
		if !p.Access.Direct {
			s.now.control = p.Control
		}
	case SrvInfo:
		s.locate(p.Location)
	case FailStatInfo:
		s.locate(p.Location)
		s.now.failSoft = p.FailSoft
	case CCHInfo:
		// A channel is otherwise named by SITE_INFO, which this would contradict
		// for as long as a change is pending.
		if formKnown && p.Direct && p.Location == s.now.location.Value && !p.Change.Added && !p.Change.Deleted {
			s.now.control = p.Control
		}
	case AdjSiteInfo:
		if !formKnown {
			return
		}
	}
	s.now.take(p)
}

func (s *siteWatch) locate(location Location) {
	if s.now.location.Known && s.now.location.Value != location {
		s.now = siteState{variant: s.now.variant, ran: s.now.ran}
	}
	s.now.location = l3.Some(location)
}

// reportSite reports a conventional or Type-C site if it has changed.
func (m *Monitor) reportSite() {
	site := &m.site.now
	if !site.ran.Known || *site == m.site.reported {
		return
	}
	m.site.reported = *site
	system := &l3.System{Header: m.at, ID: pdu.Fields{pdu.IntField("ran", site.ran.Value)}, Variant: site.variant.String()}
	if site.location.Known {
		system.ID = append(system.ID, site.location.Value.id(false)...)
	}
	site.describe(system, false, site.access)
	system.Details = describe.AppendSet(system.Details,
		pdu.IntField("control_channel", site.control[0].Number),
		pdu.IntField("second_control_channel", site.control[1].Number),
		pdu.BoolField("direct_frequency", site.access.Direct),
		pdu.BoolField("fail_soft", site.failSoft))
	for _, channel := range site.control {
		if hertz := site.access.hertz(channel); hertz != 0 {
			system.Channels = append(system.Channels, l3.Channel{Number: int(channel.Number), FreqHz: hertz, Origin: l3.Announced})
		}
	}
	m.out.Emit(system)
}

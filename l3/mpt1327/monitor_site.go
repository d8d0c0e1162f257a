package mpt1327

import (
	"cmp"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// siteSeconds is how long a site that has gone quiet is remembered. Several may
	// take turns on one carrier (clause 6.1.1).
	siteSeconds = 60
	// mostListed bounds a site's neighbours and control channels.
	mostListed = 64
)

// sites are the systems heard on a carrier.
type sites struct {
	current *site
	others  recent.Table[SystemCode, *site]
}

type site struct {
	code SystemCode
	// confirmed is set by a second sighting of the code.
	confirmed, french bool
	fallBack          bool
	channel4          l3.Optional[uint8]
	// movedTo is where the last MOVE for all radios sent them.
	movedTo         int
	controlChannels []int
	neighbours      []neighbour
	maintenance     l3.Optional[MaintenanceParameters]
	registration    l3.Optional[RegistrationParameters]
}

type neighbour struct {
	code    SystemCode
	channel int
	serial  uint8
}

// system is the code of the site in control of the carrier.
func (s *sites) system() l3.Optional[int64] {
	if s.current == nil || !s.current.confirmed {
		return l3.Optional[int64]{}
	}
	return l3.Some(int64(s.current.code))
}

// identify notes a sighting of a code, and reports whether that confirms its site.
func (s *sites) identify(code SystemCode, now float64) bool {
	if s.current == nil || s.current.code != code {
		if s.current != nil {
			s.others.Put(s.current.code, s.current, now+siteSeconds)
		}
		var known bool
		if s.current, known = s.others.Take(code, now); !known {
			s.current = &site{code: code}
			return false
		}
	}
	return change(&s.current.confirmed, true)
}

// change sets a value and reports whether that changed it.
func change[T comparable](value *T, to T) bool {
	changed := *value != to
	*value = to
	return changed
}

func (m *Monitor) followSite(message pdu.PDU) {
	var changed bool
	switch p := message.(type) {
	case *SystemCodeword:
		changed = m.sites.identify(p.System, m.now)
		m.sites.current.french = p.Sync.IsFrench()
	case *MARK:
		changed = m.sites.identify(p.System, m.now)
	}
	s := m.sites.current
	if s == nil {
		return
	}
	switch p := message.(type) {
	case *Aloha:
		changed = change(&s.channel4, l3.Some(p.Channel4))
		changed = change(&s.fallBack, p.Kind == ALHF) || changed
	case *MOVE:
		changed = s.announce(p.Control)
		changed = p.Mask == 0 && change(&s.movedTo, p.Control) || changed
	case *BCAST:
		changed = s.broadcast(p)
	}
	if changed && s.confirmed {
		m.out.Emit(s.event(m.at(), m.network.Plan))
	}
}

func (s *site) broadcast(b *BCAST) (changed bool) {
	own := b.System == s.code
	switch {
	case b.Topic == AnnounceControl && own:
		return s.announce(b.Channel)
	case b.Topic == AnnounceControl, b.Topic == AdjacentSite, b.Topic == VoteNow:
		return s.meet(neighbour{b.System, b.Channel, b.Site})
	case b.Topic == WithdrawControl:
		before := len(s.controlChannels) + len(s.neighbours)
		s.controlChannels = slices.DeleteFunc(s.controlChannels, func(channel int) bool { return own && channel == b.Channel })
		s.neighbours = slices.DeleteFunc(s.neighbours, func(n neighbour) bool { return n.code == b.System && n.channel == b.Channel })
		return len(s.controlChannels)+len(s.neighbours) != before
	case b.Topic == CallMaintenance && own:
		return change(&s.maintenance, l3.Some(b.Maintenance))
	case b.Topic == RegistrationRules && own:
		return change(&s.registration, l3.Some(b.Registration))
	}
	return false
}

func (s *site) announce(channel int) bool {
	at, listed := slices.BinarySearch(s.controlChannels, channel)
	if listed || channel == 0 || len(s.controlChannels) == mostListed {
		return false
	}
	s.controlChannels = slices.Insert(s.controlChannels, at, channel)
	return true
}

// meet lists a neighbour's control channel. A neighbour with a serial number has
// one at a time, so a new one means that it has moved.
func (s *site) meet(n neighbour) bool {
	if slices.ContainsFunc(s.neighbours, func(old neighbour) bool {
		return old.code == n.code && old.channel == n.channel && (old.serial == n.serial || n.serial == 0)
	}) {
		return false
	}
	s.neighbours = slices.DeleteFunc(s.neighbours, func(old neighbour) bool {
		return old.code == n.code && (old.serial == 0 && old.channel == n.channel || n.serial != 0 && old.serial == n.serial)
	})
	if len(s.neighbours) == mostListed {
		return false
	}
	s.neighbours = append(s.neighbours, n)
	slices.SortFunc(s.neighbours, func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(a.code, b.code), cmp.Compare(a.channel, b.channel), cmp.Compare(a.serial, b.serial))
	})
	return true
}

func (s *site) event(at l3.Header, plan Plan) *l3.System {
	e := &l3.System{Header: at, ID: s.code.id(), Variant: "MPT 1327", Details: s.details()}
	if s.french {
		e.Variant = "MPT 1327 (French sync)"
	}
	for _, n := range s.neighbours {
		id := n.code.id()
		if n.serial != 0 {
			id = append(id, pdu.IntField("adjsite", n.serial))
		}
		e.Neighbours = append(e.Neighbours, l3.Neighbour{ID: id, Channel: l3.Some(n.channel), FreqHz: plan.downlink(n.channel)})
	}
	for _, number := range s.controlChannels {
		channel := l3.Channel{Number: number, FreqHz: plan.downlink(number)}
		if channel.FreqHz != 0 {
			channel.Origin = l3.Announced
		}
		e.Channels = append(e.Channels, channel)
	}
	return e
}

func (s *site) details() pdu.Fields {
	fields := s.code.parts()
	if s.channel4.Known {
		fields = append(fields, pdu.IntField("chan4", s.channel4.Value))
	}
	if len(s.controlChannels) > 0 {
		// An event's channels also hold traffic channels, and withdrawn ones.
		var numbers []pdu.Field
		for _, number := range s.controlChannels {
			numbers = append(numbers, pdu.IntField("", number))
		}
		fields = append(fields, pdu.ListField("control_channels", numbers...))
	}
	if s.fallBack {
		fields = append(fields, pdu.BoolField("fall_back", true))
	}
	if s.movedTo != 0 {
		fields = append(fields, pdu.IntField("moved_to", s.movedTo))
	}
	if p := s.maintenance.Value; s.maintenance.Known {
		fields = append(fields, pdu.BoolField("pressel_on", !p.NoPresselOn))
		if !p.NoPeriodic {
			fields = append(fields, pdu.IntField("periodic_s", p.Interval))
		}
		if seconds, limited := p.limitSeconds(); limited {
			fields = append(fields, pdu.IntField("call_limit_s", seconds))
		}
	}
	if p := s.registration.Value; s.registration.Known {
		fields = append(fields, pdu.IntField("registration_records", p.Records), pdu.BoolField("temporary_registration", p.Temporary))
	}
	return fields
}

package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// typeDSite is the repeaters that are taken to be one site's.
type typeDSite struct {
	serial  int64
	members []*repeater
	// undecided marks a lone repeater that could belong to several sites.
	undecided bool
	calls     [maxRepeater + 1]sentCall

	now, reported typeDState
}

// typeDState is all that a system event says of a Type-D site.
type typeDState struct {
	announcements
	identity identity
	// instance, from 2, tells apart sites that say the same of themselves.
	instance int
	siteType uint8
	// heard is where each repeater's downlink was found, and listed where system
	// data puts it.
	heard  [maxRepeater + 1]l3.Optional[frequency]
	listed [maxRepeater + 1]uint32
}

type frequency struct {
	offset l3.Optional[int64]
	hertz  int64
}

// admits reports whether the site has other repeaters and none rules this one out.
func (s *typeDSite) admits(r *repeater) bool {
	others := false
	for _, member := range s.members {
		if member == r {
			continue
		}
		if member.identity.contradicts(r.identity) || r.number != 0 && member.number == r.number && member.outbound == r.outbound {
			return false
		}
		others = true
	}
	return others && !s.undecided
}

// The things that tie a repeater to a site, which add up.
const (
	alreadyThere = 1 << iota
	sameCall
	sameSite
)

func (s *typeDSite) tie(r *repeater, news *repeaterNews) (tie int) {
	info := &news.info.Value
	for _, member := range s.members {
		if member == r {
			tie |= alreadyThere
			continue
		}
		if r.identity.site.Known && member.identity.site.Known {
			tie |= sameSite
		}
		if news.info.Known && info.Kind == GoTo {
			if a := member.announced[info.Repeater]; a.holds(news.T) && a.target == (party{info.ID, info.ToUnit}) {
				tie |= sameCall
			}
		}
	}
	return tie
}

// numbersBesides has a bit for the number of each other downlink.
func (s *typeDSite) numbersBesides(r *repeater) (numbers uint32) {
	for _, member := range s.members {
		if member != r && member.outbound {
			numbers |= 1 << member.number
		}
	}
	return numbers
}

// downlink returns the member that has a number, or failing that the one without
// a number that carries a call.
func (s *typeDSite) downlink(number uint8, target party) (found *repeater) {
	for _, member := range s.members {
		if member.outbound && member.number == number {
			return member
		}
		if member.outbound && member.number == 0 && member.link.involves(target) {
			found = member
		}
	}
	return found
}

// carriesElsewhere reports whether a downlink other than r has a call to a link's target.
func (s *typeDSite) carriesElsewhere(r *repeater, l link, now float64) bool {
	return slices.ContainsFunc(s.members, func(member *repeater) bool {
		return member != r && member.outbound && member.onAir(now) && member.link.purpose >= dataCall && member.link.involves(l.target.Value)
	})
}

func (s *typeDSite) take(news *repeaterNews) {
	if info := news.info; info.Known && info.Value.Kind == SiteID {
		s.now.siteType = info.Value.SiteType
	}
	for i := range news.broadcasts {
		s.now.take(&news.broadcasts[i])
	}
	for _, listed := range news.repeaters {
		if listed.Number <= maxRepeater && listed.Downlink < 1<<31 { // TS 1-F table 17.3-4
			s.now.listed[listed.Number] = listed.Downlink
		}
	}
	if news.station != "" {
		s.now.station = news.station
	}
	s.now.identity, s.now.heard = identity{}, [maxRepeater + 1]l3.Optional[frequency]{}
	for _, member := range s.members {
		s.now.identity = s.now.identity.or(member.identity)
		if member.outbound && member.number != 0 {
			s.now.heard[member.number] = l3.Some(frequency{member.found.OffsetHz, member.found.FreqHz})
		}
	}
}

// news returns a system event if the site has changed since the last.
func (s *typeDSite) news(at l3.Header) *l3.System {
	id := s.now.identity
	if s.undecided || s.now == s.reported || id == (identity{}) {
		return nil
	}
	s.reported = s.now
	system := &l3.System{Header: at, Variant: mac.TypeD.String()}
	if id.area.Known {
		system.ID = pdu.Fields{pdu.IntField("area", id.area.Value)}
	}
	if id.system.Known {
		id.system.Value.Site = id.site.Value
		system.ID = append(system.ID, id.system.Value.id(true)...)
	} else if id.site.Known {
		system.ID = append(system.ID, pdu.IntField("site", id.site.Value))
	}
	system.ID = describe.AppendSet(system.ID, pdu.IntField("instance", s.now.instance))
	s.now.describe(system, true, ChannelAccess{})
	if s.now.siteType != 0 {
		system.Details = append(system.Details, pdu.TextField("coverage", describe.Name(s.now.siteType, "", "wide", "middle", "narrow")))
	}
	for number := 1; number <= maxRepeater; number++ {
		heard := s.now.heard[number]
		channel := l3.Channel{Number: number, FreqHz: heard.Value.hertz, OffsetHz: heard.Value.offset, Origin: l3.Learnt}
		if listed := s.now.listed[number]; listed != 0 {
			channel.FreqHz, channel.Origin = int64(listed), l3.Announced
		} else if !heard.Known {
			continue
		}
		system.Channels = append(system.Channels, channel)
	}
	return system
}

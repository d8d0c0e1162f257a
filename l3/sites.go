package l3

import (
	"cmp"
	"maps"
	"slices"
)

const (
	// sameCarrierHz is half the narrowest channel spacing.
	sameCarrierHz = 3125
	// Past these, a site is remembered only while a carrier shows it, and no more
	// of its channels are.
	maxSites, maxChannels = 4096, 1024
)

// site is what is known of the channels of one system identity. It outlives its
// carriers, since control channels move.
type site struct {
	channels map[int]Channel
	// system is its latest description.
	system *System
}

type siteDirectory struct {
	userMap   map[int]int64
	learnt    func(*System) map[int]int64
	byID      map[string]*site
	byCarrier map[int]*site
}

func newSiteDirectory(userMap map[int]int64) siteDirectory {
	return siteDirectory{userMap: userMap, byID: map[string]*site{}, byCarrier: map[int]*site{}}
}

func (d *siteDirectory) of(h *Header) *site {
	s := d.byCarrier[h.Carrier]
	if s == nil {
		s = &site{channels: map[int]Channel{}}
		d.byCarrier[h.Carrier] = s
	}
	return s
}

func (d *siteDirectory) forget(carrier int) { delete(d.byCarrier, carrier) }

// describe records a site's announcements, and completes the event with the
// channels known in other ways.
func (d *siteDirectory) describe(e *System) {
	id := e.Protocol + " " + e.ID.String()
	s := d.byID[id]
	if s == nil {
		s = d.of(&e.Header)
		// An identity that has only grown is the same site, unless others share it.
		if s.system != nil && (s.system.Carrier != e.Carrier || !grown(s.system, e)) {
			s = &site{channels: map[int]Channel{}}
		} else if s.system != nil {
			delete(d.byID, e.Protocol+" "+s.system.ID.String())
		}
		if len(d.byID) < maxSites {
			d.byID[id] = s
		}
	}
	described := *e // e itself goes on to the user
	d.byCarrier[e.Carrier], s.system = s, &described
	for _, announced := range e.Channels {
		known := s.channels[announced.Number]
		if announced.FreqHz != 0 || announced.OffsetHz.Known || known.Origin == "" {
			if moved := known.Origin == Announced && announced.FreqHz != known.FreqHz; !moved {
				announced.OffsetHz = announced.OffsetHz.Or(known.OffsetHz)
			}
			if announced.FreqHz != 0 {
				announced.Origin = cmp.Or(announced.Origin, Announced)
			}
			s.put(announced)
		}
	}
	d.recall(s, e)
	e.Channels = d.list(s)
	e.Neighbours = slices.Clone(e.Neighbours)
	for i, neighbour := range e.Neighbours {
		if neighbour.FreqHz == 0 && neighbour.Channel.Known {
			e.Neighbours[i].FreqHz = d.userMap[neighbour.Channel.Value]
		}
	}
	described.Neighbours = e.Neighbours
}

func grown(before, after *System) bool {
	for _, field := range before.ID {
		if now, ok := after.ID.Get(field.Name); !ok || now.String() != field.String() {
			return false
		}
	}
	return true
}

// redescribe returns the site's system event with its channels as they now are,
// or nil if it has not described itself yet.
func (d *siteDirectory) redescribe(s *site, at Header) *System {
	if s.system == nil {
		return nil
	}
	system := *s.system
	system.Header, system.Channels = system.movedTo(at.T), d.list(s)
	return &system
}

func (d *siteDirectory) list(s *site) []Channel {
	var channels []Channel
	for _, number := range slices.Sorted(maps.Keys(s.channels)) {
		channel := s.channels[number]
		if hertz := d.userMap[number]; hertz != 0 {
			channel.FreqHz, channel.Origin = hertz, Mapped
		}
		channels = append(channels, channel)
	}
	return channels
}

// put reports whether there was room for the channel.
func (s *site) put(channel Channel) bool {
	if _, known := s.channels[channel.Number]; !known && len(s.channels) == maxChannels {
		return false
	}
	s.channels[channel.Number] = channel
	return true
}

// learn notes that a channel was heard on a carrier, and reports whether that is
// news.
func (s *site) learn(number int, h *Header) bool {
	channel := s.channels[number]
	if channel.OffsetHz.Known && channel.carries(h) {
		return false
	}
	channel.Number, channel.OffsetHz = number, h.OffsetHz
	if channel.Origin != Announced {
		channel.FreqHz, channel.Origin = h.FreqHz, Learnt
	}
	return s.put(channel) && channel.Origin != Announced
}

// carries reports whether the channel is known to be where an event was heard.
func (c Channel) carries(h *Header) bool {
	near := func(a, b int64) bool { return max(a-b, b-a) < sameCarrierHz }
	if c.OffsetHz.Known {
		return near(c.OffsetHz.Value, h.OffsetHz.Value)
	}
	return c.FreqHz != 0 && h.FreqHz != 0 && near(c.FreqHz, h.FreqHz)
}

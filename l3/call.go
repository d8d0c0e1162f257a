package l3

import (
	"cmp"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// answerSeconds is how soon after a grant traffic must appear to be taken as
	// its answer.
	answerSeconds = 5
	// maxPlaces covers a call's uplink and its downlinks on several sites.
	maxPlaces = 8
)

// call is an open call.
type call struct {
	number             int
	network, reference Optional[int64]
	info               CallInfo
	// site is the one that granted the call, or where it was first heard.
	site        *site
	start, last float64
	heard       Header
	// places are where its traffic has been heard.
	places []place

	grant     CallInfo
	grantedAt Optional[float64]
	answered  bool

	// Signalling and traffic each keep the call alive on their own.
	signallingExpiry, trafficExpiry float64
	timeoutCause                    string
}

type place struct{ carrier, slot int }

// fit ranks how well a sighting matches a call.
type fit int

const (
	unrelated fit = iota
	sameParties
	awaited
	sameChannel
	samePlace
	sameReference
)

func (c *call) expiry() float64 { return max(c.signallingExpiry, c.trafficExpiry) }

func (c *call) heardAt(h *Header) bool { return slices.Contains(c.places, place{h.Carrier, h.Slot}) }

func (c *call) onChannel(a *Activity) bool {
	return c.info.Channel == a.Channel && slotsAgree(c.info.ChannelSlot, a.ChannelSlot)
}

func slotsAgree(a, b int) bool { return a == 0 || b == 0 || a == b }

// sentTo reports whether the call's channel is known to be the sighting's carrier.
func (c *call) sentTo(h *Header) bool {
	known := c.site.channels[c.info.Channel.Value]
	if !c.info.Channel.Known {
		known = Channel{}
	}
	known.FreqHz = cmp.Or(c.info.ChannelHz, known.FreqHz)
	return known.carries(h) && slotsAgree(c.info.ChannelSlot, h.Slot)
}

func (c *call) fit(a *Activity, from *site) fit {
	if c.heard.Protocol != a.Protocol || c.network.contradicts(a.Network) || c.reference.contradicts(a.Reference) {
		return unrelated
	}
	if c.reference.Known && a.Reference.Known {
		return sameReference
	}
	named := a.Target.Known && c.info.Target.Known
	if named && !c.info.sameParties(&a.CallInfo) {
		return unrelated
	}
	switch {
	case c.heardAt(&a.Header) && (named || a.Stage != Granted && (!a.Channel.Known || !c.info.Channel.Known)):
		return samePlace
	case a.Stage != Granted && !a.Channel.Known && c.sentTo(&a.Header):
		return sameChannel
	case a.Channel.Known && c.onChannel(a) && (named || a.Stage != Granted || c.site == from):
		return sameChannel
	case !named:
		return unrelated
	}
	return c.fitElsewhere(a, from)
}

// fitElsewhere decides whether the same parties in a new place are the same call,
// or merely the same talkgroup number on another system.
func (c *call) fitElsewhere(a *Activity, from *site) fit {
	if a.Stage == Traffic {
		switch {
		case c.grantedAt.Known && !c.answered && slotsAgree(c.info.ChannelSlot, a.Slot):
			return awaited
		case c.info.Source.contradicts(a.Source) && c.info.Group && !c.heardOnCarrier(a.Carrier):
			return unrelated
		}
	}
	if a.Stage == Granted && c.grantedAt.Known && c.site != from && !c.heardOnCarrier(a.Carrier) &&
		c.info.Channel.contradicts(a.Channel) {
		return unrelated
	}
	return sameParties
}

func (c *call) heardOnCarrier(carrier int) bool {
	return slices.ContainsFunc(c.places, func(p place) bool { return p.carrier == carrier })
}

func (i *CallInfo) sameParties(other *CallInfo) bool {
	if i.Group != other.Group || other.Service != "" && i.Service != other.Service {
		return false
	}
	if i.Group {
		return i.Target == other.Target
	}
	forward := i.Target == other.Target && !i.Source.contradicts(other.Source)
	backward := !i.Target.contradicts(other.Source) && !i.Source.contradicts(other.Target)
	return forward || backward && (i.Source.Known || other.Source.Known)
}

// absorb takes in a sighting, and reports whether it is the first traffic after
// a grant.
func (c *call) absorb(a *Activity, from *site) (answersGrant bool) {
	c.network, c.reference = c.network.Or(a.Network), c.reference.Or(a.Reference)
	c.last, c.heard, c.timeoutCause = a.T, a.Header, cmp.Or(a.Cause, "timeout")
	seen := a.CallInfo
	switch a.Stage {
	case Granted:
		if c.grantedAt.Known && c.grant.Source == a.Source {
			// A grant repeats its caller for late entry, whoever is talking now.
			seen.Source, seen.Target = Optional[int64]{}, Optional[int64]{}
		}
		if !c.grantedAt.Known {
			c.site = from
		}
		if a.Channel.Known && !c.onChannel(a) && c.info.Channel.Known {
			c.answered, c.places = false, nil
		}
		c.grant, c.grantedAt = a.CallInfo, Some(a.T)
	case Traffic:
		if !c.answered && c.grantedAt.Known && !a.Uplink && slotsAgree(c.info.ChannelSlot, a.Slot) {
			c.answered, c.signallingExpiry = true, 0
			answersGrant = a.T-c.grantedAt.Value < answerSeconds && len(c.places) <= 1
		}
		if !c.heardAt(&a.Header) && len(c.places) < maxPlaces {
			c.places = append(c.places, place{a.Carrier, a.Slot})
		}
	}
	if a.Stage != Granted && c.heardAt(&a.Header) {
		c.trafficExpiry = a.T + a.Hold
	} else {
		c.signallingExpiry = a.T + a.Hold
	}
	if !c.info.Target.Known {
		seen.Target = a.Target
	}
	c.info.merge(&seen)
	return answersGrant
}

func (i *CallInfo) merge(seen *CallInfo) {
	if i.Source.contradicts(seen.Source) {
		i.Encrypted, i.Alias = false, ""
		if !i.Group && i.Target == seen.Source {
			i.Target = i.Source
		}
	}
	i.Source = seen.Source.Or(i.Source)
	if seen.Target.Known || !i.Target.Known {
		i.Target, i.Group, i.Service = seen.Target, seen.Group || i.Group && !seen.Target.Known, cmp.Or(seen.Service, i.Service)
	}
	if i.Channel.contradicts(seen.Channel) {
		i.ChannelHz = 0
	}
	i.Channel = seen.Channel.Or(i.Channel)
	i.ChannelSlot, i.ChannelHz = cmp.Or(seen.ChannelSlot, i.ChannelSlot), cmp.Or(seen.ChannelHz, i.ChannelHz)
	i.Encrypted, i.Emergency = i.Encrypted || seen.Encrypted, i.Emergency || seen.Emergency
	i.Alias = cmp.Or(seen.Alias, i.Alias)
	i.Details = mergeFields(i.Details, seen.Details)
}

// mergeFields leaves old untouched, since events already sent share it.
func mergeFields(old, seen pdu.Fields) pdu.Fields {
	if len(seen) == 0 || old.Equal(seen) {
		return old
	}
	merged := slices.Clone(old)
	for _, field := range seen {
		if at := slices.IndexFunc(merged, func(f pdu.Field) bool { return f.Name == field.Name }); at >= 0 {
			merged[at] = field
		} else {
			merged = append(merged, field)
		}
	}
	return merged
}

// differs reports a change that is worth an event. Details alone are not.
func (i *CallInfo) differs(other CallInfo) bool {
	return i.Source != other.Source || i.Target != other.Target || i.Group != other.Group ||
		i.Service != other.Service || i.Channel != other.Channel || i.ChannelSlot != other.ChannelSlot ||
		i.ChannelHz != other.ChannelHz || i.Encrypted != other.Encrypted || i.Emergency != other.Emergency ||
		i.Alias != other.Alias
}

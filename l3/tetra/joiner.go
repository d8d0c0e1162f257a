package tetra

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// releaseEcho is how many seconds a slot may go on announcing a released call.
const releaseEcho = 2.0

// Joiner ties the traffic that monitors see in a slot to the call that was sent
// there, on the same carrier or another, by its usage marker. Traffic that no
// signalling explains goes on as a call without parties.
type Joiner struct {
	channels []channel
}

// channel is a slot that a call was sent to, or that carries one, or both.
type channel struct {
	cell l3.Optional[int64]
	// number is the carrier's, known from an allocation.
	number l3.Optional[int]
	slot   int
	marker mac.UsageMarker
	// heard is the header of the latest traffic, which has the carrier.
	heard     l3.Optional[l3.Header]
	reference l3.Optional[int64]
	// granted is set by a grant, and group is the one that it named, if any.
	granted, released bool
	group             l3.Optional[int64]
	until             float64
}

// NewJoiner returns a joiner for the carriers of one receiver.
func NewJoiner() *Joiner { return new(Joiner) }

// Join takes the next event of any of the carriers, in time order, and emits those
// that are to go on.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	a, ok := e.(*l3.Activity)
	if !ok {
		emit(e)
		return
	}
	j.channels = slices.DeleteFunc(j.channels, func(c channel) bool { return c.until < a.T })
	if a.Reference.Known {
		j.signalling(a, emit)
	} else {
		j.traffic(a, emit)
	}
}

func (j *Joiner) signalling(a *l3.Activity, emit func(l3.Event)) {
	marker := markerOf(a)
	var c *channel
	if a.ChannelSlot != 0 {
		c = j.find(func(c *channel) bool {
			return c.inCell(a) && c.slot == a.ChannelSlot && c.number.Or(a.Channel) == a.Channel &&
				(marker.Traffic() && c.marker == marker || !marker.Traffic() && c.reference == a.Reference)
		})
		if c == nil {
			c = j.add(channel{cell: a.Network, slot: a.ChannelSlot, marker: marker})
		}
		c.number = a.Channel
	} else if a.Stage != l3.Granted {
		c = j.find(func(c *channel) bool { return c.carries(a) && (!c.reference.Known || a.Stage == l3.Traffic) })
	}
	if c != nil {
		if c.heard.Known && !c.reference.Known {
			// The call that the traffic started takes the identifier.
			named := &l3.Activity{Header: c.heard.Value, Stage: l3.Continued, Network: a.Network, Hold: a.Hold}
			named.T, named.Time, named.Reference = a.T, a.Time, a.Reference
			emit(named)
		}
		if c.reference != a.Reference {
			c.granted = false
		}
		c.reference, c.released, c.until = a.Reference, false, a.T+callHold
	}
	for i := range j.channels {
		if c := &j.channels[i]; c.reference == a.Reference && c.inCell(a) && !c.released {
			c.follow(a)
		}
	}
	emit(a)
}

// follow takes signalling about the channel's call.
func (c *channel) follow(a *l3.Activity) {
	switch {
	case a.Stage == l3.Released:
		c.released, c.until = true, a.T+releaseEcho
	case a.Stage == l3.Granted:
		c.granted, c.group = true, l3.Optional[int64]{}
		if a.Group {
			c.group = a.Target
		}
	case c.granted && a.Group && a.Target != c.group:
		// The monitor of a traffic carrier can only guess at the group.
		a.Target, a.Group = l3.Optional[int64]{}, false
	}
}

func (j *Joiner) traffic(a *l3.Activity, emit func(l3.Event)) {
	marker := markerOf(a)
	c := j.find(func(c *channel) bool { return c.carries(a) && c.marker == marker })
	if c == nil {
		c = j.find(func(c *channel) bool {
			return !c.heard.Known && c.inCell(a) && c.slot == a.Slot && (c.marker == marker || !c.marker.Traffic())
		})
	}
	if c == nil && a.Stage != l3.Traffic {
		return
	}
	if c == nil {
		c = j.add(channel{cell: a.Network, slot: a.Slot})
	}
	c.marker, c.heard = marker, l3.Some(a.Header)
	switch {
	case c.released:
		return
	case a.Stage == l3.Released:
		// A known call may go on elsewhere, or get a channel again for its next
		// transmission.
		if c.until = math.Inf(-1); c.reference.Known {
			a.Stage = l3.Continued
		}
	default:
		c.until = a.T + slotHold
	}
	if c.reference.Known {
		a.Reference, a.CallInfo = c.reference, l3.CallInfo{}
	}
	emit(a)
}

func (j *Joiner) find(matches func(*channel) bool) *channel {
	for i := range j.channels {
		if matches(&j.channels[i]) {
			return &j.channels[i]
		}
	}
	return nil
}

func (j *Joiner) add(c channel) *channel {
	const mostChannels = 1024 // every slot of 256 carriers
	if len(j.channels) == mostChannels {
		j.channels = slices.Delete(j.channels, 0, 1)
	}
	j.channels = append(j.channels, c)
	return &j.channels[len(j.channels)-1]
}

func (c *channel) inCell(a *l3.Activity) bool {
	return !c.cell.Known || !a.Network.Known || c.cell == a.Network
}

// carries reports whether a was heard on the channel.
func (c *channel) carries(a *l3.Activity) bool {
	return c.heard.Known && c.heard.Value.Carrier == a.Carrier && c.slot == a.Slot
}

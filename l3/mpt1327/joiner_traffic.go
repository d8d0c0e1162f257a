package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

func (j *Joiner) maintain(s *sighting) {
	c, talking := j.onChannel(s), s.operation <= Periodic
	switch {
	case c != nil && c.live(s.T):
	case c != nil && c.state == stateCleared && s.T < c.end+closingSeconds && s.operation != PresselOn, !talking:
		return
	default:
		c = j.open(s)
	}
	if s.operation == Disconnect {
		c.state = stateDisconnected
	}
	if talking && s.source.Ident().IsUser() {
		if c.state == stateDisconnected && s.operation == PresselOn {
			c.state = stateTraffic // after an Include, a call outlives one party
		}
		j.talk(c, s.source)
	}
	j.hear(s, c)
}

// talk takes the address in a talker's MAINT: its own, or that of its group
// (clause 9.2.3.1).
func (j *Joiner) talk(c *call, talker Address) {
	group, _ := j.network.Fleets.isGroup(talker)
	switch {
	case group && c.target == 0:
		c.target, c.group = talker, true
	case group, talker == c.source:
	case talker == c.target:
		if c.individual && c.source != 0 {
			c.source, c.target = c.target, c.source
		}
	case c.named && c.target == 0:
	default:
		// A third party can be in the call only as a member of the called group.
		c.group = c.group || c.source != 0 && c.target.Ident().IsUser() && !c.individual && !c.widened
		if c.group || !c.named || c.source == 0 {
			c.source = talker
		}
	}
}

// keep extends the call on a keyed carrier.
func (j *Joiner) keep(s *sighting) {
	c := j.onChannel(s)
	switch {
	case c == nil && !s.channel.Known:
		// The tracker may know the carrier by its frequency.
		j.emit(&l3.Activity{Header: s.Header, Stage: l3.Continued, Hold: trafficHold})
	case c != nil && c.live(s.T) && c.state != stateDisconnected:
		j.hear(s, c)
	}
}

// hear notes that a call is on the sighting's carrier.
func (j *Joiner) hear(s *sighting, c *call) {
	if len(c.carriers) == 0 || s.downlink && !slices.Contains(c.carriers, s.Carrier) {
		c.downlink = s.Carrier
	}
	if !slices.Contains(c.carriers, s.Carrier) {
		const kept = 3 // both directions, and one that was lost and found again
		c.carriers = append(c.carriers[max(0, len(c.carriers)-kept):], s.Carrier)
	}
	if c.state == stateDisconnected {
		c.end = s.T + closingSeconds
		j.report(s, c, l3.Traffic, "disconnect")
		return
	}
	c.state, c.end = stateTraffic, s.T+trafficHold
	j.report(s, c, l3.Traffic, "")
}

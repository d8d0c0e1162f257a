package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

func (j *Joiner) grant(s *sighting) {
	c := j.onChannel(s)
	if c != nil && !c.continuedBy(s) {
		j.release(s, c, "reassigned")
		c = nil
	}
	for _, other := range j.calls {
		if other != c && other.system == s.system && other.named && other.has(s.source) && other.has(s.target) && other.live(s.T) {
			j.release(s, other, "reassigned")
		}
	}
	if c == nil {
		c = j.open(s)
	}
	j.name(s, c)
}

// continuedBy tells a repeated GTC, or the second half of an interprefix pair,
// from the next call on the channel.
func (c *call) continuedBy(s *sighting) bool {
	since := s.T - c.grantedAt
	switch {
	case c.state >= stateDisconnected || s.T > c.end:
		return false
	case !c.named:
		return !s.fresh
	case since <= halvesSeconds && (c.source == 0 && s.target == 0 || c.target == 0 && s.source == 0):
		return true
	case c.target == 0 && since <= halvesSeconds && s.source == c.source:
		return true
	case s.target != 0 && !c.has(s.target), s.source != 0 && !c.has(s.source) && !c.group:
		return false
	case s.fresh:
		return since <= halvesSeconds && (s.source == 0 || s.target == 0)
	}
	// A group is called again and again for late entry. With its channel out of
	// earshot, only a long pause tells a new call from that.
	return c.state == stateTraffic || since <= timerTN
}

// name gives a call the parties of a GTC, and reports it.
func (j *Joiner) name(s *sighting, c *call) {
	if !c.named && c.source == s.target {
		c.source = 0
	}
	if c.source == 0 {
		c.source = s.source
	}
	if c.target == 0 {
		c.target = s.target
	}
	group, known := j.network.Fleets.isGroup(c.target)
	c.group = c.group || group
	c.individual = c.individual || s.setUp.individual || known && !group && c.target != 0
	c.named, c.data, c.emergency = true, s.data, c.emergency || s.setUp.emergency
	c.system, c.grantedAt = c.system.Or(s.system), s.T
	if c.state == stateGranted {
		c.end = s.T + grantHold
	}
	j.report(s, c, l3.Granted, "")
}

// redirect moves a call to a replacement channel (clause 9.1.2.4). Some
// controllers also name a channel's own call in this way.
func (j *Joiner) redirect(s *sighting) {
	for _, c := range slices.Backward(j.calls) {
		same := c.has(s.target) && (c.has(s.source) || s.source == 0 || c.group) || s.target == 0 && c.has(s.source)
		if !c.live(s.T) || !same && !slices.Contains(c.carriers, s.Carrier) {
			continue
		}
		if c.channel != s.channel.Value {
			c.channel, c.carriers, c.state = s.channel.Value, nil, stateGranted
		} else if c.named && !same {
			break
		}
		j.name(s, c)
		return
	}
	j.grant(s)
}

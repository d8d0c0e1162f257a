package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
)

// The times of a joiner, in seconds.
const (
	// A granted call may be silent for a whole item before its channel says a word.
	grantHold = timerTT + timerTN
	// A heard call ends when its radios would leave, with 10% for their timers.
	trafficHold = timerTN * 1.1
	// closingSeconds is how long the repeats of a disconnect or a CLEAR may go on.
	closingSeconds = 2
	// halvesSeconds is how far apart the two GTCs of an interprefix call may be.
	halvesSeconds = 2

	mostCalls = 256
)

type sightingKind uint8

const (
	granted    sightingKind = iota // a GTC on a control channel
	redirected                     // a GTC on a traffic channel
	included                       // a GTC that adds a party to a call
	maintained                     // a MAINT
	keyed                          // a carrier without signalling
	cleared                        // a CLEAR
)

// sighting is what one monitor sees of a call. Address 0 is unknown.
type sighting struct {
	l3.Header
	kind           sightingKind
	system         l3.Optional[int64]
	channel        l3.Optional[int]
	source, target Address
	operation      Operation
	data           bool
	// downlink is set when the carrier is known to be a controller's.
	downlink bool
	// fresh is set on a GTC that has been set up since the last of its parties.
	fresh bool
	setUp setUp
}

// IsTraffic reports whether the carrier itself holds a call.
func (s *sighting) IsTraffic() bool { return s.kind == maintained || s.kind == keyed }

func (*sighting) Kind() string { return "sighting" }

type callState uint8

const (
	stateGranted callState = iota // nothing heard on its channel yet
	stateTraffic
	stateDisconnected // waiting for the CLEAR
	stateCleared      // kept to recognise late repeats
)

type call struct {
	reference      int64
	state          callState
	system         l3.Optional[int64]
	channel        int
	source, target Address
	// named is set once a GTC has given the parties, and widened by an Include.
	named, widened    bool
	group, individual bool
	data, emergency   bool
	// carriers are where it has been heard, and downlink the likeliest to be its channel.
	downlink       int
	carriers       []int
	grantedAt, end float64
}

func (c *call) live(now float64) bool { return c.state != stateCleared && now <= c.end }

func (c *call) has(a Address) bool { return a != 0 && (a == c.source || a == c.target) }

// Joiner makes calls of what the monitors of a band see. A control channel
// names a call's parties and channel but never its end; a traffic channel names
// its own number and at most one party. The channel is what joins them.
type Joiner struct {
	network Network
	calls   []*call
	made    int64
	emit    func(l3.Event)
	// messages holds the carrier on which each recent message was first heard.
	messages recent.Table[report, int]
}

// NewJoiner returns a joiner for the carriers of one receiver.
func NewJoiner(network Network) *Joiner { return &Joiner{network: network} }

// Join takes the monitors' events in time order, with their carriers numbered.
// It emits [l3.Activity] for calls, and all other events as they are.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	s, ok := e.(*sighting)
	if !ok {
		if message, ok := e.(*l3.Message); !ok || !j.relayed(message) {
			emit(e)
		}
		return
	}
	j.emit = emit
	switch s.kind {
	case granted:
		j.grant(s)
	case redirected:
		j.redirect(s)
	case included:
		if c := j.onChannel(s); c != nil && c.live(s.T) {
			c.widened = true
		}
	case maintained:
		j.maintain(s)
	case keyed:
		j.keep(s)
	case cleared:
		if c := j.onChannel(s); c != nil {
			j.release(s, c, "clear")
		}
	}
}

// relayed reports whether a message has just been heard on another carrier, as it
// is on its way to and from a controller.
func (j *Joiner) relayed(m *l3.Message) bool {
	key := report{Address(m.Source.Value), Address(m.Target.Value), m.Status.Value, m.Text + m.Data}
	carrier, heard := j.messages.Take(key, m.T)
	if heard && carrier != m.Carrier {
		return true
	}
	j.messages.Put(key, m.Carrier, m.T+timerTGG)
	return false
}

// onChannel returns the call that a sighting's channel or carrier belongs to.
// Sites may share channel numbers, so it takes the best of several.
func (j *Joiner) onChannel(s *sighting) *call {
	var best *call
	bestRank := 0
	for _, c := range j.calls {
		here := slices.Contains(c.carriers, s.Carrier)
		switch {
		case !s.channel.Known && !here, s.channel.Known && s.channel.Value != c.channel:
			continue
		case s.system.Known && c.system.Known && s.system != c.system:
			continue
		case s.kind >= keyed && !here && len(c.carriers) > 0 && j.heardElsewhere(s, c):
			continue
		}
		if rank := 8*bit(c.live(s.T)) + 4*bit(c.has(s.source)) + 2*bit(here); rank >= bestRank {
			best, bestRank = c, rank
		}
	}
	return best
}

// heardElsewhere reports whether a sighting's carrier has had a call on this
// channel other than c, and so belongs to another site.
func (j *Joiner) heardElsewhere(s *sighting, c *call) bool {
	return slices.ContainsFunc(j.calls, func(other *call) bool {
		return other.channel == c.channel && other.system != c.system && slices.Contains(other.carriers, s.Carrier)
	})
}

func (j *Joiner) open(s *sighting) *call {
	j.calls = slices.DeleteFunc(j.calls, func(c *call) bool {
		return c.channel == s.channel.Value && c.system == s.system && !c.live(s.T)
	})
	if len(j.calls) == mostCalls {
		j.calls = slices.Delete(j.calls, 0, 1)
	}
	j.made++
	c := &call{reference: j.made, system: s.system, channel: s.channel.Value}
	j.calls = append(j.calls, c)
	return c
}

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

func (j *Joiner) release(s *sighting, c *call, cause string) {
	if c.state == stateCleared {
		return
	}
	if c.state == stateDisconnected {
		cause = "disconnect"
	}
	c.state, c.end = stateCleared, s.T
	j.emit(&l3.Activity{Header: s.Header, Stage: l3.Released, Network: c.system, Reference: l3.Some(c.reference),
		CallInfo: l3.CallInfo{Channel: l3.Some(c.channel)}, Cause: cause})
}

func (j *Joiner) report(s *sighting, c *call, stage l3.Stage, cause string) {
	info := l3.CallInfo{Source: identity(c.source), Target: identity(c.target), Group: c.group, Service: l3.Voice,
		Channel: l3.Some(c.channel), ChannelHz: j.network.Plan.downlink(c.channel), Emergency: c.emergency,
		Details: j.network.parties(c.source, c.target)}
	if c.data {
		info.Service = l3.Data
	}
	j.emit(&l3.Activity{Header: s.Header, Stage: stage, Network: c.system, Reference: l3.Some(c.reference),
		CallInfo: info, Uplink: stage == l3.Traffic && s.Carrier != c.downlink, Hold: c.end - s.T, Cause: cause})
}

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

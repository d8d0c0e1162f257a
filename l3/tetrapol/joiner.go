package tetrapol

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// repeatSeconds is how soon the same datagram is taken for a repeat. They are sent
	// several times and on several channels (5.7.8.1, 5.8.3.4).
	repeatSeconds = 5
	// staleSeconds is how long after its end a group's activation may still be sent.
	staleSeconds = 1
	// Past these the oldest are forgotten.
	maxGrants, maxRecent, maxParties = 1024, 256, 16
	// scramblingMask leaves the code in an octet of an assignment.
	scramblingMask = 0x7f
)

// sighting is an activity, with what ties it to those on other carriers.
type sighting struct {
	l3.Activity
	// coding is that of the carrier that it was heard on.
	coding     phy.Coding
	assignment tsdu.Assignment
	// tti is the terminal that it concerns, or 0.
	tti mac.Address
}

// IsTraffic reports whether the carrier itself holds a call.
func (s *sighting) IsTraffic() bool { return s.Stage == l3.Traffic }

// repeatable is a message that may be sent again.
type repeatable struct{ l3.Message }

// grant is a call that a control channel has announced.
type grant struct {
	sighting
	ttis   []mac.Address
	expiry float64
	// downlink is the carrier on which its traffic was last heard, or 0.
	downlink int
	ended    bool
}

// Joiner sees the events of all TETRAPOL carriers in time order. A traffic channel
// does not say which call it carries, so the joiner finds the call by the
// scrambling code that was assigned to it.
type Joiner struct {
	grants []*grant
	// unclaimed holds the latest traffic of each carrier whose call is not known.
	unclaimed []*sighting
	messages  recent.Set[string]
	serial    int64
}

// NewJoiner returns a joiner for the carriers of one receiver.
func NewJoiner() *Joiner {
	j := new(Joiner)
	j.messages.Limit = maxRecent
	return j
}

// Join takes an event of a [Monitor], with its header complete, and emits those
// that are to go on to the call tracker.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	switch e := e.(type) {
	case *repeatable:
		if j.isNew(&e.Message) {
			emit(&e.Message)
		}
	case *sighting:
		j.grants = slices.DeleteFunc(j.grants, func(g *grant) bool { return g.expiry < e.T })
		j.unclaimed = slices.DeleteFunc(j.unclaimed, func(s *sighting) bool {
			return s.Carrier == e.Carrier && e.Stage != l3.Granted || s.T+s.Hold < e.T
		})
		switch {
		case e.Stage == l3.Granted:
			j.granted(e, emit)
		case e.tti != 0:
			j.released(e, emit)
		default:
			j.carried(e, emit)
		}
	default:
		emit(e)
	}
}

func (j *Joiner) isNew(m *l3.Message) bool {
	content := fmt.Sprint(m.Source, m.Data, m.Text, m.Details)
	if _, addressed := m.Details.Get("tti"); !addressed {
		content += fmt.Sprint(m.Target) // only a control channel knows who holds a TTI
	}
	return !j.messages.Renew(content, m.T, repeatSeconds)
}

func appendBounded[T any](list []T, item T, most int) []T {
	if len(list) >= most {
		list = slices.Delete(list, 0, 1)
	}
	return append(list, item)
}

// continues reports whether a sighting repeats or adds to the grant.
func (g *grant) continues(s *sighting) bool {
	if g.Carrier != s.Carrier || g.assignment != s.assignment || g.Group != s.Group || g.Service != s.Service {
		return false
	}
	if g.Service == l3.Data {
		return g.tti == s.tti
	}
	return !g.Group || g.Target == s.Target
}

// carries reports whether a sighting has the scrambling code that the grant gave,
// and in which direction. Polarity is relative, in case the receiver inverts.
func (g *grant) carries(s *sighting) (uplink, ok bool) {
	code, uplink := g.assignment.Downlink, g.coding.Mirrored != s.coding.Mirrored
	if uplink {
		code = g.assignment.Uplink
	}
	return uplink, g.Channel.Known && code&scramblingMask == int(s.coding.Scrambling) && g.coding.Band == s.coding.Band
}

func (j *Joiner) granted(s *sighting, emit func(l3.Event)) {
	at := slices.IndexFunc(j.grants, func(g *grant) bool { return g.continues(s) })
	if at < 0 {
		j.grants = slices.DeleteFunc(j.grants, func(old *grant) bool {
			return old.Carrier == s.Carrier && s.Channel.Known && old.Channel == s.Channel && s.Service == l3.Voice
		})
		j.serial++
		s.Reference = l3.Some(j.serial)
		j.grants = appendBounded(j.grants, &grant{sighting: *s}, maxGrants)
		at = len(j.grants) - 1
	}
	g := j.grants[at]
	if g.ended {
		return
	}
	if s.tti != 0 && !slices.Contains(g.ttis, s.tti) {
		g.ttis = appendBounded(g.ttis, s.tti, maxParties)
	}
	g.expiry, g.Encrypted, s.Reference = max(g.expiry, s.T+s.Hold), g.Encrypted || s.Encrypted, g.Reference
	j.claim(g, s.T, emit)
	emit(&s.Activity)
}

// claim names traffic that was heard before its grant, which would otherwise be a
// second call.
func (j *Joiner) claim(g *grant, now float64, emit func(l3.Event)) {
	j.unclaimed = slices.DeleteFunc(j.unclaimed, func(s *sighting) bool {
		if j.grantOf(s) != g {
			return false
		}
		claimed := *s
		claimed.T = now
		j.carried(&claimed, emit)
		return true
	})
}

// grantOf returns the voice call that a traffic carrier holds, or nil if none or
// several could be.
func (j *Joiner) grantOf(s *sighting) (found *grant) {
	candidates := 0
	for _, g := range j.grants {
		uplink, ok := g.carries(s)
		switch {
		case !ok || g.ended || g.Service != l3.Voice:
		case g.downlink == s.Carrier:
			return g
		case uplink || g.downlink == 0:
			found, candidates = g, candidates+1
		}
	}
	if candidates > 1 {
		return nil
	}
	return found
}

func (j *Joiner) carried(s *sighting, emit func(l3.Event)) {
	g := j.grantOf(s)
	if g == nil {
		if s.Stage != l3.Released {
			j.unclaimed = append(j.unclaimed, new(*s))
		}
		emit(&s.Activity)
		return
	}
	s.Reference, s.Channel = g.Reference, g.Channel
	if s.Uplink, _ = g.carries(s); g.Group {
		s.Target, s.Group, s.Service = g.Target, true, g.Service
	}
	if s.Encrypted = g.Encrypted; s.Stage == l3.Released {
		g.ended, g.expiry = true, s.T+staleSeconds
	} else if s.Stage = l3.Traffic; !s.Uplink {
		g.downlink, g.expiry = s.Carrier, s.T+s.Hold
	}
	emit(&s.Activity)
}

// released ends the call of a terminal, told on its control channel or on the
// channel that it was given.
func (j *Joiner) released(s *sighting, emit func(l3.Event)) {
	for _, g := range slices.Backward(j.grants) {
		if _, carried := g.carries(s); slices.Contains(g.ttis, s.tti) && (carried || g.Carrier == s.Carrier) {
			s.Reference = g.Reference
			j.grants = slices.DeleteFunc(j.grants, func(other *grant) bool { return other == g })
			emit(&s.Activity)
			return
		}
	}
}

package l3

import (
	"math"
	"slices"
)

// maxOpenCalls is far above what a band of 200 carriers can hold. Past it, the
// call nearest its time-out ends early.
const maxOpenCalls = 4096

// Tracker turns the [Activity] of all carriers into [Call] events, and keeps each
// site's map of channels. Other events pass through.
type Tracker struct {
	emit  func(Event)
	sites siteDirectory
	calls []*call
	count int
}

// NewTracker returns a tracker that sends its events to emit. channelMap is the
// user's map from channel number to hertz, and may be nil.
func NewTracker(channelMap map[int]int64, emit func(Event)) *Tracker {
	return &Tracker{emit: emit, sites: newSiteDirectory(channelMap)}
}

// Handle takes the next event in time order.
func (t *Tracker) Handle(e Event) {
	t.Advance(e.Head().T)
	switch e := e.(type) {
	case *Activity:
		t.activity(e)
		return
	case *Speech:
		c := t.find(&Activity{Header: e.Header, Stage: Continued}, t.sites.of(&e.Header))
		if c == nil {
			return
		}
		e.Call = c.number
	case *VocoderFrames:
		if !t.claim(e) {
			return
		}
	case *System:
		t.sites.describe(e)
	case *Carrier:
		if e.State == Lost {
			t.sites.forget(e.Carrier)
		}
	}
	t.emit(e)
}

// Advance ends the calls that have timed out by a time.
func (t *Tracker) Advance(now float64) {
	for len(t.calls) > 0 {
		c := t.nextToExpire()
		if c.expiry() > now {
			return
		}
		t.end(c, c.expiry(), c.timeoutCause)
	}
}

// Close ends the open calls because the input has ended.
func (t *Tracker) Close(now float64) {
	t.Advance(now)
	for len(t.calls) > 0 {
		t.end(t.calls[0], now, "end of input")
	}
}

func (t *Tracker) nextToExpire() *call {
	next := t.calls[0]
	for _, c := range t.calls[1:] {
		if c.expiry() < next.expiry() {
			next = c
		}
	}
	return next
}

func (t *Tracker) find(a *Activity, from *site) *call {
	var best *call
	bestFit := unrelated
	for _, c := range t.calls {
		if fit := c.fit(a, from); fit > bestFit || fit == bestFit && best != nil && c.last > best.last {
			best, bestFit = c, fit
		}
	}
	return best
}

func (t *Tracker) activity(a *Activity) {
	from := t.sites.of(&a.Header)
	c := t.find(a, from)
	if c != nil && a.T < c.last {
		// A sighting that a carrier held back must not turn its call's clock back.
		a.Header = a.movedTo(c.last)
	}
	phase := Update
	switch {
	case c == nil && a.Stage != Granted && a.Stage != Traffic:
		return
	case a.Stage == Released:
		c.last, c.heard = a.T, a.Header
		t.end(c, a.T, a.Cause)
		return
	case c == nil:
		if len(t.calls) == maxOpenCalls {
			t.end(t.nextToExpire(), a.T, "too many calls")
		}
		t.count++
		c = &call{number: t.count, start: a.T, site: from, info: CallInfo{Service: Voice}}
		t.calls, phase = append(t.calls, c), Start
	}
	before := c.info
	answersGrant := c.absorb(a, from)
	t.displace(c, a)
	t.locate(c, a, answersGrant)
	if phase == Start || c.info.differs(before) {
		t.emit(&Call{Header: a.Header, Number: c.number, Phase: phase, CallInfo: c.info})
	}
}

// displace ends the calls whose channel or slot c has just taken.
func (t *Tracker) displace(c *call, a *Activity) {
	for i := len(t.calls) - 1; i >= 0; i-- {
		other := t.calls[i]
		if other == c || other.heard.Protocol != a.Protocol {
			continue
		}
		// Data calls may share a channel.
		regranted := a.Stage == Granted && a.Channel.Known && other.site == c.site && other.onChannel(a) &&
			(c.info.Service == Voice || other.info.Service == Voice)
		if regranted || a.Stage == Traffic && a.Slot != 0 && other.heardAt(&a.Header) {
			t.end(other, a.T, "channel reused")
		}
	}
}

// locate learns where the call's channel is, and fills in its frequency.
func (t *Tracker) locate(c *call, a *Activity, answersGrant bool) {
	if !c.info.Channel.Known {
		return
	}
	number := c.info.Channel.Value
	if a.Stage == Traffic && !a.Uplink && (answersGrant || a.Channel.Known) && c.site.learn(number, &a.Header) {
		if a.FreqHz != 0 && a.ChannelHz == 0 && c.grant.ChannelHz == 0 && !(Channel{FreqHz: c.info.ChannelHz}).carries(&a.Header) {
			c.info.ChannelHz = 0 // the channel has moved
		}
		if system := t.sites.redescribe(c.site, a.Header); system != nil {
			t.emit(system)
		}
	}
	if hertz := t.sites.userMap[number]; hertz != 0 {
		c.info.ChannelHz = hertz
	} else if c.info.ChannelHz == 0 {
		c.info.ChannelHz = c.site.channels[number].FreqHz
	}
}

func (t *Tracker) end(c *call, now float64, cause string) {
	t.calls = slices.DeleteFunc(t.calls, func(other *call) bool { return other == c })
	if cause == "" {
		cause = "released"
	}
	t.emit(&Call{
		Header: c.heard.movedTo(now), Number: c.number, Phase: End, CallInfo: c.info,
		Duration: Some(math.Round((c.last-c.start)*1e3) / 1e3), Cause: cause,
	})
}

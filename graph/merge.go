package graph

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// merger is the last stage. It puts the events of all carriers in time order and
// passes them through the protocols' joiners and the call tracker to the user.
type merger struct {
	start   time.Time
	joins   map[string]func(l3.Event, func(l3.Event))
	tracker *l3.Tracker
	track   func(l3.Event)
	handle  func(l3.Event) error

	pending []l3.Event
	// released is the time of the latest event sent on.
	released                       float64
	calls, registrations, messages int
	err                            error
}

func newMerger(info hw.Info, active []*activeProtocol, channelMap map[int]int64, handle func(l3.Event) error) *merger {
	m := &merger{start: info.Start, handle: handle, joins: map[string]func(l3.Event, func(l3.Event)){}}
	m.tracker = l3.NewTracker(channelMap, m.deliver)
	m.track = m.tracker.Handle
	for _, p := range active {
		m.joins[p.name] = p.join
	}
	return m
}

func (m *merger) take(r report) {
	m.pending = append(m.pending, r.events...)
	slices.SortStableFunc(m.pending, func(x, y l3.Event) int { return cmp.Compare(x.Head().T, y.Head().T) })
	due := 0
	for ; due < len(m.pending) && (r.summary != nil || m.pending[due].Head().T <= r.settled); due++ {
		e := m.pending[due]
		if join := m.joins[e.Head().Protocol]; join != nil {
			join(e, m.track)
		} else {
			m.track(e)
		}
	}
	m.pending = slices.Delete(m.pending, 0, due)
	if r.summary == nil {
		m.tracker.Advance(r.settled)
		return
	}
	m.tracker.Close(r.summary.T)
	r.summary.Calls, r.summary.Registrations, r.summary.Messages = m.calls, m.registrations, m.messages
	m.deliver(r.summary)
}

func (m *merger) deliver(e l3.Event) {
	switch e := e.(type) {
	case *l3.Call:
		m.calls = max(m.calls, e.Number)
	case *l3.Registration:
		m.registrations++
	case *l3.Message:
		m.messages++
	}
	// An event that was held for longer than the others could wait takes their time.
	h := e.Head()
	m.released = max(m.released, math.Round(h.T*1e6)/1e6)
	if h.T = m.released; !m.start.IsZero() {
		h.Time = m.start.Add(time.Duration(math.Round(h.T*1e6)) * time.Microsecond).UTC()
	}
	if m.err == nil {
		m.err = m.handle(e)
	}
}

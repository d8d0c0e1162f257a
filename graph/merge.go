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

	// pending events wait for their turn, and ready ones have been through the tracker.
	pending, ready []l3.Event
	failures       failures
	// released is the time of the latest event sent on.
	released                       float64
	calls, registrations, messages int
	err                            error
}

func newMerger(info hw.Info, active []*activeProtocol, channelMap map[int]int64, handle func(l3.Event) error) *merger {
	m := &merger{start: info.Start, handle: handle, joins: map[string]func(l3.Event, func(l3.Event)){}}
	m.tracker = l3.NewTracker(channelMap, func(e l3.Event) { m.ready = append(m.ready, e) })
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
		m.pass(m.pending[due])
	}
	m.pending = slices.Delete(m.pending, 0, due)
	if r.summary == nil {
		m.tracker.Advance(r.settled)
		m.deliverReady()
		return
	}
	m.tracker.Close(r.summary.T)
	m.deliverReady()
	r.summary.Calls, r.summary.Registrations, r.summary.Messages = m.calls, m.registrations, m.messages
	m.deliver(r.summary)
}

// pass takes an event through its joiner and the tracker. The user's handler runs
// outside the guard, since a panic there is not ours to catch.
func (m *merger) pass(e l3.Event) {
	h := *e.Head()
	err := guard(h.Protocol, func() {
		if join := m.joins[h.Protocol]; join != nil {
			join(e, m.track)
		} else {
			m.track(e)
		}
	})
	if err != nil {
		if warning := m.failures.warning(h.T, err.Error()); warning != nil {
			m.ready = append(m.ready, warning)
		}
	}
	m.deliverReady()
}

func (m *merger) deliverReady() {
	for _, e := range m.ready {
		m.deliver(e)
	}
	clear(m.ready)
	m.ready = m.ready[:0]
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

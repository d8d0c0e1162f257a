// Package fsm runs state machines that are written as tables, with the state and
// timer names of their standards. Its only clock is the time that it is given.
package fsm

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
)

// State names a state.
type State string

// Event names an input, or a timer and so its expiry.
type Event string

// In lists the states of a [Row].
func In(states ...State) []State { return states }

// Row is one transition of a machine whose owner is an O and whose events bring
// an I. If and Do are usually method expressions of O.
type Row[O, I any] struct {
	// From is empty for any state.
	From []State
	On   Event
	If   func(O, I) bool
	// To is entered before Do runs. Empty, it leaves the state and its timers alone.
	To State
	Do func(O, I)
}

// Table describes a machine. An event takes the first row that fits it.
type Table[O, I any] struct {
	Name    string
	Initial State
	Rows    []Row[O, I]
}

type timer struct {
	name    Event
	expires float64
	// bound says that it stops when the state is left.
	bound bool
}

type pending[I any] struct {
	event Event
	input I
}

// Machine is a table at work.
type Machine[O, I any] struct {
	table    *Table[O, I]
	owner    O
	observer station.Observer
	state    State
	now      float64
	timers   []timer
	firing   bool
	queue    []pending[I]
}

// New returns a machine in the initial state at the time now. The observer may be nil.
func (t *Table[O, I]) New(owner O, observer station.Observer, now float64) *Machine[O, I] {
	return &Machine[O, I]{table: t, owner: owner, observer: observer, state: t.Initial, now: now}
}

// State returns the current state.
func (m *Machine[O, I]) State() State { return m.state }

// In reports whether the machine is in one of the states.
func (m *Machine[O, I]) In(states ...State) bool { return slices.Contains(states, m.state) }

// Now returns the machine's time, in seconds.
func (m *Machine[O, I]) Now() float64 { return m.now }

// Fire handles an event, and reports whether a row took it. One that a row's Do
// fires waits until that Do has returned, and counts as taken.
func (m *Machine[O, I]) Fire(event Event, input I) bool {
	if m.firing {
		m.queue = append(m.queue, pending[I]{event, input})
		return true
	}
	m.firing = true
	taken := m.step(event, input)
	for i := 0; i < len(m.queue); i++ {
		m.step(m.queue[i].event, m.queue[i].input)
	}
	clear(m.queue)
	m.queue, m.firing = m.queue[:0], false
	return taken
}

func (m *Machine[O, I]) step(event Event, input I) bool {
	for i := range m.table.Rows {
		row := &m.table.Rows[i]
		if row.On != event || len(row.From) > 0 && !m.In(row.From...) || row.If != nil && !row.If(m.owner, input) {
			continue
		}
		if row.To != "" {
			m.enter(row.To, event)
		}
		if row.Do != nil {
			row.Do(m.owner, input)
		}
		return true
	}
	return false
}

func (m *Machine[O, I]) enter(state State, cause Event) {
	if m.observer != nil && state != m.state {
		m.observer.Transition(m.table.Name, string(m.state), string(cause), string(state))
	}
	m.state = state
	m.timers = slices.DeleteFunc(m.timers, func(t timer) bool { return t.bound })
}

// Start starts or restarts a timer that runs until it expires or is stopped.
func (m *Machine[O, I]) Start(name Event, seconds float64) { m.start(name, seconds, false) }

// StartInState starts or restarts a timer that also stops at the next row with a To.
func (m *Machine[O, I]) StartInState(name Event, seconds float64) { m.start(name, seconds, true) }

func (m *Machine[O, I]) start(name Event, seconds float64, bound bool) {
	m.Stop(name)
	started := timer{name, m.now + seconds, bound}
	at := len(m.timers)
	for at > 0 && m.timers[at-1].expires > started.expires {
		at--
	}
	m.timers = slices.Insert(m.timers, at, started)
}

// Stop stops timers, whether or not they run.
func (m *Machine[O, I]) Stop(names ...Event) {
	m.timers = slices.DeleteFunc(m.timers, func(t timer) bool { return slices.Contains(names, t.name) })
}

// StopAll stops every timer.
func (m *Machine[O, I]) StopAll() { m.timers = m.timers[:0] }

// Running reports whether a timer runs.
func (m *Machine[O, I]) Running(name Event) bool {
	return slices.ContainsFunc(m.timers, func(t timer) bool { return t.name == name })
}

// Advance moves time on to now. Each timer that expires on the way fires, at its
// own time, with the zero input.
func (m *Machine[O, I]) Advance(now float64) {
	for len(m.timers) > 0 && m.timers[0].expires <= now {
		expired := m.timers[0]
		m.timers, m.now = slices.Delete(m.timers, 0, 1), max(m.now, expired.expires)
		var none I
		m.Fire(expired.name, none)
	}
	m.now = max(m.now, now)
}

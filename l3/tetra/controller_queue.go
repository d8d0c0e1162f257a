package tetra

import (
	"cmp"
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// seekChannels connects the call, or tells its parties that it is queued.
func (s *switchedCall) seekChannels(signal) {
	s.machine.Stop(setupTimer)
	s.machine.StartInState(queueTimer, s.network.timers.Queue)
	switch {
	case s.network.mayOvertake(s) && s.takeChannels():
		s.machine.Fire(channelsFree, signal{})
	case s.isGroup():
		s.sayQueued(s.caller)
	default:
		const longestSetup = uint8(len(setupTimeouts) - 1)
		for _, m := range []*member{s.caller, s.called} {
			s.network.tell(m, "D-INFO", &dInfo{callHeader: s.header(), status: some(callQueued), setupTimeout: some(longestSetup)}, mac.Outgoing{})
		}
	}
}

func (s *switchedCall) sayQueued(m *member) {
	s.network.tell(m, "D-CALL PROCEEDING", &dCallProceeding{callHeader: s.header(), status: some(callQueued)}, mac.Outgoing{})
}

func (s *switchedCall) joinQueue(in signal) {
	if in.from != s.caller {
		s.forget(in)
		s.latecomers = append(s.latecomers, latecomer{in.from, !in.body.(*uSetup).otherTalksFirst})
	}
	s.sayQueued(in.from)
}

// mayOvertake reports whether no queued call in the same cell comes before a call.
func (c *Controller) mayOvertake(s *switchedCall) bool {
	return c.liveCall(func(other *switchedCall) bool {
		return other != s && other.machine.In(callInQueue) && other.caller.cell == s.caller.cell && other.setup.priority >= s.setup.priority
	}) == nil
}

// serveQueue gives free channels to queued calls, by priority and then by age.
func (c *Controller) serveQueue() {
	var queue []*switchedCall
	for _, s := range c.calls {
		if s.machine.In(callInQueue) {
			queue = append(queue, s)
		}
	}
	slices.SortStableFunc(queue, func(a, b *switchedCall) int { return cmp.Compare(b.setup.priority, a.setup.priority) })
	for _, s := range queue {
		if s.takeChannels() {
			s.machine.Fire(channelsFree, signal{})
		}
	}
}

// takeChannels takes one in the cell of each party, or none.
func (s *switchedCall) takeChannels() bool {
	cells, enough := []*baseCell{s.caller.cell}, true
	if !s.isGroup() && s.called.cell != s.caller.cell {
		cells = append(cells, s.called.cell)
	}
	for _, cell := range cells {
		if !cell.base.Spare() {
			s.preempt(cell)
			enough = false
		}
	}
	for i := 0; enough && i < len(cells); i++ {
		s.reach(cells[i])
	}
	return enough
}

// preempt ends the call of the lowest priority in a cell, if this one may.
func (s *switchedCall) preempt(cell *baseCell) {
	if s.setup.priority < preemptivePriority || slices.Contains(s.preempted, cell) {
		return
	}
	victim := s
	for _, other := range s.network.calls {
		if other.machine.In(ccEstablished...) && other.channelIn(cell) != nil && other.setup.priority < victim.setup.priority {
			victim = other
		}
	}
	if victim != s {
		s.preempted = append(s.preempted, cell)
		victim.machine.Fire(networkRelease, signal{cause: causePreempted})
	}
}

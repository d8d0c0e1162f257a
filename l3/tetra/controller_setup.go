package tetra

import (
	"cmp"
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a network's set-up of calls (14.5.1.1 and 14.5.2.1). Channels are
// assigned late, when the called party has answered, and kept for the whole call.

// joiner is a radio that has called a group, and whether it wants to talk.
type joiner struct {
	*member
	talks bool
}

func (c *Controller) refuseCall(m *member, cause disconnectCause) {
	c.tell(m, "D-RELEASE", &dRelease{callHeader: callHeader{dummyCall}, cause: cause}, mac.Outgoing{})
}

func (c *Controller) individualCallOf(m *member) *switchedCall {
	return c.liveCall(func(s *switchedCall) bool { return !s.isGroup() && s.isParty(m) })
}

func (c *Controller) setUp(m *member, p *uSetup) {
	// A radio that calls has lost any call that it was in.
	if stale := c.individualCallOf(m); stale != nil {
		stale.machine.Fire(partyGone, signal{from: m, cause: causeNotReachable})
	}
	target, called := p.called.ssi, c.bySSI[p.called.ssi]
	if cause, refused := c.objection(m, p, called); refused {
		c.refuseCall(m, cause)
		return
	}
	s := c.liveCall(func(s *switchedCall) bool { return s.isGroup() && s.target == target })
	if s == nil {
		s = &switchedCall{network: c, id: c.newCallID(), setup: *p, caller: m, target: target, called: called}
		s.machine, c.calls = switchTable.New(s, m.cell.Observer, c.now), append(c.calls, s)
	}
	s.machine.Fire("U-SETUP", signal{from: m, body: p})
}

// objection says why a call cannot be made. It ends a call of the called party that
// the new one pre-empts.
func (c *Controller) objection(m *member, p *uSetup, called *member) (cause disconnectCause, refused bool) {
	switch {
	case slices.Contains(m.cell.Barred, p.called.ssi) || called == m:
		return causeNotAllowed, true
	case p.service.communication != pointToPoint:
		return causeIncompatible, called != nil
	case called == nil:
		return causeUnknownIdentity, true
	case called.cell == nil:
		return causeNotReachable, true
	}
	other := c.individualCallOf(called)
	if other != nil && p.priority >= preemptivePriority && p.priority > other.setup.priority {
		other.machine.Fire(networkRelease, signal{cause: causePreempted})
		other = nil
	}
	return causeBusy, other != nil
}

func (c *Controller) newCallID() callID {
	for {
		c.lastCall = c.lastCall%(1<<callIDBits-1) + 1
		if !slices.ContainsFunc(c.calls, func(s *switchedCall) bool { return s.id == c.lastCall }) {
			return c.lastCall
		}
	}
}

func (s *switchedCall) startsGroupCall(signal) bool { return s.isGroup() }

func (s *switchedCall) fromCalled(in signal) bool { return in.from == s.called }

func (s *switchedCall) dSetup(f floor) *dSetup {
	return &dSetup{
		callHeader: s.header(), timeout: s.network.callTimeout, mode: s.setup.mode, service: s.setup.service,
		floor: f, priority: s.setup.priority, caller: some(ssiParty(s.caller.ssi)),
	}
}

func (s *switchedCall) offer(signal) {
	c := s.network
	s.machine.Start(setupTimer, c.timers.Ringing)
	c.tell(s.caller, "D-CALL PROCEEDING", &dCallProceeding{callHeader: s.header(), mode: s.setup.mode}, mac.Outgoing{})
	c.page(s.called, "D-SETUP", s.dSetup(floor{grant: notGranted}), func(cell *baseCell) mac.Outgoing {
		return mac.Outgoing{Emergency: s.setup.priority == emergencyPriority, Sent: func(int64) { s.reportIn(cell) }}
	}, func(reached bool) {
		if !reached && s.machine.In(callOffered) {
			s.machine.Fire(partyGone, signal{from: s.called, cause: causeNotReachable})
		}
	})
}

func (s *switchedCall) alert(signal) {
	s.network.tell(s.caller, "D-ALERT", &dAlert{callHeader: s.header(), mode: callMode{hook: true}}, mac.Outgoing{})
}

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
		s.joiners = append(s.joiners, joiner{in.from, !in.body.(*uSetup).otherTalksFirst})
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

// reach returns the call's channel in a cell, assigning one if need be, or nil.
func (s *switchedCall) reach(cell *baseCell) *mac.Assignment {
	s.dropLegs(func(l leg) bool { return l.channel.OutOfOrder() })
	if channel := s.channelIn(cell); channel != nil {
		return channel
	}
	channel := cell.base.Assign()
	if channel != nil {
		channel.Traffic, s.legs = s.relay, append(s.legs, leg{cell, channel})
		s.configureLeg(leg{cell, channel})
		s.reportIn(cell)
	}
	return channel
}

func (s *switchedCall) dropLegs(unwanted func(leg) bool) {
	s.legs = slices.DeleteFunc(s.legs, func(l leg) bool {
		if !unwanted(l) {
			return false
		}
		l.channel.Close()
		return true
	})
}

func (s *switchedCall) connect(signal) {
	if s.setup.otherTalksFirst {
		s.setTalker(demand{})
	} else {
		s.setTalker(demand{member: s.caller})
	}
	s.sendConnect(s.caller, s.floorFor(s.caller))
	if !s.isGroup() {
		p := &dConnectAcknowledge{callHeader: s.header(), timeout: s.network.callTimeout, floor: s.floorFor(s.called)}
		s.network.tell(s.called, "D-CONNECT ACKNOWLEDGE", p, mac.Outgoing{Allocation: s.channelIn(s.called.cell)})
		return
	}
	s.spread()
	for _, l := range s.legs {
		s.network.callOut(l.cell, s.groupSetup(l))
		s.drawListeners(l)
	}
	for _, j := range s.joiners {
		s.admitJoiner(j)
	}
	s.joiners = nil
}

func (s *switchedCall) sendConnect(m *member, f floor) {
	p := &dConnect{callHeader: s.header(), timeout: s.network.callTimeout, mode: s.setup.mode, floor: f, owner: s.isGroup() && m == s.caller}
	if s.setup.priority != 0 {
		p.priority = some(s.setup.priority)
	}
	s.network.tell(m, "D-CONNECT", p, mac.Outgoing{Allocation: s.channelIn(m.cell)})
}

func (s *switchedCall) groupSetup(l leg) mac.Outgoing {
	return mac.Outgoing{To: s.target, SDU: s.network.encode("D-SETUP", s.dSetup(s.floorFor(nil))), Allocation: l.channel}
}

// spread extends a group call to the cells of its members, as far as they have channels.
func (s *switchedCall) spread() {
	s.machine.Start(lateEntryTimer, s.network.timers.LateEntry)
	for _, cell := range s.network.cells {
		if len(s.network.listeners(cell, s.target)) > 0 {
			s.reach(cell)
		}
	}
}

func (s *switchedCall) offerLateEntry(signal) {
	s.spread()
	for _, l := range s.legs {
		out := s.groupSetup(l)
		out.Routine = true
		l.cell.base.Broadcast(out, nil, 1, everyMultiframe)
		s.drawListeners(l)
	}
}

// drawListeners offers a group call on the channels of lesser ones, to which some of
// its members may be listening.
func (s *switchedCall) drawListeners(l leg) {
	out := s.groupSetup(l)
	out.Routine = true
	for _, other := range s.network.calls {
		inBoth := func(m *member) bool {
			return slices.Contains(m.groups, s.target) && slices.Contains(m.groups, other.target)
		}
		if channel := other.channelIn(l.cell); channel != nil && other.setup.priority < s.setup.priority && slices.ContainsFunc(s.network.members, inBoth) {
			l.cell.base.Broadcast(out, channel, 1, 0)
		}
	}
}

// admit connects a radio that calls a group whose call is under way.
func (s *switchedCall) admit(in signal) {
	s.admitJoiner(joiner{in.from, !in.body.(*uSetup).otherTalksFirst})
}

func (s *switchedCall) admitJoiner(j joiner) {
	if s.reach(j.cell) == nil {
		s.network.tell(j.member, "D-RELEASE", &dRelease{callHeader: callHeader{s.knownID(j.member)}, cause: causeCongestion}, mac.Outgoing{})
		return
	}
	s.sendConnect(j.member, s.enter(j))
}

// knownID is the identifier by which a radio that has called knows the call so far.
func (s *switchedCall) knownID(m *member) callID {
	if slices.ContainsFunc(s.joiners, func(j joiner) bool { return j.member == m }) {
		return s.id
	}
	return dummyCall
}

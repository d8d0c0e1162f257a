package tetra

import (
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a network's set-up of calls (14.5.1.1 and 14.5.2.1). Channels are
// assigned late, when the called party has answered, and kept for the whole call.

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
	for _, j := range s.latecomers {
		s.admitLatecomer(j)
	}
	s.latecomers = nil
}

func (s *switchedCall) sendConnect(m *member, f floor) {
	p := &dConnect{callHeader: s.header(), timeout: s.network.callTimeout, mode: s.setup.mode, floor: f, owner: s.isGroup() && m == s.caller}
	if s.setup.priority != 0 {
		p.priority = some(s.setup.priority)
	}
	s.network.tell(m, "D-CONNECT", p, mac.Outgoing{Allocation: s.channelIn(m.cell)})
}

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds a network's transmission control (14.5.1.2.1 and 14.5.2.2.1).

// demand is a radio's request to transmit. The zero value is nobody's.
type demand struct {
	*member
	priority uint8
}

// forbids reports whether a radio, or with nil the group, may not ask to transmit.
func (s *switchedCall) forbids(m *member) bool {
	return s.setup.service.communication == broadcastCall && m != s.caller
}

// floorFor is the state of the floor as a radio, or with nil the group, is told it.
func (s *switchedCall) floorFor(m *member) floor {
	f := floor{grant: grantedToAnother, requestsForbidden: s.forbids(m)}
	switch {
	case slices.ContainsFunc(s.demands, func(d demand) bool { return d.member == m }):
		f.grant = requestQueued
	case s.talker.member == nil || s.machine.In(callWait):
		f.grant = notGranted
	case s.talker.member == m:
		f.grant = grantedToYou
	}
	return f
}

func (s *switchedCall) granted(m *member) *dTxGranted {
	p := &dTxGranted{callHeader: s.header(), floor: s.floorFor(m)}
	if p.floor.grant == grantedToAnother {
		p.talker = some(ssiParty(s.talker.ssi))
	}
	return p
}

func (s *switchedCall) configure() {
	for _, l := range s.legs {
		s.configureLeg(l)
	}
}

func (s *switchedCall) configureLeg(l leg) {
	switch {
	case s.talker.member == nil || !s.machine.In(callActive):
		l.channel.SetFloor(0, false)
	case s.talker.cell == l.cell:
		l.channel.SetFloor(s.talker.ssi, true)
	default:
		l.channel.SetFloor(0, true)
	}
}

func (s *switchedCall) relay(traffic fec.Bits) {
	if s.talker.member != nil && s.machine.In(callActive) {
		s.machine.Start(silenceTimer, s.network.timers.Silence)
	}
	for _, l := range s.legs {
		l.channel.Relay(traffic)
	}
}

// setTalker gives the floor to a radio or to nobody, without telling anyone.
func (s *switchedCall) setTalker(d demand) {
	timers := &s.network.timers
	s.withdraw(d.member)
	s.talker = d
	s.machine.Stop(silenceTimer, hangTimer)
	switch {
	case d.member != nil:
		s.machine.Start(silenceTimer, timers.Silence)
	case s.isGroup():
		s.machine.Start(hangTimer, timers.Hang)
	default:
		s.machine.Start(hangTimer, timers.Inactivity)
	}
	s.configure()
	for _, l := range s.legs {
		s.reportIn(l.cell)
	}
}

func (s *switchedCall) withdraw(m *member) {
	s.demands = slices.DeleteFunc(s.demands, func(d demand) bool { return d.member == m })
}

// enqueue puts a demand behind those of its priority and above.
func (s *switchedCall) enqueue(d demand) {
	s.withdraw(d.member)
	at := len(s.demands)
	for at > 0 && s.demands[at-1].priority < d.priority {
		at--
	}
	s.demands = slices.Insert(s.demands, at, d)
}

// tellOthers sends the group a PDU, or each party but one its own.
func (s *switchedCall) tellOthers(but *member, name string, body func(*member) part) {
	if s.isGroup() {
		s.tellGroup(name, body(nil))
		return
	}
	for _, m := range []*member{s.caller, s.called} {
		if m != but {
			s.network.tell(m, name, body(m), mac.Outgoing{})
		}
	}
}

func (s *switchedCall) announceTalker() {
	s.tellOthers(s.talker.member, "D-TX GRANTED", func(m *member) part { return s.granted(m) })
}

func (s *switchedCall) give(d demand) {
	s.setTalker(d)
	s.network.tell(d.member, "D-TX GRANTED", s.granted(d.member), mac.Outgoing{})
	s.announceTalker()
}

func (s *switchedCall) floorIsFreeFor(m *member) bool {
	return s.machine.In(callActive) && (s.talker.member == nil || s.talker.member == m)
}

func (s *switchedCall) demanded(in signal) {
	c, d := s.network, demand{in.from, in.body.(*uTxDemand).priority}
	switch former := s.talker; {
	case s.forbids(d.member):
		c.tell(d.member, "D-TX GRANTED", &dTxGranted{callHeader: s.header(), floor: floor{notGranted, true}}, mac.Outgoing{})
	case s.floorIsFreeFor(d.member):
		s.give(d)
	case s.machine.In(callActive) && d.priority >= preemptiveDemand && d.priority > former.priority:
		s.setTalker(d)
		c.tell(former.member, "D-TX INTERRUPT", s.granted(former.member), mac.Outgoing{})
		if s.isGroup() {
			s.tellGroup("D-TX INTERRUPT", s.granted(nil))
		}
		s.give(d)
	default:
		s.enqueue(d)
		c.tell(d.member, "D-TX GRANTED", s.granted(d.member), mac.Outgoing{})
	}
}

// enter takes the wish of a radio that comes to the call's channel, and returns the
// answer for the PDU that sends it there.
func (s *switchedCall) enter(j latecomer) floor {
	switch {
	case !j.talks:
		s.ceased(signal{from: j.member})
	case s.forbids(j.member):
		return floor{notGranted, true}
	case s.floorIsFreeFor(j.member):
		s.setTalker(demand{member: j.member})
		s.announceTalker()
	default:
		s.enqueue(demand{member: j.member})
	}
	return s.floorFor(j.member)
}

func (s *switchedCall) ceased(in signal) {
	if s.withdraw(in.from); s.talker.member != in.from {
		return
	}
	if s.talker = (demand{}); s.machine.In(callActive) {
		s.passFloor()
	}
}

// passFloor gives the floor to the first in the queue, or says that it is free.
func (s *switchedCall) passFloor() {
	if len(s.demands) > 0 {
		s.give(s.demands[0])
		return
	}
	s.setTalker(demand{})
	s.tellOthers(nil, "D-TX CEASED", func(m *member) part { return &dTxCeased{callHeader: s.header(), requestsForbidden: s.forbids(m)} })
}

func (s *switchedCall) talkerLost(signal) {
	s.network.tell(s.talker.member, "D-TX INTERRUPT", &dTxGranted{callHeader: s.header(), floor: floor{grant: notGranted}}, mac.Outgoing{})
	s.passFloor()
}

// Pause withdraws the permission to transmit in the call of the request's radio or
// group, for the request's seconds (14.5.1.2.1 c and d).
func (c *Controller) Pause(request *station.Request) {
	s := c.callOf(request)
	switch {
	case s == nil:
	case s.machine.Fire(networkPause, signal{}):
		s.machine.StartInState(networkResume, request.Seconds)
		request.Succeed()
	default:
		request.Fail("the call is not active")
	}
}

func (s *switchedCall) pause(signal) {
	s.machine.Stop(silenceTimer, hangTimer)
	s.configure()
	s.tellOthers(nil, "D-TX WAIT", func(m *member) part { return &dTxCeased{callHeader: s.header(), requestsForbidden: s.forbids(m)} })
}

func (s *switchedCall) carryOn(signal) {
	resume := s.talker.member != nil
	s.tellOthers(nil, "D-TX CONTINUE", func(m *member) part {
		return &dTxContinue{callHeader: s.header(), resume: resume, requestsForbidden: s.forbids(m)}
	})
	if !resume && len(s.demands) > 0 {
		s.give(s.demands[0])
	} else {
		s.setTalker(s.talker)
	}
}

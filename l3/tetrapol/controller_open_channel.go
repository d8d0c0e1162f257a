package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The open channel that an emergency signalled to the network sets up (5.7.1).
const crisisCoverage, crisisGroup = 199, 0xffe

// openChannel follows 5.5.2.
func (s *session) openChannel(t tsdu.TSDU) {
	setup := t.(*tsdu.Typed)
	if g := s.communication(setup.Groups[0]); g != nil && g.priority != 0 {
		s.refuse(tsdu.AlreadyOpen)
		return
	}
	if len(s.network.groups) >= mostListed {
		s.reject(tsdu.LackOfResources)
		return
	}
	s.authenticate(func() {
		s.finish(&tsdu.Authorisation{})
		s.setUp(setup.Value, setup.Priority, setup.Groups)
	})
}

// setUp makes an open channel of the first group, and notifies it (5.5.3).
func (s *session) setUp(coverage int, priority tsdu.Priority, groups []int64) {
	g := s.newCommunication(groups[0])
	g.coverage, g.priority, g.members = coverage, priority, nil
	for _, member := range groups[1:] {
		g.members = append(g.members, int(member))
	}
	s.network.groupsChanged()
	named := slices.Concat([]int{int(g.group)}, g.members)
	switch priority {
	case tsdu.Crisis:
		s.Observer.Event(&l3.Message{Source: l3.Some(s.id()), Group: true, Emergency: true})
		s.notify(s.network.cells, "N778", "D778",
			&tsdu.CrisisNotification{Initiator: tsdu.RFSI(s.id()), Coverage: coverage, Groups: named[:min(len(named), mostMembers)]})
	case tsdu.Broadcast:
		s.notify(s.network.cells, "N77A", "D77A", &tsdu.Typed{Code: tsdu.DBroadcastNotification, Groups: groups})
	}
}

// notify tells all terminals on every channel, once the initiator is free to listen.
func (s *session) notify(cells []*servedCell, count, interval string, t tsdu.TSDU) {
	for _, c := range cells {
		c.control.Page(mac.AllStations)
		s.network.after(s.network.parameters["D551"], func() {
			s.network.repeat(count, interval, func(again bool) { c.sendEverywhere(mac.AllStations, emergencyApplication, t, again) })
		})
	}
}

// closeChannel follows 5.5.11 and 5.7.14.
func (s *session) closeChannel(t tsdu.TSDU) {
	group := int64(emergencyChannel)
	if t.Op() == tsdu.UOCHRelease {
		group = t.(*tsdu.Typed).Groups[0]
	}
	g := s.communication(group)
	if g == nil || g.priority == 0 {
		s.refuse(tsdu.UnknownOpenChannel)
		return
	}
	s.authenticate(func() {
		s.finish(&tsdu.Authorisation{})
		g.machine.Fire(disperse, nil)
	})
}

// openEmergency follows 5.7.7 and 5.7.8.
func (s *session) openEmergency(tsdu.TSDU) {
	s.authenticate(func() {
		s.finish(&tsdu.Authorisation{})
		g := s.newCommunication(emergencyChannel)
		g.emergencyIn, g.priority = s.servedCell, tsdu.Emergency
		s.Observer.Event(&l3.Message{Source: l3.Some(s.id()), Group: true, Emergency: true})
		s.notify([]*servedCell{s.servedCell}, "N750", "D750", &tsdu.EmergencyNotification{Initiator: tsdu.RFSI(s.id()), Cell: s.servedCell.id()})
		s.network.after(s.network.parameters["D551"], s.groupsChanged)
	})
}

// signalEmergency follows 5.7.4, in the modes that set up a crisis open channel.
func (s *session) signalEmergency(tsdu.TSDU) {
	s.authenticate(func() {
		if s.RefuseEmergencies {
			s.finish(&tsdu.Typed{Code: tsdu.DEmergencyNak})
			return
		}
		s.finish(&tsdu.Typed{Code: tsdu.DEmergencyAck})
		s.setUp(crisisCoverage, tsdu.Crisis, []int64{crisisGroup})
	})
}

package tetra

import (
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// latecomer is a radio that has called a group, and whether it wants to talk.
type latecomer struct {
	*member
	talks bool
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
	s.admitLatecomer(latecomer{in.from, !in.body.(*uSetup).otherTalksFirst})
}

func (s *switchedCall) admitLatecomer(j latecomer) {
	if s.reach(j.cell) == nil {
		s.network.tell(j.member, "D-RELEASE", &dRelease{callHeader: callHeader{s.knownID(j.member)}, cause: causeCongestion}, mac.Outgoing{})
		return
	}
	s.sendConnect(j.member, s.enter(j))
}

// knownID is the identifier by which a radio that has called knows the call so far.
func (s *switchedCall) knownID(m *member) callID {
	if slices.ContainsFunc(s.latecomers, func(j latecomer) bool { return j.member == m }) {
		return s.id
	}
	return dummyCall
}

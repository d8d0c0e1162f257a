package tetra

import mac "github.com/trunkwave/trunkwave/mac/tetra"

// restore answers a U-RESTORE (14.5.1.2.4 and 14.5.2.2.4).
func (c *Controller) restore(m *member, p *uRestore) {
	inner, err := parseOf(entityCMCE, mac.Uplink, p.envelope.sdu)
	if err != nil {
		return
	}
	if asked, ok := inner.body.(*uCallRestore); ok {
		s := c.liveCall(func(s *switchedCall) bool { return s.id == asked.id })
		if s == nil || !s.machine.Fire("U-CALL RESTORE", signal{from: m, body: asked}) {
			c.refuseRestoration(m)
		}
	}
}

func (c *Controller) refuseRestoration(m *member) {
	const cannotBeDone = 0b11 // table 18.49
	c.tell(m, "D-RESTORE-FAIL", &dRestoreFail{cause: cannotBeDone}, mac.Outgoing{})
}

func (s *switchedCall) restore(in signal) {
	c, m := s.network, in.from
	channel := s.reach(m.cell)
	if channel == nil {
		c.refuseRestoration(m)
		s.machine.Fire(partyGone, signal{from: m, cause: causeRestorationFailed})
		return
	}
	s.dropLegs(func(l leg) bool { return !s.isGroup() && l.cell != s.caller.cell && l.cell != s.called.cell })
	p := &dCallRestore{callHeader: s.header(), floor: s.enter(latecomer{m, !in.body.(*uCallRestore).otherTalksFirst})}
	c.tell(m, "D-RESTORE-ACK", &dRestoreAck{c.enclose("D-CALL RESTORE", p)}, mac.Outgoing{Allocation: channel})
}

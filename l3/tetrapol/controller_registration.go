package tetrapol

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// reservedSeconds is how long a TTI is kept for a terminal that has not registered.
const reservedSeconds = 30

// assignTTI answers a random identity (5.3.2). TTIs are reused as late as can be.
func (c *servedCell) assignTTI(rti mac.Address) {
	assignment := &tsdu.Typed{Code: tsdu.DTTIAssignment, Cause: tsdu.LackOfResources}
	if len(c.sessions) <= int(lastTTI-firstTTI) {
		for next := true; next; next = c.session(c.lastTTI) != nil {
			if c.lastTTI++; c.lastTTI > lastTTI {
				c.lastTTI = firstTTI
			}
		}
		s := &session{servedCell: c, tti: c.lastTTI}
		s.connection = connection{faults: &c.network.faults, link: c.control.Open(s.tti, c.network.now+c.network.parameters["D701"])}
		s.machine = networkTable.New(s, c.Observer, c.network.now)
		s.machine.Start("T731", reservedSeconds)
		c.sessions, assignment.Cause, assignment.Value = append(c.sessions, s), tsdu.Normal, int(s.tti)
	}
	c.network.repeat("N700", "D700", func(again bool) { c.send(rti, registrationApplication, assignment, again) })
}

// lapse lets the TTI go, with all that depended on it.
func (s *session) lapse(tsdu.TSDU) {
	s.sessions = slices.DeleteFunc(s.sessions, func(other *session) bool { return other == s })
	s.control.Close(s.tti)
	if s.subscriber != nil && s.subscriber.session == s {
		s.subscriber.session = nil
	}
	s.holding = true
	s.fail(tsdu.Unreachable)
	s.leaveCall(tsdu.Unreachable)
	for _, j := range s.jobs {
		j.failed(tsdu.Unreachable)
	}
}

// register follows 5.3.3.
func (s *session) register(t tsdu.TSDU) {
	request := t.(*tsdu.RegistrationRequest)
	id, _ := request.Terminal.Terminal()
	holder, cause := s.network.subscribers[id], tsdu.Normal
	switch {
	case holder == nil:
		cause = tsdu.NotValid
	case holder.serviceDisabled:
		cause = tsdu.RegistrationDisabled
	case s.full(holder):
		cause = tsdu.Congestion
	}
	if cause != tsdu.Normal {
		s.Observer.Event(&l3.Registration{Radio: id, Action: l3.Register, Result: l3.Refused, Cause: cause.String()})
		s.conclude(&tsdu.RegistrationNak{Cause: cause, Terminal: request.Terminal, BaseNetwork: s.BaseNetwork, Cell: s.servedCell.id()})
		return
	}
	if old := holder.session; old != nil && old != s {
		old.machine.Fire("T731", nil)
	}
	s.subscriber, holder.session = holder, s
	s.seen()
	units := func(timer string) int {
		return int(min(math.Ceil(s.network.parameters[timer]/timeUnit), math.MaxUint8))
	}
	s.Observer.Event(&l3.Registration{Radio: id, Action: l3.Register, Result: l3.Accepted})
	s.conclude(&tsdu.RegistrationAck{Terminal: request.Terminal, Activity: units("T730"), Validity: units("T731")})
	s.retryOrders()
}

func (c *servedCell) full(newcomer *subscriber) bool {
	others := 0
	for _, s := range c.sessions {
		if s.subscriber != nil && s.subscriber != newcomer {
			others++
		}
	}
	return c.Capacity > 0 && others >= c.Capacity
}

// confirmActivity follows 5.3.4.3.
func (s *session) confirmActivity(tsdu.TSDU) { s.conclude(&tsdu.ActivityAck{}) }

// ForceRegistration tells the target to register whatever its class (5.3.5).
func (c *Controller) ForceRegistration(request *station.Request) {
	order := &tsdu.ForcedRegistration{Terminal: tsdu.RFSI(request.Target.Value)}
	c.cells[0].Observer.Event(&l3.Message{Target: request.Target})
	for _, cell := range c.cells {
		cell.control.Page(mac.AllStations)
		c.repeat("N566", "D566", func(again bool) { cell.sendEverywhere(mac.AllStations, registrationApplication, order, again) })
	}
	request.Succeed()
}

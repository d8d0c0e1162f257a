package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

func (s *session) startRegistration(request pdu.PDU) {
	s.registration, s.timeouts = request.(*Registration), 0
	switch config := &s.trunk.config; {
	case slices.Contains(config.BarredUnits, s.unit()):
		s.answerRegistration(registrationRefused)
	case config.Authenticate:
		s.machine.Fire(onAuthenticate, nil)
	default:
		s.authenticated(nil)
	}
}

// answerRegistration is TS 1-F clause 9.1.2.
func (s *session) answerRegistration(cause Cause) {
	t, request := s.trunk, s.registration
	s.registration = nil
	response := &Registration{Header: typeDHeader(RegResp), Home: request.Home, Unit: request.Unit, Group: request.Group, Cause: cause, Extended: true}
	if cause == registrationAccepted {
		for _, site := range t.sites {
			delete(site.registered, request.Unit)
		}
		t.registered[request.Unit] = nil
		if !t.attach(request) {
			response.Cause = groupRefused
		}
		response.HomeRepeater = t.config.Home(request.Unit)
		response.SecondaryRepeater = t.config.Secondary[response.HomeRepeater]
		t.obeyed(request.Unit)
	}
	s.respond(response, l3.Register)
}

// attach adds a registered radio to a group, unless that is barred.
func (c *Controller) attach(request *Registration) bool {
	if slices.Contains(c.config.BarredGroups, request.Group) {
		return false
	}
	if groups := c.registered[request.Unit]; request.Group != 0 && !slices.Contains(groups, request.Group) {
		c.registered[request.Unit] = append(groups, request.Group)
	}
	return true
}

// clearRegistration is TS 1-F clause 9.3.2.
func (s *session) clearRegistration(message pdu.PDU) {
	request := message.(*Registration)
	delete(s.trunk.registered, request.Unit)
	s.respond(&Registration{Header: typeDHeader(RegCResp), Home: request.Home, Unit: request.Unit, Cause: registrationAccepted}, l3.Deregister)
}

// registerGroup is TS 1-F clause 9.4.2.
func (s *session) registerGroup(message pdu.PDU) {
	request := message.(*Registration)
	response := &Registration{Header: typeDHeader(GrpRegResp), Unit: request.Unit, Group: request.Group, Cause: registrationAccepted}
	if !s.trunk.serves(party{request.Unit, true}) {
		response.Cause = registrationFailed
	} else if !s.trunk.attach(request) {
		response.Cause = registrationRefused
	}
	s.respond(response, l3.Attach)
}

func (s *session) respond(response *Registration, action l3.Action) {
	s.trunk.sendInTurn(response)
	s.trunk.awaitTraffic(nil)
	event := &l3.Registration{Radio: int64(response.Unit), Action: action, Result: l3.Accepted}
	if response.Cause != registrationAccepted {
		if event.Cause = mobilityCauses.of(response.Cause); response.Cause != groupRefused {
			event.Result = l3.Refused
		}
	} else if response.Group != 0 {
		event.Groups = []int64{int64(response.Group)}
	}
	s.trunk.observer.Event(event)
}

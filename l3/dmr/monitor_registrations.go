package dmr

import (
	"fmt"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// registrationWindow is shorter than that of messages, because a radio that leaves
// and comes back is answered twice in the same words.
const registrationWindow = 1.5

func (m *Monitor) register(radio Address, r l3.Registration) {
	about := topic{Parties: Parties{Source: radio}, subject: registrations}
	if r.Action == l3.Attach || r.Action == l3.Detach {
		about.subject = attachments
	}
	if radio == addressNull || m.repeats(about, fmt.Sprint(r), registrationWindow) {
		return
	}
	r.Header, r.Radio = m.at, int64(radio)
	m.out.Emit(&r)
}

func (m *Monitor) followRegistrations(p pdu.PDU) {
	switch p := p.(type) {
	case *Request:
		if p.Kind == RegistrationService {
			m.registrationRequest(p)
		}
	case *Ack:
		if p.Opcode == OpAckDown {
			m.registrationResult(p)
		}
	case *connectPlusCall:
		// Where these say how the request went is not known.
		switch p.opcode {
		case opConnectPlusRegister:
			m.register(p.Source, l3.Registration{Action: l3.Register, Result: l3.Requested})
		case opConnectPlusAffiliation:
			m.requestGroups(p.Source, []Address{p.Target})
		}
	}
}

// registrationRequest follows table 6.9.
func (m *Monitor) registrationRequest(r *Request) {
	switch {
	case r.Register:
		m.register(r.Source, l3.Registration{Action: l3.Register, Result: l3.Requested})
		if r.TargetContents == targetIsGroup {
			m.requestGroups(r.Source, []Address{r.Target})
		}
	case !r.InformIP: // otherwise the radio only drops its IP address
		m.register(r.Source, l3.Registration{Action: l3.Deregister, Result: l3.Requested})
	}
}

// requestGroups reports the talkgroups that a radio asks for. Asking for none
// leaves them all (6.4.4.1.13).
func (m *Monitor) requestGroups(radio Address, groups []Address) {
	request := l3.Registration{Action: l3.Detach, Result: l3.Requested}
	for _, group := range groups {
		if group != addressNull {
			request.Action, request.Groups = l3.Attach, append(request.Groups, int64(group))
		}
	}
	m.register(radio, request)
}

// registrationResult follows 6.4.4.1. A site accepts a radio's leaving in the same
// words as its joining (6.4.6), so both are reported as joining.
func (m *Monitor) registrationResult(a *Ack) {
	switch {
	case a.Reason == reasonRegistrationRefused, a.Reason == reasonRegistrationDenied:
		m.register(a.Target, l3.Registration{Action: l3.Register, Result: l3.Refused, Cause: a.Reason.String()})
	case a.Reason == reasonRegistered:
		m.register(a.Target, l3.Registration{Action: l3.Register, Result: l3.Accepted})
	case a.Reason == reasonAttached, a.Reason == reasonAccepted && a.Source == gatewayAttach:
		m.register(a.Target, l3.Registration{Action: l3.Register, Result: l3.Accepted})
		groups := l3.Registration{Action: l3.Attach, Result: l3.Refused}
		if a.Response != 0 {
			groups.Result, groups.Details = l3.Accepted, pdu.Fields{pdu.IntField("validation_index", a.Response)}
		}
		m.register(a.Target, groups)
	}
}

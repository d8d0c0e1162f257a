package tetrapol

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// transferCall follows 5.4.8.
func (s *session) transferCall(t tsdu.TSDU) {
	p, target := s.call, t.(*tsdu.Typed).Terminal
	if p == nil || p.called != s || s.network.subscribers[target] == nil || target == s.id() || target == p.caller.id() {
		nak := &tsdu.Typed{Code: tsdu.DTransferNak, Cause: tsdu.InconsistentAddress}
		if p == nil || p.called != s {
			nak.Cause = tsdu.CallerBarred
		}
		s.conclude(nak)
		return
	}
	s.channel, s.failed = nil, func(tsdu.Cause) { p.losing(s)(tsdu.TransferFailure) }
	s.authenticate(func() {
		s.finish(&tsdu.Authorisation{})
		s.call, p.called, p.circuit.active = nil, nil, p.network.now+p.network.parameters["T713"]
		if called, cause := s.network.reach(target); called == nil {
			p.end(cause)
		} else {
			p.ring(called)
		}
	})
}

// callOf returns the established call that a terminal made, or nil.
func (c *Controller) callOf(id int64) *privateCall {
	if s := c.present(id); s != nil && s.call != nil && s.call.caller == s && s.call.established {
		return s.call
	}
	return nil
}

// intrude follows 5.4.11.
func (s *session) intrude(t tsdu.TSDU) {
	p := s.network.callOf(t.(*tsdu.Typed).Terminal)
	switch {
	case p == nil || s.call != nil:
		s.refuse(tsdu.IdentificationError)
	case p.circuit.extend(s.servedCell) == nil:
		s.reject(tsdu.LackOfResources)
	default:
		p.intruders, s.call, s.failed = append(p.intruders, s), p, p.losing(s)
		p.circuit.in(s.servedCell).announce(l3.CallInfo{})
		s.connection.send(p.order(s, s.challenge(func(ok bool) {
			if p.start(s); !ok {
				s.dismiss(tsdu.KeyError)
			}
		})))
	}
}

// releaseCall follows 5.4.9.
func (s *session) releaseCall(t tsdu.TSDU) {
	p := s.network.callOf(t.(*tsdu.Typed).Terminal)
	if p == nil {
		s.refuse(tsdu.IdentificationError)
		return
	}
	s.authenticate(func() {
		s.finish(&tsdu.Authorisation{})
		p.end(tsdu.OperatorDecision)
	})
}

package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// privateCall is a call between two terminals, and any who intrude (5.4).
type privateCall struct {
	network        *Controller
	caller, called *session
	intruders      []*session
	circuit        *circuit
	// established is set once the caller has been on a traffic channel.
	established bool
	// awaited counts the parties whose U_CALL_CONNECT is still to come, and impostor is
	// one whose was wrong.
	awaited  int
	impostor *session
}

// reach returns the terminal that a call to an address goes to, or why there is
// none (5.4.4.4).
func (c *Controller) reach(id int64) (*session, tsdu.Cause) {
	holder := c.subscribers[id]
	if holder != nil && holder.forward != 0 {
		if holder = c.subscribers[holder.forward]; holder.forward != 0 {
			return nil, tsdu.DoubleForwarding
		}
	}
	switch {
	case holder == nil:
		return nil, tsdu.UnknownCalled
	case !holder.inService():
		return nil, tsdu.CalledBarred
	case c.present(holder.ID) == nil:
		return nil, tsdu.CalledAbsent
	case holder.session.call != nil:
		return nil, tsdu.CalledBusy
	}
	return holder.session, tsdu.Normal
}

// setUpCall follows 5.4.4.
func (s *session) setUpCall(t tsdu.TSDU) {
	s.leaveCall(tsdu.RemoteResynchronised)
	target := t.(*tsdu.Typed).Terminal
	called, cause := s.network.reach(target)
	switch {
	case target == s.id() || called == s:
		s.refuse(tsdu.InconsistentAddress)
	case called == nil:
		s.reject(cause)
	default:
		call := &privateCall{network: s.network, caller: s}
		call.circuit = s.network.newCircuit("private_inactivity", func() { call.end(tsdu.VoiceInactivity) })
		s.call, s.failed = call, s.leaveCall
		call.ring(called)
	}
}

// ring follows 5.4.5.
func (p *privateCall) ring(called *session) {
	p.called, called.call = called, p
	called.enqueue(&job{
		application: privateCallApplication, first: &tsdu.CallSetup{Caller: tsdu.RFSI(p.caller.id())}, call: p, failed: p.losing(called),
		acknowledged: func() {
			if called.call != p {
				called.reject(tsdu.ClearedByUser)
				return
			}
			if called.machine.Fire(rung, nil); !p.established {
				p.caller.connection.send(&tsdu.Bare{Code: tsdu.DCallAlert})
			}
		},
	})
}

// losing returns what to do if a transaction with a party fails.
func (p *privateCall) losing(s *session) func(tsdu.Cause) {
	return func(cause tsdu.Cause) {
		if s.call == p {
			s.leaveCall(cause)
		}
	}
}

func (p *privateCall) unanswered() {
	called := p.called
	called.reject(tsdu.EndOfRinging)
	called.leaveCall(tsdu.NoReply)
}

// answered sends both parties to their channels at the same time (4.3.8, 5.4.8.3).
func (p *privateCall) answered() {
	if p.circuit.extend(p.caller.servedCell) == nil || p.circuit.extend(p.called.servedCell) == nil {
		p.end(tsdu.LackOfResources)
		return
	}
	p.awaited, p.circuit.active = 2, p.network.now
	source := l3.Some(p.caller.id())
	p.circuit.in(p.called.servedCell).announce(l3.CallInfo{Source: source, Target: l3.Some(p.called.id())})
	p.circuit.in(p.caller.servedCell).announce(l3.CallInfo{Source: source})
	p.called.connection.send(p.order(p.called, p.called.challenge(p.connected(p.called))))
	if !p.established {
		p.caller.connection.send(p.order(p.caller, p.caller.challenge(p.connected(p.caller))))
		return
	}
	caller, challenge := p.caller, p.network.draw()
	order := &tsdu.CallSwitch{CallConnect: *p.order(caller, challenge)}
	order.Transferred = true
	caller.enqueue(&job{
		application: privateCallApplication, first: order, recall: tsdu.Transferred, call: p, failed: p.losing(caller),
		acknowledged: func() {
			if caller.call == p {
				caller.expect(challenge, p.connected(caller))
			} else {
				caller.reject(tsdu.NetworkEvent)
			}
		},
	})
}

func (p *privateCall) order(s *session, challenge tsdu.Challenge) *tsdu.CallConnect {
	challenge.Key = s.key()
	return &tsdu.CallConnect{Assignment: p.circuit.in(s.servedCell).assignment, Challenge: challenge}
}

func (p *privateCall) connected(s *session) func(bool) {
	return func(ok bool) {
		if !ok {
			p.impostor = s
		}
		if p.awaited--; p.awaited > 0 {
			return
		}
		p.established, p.circuit.active = true, p.network.now
		p.start(p.called)
		if p.start(p.caller); p.impostor != nil { // 5.4.8.4
			p.impostor.dismiss(tsdu.KeyError)
			p.end(tsdu.Normal)
		}
	}
}

func (p *privateCall) start(s *session) {
	s.channel = p.circuit.in(s.servedCell)
	s.holdUntil = p.network.now + p.network.parameters["D503"]
	s.finish(&tsdu.CallStart{})
}

// leaveCall takes a terminal out of its call. Either party's leaving ends it (5.4.7).
func (s *session) leaveCall(cause tsdu.Cause) {
	p := s.call
	if s.call, s.channel = nil, nil; p == nil {
		return
	}
	if s == p.caller || s == p.called {
		p.end(cause)
	} else {
		p.intruders = slices.DeleteFunc(p.intruders, func(other *session) bool { return other == s })
	}
}

func (p *privateCall) end(cause tsdu.Cause) {
	p.circuit.release(tsdu.DReturn, cause)
	for _, s := range append([]*session{p.caller, p.called}, p.intruders...) {
		if s != nil && s.call == p {
			s.dismiss(cause)
		}
	}
}

// dismiss tells a terminal that its call is over, wherever it has got to.
func (s *session) dismiss(cause tsdu.Cause) {
	p := s.call
	s.jobs = slices.DeleteFunc(s.jobs, func(j *job) bool { return j.call == p })
	ours := s.job != nil && s.job.call == p
	switch {
	case s.channel != nil:
		if ours && s.machine.In(paging) {
			s.finish(nil)
		}
		s.release(cause, p.circuit.in(s.servedCell))
	case ours && s.machine.In(paging):
		s.finish(nil)
	case s.machine.In(requested): // it is told when it acknowledges
	case s.failed != nil && (ours || s.job == nil):
		s.reject(cause)
	}
	s.call = nil
}

// release opens the transaction of 4.3.6.1, having recalled the terminal from a
// channel that goes on.
func (s *session) release(cause tsdu.Cause, from *trafficChannel) {
	if from != nil {
		s.network.after(max(0, s.holdUntil-s.network.now)+s.network.parameters["D551"], func() {
			if from.circuit != nil {
				from.signal(s.tti, privateCallApplication, &tsdu.Caused{Code: tsdu.DReturn, Cause: cause}, false)
			}
		})
	}
	s.enqueue(&job{
		application: privateCallApplication, first: &tsdu.Caused{Code: tsdu.DRelease, Cause: cause},
		acknowledged: func() { s.finish(nil) }, failed: func(tsdu.Cause) { s.channel = nil },
	})
}

package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// Call makes a private call (5.4.4) or activates a group (5.5.5). An emergency or a
// broadcast to a group first sets up an open channel of that priority.
func (r *Radio) Call(request *station.Request, talk TalkOptions) {
	if request.Group {
		r.callGroup(request, talk)
		return
	}
	setup := &tsdu.Typed{Code: tsdu.UCallSetup, Terminal: request.Target.Value, Priority: tsdu.Routine}
	r.ask(&procedure{application: privateCallApplication, first: setup, guard: "T712", request: request, done: r.enters(request, talk)})
}

// Intrude enters the private call that the target made (5.4.11).
func (r *Radio) Intrude(request *station.Request, talk TalkOptions) {
	intrusion := &tsdu.Typed{Code: tsdu.UCallIntrusionPC, Terminal: request.Target.Value}
	r.ask(&procedure{application: privateCallApplication, first: intrusion, guard: "T714", request: request, done: r.enters(request, talk)})
}

// Clear releases the private call that the target made (5.4.9).
func (r *Radio) Clear(request *station.Request) {
	release := &tsdu.Typed{Code: tsdu.UCallRelease, Terminal: request.Target.Value}
	r.ask(&procedure{application: privateCallApplication, first: release, guard: "T717", secondGuard: "T718", request: request})
}

// Transfer hands the private call that the terminal is in to the target (5.4.8).
func (r *Radio) Transfer(request *station.Request) {
	if !r.private {
		request.Fail("not in a private call")
		return
	}
	r.waiting = slices.Insert(r.waiting, 0, &procedure{
		application: privateCallApplication, first: &tsdu.Typed{Code: tsdu.UTransferReq, Terminal: request.Target.Value},
		guard: "T715", secondGuard: "T715", request: request,
		done: func(tsdu.TSDU) {
			request.Succeed()
			r.endCall(tsdu.Transferred.String())
		},
		failed: func(refusal tsdu.TSDU) {
			if refusal == nil || refusal.Op() != tsdu.DTransferNak {
				r.endCall("transfer failure")
			}
		},
	})
}

func (r *Radio) enters(request *station.Request, talk TalkOptions) func(tsdu.TSDU) {
	return func(tsdu.TSDU) {
		r.call, r.turn = request, newTurn(request, talk, true)
		request.Succeed()
	}
}

func (r *Radio) ring(t tsdu.TSDU) {
	r.connection.confirm(tsdu.UAck)
	r.config.Observer.Note("ringing: call from %v", t.(*tsdu.CallSetup).Caller)
	start(r.transaction, r.config.Parameters, "T710")
	switch user := r.config.User; user.Answer {
	case station.Accept:
		r.transaction.StartInState(answer, user.AnswerAfter)
	case station.Refuse:
		r.transaction.StartInState(refuse, user.AnswerAfter)
	}
}

func (r *Radio) answer(tsdu.TSDU) {
	r.connection.send(&tsdu.Typed{Code: tsdu.UCallAnswer})
	start(r.transaction, r.config.Parameters, "T711")
}

func (r *Radio) alerted(tsdu.TSDU) { r.config.Observer.Note("the called party is being rung") }

func (r *Radio) connect(t tsdu.TSDU) {
	order := t.(*tsdu.CallConnect)
	r.offered = order.Assignment
	r.connection.send(r.result(tsdu.UCallConnect, order.Challenge))
	start(r.transaction, r.config.Parameters, "D502")
}

func (r *Radio) switchCall(t tsdu.TSDU) {
	r.connection.confirm(tsdu.UAck)
	r.connect(&t.(*tsdu.CallSwitch).CallConnect)
}

// startCall goes to the channel, even if only to leave it at once (5.4.4.2).
func (r *Radio) startCall(t tsdu.TSDU) {
	cancelled := r.procedure != nil && r.procedure.cancelled
	r.private = true
	r.complete(t)
	if r.voice.Fire(join, nil); cancelled {
		r.voice.Fire(hangUp, nil)
	}
}

// transferRefused goes back into the call (5.4.8.2).
func (r *Radio) transferRefused(t tsdu.TSDU) {
	r.giveUp(t)
	r.voice.Fire(join, nil)
}

func (r *Radio) terminate(tsdu.TSDU) {
	r.tuneToControl(nil)
	r.endCall(tsdu.Normal.String())
	r.report(privateCallApplication, &tsdu.Caused{Code: tsdu.UTerminate})
}

// released follows 4.3.6.1.
func (r *Radio) released(t tsdu.TSDU) {
	r.connection.confirm(tsdu.UAck)
	start(r.transaction, r.config.Parameters, "T504")
	r.voice.Fire(leave, nil)
	r.endCall(causeOf(t).String())
	r.fail(causeOf(t).String(), t)
}

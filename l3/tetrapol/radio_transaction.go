package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The states of a transaction, at either end. The standard has sequences and names
// no states.
const (
	idle          fsm.State = "idle"
	requested     fsm.State = "requested"
	accepted      fsm.State = "accepted"
	authenticated fsm.State = "authenticated"
	ringing       fsm.State = "ringing"
	connecting    fsm.State = "connecting"
	assigned      fsm.State = "assigned to CCH"
	transferring  fsm.State = "data transfer"
	closing       fsm.State = "closing"
)

const (
	request, cancel, broken, unknownRequest fsm.Event = "request", "cancel", "link broken", "unknown TSDU"
	answer, refuse                          fsm.Event = "off hook", "refuse"

	// lastWordSeconds lets a terminal's last TSDU go before it leaves the cell.
	lastWordSeconds = 1
	maxWaiting      = 16
)

// procedure is a transaction that a terminal opens.
type procedure struct {
	application application
	first       tsdu.TSDU
	// short is set for a message on the DACH, which needs no connection.
	short bool
	// guard protects the wait for the network's decision, and secondGuard the wait
	// after authentication (4.3.4.2). A procedure without one is only a report.
	guard, secondGuard fsm.Event
	request            *station.Request
	cancelled          bool
	// data is sent once a data connection is open.
	data tsdu.TSDU
	// done, or else the request, is told of success. failed is told the TSDU, if any,
	// that refused it.
	done, failed func(tsdu.TSDU)
}

var guards = []fsm.Event{"T504", "T702", "T710", "T711", "T712", "T714", "T715", "T717", "T718", "T750", "T753", "T754", "T75A", "T770", "T775", "T777", "T780"}

var transactionTable = newTransactionTable()

func newTransactionTable() radioTable {
	var (
		waiting   = fsm.In(accepted, ringing)
		underWay  = fsm.In(requested, accepted, authenticated, ringing, connecting, assigned, transferring)
		fromIdle  = fsm.In(idle)
		decisions = []fsm.Event{
			on(tsdu.DRegistrationAck), on(tsdu.DRegistrationNak), on(tsdu.DLocationActivityAck), on(tsdu.DAuthorisation),
			on(tsdu.DEmergencyAck), on(tsdu.DDeviationOn), on(tsdu.DEnd),
		}
		orders = []fsm.Event{
			on(tsdu.DAccessDisabled), on(tsdu.DTrafficDisabled), on(tsdu.DTrafficEnabled), on(tsdu.DServiceDisabled),
			on(tsdu.DInformationDelivery),
		}
	)
	return radioTable{Name: "transaction", Initial: idle, Rows: slices.Concat([]radioRow{
		{From: fromIdle, On: request, To: requested, Do: (*Radio).open},
		{From: fsm.In(requested), On: on(tsdu.DAck), To: accepted, Do: (*Radio).awaitDecision},
		{From: fsm.In(requested), On: on(tsdu.XEmpty), If: (*Radio).isReporting, To: idle, Do: (*Radio).complete},
		{From: fsm.In(accepted), On: on(tsdu.DAuthentication), To: authenticated, Do: (*Radio).respond},
		{From: waiting, On: cancel, To: closing, Do: aborts(tsdu.ClearedByUser)},
		{From: fsm.In(authenticated), On: cancel, To: idle, Do: (*Radio).giveUp},
		{From: fsm.In(closing), On: on(tsdu.XEmpty), To: idle},
		{From: fsm.In(requested, closing), On: "T504", To: idle, Do: (*Radio).giveUp},
		{On: broken, To: idle},
		{From: fromIdle, On: unknownRequest, To: closing, Do: declines(tsdu.UnknownTSDU)},

		// Private calls (5.4)
		{From: fromIdle, On: on(tsdu.DCallSetup), To: ringing, Do: (*Radio).ring},
		{From: fsm.In(ringing), On: answer, To: accepted, Do: (*Radio).answer},
		{From: fsm.In(ringing), On: refuse, To: closing, Do: aborts(tsdu.UserRefusal)},
		{From: fsm.In(accepted), On: on(tsdu.DCallAlert), Do: (*Radio).alerted},
		{From: fsm.In(accepted), On: on(tsdu.DCallConnect), To: connecting, Do: (*Radio).connect},
		{From: fromIdle, On: on(tsdu.DCallSwitch), To: connecting, Do: (*Radio).switchCall},
		{From: fsm.In(accepted), On: on(tsdu.DTransferNak), To: idle, Do: (*Radio).transferRefused},
		{From: fsm.In(connecting), On: on(tsdu.DCallStart), To: idle, Do: (*Radio).startCall},
		{From: fsm.In(connecting), On: "D502", To: idle, Do: (*Radio).withdraw},
		{From: fromIdle, On: on(tsdu.DRelease), To: closing, Do: (*Radio).released},

		// Connected data (5.8.2)
		{From: fsm.In(accepted), On: on(tsdu.DDataAuthentication), To: connecting, Do: (*Radio).respondForData},
		{From: fromIdle, On: on(tsdu.DDataRequest), If: (*Radio).lacksDataTerminal, To: closing, Do: declines(tsdu.UDTNotConnected)},
		{From: fromIdle, On: on(tsdu.DDataRequest), To: connecting, Do: (*Radio).acceptData},
		{From: fsm.In(connecting), On: on(tsdu.DConnectCCH), To: assigned, Do: guardedBy("T788")},
		{From: fsm.In(assigned), On: on(tsdu.DCCHOpen), To: transferring, Do: (*Radio).transferData},
		{From: fsm.In(assigned), On: on(tsdu.DRelease), To: closing, Do: (*Radio).released},
		{From: fsm.In(transferring), On: on(tsdu.DDataMsgDown), Do: (*Radio).takeData},
		{From: fsm.In(transferring), On: on(tsdu.DDataEnd), To: idle, Do: (*Radio).complete},
	},
		rowsOn(radioRow{From: fsm.In(assigned, transferring), To: idle, Do: (*Radio).withdraw}, "T784", "T788"),
		rowsOn(radioRow{From: fromIdle, To: closing, Do: (*Radio).obey}, orders...),
		rowsOn(radioRow{From: fsm.In(accepted, authenticated), To: idle, Do: (*Radio).complete}, decisions...),
		rowsOn(radioRow{From: underWay, To: idle, Do: (*Radio).giveUp}, on(tsdu.DRefusal), on(tsdu.DReject), on(tsdu.DEmergencyNak), on(tsdu.XEmpty)),
		rowsOn(radioRow{From: fsm.In(closing), To: idle, Do: (*Radio).giveUp}, on(tsdu.DRefusal), on(tsdu.DReject)),
		rowsOn(radioRow{From: waiting, To: closing, Do: aborts(tsdu.ApplicationEvent)}, guards...),
		rowsOn(radioRow{From: fsm.In(authenticated), To: idle, Do: (*Radio).giveUp}, guards...),
	)}
}

func guardedBy(timer fsm.Event) func(*Radio, tsdu.TSDU) {
	return func(r *Radio, _ tsdu.TSDU) { start(r.transaction, r.config.Parameters, timer) }
}

// aborts returns the action that abandons a transaction (4.3.5.2).
func aborts(cause tsdu.Cause) func(*Radio, tsdu.TSDU) {
	return func(r *Radio, _ tsdu.TSDU) {
		r.connection.send(&tsdu.Typed{Code: tsdu.UAbort, Cause: cause})
		start(r.transaction, r.config.Parameters, "T504")
		r.fail(cause.String(), nil)
	}
}

func declines(cause tsdu.Cause) func(*Radio, tsdu.TSDU) {
	return func(r *Radio, t tsdu.TSDU) {
		r.connection.confirm(tsdu.UAck)
		aborts(cause)(r, t)
	}
}

// enqueue has a procedure run when the terminal is free.
func (r *Radio) enqueue(p *procedure) {
	if len(r.waiting) >= maxWaiting {
		p.fail("too many requests", nil)
		return
	}
	r.waiting = append(r.waiting, p)
}

// ask is enqueue for a user's request.
func (r *Radio) ask(p *procedure) {
	if r.ready(p.request) {
		r.enqueue(p)
	}
}

func (r *Radio) startWaiting() {
	if len(r.waiting) == 0 || !r.service.In(registered) || !r.transaction.In(idle) || r.control.Busy() || r.engaged() {
		return
	}
	p := r.waiting[0]
	r.waiting = r.waiting[1:]
	r.voice.Fire(leave, nil) // 4.3.2.1
	if !p.short {
		r.begin(p)
		return
	}
	if r.wanted != nil && r.wanted.turn.request == p.request {
		r.wanted.sent = true
	}
	r.control.SendShort(tsdu.Named{TSDU: p.first}, func(delivered bool) {
		if delivered {
			p.done(nil)
		} else {
			p.fail("no answer", nil)
		}
	})
}

func (r *Radio) begin(p *procedure) {
	r.procedure = p
	r.transaction.Fire(request, nil)
}

func (r *Radio) open(tsdu.TSDU)             { r.connection.open(r.procedure.application, r.procedure.first) }
func (r *Radio) isReporting(tsdu.TSDU) bool { return r.procedure.guard == "" }

func (r *Radio) awaitDecision(tsdu.TSDU) {
	if start(r.transaction, r.config.Parameters, r.procedure.guard); r.procedure.cancelled {
		r.transaction.Fire(cancel, nil)
	}
}

func (r *Radio) result(op tsdu.Op, challenge tsdu.Challenge) *tsdu.Response {
	return &tsdu.Response{Code: op, Result: authenticate(r.config.Key, challenge.Random)}
}

func (r *Radio) respond(t tsdu.TSDU) {
	r.connection.send(r.result(tsdu.UAuthentication, *t.(*tsdu.Challenge)))
	if p := r.procedure; p != nil && p.secondGuard != "" {
		start(r.transaction, r.config.Parameters, p.secondGuard)
	} else {
		start(r.transaction, r.config.Parameters, "T504")
	}
}

func (r *Radio) complete(t tsdu.TSDU) {
	p := r.procedure
	r.procedure = nil
	r.connection.close(nil)
	if r.active(); p != nil && p.done != nil {
		p.done(t)
	} else if p != nil {
		p.request.Succeed()
	}
}

// giveUp ends a transaction that the network has refused or left unfinished.
func (r *Radio) giveUp(t tsdu.TSDU) {
	r.connection.close(nil)
	cause := causeOf(t).String()
	if t != nil && t.Op() == tsdu.DEmergencyNak {
		cause = "refused"
	}
	r.fail(cause, t)
}

func (r *Radio) fail(cause string, refusal tsdu.TSDU) {
	p := r.procedure
	if r.procedure = nil; p != nil {
		p.fail(cause, refusal)
	}
}

func (p *procedure) fail(cause string, refusal tsdu.TSDU) {
	if p.request.Fail(cause); p.failed != nil {
		p.failed(refusal)
	}
}

// yield makes way for a transaction that the network opens. Of crossed requests the
// network's goes first (4.3.4.1); any other that was open is over for the network.
func (r *Radio) yield(first tsdu.TSDU) {
	if r.transaction.In(assigned) && (first.Op() == tsdu.DCCHOpen || first.Op() == tsdu.DRelease) {
		return
	}
	if r.transaction.In(requested) && !r.service.In(negotiating, registering) {
		r.waiting, r.procedure = slices.Insert(r.waiting, 0, r.procedure), nil
	}
	r.dropTransaction(tsdu.NetworkEvent.String())
}

func (r *Radio) dropTransaction(cause string) {
	r.connection.live = false
	r.transaction.Fire(broken, nil)
	r.fail(cause, nil)
}

func (r *Radio) dropWaiting(cause string) {
	waiting := r.waiting
	r.waiting = nil
	for _, p := range waiting {
		p.cancelled = true
		p.fail(cause, nil)
	}
}

func (r *Radio) linkBroken(mac.Address) {
	unanswered := r.transaction.In(requested) && r.service.In(registered)
	if r.dropTransaction("no answer"); unanswered {
		r.startAgain() // the cell may have let its TTI go
	}
}

// report tells the network something that needs no decision (4.3.6.2, 5.2.2, 5.2.3).
func (r *Radio) report(app application, t tsdu.TSDU) {
	r.waiting = slices.Insert(r.waiting, 0, &procedure{application: app, first: t})
}

// withdraw leaves an application whose next step has not come (4.3.8.3, 5.8.2.5.3).
func (r *Radio) withdraw(tsdu.TSDU) {
	r.connection.live = false
	r.fail(tsdu.ApplicationEvent.String(), nil)
	r.endCall(tsdu.ApplicationEvent.String())
	r.report(privateCallApplication, &tsdu.Caused{Code: tsdu.UTerminate, Cause: tsdu.ApplicationEvent})
}

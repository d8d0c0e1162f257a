package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	stQueued     fsm.State = "Queued"
	stChecking   fsm.State = "Checking availability"
	stReady      fsm.State = "Waiting for a channel"
	stCancelling fsm.State = "Cancelling"

	evReject fsm.Event = "reject"
)

var beforeGrant = fsm.In(stChecking, stAlerting, stReady)

// callProcedure sets up voice and packet calls (6.6.1, 6.6.2.1, 6.6.3.1, 6.6.9.1, 6.6.10.1).
var callProcedure = newProcedure("call set-up",
	step{On: evRequest, To: stQueued, Do: (*transaction).enterQueue},
	step{From: fsm.In(stQueued), On: evRetry, If: (*transaction).alreadyUp, To: stDone, Do: (*transaction).grantAgain},
	step{From: fsm.In(stQueued), On: evRetry, If: (*transaction).obstructed, Do: (*transaction).keepQueued},
	step{From: fsm.In(stQueued), On: evRetry, If: (*transaction).callsGroup, To: stDone, Do: (*transaction).connect},
	step{From: fsm.In(stQueued), On: evRetry, To: stChecking, Do: (*transaction).checkCalledParty},
	step{From: fsm.In(stQueued), On: queueTime, To: stDone, Do: (*transaction).giveUpQueueing},

	step{From: fsm.In(stChecking), On: evAck, If: answerIs(reasonRadioAccepted), To: stReady, Do: (*transaction).awaitChannel},
	step{From: fsm.In(stChecking), On: evAck, If: answerIs(reasonAlerting), To: stAlerting, Do: (*transaction).awaitAnswer},
	step{From: fsm.In(stChecking, stAlerting), On: evAnswer, To: stReady, Do: (*transaction).awaitChannel},
	step{From: fsm.In(stChecking, stAlerting), On: evReject, To: stDone, Do: ending(reasonRecipientRefused)},
	step{From: fsm.In(stAlerting), On: tAnswerCall, To: stDone, Do: ending(reasonAway)},

	step{From: fsm.In(stReady), On: evRetry, If: (*transaction).obstructed, Do: (*transaction).keepQueued},
	step{From: fsm.In(stReady), On: evRetry, To: stDone, Do: (*transaction).connect},
	step{From: fsm.In(stReady), On: tPending, To: stDone, Do: (*transaction).giveUpQueueing},

	step{From: beforeGrant, On: evCancel, If: (*transaction).isCancellation, To: stCancelling, Do: (*transaction).cancelAtCalledParty},
	step{From: fsm.In(stCancelling), On: evAck, To: stDone, Do: ending(reasonAccepted)},
	step{From: fsm.In(stCancelling), On: evNoReply, To: stDone, Do: ending(reasonAccepted)},
)

func answerIs(reason Reason) func(*transaction, pdu.PDU) bool {
	return func(_ *transaction, p pdu.PDU) bool { return p.(*Ack).Reason == reason }
}

func (t *transaction) callsGroup(pdu.PDU) bool { return t.toGroup() }

func (t *transaction) enterQueue(pdu.PDU) {
	t.machine.StartInState(queueTime, t.cell.Parameters.of(queueTime))
	t.machine.Fire(evRetry, nil)
}

// runningCall returns the call, if any, to the same group or between the same radios.
func (t *transaction) runningCall() *call {
	for _, call := range t.network.calls {
		if call.Kind == t.Kind && call.Target == t.Target && (t.toGroup() || call.Source == t.Source) {
			return call
		}
	}
	return nil
}

// alreadyUp reports whether the caller has missed its grant, or may join its group's call.
func (t *transaction) alreadyUp(pdu.PDU) bool {
	call := t.runningCall()
	if call == nil || !call.machine.In(stActive) || !call.reaches(t.cell) || t.Emergency && !call.Emergency {
		return false
	}
	return call.Source == t.Source || t.Kind == GroupVoiceService && !call.Broadcast
}

func (t *transaction) grantAgain(p pdu.PDU) {
	t.forget(p)
	t.runningCall().sendGrants(t.cell)
}

// obstacle returns the reason for which the call must wait, or 0, and the call that
// is in its way, if one is.
func (t *transaction) obstacle() (Reason, *call) {
	c := t.network
	if call := t.runningCall(); call != nil {
		return reasonQueuedForBusy, call
	}
	kept := func(radio Address) bool {
		return !t.committed && c.find(func(other *transaction) bool {
			return other.committed && (other.Source == radio || other.Target == radio)
		}) != nil
	}
	// A caller has left any group's call, but may have been called while it waited.
	if call := c.callOf(t.Source); call != nil && !call.Kind.toGroup() {
		return reasonQueuedForBusy, call
	}
	if call := c.callOf(t.Target); call != nil && !t.toGroup() && (!t.committed || !call.Kind.toGroup()) {
		return reasonQueuedForBusy, call
	}
	if kept(t.Source) || !t.toGroup() && kept(t.Target) {
		return reasonQueuedForBusy, nil
	}
	for _, cell := range t.cells() {
		if cell.freeBearers(t.Kind.duplex()) == nil || cell.promisedAway(t) {
			return reasonQueuedForChannel, cell.leastUrgentCall()
		}
		if t.toGroup() && cell.asleep(t.Target, true) {
			return reasonWait, nil
		}
	}
	return 0, nil
}

// promisedAway reports whether the site's free slots are all for calls that are as
// urgent and further on. A call that rings holds none.
func (c *cell) promisedAway(t *transaction) bool {
	free := 0
	for _, b := range c.bearers {
		if b.free() {
			free++
		}
	}
	for _, other := range c.network.transactions {
		if !t.committed && other.machine.In(stChecking, stReady) && other.urgency() >= t.urgency() && slices.Contains(other.cells(), c) {
			free--
		}
	}
	return free <= 0
}

func (t *transaction) cells() []*cell {
	cells := t.network.cellsOf(t.Target, t.toGroup(), t.cell)
	if !slices.Contains(cells, t.cell) {
		cells = append(cells, t.cell)
	}
	return cells
}

func (t *transaction) obstructed(pdu.PDU) bool {
	reason, _ := t.obstacle()
	return reason != 0
}

// keepQueued lets an emergency clear the call that is in its way (6.4.15.1).
func (t *transaction) keepQueued(pdu.PDU) {
	reason, other := t.obstacle()
	if t.Emergency && other != nil && !other.Emergency && (t.preempted == nil || t.preempted.machine.In(stDone)) {
		t.preempted = other
		other.end("pre-empted")
	}
	if reason != t.progress {
		t.tell(reason)
	}
}

func (t *transaction) giveUpQueueing(p pdu.PDU) {
	if t.progress == reasonQueuedForBusy {
		ending(reasonCalledBusy)(t, p)
	} else {
		ending(reasonSiteBusy)(t, p)
	}
}

// checkCalledParty follows 6.6.2.1.4.
func (t *transaction) checkCalledParty(pdu.PDU) {
	t.committed, t.progress = true, 0
	rings := t.cell.FullOffAir && !t.Kind.packets() && !t.Emergency
	t.ask(t.Target, &Ahoy{Service: t.Service, Flag: rings, Parties: t.Parties}, 1, nil)
}

func (t *transaction) awaitAnswer(pdu.PDU) {
	t.dropQuestion()
	t.tell(reasonAlerting)
	t.machine.StartInState(tAnswerCall, t.cell.Parameters.of(tAnswerCall))
}

func (t *transaction) awaitChannel(pdu.PDU) {
	t.dropQuestion()
	t.machine.StartInState(tPending, t.cell.Parameters.of(tPending))
	t.machine.Fire(evRetry, nil)
}

func (t *transaction) connect(p pdu.PDU) {
	t.forget(p)
	t.network.startCall(t)
}

// receiveCallAnswer follows 6.6.1.4.1.
func (c *cell) receiveCallAnswer(r *Request) {
	t := c.network.find(func(t *transaction) bool { return t.committed && t.Source == r.Target && t.Target == r.Source })
	call := c.network.callOf(r.Source)
	switch {
	case r.Reject:
		if c.acknowledge(r, reasonAccepted); t != nil {
			t.machine.Fire(evReject, r)
		}
	case t != nil:
		if t.machine.Fire(evAnswer, r); !t.done() {
			c.acknowledge(r, reasonQueuedForChannel)
		}
	case call != nil && call.Source == r.Target && call.machine.In(stActive):
		call.sendGrants(c)
	default:
		c.acknowledge(r, reasonTransient)
	}
}

// receiveCancel follows 6.6.1.2, once the caller's transaction, if any, has been told.
func (c *cell) receiveCancel(r *Request, cancelled *transaction) {
	if call := c.network.callOf(r.Source); call != nil && call.Parties == r.Parties {
		call.end("cancelled")
	}
	if cancelled == nil || cancelled.done() {
		c.acknowledge(r, reasonAccepted)
	}
}

func (t *transaction) isCancellation(p pdu.PDU) bool { return p.(*Request).Kind == CancelService }

// cancelAtCalledParty follows table 6.35.
func (t *transaction) cancelAtCalledParty(p pdu.PDU) {
	t.Request, t.progress = Request{Service: p.(*Request).Service, Parties: t.Parties}, 0
	t.ask(t.Target, &Ahoy{Service: t.Service, Parties: t.Parties}, 1, nil)
}

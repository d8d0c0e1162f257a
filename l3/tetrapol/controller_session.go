package tetrapol

import (
	"maps"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The states that only the network's end of a transaction has.
const (
	paging         fsm.State = "paging"
	authenticating fsm.State = "authenticating"
)

const (
	nextJob, pagingOver, finished fsm.Event = "next transaction", "D551", "finished"
	lastSent, challenged, rung    fsm.Event = "last TSDU sent", "challenged", "ringing"
	dataOpen                      fsm.Event = "data connection open"
)

type (
	sessionTable = fsm.Table[*session, tsdu.TSDU]
	sessionRow   = fsm.Row[*session, tsdu.TSDU]
)

// session is the network's dealings with the holder of a TTI.
type session struct {
	*servedCell
	tti        mac.Address
	subscriber *subscriber
	connection connection
	machine    *fsm.Machine[*session, tsdu.TSDU]

	jobs []*job
	job  *job
	// holding keeps the next job back.
	holding bool
	// failed is told if the present transaction ends early, and verified whether the
	// terminal's response to a challenge was right.
	failed   func(tsdu.Cause)
	verified func(ok bool)
	expected [4]byte
	heard    float64

	call *privateCall
	// channel is the private call's channel that it has been sent to.
	channel *trafficChannel
	// holdUntil is when it will have got there.
	holdUntil float64
	data      *dataTransfer
}

var networkTable = newNetworkTable()

func newNetworkTable() sessionTable {
	var (
		open     = fsm.In(requested, accepted, authenticating, ringing, transferring)
		fromIdle = fsm.In(idle)
		requests = map[tsdu.Op]func(*session, tsdu.TSDU){
			tsdu.URegistrationReq: (*session).register, tsdu.ULocationActivity: known((*session).confirmActivity),
			tsdu.UCallSetup: served((*session).setUpCall), tsdu.UTransferReq: served((*session).transferCall),
			tsdu.UCallIntrusionPC: served((*session).intrude), tsdu.UCallRelease: served((*session).releaseCall),
			tsdu.UOCHSetup: served((*session).openChannel), tsdu.UOCHRelease: served((*session).closeChannel),
			tsdu.UECHSetup: known((*session).openEmergency), tsdu.UEmergencyReq: known((*session).signalEmergency),
			tsdu.UECHClose: served((*session).closeChannel), tsdu.UDataRequest: served((*session).acceptData),
			tsdu.UDeviationSet: served((*session).startForwarding), tsdu.UDeviationClear: known((*session).stopForwarding),
		}
	)
	rows := []sessionRow{
		{From: fromIdle, On: nextJob, If: (*session).hasJob, To: paging, Do: (*session).page},
		{From: fsm.In(paging), On: pagingOver, To: requested, Do: (*session).open},
		{From: fsm.In(requested), On: on(tsdu.UAck), To: accepted, Do: (*session).acknowledged},
		{From: fsm.In(requested), On: broken, If: (*session).mayTryAgain, To: paging, Do: (*session).page},
		{From: fsm.In(requested), On: "T504", If: (*session).isSending, Do: sessionTimer("T504")},
		{From: fsm.In(requested), On: "T504", To: idle, Do: failsWith(tsdu.Unreachable)},
		{On: challenged, To: authenticating, Do: sessionTimer("T771")},
		{On: lastSent, To: closing, Do: sessionTimer("T504")},
		{On: finished, To: idle, Do: (*session).rest},
		{From: open, On: on(tsdu.UAbort), To: idle, Do: (*session).aborted},
		{From: open, On: on(tsdu.XEmpty), To: idle, Do: failsWith(tsdu.ApplicationEvent)},
		{From: append(fsm.In(closing), open...), On: broken, To: idle, Do: failsWith(tsdu.Unreachable)},
		{From: fsm.In(authenticating), On: "T771", Do: (*session).unauthenticated},
		{From: fromIdle, On: unknownRequest, Do: func(s *session, _ tsdu.TSDU) { s.confirm(); s.refuse(tsdu.UnknownTSDU) }},
		{On: "T731", To: idle, Do: (*session).lapse},

		{On: rung, To: ringing, Do: sessionTimer("T713")},
		{From: fsm.In(ringing), On: on(tsdu.UCallAnswer), To: accepted, Do: func(s *session, _ tsdu.TSDU) { s.call.answered() }},
		{From: fsm.In(ringing), On: "T713", Do: func(s *session, _ tsdu.TSDU) { s.call.unanswered() }},

		{On: dataOpen, To: transferring, Do: sessionTimer("T781")},
		{From: fsm.In(transferring), On: on(tsdu.UDataMsgUp), To: transferring, Do: (*session).takeData},
		{From: fsm.In(transferring), On: "T781", If: (*session).isTransferring, Do: sessionTimer("T781")},
		{From: fsm.In(transferring), On: "T781", To: idle, Do: (*session).endData},
	}
	for _, op := range slices.Sorted(maps.Keys(requests)) {
		rows = append(rows, sessionRow{From: fromIdle, On: on(op), To: accepted, Do: func(s *session, t tsdu.TSDU) {
			s.confirm()
			requests[op](s, t)
		}})
	}
	return sessionTable{Name: "transaction", Initial: idle, Rows: slices.Concat(rows,
		rowsOn(sessionRow{From: fromIdle, Do: (*session).reported}, on(tsdu.UTerminate), on(tsdu.UEventReport), on(tsdu.UErrorReport)),
		rowsOn(sessionRow{From: fsm.In(authenticating), To: accepted, Do: (*session).verify},
			on(tsdu.UAuthentication), on(tsdu.UCallConnect), on(tsdu.UDataDownAccept)),
		rowsOn(sessionRow{From: fsm.In(closing), To: idle, Do: (*session).closed}, on(tsdu.XEmpty), on(tsdu.UAbort), "T504"),
	)}
}

func sessionTimer(timer fsm.Event) func(*session, tsdu.TSDU) {
	return func(s *session, _ tsdu.TSDU) { start(s.machine, s.network.parameters, timer) }
}

func failsWith(cause tsdu.Cause) func(*session, tsdu.TSDU) {
	return func(s *session, _ tsdu.TSDU) { s.fail(cause) }
}

// known refuses a terminal that has not registered, and served a barred one too.
func known(serve func(*session, tsdu.TSDU)) func(*session, tsdu.TSDU) {
	return func(s *session, t tsdu.TSDU) {
		if s.subscriber == nil {
			s.refuse(tsdu.UnknownCaller)
			return
		}
		serve(s, t)
	}
}

func served(serve func(*session, tsdu.TSDU)) func(*session, tsdu.TSDU) {
	return known(func(s *session, t tsdu.TSDU) {
		if !s.subscriber.inService() {
			s.refuse(tsdu.CallerBarred)
			return
		}
		serve(s, t)
	})
}

func (s *subscriber) inService() bool { return !s.Barred && !s.trafficDisabled && !s.serviceDisabled }

func (s *session) id() int64 { return s.subscriber.ID }

func (s *session) receive(m *mac.Message, t tsdu.TSDU) {
	s.seen()
	switch {
	case m.TPDU != mac.CR:
		if s.connection.continues(m) {
			s.machine.Fire(on(t.Op()), t)
		}
	case s.machine.In(requested): // crossed with the network's own (4.3.4.1)
		s.connection.decline(m)
	default:
		s.makeWay()
		s.connection.accept(m)
		if !s.machine.Fire(on(t.Op()), t) {
			s.machine.Fire(unknownRequest, t)
		}
		if s.machine.In(idle) {
			s.machine.Fire(nextJob, nil)
		}
	}
}

// seen prolongs the TTI (5.3.4.1).
func (s *session) seen() {
	if s.heard = s.network.now; s.subscriber != nil {
		s.subscriber.detached = false
		s.machine.Start("T731", s.network.parameters["T731"])
	}
}

// makeWay leaves the session idle for a terminal that has opened a transaction, and
// so has left any other.
func (s *session) makeWay() {
	if s.machine.In(paging) {
		s.jobs, s.job, s.failed = slices.Insert(s.jobs, 0, s.job), nil, nil
	}
	s.holding = true
	s.fail(tsdu.Unreachable)
	s.machine.Fire(finished, nil)
	s.holding = false
}

func (s *session) confirm() { s.connection.confirm(tsdu.DAck) }

// rest starts the next job.
func (s *session) rest(tsdu.TSDU) {
	s.job, s.failed, s.verified, s.connection.live = nil, nil, nil, false
	s.machine.Fire(nextJob, nil)
}

func (s *session) fail(cause tsdu.Cause) {
	failed := s.failed
	if s.rest(nil); failed != nil {
		failed(cause)
	}
}

func (s *session) aborted(t tsdu.TSDU) {
	s.connection.close(nil)
	s.fail(causeOf(t))
}

func (s *session) closed(tsdu.TSDU) {
	s.connection.close(nil)
	s.rest(nil)
}

// finish ends the transaction with a last TSDU, or with nil X_EMPTY.
func (s *session) finish(last tsdu.TSDU) {
	s.connection.close(last)
	s.failed = nil
	s.machine.Fire(finished, nil)
}

// conclude sends a TSDU to which the terminal answers X_EMPTY.
func (s *session) conclude(t tsdu.TSDU) {
	s.connection.send(t)
	s.failed = nil
	s.machine.Fire(lastSent, nil)
}

// refuse and reject end a transaction for the user's fault or the system's (4.3.5.1).
func (s *session) refuse(cause tsdu.Cause) {
	s.conclude(&tsdu.Caused{Code: tsdu.DRefusal, Cause: cause})
}
func (s *session) reject(cause tsdu.Cause) {
	s.conclude(&tsdu.Caused{Code: tsdu.DReject, Cause: cause})
}

// reported takes a withdrawal (4.3.6.2), a resynchronisation or a fault (5.2.2, 5.2.3).
func (s *session) reported(t tsdu.TSDU) {
	s.connection.close(nil)
	switch cause := causeOf(t); {
	case t.Op() == tsdu.UErrorReport:
		s.Observer.Note("fault reported: %v", cause)
	case t.Op() == tsdu.UEventReport:
		s.leaveCall(tsdu.RemoteResynchronised)
	default:
		s.leaveCall(tsdu.Normal)
	}
}

// takeShort takes a message from the DACH.
func (s *session) takeShort(t *tsdu.Typed) {
	if s.subscriber == nil {
		return
	}
	s.seen()
	switch {
	case t.Code == tsdu.UDetach:
		s.subscriber.detached = true
		s.restart(tsdu.Unreachable)
	case t.Code == tsdu.UAttach:
		s.restart(tsdu.RemoteResynchronised)
		s.retryOrders()
	case t.Code == tsdu.UECHActivation || t.Code == tsdu.UGroupActivation:
		s.requestActivation(t)
	case t.Code == tsdu.UShortDatagram && s.subscriber.inService():
		s.network.deliverStatus(s.id(), t)
	}
}

// restart ends all that a terminal was in when its power went.
func (s *session) restart(cause tsdu.Cause) {
	s.makeWay()
	s.leaveCall(cause)
	s.machine.Fire(nextJob, nil)
}

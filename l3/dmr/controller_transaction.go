package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	stUploading  fsm.State = "Uploading"
	stDelivering fsm.State = "Delivering"
	stDone       fsm.State = "Done"

	evAckvitation fsm.Event = "C_ACKVIT"
	evUSBD        fsm.Event = "C_USBDU"
	evSent        fsm.Event = "sent"
	evRefresh     fsm.Event = "refresh"
	// evRetry comes with each step of time, for what waits on others.
	evRetry fsm.Event = "resources"
)

type (
	procedure = fsm.Table[*transaction, pdu.PDU]
	step      = fsm.Row[*transaction, pdu.PDU]
)

// newProcedure puts a procedure's own rows between those that all share.
func newProcedure(name string, steps ...step) *procedure {
	return &procedure{Name: name, Initial: stIdle, Rows: slices.Concat([]step{
		{From: fsm.In(stIdle), On: evRequest, If: (*transaction).inadmissible, To: stDone, Do: (*transaction).turnAway},
		{From: fsm.In(stIdle), On: evRequest, If: (*transaction).isDiverted, To: stDone, Do: (*transaction).tellDiversion},
		{On: evNoReply, If: (*transaction).mayAskAgain, Do: (*transaction).askAgain},
	}, steps, []step{
		{From: fsm.In(stUploading), On: evNoReply, To: stDone, Do: ending(reasonUploadFailed)},
		{From: fsm.In(stUploading), On: evAck, To: stDone, Do: ending(reasonUploadFailed)},
		{On: evNoReply, To: stDone, Do: ending(reasonAway)},
		{On: evAck, To: stDone, Do: (*transaction).mirror},
		{On: evRefresh, Do: (*transaction).reassure},
		{On: evCancel, To: stDone, Do: (*transaction).forget},
	})}
}

// transaction is the service of one request, from a radio or from the operator.
type transaction struct {
	Request
	network *Controller
	// cell is where it was made.
	cell    *cell
	machine *fsm.Machine[*transaction, pdu.PDU]
	// operator is nil for a radio's request.
	operator *station.Request
	// progress is what the radio was last told, or 0 while it may still ask again.
	progress Reason

	question  question
	content   *UDT
	challenge Address
	revives   bool
	// Of a call: whether its parties are kept for it, and which call it is clearing.
	committed bool
	preempted *call
}

func (c *cell) receiveRequest(r *Request) {
	if r.Kind == RegistrationService && r.TargetContents == targetIsSystem && r.Target>>2 != Address(c.System) {
		return // 6.4.4.1.0
	}
	c.network.heard(r.Source, c)
	if r.Kind == AnswerService {
		c.receiveCallAnswer(r)
		return
	}
	old := c.network.find(func(t *transaction) bool { return t.Source == r.Source })
	switch {
	case old != nil && old.Request == *r && old.cell == c:
		old.reassure(nil)
		return
	case old != nil:
		old.machine.Fire(evCancel, r)
	}
	switch t := (&transaction{Request: *r, cell: c}); {
	case r.Kind == CancelService:
		c.receiveCancel(r, old)
	case r.Kind.needsChannel():
		t.start(callProcedure)
	case r.Kind == SupplementaryService && r.Target != gatewayRegroup, procedures[r.Kind] == nil:
		c.acknowledge(r, reasonNotSupported)
	default:
		t.start(procedures[r.Kind])
	}
}

var procedures = map[ServiceKind]*procedure{
	RegistrationService: registrationProcedure, PrivateShortDataService: shortDataProcedure, GroupShortDataService: shortDataProcedure,
	SupplementaryService: shortDataProcedure, PollingService: pollingProcedure, StatusService: statusProcedure, DiversionService: diversionProcedure,
}

func (c *Controller) find(matches func(*transaction) bool) *transaction {
	if i := slices.IndexFunc(c.transactions, func(t *transaction) bool { return !t.done() && matches(t) }); i >= 0 {
		return c.transactions[i]
	}
	return nil
}

// start queues the transaction behind those that are as urgent (6.6.2.0).
func (t *transaction) start(p *procedure) {
	c := t.cell.network
	t.network, t.machine = c, p.New(t, t.cell.Observer, c.now)
	at := len(c.transactions)
	for at > 0 && c.transactions[at-1].urgency() < t.urgency() {
		at--
	}
	c.transactions = slices.Insert(c.transactions, at, t)
	t.expectRefresh()
	t.machine.Fire(evRequest, nil)
}

func (s *Service) urgency() uint8 {
	const aboveAllPriorities = 4
	if s.Emergency {
		return aboveAllPriorities
	}
	return s.Priority
}

func (t *transaction) done() bool { return t.machine.In(stDone) }

// refusal says why a request cannot be served, or is 0.
func (t *transaction) refusal() Reason {
	caller, called := t.network.subscriber(t.Source), t.network.subscriber(t.Target)
	switch {
	case t.operator != nil || t.Kind == RegistrationService:
	case t.cell.Register && !caller.registered:
		return reasonNotRegistered // 6.4.4.1.12
	case t.toGroup():
		if slices.Contains(t.cell.BarredGroups, t.Target) {
			return reasonGroupNotAllowed
		}
	case t.Kind == DiversionService || t.Kind == SupplementaryService:
	case t.Target.gateway() != "" || t.Target == t.Source:
		return reasonNotSupported
	case called.diversion.covers(&t.Service):
		if t.Kind == PollingService {
			return reasonDiverted // 6.6.5.1.1
		}
	case t.cell.Register && !called.registered:
		return reasonNotRegisteredAway
	}
	return 0
}

func (t *transaction) inadmissible(pdu.PDU) bool { return t.refusal() != 0 }

func (t *transaction) turnAway(pdu.PDU) { t.finish(t.refusal(), t.cell.System.responseCheck()) }

func (t *transaction) byOperator(pdu.PDU) bool { return t.operator != nil }

// upload asks the caller for its UDT, on behalf of a gateway (6.5.1.3).
func (t *transaction) upload(gateway Address, appended uint8) {
	ahoy := &Ahoy{Service: t.Service, Flag: gateway == gatewayAttach, AppendedBlocks: appended, Parties: Parties{Target: t.Source, Source: gateway}}
	t.ask(t.Source, ahoy, 2+int(appended), nil)
}

// sendToGroup sends a PDU twice on each site of the target group, and then fires evSent.
func (t *transaction) sendToGroup(p pdu.PDU, truth func() l3.Event) {
	const copies = 2
	t.dropQuestion()
	cells := t.network.cellsOf(t.Target, true, t.cell)
	left := copies * len(cells)
	for i := range left {
		cell := cells[i/copies]
		cell.send(&outgoing{pdu: p, to: t.Target, group: true, held: func() bool { return cell.asleep(t.Target, true) }, sent: func() {
			if i%copies == 0 {
				cell.Observer.Event(truth())
			}
			if left--; left == 0 {
				t.machine.Fire(evSent, nil)
			}
		}})
	}
	if t.cell.asleep(t.Target, true) {
		t.tell(reasonWait)
	}
}

// tell keeps the caller waiting.
func (t *transaction) tell(progress Reason) {
	if t.progress = progress; t.operator == nil {
		t.cell.acknowledge(&t.Request, progress)
		t.expectRefresh()
	}
}

// expectRefresh leaves room for a lost acknowledgement or two before the caller's
// timer expires (6.6.1.5.1).
func (t *transaction) expectRefresh() {
	name := tnpTimer
	if t.Kind.needsChannel() {
		name = tpTimer
	}
	t.machine.Start(evRefresh, t.cell.Parameters.of(name)/4)
}

func (t *transaction) reassure(pdu.PDU) {
	if t.progress == 0 {
		t.progress = reasonWait
	}
	t.tell(t.progress)
}

// finish sends the last word. It is repeated if the caller has stopped asking.
func (t *transaction) finish(reason Reason, response uint8) {
	t.forget(nil)
	switch {
	case t.operator == nil && t.progress == 0:
		t.cell.sendAck(&Ack{Reason: reason, Response: response}, &t.Request, 1)
	case t.operator == nil:
		t.cell.sendAck(&Ack{Reason: reason, Response: response}, &t.Request, unansweredCopies)
	case reason.refuses():
		t.operator.Fail(reason.String())
	default:
		t.operator.Succeed()
	}
}

func (t *transaction) forget(pdu.PDU) {
	t.dropQuestion()
	t.machine.StopAll()
}

func ending(reason Reason) func(*transaction, pdu.PDU) {
	return func(t *transaction, _ pdu.PDU) { t.finish(reason, t.cell.System.responseCheck()) }
}

// mirror passes the called party's answer on (7.2.8.0).
func (t *transaction) mirror(p pdu.PDU) { ending(p.(*Ack).Reason)(t, p) }

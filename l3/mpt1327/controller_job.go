package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	received   fsm.State = "received"
	addressing fsm.State = "getting an address"
	collecting fsm.State = "getting short data"
	queued     fsm.State = "queued"
	checking   fsm.State = "checking availability"
	delivering fsm.State = "delivering"
	polling    fsm.State = "polling"
	finished   fsm.State = "finished"

	proceed  fsm.Event = "next step"
	answered fsm.Event = "answer"
	noAnswer fsm.Event = "no answer"
)

var (
	asking = fsm.In(addressing, collecting, checking, delivering, polling)
	inHand = append(fsm.In(received, queued, alerting), asking...)
)

// jobTable takes any request to its end. The first step that it still needs is the
// one taken (clauses 9.1.1, 10.1, 11.1, 12.1, 13.2.1 and 14.1).
var jobTable = fsm.Table[*job, pdu.PDU]{Name: "request", Initial: received, Rows: []fsm.Row[*job, pdu.PDU]{
	{From: inHand, On: proceed, If: (*job).isPoll, To: polling, Do: (*job).poll},
	{From: inHand, On: proceed, If: (*job).lacksAddress, To: addressing, Do: (*job).askForAddress},
	{From: inHand, On: proceed, If: (*job).isInvalid, To: finished, Do: ending(ACKX, false)},
	{From: inHand, On: proceed, If: (*job).isDiversion, To: finished, Do: (*job).changeDiversions},
	{From: inHand, On: proceed, If: (*job).isDiverted, To: finished, Do: (*job).redirect},
	{From: inHand, On: proceed, If: (*job).lacksSegment, To: collecting, Do: (*job).askForSegment},
	{From: inHand, On: proceed, If: (*job).endsHere, To: finished, Do: (*job).keepMessage},
	{From: inHand, On: proceed, If: (*job).cannotWait, To: finished, Do: ending(ACKV, true)},
	{From: inHand, On: proceed, If: (*job).conflicts, To: queued, Do: (*job).waitForParty},
	{From: inHand, On: proceed, If: (*job).isMessage, To: delivering, Do: (*job).deliver},
	{From: inHand, On: proceed, If: (*job).isUnchecked, To: checking, Do: (*job).check},
	{From: inHand, On: proceed, If: (*job).isInclude, To: finished, Do: (*job).include},
	{From: inHand, On: proceed, If: (*job).lacksChannel, To: queued, Do: (*job).waitForChannel},
	{From: inHand, On: proceed, To: finished, Do: (*job).grant},

	{From: fsm.In(addressing), On: answered, Do: (*job).takeAddress},
	{From: fsm.In(collecting), On: answered, Do: (*job).takeSegment},
	{From: fsm.In(polling), On: answered, To: finished, Do: (*job).takePoll},
	{From: fsm.In(delivering), On: accepted, If: (*job).hasMoreToDeliver, Do: (*job).deliverNext},
	{From: fsm.In(delivering), On: accepted, To: finished, Do: ending(ACK, false)},
	{From: fsm.In(checking), On: accepted, Do: (*job).noteReady},
	{From: fsm.In(checking), On: rung, To: alerting, Do: func(j *job, _ pdu.PDU) { j.tell(ACKI, false) }},
	{From: fsm.In(checking, alerting), On: offHook, Do: (*job).noteReady},
	{From: inHand, On: onHook, To: finished, Do: ending(ACKV, true)},
	{From: fsm.In(checking, delivering), On: refused, To: finished, Do: (*job).passOnRefusal},
	{From: asking, On: refused, To: finished, Do: ending(ACKV, false)},
	{From: asking, On: noAnswer, If: func(j *job, _ pdu.PDU) bool { return j.tries < mostTries }, Do: (*job).askAgain},
	{From: asking, On: noAnswer, To: finished, Do: ending(ACKV, false)},
	{From: inHand, On: cancelled, To: finished, Do: (*job).callOff},
	{From: inHand, On: expiryTW, To: finished, Do: (*job).timeOut},
	{From: inHand, On: connected, To: finished, Do: func(j *job, _ pdu.PDU) { j.stopAsking() }},
}}

const (
	// mostTries is how often an ahoy is sent, and lastWordCopies a final answer.
	mostTries      = 6
	lastWordCopies = 3
	// answerMargin is how long after its slots an answer may take to be decoded, and
	// trafficAnswerSeconds the whole wait for one on a traffic channel.
	answerMargin         = 0.9 * slotSeconds
	trafficAnswerSeconds = 0.7
	// timerTolerance allows for a radio's timer running fast (appendix 1).
	timerTolerance = 0.9
)

type jobKind uint8

const (
	jobCall jobKind = iota
	jobStatus
	jobShortData
	jobDiversion
	jobSerial
	jobRegistration
)

// job is a request in a controller's hands, from a radio or from the operator.
type job struct {
	*fsm.Machine[*job, pdu.PDU]
	c *Controller
	demand
	// operator is told the outcome of what the TSC itself has begun.
	operator *station.Request
	// joining is the call that an Include was asked for in.
	joining *trafficCall

	// to is not yet whole while gateway is set. blocked is whose calls are diverted.
	to       Destination
	gateway  bool
	blocked  Address
	segments []*HEAD
	// delivered counts the segments, and reported is set once the truth has the message.
	delivered int
	reported  bool
	// alerted is set once the called radio has been asked, and available once it is ready.
	alerted, available bool
	// told is the last word of progress that the caller was given.
	told *Ack

	// question has been sent so many tries, and its answer is due in the slot at answerAt.
	question letter
	tries    int
	answerAt float64
	letters  withdrawal
}

// demand is the content of a request, by which a repeat of it is known.
type demand struct {
	kind jobKind
	// parties are the idents by which the caller knows it.
	parties                   Parties
	routing                   Routing
	data, emergency, priority bool
	status, slots             uint8
	diversion                 RQT
}

// newJob returns nil for anything but a request.
func (c *Controller) newJob(request pdu.PDU) *job {
	var d demand
	switch p := request.(type) {
	case *RQS:
		d = demand{kind: jobCall, parties: p.Parties, routing: p.Routing, data: p.Data, priority: !p.Normal}
	case *RQE:
		d = demand{kind: jobCall, parties: p.Parties, routing: p.Routing, data: p.Data, emergency: true}
	case *RQQ:
		// Asking for a call back counts as speech (clause 12).
		d = demand{kind: jobStatus, parties: p.Parties, status: p.Status, data: p.Status != firstStatus && p.Status != lastStatus}
	case *RQC:
		d = demand{kind: jobShortData, parties: p.Parties, routing: p.Routing, data: true, slots: p.Slots}
	case *RQT:
		d = demand{kind: jobDiversion, parties: p.Parties, routing: Routing{Flag1: p.LongNumber}, diversion: *p}
	default:
		return nil
	}
	j := &job{c: c, demand: d, to: Destination{Address: d.parties.called()}}
	if called := d.parties.Called; d.routing.Extension {
		j.parties.Called, j.to = PABXI, extension(uint8(2*bit(d.routing.Flag1)+bit(d.routing.Flag2)), int(called))
	} else {
		j.gateway = called == IPFIXI || called == PSTNGI || called == PABXI
	}
	return j
}

func (j *job) caller() Address { return j.parties.caller() }
func (j *job) rank() int       { return 2*bit(j.emergency) + bit(j.priority) }

// admit takes a request in, unless it repeats one whose answer the radio has missed.
func (c *Controller) admit(j *job) {
	old := c.findJob(func(old *job) bool { return old.caller() == j.caller() })
	if old != nil && old.demand == j.demand && old.joining == j.joining {
		old.reassure()
		return
	}
	if call := c.callWith(j.caller()); call != nil && j.joining == nil && call.demand == j.demand && call.Fire(reminderDue, nil) {
		return
	}
	if old != nil {
		old.Fire(cancelled, nil) // clause 10.1.3
	}
	if j.emergency {
		j.tell(ACKE, false)
	}
	switch {
	case slices.Contains(c.config.Denied, j.caller()):
		j.conclude(&Ack{Kind: ACKX})
	case len(c.jobs) >= c.config.Queue && !j.emergency:
		j.conclude(&Ack{Kind: ACKX, Qualifier: true})
	default:
		c.start(j)
	}
}

func (c *Controller) start(j *job) {
	j.Machine = jobTable.New(j, c.out, c.now)
	at := len(c.jobs)
	for at > 0 && c.jobs[at-1].rank() < j.rank() {
		at--
	}
	c.jobs = slices.Insert(c.jobs, at, j)
	j.restartWait()
	j.Fire(proceed, nil)
	// The including radio cannot hear the ahoy, which would otherwise be its answer.
	if j.isInclude(nil) && j.In(checking) {
		j.tell(ACKI, true)
	}
}

// restartWait runs from the last message of the caller (clause 9.1.1.10).
func (j *job) restartWait() {
	wait := j.c.config.TW
	if j.joining != nil {
		wait = j.c.config.TI
	} else if j.kind == jobDiversion || j.parties.Called == TSCI {
		wait = j.c.config.TJ
	}
	j.Start(expiryTW, timerTolerance*wait)
}

func (j *job) reassure() {
	j.restartWait()
	switch {
	case j.emergency:
		j.toCaller(&Ack{Kind: ACKE, Parties: j.parties}, 1)
	case j.told != nil:
		j.toCaller(j.told, 1)
	default:
		j.tell(ACKI, true)
	}
}

// tell gives the caller news of progress.
func (j *job) tell(kind AckKind, qualifier bool) {
	if ack := (&Ack{Kind: kind, Parties: j.parties, Qualifier: qualifier}); j.told == nil || *j.told != *ack {
		j.told = ack
		j.toCaller(ack, 1)
	}
}

func (j *job) toCaller(p pdu.PDU, copies int) {
	message := Transmission{PDU: p, Copies: copies, To: j.caller()}
	switch {
	case j.joining != nil:
		j.joining.send(message)
	case j.parties.Caller != TSCI:
		j.c.control.post(letter{Transmission: message, urgent: j.emergency})
	}
}

// conclude gives the last word. An ACKT comes with its own idents.
func (j *job) conclude(ack *Ack) {
	j.stopAsking()
	if ack.Kind != ACKT {
		ack.Parties = j.parties
	}
	j.toCaller(ack, lastWordCopies)
	conclude(j.operator, ack.Kind == ACK, refusal(ack.Kind, ack.Qualifier))
}

func ending(kind AckKind, qualifier bool) func(*job, pdu.PDU) {
	return func(j *job, _ pdu.PDU) { j.conclude(&Ack{Kind: kind, Qualifier: qualifier}) }
}

func (j *job) passOnRefusal(answer pdu.PDU) {
	if p, ok := answer.(*Ack); ok {
		j.conclude(&Ack{Kind: p.Kind, Qualifier: p.Qualifier})
	}
}

func (j *job) timeOut(pdu.PDU) {
	j.callOff(nil)
	j.conclude(&Ack{Kind: ACKV})
}

func (j *job) isInvalid(pdu.PDU) bool {
	to := j.to.Address
	known := to.Ident().IsUser() || to.Ident().isTelephone() && !j.c.fallBack
	switch j.kind {
	case jobDiversion:
		known = known || j.diversion.Cancel && to == Address(DIVERTI)
		return !known || !j.mayDivert()
	case jobStatus:
		return to != Address(TSCI) && (!to.Ident().IsUser() || j.c.isGroup(to) || to == j.caller())
	case jobShortData:
		known = known || to == Address(TSCI)
	}
	return !known && to != Address(ALLI) || to == j.caller()
}

package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

const (
	cancelling fsm.State = "cancelling"

	ordered      fsm.Event = "order"
	diverted     fsm.Event = "ACKT"
	connected    fsm.Event = "own GTC"
	cancelWanted fsm.Event = "cancel"
	cancelled    fsm.Event = "cancelled"
	expiryTW     fsm.Event = "TW or TJ"
)

var transacting = fsm.In(requesting, waiting, cancelling)

// transactionTable serves calls, emergency calls, diversion, status and short data,
// which differ only in their requests (clauses 9.2.1, 10.2, 12.2, 13 and 14.2).
var transactionTable = fsm.Table[*transaction, *Ack]{Name: "transaction", Initial: idle, Rows: []fsm.Row[*transaction, *Ack]{
	{From: fsm.In(idle), On: ordered, To: requesting, Do: func(t *transaction, _ *Ack) { t.access.start(t.current.request) }},
	{From: fsm.In(requesting), On: progress, To: waiting, Do: func(t *transaction, _ *Ack) { t.access.stop() }},
	{From: transacting, On: accepted, To: idle, Do: (*transaction).succeed},
	{From: transacting, On: refused, To: idle, Do: (*transaction).refuse},
	{From: transacting, On: diverted, To: idle, Do: (*transaction).redial},
	{From: transacting, On: connected, To: idle, Do: func(t *transaction, _ *Ack) { t.finish() }},
	{From: fsm.In(requesting, cancelling), On: accessFailed, If: (*transaction).sent, To: waiting},
	{From: fsm.In(requesting), On: accessFailed, To: idle, Do: failing("no access")},
	{From: fsm.In(requesting, waiting), On: cancelWanted, If: (*transaction).sent, To: cancelling, Do: (*transaction).askToCancel},
	{From: fsm.In(requesting), On: cancelWanted, To: idle, Do: failing("cancelled")},
	{From: fsm.In(cancelling), On: cancelled, To: idle, Do: failing("cancelled")},
	{From: transacting, On: expiryTW, To: idle, Do: (*transaction).timeOut},
	{From: transacting, On: abandoned, To: idle, Do: func(t *transaction, _ *Ack) { t.finish() }},
}}

const (
	// mostOrders may wait their turn, and an order follows mostDiversions.
	mostOrders     = 8
	mostDiversions = 3
)

// transaction makes a radio's requests on the control channel, one at a time.
type transaction struct {
	*fsm.Machine[*transaction, *Ack]
	radio  *Radio
	access *access

	current *attempt
	queue   []*attempt
	// barred may not be called before barredUntil. DUMMYI stands for anyone.
	barred      Ident
	barredUntil float64
	// servedAt is when the radio last had a control channel, a call, or no orders.
	servedAt float64
}

func newTransaction(r *Radio) *transaction {
	t := &transaction{radio: r}
	t.Machine = transactionTable.New(t, r.out, 0)
	t.access = newAccess(r, t.noteRequest, func() { t.Fire(accessFailed, nil) })
	return t
}

func (t *transaction) add(o *Order) {
	a, err := newAttempt(o, t.radio.config.Address)
	switch {
	case err != nil:
		o.Request.Fail(err.Error())
	case a.emergency() && (t.current == nil || !t.current.emergency()):
		t.abandon("emergency") // clause 10.2
		t.radio.traffic.Fire(onHook, Reception{})
		t.queue = slices.Insert(t.queue, 0, a)
	case len(t.queue) >= mostOrders:
		o.Request.Fail("too many orders waiting")
	default:
		t.queue = append(t.queue, a)
	}
}

// signalHook tells the TSC that the user has answered or rejected a call (clause 13.1.2.1).
func (t *transaction) signalHook(status uint8) {
	t.dropHook()
	a, _ := newAttempt(&Order{Kind: OrderStatus, To: Destination{Address: Address(TSCI)}, Status: status}, t.radio.config.Address) // always valid
	a.hook = true
	t.queue = slices.Insert(t.queue, 0, a)
}

// dropHook ends hook signalling that events have overtaken (clause 13.1.2.7).
func (t *transaction) dropHook() {
	t.queue = slices.DeleteFunc(t.queue, func(a *attempt) bool { return a.hook })
	if t.current != nil && t.current.hook {
		t.Fire(abandoned, nil)
	}
}

func (t *transaction) advance(now float64) {
	t.Advance(now)
	t.access.Advance(now)
	r := t.radio
	if len(t.queue) == 0 || r.inService() || r.hunt.In(inTraffic) {
		t.servedAt = now
	} else if now > t.servedAt+r.config.TC {
		t.abandonAll("no service")
	}
	if len(t.queue) == 0 || !t.In(idle) || !r.inService() {
		return
	}
	a := t.queue[0]
	barred := now < t.barredUntil && (t.barred == DUMMYI || t.barred == a.parties.Called)
	if !a.emergency() && (barred || !a.hook && !r.incoming.In(idle)) {
		return
	}
	if t.queue = t.queue[1:]; r.hunt.fallBack && a.Kind == OrderCall && a.parties.Called.isTelephone() {
		a.Request.Fail("not in fall-back mode") // MPT 1343 clause 13.4.1 c
		return
	}
	t.current = a
	t.Fire(ordered, nil)
}

func (t *transaction) cancel() bool {
	if len(t.queue) > 0 && t.In(idle) {
		t.queue[0].Request.Fail("cancelled")
		t.queue = t.queue[1:]
		return true
	}
	return t.Fire(cancelWanted, nil)
}

func (t *transaction) abandon(cause string) {
	if t.current != nil {
		t.current.Request.Fail(cause)
		t.Fire(abandoned, nil)
	}
}

func (t *transaction) abandonAll(cause string) {
	if t.current != nil && t.current.sent {
		t.radio.registration.implicitly(false)
	}
	t.abandon(cause)
	for _, a := range t.queue {
		a.Request.Fail(cause)
	}
	t.queue = nil
}

func (t *transaction) noteRequest() {
	if t.In(requesting) {
		t.current.sent = true
		t.restartWait()
	}
}

// restartWait runs from the last message that the radio sent (clause 9.2.1.6).
func (t *transaction) restartWait() {
	if t.current.Kind == OrderDivert || t.current.parties.Called == TSCI {
		t.Start(expiryTW, t.radio.config.TJ)
	} else {
		t.Start(expiryTW, t.radio.config.TW)
	}
}

func (t *transaction) hearAck(m Reception, p *Ack) {
	a := t.current
	switch {
	case a == nil || !a.heeds(m, p):
	case p.Kind == ACK && p.Qualifier:
		t.Fire(cancelled, p)
	case p.Kind == ACK && a.Kind != OrderCall:
		t.Fire(accepted, p)
	case p.Kind == ACKT:
		t.Fire(diverted, p)
	case p.Kind == ACKX, p.Kind == ACKV, p.Kind == ACKB:
		t.Fire(refused, p)
	case p.Kind != ACK:
		a.acknowledged = a.acknowledged || p.Kind == ACKE && a.emergency()
		t.Fire(progress, p)
	}
}

// hearAhoy takes the ahoys that name the radio as a caller.
func (t *transaction) hearAhoy(m Reception) {
	r, a := t.radio, t.current
	isOwn := func(p Parties) bool { return a != nil && a.sent && p == a.parties }
	switch p := m.PDU.(type) {
	case *AHY:
		own := isOwn(p.Parties) && p.Emergency == a.emergency()
		if own {
			a.acknowledged = p.Emergency
			t.Fire(progress, nil)
		}
		if p.ToCaller && p.caller() == r.config.Address {
			t.answerCheck(m, p, own)
		}
	case *AHYC:
		if p.caller() == r.config.Address {
			t.supply(m, p)
		}
	case *AHYQ:
		if isOwn(p.Parties) && a.Kind == OrderStatus && p.Status == a.Status {
			t.Fire(progress, nil)
		}
	case *AHYX:
		if isOwn(p.Parties) {
			t.Fire(cancelled, nil)
		}
	}
}

// answerCheck says whether the radio still waits (clause 9.2.2.3).
func (t *transaction) answerCheck(m Reception, p *AHY, own bool) {
	kind := ACK
	if own {
		t.restartWait()
	} else if p.Called != REGI || !t.radio.registration.Fire(progress, m) {
		kind = ACKX
	}
	t.radio.acknowledge(m, p.Parties, kind, false)
}

// supply sends an address or short data on demand (clause 9.2.2.1).
func (t *transaction) supply(m Reception, p *AHYC) {
	if t.current == nil || t.current.answer(p) == nil {
		t.radio.acknowledge(m, p.Parties, ACKX, false)
		return
	}
	t.radio.reply(m, t.current.answer(p))
	t.restartWait()
	t.Fire(progress, nil)
}

func (t *transaction) sent(*Ack) bool { return t.current.sent }

func (t *transaction) askToCancel(*Ack) {
	t.current.withdrawn = true
	t.access.start(&RQX{t.current.parties})
}

func (t *transaction) finish() *attempt {
	a := t.current
	t.current = nil
	t.access.stop()
	t.Stop(expiryTW)
	if a.hook {
		t.radio.incoming.Fire(hookSignalled, Reception{})
	}
	return a
}

func failing(cause string) func(*transaction, *Ack) {
	return func(t *transaction, _ *Ack) { t.finish().Request.Fail(cause) }
}

// close ends the transaction on the TSC's last word (clause 9.2.1.4).
func (t *transaction) close(p *Ack) *attempt {
	a := t.finish()
	t.barred, t.barredUntil = a.parties.Called, t.Now()+t.radio.config.TB
	if p.Kind != ACKX && !a.hook {
		t.radio.registration.implicitly(true)
	}
	return a
}

func (t *transaction) succeed(p *Ack) { t.close(p).Request.Succeed() }
func (t *transaction) refuse(p *Ack)  { t.close(p).Request.Fail(refusal(p.Kind, p.Qualifier)) }

func (t *transaction) timeOut(*Ack) {
	t.radio.registration.implicitly(false)
	t.finish().Request.Fail("timeout")
}

// redial tries the party that calls are diverted to, once TB has passed.
func (t *transaction) redial(p *Ack) {
	old := t.close(p)
	t.barred = DUMMYI
	order := *old.Order
	order.To = old.diversion(p)
	t.radio.out.Note("diverted to %v", order.To)
	a, err := newAttempt(&order, t.radio.config.Address)
	if err != nil || old.diversions == mostDiversions || old.withdrawn {
		order.Request.Fail("diverted")
		return
	}
	a.diversions = old.diversions + 1
	t.queue = slices.Insert(t.queue, 0, a)
}

package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/l3/station"
)

const (
	alerting  fsm.State = "alerting"
	ready     fsm.State = "ready"
	rejecting fsm.State = "rejecting"

	rung          fsm.Event = "AHY, user not ready"
	checked       fsm.Event = "AHY"
	userDecides   fsm.Event = "user decides"
	offHook       fsm.Event = "off hook"
	onHook        fsm.Event = "on hook"
	hookSignalled fsm.Event = "hook signalled"
	expiryTA      fsm.Event = "TA"
)

var beingCalled = fsm.In(alerting, ready, rejecting)

var incomingTable = fsm.Table[*incoming, Reception]{Name: "incoming call", Initial: idle, Rows: []fsm.Row[*incoming, Reception]{
	{On: rung, To: alerting, Do: (*incoming).ring},
	{On: checked, To: ready},
	{From: fsm.In(alerting), On: userDecides, Do: (*incoming).decide},
	{From: fsm.In(alerting), On: offHook, To: ready, Do: func(c *incoming, _ Reception) { c.radio.transaction.signalHook(firstStatus) }},
	{From: fsm.In(alerting, ready), On: onHook, To: rejecting, Do: func(c *incoming, _ Reception) { c.radio.transaction.signalHook(lastStatus) }},
	{From: fsm.In(rejecting), On: hookSignalled, If: (*incoming).hookDone, To: idle},
	{From: beingCalled, On: connected, To: idle, Do: (*incoming).end},
	{From: beingCalled, On: cancelled, To: idle, Do: (*incoming).end},
	{From: beingCalled, On: expiryTA, To: idle, Do: (*incoming).timeOut},
	{From: beingCalled, On: abandoned, To: idle, Do: func(c *incoming, _ Reception) { c.radio.transaction.dropHook() }},
}}

// incoming answers the ahoys and short data that name a radio as the called party
// (clauses 9.2.2, 13.2.3 and 14.3).
type incoming struct {
	*fsm.Machine[*incoming, Reception]
	radio *Radio
	// call is the ahoy of the call that is expected.
	call AHY

	callBack bool
	// undisturbed is for speech and for data.
	undisturbed [2]bool
	collector   collector
	statuses    recent.Set[AHYQ]
}

func newIncoming(r *Radio) *incoming {
	c := &incoming{radio: r}
	c.Machine = incomingTable.New(c, r.out, 0)
	return c
}

// set applies the codes 48 and 49 (MPT 1343 clauses 8.2.8.3.6 to 8.2.8.3.9).
func (c *incoming) set(o Order) {
	if o.Kind == OrderCallBack {
		c.callBack, c.undisturbed[0] = !o.Cancel, c.undisturbed[0] && o.Cancel
		return
	}
	for i := range c.undisturbed {
		if o.Calls.cover(i == 1) {
			c.undisturbed[i] = !o.Cancel
		}
	}
}

func (c *incoming) hear(m Reception) {
	r, own := c.radio, c.radio.config.Address
	if p, ok := m.PDU.(*AHYC); ok && p.called() == own {
		r.answerInterrogation(m, p)
		r.registration.Fire(progress, m) // clause 8.2.2.3
	}
	if !r.inService() {
		return
	}
	switch p := m.PDU.(type) {
	case *AHY:
		if !p.ToCaller && p.called() == own {
			kind, qualifier := c.check(m, p)
			r.acknowledge(m, p.Parties, kind, qualifier)
		}
	case *AHYX:
		if p.called() == own && r.acknowledge(m, p.Parties, ACK, true) && p.Parties == c.call.Parties {
			c.Fire(cancelled, m)
		}
	case *AHYQ:
		if p.called() == own {
			kind, qualifier := c.takeStatus(m, p)
			r.acknowledge(m, p.Parties, kind, qualifier)
		}
	case *HEAD:
		c.takeShortData(m, p)
	}
}

// check chooses the answer to an availability check (clause 9.2.2.2).
func (c *incoming) check(m Reception, p *AHY) (kind AckKind, qualifier bool) {
	user := c.radio.config.User
	repeat := !c.In(idle) && p.Parties == c.call.Parties && p.Data == c.call.Data && p.Emergency == c.call.Emergency &&
		p.Supplement == c.call.Supplement
	switch {
	case p.Caller == DUMMYI:
		return ACK, false
	case c.undisturbed[bit(p.Data)], repeat && c.In(rejecting):
		return ACKV, true
	case p.Caller == SDMI:
		return ACK, false
	case !p.Caller.IsUser() && !p.Caller.isTelephone() && p.Caller != INCI && p.Caller != IPFIXI:
		return ACKX, false
	case m.truncated:
		return ACKB, true
	case c.callBack && !p.Data && p.Caller != INCI:
		c.radio.out.Note("%v wants a call back", callerOf(p))
		return ACKB, false
	case user.Answer == station.Refuse && !p.CheckUser && !p.Emergency:
		return ACKV, true
	}
	if !repeat {
		c.Fire(abandoned, m)
		c.call = *p
		// A user who is making a call is off hook already.
		if own := c.radio.transaction.current; p.CheckUser && (own == nil || own.Kind != OrderCall) {
			c.Fire(rung, m)
		} else {
			c.Fire(checked, m)
		}
	}
	c.Start(expiryTA, c.radio.config.TA)
	if c.In(alerting) {
		return ACKI, false
	}
	return ACK, false
}

func callerOf(p *AHY) Address {
	if p.Supplement.Caller != 0 {
		return p.Supplement.Caller
	}
	return p.caller()
}

func (c *incoming) ring(Reception) {
	c.radio.out.Note("ringing, from %v", callerOf(&c.call))
	c.StartInState(userDecides, c.radio.config.User.AnswerAfter)
}

func (c *incoming) decide(m Reception) {
	switch c.radio.config.User.Answer {
	case station.Refuse:
		c.Fire(onHook, m)
	case station.Ignore:
	default:
		c.Fire(offHook, m)
	}
}

// hookDone tells the end of the on-hook signalling from that of an off-hook before it.
func (c *incoming) hookDone(Reception) bool {
	queue := c.radio.transaction.queue
	return len(queue) == 0 || !queue[0].hook
}

func (c *incoming) end(Reception) {
	c.radio.transaction.dropHook()
	c.radio.registration.implicitly(true)
}

func (c *incoming) timeOut(Reception) {
	c.radio.transaction.dropHook()
	c.radio.registration.implicitly(false)
}

func (c *incoming) takeStatus(m Reception, p *AHYQ) (kind AckKind, qualifier bool) {
	switch {
	case m.truncated:
		return ACKB, true
	case c.undisturbed[bit(p.Status != firstStatus && p.Status != lastStatus)]:
		return ACKV, true
	}
	// The TSC repeats what it hears no answer to, and no sender may call again within TB.
	if !c.statuses.Renew(*p, c.Now(), c.radio.config.TB) {
		c.radio.out.Note("status %d from %v", p.Status, p.sender())
	}
	return ACK, false
}

// takeShortData follows MPT 1343 clauses 14.4.2.1.1 and 14.4.2.2.
func (c *incoming) takeShortData(m Reception, p *HEAD) {
	r, own := c.radio, c.radio.config.Address
	source, target := p.parties()
	hold, kind, qualifier := r.config.TGG, ACK, false
	if target == own {
		hold = r.config.TGI
	} else if source == own || !r.belongsTo(target) {
		return
	}
	switch {
	case m.truncated:
		kind, qualifier = ACKB, true
	case c.undisturbed[1]:
		kind, qualifier = ACKV, true
	default:
		whole, inOrder := c.collector.add(p, c.Now(), hold)
		if !inOrder {
			kind, qualifier = ACKX, true
		} else if whole != nil {
			r.out.Note("%v from %v", whole, source)
		}
	}
	if target == own {
		r.acknowledge(m, Parties{own.Prefix(), own.Ident(), source.Ident()}, kind, qualifier)
	}
}

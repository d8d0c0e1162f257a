package mpt1327

import "github.com/trunkwave/trunkwave/l3/internal/fsm"

const (
	includeWanted fsm.Event = "include"
	expiryNT      fsm.Event = "NT"
	expiryTI      fsm.Event = "TI"
)

// includeRows are the part of [trafficTable] that adds a party to a call (clause 11.2).
var includeRows = []fsm.Row[*trafficUse, Reception]{
	{From: fsm.In(listening), On: includeWanted, To: including, Do: (*trafficUse).requestInclusion},
	{From: fsm.In(including), On: expiryNT, If: func(t *trafficUse, _ Reception) bool { return t.triesLeft > 0 }, Do: (*trafficUse).requestInclusion},
	{From: fsm.In(including), On: progress, Do: func(t *trafficUse, _ Reception) { t.Stop(expiryNT) }},
	{From: fsm.In(including), On: accepted, To: listening, Do: func(t *trafficUse, _ Reception) { t.endInclusion("") }},
	{From: fsm.In(including), On: refused, To: listening, Do: (*trafficUse).noteRefusal},
	{From: fsm.In(including), On: expiryTI, To: listening, Do: func(t *trafficUse, _ Reception) { t.endInclusion("timeout") }},
}

type inclusion struct {
	adding    *attempt
	triesLeft int
}

func (t *trafficUse) include(o *Order) {
	o.Data, o.Priority = t.data, false // clause 11.2.1
	a, err := newAttempt(o, t.radio.config.Address)
	switch {
	case err != nil:
		o.Request.Fail(err.Error())
	case !t.In(inCall...):
		o.Request.Fail("no call")
	case t.inhibited || !t.In(listening):
		o.Request.Fail("may not transmit")
	default:
		t.inclusion = inclusion{a, t.radio.config.NI}
		t.Fire(includeWanted, Reception{})
	}
}

func (t *trafficUse) requestInclusion(Reception) {
	const retryBits = 144 // clause 6.2.2.2.2
	t.adding.sent = true
	t.triesLeft--
	sending := t.send(t.adding.request)
	t.StartInState(expiryNT, sending+float64(t.radio.config.NT+retryBits)*bitSeconds)
	t.StartInState(expiryTI, sending+t.radio.config.TI)
}

func (t *trafficUse) hearInclusion(m Reception) {
	r, a := t.radio, t.adding
	// answered notes that the radio has sent something more for the Include.
	answered := func() {
		t.Fire(progress, m)
		t.StartInState(expiryTI, r.config.TI)
	}
	switch p := m.PDU.(type) {
	case *Ack:
		switch {
		case a == nil || !a.heeds(m, p):
		case p.Kind == ACK:
			t.Fire(accepted, m)
		case p.Kind == ACKI || p.Kind == ACKQ:
			t.Fire(progress, m)
		default:
			t.Fire(refused, m)
		}
	case *AHY:
		switch {
		case !p.ToCaller || p.caller() != r.config.Address:
		case a != nil && p.Parties == a.parties:
			r.acknowledge(m, p.Parties, ACK, false)
			answered()
		default:
			r.acknowledge(m, p.Parties, ACKX, false)
		}
	case *AHYC:
		switch {
		case p.caller() != r.config.Address:
		case a != nil && a.answer(p) != nil:
			r.reply(m, a.answer(p))
			answered()
		default:
			r.acknowledge(m, p.Parties, ACKX, false)
		}
	}
}

func (t *trafficUse) noteRefusal(m Reception) {
	if p, ok := m.PDU.(*Ack); ok {
		t.endInclusion(refusal(p.Kind, p.Qualifier))
	}
}

// endInclusion reports success if there is no cause.
func (t *trafficUse) endInclusion(cause string) {
	if t.adding != nil {
		conclude(t.adding.Request, cause == "", cause)
		t.adding = nil
	}
}

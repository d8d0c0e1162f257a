package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Order is something that an operator demands of one radio.
type Order string

// The orders of 6.4.8 to 6.4.10, 6.4.12 and 6.6.11.
const (
	Authenticate Order = "authenticate"
	Stun         Order = "stun"
	Revive       Order = "revive"
	Kill         Order = "kill"
	RadioCheck   Order = "check"
	Locate       Order = "locate"
)

// Demand gives an order to the request's target, at the site where that was last
// heard or else at the given one.
func (c *Controller) Demand(site int, user *station.Request, order Order) {
	t := c.newOperation(site, user, gatewayStation, RegistrationService)
	switch order {
	case Authenticate:
		t.start(authenticationProcedure)
	case RadioCheck:
		t.start(radioCheckProcedure)
	case Locate:
		t.start(locationProcedure)
	case Stun, Revive:
		t.Kind, t.Source, t.revives = SupplementaryService, gatewayStun, order == Revive
		t.start(stunProcedure)
	case Kill:
		t.Kind, t.Source = SupplementaryService, gatewayKill
		t.start(stunProcedure)
	default:
		user.Fail("there is no order " + string(order))
	}
}

func (c *Controller) newOperation(site int, user *station.Request, gateway Address, kind ServiceKind) *transaction {
	return &transaction{cell: c.cells[site], operator: user, Request: Request{
		Service: Service{Kind: kind}, Parties: Parties{Target: targetOf(user), Source: gateway},
	}}
}

const stChallenged fsm.State = "Challenged"

var (
	authenticationProcedure = newProcedure("authentication",
		step{On: evRequest, To: stAuthenticating, Do: func(t *transaction, _ pdu.PDU) { t.sendChallenge(t.Target) }},
		step{On: evAck, If: (*transaction).authentic, To: stDone, Do: ending(reasonAccepted)},
		step{On: evAck, To: stDone, Do: (*transaction).exposeImpostor},
	)
	radioCheckProcedure = newProcedure("radio check",
		step{On: evRequest, To: stDelivering, Do: (*transaction).sendOrder},
	)
	stunProcedure = newProcedure("stun",
		step{On: evRequest, To: stDelivering, Do: (*transaction).sendOrder},
		step{On: evAckvitation, To: stChallenged, Do: (*transaction).answerChallenge},
	)
	locationProcedure = newProcedure("USBD polling",
		step{On: evRequest, To: stDelivering, Do: func(t *transaction, _ pdu.PDU) { t.ask(t.Target, &Poll{Target: t.Target}, 1, nil) }},
		step{On: evUSBD, To: stDone, Do: (*transaction).showFix},
	)
)

func (t *transaction) exposeImpostor(p pdu.PDU) {
	t.forget(p)
	t.operator.Fail("wrong response")
}

// sendOrder follows tables 6.18, 6.22 and 6.26.
func (t *transaction) sendOrder(pdu.PDU) {
	ahoy := &Ahoy{Service: t.Service, Flag: t.revives, Parties: t.Parties}
	var truth l3.Event
	if command := ahoy.command(); command != "" {
		truth = &l3.Message{Source: party(t.Source), Target: party(t.Target), Details: pdu.Fields{pdu.TextField("command", command)}}
	}
	t.ask(t.Target, ahoy, 1, truth)
}

// answerChallenge follows table 6.19.
func (t *transaction) answerChallenge(p pdu.PDU) {
	answer := t.network.answerFor(t.Target, Address(p.(*Ackvitation).Challenge))
	t.ask(t.Target, &Ack{
		Opcode: OpAckDown, Response: t.cell.System.responseCheck(), Reason: reasonSiteAuthentic, Parties: Parties{Target: t.Target, Source: answer},
	}, 1, nil)
}

func (t *transaction) showFix(p pdu.PDU) {
	t.cell.Observer.Note("%s from %d", displayPosition(p.(*PollResponse).Fix.position()), t.Target)
	ending(reasonAccepted)(t, p)
}

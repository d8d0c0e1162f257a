package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const stPolling fsm.State = "Polling"

var (
	// 6.6.4.1 and, for DGNA, 6.6.8.2.
	shortDataProcedure = newProcedure("short data",
		step{On: evRequest, If: (*transaction).byOperator, To: stDelivering, Do: (*transaction).deliver},
		step{On: evRequest, To: stUploading, Do: (*transaction).uploadShortData},
		step{From: fsm.In(stUploading), On: evUDT, To: stDelivering, Do: (*transaction).deliver},
		step{From: fsm.In(stDelivering), On: evAck, To: stDone, Do: (*transaction).delivered},
		step{From: fsm.In(stDelivering), On: evSent, To: stDone, Do: ending(reasonAccepted)},
	)
	// 6.6.5.1.
	pollingProcedure = newProcedure("short data polling",
		step{On: evRequest, To: stPolling, Do: (*transaction).pollData},
		step{From: fsm.In(stPolling), On: evUDT, If: (*transaction).byOperator, To: stDone, Do: (*transaction).showPolledData},
		step{From: fsm.In(stPolling), On: evUDT, To: stDelivering, Do: (*transaction).returnPolledData},
		step{From: fsm.In(stDelivering), On: evAck, To: stDone, Do: (*transaction).forget},
		step{From: fsm.In(stDelivering), On: evNoReply, To: stDone, Do: (*transaction).forget},
	)
	// 6.6.6.1.1 and 6.6.6.2.1.
	statusProcedure = newProcedure("status",
		step{On: evRequest, To: stDelivering, Do: (*transaction).sendStatus},
		step{On: evAck, If: (*transaction).bringsStatus, To: stDone, Do: (*transaction).returnStatus},
		step{On: evSent, To: stDone, Do: ending(reasonAccepted)},
	)
)

// Send has the dispatcher send short data to the request's target, or with a UDT
// from [NewRegrouping] assigns it groups.
func (c *Controller) Send(site int, user *station.Request, content *UDT) {
	t := c.newOperation(site, user, gatewayDispatcher, PrivateShortDataService)
	if content.regroups() {
		t.Source = gatewayRegroup
	} else if user.Group {
		t.Kind = GroupShortDataService
	}
	t.content = content.inbound(t.Parties, user.Group)
	t.start(shortDataProcedure)
}

// Poll asks the request's target for its location, or for a text (6.6.5.1.5).
func (c *Controller) Poll(site int, user *station.Request, format UDTFormat) {
	t := c.newOperation(site, user, gatewayShortData, PollingService)
	t.Request = newPollRequest(t.Parties, format)
	t.start(pollingProcedure)
}

func (t *transaction) uploadShortData(pdu.PDU) {
	if t.Kind == SupplementaryService {
		t.upload(gatewayRegroup, t.SupplementaryBlocks)
	} else {
		t.upload(gatewayShortData, t.ShortDataBlocks)
	}
}

func (t *transaction) deliver(p pdu.PDU) {
	if uploaded, ok := p.(*UDT); ok {
		t.content = uploaded
	}
	// The target of DGNA is only in its UDT.
	udt := t.content.outbound(Parties{Target: t.content.Target, Source: t.Source}, t.toGroup())
	if udt.Group {
		t.sendToGroup(udt, func() l3.Event { return udt.event() })
	} else {
		t.ask(udt.Target, udt, 1, udt.event())
	}
}

func (t *transaction) delivered(p pdu.PDU) {
	if t.content.regroups() && !p.(*Ack).Reason.refuses() {
		t.network.subscriber(t.content.Target).dynamic.assign(t.content)
	}
	t.mirror(p)
}

func (t *transaction) pollData(pdu.PDU) {
	t.ask(t.Target, &Ahoy{Service: t.Service, AppendedBlocks: t.ShortDataBlocks, Parties: t.Parties}, 2+int(t.ShortDataBlocks), nil)
}

func (t *transaction) showPolledData(p pdu.PDU) {
	t.cell.Observer.Note("%s from %d", p.(*UDT).display(), t.Target)
	ending(reasonAccepted)(t, p)
}

func (t *transaction) returnPolledData(p pdu.PDU) {
	udt := p.(*UDT).outbound(Parties{Target: t.Source, Source: t.Target}, false)
	t.ask(t.Source, udt, 1, udt.event())
}

func (t *transaction) sendStatus(pdu.PDU) {
	ahoy := &Ahoy{Service: t.Service, Group: t.ToGroup, Parties: t.Parties}
	truth := func() l3.Event { return statusEvent(t.Parties, t.ToGroup, t.Status) }
	switch {
	case t.ToGroup:
		t.sendToGroup(ahoy, truth)
		t.progress = reasonWait
	case t.Status == statusPoll:
		t.ask(t.Target, ahoy, 1, nil)
	default:
		t.ask(t.Target, ahoy, 1, truth())
	}
}

func statusEvent(p Parties, group bool, status uint8) *l3.Message {
	return &l3.Message{Source: party(p.Source), Target: party(p.Target), Group: group, Status: l3.Some(int(status)), Emergency: status == statusAlarm}
}

func (t *transaction) bringsStatus(p pdu.PDU) bool { return p.(*Ack).Reason == reasonPolledStatus }

func (t *transaction) returnStatus(p pdu.PDU) {
	status := p.(*Ack).Response
	t.cell.Observer.Event(statusEvent(Parties{Target: t.Source, Source: t.Target}, false, status))
	t.finish(reasonPolledStatus, status)
}

package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// diversionProcedure follows 6.6.7.1.1.
var diversionProcedure = newProcedure("diversion",
	step{On: evRequest, If: (*transaction).endsDiversion, To: stDone, Do: (*transaction).clearDiversion},
	step{On: evRequest, To: stUploading, Do: func(t *transaction, _ pdu.PDU) { t.upload(gatewayDivert, t.ShortDataBlocks) }},
	step{From: fsm.In(stUploading), On: evUDT, If: (*transaction).mayDivertTo, To: stDone, Do: (*transaction).setDiversion},
	step{From: fsm.In(stUploading), On: evUDT, To: stDone, Do: ending(reasonTransient)}, // table 6.55
)

// diversion says where the services that its request named go.
type diversion struct {
	services Service
	to       Address
	group    bool
}

func (d *diversion) covers(s *Service) bool {
	switch {
	case s.Kind.packets():
		return d.services.DivertPacket
	case s.Kind.needsChannel():
		return d.services.DivertVoice
	case s.Kind == StatusService:
		return d.services.DivertStatus && s.Status != statusPoll
	}
	return d.services.DivertShortData && (s.Kind == PrivateShortDataService || s.Kind == PollingService)
}

func (t *transaction) endsDiversion(pdu.PDU) bool { return !t.Divert }

func (t *transaction) clearDiversion(p pdu.PDU) {
	for radio, s := range t.network.subscribers {
		if t.Target == gatewayStation && radio == t.Source || t.Target == gatewayDivert && !s.diversion.group && s.diversion.to == t.Source {
			s.diversion = diversion{}
		}
	}
	ending(reasonAccepted)(t, p)
}

func (t *transaction) mayDivertTo(p pdu.PDU) bool {
	to := p.(*UDT).addresses()
	return len(to) == 1 && (t.Target == gatewayGroup || t.Target == gatewayRadio && to[0] != t.Source)
}

func (t *transaction) setDiversion(p pdu.PDU) {
	t.network.subscriber(t.Source).diversion = diversion{t.Service, p.(*UDT).addresses()[0], t.Target == gatewayGroup}
	ending(reasonAccepted)(t, p)
}

func (t *transaction) isDiverted(pdu.PDU) bool {
	return t.operator == nil && !t.toGroup() && t.network.subscriber(t.Target).diversion.covers(&t.Service)
}

// tellDiversion follows 6.6.7.2.
func (t *transaction) tellDiversion(p pdu.PDU) {
	t.forget(p)
	d := t.network.subscriber(t.Target).diversion
	udt := &UDT{Addresses: []Address{d.to}, UDTHeader: UDTHeader{
		Opcode: OpUDTDown, Format: UDTAddresses, Supplementary: true, Parties: Parties{Target: t.Source, Source: diversionGateway(d.group)},
	}}
	t.cell.send(&outgoing{pdu: udt, to: t.Source, sent: func() { t.cell.Observer.Event(udt.event()) }})
}

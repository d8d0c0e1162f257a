package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const stAuthenticating fsm.State = "Authenticating"

// registrationProcedure follows 6.4.4, 6.4.6 and 6.4.7.
var registrationProcedure = newProcedure("registration",
	step{On: evRequest, If: (*transaction).advisesIP, To: stDone, Do: ending(reasonNotSupported)},
	step{On: evRequest, If: (*transaction).leaves, To: stDone, Do: (*transaction).deregister},
	step{On: evRequest, If: (*transaction).denied, To: stDone, Do: refusingRegistration(reasonRegistrationDenied)},
	step{On: evRequest, If: (*transaction).refused, To: stDone, Do: refusingRegistration(reasonRegistrationRefused)},
	step{On: evRequest, If: (*transaction).mustAuthenticate, To: stAuthenticating, Do: (*transaction).challengeCaller},
	step{On: evRequest, Do: (*transaction).admit},
	step{From: fsm.In(stAuthenticating), On: evAck, If: (*transaction).authentic, Do: (*transaction).admit},
	step{From: fsm.In(stAuthenticating), On: evAck, To: stDone, Do: refusingRegistration(reasonRegistrationDenied)},
	step{On: evAdmitted, If: (*transaction).hasList, To: stUploading, Do: (*transaction).uploadList},
	step{On: evAdmitted, To: stDone, Do: (*transaction).register},
	step{From: fsm.In(stUploading), On: evUDT, To: stDone, Do: (*transaction).register},
	step{On: evNoReply, To: stDone, Do: refusingRegistration(reasonRegistrationRefused)},
)

const evAdmitted fsm.Event = "admitted"

func (t *transaction) advisesIP(pdu.PDU) bool        { return t.InformIP }
func (t *transaction) leaves(pdu.PDU) bool           { return !t.Register }
func (t *transaction) denied(pdu.PDU) bool           { return slices.Contains(t.cell.Denied, t.Source) }
func (t *transaction) refused(pdu.PDU) bool          { return slices.Contains(t.cell.Refused, t.Source) }
func (t *transaction) mustAuthenticate(pdu.PDU) bool { return t.cell.Authenticate }
func (t *transaction) hasList(pdu.PDU) bool          { return t.TargetContents == targetIsList }
func (t *transaction) admit(pdu.PDU)                 { t.machine.Fire(evAdmitted, nil) }
func (t *transaction) uploadList(pdu.PDU)            { t.upload(gatewayAttach, t.ShortDataBlocks) }
func (t *transaction) challengeCaller(pdu.PDU)       { t.sendChallenge(t.Source) }

// sendChallenge follows 6.4.8.2.
func (t *transaction) sendChallenge(radio Address) {
	t.challenge = newChallenge(t.cell.Rand)
	t.ask(radio, &Ahoy{Service: t.Service, Parties: Parties{Target: radio, Source: t.challenge}}, 1, nil)
}

func (c *Controller) answerFor(radio, challenge Address) Address {
	return c.config.Authenticator.answer(c.config.Keys[radio], challenge)
}

func (t *transaction) authentic(p pdu.PDU) bool {
	ack := p.(*Ack)
	return ack.Reason == reasonChallengeAnswered && ack.Target == t.network.answerFor(ack.Source, t.challenge)
}

func refusingRegistration(reason Reason) func(*transaction, pdu.PDU) {
	return func(t *transaction, p pdu.PDU) {
		t.network.subscriber(t.Source).unregister()
		t.cell.Observer.Event(&l3.Registration{Radio: int64(t.Source), Action: l3.Register, Result: l3.Refused, Cause: reason.String()})
		ending(reason)(t, p)
	}
}

func (s *subscriber) unregister() { s.cell, s.registered, s.powerSave, s.groups = nil, false, 0, nil }

// deregister is answered with Reg_Accepted, so the air shows a registration.
func (t *transaction) deregister(pdu.PDU) {
	t.network.subscriber(t.Source).unregister()
	t.cell.Observer.Event(&l3.Registration{
		Radio: int64(t.Source), Action: l3.Register, Result: l3.Accepted, Details: pdu.Fields{pdu.BoolField("leaving", true)},
	})
	t.finish(reasonRegistered, 0)
}

// register takes the subscription from the UDT, if there is one (6.4.4.1.13).
func (t *transaction) register(p pdu.PDU) {
	var wanted []Address
	if list, ok := p.(*UDT); ok {
		wanted = list.Addresses[:min(len(list.Addresses), MaxGroups)]
	} else if t.TargetContents == targetIsGroup && t.Target != addressNull {
		wanted = []Address{t.Target}
	}
	s, index := t.network.heard(t.Source, t.cell), uint8(0)
	s.registered, s.groups, s.powerSave = true, nil, 0
	attached := &l3.Registration{Radio: int64(t.Source), Action: l3.Attach, Result: l3.Refused}
	for i, group := range wanted {
		if group != addressNull && !slices.Contains(t.cell.BarredGroups, group) {
			s.groups, index = append(s.groups, group), index|1<<(MaxGroups-1-i) // table 6.10
			attached.Result, attached.Groups = l3.Accepted, append(attached.Groups, int64(group))
		}
	}
	t.cell.Observer.Event(&l3.Registration{Radio: int64(t.Source), Action: l3.Register, Result: l3.Accepted})
	switch {
	case t.hasList(p) || len(s.groups) < len(wanted):
		t.cell.Observer.Event(attached)
		t.finish(reasonAttached, index)
	case t.PowerSave != 0:
		s.powerSave = t.PowerSave
		t.finish(reasonRegistered, powerSaveOffset)
	default:
		t.finish(reasonRegistered, 0)
	}
}

package mpt1327

import (
	"math"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ask sends a message that demands an answer of so many slots.
func (j *job) ask(p pdu.PDU, to Address, answerSlots int) {
	j.tries = 0
	j.question = letter{Transmission: Transmission{PDU: p, Copies: 1, To: to}, urgent: j.emergency, answerSlots: answerSlots, owner: &j.letters}
	j.question.onSent = func(nextSlot float64) {
		j.answerAt = nextSlot
		j.StartInState(noAnswer, nextSlot+float64(answerSlots)*slotSeconds+answerMargin-j.Now())
		j.noteSent(p)
	}
	j.askAgain(nil)
}

func (j *job) askAgain(pdu.PDU) {
	j.stopAsking()
	j.tries++
	if j.joining != nil && j.question.To == j.caller() {
		j.joining.send(j.question.Transmission)
		j.StartInState(noAnswer, trafficAnswerSeconds)
	} else {
		j.c.control.post(j.question)
	}
}

func (j *job) stopAsking() {
	j.c.control.withdraw(&j.letters)
	if j.answerAt = math.Inf(-1); j.Machine != nil {
		j.Stop(noAnswer)
	}
}

// expects knows an answer by its slot, as a SAMIS names nobody.
func (j *job) expects(m Reception) bool {
	return j.In(asking...) && m.Start > j.answerAt && m.Start < j.answerAt+slotSeconds
}

func (j *job) hearAnswer(answer pdu.PDU) {
	p, isAck := answer.(*Ack)
	switch {
	case !isAck:
		j.Fire(answered, answer)
	case p.called() != j.question.To && p.caller() != j.question.To:
	case p.Kind == ACK:
		j.Fire(accepted, p)
	case p.Kind == ACKI:
		j.Fire(rung, p)
	case p.Kind == ACKB && p.Qualifier:
		j.Fire(noAnswer, p)
	default:
		j.Fire(refused, p)
	}
}

func (j *job) lacksAddress(pdu.PDU) bool {
	return j.gateway || j.diversion.ThirdParty && j.blocked == 0
}

// askForAddress follows clauses 9.1.1.3 and 12.1.4.
func (j *job) askForAddress(pdu.PDU) {
	p := &AHYC{Parties: j.parties, Slots: 1}
	if !j.gateway {
		p.Called = DIVERTI
	} else if p.Called == PSTNGI && j.routing.Flag1 {
		p.Slots = 2
	}
	p.Descriptor = gatewayDescriptor(p.Called)
	j.ask(p, j.caller(), int(p.Slots))
}

func (j *job) takeAddress(answer pdu.PDU) {
	p, ok := answer.(*SAMIS)
	switch {
	case !ok:
		return
	case !j.gateway:
		j.blocked = p.Address
	case j.parties.Called == IPFIXI:
		j.to.Address = p.Address
	default:
		j.to.Digits, j.to.Extension = p.Digits, p.Extension
	}
	j.gateway = false
	j.stopAsking()
	j.restartWait()
	j.Fire(proceed, nil)
}

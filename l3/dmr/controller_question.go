package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// question is a PDU that demands an answer.
type question struct {
	outgoing *outgoing
	cell     *cell
	tries    int
	// open is set while the answer is awaited.
	open bool
}

// ask sends a PDU to a radio once it can hear it, and withdraws so many slots for the
// answer. truth, if set, is reported when the PDU first goes out.
func (t *transaction) ask(radio Address, p pdu.PDU, answerBursts int, truth l3.Event) {
	// From its last burst, an answer takes this many frames to be decoded.
	const decodingFrames = 3
	t.dropQuestion()
	c := t.network
	cell := c.cellsOf(radio, false, t.cell)[0]
	absent := func() bool { return radio != t.Source && (cell.asleep(radio, false) || c.callOf(radio) != nil) }
	o := &outgoing{pdu: p, to: radio, answerBursts: answerBursts}
	o.held = func() bool {
		return absent() || c.find(func(other *transaction) bool { return other.question.open && other.question.outgoing.to == radio }) != nil
	}
	o.sent = func() {
		if t.question.tries++; t.question.tries == 1 && truth != nil {
			cell.Observer.Event(truth)
		}
		t.question.open = true
		t.machine.Start(evNoReply, float64(burstsOf(p)+answerBursts+decodingFrames)*frameSeconds)
	}
	t.question = question{outgoing: o, cell: cell}
	if cell.send(o); absent() || cell != t.cell {
		t.tell(reasonWait)
	} else if t.progress == 0 {
		t.progress = reasonWait // the caller takes the ahoy for its response (6.6.1.3)
	}
}

func (t *transaction) dropQuestion() {
	if t.question.outgoing != nil {
		t.question.cell.unsend(t.question.outgoing)
	}
	t.question = question{}
	t.machine.Stop(evNoReply)
}

func (t *transaction) mayAskAgain(pdu.PDU) bool {
	const mostTries = 5
	return t.question.tries < mostTries
}

func (t *transaction) askAgain(pdu.PDU) {
	t.question.open = false
	t.question.cell.send(t.question.outgoing)
}

// takeAnswer reports whether a PDU answers the transaction's question.
func (t *transaction) takeAnswer(at *cell, p pdu.PDU) bool {
	if !t.question.open || t.question.cell != at {
		return false
	}
	radio := t.question.outgoing.to
	var event fsm.Event
	var matches bool
	switch p := p.(type) {
	case *Ack:
		event, matches = evAck, p.Source == radio
	case *UDT:
		event, matches = evUDT, p.Source == radio
	case *Ackvitation:
		event, matches = evAckvitation, p.Source == radio
	case *PollResponse:
		event, matches = evUSBD, p.SourceHash == radio.hash()
	}
	if !matches {
		return false
	}
	t.network.heard(radio, at)
	return t.machine.Fire(event, p)
}

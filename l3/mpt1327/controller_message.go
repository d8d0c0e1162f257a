package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// groupCopies is how often each segment is sent to a group, which does not answer.
const groupCopies = 2

func (j *job) isMessage(pdu.PDU) bool { return j.kind == jobStatus || j.kind == jobShortData }

func (j *job) lacksSegment(pdu.PDU) bool {
	return j.kind == jobShortData && (len(j.segments) == 0 || len(j.segments) < maxSegments && j.segments[len(j.segments)-1].segment().following > 0)
}

// askForSegment follows MPT 1343 clause 14.2.1. The request gives the slots of the
// first segment, and each segment those of the next.
func (j *job) askForSegment(pdu.PDU) {
	p := &AHYC{Parties: j.parties, Slots: j.slots, Descriptor: segmented + uint8(len(j.segments))}
	if p.Called = SDMI; len(j.segments) > 0 {
		p.Slots = 2 + uint8(bit(j.segments[len(j.segments)-1].segment().longNext))
	}
	j.ask(p, j.caller(), int(p.Slots))
}

func (j *job) takeSegment(answer pdu.PDU) {
	if p, ok := answer.(*HEAD); ok && p.Caller == j.caller() {
		j.segments = append(j.segments, p)
		j.stopAsking()
		j.restartWait()
		j.Fire(proceed, nil)
	}
}

// endsHere reports a message for the TSC or one of its gateways.
func (j *job) endsHere(pdu.PDU) bool {
	return j.isMessage(nil) && !j.isUnit() && !j.c.isGroup(j.to.Address)
}

func (j *job) keepMessage(pdu.PDU) {
	if j.kind == jobStatus {
		j.c.out.Note("status %d from %v", j.status, j.caller())
	} else {
		j.c.out.Note("%v from %v for %v", j.shortData(), j.caller(), j.to)
	}
	j.conclude(&Ack{Kind: ACK})
}

func (j *job) shortData() (d ShortData) {
	for _, head := range j.segments {
		s := head.segment()
		d = ShortData{s.format, append(d.Data, s.data...)}
	}
	return d
}

// deliver follows clauses 13.2.1.5 and 14.1.7.
func (j *job) deliver(pdu.PDU) {
	switch {
	case j.kind == jobStatus:
		j.ask(&AHYQ{Parties: j.calledParties(), Status: j.status, Sender: j.caller()}, j.to.Address, 1)
	case j.isUnit():
		j.ask(j.segments[j.delivered], j.to.Address, 1)
	default:
		head, copies := j.segments[j.delivered], groupCopies
		j.c.control.post(letter{Transmission: Transmission{PDU: head, Copies: copies, To: j.to.Address, Group: true}, owner: &j.letters,
			onSent: func(float64) {
				j.noteSent(head)
				if copies--; copies == 0 {
					j.Fire(accepted, nil)
				}
			}})
	}
}

func (j *job) hasMoreToDeliver(pdu.PDU) bool { return j.delivered+1 < len(j.segments) }

func (j *job) deliverNext(pdu.PDU) {
	j.delivered++
	j.deliver(nil)
}

// noteSent reports a message when the last of it first goes out.
func (j *job) noteSent(p pdu.PDU) {
	if !j.In(delivering) || j.hasMoreToDeliver(p) || !change(&j.reported, true) {
		return
	}
	e := &l3.Message{Source: identity(j.caller()), Target: identity(j.to.Address), Group: !j.isUnit()}
	if d := j.shortData(); j.kind == jobStatus {
		e.Status = l3.Some(int(j.status))
	} else if e.Text, _ = d.Text(); e.Text == "" {
		e.Data = d.Data.Hex()
	}
	j.c.out.Event(e)
}

package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// repeatSeconds is how soon the same status or registration must come again to
	// be a repeat. The standard sets no limit; a frame of random access is shorter.
	repeatSeconds = 4
	// timerTGG is the longest pause in short data (MPT 1343 clause 14.4.2.2.2).
	timerTGG = 10

	// The statuses that have a set meaning (clause 5.5.3.1.7).
	firstStatus, lastStatus = 0, 31
)

// report identifies an event, to tell its repeats.
type report struct {
	source, target Address
	status         int
	content        string
}

// isNew reports whether r is not a repeat.
func (m *Monitor) isNew(r report, seconds float64) bool {
	return !m.reported.Renew(r, m.now, seconds)
}

func (m *Monitor) followTransaction(message pdu.PDU, whole bool) {
	switch p := message.(type) {
	case *RQR:
		m.register(p.Address, l3.Requested, "")
	case *Ack:
		switch {
		case p.FromRadio || p.Called != REGI:
		case p.Kind == ACK && !p.Qualifier:
			m.register(p.caller(), l3.Accepted, "")
		case p.Kind == ACKX:
			m.register(p.caller(), l3.Refused, describe.Name(bit(p.Qualifier), "denied", "overload"))
		}
	case *RQQ:
		// Answering or rejecting a call is no message.
		if p.Caller.IsUser() && !p.isHook() {
			m.status(p.caller(), p.called(), p.Status)
		}
	case *AHYQ:
		// Some networks send AHYQ between idents of their own, which is no status.
		if p.Called.IsUser() && whole {
			m.status(p.sender(), p.called(), p.Status)
		}
	case *HEAD:
		if !whole {
			return
		}
		if joined, _ := m.collector.add(p, m.now, timerTGG); joined != nil {
			source, target := p.parties()
			m.shortData(source, target, *joined)
		}
	}
}

func (m *Monitor) register(radio Address, result l3.Result, cause string) {
	if radio.Ident().IsUser() && m.isNew(report{source: radio, target: Address(REGI), content: string(result) + cause}, repeatSeconds) {
		m.out.Emit(&l3.Registration{Header: m.at(), Radio: int64(radio), Action: l3.Register, Result: result, Cause: cause,
			Details: m.network.party("", radio)})
	}
}

func (m *Monitor) userMessage(source, target Address) *l3.Message {
	group, _ := m.network.Fleets.isGroup(target)
	return &l3.Message{Header: m.at(), Source: identity(source), Target: identity(target), Group: group,
		Details: m.network.parties(source, target)}
}

func (m *Monitor) status(source, target Address, status uint8) {
	if target.Ident() == IPFIXI {
		target = 0
	}
	if !m.isNew(report{source: source, target: target, status: int(status)}, repeatSeconds) {
		return
	}
	e := m.userMessage(source, target)
	e.Status = l3.Some(int(status))
	if (status == firstStatus || status == lastStatus) && source.Ident() != TSCI {
		e.Details = append(e.Details, pdu.TextField("meaning", describe.Name(bit(status == lastStatus), "call me back", "cancel call-back")))
	}
	m.out.Emit(e)
}

func (m *Monitor) shortData(source, target Address, d ShortData) {
	hex := d.Data.Hex()
	if !m.isNew(report{source, target, int(d.Format), hex}, timerTGG) {
		return
	}
	e := m.userMessage(source, target)
	e.Details = append(e.Details, pdu.TextField("format", d.Format.String()))
	if e.Text, _ = d.Text(); e.Text == "" {
		e.Data, e.Details = hex, append(e.Details, pdu.IntField("bits", len(d.Data)))
	}
	if d.Format == Command {
		var command Regroup
		if _, err := pdu.Parse(d.Data, &command); err == nil {
			e.Details = append(e.Details, pdu.GroupField("regroup", pdu.Describe(&command)...))
		}
	}
	m.out.Emit(e)
}

package tetrapol

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// The link's own procedures are in a part of the standard that was not available.
// They are here those of HDLC's normal response mode, with a window of one frame:
// the cell polls, and a terminal only answers or asks to be polled (PAS 0001-3-1,
// 4.3.2.1.2). These figures are ours.
const (
	// answerFrames is how long after the frame that completes a poll its answer starts.
	answerFrames = 4
	// shortAnswer and longAnswer are the frames that the uplink is left free for it.
	// Only a registration, the first on its link, needs the second.
	shortAnswer, longAnswer = 3, 6
	// answerSeconds is how long a cell waits for it, and pollTries how often.
	answerSeconds, pollTries = 0.5, 8
	answerDelay              = answerFrames * phy.FrameSeconds
)

// Handler is told what a [Cell] or a [Terminal] receives.
type Handler struct {
	// Message takes each Connected, Datagram or Access message once.
	Message func(*Message)
	// Broken says that a link has lost what it held, and with it any connection.
	Broken func(Address)
}

// DataLink is one end of the acknowledged link between a cell and a terminal.
type DataLink struct {
	address        Address
	connected      bool
	sent, received int
	queue          []Message
	// outstanding is set once the first of the queue has been sent, and used once
	// the other end has sent anything.
	outstanding, used bool
	transport         link
}

// Send queues a Connected message. The first TPDU of a connection has the TSAP as
// its Receiver.
func (l *DataLink) Send(m Message) error {
	if m.Uncoded {
		l.queue = append(l.queue, m)
		return nil
	}
	fields, err := TPDUs(m.TPDU, m.Sender, m.Receiver, append(m.References, m.Payload...))
	for _, field := range fields {
		l.queue = append(l.queue, Message{Kind: Link, TPDU: m.TPDU, Payload: field, PDU: m.PDU})
		m.TPDU, m.PDU = DT, DT
	}
	return err
}

// Idle reports whether all that was sent has been acknowledged.
func (l *DataLink) Idle() bool { return len(l.queue) == 0 }

// next returns the frame that is due, which acknowledges those received.
func (l *DataLink) next() Message {
	if l.Idle() {
		return l.command(RR | Numbered(0, l.received))
	}
	m := l.queue[0]
	m.Address, m.Control, l.outstanding = l.address, Numbered(l.sent, l.received)|pollBit, true
	return m
}

func (l *DataLink) command(control Control) Message {
	return Message{Kind: Link, Address: l.address, Control: control | pollBit, PDU: control, Routine: control.Command() == RR}
}

// take reads an I or RR frame, and reports whether it completed a message.
func (l *DataLink) take(m *Message) bool {
	if l.outstanding && m.Control.received() == (l.sent+1)&7 {
		l.queue, l.sent, l.outstanding = l.queue[1:], (l.sent+1)&7, false
	}
	if m.Control.Command() != Information || m.Control.sent() != l.received {
		return false
	}
	l.received, l.used = (l.received+1)&7, true
	if m.Uncoded {
		return true
	}
	for i := range l.transport.connections {
		l.transport.connections[i].aligned = true // this end misses nothing
	}
	return l.transport.join(m) && m.Kind == Connected
}

// reset numbers from zero again. It keeps a request for a connection that is still
// to be answered, and reports whether there was one.
func (l *DataLink) reset() (kept bool) {
	if kept = len(l.queue) > 0 && l.queue[0].TPDU == CR; !kept {
		l.queue = nil
	}
	*l = DataLink{address: l.address, connected: true, queue: l.queue}
	return kept
}

// Name implements [pdu.PDU], for a frame that has only its control field.
func (c Control) Name() string { return c.String() }

// Layout implements [pdu.PDU].
func (Control) Layout(*pdu.Codec) {}

// Name implements [pdu.PDU], for a TPDU that has no TSDU of its own.
func (t TPDU) Name() string { return t.String() }

// Layout implements [pdu.PDU].
func (TPDU) Layout(*pdu.Codec) {}

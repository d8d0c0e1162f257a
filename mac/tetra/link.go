package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// Parameters holds the timers and constants of annexes A and B. Timers count frames.
type Parameters struct {
	// T251 is the wait for an acknowledgement, and N252 the retransmissions.
	T251, N252 int
	// T202 and T206 are the waits for a grant, within a fragmented message and
	// otherwise. T205 bounds a random access.
	T202, T205, T206 int
}

// DefaultParameters returns the standard's defaults, and our choice where it gives a range.
func DefaultParameters() Parameters {
	return Parameters{T251: 4, N252: 5, T202: 9, T205: 30 * framesPerMulti, T206: 18}
}

// Outgoing is a TL-SDU for a [Base] or a [Mobile] to send.
type Outgoing struct {
	SDU fec.Bits
	// Emergency is PDU priority 7. It goes before others and tries harder.
	Emergency bool
	// Routine marks the message in its [Emission].
	Routine bool
	// Sent, if set, is told the downlink frequency each time that the SDU goes out.
	Sent func(carrierHz int64)
	// Done, if set, is told whether an acknowledged transfer succeeded.
	Done func(acknowledged bool)

	// The rest is for a base station.
	To uint32
	// Allocation, if set, is the channel that the message sends its receivers to.
	Allocation *Assignment
	// Page lists channels to try before the one on which the mobile was last heard.
	Page []*Assignment
	// Awake says that the mobile is in a call, and so not asleep (23.7.6).
	Awake bool
}

// withdrawn reports whether the message allocates a channel that has since closed.
func (o *Outgoing) withdrawn() bool { return o.Allocation != nil && o.Allocation.closed }

// Emission is a burst to send, with what it holds.
type Emission struct {
	// Time is that of the symbol before the first bit, in seconds.
	Time float64
	// CarrierHz is the carrier's downlink frequency, also for an uplink burst.
	CarrierHz int64
	Slot      int
	Bits      fec.Bits
	Blocks    []Block
	Carried   []Carried
}

// Carried is one MAC PDU of an [Emission], with the TL-SDU that it completes.
type Carried struct {
	MAC, LLC pdu.PDU
	// Address is the SSI, or 0 for a PDU without one.
	Address uint32
	SDU     fec.Bits
	Routine bool
}

// carry notes a MAC PDU and what it completes, either of which may be nil.
func (e *Emission) carry(header pdu.PDU, address uint32, llc *BasicLink, out *Outgoing) {
	c := Carried{MAC: header, Address: address}
	if llc != nil {
		c.LLC = llc
	}
	if out != nil {
		if c.SDU, c.Routine = out.SDU, out.Routine; out.Sent != nil {
			out.Sent(e.CarrierHz)
		}
	}
	e.Carried = append(e.Carried, c)
}

const (
	// uplinkLagSlots is how far an uplink's slots are behind the downlink's (9.3.9).
	uplinkLagSlots = 2
	// uplinkDelayBits is the burst delay of 17 symbols (9.4.4.1).
	uplinkDelayBits = 34
	subslotBits     = phy.SlotBits / 2

	// checkedAbove is the longest TL-SDU that goes without an FCS. It is less than
	// any that needs a MAC-FRAG, whose loss nothing else would show.
	checkedAbove = 160
	// duplicateSeconds is how long the same N(S) and bits are a retransmission. One
	// bit of N(S) is not enough to tell (22.3.2.3, note 3).
	duplicateSeconds = 8
)

// wrap returns the header and TM-SDU of an LLC PDU. out is nil for a bare BL-ACK.
func wrap(header BasicLink, out *Outgoing) (*BasicLink, fec.Bits) {
	var sdu fec.Bits
	if out != nil {
		sdu = out.SDU
	}
	header.HasFCS = len(sdu) > checkedAbove
	bits, _ := header.wrap(sdu) // its numbers are single bits
	return &header, bits
}

// acknowledgedLink is one end of an acknowledged basic link (22.3.2.3).
type acknowledgedLink struct {
	queue []*Outgoing
	// next and received are V(S) and V(R).
	next, received uint8
	// begun is set once the head of the queue has been on the air, and busy while it
	// is with the MAC or waits for its acknowledgement.
	begun, busy bool
	failures    int
	// owed is set while an acknowledgement is to be sent.
	owed   bool
	last   fec.Bits
	lastAt float64
}

func (l *acknowledgedLink) add(out Outgoing) {
	at := len(l.queue)
	for out.Emergency && at > 0 && !l.queue[at-1].Emergency && (at > 1 || !l.begun) {
		at--
	}
	l.queue = slices.Insert(l.queue, at, &out)
}

// ready returns the message that is due to be sent, or nil.
func (l *acknowledgedLink) ready() *Outgoing {
	if len(l.queue) == 0 || l.busy {
		return nil
	}
	return l.queue[0]
}

func (l *acknowledgedLink) idle() bool { return len(l.queue) == 0 && !l.owed }

// pdu returns the PDU for a message, an acknowledgement or both, or nil for neither.
func (l *acknowledgedLink) pdu(out *Outgoing, acknowledge bool) (*BasicLink, fec.Bits) {
	header := BasicLink{Type: BLData, Sent: l.next, Received: l.received}
	switch {
	case out == nil && !acknowledge:
		return nil, nil
	case out == nil:
		header.Type = BLAck
	case acknowledge:
		header.Type = BLAData
	}
	return wrap(header, out)
}

// finish ends the transfer at the head of the queue.
func (l *acknowledgedLink) finish(acknowledged bool) {
	out := l.queue[0]
	if l.begun {
		l.next ^= 1
	}
	l.queue, l.begun, l.busy, l.failures = slices.Delete(l.queue, 0, 1), false, false, 0
	if out.Done != nil {
		out.Done(acknowledged)
	}
}

// exhausted counts a failed transmission, and reports whether it was the last.
func (l *acknowledgedLink) exhausted(transmissions int) bool {
	l.busy = false
	l.failures++
	return l.failures >= transmissions
}

// acknowledgedBy reports whether a PDU acknowledges the head of the queue.
func (l *acknowledgedLink) acknowledgedBy(p *BasicLink) bool {
	return l.begun && (p.Type == BLAck || p.Type == BLAData) && p.Received == l.next
}

// accept takes the data of a PDU, and reports whether its TL-SDU is news.
func (l *acknowledgedLink) accept(p *BasicLink, m *Message) bool {
	if p.BadFCS || p.Type != BLData && p.Type != BLAData {
		return len(m.SDU) > 0
	}
	repeated := p.Sent == l.received && m.Time-l.lastAt < duplicateSeconds && slices.Equal(m.SDU, l.last)
	l.owed, l.received, l.last, l.lastAt = true, p.Sent, append(l.last[:0], m.SDU...), m.Time
	return !repeated && len(m.SDU) > 0
}

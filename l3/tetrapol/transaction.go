package tetrapol

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// application is a TSAP (4.2.2.1).
type application int

const (
	broadcastApplication    application = 0
	transportManagement     application = 1
	registrationApplication application = 2
	privateCallApplication  application = 4
	groupApplication        application = 5
	emergencyApplication    application = 6
	dataApplication         application = 7
	terminalManagement      application = 8
	informationDelivery     application = 12
)

// The ranges of link addresses. How they are really divided is not public.
const (
	firstTTI, lastTTI mac.Address = 0x2001, 0x5fff
	firstRTI, rtis                = 0x6000, 0x1000
)

// on is the event of receiving a TSDU.
func on(op tsdu.Op) fsm.Event { return fsm.Event(op.String()) }

// faults keeps the first message that could not be encoded.
type faults struct{ err error }

func (f *faults) note(err error) { f.err = cmp.Or(f.err, err) }

// code fills in a message for a TSDU, which is passed as it is if it has no coding.
func (f *faults) code(m mac.Message, t tsdu.TSDU) mac.Message {
	var err error
	m.PDU = tsdu.Named{TSDU: t}
	if op := t.Op(); op == tsdu.DAck || op == tsdu.UAck || op == tsdu.XEmpty {
		return m
	}
	m.Payload, err = tsdu.Encode(t)
	if m.Uncoded = errors.Is(err, tsdu.ErrNoCoding); !m.Uncoded {
		f.note(err)
	}
	return m
}

func (f *faults) datagram(to mac.Address, app application, t tsdu.TSDU) mac.Message {
	return f.code(mac.Message{Kind: mac.Datagram, Address: to, TSAP: int(app)}, t)
}

// circuitMode returns a message for the voice channel (PAS 0001-3-4).
func (f *faults) circuitMode(t tsdu.TSDU) mac.Message {
	m := mac.Message{Kind: mac.Link, Channel: mac.VCH, Address: mac.AllStations, Control: mac.UIVCH}
	if t.Op()&^0xff == tsdu.Circuit {
		m.Control = mac.UICD
	}
	return f.code(m, t)
}

// tsduOf returns what a message that a station has received means, or nil.
func tsduOf(m *mac.Message, fromNetwork bool) tsdu.TSDU {
	space := tsdu.Transport
	switch {
	case m.Uncoded:
		named, _ := m.PDU.(tsdu.Named)
		return named.TSDU
	case m.Kind == mac.Connected && len(m.Payload) == 0 && m.TPDU != mac.CC:
		return &tsdu.Bare{Code: tsdu.XEmpty}
	case m.Kind == mac.Connected && len(m.Payload) == 0 && fromNetwork:
		return &tsdu.Bare{Code: tsdu.DAck}
	case m.Kind == mac.Connected && len(m.Payload) == 0:
		return &tsdu.Bare{Code: tsdu.UAck}
	case m.Kind == mac.Link && m.Control == mac.UIVCH:
		space = tsdu.Voice
	case m.Kind == mac.Link && m.Control == mac.UICD:
		space = tsdu.Circuit
	case m.Kind != mac.Connected && m.Kind != mac.Datagram:
		return nil
	}
	t, _, _ := tsdu.Parse(space, m.Payload) // an errored one is ignored (4.3.3)
	return t
}

// causeOf returns the cause that a TSDU gives.
func causeOf(t tsdu.TSDU) tsdu.Cause {
	switch t := t.(type) {
	case *tsdu.Caused:
		return t.Cause
	case *tsdu.Typed:
		return t.Cause
	case *tsdu.GroupReject:
		return t.Cause
	}
	return tsdu.ApplicationEvent
}

// connection is one end of the transport connection of a transaction (4.2.2.4).
type connection struct {
	*faults
	link *mac.DataLink
	// own and peer are the ends' references; peer is -1 until it has answered.
	own, peer int
	live      bool
}

// connectionReferences is how many there are for connections that are not fast.
const connectionReferences = 8

func (c *connection) put(kind mac.TPDU, receiver int, references []byte, t tsdu.TSDU) {
	m := mac.Message{Kind: mac.Connected, TPDU: kind, Sender: c.own, Receiver: receiver, References: references}
	c.note(c.link.Send(c.code(m, t)))
}

func (c *connection) open(app application, first tsdu.TSDU) {
	c.own, c.peer, c.live = (c.own+1)%connectionReferences, -1, true
	c.put(mac.CR, int(app), []byte{byte(c.own), 0}, first)
}

func (c *connection) accept(request *mac.Message) {
	c.own, c.peer, c.live = (c.own+1)%connectionReferences, request.Sender, true
}

func (c *connection) confirm(ack tsdu.Op) {
	c.put(mac.CC, c.peer, []byte{byte(c.peer<<4 | c.own)}, &tsdu.Bare{Code: ack})
}

func (c *connection) send(t tsdu.TSDU) { c.put(mac.DT, c.peer, nil, t) }

// close ends the connection with a last TSDU, or with nil X_EMPTY.
func (c *connection) close(last tsdu.TSDU) {
	if last == nil {
		last = &tsdu.Bare{Code: tsdu.XEmpty}
	}
	if c.live && c.peer >= 0 {
		c.put(mac.DR, c.peer, nil, last)
	}
	c.live = false
}

// decline ends a connection other than the present one (4.3.4.1).
func (c *connection) decline(m *mac.Message) {
	c.put(mac.DR, m.Sender, nil, &tsdu.Bare{Code: tsdu.XEmpty})
}

// continues reports whether a message that is not a request belongs to the present
// connection.
func (c *connection) continues(m *mac.Message) bool {
	if !c.live || m.Receiver != c.own {
		if m.TPDU == mac.CC {
			c.decline(m)
		}
		return false
	}
	c.peer, c.live = m.Sender, m.TPDU != mac.DR
	return true
}

// authenticate stands in for the network's algorithm, which is not public.
func authenticate(key uint64, challenge [8]byte) [4]byte {
	sum := sha256.Sum256(binary.BigEndian.AppendUint64(challenge[:], key))
	return [4]byte(sum[:])
}

// serialOf gives each terminal a serial number: its last eight digits.
func serialOf(id int64) (serial [4]byte) {
	binary.BigEndian.PutUint32(serial[:], uint32(tsdu.RFSI(id).Digits))
	return serial
}

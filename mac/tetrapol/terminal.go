package tetrapol

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// A random access is sent within a window that starts at firstWindow seconds and
	// doubles, and is given accessSeconds to be answered.
	firstWindow, widestWindow, accessSeconds = 0.25, 12, 0.8
	// pollSeconds is how long a terminal that is being served waits for its next poll.
	pollSeconds = 3
)

type randomAccess struct{}

func (randomAccess) Name() string      { return "RACH" }
func (randomAccess) Layout(*pdu.Codec) {}

// shortMessage is one for the DACH, and what is to be told whether it arrived.
type shortMessage struct {
	content pdu.PDU
	done    func(delivered bool)
}

// Terminal is a radio's side of a control channel.
type Terminal struct {
	DataLink
	handler  Handler
	transmit func(*Message)
	rand     *rand.Rand
	maxTries int

	short  []shortMessage
	number int
	// due is when the next random access is sent, or 0 if none has been drawn, and
	// quiet the time before which none is drawn.
	due, quiet float64
	tries      int
}

// NewTerminal returns a terminal with no address, which gives up a random access
// after so many tries. It passes what it sends to transmit, with the time to start.
func NewTerminal(handler Handler, transmit func(*Message), tries int, chance *rand.Rand) *Terminal {
	return &Terminal{DataLink: DataLink{address: NoStation}, handler: handler, transmit: transmit, maxTries: tries, rand: chance}
}

// Address returns the terminal's address.
func (t *Terminal) Address() Address { return t.address }

// Rename changes the address, and keeps what is queued for a link that the cell is
// about to set up.
func (t *Terminal) Rename(address Address, now float64) {
	t.address, t.connected, t.due, t.quiet = address, false, 0, now+pollSeconds
}

// Clear drops all that is queued. The link must then be set up again.
func (t *Terminal) Clear() {
	short := t.short
	t.DataLink = DataLink{address: t.address}
	t.short, t.due, t.quiet, t.tries = nil, 0, 0, 0
	for _, s := range short {
		s.done(false)
	}
}

// Busy reports whether the terminal has anything to send.
func (t *Terminal) Busy() bool { return !t.Idle() || len(t.short) > 0 }

// SendShort queues a message for the DACH, whose codings are not public.
func (t *Terminal) SendShort(content pdu.PDU, done func(delivered bool)) {
	t.short = append(t.short, shortMessage{content, done})
}

// Advance sends a random access if one is due.
func (t *Terminal) Advance(now float64) {
	switch {
	case !t.Busy() || now < t.quiet:
	case t.tries >= t.maxTries:
		t.Clear()
		t.handler.Broken(t.address)
	case t.due == 0:
		t.due = now + t.rand.Float64()*min(firstWindow*float64(int(1)<<min(t.tries, 8)), widestWindow)
	case now >= t.due:
		m := Message{Kind: Access, Time: now, Address: t.address, Uncoded: true, PDU: randomAccess{}}
		if len(t.short) > 0 {
			m.Control, m.PDU = t.shortControl(), t.short[0].content
		}
		t.due, t.quiet, t.tries = 0, now+accessSeconds, t.tries+1
		t.transmit(&m)
	}
}

// Acknowledged takes any message on the DACH as delivered, as its effect can show
// when the acknowledgement is lost.
func (t *Terminal) Acknowledged() {
	if len(t.short) > 0 {
		done := t.short[0].done
		t.short, t.number, t.due, t.quiet, t.tries = t.short[1:], t.number+1, 0, 0, 0
		done(true)
	}
}

func (t *Terminal) shortControl() Control { return DACH | Numbered(0, t.number) }

// Hear takes a message from the downlink.
func (t *Terminal) Hear(m *Message) {
	switch command := m.Control.Command(); {
	case m.Kind == Answer:
		for pair := range slices.Chunk(m.Payload, 2) {
			if Address(binary.BigEndian.Uint16(pair)) == t.address && t.address != NoStation {
				t.due, t.quiet = 0, m.Time+pollSeconds
			}
		}
	case m.Kind == Datagram:
		t.handler.Message(m)
	case m.Address != t.address || m.Kind != Link && m.Kind != Connected:
	case command == DACH:
		if m.Control == t.shortControl() {
			t.Acknowledged()
		}
	case command == SNRM:
		if !t.reset() {
			t.handler.Broken(t.address)
		}
		t.answer(m.Time, t.command(UA))
	case !t.connected:
		t.answer(m.Time, t.command(DM))
	default:
		if t.take(m) {
			t.handler.Message(m)
		}
		if t.connected {
			t.answer(m.Time, t.next())
		}
	}
}

func (t *Terminal) answer(poll float64, m Message) {
	if t.due, t.quiet, t.tries = 0, 0, 0; !t.Idle() {
		t.quiet = poll + pollSeconds
	}
	m.Time = poll + answerDelay
	t.transmit(&m)
}

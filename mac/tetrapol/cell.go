package tetrapol

import (
	"encoding/binary"
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// accessSlots is how many random accesses an RCH answers, and collided what it
	// says of a slot that held several (7.4.2).
	accessSlots         = answerOctets / 2
	collided    Address = 0xd000
	// pagedAtOnce is how many addresses follow the PCH's bitmap (7.4.3).
	pagedAtOnce = 4
	// backlog is the queue of datagrams beyond which routine ones are left out.
	backlog = 8
)

// polled is a cell's end of a link.
type polled struct {
	DataLink
	// wanted is set while the terminal may have something to send.
	wanted bool
	// due is the time before which it is not polled again.
	due   float64
	tries int
	// stalls counts the answers in a row that showed the two ends to be out of step.
	stalls int
	// short is the number of the latest message on the DACH.
	short Control
}

// Cell runs a control channel: it lays out the downlink, polls its terminals' links,
// and answers their random accesses.
type Cell struct {
	handler Handler
	// systemInfo gives the message for the BCH of each half superframe.
	systemInfo func(half int) Message

	channel    ControlChannel
	frames     int
	links      []*polled
	datagrams  []Message
	pages      []Address
	slots      [accessSlots][]Message
	uplinkFree int
	pollFirst  bool
}

// NewCell returns a cell at the start of a superframe.
func NewCell(handler Handler, systemInfo func(half int) Message) *Cell {
	return &Cell{handler: handler, systemInfo: systemInfo}
}

// Open returns a new link, which is set up from the given time on.
func (c *Cell) Open(address Address, from float64) *DataLink {
	l := &polled{DataLink: DataLink{address: address}, wanted: true, due: from}
	c.links = append(c.links, l)
	return &l.DataLink
}

// Close forgets a link.
func (c *Cell) Close(address Address) {
	c.links = slices.DeleteFunc(c.links, func(l *polled) bool { return l.address == address })
}

// Send queues a message for the SDCH that needs no answer.
func (c *Cell) Send(m Message) {
	if !m.Routine || len(c.datagrams) < backlog {
		c.datagrams = append(c.datagrams, m)
	}
}

// Page puts an address on the PCH, and returns the seconds until it has been sent.
func (c *Cell) Page(address Address) float64 {
	at := slices.Index(c.pages, address)
	if at < 0 {
		at, c.pages = len(c.pages), append(c.pages, address)
	}
	frames := (at/pagedAtOnce + 1) * pchFrames
	if position := c.channel.position; position.channel() == PCH {
		frames += position.number % pchFrames // the rest of a PCH that has begun
	}
	return float64(c.framesUntil(PCH, frames)) * phy.FrameSeconds
}

// framesUntil returns how many frames pass until a channel has had count more.
func (c *Cell) framesUntil(channel Channel, count int) (frames int) {
	for position := c.channel.position; count > 0; frames++ {
		if position.channel() == channel {
			count--
		}
		position.advance()
	}
	return frames
}

// Next returns the frame that starts at the time now, and any message that starts
// with it. The message's Time is that of the frame that completes it.
func (c *Cell) Next(now float64) (frame phy.Frame, started *Message, err error) {
	switch channel, number := c.channel.position.channel(), c.channel.position.number; {
	case number == 0:
		started = new(c.systemInfo(c.frames / halfSuperframe))
		started.Time, started.Channel = now, BCH
		err = c.broadcast(started)
	case channel == PCH && number%pchFrames == 0:
		count := min(len(c.pages), pagedAtOnce)
		err = c.channel.Send(PCH, appendAddresses(make([]byte, pagingOctets-2*pagedAtOnce), c.pages[:count], pagedAtOnce))
		c.pages = c.pages[count:]
	case channel == RCH:
		err = c.channel.Send(RCH, appendAddresses(nil, c.answerAccesses(), accessSlots))
	case channel == SDCH && len(c.channel.queues[SDCH]) == 0:
		started, err = c.schedule(now)
	}
	c.frames++
	return c.channel.Next(), started, err
}

func (c *Cell) broadcast(m *Message) error {
	fields, err := Datagrams(m.TSAP, m.Priority, 0, m.Payload)
	if err != nil {
		return err
	}
	block, err := HDLC(m.Address, UI, fields[0])
	if err != nil {
		return err
	}
	return c.channel.Send(BCH, block)
}

func appendAddresses(dst []byte, addresses []Address, places int) []byte {
	for _, address := range slices.Concat(addresses, slices.Repeat([]Address{NoStation}, places-len(addresses))) {
		dst = binary.BigEndian.AppendUint16(dst, uint16(address))
	}
	return dst
}

// schedule starts a poll or a datagram, each in turn if there are both.
func (c *Cell) schedule(now float64) (*Message, error) {
	c.pollFirst = !c.pollFirst
	var m Message
	var l *polled
	if (c.pollFirst || len(c.datagrams) == 0) && c.frames+answerFrames >= c.uplinkFree {
		l = c.nextPolled(now)
	}
	switch {
	case l != nil && l.connected:
		m = l.next()
	case l != nil:
		m = l.command(SNRM)
	case len(c.datagrams) > 0:
		m, c.datagrams = c.datagrams[0], c.datagrams[1:]
	default:
		return nil, nil
	}
	frames := []phy.Frame{FillFrame(c.frames)}
	if !m.Uncoded {
		var err error
		if frames, err = m.Frames(c.frames); err != nil {
			return nil, err
		}
	}
	c.channel.queues[SDCH] = frames
	needed := len(frames)
	if needed > leastWithParity {
		needed-- // the parity frame
	}
	last := c.framesUntil(SDCH, needed) - 1
	m.Time = now + float64(last)*phy.FrameSeconds
	if l != nil {
		l.tries++
		if l.due, c.uplinkFree = m.Time+answerSeconds, c.frames+last+answerFrames+shortAnswer; l.connected && !l.used {
			c.uplinkFree += longAnswer - shortAnswer
		}
	}
	return &m, nil
}

// nextPolled returns the link that has waited longest, having given up those that
// do not answer.
func (c *Cell) nextPolled(now float64) *polled {
	for {
		i := slices.IndexFunc(c.links, func(l *polled) bool { return l.due <= now && (l.wanted || !l.Idle()) })
		if i < 0 {
			return nil
		}
		l := promote(c.links, i)
		if l.tries < pollTries {
			return l
		}
		l.DataLink, l.wanted, l.tries = DataLink{address: l.address}, false, 0
		c.handler.Broken(l.address)
	}
}

func (c *Cell) link(address Address) *polled {
	if i := slices.IndexFunc(c.links, func(l *polled) bool { return l.address == address }); i >= 0 {
		return c.links[i]
	}
	return nil
}

// Hear takes a message from the uplink.
func (c *Cell) Hear(m *Message) {
	l := c.link(m.Address)
	switch command := m.Control.Command(); {
	case m.Kind == Access && command != DACH:
		slot := (c.channel.position.number + rchPeriod - rchOffset) % rchPeriod * accessSlots / rchPeriod
		c.slots[slot] = append(c.slots[slot], *m)
	case l == nil:
	case command == DACH:
		c.datagrams = slices.Insert(c.datagrams, 0, Message{Kind: Link, Address: m.Address, Control: m.Control, PDU: m.Control})
		if m.Control != l.short {
			l.short = m.Control
			c.handler.Message(m)
		}
	case command == DM:
		l.connected, l.wanted, l.due, l.tries = false, true, 0, 0
	case command == UA && !l.connected:
		if l.wanted, l.due, l.tries = true, 0, 0; !l.reset() {
			c.handler.Broken(l.address)
		}
	case l.connected && (command == Information || command == RR):
		l.wanted, l.due, l.tries = command == Information, 0, 0
		if l.checkStep(m.Control); l.take(m) {
			c.handler.Message(m)
		}
	}
}

// checkStep has the link set up again when its answers keep bearing the wrong numbers,
// as after a stale frame. Such answers would otherwise keep it alive for ever.
func (l *polled) checkStep(answer Control) {
	unacknowledged := l.outstanding && answer.received() != (l.sent+1)&7
	if l.stalls++; !unacknowledged && (answer.Command() != Information || answer.sent() == l.received) {
		l.stalls = 0
	} else if l.stalls == pollTries {
		l.connected, l.wanted, l.stalls = false, true, 0
	}
}

// answerAccesses settles the slots since the last RCH. An access from an address
// that has no link goes to the handler, which may assign it an identity.
func (c *Cell) answerAccesses() (answers []Address) {
	for i, accesses := range c.slots {
		answer := NoStation
		if len(accesses) > 1 {
			answer = collided
		} else if len(accesses) == 1 {
			if answer = accesses[0].Address; c.link(answer) != nil {
				c.link(answer).wanted = true
			} else {
				c.handler.Message(&accesses[0])
			}
		}
		answers, c.slots[i] = append(answers, answer), accesses[:0]
	}
	return answers
}

// Polling reports whether a terminal may still have something to send.
func (c *Cell) Polling(address Address) bool {
	l := c.link(address)
	return l != nil && l.wanted
}

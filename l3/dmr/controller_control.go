package dmr

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// cell is one site, and its TSCC.
type cell struct {
	SiteConfig
	network *Controller
	bearers []*bearer
	control *bearer

	queue []*outgoing
	// frame is that of the latest PDU, and alohaFrame that of the latest Aloha.
	frame, alohaFrame int
	// reserved holds the numbers of withdrawn frames, each at its remainder, and
	// reservedUntil the frame after the last.
	reserved      [16]int
	reservedUntil int
	// votingUntil is the frame from which radios are back from a vote.
	votingUntil int

	// restriction holds the mask and the service function of the Alohas.
	restriction Aloha
	// load is the recent share of frames that brought a request, as of loadAt.
	load, loadAt float64

	announced  int
	announceAt float64
}

// outgoing is a PDU that waits for the control channel.
type outgoing struct {
	pdu   pdu.PDU
	to    Address
	group bool
	// answerBursts is how many inbound slots to withdraw after it.
	answerBursts int
	// call is that of a grant.
	call *call
	// held, if set, keeps it in the queue, and sent is told when it goes.
	held func() bool
	sent func()
}

func newCell(network *Controller, config SiteConfig) *cell {
	c := &cell{SiteConfig: config, network: network, alohaFrame: -alohaEvery}
	for _, channel := range config.Channels {
		for slot := 1; slot <= 2; slot++ {
			c.bearers = append(c.bearers, &bearer{cell: c, Tuning: Tuning{channel.Number, slot}})
		}
	}
	c.control = c.bearers[0]
	return c
}

// bearer returns the logical channel of an outbound slot.
func (c *cell) bearer(channel, slot int) *bearer {
	return c.bearers[2*slices.IndexFunc(c.Channels, func(s SiteChannel) bool { return s.Number == channel })+slot%2]
}

// inboundBearer is the same with aligned timing, and the other with offset timing
// (part 1, 5.1.1).
func (c *cell) inboundBearer(channel, slot int) *bearer {
	if b := c.bearer(channel, slot); b.call == nil || !b.call.Kind.duplex() {
		return b
	}
	return c.bearer(channel, slot+1)
}

func (c *cell) send(o *outgoing) { c.queue = append(c.queue, o) }

func (c *cell) unsend(o *outgoing) {
	c.queue = slices.DeleteFunc(c.queue, func(queued *outgoing) bool { return queued == o })
}

func (c *cell) withdrawn(frame int) bool {
	return frame > 0 && c.reserved[frame%len(c.reserved)] == frame
}

// alohaEvery is the most frames between Alohas, which hunting radios wait for.
const alohaEvery = 6

func (c *cell) nextOnControl(frame int) *Transmission {
	if c.frame = frame; frame == 0 {
		id := append(pdu.Fields{pdu.IntField("colour_code", c.ColourCode)}, c.System.fields()...)
		c.Observer.Event(&l3.System{ID: id, Variant: networkNames[tierIII]})
	}
	if frame < c.votingUntil || frame-c.alohaFrame >= alohaEvery {
		return c.aloha()
	}
	if i := slices.IndexFunc(c.queue, c.mayGo); i >= 0 {
		return c.take(c.queue[i])
	}
	for _, b := range c.bearers {
		if grant := b.lateEntryGrant(); grant != nil {
			return &Transmission{PDU: grant, To: grant.Target, Group: true, Routine: true}
		}
	}
	if c.network.now >= c.announceAt {
		return &Transmission{PDU: c.nextAnnouncement(), Routine: true}
	}
	return c.aloha()
}

// mayGo keeps one answer from falling on another.
func (c *cell) mayGo(o *outgoing) bool {
	return (o.held == nil || !o.held()) && (o.answerBursts == 0 || c.frame+burstsOf(o.pdu) >= c.reservedUntil)
}

func (c *cell) take(o *outgoing) *Transmission {
	c.unsend(o)
	for i := range o.answerBursts { // 6.2.1.1.3
		frame := c.frame + burstsOf(o.pdu) + i
		c.reserved[frame%len(c.reserved)], c.reservedUntil = frame, frame+1
	}
	if o.sent != nil {
		o.sent()
	}
	t := carrying(o.pdu)
	t.To, t.Group = o.to, o.group
	return t
}

func (c *cell) aloha() *Transmission {
	const thisVersion, nobody = 2, 24 // table 7.93; 6.7.1.3
	aloha := c.restriction
	aloha.Version, aloha.Synchronized, aloha.Connected, aloha.Wait, aloha.Access = thisVersion, true, true, c.Wait, c.access()
	if c.alohaFrame = c.frame; c.frame < c.votingUntil {
		aloha.Mask, aloha.Radio = nobody, addressNull
	}
	return &Transmission{PDU: &aloha, Routine: true}
}

// loadSeconds is the time over which the load is averaged.
const loadSeconds = 3

func (c *cell) currentLoad() float64 { return c.load * math.Exp((c.loadAt-c.network.now)/loadSeconds) }

// access lengthens the backoff with the load (6.2.1.1.6): at the most that slotted
// Aloha carries, a third of the frames, it is 50 frames.
func (c *cell) access() Access {
	const framesAtFullLoad = 150
	code := c.Backoff
	for int(code) < len(backoffFrames)-1 && float64(backoffFrames[code]) < framesAtFullLoad*c.currentLoad() {
		code++
	}
	return Access{Register: c.Register, Backoff: code, System: c.System, Categories: c.Categories}
}

func (c *cell) receive(p pdu.PDU) {
	if request, ok := p.(*Request); ok {
		c.load, c.loadAt = c.currentLoad()+frameSeconds/loadSeconds, c.network.now
		c.receiveRequest(request)
		return
	}
	for _, t := range c.network.transactions {
		if t.takeAnswer(c, p) {
			return
		}
	}
}

func (c *cell) acknowledge(r *Request, reason Reason) {
	c.sendAck(&Ack{Reason: reason, Response: c.System.responseCheck()}, r, 1)
}

func (c *cell) sendAck(ack *Ack, r *Request, copies int) {
	ack.Opcode, ack.Parties = OpAckDown, Parties{Target: r.Source, Source: r.answeredBy()}
	// What has not yet gone is out of date.
	c.queue = slices.DeleteFunc(c.queue, func(o *outgoing) bool {
		old, ok := o.pdu.(*Ack)
		return ok && old.Parties == ack.Parties
	})
	for range copies {
		c.send(&outgoing{pdu: ack, to: r.Source})
	}
}

func (c *cell) hasMember(group Address, matches func(*subscriber) bool) bool {
	for _, s := range c.network.subscribers {
		if s.cell == c && s.inGroup(group) && matches(s) {
			return true
		}
	}
	return false
}

// powerSaveOffset is the same for all, so that the frame that wakes a group's longest
// sleeper wakes every member (6.4.7.1).
const powerSaveOffset = 1

// asleep reports whether a target, or a member of it, would miss what is sent within
// the next few frames.
func (c *cell) asleep(target Address, group bool) bool {
	const framesAhead = 4
	sleeps := func(s *subscriber) bool {
		return c.network.now+framesAhead*frameSeconds >= s.heardAt+c.Parameters.of(tAwake) &&
			(!powerSaveAwake(c.frame, s.powerSave, powerSaveOffset) || !powerSaveAwake(c.frame+framesAhead, s.powerSave, powerSaveOffset))
	}
	if group {
		return c.hasMember(target, sleeps)
	}
	return sleeps(c.network.subscriber(target))
}

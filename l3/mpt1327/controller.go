package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ControllerConfig describes a site.
type ControllerConfig struct {
	System SystemCode
	// Channels starts with the control channel, which is also the fall-back channel.
	// A site with no other uses it for calls too.
	Channels []int
	// Groups are the addresses that are not units.
	Groups []Address
	// Denied radios get no service, and Dispatchers may divert others' calls.
	Denied, Dispatchers []Address
	// Adjacent has the System and Channel of up to 15 neighbours.
	Adjacent []BCAST
	// Ring makes a call wait until the called user answers.
	Ring bool
	// Queue is how many requests may be in hand.
	Queue        int
	Maintenance  MaintenanceParameters
	Registration RegistrationParameters
	Parameters
}

// Transmission is a controller's message, to be sent Copies times back to back.
type Transmission struct {
	PDU    pdu.PDU
	Copies int
	// To is the unit or Group that it is meant for, or 0.
	To    Address
	Group bool
	// Routine marks what is sent again and again, whatever happens.
	Routine bool
	// Relayed is the start of the radio's message that this repeats, if it does.
	Relayed l3.Optional[float64]
}

// Controller is the trunking system controller of one site.
type Controller struct {
	config ControllerConfig
	// sendTraffic queues a message on a traffic channel.
	sendTraffic func(channel int, message Transmission)
	out         station.Observer
	now         float64

	control    controlChannel
	failed     []int
	fallBack   bool
	jobs       []*job
	calls      []*trafficCall
	callCount  int
	diversions map[diversionKey]Destination
}

// NewController returns a controller of at least one channel. It gives the messages
// of its traffic channels to sendTraffic; those of its control channel are to be
// fetched with [Controller.Next].
func NewController(config ControllerConfig, sendTraffic func(channel int, message Transmission), out station.Observer) *Controller {
	config.Denied = slices.Clone(config.Denied)
	return &Controller{config: config, sendTraffic: sendTraffic, out: out,
		control: newControlChannel(config.Channels[0]), diversions: map[diversionKey]Destination{}}
}

// Advance moves time on, and serves the queue.
func (c *Controller) Advance(now float64) {
	c.now = now
	for _, call := range c.calls {
		call.Advance(now)
	}
	c.calls = slices.DeleteFunc(c.calls, func(call *trafficCall) bool { return call.In(finished) })
	for _, j := range c.jobs {
		if j.Advance(now); j.In(queued) {
			j.Fire(proceed, nil)
		}
	}
	c.jobs = slices.DeleteFunc(c.jobs, func(j *job) bool { return j.In(finished) })
	if slices.Contains(c.failed, c.control.number) {
		c.replaceFailedControl()
	}
}

// Hear takes a message from the uplink of a channel.
func (c *Controller) Hear(channel int, m Reception) {
	if call := c.callOn(channel); call != nil && m.traffic {
		call.hear(m)
		return
	}
	if m.traffic || channel != c.control.number {
		return
	}
	switch p := m.PDU.(type) {
	case *RQR:
		c.register(p.Address)
	case *RQX:
		c.cancel(p.Parties)
	case *RQQ:
		if p.isHook() {
			c.hearHook(p)
			return
		}
	}
	if j := c.newJob(m.PDU); j != nil {
		c.admit(j)
	} else if j := c.findJob(func(j *job) bool { return j.expects(m) }); j != nil && !m.truncated {
		j.hearAnswer(m.PDU)
	}
}

func (c *Controller) findJob(fits func(*job) bool) *job {
	for _, j := range c.jobs {
		if !j.In(finished) && fits(j) {
			return j
		}
	}
	return nil
}

// register answers an RQR (clauses 8.2.1 and 8.3.1).
func (c *Controller) register(radio Address) {
	ack := &Ack{Parties: Parties{radio.Prefix(), REGI, radio.Ident()}}
	event := &l3.Registration{Radio: int64(radio), Action: l3.Register, Result: l3.Accepted}
	if slices.Contains(c.config.Denied, radio) {
		ack.Kind, event.Result, event.Cause = ACKX, l3.Refused, "denied"
	}
	if !slices.ContainsFunc(c.control.outbox, func(l letter) bool { other, ok := l.PDU.(*Ack); return ok && *other == *ack }) {
		c.control.post(letter{Transmission: Transmission{PDU: ack, To: radio}, onSent: func(float64) { c.out.Event(event) }})
	}
}

// cancel answers an RQX, whether or not it knows the request (clause 9.1.1.8).
func (c *Controller) cancel(p Parties) {
	c.control.post(letter{Transmission: Transmission{PDU: &Ack{Parties: p, Qualifier: true}, To: p.caller()}})
	if j := c.findJob(func(j *job) bool { return j.parties == p }); j != nil {
		j.Fire(cancelled, nil)
	}
}

// hearHook takes the answer of a called user (clause 13.1.1.1).
func (c *Controller) hearHook(p *RQQ) {
	j := c.findJob(func(j *job) bool { return j.alerted && j.to.Address == p.caller() })
	switch {
	case j == nil:
	case p.Status == lastStatus:
		j.Fire(onHook, nil)
	case j.Fire(offHook, nil) && j.In(finished):
		return // the GTC is answer enough
	}
	c.control.post(letter{Transmission: Transmission{PDU: &Ack{Parties: p.Parties}, To: p.caller()}})
}

func (c *Controller) isGroup(a Address) bool {
	return a == Address(ALLI) || slices.Contains(c.config.Groups, a)
}

func (c *Controller) callOn(channel int) *trafficCall {
	if i := slices.IndexFunc(c.calls, func(call *trafficCall) bool { return call.channel == channel }); i >= 0 {
		return c.calls[i]
	}
	return nil
}

// callWith returns the call that a unit or group is known to be in.
func (c *Controller) callWith(a Address) *trafficCall {
	if i := slices.IndexFunc(c.calls, func(call *trafficCall) bool { return call.engages(a) }); i >= 0 {
		return c.calls[i]
	}
	return nil
}

// isSpare reports whether a channel works and has no use.
func (c *Controller) isSpare(channel int) bool {
	return !slices.Contains(c.failed, channel) && c.callOn(channel) == nil && channel != c.control.number && channel != c.control.movingTo
}

// freeChannel returns a channel for a call, or 0. The control channel serves when
// there is no other (clause 6.1.1, MPT 1343 clause 13.1).
func (c *Controller) freeChannel() int {
	if control := c.control.number; c.fallBack || len(c.config.Channels)-len(c.failed) == 1 {
		return control * bit(c.callOn(control) == nil && c.control.movingTo == 0)
	}
	if i := slices.IndexFunc(c.config.Channels, c.isSpare); i >= 0 {
		return c.config.Channels[i]
	}
	return 0
}

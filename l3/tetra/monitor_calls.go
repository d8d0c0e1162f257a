package tetra

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// How many seconds a call lasts without a sign of it.
const (
	// callHold spans a few repeats of D-SETUP, which is all that the main carrier
	// shows of a call on another.
	callHold = 15.0
	// ringingHold is the longest set-up phase of table 14.51.
	ringingHold = 60.0
	// connectWait lets the D-SETUP that follows a D-CONNECT name the group.
	connectWait = 0.4
)

// callPDU is a PDU with a call identifier.
type callPDU interface {
	callIdentifier() callID
}

// call is what one carrier's signalling has shown of a call.
type call struct {
	id callID
	// reference is the identifier that the call had first.
	reference callID
	// info has the caller as its source, whoever talks. The tracker knows the
	// repeats of a grant by that.
	info             l3.CallInfo
	temporaryAddress maybe[uint32]
	duplex           bool
	// setUp is set once a D-SETUP has said what the call is.
	setUp bool
	// withheld is the start of a call that waits for its D-SETUP.
	withheld *l3.Activity
}

// sign is what a PDU says of its call.
type sign struct {
	stage  l3.Stage
	talker l3.Optional[int64]
	hold   float64
	cause  string
	// modified is set when the service has changed.
	modified bool
}

func (m *Monitor) callControl(msg *mac.Message, body callPDU) {
	id := body.callIdentifier()
	if id == dummyCall {
		return
	}
	c, known := m.calls.Get(id, m.at.T)
	if !known {
		c = &call{id: id, reference: id}
	}
	if msg.Link == mac.Uplink {
		a := m.activity(c, l3.Continued, callHold)
		if p, ok := body.(*uRelease); ok {
			a.Cause = p.cause.String()
		}
		a.Uplink = true
		m.out.Emit(a)
		return
	}
	m.cell.clearCalls = true
	s := m.apply(msg, body, c)
	if m.calls.Delete(id); s.stage != l3.Released {
		m.calls.Put(c.id, c, m.at.T+s.hold)
	}
	a := m.activity(c, s.stage, s.hold)
	if a.Cause = s.cause; s.stage != l3.Released {
		c.describe(a, s)
		locate(msg, a)
	}
	if _, connect := body.(*dConnect); connect && !c.info.Target.Known {
		if c.withheld == nil {
			m.connecting.Put(id, c, m.at.T+connectWait)
		}
		c.withheld = a
		return
	}
	if c.withheld != nil {
		m.connecting.Delete(id)
		m.startWithheld(c)
	}
	m.out.Emit(a)
	if s.stage == l3.Granted && s.talker.Known {
		floor := m.activity(c, l3.Continued, s.hold)
		floor.Source, floor.Encrypted = s.talker, c.info.Encrypted
		m.out.Emit(floor)
	}
}

func (m *Monitor) activity(c *call, stage l3.Stage, hold float64) *l3.Activity {
	return &l3.Activity{Header: m.at, Stage: stage, Network: m.cell.key(), Reference: l3.Some(int64(c.reference)), Hold: hold}
}

// startWithheld reports a call with all that is known of it by now.
func (m *Monitor) startWithheld(c *call) {
	a, info := c.withheld, c.info
	info.Channel, info.ChannelSlot, info.ChannelHz = a.Channel, a.ChannelSlot, a.ChannelHz
	info.Details = withMarker(info.Details, markerOf(a))
	a.T, a.CallInfo, c.withheld = m.at.T, info, nil
	m.out.Emit(a)
}

// describe gives a grant the whole call, and other activity only what cannot undo
// a change of talker.
func (c *call) describe(a *l3.Activity, s sign) {
	switch {
	case s.stage == l3.Granted || s.modified && !c.info.Group:
		a.CallInfo = c.info
		return
	case c.info.Group:
		a.Target, a.Group, a.Service = c.info.Target, true, c.info.Service
	}
	a.Source, a.Encrypted = s.talker, c.info.Encrypted && (s.talker.Known || s.modified)
}

// apply updates c from a downlink PDU.
func (m *Monitor) apply(msg *mac.Message, body callPDU, c *call) sign {
	s := sign{stage: l3.Continued, hold: callHold}
	to := subscriber(msg)
	switch p := body.(type) {
	case *dSetup:
		if s.stage = l3.Granted; msg.Allocation == nil && p.mode.hook {
			s.hold = ringingHold
		}
		m.setup(msg, p, c)
	case *dCallProceeding:
		s.hold = ringingHold
		c.setService(p.service)
	case *dAlert:
		s.hold = ringingHold
		c.setService(p.service)
	case *dConnect:
		m.connect(to, p, c)
		s.stage, s.talker = l3.Granted, c.talkerIf(p.floor, to)
	case *dConnectAcknowledge:
		if s.stage = l3.Granted; c.info.Source.Known {
			s.talker = c.talkerIf(p.floor, to)
		}
		if !c.info.Group {
			c.info.Target = c.info.Target.Or(to)
		}
	case *dTxGranted:
		s.stage, s.talker = m.txGranted(msg, p, c)
	case *dTxCeased:
		m.guessGroup(msg, c)
	case *dCallRestore:
		c.amend(p.newID, p.modify)
		s.stage, s.talker = l3.Granted, c.talkerIf(p.floor, to)
		c.info.Source = c.info.Source.Or(s.talker)
	case *dInfo:
		c.amend(p.newID, p.modify)
		c.setTemporaryAddress(p.temporaryAddress)
		s.modified = p.modify.present
	case *dRelease:
		if !c.leftBy(to) {
			s.stage, s.cause = l3.Released, p.cause.String()
		}
	}
	return s
}

func (m *Monitor) setup(msg *mac.Message, p *dSetup, c *call) {
	caller := p.caller.value.identity()
	m.learnKind(caller, false)
	c.setService(some(p.service))
	c.setTemporaryAddress(p.temporaryAddress)
	c.setUp, c.duplex = true, p.mode.duplex
	c.info.Source, c.info.Emergency = caller.Or(c.info.Source), p.priority == emergencyPriority
	// A group call may also be offered to single radios.
	if to := subscriber(msg); to.Known && (!c.info.Group || unacknowledged(msg)) {
		c.info.Target = to
		m.learnKind(to, c.info.Group)
	}
	c.info.Details = pdu.Fields{
		pdu.IntField("call_identifier", c.reference), pdu.IntField("priority", p.priority),
		pdu.TextField("type", p.service.communication.String()), pdu.BoolField("duplex", c.duplex),
	}
	if p.service.mode != speech {
		c.info.Details = append(c.info.Details, pdu.TextField("circuit_mode", p.service.mode.String()))
	}
	if number, ok := find[externalNumber](&p.options); ok {
		c.info.Details = append(c.info.Details, pdu.TextField("external_number", number.digits))
	}
}

func (m *Monitor) connect(to l3.Optional[int64], p *dConnect, c *call) {
	m.learnKind(to, false)
	c.setService(p.service)
	c.setTemporaryAddress(p.temporaryAddress)
	c.duplex = p.mode.duplex
	// A radio that joins a group call under way is not its caller.
	c.info.Source = c.info.Source.Or(to)
	c.info.Emergency = c.info.Emergency || p.priority.value == emergencyPriority
}

func (m *Monitor) txGranted(msg *mac.Message, p *dTxGranted, c *call) (stage l3.Stage, talker l3.Optional[int64]) {
	switch p.floor.grant {
	case grantedToYou:
		talker = c.talkerIf(p.floor, subscriber(msg))
	case grantedToAnother:
		talker = p.talker.value.identity()
		m.guessGroup(msg, c)
	default:
		return l3.Continued, talker
	}
	if c.info.Encrypted = p.encrypted; !c.setUp {
		c.info.Source = talker.Or(c.info.Source)
	}
	switch {
	case !onAssignedChannel(msg):
		return l3.Granted, talker
	case msg.Allocation != nil:
		return l3.Continued, talker
	}
	return l3.Traffic, talker
}

// guessGroup names the group of a call whose D-SETUP this carrier did not show.
func (m *Monitor) guessGroup(msg *mac.Message, c *call) {
	if !c.info.Target.Known && m.toGroup(msg) {
		c.info.Target, c.info.Group = subscriber(msg), true
	}
}

// talkerIf returns the addressee if it is given the floor. In a duplex call both
// parties are.
func (c *call) talkerIf(f floor, to l3.Optional[int64]) l3.Optional[int64] {
	if f.grant != grantedToYou || c.duplex {
		return l3.Optional[int64]{}
	}
	return to
}

// amend takes a new identifier or service.
func (c *call) amend(newID maybe[callID], change maybe[modification]) {
	if newID.value != dummyCall {
		c.id = newID.value
	}
	if change.present {
		c.duplex = change.value.duplex
		c.setService(some(change.value.service))
	}
}

func (c *call) setService(service maybe[basicService]) {
	if !service.present {
		return
	}
	c.info.Service = l3.Voice
	if service.value.mode != speech {
		c.info.Service = l3.Data
	}
	c.info.Group, c.info.Encrypted = service.value.communication != pointToPoint, service.value.encrypted
}

func (c *call) setTemporaryAddress(address maybe[uint32]) {
	if address.present {
		c.temporaryAddress = address
	}
}

// leftBy reports whether a release only takes one member out of a group call.
func (c *call) leftBy(to l3.Optional[int64]) bool {
	return c.setUp && c.info.Group && c.info.Target.Known && to.Known && to != c.info.Target &&
		to.Value != broadcastSSI && c.temporaryAddress != some(uint32(to.Value))
}

func onAssignedChannel(msg *mac.Message) bool {
	return msg.Stolen || msg.SlotMarker.Traffic() || msg.SlotMarker == mac.AssignedControl
}

// locate adds the channel that a message sends the call to. An allocation of no
// slot sends radios back to the control channel.
func locate(msg *mac.Message, a *l3.Activity) {
	if to := msg.Allocation; to != nil && to.FirstSlot() != 0 {
		a.Channel, a.ChannelSlot, a.ChannelHz = l3.Some(to.Carrier), to.FirstSlot(), msg.AllocationHz
		a.Details = withMarker(a.Details, msg.UsageMarker)
	}
}

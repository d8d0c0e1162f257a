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
	// info holds what does not change with the talker.
	info l3.CallInfo
	// caller is the calling party of the latest D-SETUP.
	caller, talker   l3.Optional[int64]
	temporaryAddress maybe[uint32]
	duplex           bool
	// withheld is the start of a call that waits for its D-SETUP.
	withheld *l3.Activity
}

func (m *Monitor) callControl(msg *mac.Message, body callPDU) {
	id := body.callIdentifier()
	if id == dummyCall {
		return
	}
	c, known := m.calls.recall(id, m.at.T)
	if !known {
		c = &call{id: id, reference: id}
	}
	a := &l3.Activity{Header: m.at, Stage: l3.Continued, Network: m.cell.key(), Hold: callHold}
	a.Reference = l3.Some(int64(c.reference))
	if msg.Link == mac.Uplink {
		if p, ok := body.(*uRelease); ok {
			a.Cause = p.cause.String()
		}
		a.Uplink = true
		m.out.Emit(a)
		return
	}
	m.cell.clearCalls = true
	if !m.applyDownlink(msg, body, c, a) {
		return
	}
	if a.Stage != l3.Released {
		locate(msg, a)
		m.calls.keep(c.id, c, m.at.T+a.Hold)
	}
	if _, connect := body.(*dConnect); connect && !c.info.Target.Known {
		if c.withheld == nil {
			m.connecting.keep(id, c, m.at.T+connectWait)
		}
		c.withheld = a
		return
	}
	if early := c.withheld; early != nil {
		m.connecting.forget(id)
		if a.Target.Known {
			early.Target, early.Group, early.Service = a.Target, a.Group, a.Service
			early.Encrypted, early.Emergency = a.Encrypted, early.Emergency || a.Emergency
			early.Details = withMarker(c.info.Details, markerOf(early))
		}
		m.startConnected(c)
	}
	if _, floor := body.(*dTxGranted); floor && a.Stage == l3.Granted {
		// The tracker would take a grant to the first caller for a repeat.
		grant := *a
		m.out.Emit(&grant)
		a.Stage = l3.Continued
	}
	m.out.Emit(a)
}

// startConnected reports a call that was withheld.
func (m *Monitor) startConnected(c *call) {
	c.withheld.T = m.at.T
	m.out.Emit(c.withheld)
	c.withheld = nil
}

// applyDownlink updates c and fills in a from a PDU, and reports whether the PDU
// is a sign of the call.
func (m *Monitor) applyDownlink(msg *mac.Message, body callPDU, c *call, a *l3.Activity) bool {
	to := subscriber(msg)
	switch p := body.(type) {
	case *dSetup:
		m.setup(msg, p, c, a)
	case *dCallProceeding:
		c.setService(p.service)
		m.calls.keep(c.id, c, m.at.T+ringingHold)
		return false
	case *dAlert:
		c.setService(p.service)
		a.Hold = ringingHold
	case *dConnect:
		m.connect(to, p, c, a)
	case *dConnectAcknowledge:
		a.Stage = l3.Granted
		if !c.info.Target.Known {
			c.info.Target = to
			c.describe(a)
		} else if p.floor.grant == grantedToYou && !c.duplex {
			c.setTalker(to, a)
		}
	case *dTxGranted:
		m.txGranted(msg, p, c, a)
	case *dCallRestore:
		a.Stage = l3.Granted
		if p.floor.grant == grantedToYou {
			c.setTalker(to, a)
		}
		m.amend(c, a, p.newID, p.modify)
	case *dInfo:
		if p.temporaryAddress.present {
			c.temporaryAddress = p.temporaryAddress
		}
		m.amend(c, a, p.newID, p.modify)
	case *dRelease:
		if c.leftBy(msg) {
			return false
		}
		a.Stage, a.Cause = l3.Released, p.cause.String()
		m.calls.forget(c.id)
	}
	return true
}

func (m *Monitor) setup(msg *mac.Message, p *dSetup, c *call, a *l3.Activity) {
	to, caller := subscriber(msg), p.caller.value.identity()
	a.Stage = l3.Granted
	if msg.Allocation == nil && p.mode.hook {
		a.Hold = ringingHold
	}
	c.setService(some(p.service))
	c.duplex = p.mode.duplex
	c.info.Emergency = p.priority == emergencyPriority
	if p.temporaryAddress.present {
		c.temporaryAddress = p.temporaryAddress
	}
	// A group call may also be offered to single radios.
	if !c.info.Target.Known && (!c.info.Group || unacknowledged(msg)) {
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
	c.describe(a)
	// Repeats go on naming the first caller, or follow the talker.
	if caller.Known && (!c.talker.Known || c.caller.Known && caller != c.caller) {
		c.setTalker(caller, a)
		m.learnKind(caller, false)
	}
	c.caller = caller.Or(c.caller)
}

func (m *Monitor) connect(to l3.Optional[int64], p *dConnect, c *call, a *l3.Activity) {
	a.Stage = l3.Granted
	m.learnKind(to, false)
	c.setService(p.service)
	c.duplex = p.mode.duplex
	c.info.Emergency = c.info.Emergency || p.priority.value == emergencyPriority
	if p.temporaryAddress.present {
		c.temporaryAddress = p.temporaryAddress
	}
	c.describe(a)
	// A radio that joins a group call under way is not its caller.
	if p.floor.grant == grantedToYou || !c.talker.Known || c.withheld != nil {
		c.setTalker(to, a)
	}
}

func (m *Monitor) txGranted(msg *mac.Message, p *dTxGranted, c *call, a *l3.Activity) {
	to, talker := subscriber(msg), p.talker.value.identity()
	switch p.floor.grant {
	case grantedToYou:
		talker = to
	case grantedToAnother:
		if !c.info.Target.Known && m.toGroup(msg) {
			c.info.Target, c.info.Group = to, true
		}
	default:
		return
	}
	a.Stage = l3.Granted
	if onAssignedChannel(msg) && msg.Allocation == nil {
		a.Stage = l3.Traffic
	}
	c.info.Encrypted = p.encrypted
	c.describe(a)
	c.setTalker(talker, a)
}

// amend takes a new identifier or service.
func (m *Monitor) amend(c *call, a *l3.Activity, newID maybe[callID], change maybe[modification]) {
	if newID.value != dummyCall {
		m.calls.forget(c.id)
		c.id = newID.value
	}
	if change.present {
		c.duplex = change.value.duplex
		c.setService(some(change.value.service))
		c.describe(a)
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

func (c *call) describe(a *l3.Activity) { a.CallInfo = c.info }

// setTalker keeps the two parties of an individual call apart.
func (c *call) setTalker(talker l3.Optional[int64], a *l3.Activity) {
	if !talker.Known {
		return
	}
	if !c.info.Group && talker == c.info.Target {
		c.info.Target = c.talker
	}
	c.talker = talker
	a.Source, a.Target, a.Group, a.Service = talker, c.info.Target, c.info.Group, c.info.Service
}

// leftBy reports whether a release only takes one member out of a group call.
func (c *call) leftBy(msg *mac.Message) bool {
	to := subscriber(msg)
	return c.info.Group && c.info.Target.Known && to.Known && to != c.info.Target &&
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

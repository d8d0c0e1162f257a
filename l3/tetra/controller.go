package tetra

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// ControllerParameters holds the network's own times, in seconds, which the standard leaves open.
type ControllerParameters struct {
	// Hang is how long a group call outlasts its last talker, and Inactivity an
	// individual call.
	Hang, Inactivity float64
	// Ringing and Queue bound the wait for an answer and for a channel.
	Ringing, Queue float64
	// Silence is how long a talker keeps the floor without being heard.
	Silence float64
	// LateEntry is the period of a group call's D-SETUP.
	LateEntry float64
	// T310 is the call time-out that radios are given: one of 14.8.16, or 0 for none.
	T310 float64
}

// DefaultControllerParameters returns times that suit short scenarios.
func DefaultControllerParameters() ControllerParameters {
	return ControllerParameters{Hang: 2, Inactivity: 10, Ringing: 20, Queue: 20, Silence: 3, LateEntry: 2, T310: 300}
}

// ControllerConfig describes a network.
type ControllerConfig struct {
	Cells []CellConfig
	// Subscribers are the identities that may register. All others are groups or unknown.
	Subscribers []uint32
	Parameters  ControllerParameters
}

// Controller is a network's infrastructure: the MM, CC and SDS of all its cells, each
// above a [mac.Base]. The standard specifies only how it must look to a radio.
type Controller struct {
	timers ControllerParameters
	// callTimeout is T310 as coded.
	callTimeout uint8
	encoder
	now float64

	cells   []*baseCell
	members []*member
	bySSI   map[uint32]*member
	// calls is in the order of their start.
	calls    []*switchedCall
	lastCall callID
}

// member is a subscriber.
type member struct {
	ssi uint32
	// cell is where it was last heard, or nil while it is not registered.
	cell    *baseCell
	groups  []uint32
	economy mac.EconomyGroup
	// orders holds the operator's requests that wait for the radio's answer.
	orders []operatorOrder
}

// NewController returns a network at time 0.
func NewController(config ControllerConfig) (*Controller, error) {
	timeout := slices.Index(callTimeouts[:], config.Parameters.T310)
	if timeout < 0 {
		return nil, fmt.Errorf("T310 is %g seconds, and must be one of %v", config.Parameters.T310, callTimeouts[:len(callTimeouts)-1])
	}
	c := &Controller{timers: config.Parameters, callTimeout: uint8(timeout), bySSI: map[uint32]*member{}}
	for _, ssi := range config.Subscribers {
		c.bySSI[ssi] = &member{ssi: ssi}
		c.members = append(c.members, c.bySSI[ssi])
	}
	for _, cell := range config.Cells {
		if err := c.addCell(cell); err != nil {
			return nil, err
		}
	}
	return c, c.err
}

// Base returns layer 2 of a cell, by its index, which takes its uplinks and makes its
// downlinks.
func (c *Controller) Base(cell int) *mac.Base { return c.cells[cell].base }

// Advance moves the network's time on.
func (c *Controller) Advance(now float64) error {
	c.now = now
	for _, cell := range c.cells {
		c.announce(cell)
	}
	for _, call := range c.calls {
		call.machine.Advance(now)
	}
	c.calls = slices.DeleteFunc(c.calls, func(call *switchedCall) bool { return call.machine.In(callReleased) })
	c.serveQueue()
	for _, m := range c.members {
		m.expireOrders(now)
	}
	return c.err
}

// handle takes a message from a radio in a cell.
func (c *Controller) handle(cell *baseCell, msg *mac.Message) {
	p, err := parseSDU(mac.Uplink, msg.SDU)
	if err != nil {
		return
	}
	m := c.bySSI[msg.Address.Value]
	if demand, ok := p.body.(*uLocationUpdateDemand); ok {
		c.register(cell, msg.Address.Value, demand)
		return
	}
	if m == nil || m.cell == nil || m.cell.LA != cell.LA {
		if _, leaving := p.body.(*uITSIDetach); !leaving {
			c.turnAway(cell, msg.Address.Value, p.body)
		}
		return
	}
	m.cell = cell
	switch body := p.body.(type) {
	case *uSetup:
		c.setUp(m, body)
	case *uRestore:
		c.restore(m, body)
	case callPDU:
		c.callControl(m, p.Name(), body)
	case *uStatus:
		c.forward(m, body.called.ssi, ShortMessage{status: some(body.status)})
	case *uSDSData:
		c.forward(m, body.called.ssi, readShortMessage(body.data))
	default:
		c.mobility(m, p)
	}
}

// turnAway answers a radio that is not registered here: it is told to register.
func (c *Controller) turnAway(cell *baseCell, ssi uint32, body part) {
	stranger := &member{ssi: ssi, cell: cell}
	if _, calling := body.(*uSetup); calling {
		c.refuseCall(stranger, causeNotAllowed)
	}
	if c.bySSI[ssi] != nil && !slices.Contains(cell.Barred, ssi) {
		c.tell(stranger, "D-LOCATION UPDATE COMMAND", &dLocationUpdateCommand{reportGroups: true}, mac.Outgoing{})
	}
}

// tell sends a PDU to a radio that has just been heard, or is in a call.
func (c *Controller) tell(m *member, name string, body part, out mac.Outgoing) {
	if m.cell != nil {
		out.To, out.SDU, out.Awake = m.ssi, c.encode(name, body), true
		m.cell.base.Send(out)
	}
}

// page sends a PDU to a radio that could be asleep, listening to a group, or in any
// cell of its location area. outgoing is asked once for each cell that is tried.
func (c *Controller) page(m *member, name string, body part, outgoing func(*baseCell) mac.Outgoing, done func(reached bool)) {
	sdu, cells := c.encode(name, body), []*baseCell{m.cell}
	for _, cell := range c.cells {
		if cell != m.cell && cell.LA == m.cell.LA {
			cells = append(cells, cell)
		}
	}
	var try func(acknowledged bool)
	try = func(acknowledged bool) {
		if acknowledged || len(cells) == 0 {
			done(acknowledged)
			return
		}
		cell := cells[0]
		cells = cells[1:]
		out := outgoing(cell)
		out.To, out.SDU, out.Done, out.Page = m.ssi, sdu, try, c.channelsOf(cell, m.groups...)
		cell.base.Send(out)
	}
	try(false)
}

// channelsOf lists a cell's channels that carry calls of some groups.
func (c *Controller) channelsOf(cell *baseCell, groups ...uint32) (channels []*mac.Assignment) {
	for _, call := range c.calls {
		if channel := call.channelIn(cell); channel != nil && call.isGroup() && slices.Contains(groups, call.target) {
			channels = append(channels, channel)
		}
	}
	return channels
}

// listeners returns the economy groups of a group's members that may be in a cell. It
// is empty if there are none.
func (c *Controller) listeners(cell *baseCell, group uint32) (economies []mac.EconomyGroup) {
	for _, m := range c.members {
		if m.cell != nil && m.cell.LA == cell.LA && slices.Contains(m.groups, group) && !slices.Contains(economies, m.economy) {
			economies = append(economies, m.economy)
		}
	}
	return economies
}

// groupCopies is how often a PDU to a group is sent, as none acknowledges it.
const groupCopies = 3

// callOut sends a PDU to a group on a cell's control channel, and again for each of
// its members' economy groups.
func (c *Controller) callOut(cell *baseCell, out mac.Outgoing) {
	cell.base.Broadcast(out, nil, groupCopies, 0)
	out.Routine = true
	for _, economy := range c.listeners(cell, out.To) {
		if economy != 0 {
			cell.base.Broadcast(out, nil, 1, economy)
		}
	}
}

// registered returns the request's target if that is a radio in service, and otherwise
// fails the request.
func (c *Controller) registered(request *station.Request) *member {
	if m := c.bySSI[uint32(request.Target.Value)]; m != nil && m.cell != nil && !request.Group {
		return m
	}
	request.Fail("not registered")
	return nil
}

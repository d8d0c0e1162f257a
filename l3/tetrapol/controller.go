package tetrapol

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// ControllerConfig describes a network.
type ControllerConfig struct {
	Cells       []CellConfig
	Subscribers []Subscriber
	Parameters  Parameters
	Rand        *rand.Rand
}

// CellConfig describes a cell, and how it serves its terminals.
type CellConfig struct {
	Country, Network, BaseNetwork, Switch, Station int
	// Region is the first three digits of its terminals' addresses.
	Region int
	// DownlinkCode and UplinkCode scramble the control channel.
	DownlinkCode, UplinkCode uint8
	// Channels has the numbers of the control channel and then the traffic channels.
	Channels []int
	// Groups are the talk groups that it covers. Without any it covers all.
	Groups []int64
	// RegistrationClass is the least that may register, and Capacity how many can.
	RegistrationClass, Capacity int
	// Attach is set if terminals are to attach and detach, and TwicePaged for the
	// multiplex that has a PCH every second.
	Attach, TwicePaged bool
	// KeyIndex, if not 0, marks voice calls as encrypted. Nothing is enciphered.
	KeyIndex int
	// RefuseEmergencies is the dispatcher's answer to emergency signalling (5.7.4.2).
	RefuseEmergencies bool
	Observer          station.Observer
}

// Subscriber is a terminal that the network knows.
type Subscriber struct {
	ID  int64
	Key uint64
	// Barred is set if it may register and nothing more.
	Barred bool
}

// subscriber is what the network holds on one.
type subscriber struct {
	Subscriber
	// session is nil unless it is registered.
	session                          *session
	detached                         bool
	trafficDisabled, serviceDisabled bool
	forward                          int64
	// orders are those that are still to reach it.
	orders []*order
}

// Slot is what a channel sends in one frame period.
type Slot struct {
	// On is false while a traffic channel's transmitter is off.
	On    bool
	Frame phy.Frame
	// Started is any message that starts with the frame.
	Started                  *mac.Message
	DownlinkCode, UplinkCode uint8
}

type appointment struct {
	time float64
	do   func()
}

// Controller is the network's side of the air interface, the standard's SwMI. Its
// cells and their channels are counted from 0, as in its configuration.
type Controller struct {
	faults
	parameters  Parameters
	rand        *rand.Rand
	now         float64
	cells       []*servedCell
	subscribers map[int64]*subscriber
	groups      []*communication
	agenda      []appointment

	lastCode             uint8
	calls, lastReference int
}

// NewController returns a network whose cells are at the start of a superframe.
func NewController(config ControllerConfig) *Controller {
	c := &Controller{parameters: config.Parameters, rand: config.Rand, subscribers: map[int64]*subscriber{}}
	c.lastCode = uint8(c.rand.IntN(scramblingMask))
	for _, s := range config.Subscribers {
		c.subscribers[s.ID] = &subscriber{Subscriber: s}
	}
	for _, cell := range config.Cells {
		c.cells = append(c.cells, c.newCell(cell))
	}
	return c
}

// Advance moves time on, and returns any fault in what was sent.
func (c *Controller) Advance(now float64) error {
	c.now = now
	for len(c.agenda) > 0 && c.agenda[0].time <= now {
		due := c.agenda[0]
		c.agenda = c.agenda[1:]
		due.do()
	}
	for _, cell := range c.cells {
		for _, s := range slices.Clone(cell.sessions) {
			s.machine.Advance(now)
		}
		for _, channel := range cell.traffic {
			channel.supervise()
		}
	}
	for _, g := range slices.Clone(c.groups) {
		g.machine.Advance(now)
	}
	return c.err
}

// after has something done in so many seconds.
func (c *Controller) after(seconds float64, do func()) {
	at, _ := slices.BinarySearchFunc(c.agenda, c.now+seconds, func(a appointment, t float64) int { return cmp.Or(cmp.Compare(a.time, t), -1) })
	c.agenda = slices.Insert(c.agenda, at, appointment{c.now + seconds, do})
}

// repeat has something done now, and as often in all as one parameter says, at the
// interval of another.
func (c *Controller) repeat(count, interval string, do func(again bool)) {
	do(false)
	for i := 1; i < int(c.parameters[count]); i++ {
		c.after(float64(i)*c.parameters[interval], func() { do(true) })
	}
}

// Next returns what a channel sends from the time t.
func (c *Controller) Next(cell, channel int, t float64) Slot {
	served := c.cells[cell]
	if channel > 0 {
		return served.traffic[channel-1].next()
	}
	frame, started, err := served.control.Next(t)
	c.note(err)
	return Slot{On: true, Frame: frame, Started: started, DownlinkCode: served.DownlinkCode, UplinkCode: served.UplinkCode}
}

// Hear takes a message from a channel's uplink.
func (c *Controller) Hear(cell, channel int, m *mac.Message) {
	if channel == 0 {
		c.cells[cell].control.Hear(m)
	} else if circuit := c.cells[cell].traffic[channel-1].circuit; circuit != nil {
		circuit.hear(tsduOf(m, false))
	}
}

// HearSpeech takes a voice frame from a traffic channel's uplink.
func (c *Controller) HearSpeech(cell, channel int, frame phy.Frame) {
	if circuit := c.cells[cell].traffic[channel-1].circuit; circuit != nil {
		circuit.relay(frame)
	}
}

// present returns the session of a terminal that can be reached, or nil.
func (c *Controller) present(id int64) *session {
	if s := c.subscribers[id]; s != nil && !s.detached {
		return s.session
	}
	return nil
}

package dmr

import (
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// ControllerConfig describes a network.
type ControllerConfig struct {
	Sites         []SiteConfig
	Keys          map[Address]Key
	Authenticator Authenticator
}

// SiteConfig describes a site.
type SiteConfig struct {
	System     SiteCode
	ColourCode int
	// Channels has at least one. Slot 1 of the first is the control channel, and all
	// other slots carry payload.
	Channels []SiteChannel
	// Categories is PAR, Backoff the least code of table 6.3, and Wait NRand_Wait.
	Categories, Backoff, Wait uint8
	// Register has radios register, and Authenticate challenges them when they do.
	Register, Authenticate bool
	// Denied and Refused are the radios that get Reg_Denied and Reg_Refused.
	Denied, Refused, BarredGroups []Address
	// FullOffAir grants an individual voice call only once it is answered (FOACSU).
	FullOffAir bool

	Parameters Parameters
	Rand       *rand.Rand
	Observer   station.Observer
}

// SiteChannel is a physical channel. Its frequencies are multiples of 125 Hz.
type SiteChannel struct {
	Number               int
	DownlinkHz, UplinkHz int64
}

// Controller is the trunked stations of one Tier III network, with what joins them
// (clause 6). Its sites are named by their places in the config. Their slots are
// counted together from time 0, and the even ones are slot 1.
type Controller struct {
	config       ControllerConfig
	now          float64
	cells        []*cell
	subscribers  map[Address]*subscriber
	transactions []*transaction
	calls        []*call
	callCount    int
}

// subscriber is what the network knows of a radio.
type subscriber struct {
	// cell is where it was last heard.
	cell       *cell
	heardAt    float64
	registered bool
	powerSave  uint8
	groups     []Address
	dynamic    dynamicGroups
	diversion  diversion
}

// NewController returns a controller at time 0.
func NewController(config ControllerConfig) *Controller {
	c := &Controller{config: config, subscribers: map[Address]*subscriber{}}
	for _, site := range config.Sites {
		c.cells = append(c.cells, newCell(c, site))
	}
	return c
}

// Advance moves the controller's time on.
func (c *Controller) Advance(now float64) {
	c.now = now
	for _, call := range c.calls {
		call.advance(now)
	}
	c.calls = slices.DeleteFunc(c.calls, func(call *call) bool { return call.machine.In(stDone) })
	for _, t := range c.transactions {
		t.machine.Advance(now)
		t.machine.Fire(evRetry, nil)
	}
	c.transactions = slices.DeleteFunc(c.transactions, (*transaction).done)
}

// Hear takes a message that was completed in an inbound slot of a channel.
func (c *Controller) Hear(site, channel, slot int, in Reception) {
	cell := c.cells[site]
	if in.ColourCode != cell.ColourCode && in.Kind != mac.Voice { // 6.2.1.3
		return
	}
	if b := cell.inboundBearer(channel, slot); b.isControl() {
		cell.receive(in.PDU)
	} else if b.call != nil {
		b.call.receive(b, in)
	}
}

// Next returns what starts in an outbound slot whose logical channel is free, or
// nil for an idle message.
func (c *Controller) Next(site, channel, slot int) *Transmission {
	b := c.cells[site].bearer(channel, slot)
	if b.isControl() {
		return b.cell.nextOnControl(slot / 2)
	}
	return b.nextOnPayload()
}

// InboundBusy is the AT bit for an inbound slot of a channel.
func (c *Controller) InboundBusy(site, channel, slot int) bool {
	b := c.cells[site].inboundBearer(channel, slot)
	if b.isControl() {
		return b.cell.withdrawn(slot / 2)
	}
	return b.busy()
}

// Reverse returns a command for the reverse channel of an outbound slot, or nil. It
// is for whoever transmits in the inbound slot that follows.
func (c *Controller) Reverse(site, channel, slot int) *Transmission {
	b := c.cells[site].inboundBearer(channel, slot+1)
	if b.call == nil || !b.call.machine.In(stCeasing) || !b.busy() {
		return nil
	}
	return &Transmission{kind: mac.ReverseChannel, PDU: &ReverseCommand{Command: reverseCease}, To: b.talker}
}

// ShortLC returns the short LC of the four slots that start with one (5.1).
func (c *Controller) ShortLC(site, channel, slot int) *Transmission {
	const counterValues = 512
	cell := c.cells[site]
	control := channel == cell.control.Channel
	return &Transmission{kind: mac.ShortLC, Routine: true, PDU: &SystemParameters{
		Payload: !control, System: cell.System, Register: control && cell.Register, SlotCounter: slot / 4 % counterValues,
	}}
}

// SetFailed says whether a channel is out of order. It then gets no calls, and the
// control channel moves off it if it can.
func (c *Controller) SetFailed(site, channel int, failed bool) {
	cell := c.cells[site]
	cell.bearer(channel, 0).failed, cell.bearer(channel, 1).failed = failed, failed
	if i := slices.IndexFunc(cell.bearers, (*bearer).mayControl); cell.control.failed && i >= 0 {
		cell.control = cell.bearers[i]
	}
}

// subscriber returns a radio's record, or a blank that is not kept.
func (c *Controller) subscriber(radio Address) *subscriber {
	if s := c.subscribers[radio]; s != nil {
		return s
	}
	return new(subscriber)
}

// heard is the implicit registration of 6.4.1.1.
func (c *Controller) heard(radio Address, at *cell) *subscriber {
	s := c.subscriber(radio)
	s.cell, s.heardAt, c.subscribers[radio] = at, c.now, s
	return s
}

func (s *subscriber) inGroup(group Address) bool {
	return group >= allOfSite || slices.Contains(s.groups, group) || s.dynamic.has(group)
}

// cellsOf returns the sites that a PDU for a target must go out on, for a request
// that was made at origin.
func (c *Controller) cellsOf(target Address, group bool, origin *cell) []*cell {
	if !group {
		if at := c.subscriber(target).cell; at != nil {
			return []*cell{at}
		}
		return []*cell{origin}
	}
	return slices.DeleteFunc(slices.Clone(c.cells), func(cell *cell) bool {
		return cell != origin && (target == allOfSite || target < allOfSite && !cell.hasMember(target, func(*subscriber) bool { return true }))
	})
}

// callOf returns the call that a radio is taken to be in, or nil.
func (c *Controller) callOf(radio Address) *call {
	s := c.subscriber(radio)
	for _, call := range c.calls {
		if call.Source == radio || !call.Kind.toGroup() && call.Target == radio ||
			call.Kind.toGroup() && s.inGroup(call.Target) && call.reaches(s.cell) {
			return call
		}
	}
	return nil
}

package nxdn

import (
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ControllerConfig describes a Type-D site.
type ControllerConfig struct {
	SitePlan
	Parameters
	// BarredUnits and BarredGroups fail the validation of TS 1-F clause 19.4.
	BarredUnits, BarredGroups []uint16
	// PriorityUnits are exempt from restrictions (TS 1-F clause 19.7.1).
	PriorityUnits []uint16
	// ESNs are the serial numbers that pass authentication.
	ESNs []uint64
	// Authenticate and WriteChannels add those steps to each registration (TS 1-F
	// clauses 9.5 and 9.6).
	Authenticate, WriteChannels bool
	// Phone says that the site has a line to the PSTN.
	Phone bool
}

// Controller is the trunking controller of a Type-D site, with its repeaters.
type Controller struct {
	config   ControllerConfig
	observer station.Observer
	rand     *rand.Rand
	now      float64
	trunks   []*trunk
	// sites is those of its system, itself included.
	sites []*Controller
	// registered holds the groups of each radio that is registered here.
	registered  map[uint16][]uint16
	restriction Restriction
	orders      []*order
	commands    []*command
	// links counts those made, and so numbers them.
	links int
}

// NewController returns a controller at the time 0. It shares calls and the register
// of radios with the site joins, if that is not nil, and with those joined to it.
func NewController(config ControllerConfig, joins *Controller, observer station.Observer, rng *rand.Rand) (*Controller, error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	c := &Controller{config: config, observer: observer, rand: rng, registered: map[uint16][]uint16{}}
	for _, repeater := range config.Repeaters {
		c.trunks = append(c.trunks, newTrunk(c, repeater.Number))
	}
	sites := []*Controller{c}
	if joins != nil {
		sites = append(slices.Clone(joins.sites), c)
	}
	for _, site := range sites {
		site.sites = sites
	}
	return c, nil
}

// System describes the site as a monitor should find it.
func (c *Controller) System() *l3.System {
	system := &l3.System{Variant: mac.TypeD.String(), ID: pdu.Fields{pdu.IntField("area", c.config.Area)}}
	if c.config.multiSite() {
		system.ID = append(system.ID, c.config.Location.id(true)...)
	}
	return system
}

// Advance moves time on.
func (c *Controller) Advance(now float64) {
	c.now = now
	for _, t := range c.trunks {
		t.machine.Advance(now)
		t.session.machine.Advance(now)
	}
	c.serveOrders()
	c.serveCommands()
}

// Hear takes a frame from a repeater's uplink.
func (c *Controller) Hear(repeater uint8, f *Frame) {
	if t := c.trunk(repeater); t != nil {
		t.hear(f)
	}
}

// Next returns the next frame of a repeater, or false while it is off the air. Call
// it once in every frame's time.
func (c *Controller) Next(repeater uint8) (Frame, bool) {
	if t := c.trunk(repeater); t != nil {
		return t.next()
	}
	return Frame{}, false
}

// SetFailed says whether a repeater is out of order.
func (c *Controller) SetFailed(repeater uint8, failed bool) {
	if t := c.trunk(repeater); t != nil && t.failed != failed {
		if t.failed = failed; failed {
			t.machine.Fire(onFault, nil)
		}
	}
}

// Restrict sets what SRV_INFO says of access (TS 1-F clause 19.7).
func (c *Controller) Restrict(r Restriction) { c.restriction = r }

// Halt takes an idle repeater off the air for some seconds (TS 1-F clause 19.3).
func (c *Controller) Halt(request *station.Request, repeater uint8) {
	t := c.trunk(repeater)
	if t == nil || !t.machine.Fire(onHalt, nil) {
		request.Fail("the repeater is in use")
		return
	}
	t.machine.StartInState(onResume, request.Seconds)
	request.Succeed()
}

func (c *Controller) trunk(number uint8) *trunk {
	for _, t := range c.trunks {
		if t.number == number {
			return t
		}
	}
	return nil
}

// homeOf returns the repeater that speaks for a radio or a group: its home or,
// while that is out of order, its secondary home.
func (c *Controller) homeOf(id uint16) uint8 {
	home := c.config.Home(id)
	if t := c.trunk(home); t != nil && t.failed {
		return c.config.Secondary[home]
	}
	return home
}

// freeTrunk returns a repeater for a link to an identity, its home by choice, or nil.
func (c *Controller) freeTrunk(id uint16) *trunk {
	if home := c.trunk(c.homeOf(id)); home != nil && home.free() {
		return home
	}
	return c.trunk(c.freeRepeaters(0, 0)[0])
}

// freeRepeaters returns the two that a repeater names as free, or 0. They take turns,
// and the collect repeaters come last but for each other (TS 1-F clause 8.5).
func (c *Controller) freeRepeaters(asker uint8, turn int) [2]uint8 {
	var usual, collect []uint8
	for _, t := range c.trunks {
		switch {
		case !t.free():
		case slices.Contains(c.config.Collect[:], t.number):
			collect = append(collect, t.number)
		default:
			usual = append(usual, t.number)
		}
	}
	if len(usual) > 0 {
		turn %= len(usual)
		usual = slices.Concat(usual[turn:], usual[:turn])
	}
	if second := c.config.Collect[1]; asker == c.config.Collect[0] && slices.Contains(collect, second) {
		usual, collect = slices.Insert(usual, 0, second), slices.DeleteFunc(collect, func(n uint8) bool { return n == second })
	}
	return [2]uint8(slices.Concat(usual, collect, []uint8{0, 0}))
}

// serves reports whether a radio, or a member of a group, is registered here.
func (c *Controller) serves(p party) bool {
	if p.toUnit {
		_, here := c.registered[p.id]
		return here
	}
	for _, groups := range c.registered {
		if slices.Contains(groups, p.id) {
			return true
		}
	}
	return false
}

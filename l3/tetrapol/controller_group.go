package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The states of a group communication (5.5).
const (
	inactive fsm.State = "inactive"
	queued   fsm.State = "waiting for a channel"
	active   fsm.State = "active"
)

const (
	activate, channelFree, silence, disperse fsm.Event = "activation request", "try again", "voice inactivity", "release"

	retrySeconds = 0.1
	// mostMembers is how many groups a notification can name (5.5.3.1).
	mostMembers = 5
)

// communication is an open channel, or a talk group while it is in use.
type communication struct {
	network *Controller
	machine *fsm.Machine[*communication, *servedCell]
	group   int64
	// priority is 0 for a talk group.
	priority tsdu.Priority
	coverage int
	members  []int
	// emergencyIn is the cell whose emergency open channel it is, or nil.
	emergencyIn *servedCell

	// origin is the cell of the terminal that activated it.
	origin  *servedCell
	circuit *circuit
}

var groupTable = fsm.Table[*communication, *servedCell]{Name: "group", Initial: inactive, Rows: []fsm.Row[*communication, *servedCell]{
	{From: fsm.In(inactive), On: activate, If: (*communication).hasChannel, To: active, Do: (*communication).start},
	{From: fsm.In(inactive), On: activate, To: queued, Do: (*communication).enqueue},
	{From: fsm.In(queued), On: activate, Do: func(g *communication, c *servedCell) { g.reject(c, tsdu.AlreadyActivated) }},
	{From: fsm.In(queued), On: channelFree, If: (*communication).hasChannel, To: active, Do: (*communication).start},
	{From: fsm.In(queued), On: channelFree, Do: (*communication).wait},
	{From: fsm.In(queued), On: "queueing", To: inactive, Do: (*communication).giveUp},
	{From: fsm.In(active), On: activate, Do: (*communication).refresh},
	{From: fsm.In(active), On: "D774", Do: (*communication).repeat},
	{From: fsm.In(active), On: silence, To: inactive, Do: (*communication).rest},
	{On: disperse, To: inactive, Do: (*communication).disperse},
}}

// communication returns that of a group, or with emergencyChannel of a cell, or nil.
func (c *servedCell) communication(group int64) *communication {
	i := slices.IndexFunc(c.network.groups, func(g *communication) bool {
		return g.group == group && (g.emergencyIn == nil || g.emergencyIn == c)
	})
	if i < 0 {
		return nil
	}
	return c.network.groups[i]
}

func (c *servedCell) newCommunication(group int64) *communication {
	if g := c.communication(group); g != nil {
		return g
	}
	g := &communication{network: c.network, group: group, coverage: talkGroupCoverage}
	g.machine = groupTable.New(g, c.Observer, c.network.now)
	c.network.groups = append(c.network.groups, g)
	return g
}

func (g *communication) covers(c *servedCell) bool {
	if g.emergencyIn != nil {
		return g.emergencyIn == c
	}
	return g.priority != 0 || len(c.Groups) == 0 || slices.Contains(c.Groups, g.group)
}

// requestActivation follows 5.5.5 and 5.7.11.
func (s *session) requestActivation(t *tsdu.Typed) {
	group := int64(emergencyChannel)
	if t.Code == tsdu.UGroupActivation {
		group = t.Groups[0]
	}
	s.activate(group, s.subscriber.inService() || group == emergencyChannel)
}

func (c *servedCell) activate(group int64, allowed bool) *communication {
	unknown := group == emergencyChannel && c.communication(group) == nil
	g := c.newCommunication(group)
	switch {
	case !allowed:
		g.reject(c, tsdu.CallerBarred)
	case unknown || !g.covers(c):
		g.reject(c, tsdu.OutOfCoverage)
	default:
		g.machine.Fire(activate, c)
	}
	g.forgetIfUnused()
	return g
}

// Activate activates the target group from a dispatcher's position in a cell, and
// keeps its channel for the request's seconds at least.
func (c *Controller) Activate(cell int, request *station.Request) {
	if g := c.cells[cell].activate(request.Target.Value, true); g.machine.In(active) {
		g.circuit.active = c.now + request.Seconds
		request.Succeed()
	} else {
		request.Fail("no channel, or out of coverage")
	}
}

func (g *communication) forgetIfUnused() {
	if g.priority == 0 && g.machine.In(inactive) {
		g.network.groups = slices.DeleteFunc(g.network.groups, func(other *communication) bool { return other == g })
	}
}

func (g *communication) hasChannel(from *servedCell) bool {
	if from != nil {
		g.origin = from
	}
	return g.origin.freeChannel() != nil
}

func (g *communication) activation() tsdu.Activation {
	return tsdu.Activation{Hook: 1, Group: int(g.group)}
}

func (g *communication) reject(c *servedCell, cause tsdu.Cause) {
	var t tsdu.TSDU = &tsdu.GroupReject{Activation: g.activation(), Coverage: g.coverage, Cause: cause}
	if g.group == emergencyChannel {
		t = &tsdu.Typed{Code: tsdu.DECHReject, Cause: cause}
	}
	c.send(mac.AllStations, groupApplication, t, false)
}

// enqueue keeps the request for a while. The indication of 5.5.8 is optional, and
// has no public coding.
func (g *communication) enqueue(*servedCell) {
	start(g.machine, g.network.parameters, "queueing")
	g.wait(nil)
}

func (g *communication) wait(*servedCell) { g.machine.StartInState(channelFree, retrySeconds) }

func (g *communication) giveUp(*servedCell) {
	g.reject(g.origin, tsdu.LackOfResources)
	g.forgetIfUnused()
}

// start follows 5.5.9 and 5.7.12.
func (g *communication) start(*servedCell) {
	g.circuit = g.network.newCircuit("group_inactivity", func() { g.machine.Fire(silence, nil) })
	g.refresh(nil)
	for _, t := range g.circuit.channels {
		t.cell.control.Page(mac.Address(g.group) & 0xfff)
	}
}

func (g *communication) refresh(*servedCell) {
	// A terminal needs about this long to get to the channel and start talking.
	const arrival = 0.5
	g.circuit.active = max(g.circuit.active, g.network.now+arrival)
	g.indicate(false)
	g.machine.StartInState("D774", g.network.parameters["D551"]) // the second follows the page
}

func (g *communication) repeat(*servedCell) { g.indicate(true) }

// indicate takes in any cell that now has a channel free.
func (g *communication) indicate(again bool) {
	period := "D774"
	for _, c := range g.network.cells {
		if !g.covers(c) || g.circuit.extend(c) == nil {
			continue
		}
		t := g.circuit.in(c)
		routine, info := again && t.call.Number != 0, l3.CallInfo{Group: true, Emergency: g.priority >= tsdu.Crisis}
		if g.emergencyIn != nil {
			period = "D756"
			c.send(mac.AllStations, emergencyApplication, &tsdu.Typed{Code: tsdu.DECHActivation, Assignment: t.assignment}, routine)
		} else {
			info.Target = l3.Some(g.group)
			c.send(mac.AllStations, groupApplication,
				&tsdu.GroupActivation{Activation: g.activation(), Coverage: g.coverage, Assignment: t.assignment, Key: c.key()}, routine)
		}
		t.announce(info)
	}
	g.machine.StartInState("D774", g.network.parameters[period])
}

// rest follows 5.5.13.
func (g *communication) rest(*servedCell) {
	g.circuit.release(tsdu.DGroupIdle, tsdu.VoiceInactivity)
	g.forgetIfUnused()
}

// disperse follows 5.5.12 and 5.7.17.
func (g *communication) disperse(*servedCell) {
	if g.circuit != nil {
		g.circuit.release(tsdu.DGroupEnd, tsdu.Normal)
	}
	g.priority = 0
	g.forgetIfUnused()
	g.network.groupsChanged()
}

func (c *Controller) groupsChanged() {
	for _, cell := range c.cells {
		cell.groupsChanged()
	}
}

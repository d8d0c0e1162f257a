package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

const (
	// systemVersion and talkGroupCoverage are as real cells have sent them.
	systemVersion, talkGroupCoverage = 6, 200
	// mostNeighbours fit one message, and mostListed one section of the group list.
	mostNeighbours, mostListed = 15, 63
	// timeUnit is the seconds of a TLR unit (5.1.2.10), whose coding is not public.
	timeUnit = 900
)

// servedCell is a cell of the network, with its broadcast application (5.1).
type servedCell struct {
	CellConfig
	network  *Controller
	control  *mac.Cell
	traffic  []*trafficChannel
	sessions []*session
	lastTTI  mac.Address
	revision int
}

func (c *Controller) newCell(config CellConfig) *servedCell {
	cell := &servedCell{CellConfig: config, network: c, lastTTI: firstTTI - 1, revision: 1}
	cell.control = mac.NewCell(mac.Handler{Message: cell.receive, Broken: cell.linkBroken}, cell.systemInfo)
	for _, number := range config.Channels[1:] {
		cell.traffic = append(cell.traffic, &trafficChannel{cell: cell, number: number})
	}
	cell.every("D720", func() { cell.listGroups(true) })
	cell.every("D723", cell.listNeighbours)
	return cell
}

func (c *servedCell) every(period string, do func()) {
	var again func()
	again = func() {
		do()
		c.network.after(c.network.parameters[period], again)
	}
	c.network.after(0, again)
}

func (c *servedCell) id() tsdu.Cell { return tsdu.Cell{Switch: c.Switch, Station: c.Station} }

func (c *servedCell) systemInfo(half int) mac.Message {
	info := &tsdu.SystemInfo{
		SecondBlock: half%2 == 1, Clear: c.KeyIndex == 0, Attach: c.Attach,
		Country: c.Country, Network: c.Network, Version: systemVersion, BaseNetwork: c.BaseNetwork, Cell: c.id(),
		Region: int(tsdu.RFSI(int64(c.Region)).Digits), UplinkScrambling: int(c.UplinkCode),
		Time: int(c.network.now/timeUnit) & 0xff, RegistrationClass: c.RegistrationClass, Superframe: half / 2 & 0xfff,
	}
	if c.TwicePaged {
		info.Multiplex = 1
	}
	if half == 0 {
		c.Observer.Event(&l3.System{ID: pdu.Fields{
			pdu.IntField("country", c.Country), pdu.IntField("network", c.Network), pdu.IntField("base_network", c.BaseNetwork),
			pdu.IntField("switch", c.Switch), pdu.IntField("station", c.Station), pdu.IntField("scrambling", c.DownlinkCode),
		}})
	}
	m := c.network.datagram(mac.AllStations, broadcastApplication, info)
	m.Routine = true
	return m
}

// send queues a datagram on the SDCH.
func (c *servedCell) send(to mac.Address, app application, t tsdu.TSDU, routine bool) {
	m := c.network.datagram(to, app, t)
	m.Routine = routine
	c.control.Send(m)
}

// sendEverywhere is send on every channel that is in use too.
func (c *servedCell) sendEverywhere(to mac.Address, app application, t tsdu.TSDU, routine bool) {
	c.send(to, app, t, routine)
	for _, channel := range c.traffic {
		if channel.circuit != nil {
			channel.signal(to, app, t, routine)
		}
	}
}

func (c *servedCell) listNeighbours() {
	list := &tsdu.Neighbours{HasCells: true}
	for _, other := range c.network.cells {
		if other != c && len(list.Cells) < mostNeighbours {
			list.Adjacent = append(list.Adjacent, tsdu.Neighbour{Channel: other.Channels[0], SameNetwork: other.BaseNetwork == c.BaseNetwork})
			list.Cells = append(list.Cells, other.id())
		}
	}
	c.send(mac.AllStations, broadcastApplication, list, true)
}

// groupsChanged announces a new group list (5.1.3).
func (c *servedCell) groupsChanged() {
	const revisions = 7
	c.revision = c.revision%revisions + 1
	c.control.Page(mac.AllStations)
	c.listGroups(false)
}

func (c *servedCell) listGroups(routine bool) {
	list := &tsdu.GroupList{Revision: c.revision, Coverages: []tsdu.Coverage{{ID: talkGroupCoverage}}}
	var compositions []tsdu.TSDU
	for _, g := range c.network.groups {
		switch {
		case g.emergencyIn == c:
			list.Emergencies = append(list.Emergencies, c.id())
		case g.emergencyIn == nil && g.priority != 0:
			list.OpenChannels = append(list.OpenChannels, tsdu.OpenChannel{Coverage: g.coverage, Group: int(g.group), Priority: g.priority})
			if len(g.members) > 0 {
				compositions = append(compositions, &tsdu.GroupComposition{Group: int(g.group), Members: g.members})
			}
		}
	}
	for _, t := range append([]tsdu.TSDU{list}, compositions...) {
		c.send(mac.AllStations, broadcastApplication, t, routine)
	}
}

func (c *servedCell) session(tti mac.Address) *session {
	if i := slices.IndexFunc(c.sessions, func(s *session) bool { return s.tti == tti }); i >= 0 {
		return c.sessions[i]
	}
	return nil
}

func (c *servedCell) receive(m *mac.Message) {
	s := c.session(m.Address)
	switch t := tsduOf(m, false); {
	case s == nil && m.Address >= firstRTI && m.Address < firstRTI+rtis:
		c.assignTTI(m.Address)
	case s == nil || t == nil:
	case m.Kind == mac.Access:
		s.takeShort(t.(*tsdu.Typed))
	default:
		s.receive(m, t)
	}
}

func (c *servedCell) linkBroken(tti mac.Address) {
	if s := c.session(tti); s != nil {
		s.machine.Fire(broken, nil)
	}
}

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a network's side of mobility management (clause 16).

// operatorOrder waits for the uplink PDU of a name.
type operatorOrder struct {
	answer  string
	until   float64
	request *station.Request
}

func (m *member) answered(name string) {
	if i := slices.IndexFunc(m.orders, func(o operatorOrder) bool { return o.answer == name }); i >= 0 {
		m.orders[i].request.Succeed()
		m.orders = slices.Delete(m.orders, i, i+1)
	}
}

func (m *member) expireOrders(now float64) {
	for len(m.orders) > 0 && m.orders[0].until <= now {
		m.orders[0].request.Fail(noAnswer)
		m.orders = m.orders[1:]
	}
}

// command sends a PDU to a radio. The request succeeds with the radio's answer.
func (c *Controller) command(request *station.Request, m *member, name string, body part, answer string) {
	// More than a radio in the deepest economy sleeps.
	const answerSeconds = 30
	m.orders = append(m.orders, operatorOrder{answer, c.now + answerSeconds, request})
	c.page(m, name, body, func(*baseCell) mac.Outgoing { return mac.Outgoing{} }, func(reached bool) {
		if i := slices.IndexFunc(m.orders, func(o operatorOrder) bool { return o.request == request }); i >= 0 && !reached {
			m.orders = slices.Delete(m.orders, i, i+1)
			request.Fail("not reachable")
		}
	})
}

// Reregister orders the request's radio to register again and to report its groups (16.4.3).
func (c *Controller) Reregister(request *station.Request) {
	if m := c.registered(request); m != nil {
		c.command(request, m, "D-LOCATION UPDATE COMMAND", &dLocationUpdateCommand{reportGroups: true}, "U-LOCATION UPDATE DEMAND")
	}
}

// Assign attaches a group in the request's radio, or detaches it (16.8.1).
func (c *Controller) Assign(request *station.Request, group uint32, detach bool) {
	if m := c.registered(request); m != nil {
		p := &dAttach{wantsAcknowledgement: true, options: downlinkChanges([]groupChange{changeOf(group, detach)})}
		c.command(request, m, "D-ATTACH/DETACH GROUP IDENTITY", p, "U-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT")
	}
}

// Economize gives the request's radio an energy economy group (16.7.1).
func (c *Controller) Economize(request *station.Request, group mac.EconomyGroup) {
	if m := c.registered(request); m != nil {
		// The old group holds until the radio answers.
		p := &dEnergySaving{energySaving: economyStart(m.cell, group)}
		c.command(request, m, "D-CHANGE OF ENERGY SAVING MODE REQUEST", p, "U-CHANGE OF ENERGY SAVING MODE RESPONSE")
	}
}

func economyStart(cell *baseCell, group mac.EconomyGroup) energySaving {
	start := cell.base.EconomyStart(group)
	return energySaving{uint8(group), uint8(start.Frame), uint8(start.Multiframe)}
}

func (c *Controller) setEconomy(m *member, group mac.EconomyGroup) {
	m.economy = group
	for _, cell := range c.cells {
		cell.base.SetEconomy(m.ssi, group)
	}
}

// grantEconomy gives a radio as much as its cell allows of what it asks for.
func (c *Controller) grantEconomy(m *member, asked uint8) energySaving {
	c.setEconomy(m, min(mac.EconomyGroup(asked), m.cell.DeepestEconomy))
	return economyStart(m.cell, m.economy)
}

func (c *Controller) register(cell *baseCell, ssi uint32, p *uLocationUpdateDemand) {
	const itsiUnknown rejectCause = 1
	m := c.bySSI[ssi]
	if m == nil || slices.Contains(cell.Barred, ssi) {
		cause := rejectCause(cell.RejectCause)
		if m == nil {
			cause = itsiUnknown
		} else {
			c.deregister(m)
		}
		c.tell(&member{ssi: ssi, cell: cell}, "D-LOCATION UPDATE REJECT", &dLocationUpdateReject{kind: p.kind, cause: cause},
			mac.Outgoing{Sent: onAir(cell.Observer, func() []l3.Event {
				return []l3.Event{&l3.Registration{Radio: int64(ssi), Action: l3.Register, Result: l3.Refused, Cause: cause.String()}}
			})})
		return
	}
	if p.kind == itsiAttach {
		c.deregister(m)
	}
	m.cell = cell
	// The types that a radio sends have the same codes in the answer (table 16.68).
	accept, truth := &dLocationUpdateAccept{kind: acceptType(p.kind)}, func() []l3.Event { return nil }
	if given := c.grantEconomy(m, p.energyMode.value); p.energyMode.present {
		accept.energySaving = some(given)
	}
	if demand, ok := find[groupLocationDemand](&p.options); ok {
		answer := &groupLocationAccept{}
		answer.answer, truth = m.changeGroups(&demand.options, demand.detachAll)
		accept.options = withElement(mmDownlinkElements, "group_identity_location_accept", answer)
	}
	c.tell(m, "D-LOCATION UPDATE ACCEPT", accept, mac.Outgoing{Sent: onAir(cell.Observer, func() []l3.Event {
		return append([]l3.Event{&l3.Registration{Radio: int64(ssi), Action: l3.Register, Result: l3.Accepted}}, truth()...)
	})})
	m.answered("U-LOCATION UPDATE DEMAND")
}

func (c *Controller) deregister(m *member) {
	m.cell, m.groups = nil, nil
	c.setEconomy(m, 0)
	for _, call := range c.calls {
		call.machine.Fire(partyGone, signal{from: m, cause: causeNotReachable})
	}
}

func downlinkChanges(changes []groupChange) options {
	return withElement(mmDownlinkElements, "group_identity_downlink", &downlinkGroups{changes})
}

// changeGroups makes the changes that a radio asks for, but for attachments that its
// cell bars. It returns the answer, which lists them all, and its description.
func (m *member) changeGroups(asked *options, detachAll bool) (dAttachAcknowledgement, func() []l3.Event) {
	if detachAll {
		m.groups = nil
	}
	list, _ := find[uplinkGroups](asked)
	var accepted, answers []groupChange
	var refused []uint32
	for _, wish := range list.changes {
		change := changeOf(wish.gssi, wish.detach)
		if !wish.detach && slices.Contains(m.cell.Barred, wish.gssi) {
			// Its reason is "unknown group identity" (table 16.52).
			change, refused = groupChange{gssi: wish.gssi, detach: true}, append(refused, wish.gssi)
		} else {
			accepted = append(accepted, change)
		}
		m.groups, answers = change.applied(m.groups), append(answers, change)
	}
	return dAttachAcknowledgement{rejected: len(refused) > 0, options: downlinkChanges(answers)},
		func() []l3.Event { return changeTruth(m.ssi, accepted, refused) }
}

// mobility takes the other MM PDUs of a registered radio.
func (c *Controller) mobility(m *member, p *packet) {
	switch body := p.body.(type) {
	case *uITSIDetach:
		c.deregister(m)
	case *uAttach:
		answer, truth := m.changeGroups(&body.options, body.detachAll)
		c.tell(m, "D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", &answer, mac.Outgoing{Sent: onAir(m.cell.Observer, truth)})
	case *uAttachAcknowledgement:
		list, _ := find[uplinkGroups](&body.options)
		for _, change := range list.changes {
			m.groups = change.applied(m.groups)
		}
	case *uEnergySaving:
		if p.Name() == "U-CHANGE OF ENERGY SAVING MODE RESPONSE" {
			c.setEconomy(m, mac.EconomyGroup(body.mode))
		} else {
			c.tell(m, "D-CHANGE OF ENERGY SAVING MODE RESPONSE", &dEnergySaving{energySaving: c.grantEconomy(m, body.mode)}, mac.Outgoing{})
		}
	}
	m.answered(p.Name())
}

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a network's forwarding of status and short data. It stores nothing.

func (c *Controller) downlinkMessage(from uint32, m *ShortMessage) (name string, body part) {
	if m.status.present {
		return "D-STATUS", &dStatus{caller: ssiParty(from), status: m.status.value}
	}
	return "D-SDS-DATA", &dSDSData{caller: ssiParty(from), data: m.shortData(&c.encoder)}
}

func (c *Controller) forward(from *member, target uint32, m ShortMessage) {
	// The message outlives the burst that its bits are in.
	m.fixed, m.transport.data = slices.Clone(m.fixed), slices.Clone(m.transport.data)
	to := c.bySSI[target]
	name, body := c.downlinkMessage(from.ssi, &m)
	outgoing := func(cell *baseCell) mac.Outgoing {
		return mac.Outgoing{To: target, Sent: onAir(cell.Observer, func() []l3.Event { return m.events(from.ssi, target, to == nil) })}
	}
	failed := func(status deliveryStatus) {
		if m.wantsReport() && from.cell != nil {
			report := m.report(status)
			name, body := c.downlinkMessage(target, &report)
			c.page(from, name, body, func(*baseCell) mac.Outgoing { return mac.Outgoing{} }, func(bool) {})
		}
	}
	switch {
	case to == nil:
		if !c.sendToGroup(target, name, body, outgoing) {
			failed(unknownDestination)
		}
	case to.cell == nil:
		failed(destinationNotRegistered)
	default:
		c.page(to, name, body, outgoing, func(reached bool) {
			if !reached {
				failed(destinationNotReachable)
			}
		})
	}
}

// sendToGroup sends a PDU wherever a group's members may be, and reports whether it has any.
func (c *Controller) sendToGroup(group uint32, name string, body part, outgoing func(*baseCell) mac.Outgoing) (sent bool) {
	for _, cell := range c.cells {
		if len(c.listeners(cell, group)) == 0 {
			continue
		}
		out := outgoing(cell)
		out.SDU, sent = c.encode(name, body), true
		c.callOut(cell, out)
		for _, channel := range c.channelsOf(cell, group) {
			cell.base.Broadcast(out, channel, groupCopies, 0)
		}
	}
	return sent
}

package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// receive repeats what a party sends on from.
func (c *call) receive(from *bearer, in Reception) {
	if !c.machine.In(stActive, stCeasing) {
		return
	}
	switch p := in.PDU.(type) {
	case nil:
		if in.Kind == mac.Voice && from.talking {
			c.repeatSpeech(from, in.Payload)
		}
	case *VoiceUser:
		if in.Kind == mac.Terminator {
			c.endItem(from)
		} else if !from.talking {
			c.beginItem(from, p)
		}
	case *Maintenance:
		if p.Source == c.Source || p.Source == c.Target && !c.Kind.toGroup() {
			c.endItem(from)
			c.end("hung up")
		}
	case *packetHeader:
		from.occupy(int(p.blocks))
		c.hold(2 * int(p.blocks))
	case *responseHeader:
		c.repeat(from, carrying(p))
	case *ipDatagram:
		c.repeatPacket(from, in)
	}
}

// outlets returns the bearers that repeat what comes in on one.
func (c *call) outlets(from *bearer) []*bearer {
	return slices.DeleteFunc(slices.Clone(c.bearers), func(b *bearer) bool {
		return c.Kind.duplex() && (b.Slot == from.Slot || c.grantFor(b) == nil)
	})
}

func (c *call) repeat(from *bearer, t *Transmission) {
	for _, b := range c.outlets(from) {
		b.enqueue(t)
	}
}

func (c *call) repeatPacket(from *bearer, in Reception) {
	header, datagram, ok := packetOf(in)
	if !ok {
		return
	}
	from.busyUntil = 0
	c.repeat(from, &Transmission{kind: mac.Packet, header: header, PDU: datagram})
	if c.hold(int(header.blocks)); c.packet == l3.Some(datagram.identification) {
		return
	}
	c.packet = l3.Some(datagram.identification)
	for _, b := range c.outlets(from) {
		b.cell.Observer.Event(&l3.Message{Source: party(header.Source), Target: party(header.Target), Group: header.group, Data: datagram.payload.Hex()})
	}
}

func (c *call) beginItem(from *bearer, lc *VoiceUser) {
	outlets := c.outlets(from)
	if slices.ContainsFunc(outlets, (*bearer).relaysSpeech) {
		return
	}
	from.talking, from.talker = true, lc.Source
	from.occupy(2 * superframeBursts)
	for _, b := range outlets {
		b.queue = append(b.queue, &relayed{lc: lc, open: true})
	}
	if c.hold(0); c.talker != lc.Source {
		c.talker = lc.Source
		c.report(l3.Update)
	}
}

func (c *call) repeatSpeech(from *bearer, speech []uint8) {
	from.occupy(2 * superframeBursts)
	c.hold(superframeBursts)
	for _, b := range c.outlets(from) {
		item := b.queue[len(b.queue)-1]
		item.speech = append(item.speech, speech...)
	}
}

func (c *call) endItem(from *bearer) {
	if !from.talking {
		return
	}
	from.talking, from.busyUntil = false, 0
	for _, b := range c.outlets(from) {
		for _, item := range b.queue {
			item.open = false
		}
	}
}

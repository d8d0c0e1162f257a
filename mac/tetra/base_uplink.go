package tetra

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// baseUplink is a base station's receiver. Unlike a [Receiver] it knows whose each
// reserved slot is, and so whose fragments it holds (23.4.3.1.2).
type baseUplink struct {
	coder  coder
	upper  upperMAC
	cell   cellState
	blocks [2]decoded

	// These describe the burst in hand. sender starts as the owner of its slot.
	on            *physical
	owner, sender *peer
	message       fragments
}

// Burst takes the next burst from the [phy.Framer] of a carrier's uplink, by the
// carrier's index.
func (b *Base) Burst(carrier int, burst *phy.Burst) phy.Verdict {
	// The guard period allows for 7 symbols of path delay.
	const slackBits = 14
	position := (burst.UplinkTime()*phy.Rate-uplinkDelayBits)/subslotBits - 2*uplinkLagSlots
	half := int(math.Round(position))
	slot, subslot := half/2, half%2
	if half < 0 || math.Abs(position-float64(half))*subslotBits > slackBits || subslot == 1 && burst.Training != phy.Extended {
		return phy.Rejected
	}
	u, p := &b.uplink, &b.carriers[carrier].slots[slot%slotsPerFrame]
	if !p.inUse() {
		return phy.Rejected
	}
	use := p.plan(slot / slotsPerFrame)
	traffic := use.traffic && burst.Training != phy.Extended
	if traffic {
		p.relay(burst)
	}
	switch {
	case traffic && burst.Training == phy.OneChannel:
	case u.coder.decodeUplink(&u.blocks, burst, b.transmitter.scrambler, surpriseEvidence):
		b.readBlocks(p, use.owners[subslot], origin{time: burst.UplinkTime(), tdma: timeOfSlot(slot), link: Uplink, cell: &u.cell})
	default:
		if burst.Training == phy.Extended && use.owners[subslot] == nil {
			p.collided()
		}
		return phy.Rejected
	}
	return phy.Isolated
}

// relay hands up a talker's slot, unless part of it has been stolen.
func (p *physical) relay(burst *phy.Burst) {
	if p.call == nil || p.call.Traffic == nil || burst.Training != phy.OneChannel {
		return
	}
	soft, traffic := burst.Append(nil, phy.UplinkBlocks), make(fec.Bits, slotBlockBits)
	p.base.transmitter.scrambler.descramble(soft)
	fec.Harden(traffic, soft)
	p.call.Traffic(traffic)
}

func (b *Base) readBlocks(p *physical, owner *peer, o origin) {
	u := &b.uplink
	u.on, u.owner, u.sender, u.message, o.message = p, owner, owner, fragments{}, &u.message
	if owner != nil {
		u.message, owner.message = owner.message, fragments{}
	}
	for i := range u.blocks {
		if block := &u.blocks[i]; block.ok {
			o.channel = block.channel
			u.upper.block(&o, block.bits())
		}
	}
	if u.sender != nil && o.channel != STCH {
		u.sender.message = u.message
	}
}

// receive takes one PDU of the burst in hand.
func (b *Base) receive(m *Message) {
	u := &b.uplink
	h, ok := m.MAC.(header)
	if !ok || h.envelope().null {
		return
	}
	if m.Address.Kind != SSI || b.config.Hears != nil && !b.config.Hears(m) {
		u.message.open = false
		return
	}
	q := b.peer(m.Address.Value)
	u.sender, q.at, q.heard = q, u.on, b.frame()
	b.activate(q)
	if _, access := h.(*Access); access && u.owner != q {
		q.accessed = true
	}
	if request := requestOf(h); request.Present {
		// More than the longest message takes is granted when it is asked for again.
		q.wants = min(reservedSlots[request.Reservation], longestDelay)
	}
	llc, basic := m.LLC.(*BasicLink)
	// A mobile that is heard on its new channel has had the allocation.
	arrived := q.link.begun && q.link.queue[0].Allocation != nil && q.link.queue[0].Allocation.on == u.on
	if basic && q.link.acknowledgedBy(llc) || arrived {
		q.finish(true)
	}
	if basic && q.link.accept(llc, m) {
		b.config.Deliver(m)
	}
}

func requestOf(h header) CapacityRequest {
	switch p := h.(type) {
	case *Access:
		return p.Request
	case *Data:
		return p.Request
	case *SubslotEnd:
		return p.Request
	case *UplinkEnd:
		return p.Request
	}
	return CapacityRequest{}
}

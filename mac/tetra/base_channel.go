package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// physical is one timeslot of a base station's carrier, in both directions.
type physical struct {
	base     *Base
	carrier  *carrier
	timeslot int
	// call is nil on the control channel and on an unallocated one, which stays so
	// until the frame reusable.
	call     *Assignment
	reusable int

	notices []*notice
	split   *split
	// plans holds the use of the uplink in the frames around the current one.
	plans [64]plan
	// contention is the base frame length, as coded, and changed its last change.
	contention uint8
	changed    int
}

// notice is a message that goes without acknowledgement.
type notice struct {
	Outgoing
	copies int
	awake  EconomyGroup
}

// Assignment is a call's use of one timeslot.
type Assignment struct {
	// Traffic, if set, takes the 432 type-4 bits of each of the talker's slots.
	Traffic func(fec.Bits)

	on     *physical
	marker UsageMarker
	talker uint32
	relays bool
	// flowing is set once the signalling that began a transmission is through.
	flowing, closed bool
	// since is the frame in which it was closed, or the floor last changed.
	since  int
	frames []fec.Bits
}

// Spare reports whether [Base.Assign] would find a channel.
func (b *Base) Spare() bool { return b.spare() != nil }

func (b *Base) spare() *physical {
	for _, c := range b.carriers {
		for i := range c.slots {
			if p := &c.slots[i]; !c.outOfOrder && p != b.control && p.call == nil && b.frame() >= p.reusable {
				return p
			}
		}
	}
	return nil
}

// Assign takes a channel for a call, or returns nil if all are in use.
func (b *Base) Assign() *Assignment {
	p := b.spare()
	if p == nil {
		return nil
	}
	if b.marker = (b.marker + 1) % (1 << usageMarkerBits); !b.marker.Traffic() {
		b.marker = CommonAndAssignedControl + 1
	}
	p.call = &Assignment{on: p, marker: b.marker}
	return p.call
}

// Place returns the carrier's number and downlink frequency, and the timeslot.
func (a *Assignment) Place() (carrier int, hz int64, timeslot int) {
	return a.on.carrier.number, a.on.carrier.hz, a.on.timeslot
}

// OutOfOrder reports whether the channel's carrier is.
func (a *Assignment) OutOfOrder() bool { return a.on.carrier.outOfOrder }

// SetFloor gives the uplink to a talker, or with 0 to nobody, and says whether the
// downlink carries traffic. Signalling that is queued goes first, with whole slots.
func (a *Assignment) SetFloor(talker uint32, downlinkTraffic bool) {
	a.talker, a.relays, a.flowing, a.since, a.frames = talker, downlinkTraffic, false, a.on.base.frame(), nil
}

// Relay queues a slot of traffic for the downlink, and keeps the bits.
func (a *Assignment) Relay(traffic fec.Bits) {
	const mostQueued = 4
	if a.relays && len(a.frames) < mostQueued {
		a.frames = append(a.frames, traffic)
	}
}

// Close gives the channel up once its queued signalling is through.
func (a *Assignment) Close() {
	a.SetFloor(0, false)
	a.closed = true
}

func (a *Assignment) allocation() Allocating {
	// Both directions, and every frame monitored while transmitting (table 21.86).
	const both, everyFrame = 0b11, 0b11
	c := a.on.carrier
	return Allocating{HasAllocation: true, Allocation: ChannelAllocation{
		Type: Replace, Timeslots: uint8(timeslotOf(TDMATime{Slot: a.on.timeslot})), Directions: both,
		Carrier: c.number, HasBand: c.band != a.on.base.control.carrier.band, Band: c.band, MonitoringPattern: everyFrame,
	}}
}

func (p *physical) inUse() bool { return p.call != nil || p == p.base.control }

func (p *physical) downlinkTraffic() bool { return p.call != nil && p.call.flowing && p.call.relays }

// talker is whoever has the uplink in frames 1 to 17, or 0.
func (p *physical) talker() uint32 {
	if p.call == nil || !p.call.flowing {
		return 0
	}
	return p.call.talker
}

// settle starts a call's traffic or frees its channel, once signalling has ended.
func (p *physical) settle() {
	// Mobiles leave after N.208 = 3 unallocated slots, of which some may be lost.
	const patienceFrames, restFrames = framesPerMulti, 6
	a, b := p.call, p.base
	if a == nil || a.flowing {
		return
	}
	signalling := len(p.notices) > 0 || p.split != nil || slices.ContainsFunc(b.active, func(q *peer) bool { return q.at == p })
	if signalling && b.frame() < a.since+patienceFrames {
		return
	}
	if a.flowing = a.talker != 0 || a.relays; !a.closed {
		return
	}
	p.call, p.reusable, p.notices, p.split, p.contention = nil, b.frame()+restFrames, nil, nil, leastContention
	for _, q := range b.peers {
		if q.at == p {
			q.at, q.accessed, q.wants = b.control, false, noCapacity
		}
	}
}

package tetra

import "slices"

// The base frame lengths of table 21.85 that are no length, and the subslots of the
// rest.
const (
	reservedSubslot = 0
	clchSubslot     = 1
	ongoingFrame    = 2
)

var baseFrameLengths = [16]int{0, 0, 0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32}

// leastContention is the base frame length of a quiet channel: 2 subslots.
const leastContention = 4

// The values of table 21.95 that are no count.
const (
	firstSubslot  = 0
	secondSubslot = 15
	longestDelay  = 13
)

// plan is the use of one uplink slot.
type plan struct {
	frame int
	// owners holds whom each subslot is reserved for.
	owners  [2]*peer
	traffic bool
}

func (p *physical) plan(frame int) *plan {
	slot := &p.plans[frame%len(p.plans)]
	if slot.frame != frame {
		*slot = plan{frame: frame}
	}
	return slot
}

// grant is uplink capacity: one subslot, or whole slots in some frames.
type grant struct {
	SlotGrant
	frames []int
}

// subslots returns the range of those that a grant covers in each of its slots.
func (g SlotGrant) subslots() (from, to int) {
	switch g.Capacity {
	case firstSubslot:
		return 0, 1
	case secondSubslot:
		return 1, 2
	}
	return 0, 2
}

// slots calls use with each slot of a grant that was sent at a time, and how many
// frames later it is, until that returns false (23.5.2.2.2).
func (g SlotGrant) slots(sent TDMATime, use func(t TDMATime, delay int) bool) {
	count := 1
	if g.Capacity != secondSubslot {
		count = max(reservedSlots[g.Capacity], 1)
	}
	for delay := int(g.Delay); count > 0; delay++ {
		t := sent.Add(delay * slotsPerFrame)
		if t.carriesBSCH() && delay > int(g.Delay) {
			continue
		}
		if count--; !use(t, delay) {
			return
		}
	}
}

// findGrant returns the earliest free subslot, for 0, or run of slots. It is not
// Present if there is none.
func (p *physical) findGrant(slots int) grant {
	capacities := []uint8{firstSubslot, secondSubslot}
	if slots > 0 {
		if p.talker() != 0 {
			slots = 1
		}
		index, _ := slices.BinarySearch(reservedSlots[:], slots)
		capacities = []uint8{uint8(index)}
	}
	for delay := range uint8(longestDelay + 1) {
		for _, capacity := range capacities {
			g := grant{SlotGrant: SlotGrant{Present: true, Capacity: capacity, Delay: delay}}
			from, to := g.subslots()
			g.slots(timeOfSlot(p.base.slot), func(t TDMATime, delay int) bool {
				g.frames = append(g.frames, p.base.frame()+delay)
				owners := p.plan(p.base.frame() + delay).owners
				g.Present = owners[from] == nil && owners[to-1] == nil && (from > 0 || !t.carriesBSCH()) &&
					(p.talker() == 0 || t.Frame == controlFrame)
				return g.Present
			})
			if g.Present {
				return g
			}
		}
	}
	return grant{}
}

func (p *physical) reserve(g grant, q *peer) {
	from, to := g.subslots()
	for _, frame := range g.frames {
		owners := &p.plan(frame).owners
		owners[from], owners[to-1], q.granted = q, q, max(q.granted, frame)
	}
	if q.wants != noCapacity && g.Present {
		if q.wants -= len(g.frames); q.wants <= 0 {
			q.wants = noCapacity
		}
	}
}

// collided lengthens the access frame, which [physical.accessAssign] shortens again.
func (p *physical) collided() {
	p.contention, p.changed = min(p.contention+2, uint8(len(baseFrameLengths)-1)), p.base.frame()
}

// accessAssign returns the slot's ACCESS-ASSIGN (21.4.7.2). Every open subslot starts
// an access frame, under access code A.
func (p *physical) accessAssign(t TDMATime) *AccessAssign {
	const calmFrames = 6
	if frame := p.base.frame(); frame-p.changed >= calmFrames {
		p.contention, p.changed = max(p.contention-1, leastContention), frame
	}
	slot, fields := p.plan(p.base.frame()), [2]uint8{p.contention, p.contention}
	for i, owner := range slot.owners {
		if owner != nil || !p.inUse() {
			fields[i] = reservedSubslot
		}
	}
	if t.carriesBSCH() {
		fields[0] = clchSubslot
	}
	a := &AccessAssign{Frame18: t.Frame == controlFrame, Header: headerAssigned, Field1: fields[0], Field2: fields[1]}
	switch {
	case p == p.base.control:
		a.Header = headerCommon
	case a.Frame18 && p.downlinkTraffic() && fields[0] == fields[1]:
		a.Header, a.Field1 = headerMarkers, uint8(p.call.marker)
	case a.Frame18:
	case p.call == nil:
		a.Header, a.Field1, a.Field2 = headerMarkers, uint8(Unallocated), uint8(Unallocated)
	default:
		if a.Field1, a.Field2 = uint8(AssignedControl), min(fields[0], fields[1]); p.downlinkTraffic() {
			a.Field1 = uint8(p.call.marker)
		}
		if slot.traffic = p.talker() != 0 && slot.owners == [2]*peer{}; slot.traffic {
			a.Header, a.Field2 = headerMarkers, uint8(p.call.marker)
		}
	}
	return a
}

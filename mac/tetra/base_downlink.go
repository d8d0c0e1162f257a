package tetra

import (
	"errors"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// emit makes the channel's burst in the base station's current slot (9.5).
func (p *physical) emit() Emission {
	b, t := p.base, timeOfSlot(p.base.slot)
	e := Emission{Time: float64(b.slot) * slotSeconds, CarrierHz: p.carrier.hz, Slot: t.Slot}
	p.settle()
	var slot Slot
	switch items := p.items(); {
	case !p.inUse() && !t.carriesBNCH():
		slot.Blocks = []Block{b.bsch(&e, t), b.bnch(&e, t)}
	case p.downlinkTraffic() && t.Frame != controlFrame:
		slot = p.steal(&e, items)
	case t.carriesBSCH():
		slot.Blocks = []Block{b.bsch(&e, t), p.signalling(&e, SCHHD, items)}
	case t.carriesBNCH() || len(items) == 0 && p.split == nil:
		slot.Blocks = []Block{p.signalling(&e, SCHHD, items), b.bnch(&e, t)}
	default:
		slot.Blocks = []Block{p.signalling(&e, SCHF, items)}
	}
	assign := p.accessAssign(t)
	e.carry(assign, 0, nil, nil)
	aach, err := pdu.Encode(assign)
	b.fail(err)
	e.Blocks = append(slot.Blocks, Block{AACH, aach})
	e.Bits, err = b.transmitter.AppendDownlink(nil, assign, slot)
	b.fail(err)
	return e
}

func (b *Base) pack(channel Channel, units ...Unit) Block {
	block, err := Pack(Downlink, channel, units...)
	b.fail(err)
	return block
}

func (b *Base) bsch(e *Emission, t TDMATime) Block {
	// EN 300 392-2 V3.2.1 and later (table 21.76).
	const systemCode = 0b0011
	sync := &Sync{SystemCode: systemCode, ColourCode: uint8(b.config.Cell.ColourCode), Slot: t.Slot, Frame: t.Frame, Multiframe: t.Multiframe}
	e.carry(sync, 0, nil, nil)
	return b.pack(BSCH, Unit{sync, b.config.SyncSDU})
}

func (b *Base) bnch(e *Emission, t TDMATime) Block {
	info := b.config.SysInfo
	info.Hyperframe = uint16(t.Hyperframe)
	e.carry(&info, 0, nil, nil)
	return b.pack(BNCH, Unit{&info, b.config.SysInfoSDU})
}

// item is a MAC-RESOURCE that could go out in this slot, for a peer or a notice.
type item struct {
	peer   *peer
	notice *notice
	// out is nil if it only answers or grants.
	out *Outgoing

	header *Resource
	llc    *BasicLink
	sdu    fec.Bits
	grant  grant
}

// split is a message that is being sent in fragments (23.4.2.1.1).
type split struct {
	item
	rest fec.Bits
}

// items lists what waits for the channel. Answers go first, as a late one brings
// another random access, and then what must be sent while its receivers are awake.
func (p *physical) items() (items []item) {
	var others []item
	for _, q := range p.base.active {
		it := item{peer: q, out: q.due(p)}
		if q.at == p && (q.accessed || q.link.owed || q.wants != noCapacity) {
			items = append(items, it)
		} else if it.out != nil {
			others = append(others, it)
		}
	}
	p.notices = slices.DeleteFunc(p.notices, func(n *notice) bool { return n.copies == 0 || n.withdrawn() })
	for _, n := range p.notices {
		if it := (item{notice: n, out: &n.Outgoing}); n.awake == 0 {
			others = append(others, it)
		} else if p.base.frame()%n.awake.period() == 0 {
			items = append(items, it)
		}
	}
	return append(items, others...)
}

// prepare builds an item's PDU, and reports whether it has anything to say.
func (p *physical) prepare(it *item) bool {
	it.header = &Resource{}
	if q := it.peer; q == nil {
		it.header.Address = Address{SSI, it.out.To}
		it.llc, it.sdu = wrap(BasicLink{Type: BLUData}, it.out)
	} else {
		// A talker steals from its traffic to acknowledge. Any other needs a subslot.
		if it.out != nil && p.talker() != q.ssi {
			if it.grant = p.findGrant(0); !it.grant.Present {
				it.out = nil
			}
		} else if q.wants != noCapacity {
			it.grant = p.findGrant(q.wants)
		}
		it.header.Address, it.header.Grant = Address{SSI, q.ssi}, it.grant.SlotGrant
		it.header.RandomAccessAcknowledged = q.accessed && q.at == p
		it.llc, it.sdu = q.link.pdu(it.out, q.link.owed && q.at == p)
	}
	if it.out != nil && it.out.Allocation != nil {
		it.header.Allocating = it.out.Allocation.allocation()
		it.header.HasUsageMarker, it.header.UsageMarker = true, it.out.Allocation.marker
	}
	return it.llc != nil || it.header.RandomAccessAcknowledged || it.grant.Present
}

// begin notes that an item's first or only PDU goes out.
func (p *physical) begin(it *item) {
	q := it.peer
	if q == nil {
		it.notice.copies--
		return
	}
	if q.at == p {
		q.accessed, q.link.owed = false, false
	}
	if it.out != nil {
		q.link.begun, q.link.busy = true, true
		p.awaitAcknowledgement(q)
	}
}

func (p *physical) awaitAcknowledgement(q *peer) {
	q.deadline = max(p.base.frame()+p.base.config.Parameters.T251, q.granted+2)
}

// complete notes that an item's last or only PDU goes out.
func (p *physical) complete(e *Emission, last pdu.PDU, it *item) {
	e.carry(last, it.header.Address.Value, it.llc, it.out)
	if it.peer == nil {
		it.notice.Routine = true
		return
	}
	if p.reserve(it.grant, it.peer); it.out != nil {
		p.awaitAcknowledgement(it.peer)
	}
}

func (u Unit) size() int { return pdu.Measure(u.PDU.Layout) + len(u.SDU) }

// signalling fills one block: first with the next fragment, then with whole PDUs,
// and last with the start of one that does not fit.
func (p *physical) signalling(e *Emission, channel Channel, items []item) Block {
	const leastFirstFragment = 16
	var units []Unit
	room := channel.Bits()
	add := func(u Unit) { units, room = append(units, u), room-(u.size()+7)&^7 }
	if p.split != nil {
		if add(p.nextFragment(e, room)); p.split != nil {
			return p.base.pack(channel, units...)
		}
	}
	for i := 0; i < len(items) && room >= downlinkNullBits; i++ {
		it := &items[i]
		if !p.prepare(it) {
			continue
		}
		whole := Unit{it.header, it.sdu}
		if whole.size() <= room {
			add(whole)
			p.begin(it)
			p.complete(e, it.header, it)
			continue
		}
		start := *it.header
		start.Length, start.Allocating, start.Grant = StartOfFragmentation, Allocating{}, SlotGrant{}
		taken := min(room-pdu.Measure(start.Layout), len(it.sdu))
		if taken >= leastFirstFragment && (len(units) == 0 || whole.size() > SCHF.Bits()) {
			add(Unit{&start, it.sdu[:taken]})
			e.carry(&start, start.Address.Value, nil, nil)
			p.begin(it)
			p.split = &split{*it, it.sdu[taken:]}
			p.holdTimer()
			break
		}
	}
	return p.base.pack(channel, units...)
}

// holdTimer keeps T.251 from expiring before the next fragment, which in a call may
// be a multiframe away.
func (p *physical) holdTimer() {
	if q := p.split.peer; q != nil {
		q.deadline = p.base.frame() + 2*framesPerMulti
	}
}

// nextFragment returns a MAC-FRAG, or the MAC-END with the grant and the allocation.
func (p *physical) nextFragment(e *Emission, room int) Unit {
	s := p.split
	if s.header.Grant.Present {
		s.grant = p.findGrant(0)
	}
	if last := (Unit{&End{Grant: s.grant.SlotGrant, Allocating: s.header.Allocating}, s.rest}); last.size() <= room {
		p.complete(e, last.PDU, &s.item)
		p.split = nil
		return last
	}
	middle := Unit{PDU: &Frag{}}
	taken := min(len(s.rest), room-middle.size())
	middle.SDU, s.rest = s.rest[:taken], s.rest[taken:]
	e.carry(middle.PDU, s.header.Address.Value, nil, nil)
	p.holdTimer()
	return middle
}

// steal makes a slot of traffic, with the first item that fits in its place (23.8.4).
// Null PDUs stand in for traffic that has not come (figure D.2).
func (p *physical) steal(e *Emission, items []item) Slot {
	slot, first := Slot{}, Framing{Length: SecondHalfStolen}
	if frames := p.call.frames; len(frames) > 0 {
		slot.Traffic, p.call.frames, first = frames[0], frames[1:], Framing{}
	}
	for i := 0; i < len(items) && slot.Blocks == nil; i++ {
		if it := &items[i]; p.prepare(it) {
			it.header.Framing = first
			blocks, err := fragment(Unit{it.header, it.sdu}, STCH, STCH)
			if errors.Is(err, ErrNoRoom) {
				continue
			}
			p.base.fail(err)
			p.begin(it)
			p.complete(e, it.header, it)
			slot.Blocks = blocks
		}
	}
	if slot.Traffic == nil && slot.Blocks == nil {
		slot.Blocks = []Block{p.base.pack(STCH, Unit{PDU: &Resource{Framing: first}})}
	}
	if slot.Traffic == nil && len(slot.Blocks) == 1 {
		slot.Blocks = append(slot.Blocks, p.base.pack(STCH))
	}
	return slot
}

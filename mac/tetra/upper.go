package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// origin is where a block came from.
type origin struct {
	time float64
	tdma TDMATime
	// slot counts the slots of a downlink carrier.
	slot    int64
	link    Link
	channel Channel
	cell    *cellState
	marker  UsageMarker
	// message is the one that the block's channel is in the middle of. It is nil
	// for uplink signalling, which has several.
	message *fragments
}

func (o *origin) blank(p pdu.PDU) Message {
	return Message{Time: o.time, TDMA: o.tdma, Link: o.link, Cell: o.cell.Cell, Stolen: o.channel == STCH, SlotMarker: o.marker, MAC: p}
}

// outcome is what a block says about the blocks around it.
type outcome struct {
	stealsNext bool
	// orphan is set for a fragment whose first we do not have.
	orphan bool
	// malformed is set when part of the block could not be read.
	malformed bool
}

// upperMAC splits blocks into PDUs and hands up their messages (23.4.3).
type upperMAC struct {
	deliver func(*Message)
	codec   pdu.Codec
	message Message
	// store holds one PDU of each type, so that parsing allocates nothing.
	store struct {
		sysInfo       SysInfo
		accessDefine  AccessDefine
		resource      Resource
		end           End
		downlinkBlock DownlinkBlock
		frag          Frag
		userSignal    UserSignal
		access        Access
		data          Data
		subslotEnd    SubslotEnd
		uplinkEnd     UplinkEnd
		uplinkBlock   UplinkBlock
		basic         BasicLink
		advanced      advancedLink
	}
}

func zeroed[T any](p *T) *T {
	var zero T
	*p = zero
	return p
}

func (u *upperMAC) hand(m Message) {
	u.message = m
	u.deliver(&u.message)
}

// block takes the type-1 bits of a signalling channel other than BSCH and AACH.
func (u *upperMAC) block(o *origin, bits fec.Bits) (result outcome) {
	for len(bits) >= nullBits(o.link, o.channel) {
		// Fill bits that a null PDU should have preceded would read as a SYSINFO.
		if len(withoutFill(bits)) == 0 {
			break
		}
		p := u.choose(o, bits)
		if p == nil {
			result.malformed = true
			break
		}
		used, err := u.codec.Parse(bits, p)
		if err == nil {
			if h, ok := p.(header); ok {
				used = u.addressed(o, h, bits, used, &result)
			} else {
				used = u.unaddressed(o, p, bits, used, &result)
			}
		}
		if err != nil || used == 0 {
			result.malformed = true
			break
		}
		bits = bits[used:]
	}
	return result
}

// choose returns a zero PDU of the type that bits start with (21.4.1), or nil.
func (u *upperMAC) choose(o *origin, bits fec.Bits) pdu.PDU {
	s := &u.store
	kind, subtype := bits[:2].Uint(), bits[2]
	switch {
	case o.channel == SCHHU && bits[0] == 0:
		return zeroed(&s.access)
	case o.channel == SCHHU:
		return zeroed(&s.subslotEnd)
	case kind == typeFragOrEnd && subtype == 0:
		return zeroed(&s.frag)
	case kind == typeSupplementary && o.channel == STCH:
		return zeroed(&s.userSignal)
	case kind == typeSupplementary && o.channel != SCHF:
		return nil
	case o.link == Uplink:
		return [4]pdu.PDU{zeroed(&s.data), zeroed(&s.uplinkEnd), nil, zeroed(&s.uplinkBlock)}[kind]
	case kind == typeResourceOrData:
		return zeroed(&s.resource)
	case kind == typeFragOrEnd:
		s.end = End{Opaque: !o.message.certain() || o.message.first.encrypted}
		return &s.end
	case kind == typeSupplementary:
		return zeroed(&s.downlinkBlock)
	}
	return [4]pdu.PDU{zeroed(&s.sysInfo), zeroed(&s.accessDefine), sysInfoDA{}, nil}[bits[2:4].Uint()]
}

// unaddressed hands up a broadcast or a MAC-U-SIGNAL whose elements took so many
// of bits, and returns its whole length, or 0 if it is malformed.
func (u *upperMAC) unaddressed(o *origin, p pdu.PDU, bits fec.Bits, used int, result *outcome) int {
	var sdu fec.Bits
	switch p := p.(type) {
	case *UserSignal:
		result.stealsNext = p.SecondHalfStolen
	case *SysInfo:
		if len(bits) < BNCH.Bits() {
			return 0
		}
		sdu, used = bits[used:BNCH.Bits()], BNCH.Bits()
		o.cell.band, o.cell.mainCarrier = p.Band, p.MainCarrier
		if !p.HasCipherKey && o.tdma.valid() {
			o.tdma.Hyperframe, o.tdma.HasHyperframe = int(p.Hyperframe), true
			o.cell.time = o.tdma
			o.cell.timeAt = o.slot
		}
	}
	m := o.blank(p)
	m.SDU = sdu
	u.hand(m)
	return used
}

// addressed hands up a PDU whose header took so many of bits, and returns its whole
// length, or 0 if it is malformed.
func (u *upperMAC) addressed(o *origin, h header, bits fec.Bits, used int, result *outcome) int {
	e, framing := h.envelope(), h.framing()
	result.stealsNext = result.stealsNext || e.stealsNext
	e.address = o.cell.labels.resolve(o.time, e.address, timeslotOf(o.tdma))
	m := o.blank(h)
	if e.null {
		m.Address = e.address
		u.hand(m)
		return len(bits)
	}
	if e.sized {
		// Rounding up to an octet may overshoot the block (23.4.2.3, note 5).
		size := 8 * int(framing.Length)
		if size < used || size >= len(bits)+8 {
			return 0
		}
		bits = bits[:min(size, len(bits))]
	}
	sdu := bits[used:]
	if framing.FillBits {
		sdu = withoutFill(sdu)
	}
	switch e.position {
	case whole:
		u.complete(o, &m, &e, &e, sdu)
	case firstFragment:
		m.Address, m.UsageMarker, m.Encrypted = e.address, e.marker, e.encrypted
		u.open(o, e, sdu)
	default:
		result.orphan = !u.extend(o, &m, &e, sdu) || result.orphan
	}
	u.hand(m)
	return len(bits)
}

func (u *upperMAC) open(o *origin, first envelope, sdu fec.Bits) {
	// The allocation of a fragmented message is in its MAC-END (23.4.2.1.1).
	first.allocation = nil
	if o.message != nil {
		o.message.start(o.time, first, sdu)
	} else {
		o.cell.uplink.start(o.time, first, sdu)
	}
}

// extend adds a later fragment to its message, and reports whether there was one.
func (u *upperMAC) extend(o *origin, m *Message, e *envelope, sdu fec.Bits) bool {
	f := o.message
	if f == nil {
		f = o.cell.uplink.continued(o.time)
	}
	if f == nil || !f.open {
		return false
	}
	if f.add(o.time, sdu); !f.open {
		return true
	}
	if e.position == middleFragment {
		if f.certain() {
			m.Address, m.Encrypted = f.first.address, f.first.encrypted
		}
		return true
	}
	f.open = false
	if f.doubtful || o.message == nil && !f.fillsReservation(o.channel) {
		if f.first.encrypted || !u.provenByFCS(f.bits) {
			return true
		}
	}
	u.complete(o, m, &f.first, e, f.bits)
	return true
}

// complete fills in a message from its first and last headers and its TM-SDU.
func (u *upperMAC) complete(o *origin, m *Message, first, last *envelope, sdu fec.Bits) {
	m.Address, m.UsageMarker, m.Encrypted = first.address, first.marker, first.encrypted
	if first.hidden || last.hidden {
		return
	}
	if m.Allocation = last.allocation; m.Allocation != nil {
		m.AllocationHz = m.Allocation.downlinkHz(o.cell.band)
	}
	if first.label.present {
		assignLabel(o, m, first.label.value)
	}
	if !m.Encrypted && len(sdu) > 0 {
		u.link(o, m, sdu)
	}
}

package dmr

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Motorola's Capacity Plus has no control channel. Idle radios wait on a rest
// channel, which moves on when a call takes it.

const (
	opCapacityPlusNeighbours Opcode = 0x3B
	opCapacityPlusStatus     Opcode = 0x3E
)

// logicalSlot numbers the slots of a site from 1, two to a repeater.
type logicalSlot uint8

func (n logicalSlot) repeater() int { return (int(n) + 1) / 2 }
func (n logicalSlot) slot() int     { return 2 - int(n)%2 }

// segment is the octet that starts the blocks of a rest channel.
type segment struct {
	first, last bool
	slot        int
	rest        logicalSlot
}

func (s *segment) layoutSegment(c *pdu.Codec) {
	c.Bool("first", &s.first)
	c.Bool("last", &s.last)
	counted(c, "slot", 1, &s.slot)
	pdu.Uint(c, "rest_lsn", 5, &s.rest)
}

// capacityPlusStatus is one segment of the list of a site's calls.
type capacityPlusStatus struct {
	segment
	data fec.Bits
}

const statusSegmentBits = 56

func (*capacityPlusStatus) Name() string { return "CAP_PLUS_SITE_STATUS" }

func (s *capacityPlusStatus) Layout(c *pdu.Codec) {
	layoutFixedHead(c, true, opCapacityPlusStatus, featureMotorola)
	s.layoutSegment(c)
	c.Bits("data", statusSegmentBits, &s.data)
	if c.Describing() && s.first {
		var calls pdu.Fields
		eachListedCall(s.data, func(slot logicalSlot, target Address, group bool) {
			calls = append(calls, pdu.GroupField("",
				pdu.IntField("lsn", slot), pdu.IntField("target", target), pdu.BoolField("group", group)))
		})
		c.Note(pdu.ListField("calls", calls...))
	}
}

// eachListedCall reads as much as there is of a list of calls. The list has banks:
// a map of eight slots, then the target of each that is busy. The group calls of
// slots 1 to 16 come first, then a flag octet, then the private or data calls of
// slots 1 to 8.
func eachListedCall(list fec.Bits, visit func(slot logicalSlot, target Address, group bool)) {
	take := func(width int) uint64 {
		if len(list) < width {
			list = nil
			return 0
		}
		value := list[:width].Uint()
		list = list[width:]
		return value
	}
	bank := func(first logicalSlot, targetBits int, group bool) {
		busy := take(8)
		for i := range logicalSlot(8) {
			if busy>>(7-i)&1 == 0 {
				continue
			}
			if target := Address(take(targetBits)); target != addressNull {
				visit(first+i, target, group)
			}
		}
	}
	bank(1, 8, true)
	bank(9, 8, true)
	if take(8)&0x80 != 0 {
		bank(1, 16, false)
	}
}

// capacityPlusNeighbours lists the linked sites and their rest channels.
type capacityPlusNeighbours struct {
	segment
	asynchronous bool
	site, count  uint8
	sites, rests [6]uint8
}

func (*capacityPlusNeighbours) Name() string { return "CAP_PLUS_NEIGHBOURS" }

func (n *capacityPlusNeighbours) Layout(c *pdu.Codec) {
	layoutFixedHead(c, true, opCapacityPlusNeighbours, featureMotorola)
	n.layoutSegment(c)
	c.Bool("async", &n.asynchronous)
	pdu.Uint(c, "site", 4, &n.site)
	pdu.Uint(c, "count", 3, &n.count)
	layoutEach(c, "neighbours", len(n.sites), func(c *pdu.Codec, i int) {
		pdu.Uint(c, "site", 4, &n.sites[i])
		pdu.Uint(c, "rest_lsn", 4, &n.rests[i])
	})
}

// capacityPlusRest is the short LC that points to the rest channel.
type capacityPlusRest struct {
	rest  logicalSlot
	site  uint8
	spare [2]uint8
}

func (*capacityPlusRest) Name() string { return "CAP_PLUS_REST_CHANNEL" }

func (r *capacityPlusRest) Layout(c *pdu.Codec) {
	c.Const("slco", 4, shortCapacityPlus)
	c.Const("fid", 8, uint64(featureMotorola))
	pdu.Uint(c, "spare_1", 3, &r.spare[0])
	pdu.Uint(c, "rest_lsn", 5, &r.rest)
	pdu.Uint(c, "site", 5, &r.site)
	pdu.Uint(c, "spare_2", 3, &r.spare[1])
}

// Motorola's own opcodes for the users of a voice channel.
const (
	lcCapacityPlusGroup   Opcode = 0x04
	lcCapacityPlusPrivate Opcode = 0x07
	lcCapacityMaxGroup    Opcode = 0x10
	lcMotorolaGroup       Opcode = 0x20
	lcMotorolaPrivate     Opcode = 0x23
)

// motorolaVoiceUser is a [VoiceUser] under one of those opcodes. On Capacity Plus
// it is narrow: the rest channel takes the top octet of the source.
type motorolaVoiceUser struct {
	opcode Opcode
	narrow bool
	rest   logicalSlot
	VoiceUser
}

func (v *motorolaVoiceUser) capacityPlus() bool {
	return v.opcode == lcCapacityPlusGroup || v.opcode == lcCapacityPlusPrivate
}

func (v *motorolaVoiceUser) Name() string {
	switch {
	case v.capacityPlus():
		return "CAP_PLUS_VOICE_USER"
	case v.opcode == lcCapacityMaxGroup:
		return "CAP_MAX_VOICE_USER"
	}
	return "MOTOROLA_VOICE_USER"
}

func (v *motorolaVoiceUser) Layout(c *pdu.Codec) {
	layoutLC(c, &v.opcode, &v.FeatureSet)
	if c.Parsing() {
		v.Private = v.opcode == lcCapacityPlusPrivate || v.opcode == lcMotorolaPrivate
	}
	c.Note(pdu.BoolField("group", !v.Private))
	v.layoutVoiceOptions(c)
	if !v.narrow && !v.capacityPlus() {
		v.layoutParties(c)
		return
	}
	c.Reserved(8)
	pdu.Uint(c, "target", 16, &v.Target)
	c.Reserved(3)
	pdu.Uint(c, "rest_lsn", 5, &v.rest)
	pdu.Uint(c, "source", 16, &v.Source)
}

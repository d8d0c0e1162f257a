package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Hytera's XPT has no control channel: every repeater says which one is free. Its
// PDUs put the first two bits of a block to their own use.

const (
	opXPTStatus     Opcode = 10
	opXPTNeighbours Opcode = 11
	lcXPTHandshake  Opcode = 9
)

func layoutXPTHead(c *pdu.Codec, opcode Opcode, sequence *uint8) {
	pdu.Uint(c, "sequence", 2, sequence)
	c.Const("opcode", 6, uint64(opcode))
	c.Const("fid", 8, uint64(featureHytera))
}

// xptStatus gives the state of six slots. The sequence says which six.
type xptStatus struct {
	sequence, free uint8
	states         [xptStatusSlots]uint8
	// targets holds talkgroups, or the CRC-8 of a radio's address.
	targets [xptStatusSlots]Address
}

const (
	xptStatusSlots = 6
	// xptGroupCall is also the state, with no target, of a slot that is not there.
	xptGroupCall = 3
)

func (*xptStatus) Name() string { return "XPT_SITE_STATUS" }

func (s *xptStatus) Layout(c *pdu.Codec) {
	layoutXPTHead(c, opXPTStatus, &s.sequence)
	pdu.Uint(c, "free_repeater", 4, &s.free)
	layoutEach(c, "states", xptStatusSlots, func(c *pdu.Codec, i int) { pdu.Uint(c, "state", 2, &s.states[i]) })
	layoutEach(c, "targets", xptStatusSlots, func(c *pdu.Codec, i int) { pdu.Uint(c, "target", 8, &s.targets[i]) })
}

// xptNeighbours lists adjacent sites, with 0 for none, and their free repeaters.
type xptNeighbours struct {
	sequence    uint8
	sites, free [4]uint8
}

func (*xptNeighbours) Name() string { return "XPT_NEIGHBOURS" }

func (n *xptNeighbours) Layout(c *pdu.Codec) {
	layoutXPTHead(c, opXPTNeighbours, &n.sequence)
	layoutEach(c, "neighbours", len(n.sites), func(c *pdu.Codec, i int) {
		pdu.Uint(c, "site", 5, &n.sites[i])
		c.Reserved(3)
		pdu.Uint(c, "free_repeater", 4, &n.free[i])
		c.Reserved(4)
	})
}

// xptVoiceUser is a [VoiceUser] with 16-bit addresses, or the handshake before a
// call, which has the repeater's number in place of the options.
type xptVoiceUser struct {
	flags           uint8
	opcode          Opcode
	repeater, spare uint8
	vendor          [2]uint8
	VoiceUser
}

func (v *xptVoiceUser) Name() string {
	if v.opcode == lcXPTHandshake {
		return "XPT_HANDSHAKE"
	}
	return "XPT_VOICE_USER"
}

func (v *xptVoiceUser) Layout(c *pdu.Codec) {
	pdu.Uint(c, "", 2, &v.flags)
	pdu.Uint(c, "", 6, &v.opcode)
	v.FeatureSet.layout(c)
	if c.Parsing() {
		v.Private = v.opcode == lcPrivateVoice || v.opcode == lcXPTHandshake && v.flags&1 == 0
	}
	c.Note(pdu.BoolField("group", !v.Private))
	if v.opcode == lcXPTHandshake {
		pdu.Uint(c, "repeater", 4, &v.repeater)
		pdu.Uint(c, "spare", 4, &v.spare)
	} else {
		v.layoutVoiceOptions(c)
	}
	v.layoutNarrow(c, &v.vendor)
}

// xptChannel is the short LC that points to the free repeater.
type xptChannel struct {
	features                             FeatureSet
	free, priorityRepeater, priorityHash uint8
}

func (*xptChannel) Name() string { return "XPT_CHANNEL" }

func (x *xptChannel) Layout(c *pdu.Codec) {
	c.Const("slco", 4, shortXPT)
	x.features.layout(c)
	pdu.Uint(c, "free_repeater", 4, &x.free)
	pdu.Uint(c, "priority_repeater", 4, &x.priorityRepeater)
	pdu.Uint(c, "priority_hash", 8, &x.priorityHash)
}

package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Motorola's Capacity Max is Tier III with additions.

const (
	opCapacityMaxOpenUpdate      Opcode = 0x21
	opCapacityMaxAdvantageUpdate Opcode = 0x22
)

// capacityMaxUpdate lists the talkgroups on both slots of a channel, for late
// entry. Advantage mode fits in two channels by cutting talkgroups to 10 bits.
type capacityMaxUpdate struct {
	opcode   Opcode
	channels [2]struct {
		number int
		groups [2]Address
	}
}

func (*capacityMaxUpdate) Name() string { return "CAP_MAX_VOICE_UPDATE" }

func (u *capacityMaxUpdate) Layout(c *pdu.Codec) {
	layoutOpcodeRange(c, true, &u.opcode, opCapacityMaxOpenUpdate, opCapacityMaxAdvantageUpdate, new(featureMotorola))
	advantage := u.opcode == opCapacityMaxAdvantageUpdate
	c.Note(pdu.BoolField("advantage_mode", advantage))
	channels, spareBits, groupBits := u.channels[:1], 4, 24
	if advantage {
		channels, spareBits, groupBits = u.channels[:], 0, 10
	}
	layoutEach(c, "channels", len(channels), func(c *pdu.Codec, i int) {
		pdu.Uint(c, "channel", 12, &channels[i].number)
		c.Reserved(spareBits)
		pdu.Uint(c, "group_1", groupBits, &channels[i].groups[0])
		pdu.Uint(c, "group_2", groupBits, &channels[i].groups[1])
	})
}

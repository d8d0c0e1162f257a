package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// The opcodes of full LC in parts 2 and 3.
const (
	lcGroupVoice     Opcode = 0
	lcPrivateVoice   Opcode = 3
	lcAliasHeader    Opcode = 4
	lcLastAliasBlock Opcode = 7
	lcGPS            Opcode = 8
	lcDataTerminator Opcode = 48
)

// layoutLC is the first two octets of a full LC (part 1, table 9.7). A set
// protect flag makes the rest unreadable.
func layoutLC(c *pdu.Codec, opcode *Opcode, features *FeatureSet) {
	c.Const("protect_flag", 1, 0)
	c.Reserved(1)
	pdu.Uint(c, "", 6, opcode)
	features.layout(c)
}

// VoiceOptions are the service options of a voice call in part 2.
type VoiceOptions struct {
	Emergency, Privacy bool
	// Spare holds two reserved bits. Motorola sets the upper for a transmission
	// that others may interrupt.
	Spare     uint8
	Broadcast bool
	// Open is set for an open voice channel mode call, which anyone may join.
	Open     bool
	Priority uint8
}

func (o *VoiceOptions) layout(c *pdu.Codec) {
	c.Bool("emergency", &o.Emergency)
	c.Bool("privacy", &o.Privacy)
	pdu.Uint(c, "spare", 2, &o.Spare)
	c.Bool("broadcast", &o.Broadcast)
	c.Bool("ovcm", &o.Open)
	pdu.Uint(c, "priority", 2, &o.Priority)
}

// VoiceUser is the full LC that says who talks to whom.
type VoiceUser struct {
	FeatureSet FeatureSet
	// Private is set for a call to one radio.
	Private bool
	VoiceOptions
	Parties
}

// Name is Grp_V_Ch_Usr or UU_V_Ch_Usr.
func (v *VoiceUser) Name() string {
	if v.Private {
		return "UU_V_Ch_Usr"
	}
	return "Grp_V_Ch_Usr"
}

// Layout implements [pdu.PDU].
func (v *VoiceUser) Layout(c *pdu.Codec) {
	opcode := lcGroupVoice
	if v.Private {
		opcode = lcPrivateVoice
	}
	layoutLC(c, &opcode, &v.FeatureSet)
	if opcode != lcGroupVoice && opcode != lcPrivateVoice {
		c.Fail("opcode", pdu.ErrMalformed)
	}
	if c.Parsing() {
		v.Private = opcode == lcPrivateVoice
	}
	v.VoiceOptions.layout(c)
	v.Parties.layout(c)
}

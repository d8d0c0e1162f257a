package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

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

// layoutFixedLC is the head of a full LC that has one opcode.
func layoutFixedLC(c *pdu.Codec, opcode Opcode, features *FeatureSet) {
	sent := opcode
	if layoutLC(c, &sent, features); sent != opcode {
		c.Fail("opcode", pdu.ErrMalformed)
	}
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

func (o *VoiceOptions) layoutVoiceOptions(c *pdu.Codec) {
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
	if c.Parsing() {
		v.Private = ahead(c, 2, 6, lcGroupVoice) == lcPrivateVoice
	}
	opcode := lcGroupVoice
	if v.Private {
		opcode = lcPrivateVoice
	}
	layoutFixedLC(c, opcode, &v.FeatureSet)
	v.layoutVoiceOptions(c)
	v.layoutParties(c)
}

// privacyHeader is the PI header, which follows the voice header of an encrypted
// call. No part of the standard defines its content. This is the DMR
// Association's form; any other keeps its last eight octets.
type privacyHeader struct {
	algorithm uint8
	features  FeatureSet
	key       uint8
	vector    uint32
	target    Address
	other     fec.Bits
}

var algorithmNames = []string{0x21: "ARC4", 0x22: "DES", 0x24: "AES-128", 0x25: "AES-256"}

func (*privacyHeader) Name() string { return "PI_HEAD" }

func (p *privacyHeader) Layout(c *pdu.Codec) {
	pdu.Uint(c, "algorithm", 8, &p.algorithm)
	p.features.layout(c)
	if p.features != featureMotorola {
		c.Bits("data", 64, &p.other)
		return
	}
	c.Note(pdu.TextField("algorithm_name", describe.Name(p.algorithm, algorithmNames...)))
	pdu.Uint(c, "key_id", 8, &p.key)
	pdu.Uint(c, "iv", 32, &p.vector)
	p.target.layout(c, "target")
}

// details is what a call reports of the header.
func (p *privacyHeader) details() pdu.Fields {
	if p.features != featureMotorola {
		return nil
	}
	return pdu.Fields{
		pdu.IntField("algorithm", p.algorithm), pdu.TextField("algorithm_name", describe.Name(p.algorithm, algorithmNames...)),
		pdu.IntField("key_id", p.key),
	}
}

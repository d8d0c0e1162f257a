package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Opcode says which PDU of a feature set a CSBK, MBC, UDT or LC is.
type Opcode uint8

// The opcodes of table B.1 that a PDU type leaves to choose.
const (
	OpAckDown        Opcode = 32
	OpAckUp          Opcode = 33
	OpPayloadAckDown Opcode = 34
	OpPayloadAckUp   Opcode = 35

	OpPrivateVoiceGrant     Opcode = 48
	OpGroupVoiceGrant       Opcode = 49
	OpBroadcastVoiceGrant   Opcode = 50
	OpPrivateDataGrant      Opcode = 51
	OpGroupDataGrant        Opcode = 52
	OpDuplexVoiceGrant      Opcode = 53
	OpDuplexDataGrant       Opcode = 54
	OpPrivateMultiDataGrant Opcode = 55
	OpGroupMultiDataGrant   Opcode = 56

	OpUDTDown  Opcode = 26
	OpUDTUp    Opcode = 27
	OpDGNADown Opcode = 36
	OpDGNAUp   Opcode = 37
)

// The rest of table B.1.
const (
	opAloha       Opcode = 25
	opAhoy        Opcode = 28
	opAckvitation Opcode = 30
	opRandom      Opcode = 31
	opBroadcast   Opcode = 40
	opMaintenance Opcode = 42
	opClear       Opcode = 46
	opProtect     Opcode = 47
	opMove        Opcode = 57
)

// blockBits is the size of a CSBK or header without its CRC (part 1, table 9.9).
const blockBits = 80

// layoutOpcode is the first octet of a control block. Layer 2 has acted on the
// last block flag, so a parser passes over it. A set protect flag makes the rest
// of the block unreadable.
func layoutOpcode(c *pdu.Codec, last bool, opcode *Opcode) {
	c.Bool("", &last)
	c.Const("protect_flag", 1, 0)
	pdu.Uint(c, "", 6, opcode)
}

// layoutHead is the first two octets of a control block that has one opcode.
func layoutHead(c *pdu.Codec, last bool, opcode Opcode, features *FeatureSet) {
	sent := opcode
	if layoutOpcode(c, last, &sent); sent != opcode {
		c.Fail("opcode", pdu.ErrMalformed)
	}
	features.layout(c)
}

// layoutFixedHead is the head of a block that has one opcode and feature set.
func layoutFixedHead(c *pdu.Codec, last bool, opcode Opcode, features FeatureSet) {
	sent := features
	if layoutHead(c, last, opcode, &sent); sent != features {
		c.Fail("fid", pdu.ErrMalformed)
	}
}

// layoutCSBK is the head of a standard PDU that is always a single block.
func layoutCSBK(c *pdu.Codec, opcode Opcode) { layoutFixedHead(c, true, opcode, featureStandard) }

// layoutOpcodeRange is the head of a block that has one of a run of opcodes.
func layoutOpcodeRange(c *pdu.Codec, last bool, opcode *Opcode, lowest, highest Opcode, features *FeatureSet) {
	if layoutOpcode(c, last, opcode); *opcode < lowest || *opcode > highest {
		c.Fail("opcode", pdu.ErrMalformed)
	}
	features.layout(c)
}

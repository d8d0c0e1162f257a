package dmr

import (
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Unknown is a message that this package cannot read: a vendor's, a reserved or
// protected one, or one that breaks its layout. It keeps every bit.
type Unknown struct {
	Kind mac.Kind
	Bits fec.Bits
}

var unknownNames = map[mac.Kind]string{
	mac.CSBK: "UNKNOWN_CSBK", mac.MBC: "UNKNOWN_MBC",
	mac.VoiceHeader: "UNKNOWN_LC", mac.Terminator: "UNKNOWN_LC", mac.EmbeddedLC: "UNKNOWN_LC",
	mac.ShortLC: "UNKNOWN_SHORT_LC", mac.DataHeader: "UNKNOWN_HEADER",
	mac.Packet: "USER_DATA", mac.SingleFragment: "SINGLE_FRAGMENT",
}

// Name says what kind of message it is.
func (u *Unknown) Name() string {
	if name, ok := unknownNames[u.Kind]; ok {
		return name
	}
	return "UNKNOWN"
}

// Layout implements [pdu.PDU].
func (u *Unknown) Layout(c *pdu.Codec) {
	if c.Describing() {
		switch u.Kind {
		case mac.CSBK, mac.MBC, mac.VoiceHeader, mac.Terminator, mac.EmbeddedLC:
			head := headOf(u.Bits)
			c.Note(pdu.BoolField("protect_flag", u.protected()), pdu.IntField("opcode", head.opcode))
			head.features.layout(c)
		case mac.ShortLC:
			c.Note(pdu.IntField("opcode", bitsAt(u.Bits, 0, 4)))
		}
	}
	c.Tail("hex", &u.Bits)
}

// protected returns the protect flag of a control block or full LC.
func (u *Unknown) protected() bool {
	if u.Kind == mac.CSBK || u.Kind == mac.MBC {
		return bitsAt(u.Bits, 1, 1) != 0
	}
	return bitsAt(u.Bits, 0, 1) != 0
}

package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Channel numbers that name no channel.
const (
	channelNull = 0 // CHNULL, table A.8
	// AbsoluteChannel says that an [Absolute] block follows (7.1.1.1.1).
	AbsoluteChannel = 0xFFF
)

const frequencyStepHz = 125 // table 7.79

// Absolute is the block that an MBC appends to give a channel's frequencies:
// CG_AP, MV_AP, BC_AP or VN_AP (tables 7.16, 7.18, 7.21 and 7.72). The zero
// value is no block.
type Absolute struct {
	Present bool
	// ColourCode is that of the channel. BC_AP has none.
	ColourCode uint8
	// Type is Cdeftype. Only type 0 is defined; any other keeps its 58 bits in
	// Parameters.
	Type       uint8
	Parameters uint64
	Channel    int
	// UplinkHz is where radios transmit, and DownlinkHz where they receive (C.1.1.4).
	UplinkHz, DownlinkHz int64
}

func (a *Absolute) layout(c *pdu.Codec, opcode Opcode, coloured bool) {
	if c.Parsing() {
		a.Present = len(c.Rest()) > 0
	}
	if !a.Present {
		return
	}
	c.Group("absolute", func() {
		layoutOpcode(c, true, &opcode)
		if coloured {
			c.Reserved(4)
			pdu.Uint(c, "colour_code", 4, &a.ColourCode)
		} else {
			c.Reserved(8)
		}
		pdu.Uint(c, "cdeftype", 4, &a.Type)
		c.Reserved(2)
		if a.Type != 0 {
			pdu.Uint(c, "cdefparms", 58, &a.Parameters)
			return
		}
		pdu.Uint(c, "channel", 12, &a.Channel)
		layoutFrequency(c, "uplink_hz", &a.UplinkHz)
		layoutFrequency(c, "downlink_hz", &a.DownlinkHz)
	})
}

func layoutFrequency(c *pdu.Codec, name string, hz *int64) {
	if *hz%frequencyStepHz != 0 {
		c.Fail(name, pdu.ErrRange)
	}
	megahertz, steps := *hz/1e6, *hz%1e6/frequencyStepHz
	pdu.Uint(c, "", 10, &megahertz)
	pdu.Uint(c, "", 13, &steps)
	if steps*frequencyStepHz >= 1e6 {
		c.Fail(name, pdu.ErrMalformed)
	}
	if c.Parsing() {
		*hz = megahertz*1e6 + steps*frequencyStepHz
	}
	c.Note(pdu.IntField(name, *hz))
}

// resolve returns the channel that a PDU means by number, and its downlink
// frequency, or 0 if the PDU does not give it.
func (a *Absolute) resolve(number int) (l3.Optional[int], int64) {
	if a.Present && (number == AbsoluteChannel || number == a.Channel) {
		return realChannel(a.Channel), a.DownlinkHz
	}
	return realChannel(number), 0
}

func realChannel(number int) l3.Optional[int] {
	if number == channelNull || number == AbsoluteChannel {
		return l3.Optional[int]{}
	}
	return l3.Some(number)
}

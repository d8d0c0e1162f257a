package nxdn

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// layoutHex lists a number as text, as it is too long for JSON's.
func layoutHex(c *pdu.Codec, name string, width int, value *uint64) {
	pdu.Uint(c, "", width, value)
	if c.Describing() {
		c.Note(pdu.TextField(name, fec.Bits(nil).AppendUint(*value, (width+7)&^7).Hex()))
	}
}

// The digits of table 6.5-13, and those that follow its extension code.
const (
	dialDigits     = " 1234567890*#"
	extendedDigits = " ABCD"
	digitExtension = 15
)

// layoutDigits moves a dialled number that fills the rest of a message.
func layoutDigits(c *pdu.Codec, digits *string) {
	switch {
	case c.Describing():
		c.Note(pdu.TextField("digits", *digits))
	case c.Parsing():
		*digits = parseDigits(c)
	default:
		for _, digit := range *digits {
			code := strings.IndexRune(dialDigits, digit)
			if code < 0 {
				c.Const("digits", 4, digitExtension)
				code = strings.IndexRune(extendedDigits, digit)
			}
			if code < 1 {
				c.Fail("digits", pdu.ErrRange)
			}
			pdu.Uint(c, "digits", 4, &code)
		}
	}
}

func parseDigits(c *pdu.Codec) string {
	var digits []byte
	for table := dialDigits; len(c.Rest()) >= 4; {
		var code int
		pdu.Uint(c, "digits", 4, &code)
		switch {
		case code == 0:
			return string(digits)
		case code == digitExtension:
			table = extendedDigits
		case code >= len(table):
			c.Fail("digits", pdu.ErrMalformed)
		default:
			digits, table = append(digits, table[code]), dialDigits
		}
	}
	return string(digits)
}

package dmr

import (
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The formats of defined short data (part 1, table 9.50).
var (
	definedFormatNames = []string{
		"binary", "BCD", "7-bit",
		"ISO 8859-1", "ISO 8859-2", "ISO 8859-3", "ISO 8859-4", "ISO 8859-5", "ISO 8859-6", "ISO 8859-7", "ISO 8859-8",
		"ISO 8859-9", "ISO 8859-10", "ISO 8859-11", "ISO 8859-13", "ISO 8859-14", "ISO 8859-15", "ISO 8859-16",
		"UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32", "UTF-32BE", "UTF-32LE",
	}
	definedCharsets = []charset{
		{}, digitText, sevenBit,
		latinText, {8, charmap.ISO8859_2}, {8, charmap.ISO8859_3}, {8, charmap.ISO8859_4},
		{8, charmap.ISO8859_5}, {8, charmap.ISO8859_6}, {8, charmap.ISO8859_7}, {8, charmap.ISO8859_8},
		{8, charmap.ISO8859_9}, {8, charmap.ISO8859_10},
		{8, charmap.Windows874}, // a superset of ISO 8859-11
		{8, charmap.ISO8859_13}, {8, charmap.ISO8859_14}, {8, charmap.ISO8859_15}, {8, charmap.ISO8859_16},
		utf8Text, {16, utf.UTF16(utf.BigEndian, utf.UseBOM)}, utf16Big, utf16Little,
		{32, utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
		{32, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{32, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	}
)

// content returns the payload of a short data packet without its padding, and the
// text that the header says it is, if any.
func (h *shortDataHeader) content(payload fec.Bits) (fec.Bits, string) {
	if int(h.padBits) <= len(payload) {
		payload = payload[:len(payload)-int(h.padBits)]
	}
	if !h.defined || h.format == 0 || int(h.format) >= len(definedCharsets) {
		return payload, ""
	}
	return payload, trimPadding(definedCharsets[h.format].decode(payload))
}

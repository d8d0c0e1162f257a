package dmr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// charset is a way of writing text as bits.
type charset struct {
	// unitBits is the size of a code unit.
	unitBits int
	// encoding reads the units as octets. Digits have none.
	encoding encoding.Encoding
}

var (
	digitText   = charset{4, nil}
	sevenBit    = charset{7, charmap.ISO8859_1}
	latinText   = charset{8, charmap.ISO8859_1}
	utf8Text    = charset{8, utf.UTF8}
	utf16Big    = charset{16, utf.UTF16(utf.BigEndian, utf.IgnoreBOM)}
	utf16Little = charset{16, utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)}
)

// Table 7.46. The three values after these are reserved.
const (
	dialledDigits = "0123456789*#"
	digitNull     = 15
)

// decode reads the whole units of bits. What is no character becomes U+FFFD.
func (s charset) decode(bits fec.Bits) string {
	bits = bits[:len(bits)-len(bits)%s.unitBits]
	octets := make([]byte, 0, len(bits)/4)
	for width := min(s.unitBits, 8); len(bits) > 0; bits = bits[width:] {
		octets = append(octets, byte(bits[:width].Uint()))
	}
	if s.encoding == nil {
		return decodeDigits(octets)
	}
	text, _ := s.encoding.NewDecoder().Bytes(octets) // these decoders replace, and never fail
	return string(text)
}

func decodeDigits(digits []byte) string {
	var text strings.Builder
	for _, digit := range digits {
		if int(digit) < len(dialledDigits) {
			text.WriteByte(dialledDigits[digit])
		} else if digit != digitNull {
			text.WriteRune(utf8.RuneError)
		}
	}
	return text.String()
}

// encode returns the bits of text, or false if it has a character that s lacks.
func (s charset) encode(text string) (fec.Bits, bool) {
	octets := []byte(text)
	if s.encoding == nil {
		for i, digit := range octets {
			octets[i] = byte(strings.IndexByte(dialledDigits, digit))
		}
	} else if encoded, err := s.encoding.NewEncoder().Bytes(octets); err == nil {
		octets = encoded
	} else {
		return nil, false
	}
	var bits fec.Bits
	width := min(s.unitBits, 8)
	for _, octet := range octets {
		if int(octet)>>width != 0 {
			return nil, false
		}
		bits = bits.AppendUint(uint64(octet), width)
	}
	return bits, true
}

// layout is text that fills what is left to parse.
func (s charset) layout(c *pdu.Codec, name string, text *string) {
	if c.Describing() {
		c.Note(pdu.TextField(name, *text))
		return
	}
	bits, ok := s.encode(*text)
	if !ok {
		c.Fail(name, pdu.ErrRange)
	}
	c.Tail("", &bits)
	if c.Parsing() {
		*text = trimPadding(s.decode(bits))
	}
}

// trimPadding drops the fill that radios count as part of a text.
func trimPadding(text string) string { return strings.TrimRight(text, "\x00\uFFFF") }

// readable reports whether text is likely to be what its header says it is.
func readable(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r)
	})
}

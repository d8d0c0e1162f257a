// Package describe puts values from the air into the words and fields of events.
package describe

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Reserved names a value that its standard does not.
const Reserved = "reserved"

// Name looks a value up in a list in order of value, where a gap is [Reserved].
func Name[T pdu.Integer](value T, names ...string) string {
	if uint64(value) < uint64(len(names)) && names[value] != "" {
		return names[value]
	}
	return Reserved
}

// Text reads UTF-8 that may be padded with nulls, and gives "" for anything else.
func Text(data []byte) string {
	text := string(bytes.TrimRight(data, "\x00"))
	control := func(r rune) bool { return !unicode.IsPrint(r) && !unicode.IsSpace(r) }
	if !utf8.ValidString(text) || strings.ContainsFunc(text, control) {
		return ""
	}
	return text
}

// AppendSet appends the flags and numbers that are not zero.
func AppendSet(dst pdu.Fields, fields ...pdu.Field) pdu.Fields {
	for _, field := range fields {
		if field.Int() != 0 {
			dst = append(dst, field)
		}
	}
	return dst
}

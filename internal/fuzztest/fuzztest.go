// Package fuzztest checks what must hold of PDUs and events whatever the input was. Its
// own tests feed each protocol's receiving stack with blocks that pass their checks.
package fuzztest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/trunkwave/trunkwave/internal/text"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Bits returns the first count bits of data, with zeros for those that it lacks.
func Bits(data []byte, count int) fec.Bits {
	bits := make(fec.Bits, count)
	copy(bits, fec.Unpack(data))
	return bits
}

// PDU checks that bits which parse can be listed and encoded, and that the encoding
// parses to the same fields. It returns the PDU, or nil.
func PDU(t testing.TB, bits fec.Bits, parse func(fec.Bits) (pdu.PDU, error)) pdu.PDU {
	t.Helper()
	parsed, err := parse(bits)
	if err != nil || parsed == nil {
		return nil
	}
	name, fields := parsed.Name(), pdu.Describe(parsed)
	Event(t, &l3.PDU{Name: name, Fields: fields})
	encoded, err := pdu.Encode(parsed)
	if err != nil {
		t.Fatalf("%s parses as %s, and does not encode: %v", bits.Hex(), fields, err)
	}
	again, err := parse(encoded)
	if err != nil {
		t.Fatalf("%s of %s encodes to %s, which does not parse: %v", name, bits.Hex(), encoded.Hex(), err)
	}
	if again.Name() != name || !pdu.Describe(again).Equal(fields) {
		t.Fatalf("%s is\n%s %s\nand comes back from %s as\n%s %s", bits.Hex(), name, fields, encoded.Hex(), again.Name(), pdu.Describe(again))
	}
	return parsed
}

// Event checks that an event is sound JSON, that its text cannot drive a terminal, and
// that any position is on the globe.
func Event(t testing.TB, e l3.Event) {
	t.Helper()
	line, err := l3.AppendJSON(nil, e)
	if err == nil {
		err = uniqueKeys(json.NewDecoder(bytes.NewReader(line)))
	}
	if err != nil || !utf8.Valid(line) {
		t.Fatalf("%s: %v", line, err)
	}
	shown := string(new(text.Formatter).Append(nil, e))
	_, manyLines := e.(*l3.System)
	if !utf8.ValidString(shown) || strings.ContainsFunc(strings.TrimSuffix(shown, "\n"), func(r rune) bool {
		return !unicode.IsPrint(r) && (r != '\n' || !manyLines)
	}) {
		t.Fatalf("%s is shown as %q", line, shown)
	}
	if m, ok := e.(*l3.Message); ok && m.Position != nil {
		if math.Abs(m.Position.Latitude) > 90 || math.Abs(m.Position.Longitude) > 180 {
			t.Fatalf("%s is off the globe", line)
		}
	}
}

// uniqueKeys reads one value. Of a key that an object has twice, most readers lose one.
func uniqueKeys(decoder *json.Decoder) error {
	opening, err := decoder.Token()
	if _, nested := opening.(json.Delim); !nested {
		return err
	}
	for seen := map[json.Token]bool{}; decoder.More() && err == nil; err = errors.Join(err, uniqueKeys(decoder)) {
		if opening != json.Delim('{') {
			continue
		}
		var key json.Token
		if key, err = decoder.Token(); seen[key] {
			return fmt.Errorf("the key %q is repeated", key)
		}
		seen[key] = true
	}
	if err == nil {
		_, err = decoder.Token()
	}
	return err
}

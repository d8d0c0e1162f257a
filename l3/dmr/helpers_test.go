package dmr

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// bitsOf builds bits without the package's encoder, from words that are each
// hexadecimal octets or WIDTH:VALUE.
func bitsOf(t testing.TB, words string) fec.Bits {
	t.Helper()
	var bits fec.Bits
	for word := range strings.FieldsSeq(words) {
		widthText, valueText, sized := strings.Cut(word, ":")
		if !sized {
			octets, err := hex.DecodeString(word)
			if err != nil {
				t.Fatal(err)
			}
			bits = bits.AppendBytes(octets)
			continue
		}
		width, err := strconv.Atoi(widthText)
		if err != nil {
			t.Fatal(err)
		}
		value, err := strconv.ParseInt(valueText, 0, 64)
		if err != nil {
			t.Fatal(err)
		}
		bits = bits.AppendUint(uint64(value), width)
	}
	return bits
}

// messageOf splits what follows the first block of an MBC or packet into the payload.
func messageOf(t testing.TB, kind mac.Kind, words string) *mac.Message {
	t.Helper()
	msg := &mac.Message{Kind: kind, Slot: 1, ColourCode: 1, Bits: bitsOf(t, words)}
	if kind == mac.MBC || kind == mac.Packet {
		msg.Bits, msg.Payload = msg.Bits[:blockBits], msg.Bits[blockBits:]
	}
	return msg
}

// wantFields checks that each name=value, separated by "; ", is among the fields.
func wantFields(t *testing.T, got pdu.Fields, want string) {
	t.Helper()
	for pair := range strings.SplitSeq(want, "; ") {
		if pair == "" {
			continue
		}
		name, value, _ := strings.Cut(pair, "=")
		if field, ok := got.Get(name); !ok || field.String() != value {
			t.Errorf("want %s in: %v", pair, got)
		}
	}
}

// vector is a PDU as sent, and what it means.
type vector struct {
	kind         mac.Kind
	link         mac.Link
	on           setting
	bits         string
	name, fields string
}

// check parses a vector, and encodes it again to the same bits.
func (v vector) check(t *testing.T) {
	t.Helper()
	msg := messageOf(t, v.kind, v.bits)
	msg.Link = v.link
	p := new(parser).parse(msg, v.on)
	if p.Name() != v.name {
		t.Fatalf("%s is %s, want %s", v.bits, p.Name(), v.name)
	}
	wantFields(t, pdu.Describe(p), v.fields)
	want := slices.Concat(msg.Bits, msg.Payload)
	if _, udt := p.(*UDT); v.kind == mac.Packet && !udt {
		want = msg.Payload
	}
	if got, err := pdu.Encode(p); err != nil || !slices.Equal(got, want) {
		t.Errorf("%s encodes as %s, %v; want %s", v.name, got.Hex(), err, want.Hex())
	}
}

func checkAll(t *testing.T, vectors []vector) {
	t.Helper()
	for _, v := range vectors {
		t.Run(v.name, v.check)
	}
}

func csbk(bits, name, fields string) vector {
	return vector{kind: mac.CSBK, bits: bits, name: name, fields: fields}
}

func of(kind mac.Kind, bits, name, fields string) vector {
	return vector{kind: kind, bits: bits, name: name, fields: fields}
}

func (v vector) inbound() vector {
	v.link = mac.Inbound
	return v
}

func (v vector) given(on setting) vector {
	v.on = on
	return v
}

package tetra

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the kinds of element that the entities share.

// Widths of identities (tables 14.42, 16.28 and 16.61).
const (
	ssiBits = 24
	mccBits = 10
	mncBits = 14
	laBits  = 14
)

// network is the address extension that makes an SSI unique (table 16.28).
type network struct{ mcc, mnc uint16 }

func (n *network) layout(c *pdu.Codec) { n.named(c, "address_extension") }

func (n *network) named(c *pdu.Codec, name string) {
	c.Group(name, func() {
		pdu.Uint(c, "mcc", mccBits, &n.mcc)
		pdu.Uint(c, "mnc", mncBits, &n.mnc)
	})
}

// opaque is content whose structure is defined elsewhere or not at all.
type opaque struct{ bits fec.Bits }

func (o *opaque) layout(c *pdu.Codec) { payload(c, "data", &o.bits) }

// payload is the rest of a PDU, shown with its length because that need not be
// whole octets.
func payload(c *pdu.Codec, name string, bits *fec.Bits) {
	c.Tail(name, bits)
	if c.Describing() {
		c.Note(pdu.IntField(name+"_bits", len(*bits)))
	}
}

// prefixed is a string of bits after a length of the given width.
func prefixed(c *pdu.Codec, name string, width int, bits *fec.Bits) {
	length := len(*bits)
	pdu.Uint(c, "", width, &length)
	c.Bits(name, length, bits)
	if c.Describing() {
		c.Note(pdu.IntField(name+"_bits", length))
	}
}

// counted is a list after a count of the given width.
func counted[T any](c *pdu.Codec, name string, width int, items *[]T, layout func(*pdu.Codec, *T)) {
	countedFrom(c, name, width, 0, items, layout)
}

// countedFrom is a list whose count is sent less the least that it can be.
func countedFrom[T any](c *pdu.Codec, name string, width, least int, items *[]T, layout func(*pdu.Codec, *T)) {
	count := len(*items) - least
	pdu.Uint(c, "", width, &count)
	pdu.List(c, name, count+least, items, layout)
}

// maybeCounted is a list whose count is of type 2.
func maybeCounted[T any](c *pdu.Codec, name string, width int, m *maybe[[]T], layout func(*pdu.Codec, *T)) {
	if m.flag(c) {
		counted(c, name, width, &m.value, layout)
	}
}

// eachPart is the layout of a list of parts.
func eachPart[T any, P partOf[T]](c *pdu.Codec, item *T) { P(item).layout(c) }

// eachNumber is the layout of a list of numbers.
func eachNumber(width int) func(*pdu.Codec, *uint32) {
	return func(c *pdu.Codec, item *uint32) { pdu.Uint(c, "number", width, item) }
}

// flags is a run of one-bit elements, the first highest in value.
func flags(c *pdu.Codec, value *uint16, names ...string) {
	pdu.Uint(c, "", len(names), value)
	if !c.Describing() {
		return
	}
	for i, name := range names {
		if name != "" {
			c.Note(pdu.BoolField(name, *value>>(len(names)-1-i)&1 != 0))
		}
	}
}

// Digits by value (tables 14.57 and 14.59). The lower-case letters stand for
// reserved values.
const (
	dtmfDigits     = "0123456789*#ABCD"
	externalDigits = "0123456789*#+def"
	digitBits      = 4
)

// digits is a string of count digits. Only parsing uses the count.
func digits(c *pdu.Codec, name, alphabet string, count int, value *string) {
	text := []byte(*value)
	if c.Parsing() {
		text = make([]byte, count)
	}
	for i, digit := range text {
		index := strings.IndexByte(alphabet, digit)
		if index < 0 && !c.Parsing() {
			c.Fail(name, pdu.ErrRange)
			return
		}
		pdu.Uint(c, "", digitBits, &index)
		text[i] = alphabet[index]
	}
	if c.Parsing() {
		*value = string(text)
	}
	c.Note(pdu.TextField(name, *value))
}

// octets is a string of bits after an 8-bit count of its octets.
func octets(c *pdu.Codec, name string, bits *fec.Bits) {
	count := len(*bits) / 8
	pdu.Uint(c, "", 8, &count)
	c.Bits(name, 8*count, bits)
}

package mpt1327

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// opcode is the bits that follow bit 21 of a general address codeword: a 1, CAT,
// and the fields that go on to name the message (clause 5.2).
type opcode struct {
	width int
	value uint64
}

// The categories, and the types of category 0.
const (
	categoryControl, categoryShortData, categoryDataSetUp, categoryDataTraffic = 0, 1, 2, 5

	typeAloha, typeAck, typeRequest, typeMiscellaneous = 0, 1, 2, 3
)

func category(value uint64) opcode { return opcode{4, 1<<3 | value} }

// control is CAT 000 and a TYPE.
func control(kind uint64) opcode { return category(categoryControl).then(2, kind) }

func (o opcode) then(width int, value uint64) opcode {
	return opcode{o.width + width, o.value<<width | value}
}

func (o opcode) layout(c *pdu.Codec) { c.Const("opcode", o.width, o.value) }

func addressBit(c *pdu.Codec) { c.Const("address bit", 1, 1) }
func dataBit(c *pdu.Codec)    { c.Const("data bit", 1, 0) }

func ident(c *pdu.Codec, name string, value *Ident) {
	pdu.Uint(c, name, identBits, value)
	if c.Describing() && value.name() != "" {
		c.Note(pdu.TextField(name+"_name", value.name()))
	}
}

// address is a prefix and an ident exactly as sent, under the given names.
func address(c *pdu.Codec, prefixName, identName string, value *Address) {
	prefix, low := uint32(*value>>identBits), value.Ident()
	pdu.Uint(c, prefixName, prefixBits, &prefix)
	ident(c, identName, &low)
	if c.Parsing() {
		*value = Address(prefix)<<identBits | Address(low)
	}
}

// addressed is the start of a codeword that has one address.
func addressed(c *pdu.Codec, value *Address, op opcode) {
	addressBit(c)
	address(c, "pfix", "ident1", value)
	op.layout(c)
}

// open is the codeword's first 21 bits.
func (p *Parties) open(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "pfix", prefixBits, &p.Prefix)
	ident(c, "ident1", &p.Called)
}

// layout is the start of a codeword whose IDENT2 follows its opcode.
func (p *Parties) layout(c *pdu.Codec, op opcode) {
	p.open(c)
	op.layout(c)
	ident(c, "ident2", &p.Caller)
}

// appended passes the layout of a data codeword, but lists nothing of one that
// was lost.
func appended(c *pdu.Codec, received bool, layout func()) {
	if received || !c.Describing() {
		dataBit(c)
		layout()
	}
}

// bcdAlphabet is appendix 5, with letters for its reserved values. 15 is NULL.
const (
	bcdAlphabet = "0123456789A*#DE"
	bcdNull     = 15
)

// digits is a string of BCD that is sent in several runs and padded with NULL.
type digits struct {
	text *string
	used int
}

func (d *digits) run(c *pdu.Codec, count int) {
	for range count {
		value := bcdNull
		if !c.Parsing() && d.used < len(*d.text) {
			value = strings.IndexByte(bcdAlphabet, (*d.text)[d.used]) // -1 does not fit
			d.used++
		}
		pdu.Uint(c, "", 4, &value)
		if c.Parsing() && !c.Failed() && value != bcdNull {
			*d.text += bcdAlphabet[value : value+1]
		}
	}
}

func (d *digits) end(c *pdu.Codec) {
	if !c.Parsing() && d.used < len(*d.text) {
		c.Fail("digits", pdu.ErrRange)
	}
	if *d.text != "" {
		c.Note(pdu.TextField("digits", *d.text))
	}
}

// The digits in a data codeword, and in an address codeword or PABX number.
const (
	dataDigits  = 11
	shortDigits = 9
)

// Extension is a PABX extension by its short address.
type Extension struct {
	// Exchange is one of four.
	Exchange uint8
	Number   uint16
}

func (e *Extension) layout(c *pdu.Codec) {
	pdu.Uint(c, "exchange", 2, &e.Exchange)
	pdu.Uint(c, "number", identBits, &e.Number)
}

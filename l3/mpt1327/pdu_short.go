package mpt1327

import (
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

var singleAddress = category(categoryShortData).then(1, 0)

// SAMO is a controller's single address message (clause 5.6.1.1).
type SAMO struct {
	Address    Address
	Parameters uint32
}

// Name returns "SAMO".
func (*SAMO) Name() string { return "SAMO" }

// Layout implements [pdu.PDU].
func (m *SAMO) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, singleAddress)
	pdu.Uint(c, "parameters", 22, &m.Parameters)
}

// SAMIU is a radio's unsolicited single address message (clause 5.6.1.2.1).
type SAMIU struct {
	Address    Address
	Parameters uint32
}

// Name returns "SAMIU".
func (*SAMIU) Name() string { return "SAMIU" }

// Layout implements [pdu.PDU].
func (m *SAMIU) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, singleAddress.then(1, 1))
	pdu.Uint(c, "parameters", 21, &m.Parameters)
}

// Answer is what a [SAMIS] holds.
type Answer uint8

// The answers. Each has its DESC as its value, except the last.
const (
	// AnswerAddress is an interprefix address, or the radio's serial number. Only
	// the AHYC tells which, but an address leaves Rest zero.
	AnswerAddress Answer = iota
	AnswerPSTN
	AnswerPABX
	// AnswerExtension is DESC 2 with SP set.
	AnswerExtension Answer = 8
)

// SAMIS is a radio's answer to an [AHYC] (clause 5.6.1.2.2).
type SAMIS struct {
	Answer Answer
	// Digits is a PSTN or PABX number.
	Digits    string
	Extension Extension
	// Address and Rest are the 20 and 18 bits of any other answer.
	Address Address
	Rest    uint32
}

// Name returns "SAMIS".
func (*SAMIS) Name() string { return "SAMIS" }

// Layout implements [pdu.PDU].
func (m *SAMIS) Layout(c *pdu.Codec) {
	// DESC and SP come after the field whose form they give.
	const descAt, spAt = 27, 30
	if bits := c.Rest(); len(bits) > spAt {
		m.Answer = Answer(bits[descAt:spAt].Uint())
		if m.Answer == AnswerPABX && bits[spAt] != 0 {
			m.Answer = AnswerExtension
		}
	}
	descriptor := func(value Answer) {
		singleAddress.then(1, 0).layout(c)
		pdu.Uint(c, "desc", 3, &value)
	}
	addressBit(c)
	switch m.Answer {
	case AnswerPSTN, AnswerPABX:
		const leadingDigits = 5
		number := digits{text: &m.Digits}
		number.run(c, leadingDigits)
		descriptor(m.Answer)
		words := m.layoutLength(c)
		number.run(c, shortDigits-leadingDigits)
		for range words {
			dataBit(c)
			c.Reserved(3)
			number.run(c, dataDigits)
		}
		number.end(c)
	case AnswerExtension:
		c.Reserved(5)
		m.Extension.layout(c)
		descriptor(AnswerPABX)
		c.Const("sp", 1, 1)
		c.Reserved(17)
	default:
		address(c, "pfix", "ident", &m.Address)
		descriptor(m.Answer)
		pdu.Uint(c, "parameters2", 18, &m.Rest)
		if c.Describing() && m.Answer == AnswerAddress && m.Rest != 0 {
			c.Note(pdu.TextField("serial", m.serial()))
		}
	}
}

// serial is the manufacturer, model and serial number (MPT 1343 clause 7).
func (m *SAMIS) serial() string {
	return fmt.Sprintf("%03d/%02d/%06d", m.Address>>12, m.Address>>8&15, m.Rest)
}

// layoutLength passes L, the number of data codewords, which only a PSTN number has.
func (m *SAMIS) layoutLength(c *pdu.Codec) int {
	const mostWords = 2
	if m.Answer != AnswerPSTN {
		c.Reserved(2)
		return 0
	}
	words := min(mostWords, (max(0, len(m.Digits)-shortDigits)+dataDigits-1)/dataDigits)
	pdu.Uint(c, "", 2, &words)
	if words > mostWords {
		c.Fail("l", pdu.ErrMalformed)
	}
	return words
}

// headWords is the most data codewords of a HEAD, and headWordBits what each holds.
const (
	headWords    = 4
	headWordBits = 47
)

// HEAD is a short data message, or one segment of one (clause 5.6.2). [ShortData]
// gives the meaning of its data.
type HEAD struct {
	Called, Caller Address
	// Words holds the 47 bits after the first of each of Count data codewords.
	Count int
	Words [headWords]uint64

	lost bool
}

// parties are the addresses without the prefix that a special ident is sent with.
func (m *HEAD) parties() (source, target Address) {
	return NewAddress(m.Caller.Prefix(), m.Caller.Ident()), NewAddress(m.Called.Prefix(), m.Called.Ident())
}

// Name returns "HEAD".
func (*HEAD) Name() string { return "HEAD" }

// Layout implements [pdu.PDU].
func (m *HEAD) Layout(c *pdu.Codec) {
	addressBit(c)
	address(c, "pfix1", "ident1", &m.Called)
	category(categoryShortData).then(1, 1).layout(c)
	length := m.Count - 1
	pdu.Uint(c, "len", 2, &length)
	address(c, "pfix2", "ident2", &m.Caller)
	if length < 0 || length >= headWords {
		return // the element has failed
	}
	for i := range length + 1 {
		dataBit(c)
		pdu.Uint(c, "", headWordBits, &m.Words[i])
	}
	if c.Parsing() {
		m.Count, m.lost = length+1, c.Failed()
	} else if c.Describing() && !m.lost {
		c.Note(m.segment().fields()...)
	}
}

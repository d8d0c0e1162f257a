package mpt1327

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var dataItem = category(categoryDataTraffic).then(1, 1)

// SACK says which data codewords of an item to send again (clause 5.8.11).
type SACK struct {
	Transaction uint16
	Item        uint8
	// Flags holds the first 23 error flags, first highest. If Extended, MoreFlags
	// holds 40 more.
	Flags     uint32
	Extended  bool
	MoreFlags uint64
}

// Name returns "SACK".
func (*SACK) Name() string { return "SACK" }

// Layout implements [pdu.PDU].
func (m *SACK) Layout(c *pdu.Codec) {
	const lateBits = 13
	early, late := m.Flags>>lateBits, m.Flags%(1<<lateBits)
	addressBit(c)
	pdu.Uint(c, "atrans", transactionBits, &m.Transaction)
	pdu.Uint(c, "", 10, &early)
	dataItem.then(1, 0).layout(c)
	c.Reserved(2)
	pdu.Uint(c, "", lateBits, &late)
	if c.Parsing() {
		m.Flags = early<<lateBits | late
	}
	c.Note(pdu.IntField("eflags", m.Flags))
	c.Const("ones", 4, uint64(bits.OnesCount32(m.Flags)%16))
	c.Bool("ad", &m.Extended)
	pdu.Uint(c, "itenum", 1, &m.Item)
	if !m.Extended {
		return
	}
	appended(c, m.MoreFlags != 0, func() {
		ones := bits.OnesCount64(m.MoreFlags) % 16
		pdu.Uint(c, "", 4, &ones)
		pdu.Uint(c, "more_eflags", 40, &m.MoreFlags)
		if ones != bits.OnesCount64(m.MoreFlags)%16 {
			c.Fail("ones", pdu.ErrMalformed)
		}
		c.Reserved(3)
	})
}

// SITH is a fragment of user data (clause 5.8.12).
type SITH struct {
	Transaction uint16
	Group       bool
	More        bool
	LastBit     uint8
	// WillSend is TNITEL, which a group fragment lacks.
	WillSend uint8
	Item     uint8
	// First is the first 10 bits of user data, and Words the 47 of each data codeword.
	First uint16
	Words []uint64
}

// Name returns "SITH".
func (*SITH) Name() string { return "SITH" }

// Layout implements [pdu.PDU].
func (m *SITH) Layout(c *pdu.Codec) {
	const firstBits, wordBits = 10, 47
	addressBit(c)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
	pdu.Uint(c, "", firstBits, &m.First)
	dataItem.then(1, 1).layout(c)
	c.Bool("i_g", &m.Group)
	c.Bool("more", &m.More)
	pdu.Uint(c, "lastbit", 6, &m.LastBit)
	count := len(m.Words)
	if m.Group {
		pdu.Uint(c, "fragl", 8, &count)
		c.Reserved(4)
	} else {
		pdu.Uint(c, "fragl", itemLengthBits, &count)
		pdu.Uint(c, "tnitel", itemLengthBits, &m.WillSend)
	}
	pdu.Uint(c, "itenum", 1, &m.Item)
	if c.Describing() {
		data := fec.Bits(nil).AppendUint(uint64(m.First), firstBits)
		for _, word := range m.Words {
			data = data.AppendUint(word, wordBits)
		}
		c.Note(pdu.TextField("user_data", data.Hex()))
		return
	}
	pdu.List(c, "", count, &m.Words, func(c *pdu.Codec, word *uint64) {
		dataBit(c)
		pdu.Uint(c, "", wordBits, word)
	})
	if c.Parsing() && c.Failed() && len(m.Words) > 0 {
		m.Words = m.Words[:len(m.Words)-1]
	}
}

package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// RegroupFunction is the CFUNC of a command (MPT 1343 annex AN6.3).
type RegroupFunction uint8

// The functions. UpperBlock, added to any of the binary ones, moves it to the second
// block of eight groups.
const (
	RegroupBCD RegroupFunction = iota + 1
	RegroupBinary
	RegroupQuery
	RegroupAnswer
	UpperBlock RegroupFunction = 32
)

func (f RegroupFunction) String() string {
	return describe.Name(f&^UpperBlock, "reserved", "regroup", "regroup", "query", "answer")
}

// Regroup is short data in the format [Command] that changes or lists a radio's
// groups (MPT 1343 annex AN6).
type Regroup struct {
	Function RegroupFunction
	// Reset clears all groups first.
	Reset  bool
	Groups []DynamicGroup
}

// DynamicGroup is one place in a radio's table of groups. Ident 0 empties it. In
// BCD the prefix is the radio's own, and is not sent.
type DynamicGroup struct {
	Index   uint8
	Address Address
}

// Name returns "REGROUP".
func (*Regroup) Name() string { return "REGROUP" }

// Layout implements [pdu.PDU].
func (m *Regroup) Layout(c *pdu.Codec) {
	count := len(m.Groups)
	size := 11 + 23*count
	if m.Function == RegroupBCD {
		size = 10 + 20*count
	}
	pdu.Uint(c, "", 8, &size)
	pdu.Enum(c, "cfunc", 6, &m.Function)
	c.Bool("reset", &m.Reset)
	pdu.Uint(c, "", 3, &count)
	switch binary := m.Function &^ UpperBlock; {
	case m.Function == RegroupBCD:
		pdu.List(c, "groups", count, &m.Groups, layoutDecimalGroup)
	case binary >= RegroupBinary && binary <= RegroupAnswer:
		c.Reserved(1)
		pdu.List(c, "groups", count, &m.Groups, func(c *pdu.Codec, g *DynamicGroup) {
			pdu.Uint(c, "index", 3, &g.Index)
			address(c, "pfix", "ident", &g.Address)
		})
	default:
		c.Fail("cfunc", pdu.ErrUnsupported)
	}
}

func layoutDecimalGroup(c *pdu.Codec, g *DynamicGroup) {
	pdu.Uint(c, "index", 4, &g.Index)
	var value Ident
	for _, weight := range [...]Ident{1000, 100, 10, 1} {
		digit := g.Address.Ident() / weight % 10
		pdu.Uint(c, "", 4, &digit)
		if value += digit * weight; digit > 9 || value > LastUser {
			c.Fail("id", pdu.ErrMalformed)
		}
	}
	if c.Parsing() {
		g.Address = Address(value)
	}
	c.Note(pdu.IntField("ident", value))
}

package tsdu

import (
	"fmt"
	"strconv"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The identifiers of optional elements (5.3).
const (
	ieiCellList        = 0x02
	ieiKeyOfCall       = 0x03
	ieiBaseNetworkList = 0x04
	ieiTTI             = 0x05
	ieiCoverage        = 0x82
	ieiKeyReference    = 0x83
	ieiSetupParameters = 0x84
)

// optional passes the identifier of an optional element, and reports whether the
// element is there.
func optional(c *pdu.Codec, iei uint64, present *bool) bool {
	if c.Parsing() {
		if rest := c.Rest(); len(rest) < 16 || rest[:8].Uint() != iei {
			return false
		}
		*present = true
	}
	if *present {
		c.Const("element identifier", 8, iei)
	}
	return *present
}

// octets is an opaque element of as many octets as value has.
func octets(c *pdu.Codec, name string, value []byte) {
	var bits fec.Bits
	if !c.Parsing() {
		bits = fec.Unpack(value)
	}
	if c.Bits(name, 8*len(value), &bits); c.Parsing() {
		bits.Pack(value[:0])
	}
}

// tail is an opaque element that runs to the end of the message.
func tail(c *pdu.Codec, name string, value *[]byte) {
	if c.Parsing() {
		*value = make([]byte, len(c.Rest())/8)
	}
	octets(c, name, *value)
}

// count passes the length of a list, and returns it.
func count(c *pdu.Codec, width, length int) int {
	pdu.Uint(c, "", width, &length)
	return length
}

func align(c *pdu.Codec) { c.Reserved(-c.Used() & 7) }

func groups(c *pdu.Codec, ids *[]int) {
	pdu.List(c, "groups", count(c, 4, len(*ids)), ids, func(c *pdu.Codec, id *int) { pdu.Uint(c, "group_id", 12, id) })
	align(c)
}

// The kinds of address that have a known coding (5.3.4).
const (
	noAddress   = 0
	rfsiAddress = 1
	pabxAddress = 3

	rfsiDigits = 9
)

// Address is that of a terminal or of a telephone.
type Address struct {
	// More is set when another address follows.
	More bool
	Kind uint8
	// Digits has one digit in each 4 bits, and Length counts them.
	Digits uint64
	Length int
}

// RFSI returns the address of a terminal from its nine decimal digits.
func RFSI(number int64) Address {
	digits, _ := strconv.ParseUint(strconv.FormatInt(number, 10), 16, 64) // out of range fails to encode
	return Address{Kind: rfsiAddress, Digits: digits, Length: rfsiDigits}
}

func (a Address) String() string {
	if a.Length == 0 {
		return ""
	}
	return fmt.Sprintf("%0*x", a.Length, a.Digits)
}

// Terminal returns a terminal's nine digits as a decimal number.
func (a Address) Terminal() (number int64, ok bool) {
	number, err := strconv.ParseInt(a.String(), 10, 64)
	if err != nil || a.Kind != rfsiAddress {
		return 0, false
	}
	return number, true
}

func (a *Address) layout(c *pdu.Codec, name string) {
	c.Bool("", &a.More)
	pdu.Uint(c, "", 3, &a.Kind)
	switch a.Kind {
	case noAddress:
	case rfsiAddress:
		a.Length = rfsiDigits
	case pabxAddress:
		pdu.Uint(c, "", 4, &a.Length)
		name += "_pabx"
	default:
		c.Fail(name, pdu.ErrUnsupported)
	}
	pdu.Uint(c, "", 4*a.Length, &a.Digits)
	if align(c); c.Describing() {
		c.Note(pdu.TextField(name, a.String()))
	}
}

// Cell is a base station and its radio switch (5.3.21). Format 0 gives 6 bits to
// the station and 4 to the switch, and format 1 the reverse.
type Cell struct{ Format, Switch, Station int }

func (id *Cell) layoutWide(c *pdu.Codec) {
	if pdu.Uint(c, "", 2, &id.Format); id.Format == 1 {
		pdu.Uint(c, "rsw_id", 6, &id.Switch)
	} else {
		pdu.Uint(c, "bs_id", 6, &id.Station)
	}
}

func (id *Cell) layout(c *pdu.Codec) {
	if id.layoutWide(c); id.Format == 1 {
		pdu.Uint(c, "bs_id", 4, &id.Station)
	} else {
		pdu.Uint(c, "rsw_id", 4, &id.Switch)
	}
}

func layoutPaddedCell(c *pdu.Codec, id *Cell) {
	id.layout(c)
	c.Reserved(4)
}

// Key refers to a key (5.3.41). It holds none.
type Key struct{ Type, Index int }

const (
	keyEscape   = 15
	keySupplied = 15
)

// Encrypted reports whether the reference is other than those of a clear call.
func (k Key) Encrypted() bool { return k.Index != 0 || k.Type != 0 && k.Type != keyEscape }

func (k *Key) layout(c *pdu.Codec, name string) {
	pdu.Uint(c, name+"_type", 4, &k.Type)
	pdu.Uint(c, name+"_index", 4, &k.Index)
}

// Assignment is a traffic channel and its scrambling codes.
type Assignment struct{ Channel, Uplink, Downlink int }

func (a *Assignment) layout(c *pdu.Codec) {
	c.Reserved(4)
	pdu.Uint(c, "channel_id", 12, &a.Channel)
	pdu.Uint(c, "u_ch_scrambling", 8, &a.Uplink)
	pdu.Uint(c, "d_ch_scrambling", 8, &a.Downlink)
}

// Priority is that of a call (5.3.14).
type Priority uint8

// The priorities.
const (
	Routine   Priority = 2
	Urgent    Priority = 4
	Flash     Priority = 6
	Broadcast Priority = 8
	Crisis    Priority = 10
	Emergency Priority = 12
	Tower     Priority = 13
)

func (p Priority) String() string {
	return [16]string{
		Routine: "routine", Urgent: "urgent", Flash: "flash", Broadcast: "broadcast", Crisis: "crisis",
		Emergency: "emergency", Tower: "tower",
	}[p&15]
}

package mpt1327

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// The functions of the miscellaneous messages (clause 5.5.4).
const (
	functionMARK = iota
	functionMAINT
	functionCLEAR
	functionMOVE
	functionBCAST
)

func miscellaneous(function uint64) opcode { return control(typeMiscellaneous).then(3, function) }

// SystemCodeword is the CCSC of a control channel or the DCSC of a data channel
// (clause 5.1).
type SystemCodeword struct {
	// Sync is the codeword's check bits, on which its completion sequence depends.
	Sync   phy.Sync
	System SystemCode
}

// Name returns "CCSC" or "DCSC".
func (m *SystemCodeword) Name() string {
	if m.Sync.IsTraffic() {
		return "DCSC"
	}
	return "CCSC"
}

// Layout implements [pdu.PDU].
func (m *SystemCodeword) Layout(c *pdu.Codec) {
	dataBit(c)
	m.System.layout(c)
	var completion uint16
	if !c.Parsing() && !c.Describing() {
		completion = uint16(mac.SystemCodeword(uint16(m.System), m.Sync).Info() >> phy.PreambleBits)
	}
	pdu.Uint(c, "", 16, &completion)
	c.Const("preamble", phy.PreambleBits, phy.Preamble)
}

// GTC sends a call to a traffic channel (clause 5.4).
type GTC struct {
	Parties
	Data    bool
	Channel int
	// Frame is the Aloha number (N).
	Frame uint8
}

// Name returns "GTC".
func (*GTC) Name() string { return "GTC" }

// Layout implements [pdu.PDU].
func (m *GTC) Layout(c *pdu.Codec) {
	m.open(c)
	c.Const("opcode", 1, 0)
	c.Bool("d", &m.Data)
	pdu.Uint(c, "chan", channelBits, &m.Channel)
	ident(c, "ident2", &m.Caller)
	pdu.Uint(c, "n", 2, &m.Frame)
}

// AlohaKind says which requests an [Aloha] invites.
type AlohaKind uint8

// The kinds of Aloha (clause 5.5.1).
const (
	ALH  AlohaKind = iota // any
	ALHS                  // not standard data
	ALHD                  // not simple calls
	ALHE                  // emergency only
	ALHR                  // registration or emergency
	ALHX                  // not registration
	ALHF                  // fall-back mode
)

// Aloha invites random access (clause 5.5.1).
type Aloha struct {
	Kind AlohaKind
	// Address invites the radios that share its low Mask bits.
	Address Address
	Mask    uint8
	// Channel4 is the low 4 bits of the control channel's number.
	Channel4 uint8
	Wait     uint8
	Frame    uint8
}

// Name returns the mnemonic of the kind.
func (m *Aloha) Name() string {
	return describe.Name(m.Kind, "ALH", "ALHS", "ALHD", "ALHE", "ALHR", "ALHX", "ALHF")
}

// Layout implements [pdu.PDU].
func (m *Aloha) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, control(typeAloha))
	pdu.Uint(c, "", 3, &m.Kind)
	pdu.Uint(c, "chan4", 4, &m.Channel4)
	pdu.Uint(c, "wt", 3, &m.Wait)
	c.Reserved(2)
	pdu.Uint(c, "m", 5, &m.Mask)
	pdu.Uint(c, "n", 4, &m.Frame)
}

// MARK helps radios to find a new control channel (clause 5.5.4.1).
type MARK struct {
	Channel4 uint8
	System   SystemCode
	// A and B make the check bits a sync. [NewMARK] sets them.
	A bool
	B uint32
}

// NewMARK returns the marker of a channel: of those that end with sync, the one
// that is most like a preamble before it (appendix 4).
func NewMARK(channel int, system SystemCode, sync phy.Sync) (*MARK, error) {
	var best MARK
	most := -1
	for choice := range uint32(8) {
		mark := MARK{Channel4: uint8(channel & 15), System: system, A: choice&4 != 0, B: choice & 3 << 16}
		info, err := pdu.Encode(&mark)
		if err != nil {
			return nil, err
		}
		word := mac.Complete(info.Uint(), 0, sync)
		mark.B = uint32(word.Info() % (1 << 18))
		if transitions := bits.OnesCount16(uint16(word>>16 ^ word>>15)); transitions > most {
			best, most = mark, transitions
		}
	}
	return &best, nil
}

// Name returns "MARK".
func (*MARK) Name() string { return "MARK" }

// Layout implements [pdu.PDU].
func (m *MARK) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "chan4", 4, &m.Channel4)
	c.Bool("", &m.A)
	m.System.layout(c)
	miscellaneous(functionMARK).layout(c)
	pdu.Uint(c, "", 18, &m.B)
}

// Operation is what a [MAINT] says.
type Operation uint8

// The operations (clause 5.5.4.2). The last two come from the controller.
const (
	PresselOn Operation = iota
	PresselOff
	Periodic
	Disconnect
	_
	_
	ClearOthers
	DisableTransmission
)

func (o Operation) String() string {
	return describe.Name(o, "pressel on", "pressel off", "periodic", "disconnect", "spare", "reserved",
		"clear others", "disable transmission")
}

// SiteLabel tells radios which site a message came from (MPT 1343 clause 11.5.5.4.2).
type SiteLabel struct {
	// Present is STI, and Low3 the low bits of the site's SIL.
	Present bool
	Low3    uint8
}

func (s *SiteLabel) layout(c *pdu.Codec) {
	c.Bool("sti", &s.Present)
	pdu.Uint(c, "sil3", 3, &s.Low3)
}

// MAINT maintains a call on its traffic channel (clause 5.5.4.2).
type MAINT struct {
	Address   Address
	Channel   int
	Operation Operation
	Site      SiteLabel
}

// Name returns "MAINT".
func (*MAINT) Name() string { return "MAINT" }

// Layout implements [pdu.PDU].
func (m *MAINT) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, miscellaneous(functionMAINT))
	pdu.Uint(c, "chan", channelBits, &m.Channel)
	pdu.Enum(c, "oper", 3, &m.Operation)
	c.Reserved(1)
	m.Site.layout(c)
}

// CLEAR ends the call on a traffic channel (clause 5.5.4.3).
type CLEAR struct {
	Channel int
	// Control is the channel to return to, or 0.
	Control    int
	Site       SiteLabel
	TimeShared bool
	Spare      bool
}

// Name returns "CLEAR".
func (*CLEAR) Name() string { return "CLEAR" }

// Layout implements [pdu.PDU].
func (m *CLEAR) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "chan", channelBits, &m.Channel)
	pdu.Uint(c, "cont", channelBits, &m.Control)
	miscellaneous(functionCLEAR).layout(c)
	m.Site.layout(c)
	c.Bool("tsi", &m.TimeShared)
	c.Bool("spare", &m.Spare)
	c.Const("revs", 12, 0xAAA)
}

// MOVE sends radios to another control channel (clause 5.5.4.4).
type MOVE struct {
	// Address moves the radios that share its low Mask bits.
	Address    Address
	Mask       uint8
	Control    int
	TimeShared bool
}

// Name returns "MOVE".
func (*MOVE) Name() string { return "MOVE" }

// Layout implements [pdu.PDU].
func (m *MOVE) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, miscellaneous(functionMOVE))
	pdu.Uint(c, "cont", channelBits, &m.Control)
	pdu.Uint(c, "m", 5, &m.Mask)
	c.Reserved(2)
	c.Bool("tsi", &m.TimeShared)
}

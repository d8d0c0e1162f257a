package mpt1327

import "github.com/trunkwave/trunkwave/mac/pdu"

const (
	transactionBits = 10
	// itemLengthBits is the width of a count of data codewords.
	itemLengthBits = 6
)

var (
	dataRequest = category(categoryDataSetUp).then(1, 1)
	dataChannel = category(categoryDataSetUp).then(1, 0)
)

// RQD asks for a standard data call (clause 5.7.1).
type RQD struct {
	Parties
	Port        uint8
	LongNumber  bool
	Interactive bool
	// Normal is LEVEL, which is clear for high priority.
	Normal       bool
	HighAccuracy bool
	Emergency    bool
	CustomModem  bool
}

// Name returns "RQD".
func (*RQD) Name() string { return "RQD" }

// Layout implements [pdu.PDU].
func (m *RQD) Layout(c *pdu.Codec) {
	m.open(c)
	dataRequest.layout(c)
	pdu.Uint(c, "port", 3, &m.Port)
	c.Bool("fad", &m.LongNumber)
	ident(c, "ident2", &m.Caller)
	c.Bool("inter", &m.Interactive)
	c.Bool("level", &m.Normal)
	c.Bool("hadt", &m.HighAccuracy)
	c.Bool("e", &m.Emergency)
	c.Bool("modem", &m.CustomModem)
}

// AHYD checks that a radio is available for standard data (clause 5.7.2).
type AHYD struct {
	Parties
	Port        uint8
	Interactive bool
	// ToCaller is POINT: the caller is to answer, not the called radio.
	ToCaller     bool
	HighAccuracy bool
	Emergency    bool
	Supplement   Supplement
}

// Name returns "AHYD".
func (*AHYD) Name() string { return "AHYD" }

// Layout implements [pdu.PDU].
func (m *AHYD) Layout(c *pdu.Codec) {
	m.open(c)
	dataRequest.layout(c)
	pdu.Uint(c, "port", 3, &m.Port)
	c.Reserved(1)
	ident(c, "ident2", &m.Caller)
	c.Bool("inter", &m.Interactive)
	c.Bool("point", &m.ToCaller)
	c.Bool("hadt", &m.HighAccuracy)
	c.Bool("e", &m.Emergency)
	m.Supplement.layout(c)
}

// GTT sends a radio to a data channel and numbers its transaction (clause 5.7.3).
type GTT struct {
	Address     Address
	Channel     int
	Recipient   bool
	CustomRate  bool
	Transaction uint16
}

// Name returns "GTT".
func (*GTT) Name() string { return "GTT" }

// Layout implements [pdu.PDU].
func (m *GTT) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, dataChannel)
	pdu.Uint(c, "chan", channelBits, &m.Channel)
	c.Bool("o_r", &m.Recipient)
	c.Bool("rate", &m.CustomRate)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
}

// DRUGI says how much a radio can take and wants to send (clause 5.7.4).
type DRUGI struct {
	Address              Address
	CanReceive, WillSend uint8
	Transaction          uint16
}

// Name returns "DRUGI".
func (*DRUGI) Name() string { return "DRUGI" }

// Layout implements [pdu.PDU].
func (m *DRUGI) Layout(c *pdu.Codec) {
	addressed(c, &m.Address, dataChannel)
	pdu.Uint(c, "rnitel", itemLengthBits, &m.CanReceive)
	pdu.Uint(c, "tnitel", itemLengthBits, &m.WillSend)
	pdu.Uint(c, "trans", transactionBits, &m.Transaction)
}

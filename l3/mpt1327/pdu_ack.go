package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// AckKind is the function of an [Ack].
type AckKind uint8

// The kinds of acknowledgement (clause 5.5.2).
const (
	ACK  AckKind = iota // general
	ACKI                // more signalling follows
	ACKQ                // queued
	ACKX                // rejected
	ACKV                // called unit unavailable
	ACKE                // emergency
	ACKT                // try the given address
	ACKB                // call-back, or send again
)

// Ack is an acknowledgement by either end (clause 5.5.2).
type Ack struct {
	Kind AckKind
	// FromRadio is not on the air. It says which of the last fields count.
	FromRadio bool
	Parties
	Qualifier bool

	// Frame and Diversion come from a controller.
	Frame     uint8
	Diversion Diversion
	// CustomModem comes from a radio that answers an AHYD.
	CustomModem bool
}

// Diversion is where an ACKT says to call when IDENT1 is a gateway
// (clause 5.5.2.1): Digits for PSTNGI, Digits or if Short an Extension for PABXI,
// and Address and Group for IPFIXI.
type Diversion struct {
	Digits    string
	Short     bool
	Extension Extension
	Address   Address
	Group     bool
	// SlotOpen is RSA: radios may use the slot after the PSTN digits.
	SlotOpen bool
}

// Name returns the mnemonic of the kind.
func (m *Ack) Name() string {
	return describe.Name(m.Kind, "ACK", "ACKI", "ACKQ", "ACKX", "ACKV", "ACKE", "ACKT", "ACKB")
}

// Layout implements [pdu.PDU].
func (m *Ack) Layout(c *pdu.Codec) {
	m.open(c)
	control(typeAck).layout(c)
	pdu.Uint(c, "", 3, &m.Kind)
	ident(c, "ident2", &m.Caller)
	c.Bool("qual", &m.Qualifier)
	if m.FromRadio {
		c.Reserved(3)
		c.Bool("modem", &m.CustomModem)
		return
	}
	pdu.Uint(c, "n", 4, &m.Frame)
	if m.Kind != ACKT || m.Qualifier {
		return
	}
	switch d := &m.Diversion; m.Called {
	case PSTNGI:
		d.layoutPSTN(c)
	case PABXI:
		appended(c, d.Short || d.Digits != "", func() { d.layoutPABX(c) })
	case IPFIXI:
		appended(c, d.Address != 0, func() {
			c.Reserved(26)
			c.Bool("gf", &d.Group)
			address(c, "pfixt", "identt", &d.Address)
		})
	}
}

func (d *Diversion) layoutPSTN(c *pdu.Codec) {
	const mostFollowing = 2
	number := digits{text: &d.Digits}
	following := min(mostFollowing, max(0, len(d.Digits)-1)/dataDigits)
	for word := 0; !c.Failed(); word++ {
		dataBit(c)
		c.Bool("", &d.SlotOpen)
		pdu.Uint(c, "", 2, &following)
		number.run(c, dataDigits)
		if following == 0 {
			break
		}
		if word+following > mostFollowing {
			c.Fail("fcw", pdu.ErrMalformed)
		}
		following--
	}
	number.end(c)
}

func (d *Diversion) layoutPABX(c *pdu.Codec) {
	c.Reserved(10)
	c.Bool("sp", &d.Short)
	if d.Short {
		c.Reserved(21)
		d.Extension.layout(c)
		return
	}
	number := digits{text: &d.Digits}
	number.run(c, shortDigits)
	number.end(c)
}

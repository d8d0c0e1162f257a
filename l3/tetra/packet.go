package tetra

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Parse reads a TL-SDU that was sent on link, from its protocol discriminator to
// its end. [pdu.Encode] turns the result back into the same bits, which it
// aliases.
func Parse(link mac.Link, sdu fec.Bits) (pdu.PDU, error) {
	p, err := parseSDU(link, sdu)
	if err != nil {
		return nil, err
	}
	return p, nil
}

// entity is a protocol discriminator (table 18.87).
type entity uint8

const (
	entityMM    entity = 0b001
	entityCMCE  entity = 0b010
	entitySNDCP entity = 0b100
	entityMLE   entity = 0b101

	discriminatorBits = 3
)

// part is a PDU after its type, or an element of one.
type part interface {
	layout(c *pdu.Codec)
}

// partOf is a pointer to T where that is a part.
type partOf[T any] interface {
	*T
	part
}

// blank returns a zero T to parse into.
func blank[T any, P partOf[T]]() part { return P(new(T)) }

// form is one row of the tables of PDU types.
type form struct {
	name string
	// code is the PDU type followed by any sub-type, width bits in all.
	width int
	code  uint64
	blank func() part
}

// packet is a PDU of any entity.
type packet struct {
	// entity is 0 inside an MLE PDU, which implies the discriminator (table E.15).
	entity  entity
	form    *form
	body    part
	padding fec.Bits
}

func (p *packet) Name() string { return p.form.name }

func (p *packet) Layout(c *pdu.Codec) {
	if p.entity != 0 {
		c.Const("protocol_discriminator", discriminatorBits, uint64(p.entity))
	}
	c.Const("pdu_type", p.form.width, p.form.code)
	p.body.layout(c)
	c.Tail("", &p.padding)
	if !isPadding(p.padding) {
		c.Fail("bits after the last element", pdu.ErrMalformed)
	}
}

// isPadding accepts what senders leave after a PDU: part of an octet, or fill
// bits that the MAC header did not announce (23.4.2.2). Anything else shows that
// the bits are not this PDU.
func isPadding(rest fec.Bits) bool {
	return len(rest) < 8 || !slices.Contains(rest[1:], 1)
}

func parseSDU(link mac.Link, sdu fec.Bits) (*packet, error) {
	if len(sdu) < discriminatorBits {
		return nil, fmt.Errorf("protocol discriminator: %w", pdu.ErrShort)
	}
	owner := entity(sdu[:discriminatorBits].Uint())
	p, err := parseOf(owner, link, sdu[discriminatorBits:])
	if err != nil {
		return nil, err
	}
	p.entity = owner
	return p, nil
}

// parseOf reads a PDU that starts at its type.
func parseOf(owner entity, link mac.Link, bits fec.Bits) (*packet, error) {
	forms := formsOf(owner, link)
	if forms == nil {
		return nil, fmt.Errorf("protocol discriminator %d: %w", owner, pdu.ErrUnsupported)
	}
	for i := range forms {
		f := &forms[i]
		if len(bits) < f.width || bits[:f.width].Uint() != f.code {
			continue
		}
		p := &packet{form: f, body: f.blank()}
		if _, err := pdu.Parse(bits, p); err != nil {
			return nil, err
		}
		return p, nil
	}
	return nil, fmt.Errorf("PDU type under protocol discriminator %d: %w", owner, pdu.ErrUnsupported)
}

// unparsed stands in the list of PDUs for bits that are none.
type unparsed struct {
	reason error
	bits   fec.Bits
}

func (*unparsed) Name() string { return "UNPARSED" }

func (u *unparsed) Layout(c *pdu.Codec) {
	c.Note(pdu.TextField("reason", u.reason.Error()))
	payload(c, "data", &u.bits)
}

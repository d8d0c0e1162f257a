// Package tsdu is the messages of TETRAPOL's applications. It is internal because
// the codings come from implementations, not from the standard, and may need
// correcting.
//
// Clause numbers refer to PAS 0001-3-2, as those implementations cite it, unless
// they name another part.
package tsdu

import (
	"errors"
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// TSDU is a message. Its layout starts after the operation code.
type TSDU interface {
	Op() Op
	Layout(c *pdu.Codec)
}

// ErrNoCoding is the reason that a message cannot be sent.
var ErrNoCoding = errors.New("its coding is not public")

// Named gives a TSDU the name that package pdu needs.
type Named struct{ TSDU }

// Name implements [pdu.PDU].
func (n Named) Name() string { return n.Op().String() }

// Parse reads a message whose code is of the given space. Octets beyond the known
// layout are returned as rest.
func Parse(space Op, octets []byte) (t TSDU, rest []byte, err error) {
	if len(octets) == 0 {
		return nil, nil, pdu.ErrShort
	}
	op := space | Op(octets[0])
	t = &Opaque{Code: op}
	if build := catalogue[op].build; build != nil {
		t = build(op)
	}
	used, err := pdu.Parse(fec.Unpack(octets[1:]), Named{t})
	if err != nil {
		return nil, nil, err
	}
	return t, octets[1+(used+7)/8:], nil
}

// Encode returns the octets of a message.
func Encode(t TSDU) ([]byte, error) {
	op := t.Op()
	if _, raw := t.(*Opaque); op >= uncoded || !raw && catalogue[op].build == nil {
		return nil, fmt.Errorf("%v: %w", op, ErrNoCoding)
	}
	bits, err := pdu.Encode(Named{t})
	if err != nil {
		return nil, err
	}
	return bits.Pack([]byte{byte(op)}), nil
}

// Describe returns the fields of a message.
func Describe(t TSDU) pdu.Fields { return pdu.Describe(Named{t}) }

// Opaque is a message whose content is the user's, or whose layout is not public.
type Opaque struct {
	Code Op
	Body []byte
}

// Bare is a message that is only its code.
type Bare struct{ Code Op }

// Caused is a message that gives only a cause.
type Caused struct {
	Code  Op
	Cause Cause
}

// Op implements [TSDU].
func (t *Opaque) Op() Op { return t.Code }

// Op implements [TSDU].
func (t *Bare) Op() Op { return t.Code }

// Op implements [TSDU].
func (t *Caused) Op() Op { return t.Code }

// Layout implements [TSDU].
func (t *Opaque) Layout(c *pdu.Codec) {
	c.Note(pdu.IntField("codop", uint8(t.Code)))
	tail(c, "hex", &t.Body)
}

// Layout implements [TSDU].
func (*Bare) Layout(*pdu.Codec) {}

// Layout implements [TSDU].
func (t *Caused) Layout(c *pdu.Codec) { pdu.Enum(c, "cause", 8, &t.Cause) }

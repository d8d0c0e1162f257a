// Package pdu turns one description of a protocol data unit into its parser,
// its encoder and its list of fields.
//
// The description is a Layout method that names each element in the order of
// transmission. The same method runs in all three directions, so an element
// that depends on an earlier one is a plain if statement.
package pdu

import (
	"errors"
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// PDU is a message of some protocol.
type PDU interface {
	// Name is the name as the standard spells it.
	Name() string
	// Layout passes each element to c in the order of transmission.
	Layout(c *Codec)
}

// The ways in which bits fail to be a PDU, or a PDU fails to be bits.
var (
	ErrShort       = errors.New("PDU is cut short")
	ErrMalformed   = errors.New("PDU is malformed")
	ErrUnsupported = errors.New("PDU is not supported")
	ErrRange       = errors.New("value does not fit its element")
)

type direction uint8

const (
	parsing direction = iota
	encoding
	describing
)

// Codec carries one pass over a layout. After the first error the rest of the
// pass does nothing. The zero value is ready, and reusing one for parsing
// avoids allocation.
type Codec struct {
	direction direction
	bits      fec.Bits // parsing: what is left; encoding: what is written
	used      int
	fields    Fields
	err       error
}

// Parse fills p, which must be zero, from the start of bits, and returns how
// many it took. Bit strings in p alias bits.
func (c *Codec) Parse(bits fec.Bits, p PDU) (int, error) {
	*c = Codec{bits: bits}
	p.Layout(c)
	return c.used, c.result(p)
}

// Parse is [Codec.Parse] with a codec of its own.
func Parse(bits fec.Bits, p PDU) (int, error) { return new(Codec).Parse(bits, p) }

// Encode returns the bits of p.
func Encode(p PDU) (fec.Bits, error) {
	c := Codec{direction: encoding}
	p.Layout(&c)
	if c.err != nil {
		return nil, c.result(p)
	}
	return c.bits, nil
}

// Describe returns the fields of p.
func Describe(p PDU) Fields {
	c := Codec{direction: describing}
	p.Layout(&c)
	return c.fields
}

func (c *Codec) result(p PDU) error {
	if c.err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", p.Name(), c.err)
}

// Parsing reports whether this pass reads bits into the PDU.
func (c *Codec) Parsing() bool { return c.direction == parsing }

// Describing reports whether this pass collects fields.
func (c *Codec) Describing() bool { return c.direction == describing }

// Failed reports whether the pass has met an error.
func (c *Codec) Failed() bool { return c.err != nil }

// Fail ends the pass with kind, one of this package's errors, blaming the named
// element.
func (c *Codec) Fail(name string, kind error) {
	if c.err == nil && c.direction != describing {
		c.err = fmt.Errorf("%s: %w", name, kind)
	}
}

// Used is the number of bits that the pass has covered.
func (c *Codec) Used() int { return c.used }

// Rest returns the bits still to be parsed, and nil in the other directions.
func (c *Codec) Rest() fec.Bits {
	if c.direction != parsing || c.err != nil {
		return nil
	}
	return c.bits
}

// Note adds fields that are derived from the elements and are not on the air.
// Guard a costly one with [Codec.Describing].
func (c *Codec) Note(fields ...Field) {
	if c.direction == describing {
		c.fields = append(c.fields, fields...)
	}
}

func (c *Codec) take(name string, width int) (fec.Bits, bool) {
	if width < 0 || width > len(c.bits) {
		c.Fail(name, ErrShort)
	}
	if c.err != nil {
		return nil, false
	}
	taken := c.bits[:width:width]
	c.bits, c.used = c.bits[width:], c.used+width
	return taken, true
}

// number moves one unsigned element and returns its value after the move.
func (c *Codec) number(name string, width int, value uint64) uint64 {
	if c.direction == parsing {
		taken, _ := c.take(name, width)
		return taken.Uint()
	}
	if c.direction == encoding {
		if width < 0 || width < 64 && value>>width != 0 {
			c.Fail(name, ErrRange)
		}
		c.bits = c.bits.AppendUint(value, width)
	}
	c.used += width
	return value
}

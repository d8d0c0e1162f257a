package pdu

import (
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// An element with an empty name is on the air but is left out of the fields:
// a presence flag, a length, or one part of a split value.

// Uint is an unsigned element of up to 64 bits.
func Uint[T Integer](c *Codec, name string, width int, value *T) {
	moved := c.number(name, width, uint64(*value))
	if c.direction == parsing {
		*value = T(moved)
	} else if name != "" {
		c.Note(IntField(name, *value))
	}
}

// Int is a two's complement element.
func Int[T ~int | ~int8 | ~int16 | ~int32 | ~int64](c *Codec, name string, width int, value *T) {
	shift := 64 - width
	if c.direction == encoding && int64(*value)<<shift>>shift != int64(*value) {
		c.Fail(name, ErrRange)
	}
	moved := c.number(name, width, uint64(*value)<<shift>>shift)
	if c.direction == parsing {
		*value = T(int64(moved) << shift >> shift)
	} else if name != "" {
		c.Note(IntField(name, *value))
	}
}

// Enum is an unsigned element whose values have names. The fields hold the
// number, and the name under name+"_name".
func Enum[T interface {
	Integer
	fmt.Stringer
}](c *Codec, name string, width int, value *T) {
	Uint(c, name, width, value)
	if c.direction == describing && name != "" {
		c.Note(TextField(name+"_name", (*value).String()))
	}
}

// Bool is an element of one bit.
func (c *Codec) Bool(name string, value *bool) {
	field := BoolField(name, *value)
	moved := c.number(name, 1, uint64(field.integer))
	if c.direction == parsing {
		*value = moved != 0
	} else if name != "" {
		c.Note(field)
	}
}

// Const is an element that has one value in this PDU, such as its opcode. Any
// other is [ErrMalformed]. The name serves only the error.
func (c *Codec) Const(name string, width int, value uint64) {
	if c.number(name, width, value) != value {
		c.Fail(name, ErrMalformed)
	}
}

// Reserved is an element that is sent as zeros and ignored on receipt.
func (c *Codec) Reserved(width int) { c.number("reserved", width, 0) }

// Bits is an opaque element, shown as hexadecimal.
func (c *Codec) Bits(name string, width int, value *fec.Bits) {
	switch c.direction {
	case parsing:
		*value, _ = c.take(name, width)
	case encoding:
		if len(*value) != width {
			c.Fail(name, ErrRange)
		}
		c.bits, c.used = append(c.bits, *value...), c.used+width
	case describing:
		c.used += width
		if name != "" {
			c.Note(TextField(name, value.Hex()))
		}
	}
}

// Tail is an opaque element that runs to the end of the PDU.
func (c *Codec) Tail(name string, value *fec.Bits) {
	width := len(*value)
	if c.direction == parsing {
		width = len(c.bits)
	}
	c.Bits(name, width, value)
}

// Group nests the fields of the elements that layout passes under one name.
func (c *Codec) Group(name string, layout func()) {
	outer := c.fields
	c.fields = nil
	layout()
	members := c.fields
	c.fields = outer
	c.Note(GroupField(name, members...))
}

// Sized confines layout to an element of a stated width. Parsing skips what
// layout leaves of it, and encoding pads it with zeros.
func (c *Codec) Sized(name string, width int, layout func()) {
	end := c.used + width
	if c.direction == parsing {
		inner, ok := c.take(name, width)
		if !ok {
			return
		}
		rest := c.bits
		c.bits, c.used = inner, end-width
		layout()
		c.bits, c.used = rest, end
		return
	}
	layout()
	if c.used > end {
		c.Fail(name, ErrRange)
		return
	}
	c.Reserved(end - c.used)
}

// Measure returns the number of bits that layout would encode, for a length
// element that precedes it.
func Measure(layout func(*Codec)) int {
	c := Codec{direction: encoding}
	layout(&c)
	return c.used
}

// List is a repeated element. Parsing reads count items; the other directions
// take all that items holds. An item of one field is listed as that value.
func List[T any](c *Codec, name string, count int, items *[]T, layout func(*Codec, *T)) {
	if c.direction == parsing {
		for i := 0; i < count && c.err == nil; i++ {
			var item T
			*items = append(*items, item)
			layout(c, &(*items)[len(*items)-1])
		}
		return
	}
	outer := c.fields
	var listed Fields
	for i := range *items {
		c.fields = nil
		layout(c, &(*items)[i])
		if len(c.fields) == 1 {
			listed = append(listed, c.fields[0])
		} else if c.direction == describing {
			listed = append(listed, GroupField("", c.fields...))
		}
	}
	c.fields = outer
	if name != "" {
		c.Note(ListField(name, listed...))
	}
}

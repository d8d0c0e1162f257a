package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the rules of annex E for optional elements.

// maybe is an element behind a presence bit: of type 2, or conditional on a flag.
type maybe[T any] struct {
	value   T
	present bool
}

func some[T any](value T) maybe[T] { return maybe[T]{value, true} }

// flag moves the presence bit and reports whether the value follows.
func (m *maybe[T]) flag(c *pdu.Codec) bool {
	c.Bool("", &m.present)
	return m.present
}

func (m maybe[T]) or(other T) T {
	if m.present {
		return m.value
	}
	return other
}

func maybeUint[T pdu.Integer](c *pdu.Codec, name string, width int, m *maybe[T]) {
	if m.flag(c) {
		pdu.Uint(c, name, width, &m.value)
	}
}

func maybeBits(c *pdu.Codec, name string, width int, m *maybe[fec.Bits]) {
	if m.flag(c) {
		c.Bits(name, width, &m.value)
	}
}

// maybePart is an optional part that names its own fields.
func maybePart[T any, P partOf[T]](c *pdu.Codec, m *maybe[T]) {
	if m.flag(c) {
		P(&m.value).layout(c)
	}
}

// layoutFunc lets a layout without a name be parsed or encoded by itself.
type layoutFunc func(*pdu.Codec)

func (layoutFunc) Name() string          { return "element" }
func (f layoutFunc) Layout(c *pdu.Codec) { f(c) }

// oBit says whether optional elements follow. Encoding sets it where any is
// present. It is kept because senders also set it over none.
type oBit bool

// layout moves the O-bit and, if it is set, the elements that follow passes.
func (o *oBit) layout(c *pdu.Codec, follow func(*pdu.Codec)) {
	set := bool(*o) || c.Describing()
	if !set && !c.Parsing() && follow != nil {
		// Absent elements leave nothing but zeros.
		bits, err := pdu.Encode(layoutFunc(follow))
		set = err != nil || slices.Contains(bits, 1)
	}
	c.Bool("", &set)
	if c.Parsing() {
		*o = oBit(set)
	}
	if set && follow != nil {
		follow(c)
	}
}

// options is the end of a CMCE or MM PDU (table E.1): the O-bit, the type 2
// elements, and the elements of types 3 and 4 in the order sent.
type options struct {
	oBit     oBit
	elements []element
}

// element is of type 3 or 4. Its value is *opaque where it is unknown, repeats
// an earlier one, or does not match its definition.
type element struct {
	id    uint8
	value part
}

// elementKinds defines the type 3 and 4 elements of one entity and link, by
// identifier. Those without a blank have no structure that we know.
type elementKinds [1 << elementIDBits]struct {
	name  string
	blank func() part
}

// Table E.1.
const (
	elementIDBits     = 4
	elementLengthBits = 11
	repeatCountBits   = 6
)

// layout takes the type 2 elements from type2, which may be nil.
func (o *options) layout(c *pdu.Codec, kinds *elementKinds, type2 func(*pdu.Codec)) {
	o.oBit.layout(c, func(c *pdu.Codec) {
		if type2 != nil {
			type2(c)
		}
		switch {
		case c.Parsing():
			o.parseElements(c, kinds)
		case c.Describing():
			o.describeElements(c, kinds)
		default:
			o.encodeElements(c)
		}
	})
}

// frame moves an M-bit and, if it is set, the element that follows.
func (e *rawElement) frame(c *pdu.Codec) bool {
	if !e.flag(c) {
		return false
	}
	pdu.Uint(c, "type 3/4 element identifier", elementIDBits, &e.id)
	prefixed(c, "type 3/4 element", elementLengthBits, &e.value)
	return !c.Failed()
}

type rawElement struct {
	maybe[fec.Bits]
	id uint8
}

func (o *options) parseElements(c *pdu.Codec, kinds *elementKinds) {
	var raw rawElement
	for raw.frame(c) {
		e := element{raw.id, &opaque{raw.value}}
		repeat := slices.ContainsFunc(o.elements, func(earlier element) bool { return earlier.id == e.id })
		if blank := kinds[e.id].blank; blank != nil && !repeat {
			value := blank()
			if used, err := pdu.Parse(raw.value, layoutFunc(value.layout)); err == nil && used == len(raw.value) {
				e.value = value
			}
		}
		o.elements = append(o.elements, e)
	}
}

func (o *options) encodeElements(c *pdu.Codec) {
	for _, e := range o.elements {
		bits, err := pdu.Encode(layoutFunc(e.value.layout))
		if err != nil {
			c.Fail("type 3/4 element", err)
		}
		(&rawElement{some(bits), e.id}).frame(c)
	}
	new(rawElement).frame(c)
}

func (o *options) describeElements(c *pdu.Codec, kinds *elementKinds) {
	var others []element
	for _, e := range o.elements {
		if _, unread := e.value.(*opaque); unread {
			others = append(others, e)
		} else {
			e.value.layout(c)
		}
	}
	if len(others) == 0 {
		return
	}
	pdu.List(c, "other_elements", len(others), &others, func(c *pdu.Codec, e *element) {
		c.Note(pdu.IntField("id", e.id))
		if int(e.id) < len(kinds) && kinds[e.id].name != "" {
			c.Note(pdu.TextField("name", kinds[e.id].name))
		}
		e.value.layout(c)
	})
}

// find returns the element of type T, or a zero T if there is none.
func find[T any, P partOf[T]](o *options) (value T, found bool) {
	for _, e := range o.elements {
		if p, ok := e.value.(P); ok {
			return *p, true
		}
	}
	return value, false
}

package pdu

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

type valueKind uint8

const (
	kindInt  valueKind = iota
	kindUint           // an unsigned integer beyond int64
	kindBool
	kindReal
	kindText
	kindGroup
	kindList
)

// Field is a named value: an integer, a flag, a real number, text, a group of
// fields or a list.
type Field struct {
	Name string

	kind    valueKind
	integer int64
	real    float64
	text    string
	members Fields
}

// Fields is an ordered set of fields. It marshals as a JSON object.
type Fields []Field

// Integer is any integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// IntField makes an integer field.
func IntField[T Integer](name string, value T) Field {
	field := Field{Name: name, kind: kindInt, integer: int64(value)}
	if value > 0 && field.integer < 0 {
		field.kind = kindUint
	}
	return field
}

// BoolField makes a flag.
func BoolField(name string, value bool) Field {
	field := Field{Name: name, kind: kindBool}
	if value {
		field.integer = 1
	}
	return field
}

// RealField makes a field that holds a real number.
func RealField(name string, value float64) Field {
	return Field{Name: name, kind: kindReal, real: value}
}

// TextField makes a field that holds text.
func TextField(name, value string) Field {
	return Field{Name: name, kind: kindText, text: value}
}

// GroupField makes a field that holds other fields.
func GroupField(name string, members ...Field) Field {
	return Field{Name: name, kind: kindGroup, members: members}
}

// ListField makes a field that holds a list. The names of the items are unused.
func ListField(name string, items ...Field) Field {
	return Field{Name: name, kind: kindList, members: items}
}

// Int is the value of an integer, or 1 for a set flag.
func (f Field) Int() int64 { return f.integer }

// Real is the value of a real number.
func (f Field) Real() float64 { return f.real }

// Text is the value of a text field.
func (f Field) Text() string { return f.text }

// Members is the content of a group or list.
func (f Field) Members() Fields { return f.members }

// String shows the value on one line, with unprintable characters escaped.
func (f Field) String() string {
	switch f.kind {
	case kindText:
		if f.text != "" && !strings.ContainsFunc(f.text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
			return strings.ToValidUTF8(f.text, "\uFFFD")
		}
		return strconv.Quote(f.text)
	case kindGroup:
		return "{" + f.members.String() + "}"
	case kindList:
		items := make([]string, len(f.members))
		for i, item := range f.members {
			items[i] = item.String()
		}
		return "[" + strings.Join(items, " ") + "]"
	}
	return string(f.appendJSON(nil))
}

func (f Field) appendJSON(dst []byte) []byte {
	switch f.kind {
	case kindUint:
		return strconv.AppendUint(dst, uint64(f.integer), 10)
	case kindBool:
		return strconv.AppendBool(dst, f.integer != 0)
	case kindReal:
		if math.IsNaN(f.real) || math.IsInf(f.real, 0) {
			return append(dst, "null"...)
		}
		return strconv.AppendFloat(dst, f.real, 'f', -1, 64)
	case kindText:
		return appendJSONString(dst, f.text)
	case kindGroup:
		return f.members.appendJSON(dst)
	case kindList:
		dst = append(dst, '[')
		for i, item := range f.members {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = item.appendJSON(dst)
		}
		return append(dst, ']')
	}
	return strconv.AppendInt(dst, f.integer, 10)
}

func appendJSONString(dst []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always marshals
	return append(dst, quoted...)
}

// Get returns the first field of that name.
func (fs Fields) Get(name string) (Field, bool) {
	for _, field := range fs {
		if field.Name == name {
			return field, true
		}
	}
	return Field{}, false
}

// Equal reports whether both hold the same names and values in the same order.
// NaN equals NaN, so that an unknown value is not news each time.
func (fs Fields) Equal(other Fields) bool {
	return slices.EqualFunc(fs, other, func(a, b Field) bool {
		return a.Name == b.Name && a.kind == b.kind && a.integer == b.integer &&
			cmp.Compare(a.real, b.real) == 0 && a.text == b.text && a.members.Equal(b.members)
	})
}

// String shows the fields as name=value pairs on one line.
func (fs Fields) String() string {
	pairs := make([]string, len(fs))
	for i, field := range fs {
		pairs[i] = field.Name + "=" + field.String()
	}
	return strings.Join(pairs, " ")
}

// MarshalJSON writes an object with the fields in order.
func (fs Fields) MarshalJSON() ([]byte, error) { return fs.appendJSON(nil), nil }

func (fs Fields) appendJSON(dst []byte) []byte {
	dst = append(dst, '{')
	for i, field := range fs {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(appendJSONString(dst, field.Name), ':')
		dst = field.appendJSON(dst)
	}
	return append(dst, '}')
}

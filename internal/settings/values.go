package settings

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/trunkwave/trunkwave/internal/hertz"
)

// Integer is any integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// parser reads one value. wanted completes "must be".
type parser[T any] struct {
	wanted string
	parse  func(text string) (T, bool)
}

func (p parser[T]) node(m *Map, key string, node *yaml.Node) (value T, ok bool) {
	line := node.Line
	if node = resolve(node); node.Kind != yaml.ScalarNode || isNull(node) {
		m.document.fail(line, "%s must be %s", key, p.wanted)
	} else if value, ok = p.parse(node.Value); !ok {
		m.document.fail(line, "%s is %q, and must be %s", key, node.Value, p.wanted)
	}
	return value, ok
}

func (p parser[T]) read(m *Map, key string, dst *T) bool {
	node := m.take(key)
	if node == nil {
		return false
	}
	value, ok := p.node(m, key, node)
	if ok {
		*dst = value
	}
	return ok
}

func (p parser[T]) readList(m *Map, key string, dst *[]T) bool {
	values := []T{}
	for _, item := range m.items(key) {
		if value, ok := p.node(m, key, item); ok {
			values = append(values, value)
		}
	}
	if m.Has(key) {
		*dst = values
	}
	return m.Has(key)
}

// ParseInt reads a decimal number, leading zeros and all, or one after 0x or 0b.
func ParseInt(text string) (int64, bool) {
	text = strings.TrimSpace(text)
	value, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
	if err != nil {
		value, err = strconv.ParseInt(text, 0, 64)
	}
	return value, err == nil
}

func integer[T Integer](low, high int64) parser[T] {
	return parser[T]{fmt.Sprintf("a whole number from %d to %d", low, high), func(text string) (T, bool) {
		value, ok := ParseInt(text)
		return T(value), ok && value >= low && value <= high
	}}
}

// Int reads a whole number from low to high.
func Int[T Integer](m *Map, key string, dst *T, low, high int64) bool {
	return integer[T](low, high).read(m, key, dst)
}

// Ints reads a list of whole numbers from low to high.
func Ints[T Integer](m *Map, key string, dst *[]T, low, high int64) bool {
	return integer[T](low, high).readList(m, key, dst)
}

// Choice reads one of some words.
func Choice[T ~string](m *Map, key string, dst *T, choices ...T) bool {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return parser[T]{"one of " + strings.Join(words, ", "), func(text string) (T, bool) {
		i := slices.IndexFunc(words, func(word string) bool { return strings.EqualFold(word, strings.TrimSpace(text)) })
		if i < 0 {
			return "", false
		}
		return choices[i], true
	}}.read(m, key, dst)
}

func (m *Map) bounded(key string, dst *float64, low, high float64, wanted string, parse func(string) (float64, error)) bool {
	return parser[float64]{fmt.Sprintf(wanted, low, high), func(text string) (float64, bool) {
		value, err := parse(strings.TrimSpace(text))
		return value, err == nil && value >= low && value <= high
	}}.read(m, key, dst)
}

// Float reads a number from low to high.
func (m *Map) Float(key string, dst *float64, low, high float64) bool {
	return m.bounded(key, dst, low, high, "a number from %.10g to %.10g", func(text string) (float64, error) {
		return strconv.ParseFloat(text, 64)
	})
}

// Seconds reads a time from low to high, as seconds or with a unit, as in 500ms.
func (m *Map) Seconds(key string, dst *float64, low, high float64) bool {
	return m.bounded(key, dst, low, high, "from %.10g to %.10g seconds, as in 2.5 or 500ms", func(text string) (float64, error) {
		if duration, err := time.ParseDuration(strings.ReplaceAll(text, " ", "")); err == nil {
			return duration.Seconds(), nil
		}
		return strconv.ParseFloat(text, 64)
	})
}

// Hertz reads a frequency or a rate from low to high, as in 460.1M or 12.5 kHz.
func (m *Map) Hertz(key string, dst *float64, low, high float64) bool {
	return m.bounded(key, dst, low, high, "from %.11g to %.11g hertz, as in 460.1M or 12.5k", hertz.Parse)
}

// Bool reads true or false, also as yes, no, on or off.
func (m *Map) Bool(key string, dst *bool) bool {
	return parser[bool]{"true or false", func(text string) (bool, bool) {
		i := slices.Index([]string{"false", "true", "no", "yes", "off", "on"}, strings.ToLower(strings.TrimSpace(text)))
		return i%2 == 1, i >= 0
	}}.read(m, key, dst)
}

var anyText = parser[string]{"text", func(text string) (string, bool) { return text, true }}

// Text reads a value as it is written.
func (m *Map) Text(key string, dst *string) bool { return anyText.read(m, key, dst) }

// Texts reads a list of values as they are written.
func (m *Map) Texts(key string, dst *[]string) bool { return anyText.readList(m, key, dst) }

// Hex reads bytes written in hexadecimal, with or without spaces.
func (m *Map) Hex(key string, dst *[]byte) bool {
	return parser[[]byte]{"bytes in hexadecimal, as in 01ab", func(text string) ([]byte, bool) {
		data, err := hex.DecodeString(strings.TrimPrefix(strings.Join(strings.Fields(text), ""), "0x"))
		return data, err == nil
	}}.read(m, key, dst)
}

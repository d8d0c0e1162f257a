package pdu

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

type mood uint8

func (m mood) String() string { return [...]string{"calm", "keen", "glad", "sour"}[m] }

type pair struct{ a, b uint8 }

// sample uses every kind of element.
type sample struct {
	mood     mood
	hasLevel bool
	level    int8
	pairs    []pair
	numbers  []uint16
	inner    uint8
	key      fec.Bits
	rest     fec.Bits
}

func (*sample) Name() string { return "SAMPLE" }

func (s *sample) Layout(c *Codec) {
	c.Const("opcode", 4, 0xA)
	Enum(c, "mood", 2, &s.mood)
	c.Reserved(1)
	if c.Bool("", &s.hasLevel); s.hasLevel {
		Int(c, "level", 4, &s.level)
	}
	count := len(s.pairs)
	Uint(c, "", 4, &count)
	List(c, "pairs", count, &s.pairs, func(c *Codec, p *pair) {
		Uint(c, "a", 4, &p.a)
		Uint(c, "b", 4, &p.b)
	})
	List(c, "numbers", 2, &s.numbers, func(c *Codec, n *uint16) { Uint(c, "n", 12, n) })
	c.Sized("box", 8, func() { c.Group("box", func() { Uint(c, "inner", 4, &s.inner) }) })
	c.Bits("key", 4, &s.key)
	c.Tail("rest", &s.rest)
}

var (
	sampleBits  = fec.Unpack([]byte{0xA9, 0xD2, 0x12, 0x34, 0xFF, 0xF0, 0x07, 0x60, 0x9C})
	sampleValue = sample{
		mood: 2, hasLevel: true, level: -3, pairs: []pair{{1, 2}, {3, 4}}, numbers: []uint16{4095, 7},
		inner: 6, key: fec.Bits{1, 0, 0, 1}, rest: fec.Bits{1, 1, 0, 0},
	}
)

// layout makes a PDU of a function.
type layout func(*Codec)

func (layout) Name() string      { return "TEST" }
func (l layout) Layout(c *Codec) { l(c) }

func TestOneLayoutParsesEncodesAndDescribes(t *testing.T) {
	var got sample
	if used, err := Parse(sampleBits, &got); err != nil || used != 72 || !reflect.DeepEqual(got, sampleValue) {
		t.Errorf("parsed %d bits as %+v: %v", used, got, err)
	}
	if bits, err := Encode(&got); err != nil || bits.Hex() != sampleBits.Hex() || Measure(got.Layout) != 72 {
		t.Errorf("encoded %s: %v", bits.Hex(), err)
	}
	const want = `{"mood":2,"mood_name":"glad","level":-3,"pairs":[{"a":1,"b":2},{"a":3,"b":4}],` +
		`"numbers":[4095,7],"box":{"inner":6},"key":"90","rest":"c0"}`
	if text, err := json.Marshal(Describe(&got)); err != nil || string(text) != want {
		t.Errorf("described as %s: %v", text, err)
	}
}

func TestParsingIgnoresReservedBitsAndPadding(t *testing.T) {
	bits := append(fec.Bits{}, sampleBits...)
	bits[6], bits[61] = 1, 1
	var got sample
	if _, err := Parse(bits, &got); err != nil || !reflect.DeepEqual(got, sampleValue) {
		t.Errorf("got %+v: %v", got, err)
	}
}

func TestErrorsNameThePDUAndTheFirstElementAtFault(t *testing.T) {
	for n := range 68 {
		if used, err := Parse(sampleBits[:n], new(sample)); !errors.Is(err, ErrShort) || used > n {
			t.Errorf("%d bits: used %d, %v", n, used, err)
		}
	}
	if _, err := Parse(sampleBits[1:9], new(sample)); !errors.Is(err, ErrMalformed) || !strings.HasPrefix(err.Error(), "SAMPLE: opcode: ") {
		t.Errorf("a wrong opcode gives %v", err)
	}
	for name, spoil := range map[string]func(*sample){
		"mood":  func(s *sample) { s.mood, s.level = 4, 8 },
		"level": func(s *sample) { s.level = -9 },
		"n":     func(s *sample) { s.numbers = []uint16{4096} },
		"key":   func(s *sample) { s.key = nil },
	} {
		s := sampleValue
		spoil(&s)
		if bits, err := Encode(&s); bits != nil || !errors.Is(err, ErrRange) || !strings.HasPrefix(err.Error(), "SAMPLE: "+name+": ") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestNumbersReachTheEndsOfTheirRange(t *testing.T) {
	unsigned, signed, low, high := uint64(math.MaxUint64), int64(math.MinInt64), -8, 7
	ends := layout(func(c *Codec) {
		Uint(c, "u", 64, &unsigned)
		Int(c, "s", 64, &signed)
		Int(c, "low", 4, &low)
		Int(c, "high", 4, &high)
	})
	bits, err := Encode(ends)
	if err != nil || bits.Hex() != "ffffffffffffffff800000000000000087" {
		t.Fatalf("got %s: %v", bits.Hex(), err)
	}
	unsigned, signed, low, high = 0, 0, 0, 0
	_, err = Parse(bits, ends)
	if got := Describe(ends).String(); err != nil || got != "u=18446744073709551615 s=-9223372036854775808 low=-8 high=7" {
		t.Errorf("got %s: %v", got, err)
	}
	if _, err := Encode(layout(func(c *Codec) { Uint(c, "negative", 8, &low) })); !errors.Is(err, ErrRange) {
		t.Errorf("a negative unsigned element gives %v", err)
	}
}

func TestWidthsFromBadLengthsFailCleanly(t *testing.T) {
	var opaque fec.Bits
	for name, l := range map[string]layout{
		"reserved": func(c *Codec) { c.Reserved(-3) },
		"bits":     func(c *Codec) { c.Bits("x", -1, &opaque) },
		"sized":    func(c *Codec) { c.Sized("x", -1, func() {}) },
		"overrun":  func(c *Codec) { c.Sized("x", 4, func() { c.Reserved(5) }) },
	} {
		_, parseErr := Parse(sampleBits, l)
		if _, encodeErr := Encode(l); !errors.Is(parseErr, ErrShort) || !errors.Is(encodeErr, ErrRange) {
			t.Errorf("%s: got %v and %v", name, parseErr, encodeErr)
		}
	}
	var items []uint8
	_, err := Parse(sampleBits, layout(func(c *Codec) {
		List(c, "items", math.MaxInt, &items, func(c *Codec, item *uint8) { Uint(c, "", 8, item) })
	}))
	if !errors.Is(err, ErrShort) || len(items) > 10 {
		t.Errorf("an endless list has %d items: %v", len(items), err)
	}
}

func TestSizedBoundsWhatIsLeft(t *testing.T) {
	var tail fec.Bits
	var inside, after int
	used, err := Parse(sampleBits, layout(func(c *Codec) {
		c.Sized("outer", 16, func() {
			c.Sized("inner", 4, func() { inside = len(c.Rest()) })
			c.Tail("tail", &tail)
		})
		after = len(c.Rest())
	}))
	if err != nil || used != 16 || inside != 4 || after != 56 || tail.Uint() != 0x9D2 {
		t.Errorf("used %d, inside %d, after %d, tail %s: %v", used, inside, after, tail.Hex(), err)
	}
	if cap(tail) != len(tail) {
		t.Error("appending to a parsed element would overwrite the input")
	}
}

func TestNamelessElementsAreLeftOutOfTheFields(t *testing.T) {
	m, items := mood(1), []uint8{1}
	if got := Describe(layout(func(c *Codec) {
		Enum(c, "", 2, &m)
		List(c, "", 1, &items, func(c *Codec, item *uint8) { Uint(c, "", 8, item) })
	})); len(got) != 0 {
		t.Errorf("got %s", got)
	}
}

func TestReusedCodecParsesWithoutAllocating(t *testing.T) {
	var c Codec
	s := sampleValue
	s.pairs, s.numbers = make([]pair, 2), make([]uint16, 2)
	if n := testing.AllocsPerRun(10, func() {
		s = sample{pairs: s.pairs[:0], numbers: s.numbers[:0]}
		if _, err := c.Parse(sampleBits, &s); err != nil {
			t.Fatal(err)
		}
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

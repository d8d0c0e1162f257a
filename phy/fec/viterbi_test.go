package fec

import (
	"slices"
	"testing"
)

func (v *Viterbi) wordOf(data Bits) Bits {
	word := make(Bits, v.Len())
	v.Encode(word, data)
	return word
}

// The vector is the worked example of Sklar, Digital Communications, chapter 7.
func TestEncoderGivesTheTextbookSequence(t *testing.T) {
	for termination, want := range map[Termination]Bits{
		ZeroTail:   {1, 1, 1, 0, 0, 0, 1, 0, 1, 1},
		Truncated:  {1, 1, 1, 0, 0, 0},
		TailBiting: {0, 1, 0, 1, 0, 0}, // the tail, added to the start
	} {
		v := MustViterbi(Convolutional{Constraint: 3, Generators: []uint8{0b111, 0b101}, DataBits: 3, Termination: termination})
		if got := v.wordOf(Bits{1, 0, 1}); !slices.Equal(got, want) {
			t.Errorf("termination %d: got %v, want %v", termination, got, want)
		}
	}
}

func TestGeneratorsHoldTheNewestBitLowest(t *testing.T) {
	v := MustViterbi(Convolutional{Constraint: 5, Generators: []uint8{0b10011}, DataBits: 5, Termination: Truncated})
	if got := v.wordOf(Bits{1, 0, 0, 0, 0}); !slices.Equal(got, Bits{1, 1, 0, 0, 1}) {
		t.Errorf("1 + D + D^4 responds with %v", got)
	}
}

func TestViterbiMatchesBruteForce(t *testing.T) {
	const dataBits = 8
	rng := seeded()
	for _, termination := range []Termination{ZeroTail, Truncated, TailBiting} {
		for constraint, generators := range [][]uint8{2: {3, 1}, 3: {7, 5}, 5: {0x13, 0x1D, 0x17, 0x1B}, 7: {0x6D, 0x4F, 0x57}} {
			if generators == nil {
				continue
			}
			code := Convolutional{Constraint: constraint, Generators: generators, DataBits: dataBits, Termination: termination}
			for trial := range 60 {
				// Every other trial punctures, repeats and interleaves.
				if code.Sent = nil; trial%2 == 1 {
					code.Sent = append(rng.Perm(code.motherBits())[3:], 0, 1)
				}
				v, got := MustViterbi(code), make(Bits, dataBits)
				soft := received(rng, v.wordOf(randomBits(rng, dataBits)), float64(trial)/40)
				best, second := ranking(dataBits, func(data uint64) Bits { return v.wordOf(Bits{}.AppendUint(data, dataBits)) }, soft)
				q := v.Decode(got, soft)
				want := Compare(v.wordOf(got), soft)
				if want.Margin = second - best; q != want || q.Penalty != best {
					t.Fatalf("%+v: got %+v, but the best penalties are %d and %d", code, q, best, second)
				}
			}
		}
	}
}

var halfRate = Convolutional{Constraint: 5, Generators: []uint8{0x19, 0x17}, DataBits: 140}

// The free distance of this code is 7.
func TestViterbiCorrectsThreeErrorsCloseTogetherWithoutAllocating(t *testing.T) {
	rng := seeded()
	for _, termination := range []Termination{ZeroTail, TailBiting} {
		code := halfRate
		code.Termination = termination
		v, got := MustViterbi(code), make(Bits, code.DataBits)
		var soft []Soft
		for start := range v.Len() {
			data := randomBits(rng, code.DataBits)
			soft = received(rng, v.wordOf(data), 0)
			for _, at := range rng.Perm(10)[:3] {
				soft[(start+at)%len(soft)] *= -1
			}
			if q := v.Decode(got, soft); !slices.Equal(got, data) || q.Errors != 3 {
				t.Fatalf("termination %d, errors from bit %d: got %+v", termination, start, q)
			}
		}
		if n := testing.AllocsPerRun(5, func() { v.Decode(got, soft) }); n != 0 {
			t.Errorf("%g allocations", n)
		}
	}
}

func TestInconsistentCodesAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Convolutional){
		"constraint":    func(c *Convolutional) { c.Constraint = 8 },
		"no generators": func(c *Convolutional) { c.Generators = nil },
		"wide":          func(c *Convolutional) { c.Generators = []uint8{0x21} },
		"short":         func(c *Convolutional) { c.DataBits = 4 },
		"termination":   func(c *Convolutional) { c.Termination = 3 },
		"repeated":      func(c *Convolutional) { c.Sent = make([]int, 256) },
		"sent":          func(c *Convolutional) { c.Sent = []int{288} },
	} {
		code := halfRate
		spoil(&code)
		if _, err := NewViterbi(code); err == nil || !panics(func() { MustViterbi(code) }) {
			t.Errorf("%s was accepted", name)
		}
	}
}

func BenchmarkViterbi(b *testing.B) {
	rng, v := seeded(), MustViterbi(halfRate)
	data := randomBits(rng, halfRate.DataBits)
	soft := received(rng, v.wordOf(data), 0.5)
	for b.Loop() {
		v.Decode(data, soft)
	}
}

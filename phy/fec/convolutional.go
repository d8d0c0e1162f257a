package fec

import (
	"errors"
	"fmt"
	"math/bits"
)

// Termination says in which state a convolutional encoder starts and ends.
type Termination int

const (
	// ZeroTail starts at zero and appends Constraint-1 zero bits to the data.
	ZeroTail Termination = iota
	// TailBiting starts in the state that the last data bits leave. The decoder
	// tries each such state, so its cost grows fast with the constraint length.
	TailBiting
	// Truncated starts at zero and ends wherever the data leaves it.
	Truncated
)

// Convolutional describes a rate 1/n convolutional code over one block.
type Convolutional struct {
	// Constraint is the number of input bits that one output depends on, 2 to 7.
	Constraint int
	// Generators has one polynomial for each output, at most four. Bit i is the
	// coefficient of D^i.
	Generators []uint8
	// DataBits is the length of the block without its tail.
	DataBits    int
	Termination Termination
	// Sent gives, for each transmitted bit in order, its index in the output of
	// the mother code. So it states puncturing, repetition and interleaving
	// together. Nil sends every bit in order.
	Sent []int
}

func (c Convolutional) steps() int {
	if c.Termination == ZeroTail {
		return c.DataBits + c.Constraint - 1
	}
	return c.DataBits
}

func (c Convolutional) motherBits() int { return c.steps() * len(c.Generators) }

func (c Convolutional) sentBits() int {
	if c.Sent == nil {
		return c.motherBits()
	}
	return len(c.Sent)
}

func (c Convolutional) validate() error {
	switch {
	case c.Constraint < 2 || c.Constraint > 7:
		return fmt.Errorf("constraint length %d is outside 2 to 7", c.Constraint)
	case len(c.Generators) < 1 || len(c.Generators) > 4:
		return fmt.Errorf("%d generators, want 1 to 4", len(c.Generators))
	case c.Termination < ZeroTail || c.Termination > Truncated:
		return fmt.Errorf("unknown termination %d", c.Termination)
	case c.DataBits < c.Constraint:
		return errors.New("the block is shorter than the constraint length")
	}
	for _, generator := range c.Generators {
		if generator == 0 || bits.Len8(generator) > c.Constraint {
			return fmt.Errorf("generator %#b does not fit constraint length %d", generator, c.Constraint)
		}
	}
	copies := make([]uint8, c.motherBits())
	for _, index := range c.Sent {
		if index < 0 || index >= c.motherBits() {
			return fmt.Errorf("sent bit %d is outside the %d of the mother code", index, c.motherBits())
		}
		// The decoder sums the copies of a bit in 16 bits.
		if copies[index]++; copies[index] == 0 {
			return fmt.Errorf("bit %d is sent more than 255 times", index)
		}
	}
	return nil
}

// outputs returns, for each content of the shift register (newest bit lowest),
// the output bits with that of the first generator lowest.
func (c Convolutional) outputs() []uint8 {
	table := make([]uint8, 1<<c.Constraint)
	for register := range table {
		for i, generator := range c.Generators {
			table[register] |= uint8(bits.OnesCount8(uint8(register)&generator)&1) << i
		}
	}
	return table
}

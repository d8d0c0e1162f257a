package tetra

import (
	"fmt"
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The widths of the parts of an extended colour code (23.2.1).
const (
	mccBits        = 10
	mncBits        = 14
	colourCodeBits = 6
)

// Validate returns an error if a part of the identity does not fit its element.
func (c Cell) Validate() error {
	for _, part := range []struct {
		name         string
		value, width int
	}{{"MCC", c.MCC, mccBits}, {"MNC", c.MNC, mncBits}, {"colour code", c.ColourCode, colourCodeBits}} {
		if part.value < 0 || part.value >= 1<<part.width {
			return fmt.Errorf("%s %d is outside 0 to %d", part.name, part.value, 1<<part.width-1)
		}
	}
	return nil
}

// joined is MCC, MNC and colour code in a row.
func (c Cell) joined() uint32 {
	return uint32(c.MCC<<(mncBits+colourCodeBits) | c.MNC<<colourCodeBits | c.ColourCode)
}

// extendedColourCode is e(1) to e(30), first bit highest. Colour code 0 stands
// for all zeros (table 21.76, note 1).
func (c Cell) extendedColourCode() uint32 {
	if c.ColourCode == 0 {
		return 0
	}
	return c.joined()
}

// scrambler is the scrambling sequence of a cell, as long as the longest block.
type scrambler [slotBlockBits]uint8

// syncScrambler is that of every BSCH.
var syncScrambler = newScrambler(0)

// newScrambler follows 8.2.5.2.
func newScrambler(extendedColourCode uint32) *scrambler {
	// Bit 32-i of the register is p(k-i), and of the taps c(i).
	const taps = 1<<31 | 1<<30 | 1<<28 | 1<<27 | 1<<25 | 1<<24 | 1<<22 | 1<<21 | 1<<20 | 1<<16 | 1<<10 | 1<<9 | 1<<6 | 1
	register := extendedColourCode<<2 | 0b11
	var s scrambler
	for k := range s {
		s[k] = uint8(bits.OnesCount32(register&taps) & 1)
		register = register>>1 | uint32(s[k])<<31
	}
	return &s
}

func (s *scrambler) scramble(block fec.Bits) {
	for i, flip := range s[:len(block)] {
		block[i] ^= flip
	}
}

func (s *scrambler) descramble(block []fec.Soft) {
	for i, flip := range s[:len(block)] {
		block[i] = block[i] ^ -fec.Soft(flip) + fec.Soft(flip)
	}
}

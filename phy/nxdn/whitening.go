package nxdn

import (
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// StandardSeed is the start of the whitening register in table 4.6-1.
const StandardSeed = 0b011100100

// Whitening is the sequence that inverts symbols of a frame's body, which
// clause 4.6 calls the scrambler.
type Whitening [BodyBits / 2]uint8

// NewWhitening returns the sequence of a seed from 1 to 511.
func NewWhitening(seed int) (*Whitening, error) {
	if seed < 1 || seed > 511 {
		return nil, fmt.Errorf("NXDN whitening seed %d is outside 1 to 511", seed)
	}
	var w Whitening
	for i := range w {
		w[i] = uint8(seed & 1)
		seed = seed>>1 | (seed^seed>>4)&1<<8 // x^9 + x^4 + 1, figure 4.6-1
	}
	return &w, nil
}

// Apply whitens the start of a body in place. The first bit of a dibit is the
// sign of its symbol (table 3.3-1).
func (w *Whitening) Apply(body fec.Bits) {
	for i := range len(body) / 2 {
		body[2*i] ^= w[i]
	}
}

// Remove undoes [Whitening.Apply] on received bits, in place.
func (w *Whitening) Remove(body *[BodyBits]fec.Soft) {
	for i, invert := range w {
		body[2*i] *= 1 - 2*fec.Soft(invert)
	}
}

package nxdn

import "github.com/trunkwave/trunkwave/phy/fec"

// ScramblerKey is a key of the standard's scramble encryption, from 1 to
// [MaxScramblerKey] (TS 1-F clause 16.3.1). The key 0 changes nothing.
type ScramblerKey uint16

// MaxScramblerKey fills the register's 15 stages.
const MaxScramblerKey = 1<<15 - 1

// Apply scrambles or unscrambles bits in place, from an offset into the sequence
// of x^15 + x + 1. The key's lowest bit comes out first, as dsd-fme has it.
func (k ScramblerKey) Apply(bits fec.Bits, offset int) {
	for i := -offset; i < len(bits); i++ {
		if i >= 0 {
			bits[i] ^= uint8(k & 1)
		}
		k = k>>1 | (k^k>>1)&1<<14
	}
}

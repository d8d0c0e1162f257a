package dmr

import "github.com/trunkwave/trunkwave/phy/fec"

// The (12,9) Reed-Solomon code of B.3.6 guards a full LC.
const (
	rsOctets  = 12
	fieldPoly = 0x1D // B.14, without its highest term
	rsRoot    = 2    // α
)

// B.10, without its highest term.
var rsGenerator = [3]uint8{0x0E, 0x38, 0x40}

func fieldMultiply(a, b uint8) (product uint8) {
	for ; b != 0; b >>= 1 {
		product ^= a & -(b & 1)
		a = a<<1 ^ fieldPoly&-(a>>7)
	}
	return product
}

// rsParity returns the three parity octets of the first 72 bits.
func rsParity(lc fec.Bits) uint32 {
	var parity uint32
	for i := 0; i < lcBits; i += 8 {
		feedback := uint8(parity>>16) ^ uint8(lc[i:i+8].Uint())
		parity = parity << 8 & 0xFFFFFF
		for k, coefficient := range rsGenerator {
			parity ^= uint32(fieldMultiply(feedback, coefficient)) << (16 - 8*k)
		}
	}
	return parity
}

// rsResidue is zero for a codeword, and otherwise the mask that would make it one.
func rsResidue(block fec.Bits) uint32 { return rsParity(block) ^ uint32(block[lcBits:].Uint()) }

// rsCorrect mends one octet of a block whose residue, after its mask, is given.
// Two wrong octets are always refused.
func rsCorrect(block fec.Bits, residue uint32) bool {
	var syndromes [3]uint8
	root := uint8(1)
	for i := range syndromes {
		root = fieldMultiply(root, rsRoot)
		for shift := 16; shift >= 0; shift -= 8 {
			syndromes[i] = fieldMultiply(syndromes[i], root) ^ uint8(residue>>shift)
		}
	}
	locator := uint8(1)
	for octet := rsOctets - 1; octet >= 0 && residue != 0; octet-- {
		if fieldMultiply(syndromes[0], locator) == syndromes[1] && fieldMultiply(syndromes[1], locator) == syndromes[2] {
			for flip := 1; flip < 256; flip++ {
				if fieldMultiply(uint8(flip), locator) == syndromes[0] {
					wrong := block[8*octet:][:8]
					wrong.SetUint(wrong.Uint() ^ uint64(flip))
					return true
				}
			}
		}
		locator = fieldMultiply(locator, rsRoot)
	}
	return false
}

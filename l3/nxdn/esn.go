package nxdn

import "github.com/trunkwave/trunkwave/phy/fec"

const (
	esnBits   = 48 // TS 1-F clause 19.1.1
	valueBits = 56
)

var esnParity = fec.CRC{Width: valueBits - esnBits, Poly: 0x31, Init: 0xFF} // TS 1-F clause 10.3.2

// authenticationValue is a radio's answer to a parameter (TS 1-F clause 10.3.2).
func authenticationValue(esn uint64, parameter uint16) uint64 {
	parity := esnParity.Sum(fec.Bits(nil).AppendUint(esn, esnBits))
	return (esn<<esnParity.Width | uint64(parity)) ^ authenticationMask(parameter)
}

// esnOf recovers the serial number from an answer, and reports whether its parity holds.
func esnOf(value uint64, parameter uint16) (uint64, bool) {
	esn := (value ^ authenticationMask(parameter)) >> esnParity.Width
	return esn, authenticationValue(esn, parameter) == value
}

// authenticationMask is the sequence of x^16 + x^5 + x^3 + x^2 + 1. The standard's own
// polynomial is only in its figure 10.3-2, which our copy lacks, so this is a
// stand-in that no real radio is known to share.
func authenticationMask(state uint16) (mask uint64) {
	for range valueBits {
		mask = mask<<1 | uint64(state&1)
		state = state>>1 | (state^state>>2^state>>3^state>>5)<<15
	}
	return mask
}

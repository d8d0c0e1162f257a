package fec

import "encoding/binary"

// The loops over bits take eight at a time, one in each byte of a word, first lowest.
const (
	eachLow  = 0x0101010101010101
	eachHigh = eachLow << 7
)

// octet packs eight bits, the first highest.
func octet(b Bits) uint64 { return binary.LittleEndian.Uint64(b) * 0x8040201008040201 >> 56 }

// weights returns the magnitude of each of eight soft bits.
func weights(soft uint64) uint64 {
	negative := soft >> 7 & eachLow
	return soft ^ negative*0xFF + negative
}

func sumOfBytes(word uint64) int {
	const even = 0x00FF00FF00FF00FF
	return int((word&even + word>>8&even) * 0x0001000100010001 >> 48)
}

// Package fec holds the bit types and the error-control codes that the
// protocols share. Every decoder takes soft bits.
package fec

import "encoding/hex"

// Bits holds one bit, 0 or 1, in each element, in the order of transmission.
type Bits []uint8

// Unpack returns the bits of data, the highest bit of each byte first.
func Unpack(data []byte) Bits {
	return Bits(make([]uint8, 0, 8*len(data))).AppendBytes(data)
}

// Uint reads b as a number, first bit highest. It keeps the last 64 bits.
func (b Bits) Uint() uint64 {
	var value uint64
	for ; len(b) >= 8; b = b[8:] {
		value = value<<8 | octet(b)
	}
	for _, bit := range b {
		value = value<<1 | uint64(bit)
	}
	return value
}

// SetUint fills b with the low bits of value, first bit highest.
func (b Bits) SetUint(value uint64) {
	for i := len(b) - 1; i >= 0; i-- {
		b[i] = uint8(value & 1)
		value >>= 1
	}
}

// AppendUint appends the low width bits of value, highest first.
func (b Bits) AppendUint(value uint64, width int) Bits {
	for i := width - 1; i >= 0; i-- {
		b = append(b, uint8(value>>i&1))
	}
	return b
}

// AppendBytes appends the bits of data, the highest bit of each byte first.
func (b Bits) AppendBytes(data []byte) Bits {
	for _, octet := range data {
		b = b.AppendUint(uint64(octet), 8)
	}
	return b
}

// Pack appends b to dst, first bit highest, padded with zeros to a whole byte.
func (b Bits) Pack(dst []byte) []byte {
	for ; len(b) >= 8; b = b[8:] {
		dst = append(dst, byte(octet(b)))
	}
	if len(b) > 0 {
		dst = append(dst, byte(b.Uint()<<(8-len(b))))
	}
	return dst
}

// Hex returns the packed bits in lower-case hexadecimal.
func (b Bits) Hex() string {
	return hex.EncodeToString(b.Pack(make([]byte, 0, 64)))
}

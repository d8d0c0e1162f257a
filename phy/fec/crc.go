package fec

// CRC describes a cyclic redundancy check of up to 32 bits whose register
// takes the first bit of the message as the highest term.
type CRC struct {
	Width int
	// Poly is the generator without its highest term.
	Poly uint32
	// Init is the register before the first bit.
	Init uint32
	// XorOut is applied to the final remainder.
	XorOut uint32
}

// Sum returns the check of the parts, taken as one message.
func (c CRC) Sum(parts ...Bits) uint32 {
	shift := 32 - c.Width
	register, poly := c.Init<<shift, c.Poly<<shift
	step := func(register uint32) uint32 { return register<<1 ^ poly&-(register>>31) }
	// What each half of the top byte leaves behind when it has been shifted out.
	var low, high [16]uint32
	left := poly
	for _, table := range []*[16]uint32{&low, &high} {
		for bit := 1; bit < len(table); bit, left = 2*bit, step(left) {
			for rest := range bit {
				table[bit|rest] = table[rest] ^ left
			}
		}
	}
	for _, part := range parts {
		for ; len(part) >= 8; part = part[8:] {
			register ^= uint32(octet(part)) << 24
			register = register<<8 ^ high[register>>28] ^ low[register>>24&15]
		}
		for _, bit := range part {
			register = step(register ^ uint32(bit)<<31)
		}
	}
	return register>>shift ^ c.XorOut
}

// Residue returns the check carried in the last Width bits of block, XORed
// with the check of the bits before them. It is zero for an intact block.
func (c CRC) Residue(block Bits) uint32 {
	split := len(block) - c.Width
	return c.Sum(block[:split]) ^ uint32(block[split:].Uint())
}

// Seal overwrites the last Width bits of block with the check of the rest.
func (c CRC) Seal(block Bits) {
	split := len(block) - c.Width
	block[split:].SetUint(uint64(c.Sum(block[:split])))
}

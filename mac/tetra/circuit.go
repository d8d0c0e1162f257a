package tetra

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// CircuitRate is the net rate of a circuit mode data channel, in bits a second.
type CircuitRate int

// The circuit mode data channels (8.3.1.3).
const (
	TCH72 CircuitRate = 7200
	TCH48 CircuitRate = 4800
	TCH24 CircuitRate = 2400
)

// Bits is the number of type-1 bits in a block.
func (r CircuitRate) Bits() int { return int(r) * slotBlockBits / int(TCH72) }

// circuit is what the encoder and the decoder of a channel share.
type circuit struct {
	rate   CircuitRate
	depth  int
	engine *fec.Viterbi // nil for TCH/7.2, which has no coding
	// blocks counts those taken so far.
	blocks int
}

func newCircuit(rate CircuitRate, depth int) (circuit, error) {
	c := circuit{rate: rate, depth: depth}
	switch {
	case rate == TCH72 && depth == 1:
	case rate == TCH72:
		return c, fmt.Errorf("TCH/7.2 is not interleaved, so its depth is 1, not %d", depth)
	case depth != 1 && depth != 4 && depth != 8:
		return c, fmt.Errorf("interleaving depth %d is not 1, 4 or 8", depth)
	case rate == TCH48:
		c.engine = fec.MustViterbi(rate292To432.code(rate.Bits(), slotBlockBits))
	case rate == TCH24:
		c.engine = fec.MustViterbi(rate148To432.code(rate.Bits(), slotBlockBits))
	default:
		return c, fmt.Errorf("circuit mode has no rate of %d bit/s", rate)
	}
	return c, nil
}

// route says where bit i of a type-3 block is sent: so many blocks later, at a
// position in that type-4 block (8.2.4.2).
func (c *circuit) route(i int) (delay, position int) {
	delay = i % c.depth
	return delay, interleaved(delay*slotBlockBits/c.depth+i/c.depth, slotBlockBits, codings[fullCoding].step)
}

// CircuitEncoder codes a stream of blocks for a circuit mode data channel.
type CircuitEncoder struct {
	circuit
	type3 [][slotBlockBits]uint8 // the last depth blocks
}

// NewCircuitEncoder returns an encoder that interleaves over depth blocks.
func NewCircuitEncoder(rate CircuitRate, depth int) (*CircuitEncoder, error) {
	c, err := newCircuit(rate, depth)
	if err != nil {
		return nil, err
	}
	return &CircuitEncoder{circuit: c, type3: make([][slotBlockBits]uint8, depth)}, nil
}

// Encode appends the 432 type-4 bits of the next slot. The last block has all been
// sent after depth-1 more of zeros.
func (e *CircuitEncoder) Encode(dst, type1 fec.Bits) (fec.Bits, error) {
	if len(type1) != e.rate.Bits() {
		return dst, fmt.Errorf("%d bits for a block of %d", len(type1), e.rate.Bits())
	}
	if e.engine == nil {
		return append(dst, type1...), nil
	}
	e.engine.Encode(e.type3[e.blocks%e.depth][:], type1)
	var type4 [slotBlockBits]uint8
	for i := range type4 {
		delay, position := e.route(i)
		type4[position] = e.type3[(e.blocks+e.depth-delay)%e.depth][i]
	}
	e.blocks++
	return append(dst, type4[:]...), nil
}

// CircuitDecoder decodes a circuit mode data channel. Its blocks have no check.
type CircuitDecoder struct {
	circuit
	type4 [][slotBlockBits]fec.Soft // the last depth blocks
}

// NewCircuitDecoder returns a decoder for interleaving over depth blocks.
func NewCircuitDecoder(rate CircuitRate, depth int) (*CircuitDecoder, error) {
	c, err := newCircuit(rate, depth)
	if err != nil {
		return nil, err
	}
	return &CircuitDecoder{circuit: c, type4: make([][slotBlockBits]fec.Soft, depth)}, nil
}

// Decode takes the type-4 bits of the next slot and appends the block that they
// complete, which the first depth-1 slots do not. What is missing of the 432 bits
// counts as erased, so nil stands for a lost slot.
func (d *CircuitDecoder) Decode(dst fec.Bits, type4 []fec.Soft) fec.Bits {
	newest := d.type4[d.blocks%d.depth][:]
	clear(newest[copy(newest, type4):])
	d.blocks++
	if d.blocks < d.depth {
		return dst
	}
	start := len(dst)
	dst = slices.Grow(dst, d.rate.Bits())[:start+d.rate.Bits()]
	if d.engine == nil {
		fec.Harden(dst[start:], newest)
		return dst
	}
	var type3 [slotBlockBits]fec.Soft
	for i := range type3 {
		delay, position := d.route(i)
		type3[i] = d.type4[(d.blocks+delay)%d.depth][position]
	}
	d.engine.Decode(dst[start:], type3[:])
	return dst
}

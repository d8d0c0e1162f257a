package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// The evidence, in the sense of [phy.Evidence], that a block needs beside its
// check. Of all that it is tried on, a decoder accepts less than 2^-evidence of
// what is not a block of that channel and cell.
const (
	// expectedEvidence is for a slot known to hold signalling. There the CRC does
	// the work.
	expectedEvidence = 8
	// surpriseEvidence is for anywhere else. Noise is tried some tens of times a
	// second, so it passes less than once in a fortnight.
	surpriseEvidence = 26
	// soleEvidence lets one block vouch for a whole carrier.
	soleEvidence = 40

	// An AACH has no CRC, and at most 16 bits of evidence.
	accessEvidence = 4
	// accessMargin makes the next best word e^8 times less likely.
	accessMargin = 8 * modem.DQPSKSoftPerNat
	// wideMargin needs no second reading.
	wideMargin = 3 * accessMargin
)

// coder codes and decodes the signalling channels (8.3.1). The zero value is
// ready.
type coder struct {
	engines [noCoding]*fec.Viterbi
	soft    [phy.SlotBits]fec.Soft
	type2   fec.Bits
}

func (c *coder) engine(scheme coding) *fec.Viterbi {
	if c.engines[scheme] == nil {
		c.engines[scheme] = fec.MustViterbi(signallingCodes()[scheme])
	}
	return c.engines[scheme]
}

// encode appends the type-5 bits of a block of the right size.
func (c *coder) encode(dst fec.Bits, channel Channel, type1 fec.Bits, s *scrambler) fec.Bits {
	scheme := channels[channel].coding
	start, size := len(dst), codings[scheme].type5
	dst = slices.Grow(dst, size)[:start+size]
	if channel == AACH {
		dst[start:].SetUint(uint64(reedMuller().Encode(uint32(type1.Uint()))))
	} else {
		c.type2 = append(c.type2[:0], type1...).AppendUint(uint64(blockCRC.Sum(type1)), blockCRC.Width)
		c.engine(scheme).Encode(dst[start:], c.type2)
	}
	s.scramble(dst[start:])
	return dst
}

// decoded is the outcome of decoding one block.
type decoded struct {
	channel  Channel
	ok       bool
	evidence float64
	store    [268 + 16]uint8
}

func (d *decoded) bits() fec.Bits { return d.store[:d.channel.Bits()] }

// decode reads a field of a burst as a block with a CRC, which needs so much evidence.
func (c *coder) decode(d *decoded, b *phy.Burst, field phy.Field, channel Channel, s *scrambler, need float64) bool {
	d.channel = channel
	return b.Decode(&c.soft, field, func(soft []fec.Soft) bool {
		s.descramble(soft)
		type2 := d.store[:channel.Bits()+blockCRC.Width]
		fit := c.engine(channels[channel].coding).Decode(type2, soft)
		if d.ok = blockCRC.Residue(type2) == 0; d.ok {
			d.evidence = phy.Evidence(soft, fit) - float64(channel.Bits())
			d.ok = d.evidence >= need
		}
		return d.ok
	})
}

// decodeAccess reads a field of a burst as an AACH. Echoes make the first reading too
// sure of itself, so the equalizer's may overrule one that has no wide margin.
func (c *coder) decodeAccess(d *decoded, b *phy.Burst, field phy.Field, s *scrambler) bool {
	d.channel, d.ok = AACH, false
	b.Decode(&c.soft, field, func(soft []fec.Soft) bool {
		s.descramble(soft)
		word, fit := reedMuller().Decode(soft)
		if d.ok && d.bits().Uint() == uint64(word) {
			return false // the equalizer has rescued nothing
		}
		d.bits().SetUint(uint64(word))
		d.ok = fit.Margin >= accessMargin && phy.Evidence(soft, fit)-float64(AACH.Bits()) >= accessEvidence
		return d.ok && fit.Margin >= wideMargin
	})
	return d.ok
}

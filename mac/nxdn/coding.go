// Package nxdn is layer 2 of NXDN: it turns frames into checked blocks and
// whole messages, and messages into frames. Clause numbers refer to NXDN TS 1-A
// version 1.3 unless they name TS 1-F, the procedures of Type-D trunking.
package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// Channel is a functional channel (clause 4.2.2).
type Channel uint8

// The functional channels that carry a check. The last three are Type-D's.
const (
	noChannel Channel = iota
	CAC
	LongCAC
	ShortCAC
	SACCH
	FACCH1
	FACCH2
	UDCH
	SCCH
	FACCH3
	UDCH2
)

// code is the channel coding of one block (clause 4.5).
type code struct {
	// index tells the convolutional codes apart.
	index              int
	infoBits, nullBits int
	crc                fec.CRC
	convolutional      fec.Convolutional
}

// Every register starts with ones (clauses 4.5.5 and 9.3).
func newCRC(width int, poly uint32) fec.CRC {
	return fec.CRC{Width: width, Poly: poly, Init: 1<<width - 1}
}

const convolutionalCodes = 6

var (
	cacCode      = newCode(0, 152, 3, newCRC(16, 0x1021), "1011101", 12)       // clause 4.5.1.1
	longCACCode  = newCode(1, 136, 0, newCRC(16, 0x1021), "0110001110111", 12) // clause 4.5.1.2
	shortCACCode = newCode(2, 104, 2, newCRC(16, 0x1021), "1", 12)             // clause 4.5.1.3
	sacchCode    = newCode(3, 26, 0, newCRC(6, 0x27), "110", 12)               // clause 4.5.2.1
	facch1Code   = newCode(4, 80, 0, newCRC(12, 0x80F), "01", 16)              // clause 4.5.2.2
	udchCode     = newCode(5, 184, 0, newCRC(15, 0x4CC5), "1011101", 12)       // clause 4.5.2.3
	// The SCCH gives one of the SACCH's bits to its check, x^7 + x^3 + 1. This is
	// as sdrtrunk and dsd-fme both have it.
	scchCode = newCode(3, 25, 0, newCRC(7, 0x09), "110", 12)
)

// channels gives the coding of each channel. FACCH3 and UDCH2 are two blocks of
// FACCH1's, as sdrtrunk and dsd-fme both have it; TS 1-F clause 12.2 agrees on
// their size.
var channels = [...]struct {
	name   string
	code   *code
	blocks int
	// addressed is set when the bits start with the SR octet (clause 6.3).
	addressed bool
}{
	CAC:      {"CAC", cacCode, 1, true},
	LongCAC:  {"LONG_CAC", longCACCode, 1, true},
	ShortCAC: {"SHORT_CAC", shortCACCode, 1, true},
	SACCH:    {"SACCH", sacchCode, 1, true},
	FACCH1:   {"FACCH1", facch1Code, 1, false},
	FACCH2:   {"FACCH2", udchCode, 1, true},
	UDCH:     {"UDCH", udchCode, 1, true},
	SCCH:     {"SCCH", scchCode, 1, false},
	FACCH3:   {"FACCH3", facch1Code, 2, false},
	UDCH2:    {"UDCH2", facch1Code, 2, false},
}

// String is the channel's name in events.
func (c Channel) String() string { return channels[c].name }

// infoBits counts the bits that a channel carries in a frame.
func (c Channel) infoBits() int { return channels[c].blocks * channels[c].code.infoBits }

// sentBits counts the bits that they become.
func (c Channel) sentBits() int { return channels[c].blocks * channels[c].code.sentBits() }

// newCode takes the second row of the puncturing matrix, the first being all
// ones, and the width of the interleaver, which is read by columns (clause 4.5.4).
func newCode(index, infoBits, nullBits int, crc fec.CRC, keepG2 string, columns int) *code {
	const constraint = 5
	dataBits := infoBits + nullBits + crc.Width
	var kept, sent []int
	for step := range dataBits + constraint - 1 {
		kept = append(kept, 2*step)
		if keepG2[step%len(keepG2)] == '1' {
			kept = append(kept, 2*step+1)
		}
	}
	for column := range columns {
		for i := column; i < len(kept); i += columns {
			sent = append(sent, kept[i])
		}
	}
	return &code{index, infoBits, nullBits, crc, fec.Convolutional{
		Constraint: constraint,
		Generators: []uint8{0b11001, 0b10111}, // 1 + D^3 + D^4 and 1 + D + D^2 + D^4
		DataBits:   dataBits,
		Sent:       sent,
	}}
}

func (c *code) dataBits() int { return c.convolutional.DataBits }
func (c *code) sentBits() int { return len(c.convolutional.Sent) }

// passes checks decoded data, in which the null bits are as good as more CRC.
func (c *code) passes(data fec.Bits) bool {
	data = data[:c.dataBits()]
	return c.crc.Residue(data) == 0 && !slices.Contains(data[c.infoBits:][:c.nullBits], 1)
}

// maxDataBits is the length of the longest block before convolutional coding.
const maxDataBits = 199

// coder builds each Viterbi engine when first needed, as most receivers are
// trials that never see a frame.
type coder struct {
	engines [convolutionalCodes]*fec.Viterbi
}

func (k *coder) engine(c *code) *fec.Viterbi {
	if k.engines[c.index] == nil {
		k.engines[c.index] = fec.MustViterbi(c.convolutional)
	}
	return k.engines[c.index]
}

// encode writes the sent bits of a channel.
func (k *coder) encode(dst fec.Bits, channel Channel, info fec.Bits) {
	c := channels[channel].code
	for block := range channels[channel].blocks {
		data := make(fec.Bits, c.dataBits())
		copy(data, info[block*c.infoBits:][:c.infoBits])
		c.crc.Seal(data)
		k.engine(c).Encode(dst[block*c.sentBits():], data)
	}
}

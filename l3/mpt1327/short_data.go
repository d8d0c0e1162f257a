package mpt1327

import (
	"fmt"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Format is how short data is to be read.
type Format uint8

// The formats. All but the last are values of GFI (MPT 1343 clause 14.2.2.2).
const (
	Binary  Format = 0
	BCD     Format = 1
	Telex   Format = 2
	ASCII   Format = 3
	Command Format = 6
	// Free is the data of MPT 1327 itself, which has no GFI and one segment.
	Free Format = 8
)

func (f Format) String() string {
	return describe.Name(f, "binary", "bcd", "telex", "ascii", "reserved", "spare", "command", "spare", "free")
}

const (
	maxSegments = 4
	// A data codeword has a flag and then freeBits. In MPT 1343's formats the first
	// and third give messBits of those to the MESS field (its clause 14.2.2.1).
	freeBits = headWordBits - 1
	messBits = 4
)

// segment is the content of one HEAD.
type segment struct {
	format Format
	first  bool
	// following counts the segments to come, and longNext is CSEG.
	following int
	longNext  bool
	data      fec.Bits
}

// wordBits is the amount of user data in a data codeword, counting from 0.
func (f Format) wordBits(word int) int {
	if f != Free && word%2 == 0 {
		return freeBits - messBits
	}
	return freeBits
}

// capacity is the amount of user data in a segment with that many data codewords.
func (f Format) capacity(words int) (bits int) {
	for word := range words {
		bits += f.wordBits(word)
	}
	return bits
}

func (m *HEAD) segment() segment {
	mess := func(word int) int { return int(m.Words[word]>>(freeBits-messBits)) & 15 }
	s := segment{format: Free, first: true}
	if formatted := m.Words[0]>>freeBits != 0; formatted {
		s.format, s.first = Format(mess(0)>>1), mess(0)&1 != 0
		if m.Count > 2 {
			s.following, s.longNext = mess(2)>>2, mess(2)&2 != 0
		}
	}
	for i, word := range m.Words[:m.Count] {
		s.data = s.data.AppendUint(word, s.format.wordBits(i))
	}
	return s
}

func (s segment) fields() pdu.Fields {
	fields := pdu.Fields{pdu.BoolField("stf", s.format != Free)}
	if s.format != Free {
		fields = append(fields, pdu.IntField("gfi", s.format), pdu.TextField("gfi_name", s.format.String()),
			pdu.BoolField("i", s.first), pdu.IntField("nseg", s.following))
	}
	return append(fields, pdu.TextField("data", s.data.Hex()))
}

// ShortData is a whole message of up to four segments (MPT 1343 clause 14).
type ShortData struct {
	Format Format
	// Data is the user data of the segments, with any padding, joined.
	Data fec.Bits
}

// Segments returns the HEAD messages that carry d.
func (d ShortData) Segments(called, caller Address) ([]*HEAD, error) {
	most, size := maxSegments, d.Format.capacity(headWords)
	if d.Format == Free {
		most = 1
	}
	if d.Format > Free {
		return nil, fmt.Errorf("short data has no format %d", d.Format)
	}
	if len(d.Data) == 0 || len(d.Data) > most*size {
		return nil, fmt.Errorf("%s short data takes 1 to %d bits, not %d", d.Format, most*size, len(d.Data))
	}
	var heads []*HEAD
	for rest := d.Data; len(rest) > 0; {
		head := &HEAD{Called: called, Caller: caller}
		for ; head.Count < headWords && len(rest) > 0; head.Count++ {
			width := d.Format.wordBits(head.Count)
			taken := min(width, len(rest))
			head.Words[head.Count], rest = rest[:taken].Uint()<<(width-taken), rest[taken:]
		}
		if d.Format != Free {
			mess := func(value int) uint64 { return uint64(1<<messBits|value) << (freeBits - messBits) }
			head.Words[0] |= mess(int(d.Format)<<1 | bit(len(heads) == 0))
			if head.Count > 2 {
				following, threeSlots := (len(rest)+size-1)/size, len(rest) > d.Format.capacity(2)
				head.Words[2] |= mess(following<<2 | bit(threeSlots)<<1)
			}
		}
		heads = append(heads, head)
	}
	return heads, nil
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

package mpt1327

import (
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

func TestTextIsPackedAsInClause14(t *testing.T) {
	for _, c := range []struct {
		format Format
		text   string
		want   uint64 // STF, GFI, I and DATA of the first data codeword
	}{
		{BCD, "19*#", 0b1_001_1_0001_1001_1011_1100_1111_1111_1111_1111_1111_1111_00},
		{Telex, "AB 1", 0b1_010_1_0_11000_10011_00100_11011_11101_00000_00000_00000_0},
		{ASCII, "Hi", 0b1_011_1_0_1001000_1101001_0000000_0000000_0000000_000000},
	} {
		heads := must(must(NewText(c.format, c.text)).Segments(1, 2))
		if len(heads) != 1 || heads[0].Count != 1 || heads[0].Words[0] != c.want {
			t.Errorf("%q: got %b", c.text, heads[0].Words)
		}
	}
}

func TestSegmentsHoldWhatClause14Says(t *testing.T) {
	for format, most := range map[Format]int{BCD: 44, Telex: 35, ASCII: 25} {
		character := map[Format]string{BCD: "7", Telex: "Q", ASCII: "q"}[format]
		for length, want := range map[int]int{most: 1, most + 1: 2, 4 * most: 4} {
			text := strings.Repeat(character, length)
			heads, joined := must(must(NewText(format, text)).Segments(1, 2)), ShortData{Format: format}
			for i, head := range heads {
				s := head.segment()
				if joined.Data = append(joined.Data, s.data...); s.first != (i == 0) || s.following != want-1-i {
					t.Errorf("%s, %d characters: segment %d is %+v", format, length, i, s)
				}
			}
			if got, _ := joined.Text(); got != text {
				t.Errorf("%s: %q comes back as %q", format, text, got)
			}
		}
		_, err := must(NewText(format, strings.Repeat(character, 4*most+1))).Segments(1, 2)
		wantError(t, err, "takes 1 to 704 bits")
	}
	_, err := NewText(Telex, "lower")
	wantError(t, err, "no character 'l'")
}

func TestRegroupFollowsAnnex6(t *testing.T) {
	for text, want := range map[string]Regroup{
		"00011110 000001 1 001 0011 x8100":                  {RegroupBCD, true, []DynamicGroup{{3, 8100}}},
		"00100010 100010 0 001 0 101 0000011 0000000001001": {RegroupBinary | UpperBlock, false, []DynamicGroup{{5, NewAddress(3, 9)}}},
	} {
		bits, _ := diagram{text: text}.draw(nil)
		var got Regroup
		if _, err := pdu.Parse(bits, &got); err != nil || !pdu.Describe(&got).Equal(pdu.Describe(&want)) || must(pdu.Encode(&want)).Hex() != bits.Hex() {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}

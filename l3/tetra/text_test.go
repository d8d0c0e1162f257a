package tetra

import (
	"errors"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The octets of the 8-bit alphabets are those of Python's codecs and of iconv.
func TestTextInEachAlphabet(t *testing.T) {
	for _, c := range []struct {
		scheme         textScheme
		elements, text string
	}{
		{sevenBit, "0 1000001", "A"},                    // table 29.31
		{sevenBit, "0 1000001 00 100001", "AB"},         // table 29.32
		{sevenBit, "xe8329bfd4697d9ec37", "hellohello"}, // the usual example of GSM packing
		{sevenBit, "x31d98c56b3dd1a", "1234567"},        // filled with a carriage return
		{sevenBit, "x31d98c56b3dd70", "12345678"},
		{sevenBit, "x9b32e00f", "€@à"},
		{sixteenBit, "x041fd83dde92", "П🚒"},
		{1, "x41e9a4f0", "Aé¤ð"},
		{2, "xa3f364bc", "Łódź"},
		{3, "xa1f5", "Ħġ"},
		{4, "xd3e0b3", "Ķāŗ"},
		{5, "xbfe0d8d2d5e2", "Привет"},
		{6, "xd3e4c7e5", "سلام"},
		{7, "xc3e5e9dc", "Γειά"},
		{8, "xf9ece5ed", "שלום"},
		{9, "xd0fdfe", "Ğış"},
		{10, "xaffffe", "Ŋĸþ"},
		{11, "xd9e2a5", "Łā„"},
		{12, "xa8f0", "Ẁŵ"},
		{13, "xa4bd", "€œ"},
		{14, "x829de1", "é¥ß"},
		{15, "x829ca0e1", "Γειά"},
		{16, "x9dc6d0", "Øãð"},
		{17, "x9da264ab", "Łódź"},
		{18, "xdde1b7eba8e5", "Привет"},
		{19, "xa68d9f", "Ğış"},
		{20, "x8494", "ãõ"},
		{21, "x8b95", "Ðþ"},
		{22, "x849186", "ÂÈ¶"},
		{23, "x9b9daf", "øØ¤"},
		{24, "x8fe0a8a2a5e2", "Привет"},
		{25, "xa6dee39b", "Γειά"},
		{27, "x5669ae742019", "Việt Ỹ"},
	} {
		bits := bitsOf(t, c.elements)
		if text, ok := c.scheme.decode(bits); !ok || text != c.text {
			t.Errorf("scheme %d: %s reads as %q, want %q", c.scheme, c.elements, text, c.text)
		}
		if encoded, err := c.scheme.encode(c.text); err != nil || !slices.Equal(encoded, bits) {
			t.Errorf("scheme %d: %q encodes to %s (%v), want %s", c.scheme, c.text, encoded.Hex(), err, c.elements)
		}
	}
}

func TestSevenSpareZerosAreNoCharacter(t *testing.T) {
	if text, _ := sevenBit.decode(bitsOf(t, "x31d98c56b3dd00")); text != "1234567" { // table 29.33
		t.Errorf("got %q", text)
	}
}

func TestTextThatCannotBeCoded(t *testing.T) {
	for scheme, elements := range map[textScheme]string{1: "x41 1", sixteenBit: "x004100", 28: "x41", 64: "x41"} {
		if text, ok := scheme.decode(bitsOf(t, elements)); ok {
			t.Errorf("scheme %d: %s read as %q", scheme, elements, text)
		}
	}
	for _, scheme := range []textScheme{sevenBit, 1, 64} {
		if _, err := scheme.encode("Я"); !errors.Is(err, pdu.ErrRange) {
			t.Errorf("scheme %d: got %v", scheme, err)
		}
	}
}

package tetra

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// decode reads text that is packed as in 29.5.4.2. It fails on an unknown
// scheme, and on bits that are not whole characters of it.
func (s textScheme) decode(bits fec.Bits) (text string, ok bool) {
	if len(bits)%8 != 0 {
		return "", false
	}
	packed := bits.Pack(nil)
	var characters []rune
	switch {
	case s == sevenBit:
		return decodeSeptets(unpackSeptets(packed)), true
	case s == sixteenBit && len(packed)%2 == 0:
		var units []uint16
		for unit := range slices.Chunk(packed, 2) {
			units = append(units, binary.BigEndian.Uint16(unit))
		}
		characters = utf16.Decode(units)
	case alphabets[s] != nil:
		for _, octet := range packed {
			characters = append(characters, alphabets[s](octet))
		}
	default:
		return "", false
	}
	return strings.TrimRight(string(characters), "\x00"), true
}

// unpackSeptets undoes tables 29.31 to 29.33: each octet is filled from its
// lowest bit.
func unpackSeptets(packed []byte) []byte {
	var septets []byte
	var held, count uint
	for _, octet := range packed {
		held, count = held|uint(octet)<<count, count+8
		for ; count >= 7; held, count = held>>7, count-7 {
			septets = append(septets, byte(held&0x7F))
		}
	}
	// Seven spare bits are zeros or a carriage return (29.5.4.2, note 1).
	if last := len(septets) - 1; last > 0 && len(packed)%7 == 0 && (septets[last] == 0 || septets[last] == '\r') {
		septets = septets[:last]
	}
	return septets
}

func decodeSeptets(septets []byte) string {
	var text strings.Builder
	escaped := false
	for _, septet := range septets {
		if extended, ok := gsmExtension[septet]; escaped && ok {
			text.WriteRune(extended)
		} else if septet != gsmEscape {
			text.WriteRune(gsmAlphabet[septet])
		}
		escaped = septet == gsmEscape
	}
	return text.String()
}

// encode packs text, and fails on a character that the scheme lacks.
func (s textScheme) encode(text string) (fec.Bits, error) {
	var codes []byte
	for _, character := range text {
		code := s.codeOf(character)
		if code == nil {
			return nil, fmt.Errorf("%q in text coding scheme %d: %w", character, s, pdu.ErrRange)
		}
		codes = append(codes, code...)
	}
	if s == sevenBit {
		codes = packSeptets(codes)
	}
	return fec.Unpack(codes), nil
}

// codeOf returns the octets or septets of a character, or nil.
func (s textScheme) codeOf(character rune) (code []byte) {
	switch {
	case s == sixteenBit:
		for _, unit := range utf16.AppendRune(nil, character) {
			code = binary.BigEndian.AppendUint16(code, unit)
		}
	case s == sevenBit:
		if septet := slices.Index(gsmAlphabet, character); septet >= 0 && septet != gsmEscape {
			return []byte{byte(septet)}
		}
		for septet, extended := range gsmExtension {
			if extended == character {
				return []byte{gsmEscape, septet}
			}
		}
	case alphabets[s] != nil && character != utf8.RuneError:
		for octet := range 256 {
			if alphabets[s](byte(octet)) == character {
				return []byte{byte(octet)}
			}
		}
	}
	return code
}

func packSeptets(septets []byte) []byte {
	// A last character that looks like filling is followed by a real one.
	if n := len(septets); n%8 == 7 || n > 0 && n%8 == 0 && (septets[n-1] == 0 || septets[n-1] == '\r') {
		septets = append(septets, '\r')
	}
	var packed []byte
	var held, count uint
	for _, septet := range septets {
		if held, count = held|uint(septet)<<count, count+7; count >= 8 {
			packed, held, count = append(packed, byte(held)), held>>8, count-8
		}
	}
	if count > 0 {
		packed = append(packed, byte(held))
	}
	return packed
}

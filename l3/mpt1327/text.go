package mpt1327

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The two cases of ITU-T alphabet No 2, indexed with code element 1 highest
// (MPT 1343 clause 14.2.2.3). Shifts and national characters read as NUL.
const (
	telexLetters = "\x00T\rO HNM\nLRGIPCVEZDBSYFXAWJ\x00UQK\x00"
	telexFigures = "\x005\r9 \x00,.\n)4\x0080:=3+\x05?'6\x00/-2\a\x0071(\x00"

	toFigures, toLetters = 27, 31
)

// textLayout is how characters fill a segment (MPT 1343 clause 14.2.2.3).
type textLayout struct {
	// spare is the number of bits before the first character of each segment.
	spare, width int
	padding      uint8
}

var textLayouts = map[Format]textLayout{BCD: {0, 4, bcdNull}, Telex: {1, 5, 0}, ASCII: {1, 7, 0}}

// Text returns the characters of a message without its padding, or false if its
// format has none.
func (d ShortData) Text() (string, bool) {
	layout, ok := textLayouts[d.Format]
	if !ok {
		return "", false
	}
	var text []byte
	size, telexCase := d.Format.capacity(headWords), telexLetters
	for at := 0; ; at += layout.width {
		if at%size == 0 {
			at += layout.spare
		}
		if at+layout.width > len(d.Data) {
			return string(text), true
		}
		switch code := uint8(d.Data[at : at+layout.width].Uint()); {
		case code == layout.padding:
		case d.Format == ASCII:
			text = append(text, code)
		case d.Format == BCD:
			text = append(text, bcdAlphabet[code])
		case code == toFigures:
			telexCase = telexFigures
		case code == toLetters:
			telexCase = telexLetters
		case telexCase[code] != 0:
			text = append(text, telexCase[code])
		}
	}
}

// String shows the text, or else the data.
func (d ShortData) String() string {
	if text, _ := d.Text(); text != "" {
		return fmt.Sprintf("text %q", text)
	}
	return "data " + d.Data.Hex()
}

// NewText returns text as short data in the format BCD, Telex or ASCII.
func NewText(format Format, text string) (ShortData, error) {
	layout, ok := textLayouts[format]
	if !ok {
		return ShortData{}, fmt.Errorf("%s short data holds no text", format)
	}
	codes, err := characterCodes(format, text)
	if err != nil {
		return ShortData{}, err
	}
	var data fec.Bits
	size := format.capacity(headWords)
	for _, code := range codes {
		if len(data)%size == 0 {
			data = data.AppendUint(0, layout.spare)
		}
		data = data.AppendUint(uint64(code), layout.width)
	}
	// Pad the last data codeword as far as whole characters go.
	end := len(data) - len(data)%size
	for word := 0; end < len(data); word++ {
		end += format.wordBits(word)
	}
	for len(data)+layout.width <= end {
		data = data.AppendUint(uint64(layout.padding), layout.width)
	}
	return ShortData{Format: format, Data: data}, nil
}

func characterCodes(format Format, text string) ([]uint8, error) {
	var codes []uint8
	current, other, shift := telexLetters, telexFigures, uint8(toFigures)
	for _, character := range text {
		code := -1
		switch {
		case character == 0 || character > unicode.MaxASCII:
		case format == ASCII:
			code = int(character)
		case format == BCD:
			code = strings.IndexRune(bcdAlphabet, character)
		default:
			if !strings.ContainsRune(current, character) {
				codes = append(codes, shift)
				current, other, shift = other, current, shift^toFigures^toLetters
			}
			code = strings.IndexRune(current, character)
		}
		if code < 0 {
			return nil, fmt.Errorf("%s short data has no character %q", format, character)
		}
		codes = append(codes, uint8(code))
	}
	return codes, nil
}

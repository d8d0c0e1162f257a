package lists

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/trunkwave/trunkwave/internal/smallfile"
)

// ParseEncoding returns the code page of that name, such as windows-1251.
func ParseEncoding(name string) (encoding.Encoding, error) {
	// The web has no names for the code pages of DOS.
	if dos, ok := map[string]encoding.Encoding{
		"cp437": charmap.CodePage437, "cp850": charmap.CodePage850, "cp852": charmap.CodePage852,
	}[strings.ToLower(name)]; ok {
		return dos, nil
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q: use a name such as windows-1250, windows-1251, cp850 or shift_jis", name)
	}
	return found, nil
}

func readFile(path string) ([]byte, error) {
	data, err := smallfile.Read(path, maxBytes)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathError.Err
	}
	switch {
	case len(data) > maxBytes:
		return nil, fmt.Errorf("a list may have up to %d MiB", maxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("it is a spreadsheet's own file: save it as CSV")
	}
	return data, err
}

// markedEncoding is the encoding that the bytes themselves show, or nil.
func markedEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return unicode.UTF8
	}
	return nil
}

// isMostlyUTF8 spots UTF-8 into which a few bytes of a code page were pasted.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

func mendUTF8(data []byte) (mended []byte) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		mended, data = utf8.AppendRune(mended, r), data[size:]
	}
	return mended
}

// decodeText returns text with plain line ends. Bytes that are not Unicode are in
// codePage or, as a guess, in that of Western Windows.
func decodeText(data []byte, codePage encoding.Encoding) (text string, guessed bool, err error) {
	chosen := markedEncoding(data)
	if chosen == nil {
		chosen, data = codePage, bytes.TrimPrefix(data, []byte("\uFEFF"))
	}
	if guessed = chosen == nil; guessed {
		if chosen = charmap.Windows1252; isMostlyUTF8(data) {
			chosen, data = unicode.UTF8, mendUTF8(data)
		}
	}
	if data, err = chosen.NewDecoder().Bytes(data); err != nil {
		return "", false, err
	}
	text = strings.TrimRight(string(data), "\x00\x1a")
	if strings.Contains(text, "\x00") {
		return "", false, errors.New("it is not text: save it as CSV")
	}
	plain := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\uFEFF", "", "\u200B", "")
	return norm.NFC.String(plain.Replace(text)), guessed, nil
}

package dmr

import (
	"fmt"
	"strings"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// udtBits is an outbound header (table 7.24) and its data.
func udtBits(format, padNibbles, uab int, data string) string {
	return fmt.Sprintf("12:0 4:%d %s 5:%d 1:0 2:%d 2:0 6:26 %s", format, twoParties, padNibbles, uab, data)
}

// A valid fix at 12 knots: 48°07.0380' north, 11°31.5000' west, at 12:35.
const nmeaFix = "1:0 1:1 1:0 1:1 7:12 7:48 6:7 14:380 8:11 6:31 14:5000 5:12 6:35 "

func TestUDTFormats(t *testing.T) {
	udt := func(format, padNibbles, uab int, data, fields string) vector {
		return of(mac.Packet, udtBits(format, padNibbles, uab, data), "UDT", fields)
	}
	checkAll(t, []vector{
		udt(0, 0, 0, "cafe7fffffffffffffff", "data=cafe7fffffffffffffff"),
		udt(1, 0, 1, "7:0 1:1 24:1 24:2 24:3 24:4 24:0 24:0 24:0", "one_key=true; addresses=[1 2 3 4 0 0 0]"),
		udt(2, 13, 0, "0129a5bfffffffffffff", "text=0129*5#"),
		udt(3, 14, 0, "7:0x48 7:0x69 7:0x21 59:-1", "text=Hi!"),
		udt(4, 12, 0, "436166e9 48:-1", "text=Café"),
		udt(5, 0, 0, nmeaFix+"3:4", "lat=48.1173; lon=-11.525; fix_valid=true; speed_knots=12; hour=12; minute=35; second=40"),
		udt(5, 0, 1, nmeaFix+"6:47 5:3 8:0 7:0 9:359 64:0", "lat=48.1173; second=47; dop=3; course=359"),
		udt(5, 0, 0, "80000000000000000001", "encrypted=true"),
		udt(5, 0, 2, strings.Repeat("01", 22), "encrypted=false; blocks=3"),
		udt(6, 0, 0, "c0000207 48:0", "ip=192.0.2.7"),
		udt(6, 0, 1, "20010db8000000000000000000000001 48:0", "ip=2001:db8::1"),
		udt(7, 12, 0, "04160031 48:-1", "text=Ж1"),
		udt(8, 16, 0, "abcd 64:-1", "data=abcd"),
		udt(10, 4, 0, "8:0 24:5005 00410042 16:-1", "addresses=[5005]; text=AB"),
		of(mac.Packet, udtBits(4, 31, 0, "64:0 16:0"), "USER_DATA", "hex=00000000000000000000"),
	})
}

func TestUDTPaddingMatchesAnnexB(t *testing.T) {
	for _, c := range []struct {
		format               UDTFormat
		characters, uab, pad int
	}{
		{UDTDigits, 1, 0, 19}, {UDTDigits, 21, 1, 23}, {UDTDigits, 68, 2, 0}, {UDTDigits, 92, 3, 0}, // table B.3
		{UDTSevenBitText, 4, 0, 13}, {UDTSevenBitText, 11, 0, 0}, {UDTSevenBitText, 12, 1, 23}, // table B.4
		{UDTSevenBitText, 26, 2, 22}, {UDTSevenBitText, 39, 3, 23}, {UDTSevenBitText, 52, 3, 1},
		{UDTEightBitText, 11, 1, 22}, {UDTEightBitText, 46, 3, 0}, // table B.5
		{UDTUnicodeText, 6, 1, 20}, {UDTUnicodeText, 23, 3, 0}, // table B.8
		{UDTMixed, 1, 0, 8}, {UDTMixed, 4, 1, 20}, {UDTMixed, 16, 3, 20}, // table B.9
	} {
		sent := &UDT{UDTHeader: UDTHeader{Format: c.format}, Text: strings.Repeat("7", c.characters), Addresses: []Address{1}}
		bits, err := pdu.Encode(sent)
		if err != nil {
			t.Fatal(err)
		}
		var got UDT
		if _, err := pdu.Parse(bits, &got); err != nil || got.Blocks != c.uab+1 || got.PadNibbles != c.pad || got.Text != sent.Text {
			t.Errorf("%d of %v: %d blocks, %d pad nibbles, %q, %v", c.characters, c.format, got.Blocks, got.PadNibbles, got.Text, err)
		}
	}
}

func TestShortBinaryDataGetsItsEndMark(t *testing.T) {
	bits, err := pdu.Encode(&UDT{Data: bitsOf(t, "3:0b101")})
	if got := bits[blockBits:].Hex(); err != nil || got != "afffffffffffffffffff" {
		t.Errorf("got %s, %v", got, err)
	}
}

package tetratest

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// Bits reads elements as the standard's tables list them, without our encoder:
// binary digits, WIDTH:VALUE, or x and hexadecimal octets.
func Bits(t testing.TB, elements string) fec.Bits {
	t.Helper()
	bits := fec.Bits{}
	for _, element := range strings.Fields(elements) {
		switch {
		case element[0] == 'x':
			bits = bits.AppendBytes(Must(hex.DecodeString(element[1:]))(t))
		case strings.Contains(element, ":"):
			var width int
			var value uint64
			if _, err := fmt.Sscanf(element, "%d:%v", &width, &value); err != nil {
				t.Fatal(element, err)
			}
			bits = bits.AppendUint(value, width)
		case strings.Trim(element, "01") != "":
			t.Fatal("not an element:", element)
		default:
			for _, digit := range []byte(element) {
				bits = append(bits, digit-'0')
			}
		}
	}
	return bits
}

package tetra

import (
	"fmt"
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// FuzzShortData reads the user data of an SDS message, which no PDU's lengths then guard:
// its transport header, texts, positions and parts.
func FuzzShortData(f *testing.F) {
	for _, data := range []string{
		"\x02\x01Hello", "\x82\x00\x01\x00\xe8\x32\x9b\xfd\x06", "\x82\x00\x01\x9a\x10\x84\x21\x04\x1f", "\x0a\x01\x23\x45\x67\x89\xab\xcd\xef\x01\x20",
		"\x8a\x00\x01\x01\x05\x00\x03\x0a\x02\x01ABC", "\x0c\x01\x01\x01\x02\x01A", "\x82\x10\x00\x01",
		"\x03\x00$GPGGA,120000,4807.038,N,01131.000,E,1,08\r\n", "\x03\x00$GPRMC,1,A,4807.0,S,01131.0,W $GPGLL,1,N,2,E,3,A*00",
	} {
		f.Add(uint8(0), []byte(data))
	}
	f.Fuzz(func(t *testing.T, spareBits uint8, data []byte) {
		const longest = 1<<11 - 1
		bits := fuzztest.Bits(data, min(max(8*len(data)-int(spareBits%8), 0), longest))
		fuzztest.PDU(t, bits, func(bits fec.Bits) (pdu.PDU, error) {
			p := new(transport)
			_, err := pdu.Parse(bits, p)
			return p, err
		})
		a := newAir(t)
		message := a.to(7, fmt.Sprintf("010 01111 01 24:88 11 11:%d", len(bits)))
		a.detail, message.SDU = l3.PDUs, append(append(message.SDU, bits...), 0)
		a.send(mainCarrier, message)
		a.monitors[mainCarrier].Flush()
		for _, e := range a.events {
			fuzztest.Event(t, e)
		}
	})
}

package nxdn

import (
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// FuzzPDU reads bits as a message on any channel, and as what a packet carries.
func FuzzPDU(f *testing.F) {
	sizes := []int{176, 160, 144, 80, 72, 25, 18}
	for code := range byte(64) {
		f.Add(code, uint8(0), []byte{code})
	}
	f.Add(uint8(0), uint8(0), append([]byte{0, 26, byte(SysInfo)}, make([]byte, 23)...))
	f.Add(uint8(0), uint8(0), append([]byte{0, 10, byte(SiteChInfo)}, make([]byte, 9)...))
	f.Add(uint8(0), uint8(0), append(make([]byte, 36), 0xFC, 0xFF))
	f.Fuzz(func(t *testing.T, where, size uint8, data []byte) {
		width := sizes[int(size)%len(sizes)]
		fuzztest.PDU(t, fuzztest.Bits(data, width), func(bits fec.Bits) (pdu.PDU, error) {
			bits = append(bits, make(fec.Bits, width-len(bits))...) // as its channel pads it
			return parseAt(&Parser{access: ChannelAccess{Direct: where >= 0x80}, accessKnown: true}, 1<<(where%6), bits)
		})
		fuzztest.PDU(t, fec.Unpack(data), func(bits fec.Bits) (pdu.PDU, error) {
			record := new(SystemData)
			_, err := pdu.Parse(bits, record)
			return record, err
		})
		message := new(l3.Message)
		readPayload(message, data)
		fuzztest.Event(t, message)
	})
}

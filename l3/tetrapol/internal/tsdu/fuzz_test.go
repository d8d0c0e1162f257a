package tsdu

import (
	"maps"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// coded is a TSDU with its operation code.
type coded struct{ Named }

func (m coded) Layout(c *pdu.Codec) {
	c.Const("codop", 8, uint64(m.Op()&0xff))
	m.Named.Layout(c)
}

func FuzzTSDU(f *testing.F) {
	spaces := []Op{Transport, Voice, Circuit}
	for _, op := range slices.Sorted(maps.Keys(catalogue)) {
		if space := slices.Index(spaces, op&^0xff); space >= 0 && catalogue[op].build != nil {
			f.Add(uint8(space), append([]byte{byte(op)}, make([]byte, 24)...))
		}
	}
	f.Fuzz(func(t *testing.T, space uint8, data []byte) {
		fuzztest.PDU(t, fec.Unpack(data), func(bits fec.Bits) (pdu.PDU, error) {
			message, _, err := Parse(spaces[int(space)%len(spaces)], bits.Pack(nil))
			return coded{Named{message}}, err
		})
	})
}

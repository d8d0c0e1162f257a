package tetra

import (
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

func TestFloodsStayWithinTheLimits(t *testing.T) {
	var known labels
	var segments segmenter
	var message fragments
	r, bits := NewReceiver(Handler{}), make(fec.Bits, 250)
	message.start(0, envelope{}, bits)
	for i := range 1000 {
		known.assign(0, Address{SSI, uint32(i)}, uint16(1+i), 1)
		segments.add(0, Address{SSI, uint32(i / 100)}, &advancedLink{kind: llcData, segment: uint8(i)}, make(fec.Bits, 500))
		message.add(0, bits)
		r.Burst(&phy.Burst{Training: phy.OneChannel})
		for _, open := range segments.open {
			if len(open.store) > maxSegmentedBits {
				t.Fatalf("a TL-SDU has %d bits", len(open.store))
			}
		}
	}
	if len(known) != maxLabels || len(segments.open) != maxSegmented || len(r.held) != maxHeld || message.open || len(message.bits) > maxSDUBits {
		t.Errorf("%d labels, %d TL-SDUs, %d bursts and %d bits are held", len(known), len(segments.open), len(r.held), len(message.bits))
	}
}

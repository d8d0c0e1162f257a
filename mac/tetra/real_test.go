package tetra_test

import (
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// TestRealBurstsAreReproduced encodes what each burst of a real cell decodes to,
// and compares all 510 bits with those on the air.
func TestRealBurstsAreReproduced(t *testing.T) {
	air := fec.Bits(corpus.Read(t, "tetra/tmo_testnet_mcc1_422m0125.bits"))
	l := hearBits(air)
	transmitter := tetratest.Must(mac.NewTransmitter(l.AppendCells(nil)[0]))(t)
	type burst struct {
		access *mac.AccessAssign
		mac.Slot
	}
	bursts := map[float64]burst{}
	for _, b := range l.blocks {
		entry := bursts[b.time]
		if b.Channel == mac.AACH {
			entry.access = &mac.AccessAssign{}
			tetratest.Must(pdu.Parse(b.Bits, entry.access))(t)
		} else {
			entry.Blocks = append(entry.Blocks, b.Block)
		}
		bursts[b.time] = entry
	}
	for _, traffic := range l.traffic {
		entry := bursts[traffic.Time]
		entry.Traffic = make(fec.Bits, len(traffic.Soft))
		fec.Harden(entry.Traffic, traffic.Soft)
		bursts[traffic.Time] = entry
	}
	same, damaged := map[string]int{}, 0
	for time, b := range bursts {
		at := int(math.Round(time * phy.Rate))
		if b.access == nil || at < 0 || at+phy.SlotBits > len(air) {
			continue
		}
		ours, err := transmitter.AppendDownlink(nil, b.access, b.Slot)
		if err != nil || !slices.Equal(ours, air[at:][:phy.SlotBits]) {
			damaged++
			continue
		}
		kind := ""
		for _, block := range b.Blocks {
			kind += block.Channel.String() + " "
		}
		if b.Traffic != nil {
			kind += "TCH"
		}
		same[kind]++
	}
	t.Logf("of %d bursts, %d differ and the rest are %v", len(bursts), damaged, same)
	// The recording has a slip, and one or two wrong bits in ten other bursts.
	if len(same) < 7 || damaged > 12 {
		t.Errorf("%d of %d bursts differ; the same are %v", damaged, len(bursts), same)
	}
}

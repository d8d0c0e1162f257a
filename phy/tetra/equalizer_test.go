package tetra

import (
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

func TestEqualizerIsSpentOnlyWhereItHelps(t *testing.T) {
	const slots = 1000
	for name, c := range map[string]struct {
		esN0 float64
		// goodReading is the one that decodes, counted from 1.
		goodReading, least, most int
	}{
		"the first reading is good":      {12, 1, 0, 0},
		"the second is":                  {12, 2, slots - 10, slots},
		"neither is":                     {12, 3, slots / (2 * runCost), slots / 10},
		"neither is, though it is clear": {40, 3, 0, 0},
	} {
		rng := rand.New(rand.NewPCG(1, 1))
		bits := make(fec.Bits, slots*SlotBits)
		for i := range bits {
			bits[i] = uint8(rng.UintN(2))
		}
		for slot := range slots {
			copy(bits[slot*SlotBits+normalTrainingAt:], trainings[OneChannel])
		}
		samples := new(modem.DQPSKModulator).Modulate(nil, bits)
		dsp.AddNoise(samples, dsp.NoisePower(c.esN0, Rate/modem.DQPSKSamplesPerSymbol, Rate), rng)

		equalized := 0
		var scratch [SlotBits]fec.Soft
		NewFramer(func(b *Burst) Verdict {
			if b.Training == Extended {
				return Rejected
			}
			readings := 0
			b.Decode(&scratch, BothBlocks, func([]fec.Soft) bool {
				readings++
				return readings == c.goodReading
			})
			equalized += readings - 1
			return Periodic
		}).IQ(samples)
		if equalized < c.least || equalized > c.most {
			t.Errorf("%s: %d of %d bursts were equalized", name, equalized, slots)
		}
	}
}

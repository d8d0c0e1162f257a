package sensitivity

import (
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var dmrRows = []*Row{
	{Name: "DMR CSBK", Signal: dmrSignal, Channel: "CSBK", EsN0: 9, Loss: 0.1, Curve: levels(3, 10, 1)},
	{Name: "DMR CSBK, TU50", Signal: dmrSignal, Channel: "CSBK", Fading: "TU50", EsN0: 20, Loss: 0.1, Curve: levels(8, 22, 2)},
}

const dmrRate = 48000

var dmrSignal = &Signal{Protocol: "dmr", Rate: dmrRate, SymbolRate: phy.SymbolRate, HalfWidthHz: 8000, SpacingHz: 12500, Send: sendDMR}

// sendDMR fills both slots with control blocks.
func sendDMR(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
	const cachSeconds = float64(phy.CACHBits) / 2 / phy.SymbolRate
	var blocks []Block
	slots := testsignal.DMRDownlink(rng.IntN(16), int(seconds/phy.SlotSeconds)+1, func(index, _ int) *mac.Message {
		m := testsignal.RandomCSBK(rng)
		blocks = append(blocks, Block{float64(index)*phy.SlotSeconds + cachSeconds, "CSBK", withCSBKCheck(m.Bits).Hex()})
		return m
	})
	return testsignal.ModulateDMR(slots, dmrRate), blocks
}

// withCSBKCheck appends the CRC of TS 102 361-1 B.3.8 under the mask of B.3.12.
func withCSBKCheck(bits fec.Bits) fec.Bits {
	return bits.AppendUint(uint64(fec.CRC{Width: 16, Poly: 0x1021, XorOut: 0xFFFF ^ 0xA5A5}.Sum(bits)), 16)
}

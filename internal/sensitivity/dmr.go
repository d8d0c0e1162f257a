package sensitivity

import (
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

var dmrRows = []*Row{
	{Name: "DMR CSBK", Signal: dmrSignal, Channel: "CSBK", EsN0: 9, Loss: 0.1, Curve: levels(3, 9, 1)},
	{Name: "DMR CSBK, TU50", Signal: dmrSignal, Channel: "CSBK", Fading: "TU50", EsN0: 20, Loss: 0.1, Curve: levels(8, 22, 2)},
}

const dmrRate = 48000

var dmrSignal = &Signal{Protocol: "dmr", Rate: dmrRate, SymbolRate: phy.SymbolRate, HalfWidthHz: 8000, SpacingHz: 12500, Send: sendDMR}

// sendDMR fills both slots with control blocks, and the CACH with short LCs.
func sendDMR(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
	const shortLCBits = 28 // TS 102 361-1 table 9.8
	var blocks []Block
	downlink := testsignal.Must(mac.NewDownlink(rng.IntN(16), mac.RateHalf))
	downlink.OnBlock = func(b *mac.Block) { blocks = append(blocks, Block{b.Time, b.Name, b.Bits.Hex()}) }
	slots := make([]phy.Slot, int(seconds/phy.SlotSeconds)+1)
	for i := range slots {
		control := testsignal.RandomCSBK(rng)
		control.Slot = i%2 + 1
		testsignal.Must(0, downlink.Send(control))
		testsignal.Must(0, downlink.Send(&mac.Message{Kind: mac.ShortLC, Bits: testsignal.RandomBits(shortLCBits, rng)}))
		slots[i] = downlink.Next()
	}
	return testsignal.ModulateDMR(slots, dmrRate), blocks
}

package sensitivity

import (
	"math/rand/v2"

	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

var mpt1327Rows = []*Row{
	{Name: "MPT address codeword", Signal: mpt1327Signal(mskSender{}, randomMPT1327Address), Channel: mac.Address.String(), EsN0: 13.5, Loss: 0.1, Curve: levels(6.5, 13.5, 1)},
}

func randomMPT1327Address(_ int, rng *rand.Rand) uint64 {
	const addressFlag = 1 << (mac.InfoBits - 1)
	return addressFlag | rng.Uint64N(addressFlag)
}

// mpt1327Signal is a control channel with an address codeword in every slot.
func mpt1327Signal(sender mskSender, address func(slot int, rng *rand.Rand) uint64) *Signal {
	send := func(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
		var bits fec.Bits
		var blocks []Block
		add := func(kind mac.Kind, word mac.Codeword) {
			start := len(bits)
			bits = bits.AppendUint(uint64(word), phy.CodewordBits)
			blocks = append(blocks, Block{sender.timeOf(start, modem.FFSKBitRate), kind.String(), bits[start:].Hex()})
		}
		system := mac.SystemCodeword(uint16(rng.IntN(1<<mac.SystemBits)), phy.Control)
		for slot := 0; sender.timeOf(len(bits), modem.FFSKBitRate) <= seconds; slot++ {
			add(mac.System, system)
			add(mac.Address, mac.Seal(address(slot, rng)))
		}
		return sender.carrier(modem.NewFFSKModulator(sender.modulatorRate()).Process(nil, bits)), blocks
	}
	return &Signal{Protocol: "mpt1327", Rate: mskRate, SymbolRate: modem.FFSKBitRate, HalfWidthHz: 9000, SpacingHz: 12500, Send: send}
}

package sensitivity

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// UHF is the harder band, since its precoding doubles each error.
var tetrapolRows = []*Row{
	{Name: "TETRAPOL data frame", Signal: tetrapolSignal(mskSender{}, phy.UHF), Channel: "DATA", EsN0: 8, Loss: 0.1, Curve: levels(1, 8, 1)},
}

// tetrapolSignal is a stream of random data frames under a random scrambling code.
func tetrapolSignal(sender mskSender, band phy.Band) *Signal {
	send := func(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
		var bits fec.Bits
		var blocks []Block
		encoder, coding := phy.NewEncoder(), phy.Coding{Band: band, Scrambling: uint8(rng.IntN(128))}
		for sender.timeOf(len(bits), modem.GMSKBitRate) <= seconds {
			frame := phy.Frame{FN: uint8(rng.IntN(4)), X: rng.IntN(2) == 1, Y: rng.IntN(2) == 1}
			binary.BigEndian.PutUint64(frame.Payload(), rng.Uint64())
			blocks = append(blocks, Block{sender.timeOf(len(bits), modem.GMSKBitRate), "DATA", fec.Bits{}.AppendBytes(frame.Payload()).Hex()})
			bits, _ = encoder.Append(bits, frame, coding) // the coding is valid
		}
		return sender.carrier(modem.NewGMSKModulator(sender.modulatorRate()).Audio(nil, append(bits, modem.GMSKTail()...))), blocks
	}
	return &Signal{Protocol: "tetrapol", Rate: mskRate, SymbolRate: modem.GMSKBitRate, HalfWidthHz: 9000, SpacingHz: 12500, Send: send}
}

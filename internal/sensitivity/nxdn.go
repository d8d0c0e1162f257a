package sensitivity

import (
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

var nxdnRows = []*Row{
	{Name: "NXDN 4800 bit/s CAC", Signal: nxdnSignal, Channel: "CAC", EsN0: 10, Loss: 0.1, Curve: levels(5, 10, 1)},
}

const nxdnRate = 48000

var nxdnSignal = &Signal{Protocol: "nxdn", Rate: nxdnRate, SymbolRate: 2400, HalfWidthHz: 4000, SpacingHz: 6250, Send: sendNXDN}

// sendNXDN makes a control channel.
func sendNXDN(seconds float64, rng *rand.Rand) (samples []complex64, blocks []Block) {
	const rate, messageBits = phy.Rate4800, 144 // TS 1-A clause 4.5.1.1, less the SR octet
	encoder, modulator := testsignal.Must(mac.NewEncoder(phy.StandardSeed)), phy.NewModulator(rate, nxdnRate)
	frame := mac.Frame{LICH: mac.RCCH | mac.NormalControl | mac.Outbound, RAN: uint8(rng.IntN(64))}
	for i := range int(seconds/rate.FrameSeconds()) + 1 {
		frame.Whole = testsignal.RandomBits(messageBits, rng)
		samples = modulator.Frame(samples, testsignal.Must(encoder.Append(nil, frame)))
		sent := testsignal.Must(frame.Blocks())[0]
		blocks = append(blocks, Block{rate.LeadSeconds() + float64(i)*rate.FrameSeconds(), sent.Channel.String(), sent.Bits.Hex()})
	}
	return modulator.End(samples), blocks
}

package sensitivity

import (
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// The limits under fading are those of EN 300 392-2 table 11: class A for TU50 and
// HT200, and class E for EQ200. Its -103 dBm is 19 dB at a noise figure of 9.4 dB.
var tetraRows = []*Row{
	{Name: "TETRA BSCH", Signal: tetraIdle, Channel: "BSCH", EsN0: 8, Loss: 0.1, Curve: levels(4, 9, 1)},
	tetraFaded("BSCH", tetraIdle, "TU50", 0.08),
	tetraFaded("BSCH", tetraIdle, "HT200", 0.11),
	tetraFaded("BSCH", tetraIdle, "EQ200", 0.22),
	tetraFaded("SCH/HD", tetraHalves, "TU50", 0.08),
	tetraFaded("SCH/HD", tetraHalves, "HT200", 0.11),
	tetraFaded("SCH/HD", tetraHalves, "EQ200", 0.21),
	tetraFaded("SCH/F", tetraFull, "TU50", 0.08),
	tetraFaded("SCH/F", tetraFull, "HT200", 0.11),
	tetraFaded("SCH/F", tetraFull, "EQ200", 0.22),
	tetraFaded("AACH", tetraFull, "EQ200", 0.16),
}

func tetraFaded(channel string, signal *Signal, fading string, loss float64) *Row {
	return &Row{
		Name: "TETRA " + channel + ", " + fading, Signal: signal, Channel: channel, Fading: fading,
		EsN0: 19, Loss: loss, Curve: levels(10, 22, 3),
	}
}

var (
	// tetraIdle has a BSCH in every slot, as a carrier has in those that are not in use.
	tetraIdle = tetraSignal()
	// tetraHalves and tetraFull are busy, and have only the one BSCH in each multiframe.
	tetraHalves = tetraSignal(mac.SCHHD, mac.SCHHD)
	tetraFull   = tetraSignal(mac.SCHF)
)

func tetraSignal(channels ...mac.Channel) *Signal {
	return &Signal{
		Protocol: "tetra", Rate: phy.Rate, SymbolRate: phy.Rate / modem.DQPSKSamplesPerSymbol, HalfWidthHz: 12500, SpacingHz: 25000,
		Send: func(seconds float64, rng *rand.Rand) ([]complex64, []Block) { return sendTETRA(channels, seconds, rng) },
	}
}

// sendTETRA sends a continuous downlink of a random cell, from a random point in its
// hyperframe.
func sendTETRA(channels []mac.Channel, seconds float64, rng *rand.Rand) ([]complex64, []Block) {
	const slotSeconds = float64(phy.SlotBits) / phy.Rate
	cell := mac.Cell{MCC: rng.IntN(1000), MNC: rng.IntN(10000), ColourCode: 1 + rng.IntN(63)}
	transmitter := testsignal.Must(mac.NewTransmitter(cell))
	now := mac.TDMATime{Slot: 1 + rng.IntN(4), Frame: 1 + rng.IntN(18), Multiframe: 1 + rng.IntN(60)}
	var bits fec.Bits
	var sent []Block
	for index := range int(seconds/slotSeconds) + 1 {
		var blocks []mac.Block
		// TS 100 392-2, 9.5.2.
		if len(channels) == 0 || now.Frame == 18 && (now.Multiframe+now.Slot)%4 == 3 {
			blocks = []mac.Block{tetraSync(cell, now, rng), randomTETRABlock(mac.SCHHD, rng)}
		} else {
			for _, channel := range channels {
				blocks = append(blocks, randomTETRABlock(channel, rng))
			}
		}
		access := &mac.AccessAssign{Frame18: now.Frame == 18, Field1: uint8(rng.UintN(64)), Field2: uint8(rng.UintN(64))}
		bits = testsignal.Must(transmitter.AppendDownlink(bits, access, mac.Slot{Blocks: blocks}))
		for _, b := range append(blocks, mac.Block{Channel: mac.AACH, Bits: testsignal.Must(pdu.Encode(access))}) {
			sent = append(sent, Block{float64(index) * slotSeconds, b.Channel.String(), b.Bits.Hex()})
		}
		now = now.Add(1)
	}
	var m modem.DQPSKModulator
	return m.Modulate(nil, bits), sent
}

// tetraSync ends in the five bits of D-MLE-SYNC that may change from one to the next.
func tetraSync(cell mac.Cell, now mac.TDMATime, rng *rand.Rand) mac.Block {
	header := &mac.Sync{SystemCode: 3, ColourCode: uint8(cell.ColourCode), Slot: now.Slot, Frame: now.Frame, Multiframe: now.Multiframe}
	sdu := fec.Bits{}.AppendUint(uint64(cell.MCC), 10).AppendUint(uint64(cell.MNC), 14).AppendUint(rng.Uint64N(32), 5)
	return testsignal.Must(mac.Pack(mac.Downlink, mac.BSCH, mac.Unit{PDU: header, SDU: sdu}))
}

// randomTETRABlock starts with a null PDU, so that the rest is no message.
func randomTETRABlock(channel mac.Channel, rng *rand.Rand) mac.Block {
	bits := fec.Bits{}.AppendUint(0x0010, 16)
	for len(bits) < channel.Bits() {
		bits = append(bits, uint8(rng.UintN(2)))
	}
	return mac.Block{Channel: channel, Bits: bits}
}

package graph

import (
	"github.com/trunkwave/trunkwave/graph/internal/dmrsim"
	"github.com/trunkwave/trunkwave/l3"
	l3dmr "github.com/trunkwave/trunkwave/l3/dmr"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

var dmrProtocol = protocol{
	name: "dmr",
	modes: []mode{{
		minWidthHz: 3500, maxWidthHz: 9000,
		iqRate: phy.Rate, passHz: 2500, stopHz: 5700,
		audioRate: phy.Rate, bitsPerSymbol: 2,
	}},
	linger: 5, controlBlock: "CSBK", gridSeconds: phy.SlotSeconds,
	start: func(Config) (family, error) {
		return family{newDecoder: newDMRDecoder, join: l3dmr.NewJoiner().Join}, nil
	},
	stations: dmrsim.Protocol,
}

type dmrDecoder struct {
	bursts  *phy.Receiver
	blocks  *mac.Receiver
	seconds float64
}

func newDMRDecoder(_ mode, out l3.Reporter) decoder {
	blocks := mac.NewReceiver(func(b *mac.Block) {
		check := l3.CheckOK
		if b.Keyed {
			check = l3.CheckRAS
		}
		out.Block(l3.At(b.Time, b.Slot), b.Name, b.Bits, check)
	}, l3dmr.NewMonitor(out).Handle)
	return &dmrDecoder{bursts: phy.NewReceiver(blocks.Burst), blocks: blocks}
}

func (d *dmrDecoder) iq(samples []complex64) {
	d.seconds += float64(len(samples)) / phy.Rate
	d.bursts.IQ(samples)
}

func (d *dmrDecoder) audio(samples []float32) {
	d.seconds += float64(len(samples)) / phy.Rate
	d.bursts.Audio(samples)
}

func (d *dmrDecoder) bits(bits []uint8) {
	d.seconds += float64(len(bits)) / (2 * phy.SymbolRate)
	d.bursts.Bits(bits)
}

func (d *dmrDecoder) flush() { d.bursts.Flush() }

func (d *dmrDecoder) status() status {
	signal, counts := d.bursts.Status(), d.blocks.Counts()
	return status{
		Counts:    l3.Counts{Syncs: signal.Syncs, Blocks: counts.Blocks, FailedBlocks: counts.FailedBlocks},
		confirmed: d.blocks.Confirmed(), errorHz: signal.ErrorHz, snrDB: signal.SNR,
		now: d.seconds, backlog: 2 * phy.SlotSeconds,
	}
}

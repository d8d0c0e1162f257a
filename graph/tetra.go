package graph

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/tetrasim"
	"github.com/trunkwave/trunkwave/l3"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

var tetraProtocol = protocol{
	name: "tetra",
	modes: []mode{{
		minWidthHz: 13000, maxWidthHz: 22000,
		// The modem's matched filter rejects the neighbours.
		iqRate: phy.Rate, passHz: 12500, stopHz: 17500,
		// The framer tries every alignment itself.
		bitsPerSymbol: 1,
	}},
	linger: 5, controlBlock: "BNCH", gridSeconds: float64(phy.SlotBits) / phy.Rate,
	start: startTETRA, stations: tetrasim.Protocol,
}

func startTETRA(config Config) (family, error) {
	cells := &tetraCells{}
	if given := config.TETRA.Cell; given != nil {
		cell := mac.Cell(*given)
		if err := cell.Validate(); err != nil {
			return family{}, fmt.Errorf("cell: %w", err)
		}
		cells.known, cells.given = []mac.Cell{cell}, 1
	}
	return family{newDecoder: cells.newDecoder, share: cells.share, join: l3tetra.NewJoiner().Join}, nil
}

// tetraCells is the cells whose uplinks may be in the band: the user's, then those
// whose downlinks have been heard. It changes only while no decoder runs.
type tetraCells struct {
	known []mac.Cell
	given int
}

func (c *tetraCells) share(decoders []decoder) {
	const maxCells = 16
	for _, d := range decoders {
		if t, ok := d.(*tetraDecoder); ok && t.blocks.Confirmed() {
			c.known = t.blocks.AppendCells(c.known)
		}
	}
	if excess := len(c.known) - maxCells; excess > 0 {
		c.known = slices.Delete(c.known, c.given, c.given+excess)
	}
	for _, d := range decoders {
		if t, ok := d.(*tetraDecoder); ok {
			c.tell(t)
		}
	}
}

func (c *tetraCells) tell(d *tetraDecoder) {
	for _, cell := range c.known {
		d.blocks.AddCell(cell)
	}
}

type tetraDecoder struct {
	bursts  *phy.Framer
	blocks  *mac.Receiver
	monitor *l3tetra.Monitor
}

func (c *tetraCells) newDecoder(_ mode, out l3.Reporter) decoder {
	d := &tetraDecoder{monitor: l3tetra.NewMonitor(out)}
	handler := mac.Handler{
		Block: func(time float64, slot int, b mac.Block) {
			out.Block(l3.At(time, slot), b.Channel.String(), b.Bits, l3.CheckOK)
		},
		Message: d.monitor.Handle,
	}
	if out.Vocoder {
		handler.Traffic = d.monitor.Traffic
	}
	d.blocks = mac.NewReceiver(handler)
	d.bursts = phy.NewFramer(d.blocks.Burst)
	c.tell(d)
	return d
}

func (d *tetraDecoder) iq(samples []complex64) {
	d.bursts.IQ(samples)
	d.blocks.Advance(d.bursts.Now() - phy.Lag)
}

// audio is never called: a discriminator is too narrow for TETRA.
func (*tetraDecoder) audio([]float32) {}

func (d *tetraDecoder) bits(bits []uint8) {
	d.bursts.Bits(bits)
	d.blocks.Advance(d.bursts.Now() - phy.Lag)
}

func (d *tetraDecoder) flush() {
	d.bursts.Flush()
	d.blocks.Flush()
	d.monitor.Flush()
}

func (d *tetraDecoder) status() status {
	counts := d.blocks.Counts()
	s := status{
		Counts:    l3.Counts{Syncs: counts.Syncs, Blocks: counts.Blocks, FailedBlocks: counts.FailedBlocks},
		confirmed: d.blocks.Confirmed(), errorHz: d.bursts.ErrorHz(), snrDB: d.bursts.SNR(),
		now: d.bursts.Now(), backlog: phy.Lag,
	}
	if since, waiting := d.blocks.Waiting(); waiting {
		s.backlog = max(s.backlog, s.now-since)
	}
	return s
}

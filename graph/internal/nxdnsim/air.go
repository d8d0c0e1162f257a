package nxdnsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// transmitter keys one path at a time with frames.
type transmitter struct {
	network *sim.Network
	rate    phy.Rate
	// radio is nil at a site.
	radio *sim.Radio

	keying    *sim.Keying
	modulator *phy.Modulator
	bits      fec.Bits
	samples   []complex64
}

// send writes a frame that starts at the time at, straight after the last unless
// the transmitter has stopped.
func (t *transmitter) send(path *sim.Path, encoder *mac.Encoder, at float64, frame mac.Frame) {
	blocks, err := frame.Blocks()
	if err == nil {
		t.bits, err = encoder.Append(t.bits[:0], frame)
	}
	if err != nil {
		t.network.Fail(err)
		return
	}
	for _, block := range blocks {
		path.Block(at, 0, block.Channel.String(), block.Bits)
	}
	if t.keying == nil {
		t.keying, t.modulator = path.Key(at-t.rate.LeadSeconds(), t.radio), phy.NewModulator(t.rate, t.network.Protocol.Rate)
	}
	t.samples = t.modulator.Frame(t.samples[:0], t.bits)
	t.keying.Write(t.samples)
}

func (t *transmitter) stop() {
	if t.keying != nil {
		t.keying.Write(t.modulator.End(t.samples[:0]))
		t.keying = nil
	}
}

// listen decodes the Type-D frames of a path.
func listen(path *sim.Path, whitening *phy.Whitening, take func(nxdn.Frame)) {
	link := mac.NewReceiver(phy.Rate4800, whitening)
	path.Listen(phy.NewReceiver(phy.Rate4800, func(frame *phy.Frame) bool {
		reception := link.Frame(frame)
		if reception != nil && reception.Variant == mac.TypeD {
			take(nxdn.ReadFrame(reception))
		}
		return reception != nil
	}).IQ)
}

// survivors returns a frame without the PDUs that a station loses.
func survivors(f nxdn.Frame, receives func(name string, blocks int) bool) *nxdn.Frame {
	if f.Info.Known && !receives(f.Info.Value.Name(), 1) {
		f.Info.Known, f.Info.Value = false, nxdn.Info{}
	}
	if f.Message != nil && !receives(f.Message.Name(), 1) {
		f.Message = nil
	}
	return &f
}

package graph

import (
	"github.com/trunkwave/trunkwave/graph/internal/nxdnsim"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

var nxdnProtocol = protocol{
	name: "nxdn",
	modes: []mode{
		nxdnMode("4800", phy.Rate4800, 1000, 4500, 1100, 3100),
		nxdnMode("9600", phy.Rate9600, 3500, 9500, 2200, 5800),
	},
	// An idle Type-D repeater sends two frames every ten seconds (TS 1-F table 18.1-2).
	linger: 12, controlBlock: "CAC", gridSeconds: 0.04,
	start: startNXDN, stations: nxdnsim.Protocol,
}

func nxdnMode(name string, rate phy.Rate, minWidthHz, maxWidthHz, passHz, stopHz float64) mode {
	return mode{
		name: name, minWidthHz: minWidthHz, maxWidthHz: maxWidthHz,
		iqRate: rate.SampleRate(), passHz: passHz, stopHz: stopHz,
		audioRate: rate.SampleRate(), bitsPerSymbol: 2, eitherPolarity: true,
	}
}

func startNXDN(config Config) (family, error) {
	seeds := []int{phy.StandardSeed}
	if seed := config.NXDN.Seed; seed != 0 && seed != phy.StandardSeed {
		seeds = append(seeds, seed)
	}
	whitenings := make([]*phy.Whitening, len(seeds))
	for i, seed := range seeds {
		var err error
		if whitenings[i], err = phy.NewWhitening(seed); err != nil {
			return family{}, err
		}
	}
	return family{
		newDecoder: func(m mode, out l3.Reporter) decoder {
			rate := phy.Rate4800
			if m.iqRate == phy.Rate9600.SampleRate() {
				rate = phy.Rate9600
			}
			d := &nxdnDecoder{rate: rate, link: mac.NewReceiver(rate, whitenings...), monitor: nxdn.NewMonitor(out)}
			d.frames = phy.NewReceiver(rate, d.take)
			return d
		},
		join: nxdn.NewJoiner().Join,
	}, nil
}

type nxdnDecoder struct {
	rate    phy.Rate
	frames  *phy.Receiver
	link    *mac.Receiver
	monitor *nxdn.Monitor
	// samples and hardBits count the input, of which one kind comes.
	samples, hardBits int64
}

func (d *nxdnDecoder) take(frame *phy.Frame) bool {
	reception := d.link.Frame(frame)
	if reception != nil {
		d.monitor.Handle(reception)
	}
	return reception != nil
}

func (d *nxdnDecoder) iq(samples []complex64) {
	d.samples += int64(len(samples))
	d.frames.IQ(samples)
}

func (d *nxdnDecoder) audio(samples []float32) {
	d.samples += int64(len(samples))
	d.frames.Audio(samples)
}

func (d *nxdnDecoder) bits(bits []uint8) {
	d.hardBits += int64(len(bits))
	d.frames.Bits(bits)
}

func (d *nxdnDecoder) flush() { d.frames.Flush() }

func (d *nxdnDecoder) status() status {
	signal := d.frames.Status()
	counts := d.link.Counts()
	now := float64(d.samples)/d.rate.SampleRate() + float64(d.hardBits)/float64(d.rate)
	return status{
		Counts:    l3.Counts{Syncs: signal.Syncs, Blocks: counts.Blocks, FailedBlocks: counts.FailedBlocks},
		confirmed: d.link.Confirmed(), inverted: signal.Inverted, errorHz: signal.ErrorHz, snrDB: signal.SNR,
		now: now, backlog: max(now-d.frames.Settled(), 0),
	}
}

package graph

import (
	"math"

	"github.com/trunkwave/trunkwave/graph/internal/mptsim"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

var mpt1327Protocol = protocol{
	name: "mpt1327",
	modes: []mode{{
		// A traffic channel may be anything from a bare carrier to loud speech.
		name: "ffsk", minWidthHz: 0, maxWidthHz: 9000,
		iqRate: modem.FFSKRate, passHz: phy.PassHz, stopHz: phy.StopHz,
		audioRate: modem.FFSKRate, bitsPerSymbol: 1, eitherPolarity: true, carrierLine: true,
	}},
	// A traffic channel that is remembered from its last call is followed from the
	// first word of its next.
	linger:   30,
	analogue: true, controlBlock: "CCSC",
	start: startMPT1327, stations: mptsim.Protocol,
}

func startMPT1327(config Config) (family, error) {
	plan, err := mpt1327.ParsePlan(config.MPT1327.Plan)
	if err != nil {
		return family{}, err
	}
	fleets, err := mpt1327.ParseFleets(config.MPT1327.Fleets)
	if err != nil {
		return family{}, err
	}
	network := mpt1327.Network{Plan: plan, Fleets: fleets}
	return family{
		newDecoder: func(_ mode, out l3.Reporter) decoder {
			d := &mpt1327Decoder{Monitor: mpt1327.NewMonitor(out, network), out: out}
			d.link = mac.NewReceiver(d)
			if config.Speech {
				d.voice = phy.NewVoice()
			}
			return d
		},
		join: mpt1327.NewJoiner(network).Join,
	}, nil
}

// mpt1327Ticks is how many ticks lie between reports of a keyed carrier, and
// between stretches of speech.
const mpt1327Ticks = 5

// mpt1327Decoder is the [mac.Handler] of its own link. It works a tick at a time,
// so that speech and signalling interleave alike however the input is cut.
type mpt1327Decoder struct {
	*mpt1327.Monitor
	out  l3.Reporter
	link *mac.Receiver

	squelch     phy.Squelch
	calibration phy.Calibration
	// voice is nil unless speech is wanted, and spoken is the end of what it has given.
	voice  *phy.Voice
	spoken float64

	iqTick    []complex64
	audioTick []float32
	bitReader *phy.BitReader
	ticks     int
	signal    phy.Signal
	blockBits [phy.CodewordBits]uint8
}

func (d *mpt1327Decoder) iq(samples []complex64) { inMPT1327Ticks(&d.iqTick, samples, d.tickIQ) }

func (d *mpt1327Decoder) audio(samples []float32) {
	inMPT1327Ticks(&d.audioTick, samples, d.tickAudio)
}

func (d *mpt1327Decoder) bits(bits []uint8) {
	if d.bitReader == nil {
		d.bitReader, d.voice = phy.NewBitReader(), nil
	}
	d.audio(d.bitReader.Process(bits))
}

func inMPT1327Ticks[T any](partial *[]T, samples []T, tick func([]T)) {
	for len(samples) > 0 {
		taken := min(len(samples), phy.Tick-len(*partial))
		*partial, samples = append(*partial, samples[:taken]...), samples[taken:]
		if len(*partial) == phy.Tick {
			tick(*partial)
			*partial = (*partial)[:0]
		}
	}
}

func (d *mpt1327Decoder) tickIQ(samples []complex64) {
	if d.voice != nil {
		d.voice.IQ(samples)
	}
	d.link.IQ(samples)
	d.squelch.IQ(samples)
	d.endTick()
}

func (d *mpt1327Decoder) tickAudio(samples []float32) {
	if d.voice != nil {
		d.voice.Audio(samples, d.calibration)
	}
	d.link.Audio(samples)
	if d.calibration.Level > 0 && d.bitReader == nil {
		d.squelch.Audio(samples, d.calibration.Level)
	}
	d.endTick()
}

func (d *mpt1327Decoder) endTick() {
	d.ticks++
	now := float64(d.ticks) * phy.TickSeconds
	if judged := now - phy.SquelchLag*phy.TickSeconds; !d.squelch.Open() {
		d.Burst(judged-phy.TickSeconds, judged)
	}
	if d.ticks%mpt1327Ticks != 0 {
		return
	}
	if d.squelch.Open() {
		d.Carrier(max(0, d.link.Settled()))
	}
	d.speak(now - mac.BurstLatency)
}

func (d *mpt1327Decoder) speak(before float64) {
	if d.voice == nil {
		return
	}
	start, samples := d.voice.Take(before)
	if d.spoken = before; len(samples) > 0 {
		d.out.Emit(&l3.Speech{Header: l3.At(start, 0), Rate: phy.SpeechRate, Samples: samples})
	}
}

// Block implements [mac.Handler].
func (d *mpt1327Decoder) Block(b mac.Block) {
	d.signal = b.Signal
	d.calibration.Add(b.Signal)
	bits := fec.Bits(d.blockBits[:])
	bits.SetUint(uint64(b.Codeword))
	d.out.Block(l3.At(b.Time, 0), b.Kind.String(), bits, l3.CheckOK)
	if b.Kind == mac.System {
		// What follows is no speech even if it fails to decode.
		d.Burst(b.Time, b.Time+2.0*phy.SlotBits/modem.FFSKBitRate)
	}
}

// Message implements [mac.Handler].
func (d *mpt1327Decoder) Message(m mac.Message) { d.Handle(m) }

// Burst implements [mac.Handler].
func (d *mpt1327Decoder) Burst(from, to float64) {
	if d.voice != nil {
		d.voice.Mute(from, to)
	}
}

func (d *mpt1327Decoder) flush() {
	if d.bitReader != nil {
		d.audio(d.bitReader.Flush())
	}
	if len(d.iqTick) > 0 {
		d.link.IQ(d.iqTick)
	}
	d.link.Audio(d.audioTick)
	d.link.Flush()
	// The squelch has no verdict on the last ticks, so its latest stands.
	if !d.squelch.Open() {
		d.Burst(float64(d.ticks-phy.SquelchLag)*phy.TickSeconds, d.now())
	}
	d.speak(d.now())
}

func (d *mpt1327Decoder) now() float64 {
	return float64(d.ticks*phy.Tick+len(d.iqTick)+len(d.audioTick)) / modem.FFSKRate
}

func (d *mpt1327Decoder) status() status {
	counts, settled := d.link.Counts(), d.link.Settled()
	if d.voice != nil {
		settled = min(settled, d.spoken)
	}
	s := status{
		Counts:    l3.Counts{Syncs: counts.Syncs, Blocks: counts.Blocks, FailedBlocks: counts.FailedBlocks},
		confirmed: d.link.Confirmed(), inverted: d.bitReader != nil && d.bitReader.Inverted(),
		errorHz: d.signal.ErrorHz, now: d.now(), backlog: max(0, d.now()-settled),
	}
	if d.signal.SNR > 0 {
		s.snrDB = 10 * math.Log10(d.signal.SNR)
	}
	return s
}

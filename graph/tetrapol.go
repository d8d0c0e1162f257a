package graph

import (
	"github.com/trunkwave/trunkwave/graph/internal/tetrapolsim"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

var tetrapolProtocol = protocol{
	name: "tetrapol",
	modes: []mode{{
		minWidthHz: 3000, maxWidthHz: 7500,
		// The stop band starts where a neighbour 10 kHz away does.
		iqRate: modem.GMSKRate, passHz: 3400, stopHz: 6400,
		audioRate: modem.GMSKRate, bitsPerSymbol: 1, eitherPolarity: true,
	}},
	linger: 5, controlBlock: mac.BCH.String(), gridSeconds: phy.FrameSeconds,
	stations: tetrapolsim.Protocol,
	start: func(Config) (family, error) {
		return family{newDecoder: newTETRAPOLDecoder, join: tetrapol.NewJoiner().Join}, nil
	},
}

type tetrapolDecoder struct {
	out     l3.Reporter
	frames  *phy.Receiver
	link    *mac.Receiver
	monitor *tetrapol.Monitor
	payload fec.Bits
	// doubtful counts the frames that were left to the link's FCS and not reported.
	doubtful  int
	lastVoice phy.Received
}

func newTETRAPOLDecoder(_ mode, out l3.Reporter) decoder {
	d := &tetrapolDecoder{out: out, monitor: tetrapol.NewMonitor(out)}
	d.frames, d.link = phy.NewReceiver(d.frame), mac.NewReceiver(d.message)
	return d
}

func (d *tetrapolDecoder) frame(frame *phy.Received) {
	kind := "DATA"
	if frame.Voice {
		kind = "VOICE"
	}
	if frame.Doubtful {
		d.doubtful++
	} else {
		d.payload = d.payload[:0].AppendBytes(frame.Payload())
		d.out.Block(l3.At(frame.Time, 0), kind, d.payload, l3.CheckOK)
	}
	if !frame.Voice || d.continuesSpeech(frame) {
		d.monitor.Frame(frame)
	}
	d.link.Frame(frame)
}

// continuesSpeech notes a voice frame, and reports whether another came shortly
// before. A CRC of 3 bits is too little for one alone to make a call.
func (d *tetrapolDecoder) continuesSpeech(frame *phy.Received) bool {
	const withinSeconds = 0.5
	last := d.lastVoice
	d.lastVoice = *frame
	return last.Voice && last.Coding == frame.Coding && frame.Time-last.Time < withinSeconds
}

func (d *tetrapolDecoder) message(m *mac.Message) {
	// Traffic channels have data frames too, so no frame marks a control channel.
	if control := m.Channel == mac.BCH || m.Channel == mac.RCH; control && d.out.Heard != nil {
		d.out.Heard(m.Time, mac.BCH.String())
	}
	d.monitor.Handle(m)
}

func (d *tetrapolDecoder) iq(samples []complex64)  { d.frames.IQ(samples) }
func (d *tetrapolDecoder) audio(samples []float32) { d.frames.Audio(samples) }
func (d *tetrapolDecoder) bits(bits []uint8)       { d.frames.Bits(bits) }
func (d *tetrapolDecoder) flush()                  { d.frames.Flush() }

func (d *tetrapolDecoder) status() status {
	s := d.frames.Status()
	blocks, failed := s.Frames-d.doubtful, s.Failed+d.doubtful
	if blocks == 0 && s.Promising {
		blocks = 1 // keeps the trial open for the next burst of an uplink
	}
	return status{
		Counts: l3.Counts{Syncs: blocks + failed, Blocks: blocks, FailedBlocks: failed},
		// The receiver gives no frame until several agree on a coding.
		confirmed: s.Frames > 0, inverted: d.monitor.Inverted(), errorHz: s.ErrorHz, snrDB: s.SNR,
		now: s.Now, backlog: s.Now - s.Settled,
	}
}

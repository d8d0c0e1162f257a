package graph

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// hypothesis is one guess at what a signal is.
type hypothesis struct {
	protocol *activeProtocol
	mode     *mode
	inverted bool
	// skipBits aligns a stream of bits to its symbols.
	skipBits int
	// The channel filter's design, for IQ or for audio, shared by all its chains.
	passband    *dsp.Passband
	iqFilter    *dsp.Resampler[complex64]
	audioFilter *dsp.Resampler[float32]
}

// hypotheses lists what the input could hold.
func hypotheses(in *input, active []*activeProtocol) ([]*hypothesis, error) {
	// Wide enough for the sidebands of the fastest modulation that audio can carry.
	const audioPassHz, audioStopHz = 3600, 7200
	var all []*hypothesis
	for _, p := range active {
		for i := range p.modes {
			m := &p.modes[i]
			h := hypothesis{protocol: p, mode: m}
			var err error
			switch signal := in.info.Signal; {
			case signal == hw.IQ && in.info.Rate > m.minWidthHz:
				h.passband = in.channelizer.Passband((m.passHz + m.stopHz) / 2)
				h.iqFilter, err = dsp.NewResampler[complex64](h.passband.Rate(), m.iqRate, m.passHz, m.stopHz)
			case signal == hw.Audio && m.audioRate > 0:
				pass := min(max(audioPassHz, 0.2*m.audioRate), 0.4*m.audioRate)
				h.audioFilter, err = dsp.NewResampler[float32](in.info.Rate, m.audioRate, pass, min(pass+audioStopHz-audioPassHz, m.audioRate-pass))
			case signal == hw.Bits:
				for h.skipBits = range m.bitsPerSymbol {
					all = append(all, new(h))
				}
				continue
			default:
				continue
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", p.name, err)
			}
			all = append(all, new(h))
			if h.inverted = true; !m.eitherPolarity {
				all = append(all, new(h))
			}
		}
	}
	return all, nil
}

// chain runs one hypothesis on one signal. Only a worker touches it during a batch.
type chain struct {
	*hypothesis
	decoder decoder
	keepsDC bool

	channel     *dsp.Channel
	iqFilter    *dsp.Resampler[complex64]
	audioFilter *dsp.Resampler[float32]

	// first and next are batches: where it began, and the first that it has not had.
	first, next int
	// origin is the time of the decoder's first sample.
	origin float64
	events []l3.Event
	status status
	// fresh says that the latest batch brought a block, and firstBlock is no later
	// than the first that any did.
	fresh      bool
	firstBlock float64
	// lastControl is the time of its latest control block.
	lastControl l3.Optional[float64]
	clock       clockFit
	// failure is the panic, if any, that ended it.
	failure error
}

// scratch is a worker's buffers.
type scratch struct {
	wide, narrow []complex64
	audio        []float32
}

func newChain(in *input, h *hypothesis, detail l3.Detail, hz float64, first int) *chain {
	c := &chain{hypothesis: h, first: first, next: first, origin: in.startOf(first)}
	c.decoder = h.protocol.newDecoder(*h.mode, l3.Reporter{Detail: detail, Vocoder: h.protocol.vocoder, Emit: func(e l3.Event) {
		e.Head().T += c.origin
		c.events = append(c.events, e)
	}, Heard: c.heard})
	if h.iqFilter != nil {
		c.channel, c.iqFilter = h.passband.NewChannel(hz), h.iqFilter.Fresh()
		c.origin -= in.channelizer.Delay()
	}
	if h.audioFilter != nil {
		c.audioFilter = h.audioFilter.Fresh()
	}
	return c
}

func (c *chain) heard(t float64, channel string) {
	if channel == c.protocol.controlBlock {
		c.lastControl = l3.Some(c.origin + t)
	}
	c.clock.add(t, c.protocol.gridSeconds)
}

// catchUp feeds the decoder the batches that it has not had.
func (c *chain) catchUp(history []*batch, s *scratch) {
	if c.failure != nil {
		return
	}
	c.failure = guard(c.protocol.name, func() { c.decode(history[c.next-history[0].index:], s) })
}

func (c *chain) decode(batches []*batch, s *scratch) {
	blocks := c.status.Blocks
	for _, b := range batches {
		if c.status.Blocks == 0 {
			c.firstBlock = c.settled()
		}
		c.feed(b, s)
		if b.last {
			c.decoder.flush()
		}
		c.status, c.next = c.decoder.status(), b.index+1
	}
	c.fresh = c.status.Blocks > blocks
}

func (c *chain) feed(b *batch, s *scratch) {
	switch {
	case c.channel != nil:
		dc := b.dc
		if c.keepsDC {
			dc = 0
		}
		s.wide = c.channel.Process(s.wide[:0], b.spectra, dc)
		s.narrow = c.iqFilter.Process(s.narrow[:0], s.wide)
		for i := 0; c.inverted && i < len(s.narrow); i++ {
			s.narrow[i] = complex(real(s.narrow[i]), -imag(s.narrow[i]))
		}
		c.decoder.iq(s.narrow)
	case c.audioFilter != nil:
		if s.audio = c.audioFilter.Process(s.audio[:0], b.audio); b.last {
			s.audio = c.audioFilter.Flush(s.audio)
		}
		for i := 0; c.inverted && i < len(s.audio); i++ {
			s.audio[i] = -s.audio[i]
		}
		c.decoder.audio(s.audio)
	case b.index == c.first:
		c.decoder.bits(b.bits[min(c.skipBits, len(b.bits)):])
	default:
		c.decoder.bits(b.bits)
	}
}

// now is the time that the decoder has reached.
func (c *chain) now() float64 { return c.origin + c.status.now }

// settled is the time before which the decoder will report nothing more.
func (c *chain) settled() float64 { return max(c.now()-c.status.backlog, c.origin) }

// errorHz is how far the signal is above the frequency that the chain is tuned to.
func (c *chain) errorHz() float64 {
	switch {
	case c.channel == nil:
		return 0
	case c.inverted:
		return -c.status.errorHz
	}
	return c.status.errorHz
}

// hz is the best estimate of the signal's offset in the band.
func (c *chain) hz() float64 {
	if c.channel == nil {
		return 0
	}
	return c.channel.Offset() + c.errorHz()
}

func (c *chain) isInverted() bool { return c.inverted != (c.mode.eitherPolarity && c.status.inverted) }

// steer moves the tuning some way by hertz, in a step small enough for a burst
// that it falls in.
func (c *chain) steer(hertz float64) {
	const deadbandHz, stepHz, urgentHz = 60, 12, 400
	distance := max(hertz, -hertz)
	if c.channel == nil || !(distance > deadbandHz) {
		return
	}
	step := float64(stepHz)
	if distance > urgentHz {
		step *= 3
	}
	c.channel.Tune(c.channel.Offset() + step*hertz/distance)
}

// dropEventsBefore bounds what a trial that never confirms can hold.
func (c *chain) dropEventsBefore(t float64) {
	c.events = slices.DeleteFunc(c.events, func(e l3.Event) bool { return e.Head().T < t })
	c.firstBlock = max(c.firstBlock, t)
}

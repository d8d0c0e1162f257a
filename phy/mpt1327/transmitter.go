package mpt1327

import (
	"math"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// TransmitRate is that of a [Transmitter]'s IQ, and of the deviation that it takes.
	TransmitRate = 2 * modem.FFSKRate
	// LinkBits is the link establishment time, in which the power comes up before the
	// first preamble (clause 6.2.2.2).
	LinkBits = 12

	samplesPerBit = TransmitRate / modem.FFSKBitRate
	// The power has 6 bits in which to fall (clause 6.2.2.2).
	rampSamples = 4 * samplesPerBit
	// peakDeviationHz is the limit of MPT 1343 clause 4.2.1.
	peakDeviationHz = 2500
	// stepDecay, for each sample, smooths over a millisecond.
	stepDecay = 0.9
)

// Transmitter makes the IQ of one transmission, of data and speech in any order.
type Transmitter struct {
	ffsk       *modem.FFSKModulator
	oscillator *dsp.Oscillator
	hertz      []float32
	// A step between speech and data would splash into the next channels, so it is
	// cancelled by an offset that dies away.
	speaking     bool
	last, offset float32
}

// NewTransmitter returns a transmitter that is off.
func NewTransmitter() *Transmitter {
	return &Transmitter{ffsk: modem.NewFFSKModulator(TransmitRate), oscillator: dsp.NewOscillator(TransmitRate)}
}

// Start appends the link establishment time.
func (t *Transmitter) Start(dst []complex64) []complex64 {
	start := len(dst)
	dst = t.bare(dst, LinkBits*samplesPerBit)
	for i := range rampSamples {
		dst[start+i] *= ramp(i)
	}
	return dst
}

// Stop appends the fall of the power.
func (t *Transmitter) Stop(dst []complex64) []complex64 {
	dst = t.bare(dst, rampSamples)
	for i := range rampSamples {
		dst[len(dst)-1-i] *= ramp(i)
	}
	return dst
}

func ramp(sample int) complex64 {
	return complex(float32(1-math.Cos(math.Pi*float64(sample)/rampSamples))/2, 0)
}

func (t *Transmitter) bare(dst []complex64, samples int) []complex64 {
	t.hertz = append(t.hertz[:0], make([]float32, samples)...)
	return t.modulate(dst, false)
}

// Data appends bits.
func (t *Transmitter) Data(dst []complex64, bits fec.Bits) []complex64 {
	t.hertz = t.ffsk.Process(t.hertz[:0], bits)
	return t.modulate(dst, false)
}

// Speech appends the output of an [Emphasis].
func (t *Transmitter) Speech(dst []complex64, hertz []float32) []complex64 {
	t.hertz = append(t.hertz[:0], hertz...)
	return t.modulate(dst, true)
}

func (t *Transmitter) modulate(dst []complex64, speech bool) []complex64 {
	if len(t.hertz) == 0 {
		return dst
	}
	if speech != t.speaking {
		t.speaking, t.offset = speech, t.last-t.hertz[0]
	}
	for i := 0; i < len(t.hertz) && max(t.offset, -t.offset) > 0.1; i++ {
		t.hertz[i] = limited(t.hertz[i] + t.offset)
		t.offset *= stepDecay
	}
	t.last = t.hertz[len(t.hertz)-1]
	return t.oscillator.Modulate(dst, t.hertz)
}

func limited(hertz float32) float32 { return min(peakDeviationHz, max(-peakDeviationHz, hertz)) }

var splatterFilter = sync.OnceValue(func() *dsp.Resampler[float32] {
	// Speech is flat to 2.55 kHz (MPT 1343 clause 5.2.1).
	filter, _ := dsp.NewResampler[float32](SpeechRate, TransmitRate, 2550, 3200) // valid constants
	return filter
})

// Emphasis turns speech into deviation, as the inverse of a [Voice]: it modulates
// the phase (MPT 1343 clause 4.2.2), and limits the deviation and the band.
type Emphasis struct {
	filter *dsp.Resampler[float32]
	last   float64
	hertz  []float32
}

// NewEmphasis returns one that takes speech at [SpeechRate].
func NewEmphasis() *Emphasis { return &Emphasis{filter: splatterFilter().Fresh()} }

// Process appends the deviation in hertz, at [TransmitRate].
func (e *Emphasis) Process(dst []float32, speech []int16) []float32 {
	// Filtering adds to what has been clipped.
	const headroom = 0.85
	gain := 1 / (countsPerHertz * deemphasisLoss(referenceHz))
	e.hertz = e.hertz[:0]
	for _, sample := range speech {
		x := float64(sample)
		e.hertz, e.last = append(e.hertz, headroom*limited(float32(gain*(x-emphasisPole*e.last)/headroom))), x
	}
	start := len(dst)
	dst = e.filter.Process(dst, e.hertz)
	for i := start; i < len(dst); i++ {
		dst[i] = limited(dst[i])
	}
	return dst
}

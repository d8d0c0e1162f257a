package modem

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	fsk4TransmitSpan = 8 // symbols either side of a pulse's centre
	fsk4ReceiveSpan  = 6
	fsk4PulseSteps   = 64 // points in each symbol of the transmit pulse
)

// FSK4Config describes a four-level FSK whose frequency pulses are root raised
// cosines.
type FSK4Config struct {
	SymbolRate float64
	// DeviationHz is that of the inner levels, ±1.
	DeviationHz float64
	RollOff     float64
	// Sinc adds a sinc response to the transmit filter, and its inverse to the
	// receive filter.
	Sinc bool
	// SamplesPerSymbol sets the demodulator's rate.
	SamplesPerSymbol int
}

// FSK4 holds the filters of one modulation, for any number of modems.
//
// Positions are in symbols from the start of the stream: symbol k of a modulator
// begins at position k and has its centre at k+0.5. Levels are ±1 and ±3.
type FSK4 struct {
	FSK4Config
	transmit, receive []float32
	// phase is the running sum of transmit.
	phase []float32
}

// NewFSK4 designs the filters. A modulation is a constant of a standard, so it
// panics on an impossible one.
func NewFSK4(config FSK4Config) *FSK4 {
	if !(config.SymbolRate > 0 && config.DeviationHz > 0 && config.RollOff > 0 && config.RollOff < 1) || config.SamplesPerSymbol < 4 {
		panic(fmt.Sprintf("modem: impossible 4FSK %+v", config))
	}
	root := dsp.RootRaisedCosine(config.RollOff)
	transmit, receive := root, root
	if config.Sinc {
		transmit = func(f float64) float64 { return root(f) * dsp.Sinc(f) }
		receive = func(f float64) float64 { return root(f) / dsp.Sinc(f) }
	}
	f := &FSK4{
		FSK4Config: config,
		transmit:   append(dsp.Pulse(transmit, fsk4PulseSteps, fsk4TransmitSpan), 0),
		receive:    dsp.Pulse(receive, float64(config.SamplesPerSymbol), fsk4ReceiveSpan),
	}
	var sum float32
	for _, tap := range f.transmit {
		f.phase, sum = append(f.phase, sum+tap/2), sum+tap
	}
	return f
}

// phaseAt is the share of its phase that a symbol has added so many symbols after
// its centre.
func (f *FSK4) phaseAt(time float64) float64 {
	step, between := math.Modf((time + fsk4TransmitSpan) * fsk4PulseSteps)
	return float64(f.phase[int(step)])*(1-between) + float64(f.phase[int(step)+1])*between
}

// Rate is the sample rate that a demodulator takes.
func (f *FSK4) Rate() float64 { return f.SymbolRate * float64(f.SamplesPerSymbol) }

// FSK4Levels appends the level of each pair of bits: 01 is +3, 00 is +1, 10 is -1
// and 11 is -3 (TS 102 361-1 table 10.3; NXDN TS 1-A table 3.3-1).
func FSK4Levels(dst []float32, bits fec.Bits) []float32 {
	for ; len(bits) >= 2; bits = bits[2:] {
		dst = append(dst, [4]float32{1, 3, -1, -3}[bits[:2].Uint()&3])
	}
	return dst
}

// FSK4Symbols is a run of received symbols.
type FSK4Symbols struct {
	Levels []float32
	// Trust, from 0 to 1, falls where the carrier faded or was absent.
	Trust []float32
}

// Soft writes two soft bits for each symbol to dst.
func (s FSK4Symbols) Soft(dst []fec.Soft) {
	// A level far outside ±3 is an FM click more often than a strong symbol, so
	// neither bit grows surer out there.
	const signLimit, outerLimit = 3.5, 1.25
	kernel.SoftDibits(kernel.Int8s(dst), s.Levels, s.Trust, float32(fec.Nominal), signLimit, outerLimit)
}

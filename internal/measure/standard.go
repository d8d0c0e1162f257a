// Package measure is a transmitter analyser. It shares no code with the receiver's
// modems or the transmitter's, so a fault in those shows here.
package measure

import "github.com/trunkwave/trunkwave/dsp"

// Standard says how one kind of carrier is measured.
type Standard struct {
	name       string
	symbolRate float64
	// burstSymbols is the length of a slot, frame or codeword. guardSymbols are left
	// out at each end of a transmission, where it may still be ramping.
	burstSymbols, guardSymbols float64
	// bridgeSeconds is the longest time between checked blocks of one transmission,
	// where it has bursts with none.
	bridgeSeconds float64

	spacingHz float64
	// rastersHz are the steps of which a nominal frequency is a multiple.
	rastersHz []float64
	// neighbours is how many channels are measured on each side.
	neighbours int
	// adjacent is the filter through which they are measured.
	adjacent powerFilter
	// filteredReference is set when the carrier is measured through that filter too.
	filteredReference bool

	// passHz and stopHz are the edges of the filter that selects the carrier.
	passHz, stopHz float64
	modulation     modulation
}

// powerFilter gives the share of power that passes at each distance from its centre.
type powerFilter struct {
	halfWidthHz float64
	share       func(hertz float64) float64
}

func rectangle(widthHz float64) powerFilter {
	return powerFilter{widthHz / 2, func(float64) float64 { return 1 }}
}

const (
	// en300113WidthHz lies between the 6 dB points of the measuring receiver for
	// channels of 12.5 kHz in EN 300 113 annex C, as other implementations have it.
	en300113WidthHz = 8500
	fsk4RollOff     = 0.2 // TS 102 361-1 clause 10.2.2.2; NXDN TS 1-A clause 3.4

	tetraSymbolRate = 18000 // EN 300 392-2 clause 5.3
	tetraRollOff    = 0.35  // clause 5.5
)

// The standards that can be measured.
var (
	// DMR is TS 102 361-1 clause 10.2.2.
	DMR = &Standard{
		name: "DMR", symbolRate: 4800, burstSymbols: 144, guardSymbols: 8,
		bridgeSeconds: 0.37, // a voice superframe has one embedded message in 360 ms
		spacingHz:     12500, rastersHz: []float64{6250}, neighbours: 2, adjacent: rectangle(en300113WidthHz),
		passHz: 6250, stopHz: 8000,
		modulation: fsk{levels: 4, deviationHz: 1944, receive: dsp.RootRaisedCosine(fsk4RollOff)},
	}
	// NXDN4800 and NXDN9600 are TS 1-A clauses 3.3 to 3.5.
	NXDN4800 = &Standard{
		name: "NXDN 4800", symbolRate: 2400, burstSymbols: 192, guardSymbols: 8,
		spacingHz: 6250, rastersHz: []float64{3125}, neighbours: 2, adjacent: rectangle(en300113WidthHz / 2),
		passHz: 3300, stopHz: 4200,
		modulation: fsk{levels: 4, deviationHz: 1050, receive: nxdnReceive},
	}
	NXDN9600 = &Standard{
		name: "NXDN 9600", symbolRate: 4800, burstSymbols: 192, guardSymbols: 8,
		spacingHz: 12500, rastersHz: []float64{6250}, neighbours: 2, adjacent: rectangle(en300113WidthHz),
		passHz: 6800, stopHz: 8300,
		modulation: fsk{levels: 4, deviationHz: 2400, receive: nxdnReceive},
	}
	// MPT1327 is the data modulation of MPT 1343 clause 4.2.3.
	MPT1327 = &Standard{
		name: "MPT 1327", symbolRate: ffskBitRate, burstSymbols: 64, guardSymbols: 3,
		spacingHz: 12500, rastersHz: []float64{6250}, neighbours: 2, adjacent: rectangle(en300113WidthHz),
		passHz: 6800, stopHz: 8300,
		modulation: ffsk{},
	}
	// TETRA is EN 300 392-2 clauses 6.4.2.2 and 6.6.1.
	TETRA = &Standard{
		name: "TETRA", symbolRate: tetraSymbolRate, burstSymbols: 255, guardSymbols: 10,
		spacingHz: 25000, rastersHz: []float64{6250}, neighbours: 3, filteredReference: true,
		adjacent: powerFilter{tetraSymbolRate * (1 + tetraRollOff) / 2, func(hertz float64) float64 {
			gain := dsp.RootRaisedCosine(tetraRollOff)(hertz / tetraSymbolRate)
			return gain * gain
		}},
		passHz: 11000, stopHz: 14000,
		modulation: dqpsk{},
	}
	// TETRAPOL is GMSK with a BT of 0.25, on either of its rasters.
	TETRAPOL = &Standard{
		name: "TETRAPOL", symbolRate: 8000, burstSymbols: 160, guardSymbols: 8,
		spacingHz: 12500, rastersHz: []float64{6250, 5000}, neighbours: 2, adjacent: rectangle(en300113WidthHz),
		passHz: 6800, stopHz: 8300,
		modulation: gmsk(2000, 0.25),
	}
)

func nxdnReceive(frequency float64) float64 {
	return dsp.RootRaisedCosine(fsk4RollOff)(frequency) / dsp.Sinc(frequency)
}

// String names the standard.
func (s *Standard) String() string { return s.name }

// leastRate holds all the neighbours, and gives enough samples in a symbol for
// cubic interpolation.
func (s *Standard) leastRate() float64 {
	const samplesPerSymbol = 8
	return max(samplesPerSymbol*s.symbolRate, 2*(float64(s.neighbours)*s.spacingHz+s.adjacent.halfWidthHz+2*edgeHz))
}

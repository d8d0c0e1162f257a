package measure

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/testsignal"
)

// errorShare is the RMS error of either kind of modulation.
func (r *Result) errorShare() float64 {
	if r.Vector != nil {
		return r.Vector.RMS
	}
	return r.FSK.ErrorPercent / 100
}

func TestIdealSignalsShowTheAnalysersFloor(t *testing.T) {
	for _, s := range standards {
		t.Run(s.name, func(t *testing.T) {
			r := measured(t, s, shifted(idealSignal(s, 0.5), (20000+321.0)/testRate), 20000)
			t.Logf("error %.2f%%, %.0f Hz wide, next channel %.1f dBc", 100*r.errorShare(), r.OccupiedBandwidthHz, r.NextChannelDBc())
			near(t, "the frequency error", r.FrequencyErrorHz, 321, 0.5)
			near(t, "the power", r.PowerDB, 0, 0.1)
			near(t, "the error", r.errorShare(), 0, 0.005)
			if m, ok := s.modulation.(fsk); ok {
				near(t, "the deviation", r.FSK.DeviationHz, m.deviationHz, 0.002*m.deviationHz)
			}
			near(t, "the time measured", r.Seconds, 0.495, 0.006)
		})
	}
}

func TestDeviationAndFSKErrorAreThoseInjected(t *testing.T) {
	// A GMSK symbol leaves 0.65 of its error at its own centre and 0.17 at each neighbour's.
	for s, share := range map[*Standard]float64{DMR: 1, NXDN4800: 1, NXDN9600: 1, TETRAPOL: 0.69} {
		t.Run(s.name, func(t *testing.T) {
			for _, scale := range []float64{0.75, 1.1} {
				deviationHz := scale * s.modulation.(fsk).deviationHz
				r := measured(t, s, fskSignal(s, 0.5, deviationHz, 0.05), 0)
				near(t, "the deviation", r.FSK.DeviationHz, deviationHz, 0.005*deviationHz)
				near(t, "the FSK error", r.FSK.ErrorPercent, 5*share, 0.25)
			}
		})
	}
	r := measured(t, MPT1327, ffskSignal(0.5, 1250, 100), 0)
	near(t, "the FFSK deviation", r.FSK.DeviationHz, 1250, 6)
	near(t, "the FFSK error", r.FSK.ErrorPercent, 100*100/math.Sqrt2/1250, 0.25)
}

func TestVectorErrorIsThatInjected(t *testing.T) {
	rng := seeded()
	r := measured(t, TETRA, shifted(tetraSignal(0.3, func(k int) complex128 {
		size := 0.06
		if k == 2000 {
			size = 0.25
		}
		return 0.04i + cmplx.Rect(size, 2*math.Pi*rng.Float64())
	}), -900.0/testRate), 0)
	near(t, "the RMS", r.Vector.RMS, 0.06, 0.001)
	near(t, "the worst burst's RMS", r.Vector.WorstRMS, math.Sqrt(0.06*0.06+0.25*0.25/255), 0.0015)
	near(t, "the peak", r.Vector.Peak, 0.25, 0.015)
	near(t, "the residual carrier", r.Vector.ResidualCarrier, 0.04, 0.002)
	near(t, "the frequency error", r.FrequencyErrorHz, -900, 0.5)
}

func TestNoiseGivesTheVectorErrorOfItsEsN0(t *testing.T) {
	samples := idealSignal(TETRA, 0.3)
	dsp.AddNoise(samples, dsp.NoisePower(20, 18000, testRate), seeded())
	r := measured(t, TETRA, samples, 0)
	near(t, "the RMS", r.Vector.RMS, 0.1, 0.003)
	near(t, "the next channel", r.NextChannelDBc(), 10*math.Log10(0.01/(1-0.35/4+0.01)), 0.3)
}

func TestAdjacentPowerIsThatOfAnInjectedTone(t *testing.T) {
	for _, c := range []struct {
		standard            *Standard
		toneHz, dB          float64
		channelHz, filterDB float64
	}{
		{DMR, 12500 + 4000, -40, 12500, 0},
		{DMR, -25000, -85, -25000, 0},
		{NXDN4800, -6250, -35, -6250, 0},
		// The root raised cosine is 3 dB down at half the symbol rate, and takes
		// a quarter of the roll-off from the carrier's own power.
		{TETRA, 25000 + 9000, -40, 25000, -3.01 - 10*math.Log10(1-0.35/4)},
		{TETRA, -50000, -65, -50000, -10 * math.Log10(1-0.35/4)},
	} {
		samples := idealSignal(c.standard, 0.3)
		for i := range samples {
			samples[i] += complex64(turn(c.toneHz*float64(i)/testRate) * complex(math.Pow(10, c.dB/20), 0))
		}
		r := measured(t, c.standard, samples, 0)
		at := slices.IndexFunc(r.Adjacent, func(a Adjacent) bool { return a.OffsetHz == c.channelHz })
		if at < 0 || len(r.Adjacent) != 4 {
			t.Fatalf("%s: the channels are %v", c.standard, r.Adjacent)
		}
		near(t, c.standard.name, r.Adjacent[at].DBc, c.dB+c.filterDB, 0.2)
		if mirror := r.Adjacent[at^1]; mirror.DBc > c.dB-10 {
			t.Errorf("%s: the other side has %v", c.standard, mirror)
		}
	}
}

// The figure for GMSK is that of Murota and Hirade (1981): 0.86 of the bit rate.
// TETRA's solves x - sin(πx)/π = 0.01/0.35 for the share x of each skirt left out.
func TestOccupiedBandwidthFollowsTheory(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a long average")
	}
	near(t, "GMSK", measured(t, TETRAPOL, idealSignal(TETRAPOL, 1), 0).OccupiedBandwidthHz, 0.86*8000, 120)
	near(t, "TETRA", measured(t, TETRA, idealSignal(TETRA, 1), 0).OccupiedBandwidthHz, 18000*(1.35-2*0.35*0.262), 120)
}

func TestRampsAndGapsAreLeftOut(t *testing.T) {
	for s, rampSymbols := range map[*Standard]float64{DMR: 7, TETRA: 16} {
		samples, perSymbol := idealSignal(s, 0.5), testRate/s.symbolRate
		steady := measured(t, s, samples, 0).NextChannelDBc()
		for i := range samples {
			into := math.Mod(float64(i)/perSymbol, 2*s.burstSymbols)
			ramp := max(0, min(1, into/rampSymbols, (s.burstSymbols-into)/rampSymbols))
			samples[i] *= complex(float32(1-math.Cos(math.Pi*ramp))/2, 0)
		}
		dsp.AddNoise(samples, 1e-9, seeded())
		r := measured(t, s, samples, 0)
		near(t, s.name+"'s error", r.errorShare(), 0, 0.01)
		near(t, s.name+"'s power", r.PowerDB, 0, 0.2)
		if r.NextChannelDBc() > steady+2.5 || r.Seconds < 0.19 {
			t.Errorf("%s: %g dBc over %g s, against %g when steady", s, r.NextChannelDBc(), r.Seconds, steady)
		}
	}
}

func TestBreaksInPhaseShowInTheNextChannel(t *testing.T) {
	samples := idealSignal(DMR, 0.5)
	for i := range samples {
		samples[i] *= complex64(turn(0.1 * float64(i/(testRate*0.03))))
	}
	if dBc := measured(t, DMR, samples, 0).NextChannelDBc(); dBc < -50 {
		t.Errorf("got %g dBc", dBc)
	}
}

func TestChannelsOutsideTheBandAreNotMeasured(t *testing.T) {
	if r := measured(t, DMR, shifted(idealSignal(DMR, 0.2), 60000.0/testRate), 60000); len(r.Adjacent) != 2 || r.Adjacent[1].OffsetHz != -25000 {
		t.Errorf("got %v", r.Adjacent)
	}
	if dBc := new(Result).NextChannelDBc(); dBc < 0 {
		t.Errorf("no channel at all gives %g dBc", dBc)
	}
}

func TestAnyBandRateWillDo(t *testing.T) {
	for _, rate := range []float64{dsp.MinRate, 1234567.8, dsp.MaxRate} {
		if rate == dsp.MaxRate && testing.Short() {
			continue
		}
		band, offsetHz := testsignal.Must(dsp.NewCombiner(rate)), 0.9*(rate/2-4000)
		testsignal.Must(band.Add(testRate, offsetHz, 3500)).Write(idealSignal(NXDN4800, 0.1))
		r := testsignal.Must(Signal(NXDN4800, band.Process(nil), rate, offsetHz-500))
		near(t, "the frequency error", r.FrequencyErrorHz, 500, 0.5)
		near(t, "the FSK error", r.FSK.ErrorPercent, 0, 0.5)
	}
}

func TestWhatIsNoSignalIsAnError(t *testing.T) {
	for _, s := range standards {
		for name, samples := range map[string][]complex64{
			"nothing": nil, "silence": make([]complex64, 20000), "a scrap": idealSignal(s, 0.003),
			"a bare carrier": slices.Repeat([]complex64{1}, 20000), "NaN": slices.Repeat([]complex64{complex64(cmplx.NaN())}, 20000),
		} {
			if r, err := Signal(s, samples, testRate, 0); err == nil {
				t.Errorf("%s: %s gives %+v", s, name, r.errorShare())
			}
		}
	}
	if _, err := Signal(DMR, idealSignal(DMR, 0.1), testRate, testRate); err == nil {
		t.Error("a carrier outside the band was measured")
	}
}

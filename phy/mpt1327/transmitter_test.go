package mpt1327

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/measure"
)

func TestEmphasisModulatesThePhaseWithinTheLimit(t *testing.T) {
	for _, c := range []struct{ hertz, level, wantHz float64 }{{1000, 0.16, 1000}, {2000, 0.16, 1850}, {2000, 1, peakDeviationHz}} {
		speech := make([]int16, SpeechRate/4)
		for n := range speech {
			speech[n] = int16(c.level * math.MaxInt16 * math.Sin(2*math.Pi*c.hertz*float64(n)/SpeechRate+1))
		}
		if got := float64(slices.Max(NewEmphasis().Process(nil, speech)[1000:])); math.Abs(got/c.wantHz-1) > 0.05 {
			t.Errorf("%+v: the deviation is %.0f Hz", c, got)
		}
	}
}

// Short transmissions of data and loud noise are the worst that a radio sends.
func TestTransmitterKeepsOutOfTheNextChannel(t *testing.T) {
	const rate = 96000
	rng := rand.New(rand.NewPCG(1, 1))
	var iq []complex64
	for range 8 {
		speech := make([]int16, SpeechRate/10)
		for n := range speech {
			speech[n] = int16(rng.NormFloat64() * 1500)
		}
		tx, burst := NewTransmitter(), AppendBurst(nil, Traffic, []uint64{rng.Uint64()})
		iq = tx.Stop(tx.Data(tx.Speech(tx.Data(tx.Start(iq), burst), NewEmphasis().Process(nil, speech)), burst))
	}
	resampler, err := dsp.NewResampler[complex64](TransmitRate, rate, 13000, 15800)
	if err != nil {
		t.Fatal(err)
	}
	r, err := measure.Signal(measure.MPT1327, resampler.Process(nil, iq), rate, 0)
	if t.Logf("%.1f dBc", r.NextChannelDBc()); err != nil || r.NextChannelDBc() > -60 {
		t.Error(err)
	}
}

package graph

import (
	"fmt"
	"math"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

var everything = Config{Detail: l3.Blocks}

// control returns a DMR control channel of random blocks, and those blocks.
func control(seed uint64, slots int, rate float64) ([]complex64, []string) {
	bursts, sent := testsignal.DMRControl(slots, seeded(seed))
	return testsignal.ModulateDMR(bursts, rate), sent
}

func noisy(b *testsignal.Band, esN0dB float64) *testsignal.Band {
	return b.AddNoise(esN0dB, phy.SymbolRate, seeded(99))
}

func TestFindsACarrierAtAnyRateAndPlace(t *testing.T) {
	for i, c := range []struct {
		rate float64
		testsignal.Placement
	}{
		{8000, testsignal.Placement{}},
		{11025, testsignal.Placement{OffsetHz: 700}},
		{44100, testsignal.Placement{OffsetHz: -3000, Inverted: true}},
		{48000, testsignal.Placement{OffsetHz: 17321, StartSeconds: 0.237}},
		{71999, testsignal.Placement{OffsetHz: -31000}},
		{250000, testsignal.Placement{OffsetHz: 119876, StartSeconds: 0.1, Inverted: true}},
		{1234567.8, testsignal.Placement{OffsetHz: -401313, StartSeconds: 0.013}},
		{20e6, testsignal.Placement{OffsetHz: 7654321}},
	} {
		t.Run(fmt.Sprint(c.rate), func(t *testing.T) {
			slots := min(20, int(60e6/c.rate))
			carrier, sent := control(uint64(i), slots, c.rate)
			band := testsignal.NewBand(c.rate, c.StartSeconds+float64(slots)*phy.SlotSeconds+0.002).Add(carrier, c.Placement)
			events := decodeAll(t, noisy(band, 25).Source(), everything)
			wantEveryCSBK(t, events, c.OffsetHz, sent)
			carriers := only[*l3.Carrier](events)
			if len(carriers) != 1 || carriers[0].Inverted != c.Inverted || math.Abs(float64(carriers[0].OffsetHz.Value)-c.OffsetHz) > 60 {
				t.Fatalf("carriers: %+v", carriers)
			}
			// The first burst follows a CACH of 2.5 ms.
			if first := only[*l3.Block](events)[0]; math.Abs(first.T-c.StartSeconds-0.0025) > 1e-4 || first.Slot != 1 {
				t.Errorf("the first block is at %g in slot %d", first.T, first.Slot)
			}
		})
	}
}

func TestFindsACarrierBesideAStrongerNeighbour(t *testing.T) {
	for _, rate := range []float64{48000, 250000} {
		for _, side := range []float64{-1, 1} {
			weak, weakSent := control(1, 20, rate)
			strong, strongSent := control(2, 25, rate)
			band := testsignal.NewBand(rate, 0.8).
				Add(weak, testsignal.Placement{OffsetHz: 4321, StartSeconds: 0.1}).
				Add(strong, testsignal.Placement{OffsetHz: 4321 + side*12500, GainDB: 30})
			events := decodeAll(t, noisy(band, 20).Source(), everything)
			wantEveryCSBK(t, events, 4321, weakSent)
			wantEveryCSBK(t, events, 4321+side*12500, strongSent)
			if n := len(only[*l3.Carrier](events)); n != 2 {
				t.Errorf("%d carriers", n)
			}
		}
	}
}

func TestFindsACarrierOnTheDCSpike(t *testing.T) {
	for _, offset := range []float64{0, 900, -2500} {
		carrier, sent := control(3, 20, 250000)
		band := noisy(testsignal.NewBand(250000, 0.7).Add(carrier, testsignal.Placement{OffsetHz: offset}), 20)
		for i := range band.Samples {
			band.Samples[i] += 20 - 25i
		}
		wantEveryCSBK(t, decodeAll(t, band.Source(), everything), offset, sent)
	}
}

func TestFindsEveryCarrierOfAFullBand(t *testing.T) {
	const rate, count = 200000, 16
	band, sent := testsignal.NewBand(rate, 0.4), make([][]string, count)
	offset := func(i int) float64 { return 12500*float64(i) - 93000 }
	for i := range sent {
		var carrier []complex64
		carrier, sent[i] = control(uint64(i), 12, rate)
		band.Add(carrier, testsignal.Placement{OffsetHz: offset(i), GainDB: float64(i * 7 % 20), Inverted: i%5 == 0})
	}
	events := decodeAll(t, noisy(band, 20).Source(), everything)
	for i := range sent {
		wantEveryCSBK(t, events, offset(i), sent[i])
	}
}

func TestHearsLoneBursts(t *testing.T) {
	const rate = 100000
	rng, band := seeded(4), testsignal.NewBand(rate, 9)
	var sent []string
	for _, p := range []testsignal.Placement{
		{StartSeconds: 0.519}, {StartSeconds: 0.7, OffsetHz: 400}, {StartSeconds: 1.61, OffsetHz: -900, GainDB: 20}, {StartSeconds: 8.5},
	} {
		m := testsignal.RandomCSBK(rng)
		sent, p.OffsetHz = append(sent, m.Bits.Hex()), p.OffsetHz+31000
		band.Add(testsignal.ModulateDMR(testsignal.DMRMobile(mac.Encoder{Source: phy.Mobile}, m), rate), p)
	}
	events := decodeAll(t, noisy(band, 18).Source(), everything)
	wantEveryCSBK(t, events, 31000, sent)
	var states []l3.CarrierState
	for _, c := range only[*l3.Carrier](events) {
		states = append(states, c.State)
	}
	if got := fmt.Sprint(states); got != "[found lost found]" {
		t.Errorf("the carrier was %s", got)
	}
}

func TestFollowsDriftAndClockError(t *testing.T) {
	const rate, seconds, drift = 96000, 15, 200
	for _, clock := range []float64{1 - 300e-6, 1 + 300e-6} {
		carrier, sent := control(5, seconds*100/3, rate*clock)
		band := testsignal.NewBand(rate, seconds+0.1).Add(carrier, testsignal.Placement{OffsetHz: 18500, DriftHzPerSecond: drift})
		events := decodeAll(t, noisy(band, 18).Source(), everything)
		wantEveryCSBK(t, events, 20000, sent)
		if last := only[*l3.Summary](events)[0].Carriers; len(last) != 1 || math.Abs(float64(last[0].OffsetHz-18500-drift*seconds)) > 150 {
			t.Errorf("carriers at the end: %+v", last)
		}
	}
}

func TestIgnoresTheImageOfACarrier(t *testing.T) {
	carrier, sent := control(6, 15, 100000)
	band := testsignal.NewBand(100000, 0.5).
		Add(carrier, testsignal.Placement{OffsetHz: 20000, GainDB: 35}).
		Add(carrier, testsignal.Placement{OffsetHz: -20000, Inverted: true})
	events := decodeAll(t, noisy(band, 25).Source(), everything)
	wantEveryCSBK(t, events, 20000, sent)
	wantEveryCSBK(t, events, -20000, nil)
}

// analogue returns FM of noise shaped like speech.
func analogue(rate, seconds float64) []complex64 {
	speech := make([]float32, int(8000*seconds))
	dsp.AddNoise(speech, 1500*1500, seeded(7))
	speech = testsignal.Must(dsp.NewResampler[float32](8000, rate, 1500, 3000)).Process(nil, speech)
	return dsp.NewOscillator(rate).Modulate(nil, speech)
}

func TestTakesUpACarrierThatReplacesAForeignOne(t *testing.T) {
	const rate = 100000
	carrier, sent := control(8, 15, rate)
	band := testsignal.NewBand(rate, 5).
		Add(analogue(rate, 3.5), testsignal.Placement{OffsetHz: 25000}).
		Add(carrier, testsignal.Placement{OffsetHz: 25000, StartSeconds: 4.1})
	wantEveryCSBK(t, decodeAll(t, noisy(band, 25).Source(), everything), 25000, sent)
}

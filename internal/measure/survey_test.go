package measure

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/l3"
	dmr "github.com/trunkwave/trunkwave/mac/dmr"
	tetramac "github.com/trunkwave/trunkwave/mac/tetra"
	tetra "github.com/trunkwave/trunkwave/phy/tetra"
)

func surveyed(t *testing.T, seconds float64, open func() hw.Source) []*Carrier {
	t.Helper()
	s := NewSurvey(seconds)
	cell := graph.TETRACell(tetratest.Cell)
	config := graph.Config{Detail: l3.Blocks, TETRA: graph.TETRAConfig{Cell: &cell}}
	err := graph.Decode(t.Context(), open(), config, func(e l3.Event) error {
		s.Handle(e)
		return nil
	})
	if err = errors.Join(err, s.Measure(t.Context(), open())); err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(s.Carriers, func(a, b *Carrier) int { return int(a.OffsetHz - b.OffsetHz) })
	for _, c := range s.Carriers {
		if c.Result == nil {
			t.Fatalf("%+v was not measured", c)
		}
	}
	return s.Carriers
}

func TestOurTransmittersInOneBandMeetTheirLimits(t *testing.T) {
	const rate = 400e3
	site, rng := tetratest.NewSite(t, tetratest.Cell), seeded()
	site.Busy(100)
	// Of a handheld's voice bursts only one in six completes a block.
	call := testsignal.DMRMobile(dmr.Encoder{ColourCode: 1}, testsignal.DMRVoice(testsignal.RandomBits(72, rng), 3, rng)...)
	band := testsignal.Must(dsp.NewCombiner(rate))
	cell, handheld := testsignal.Must(band.Add(tetra.Rate, -100e3-700, 12500)), testsignal.Must(band.Add(48000, 112500+250, 16000))
	cell.Write(tetratest.Modulate(site.Bits))
	handheld.Write(make([]complex64, 4800))
	handheld.Write(testsignal.ModulateDMR(call, 48000))
	handheld.Write(make([]complex64, 48000))
	samples := band.Process(nil)
	dsp.AddNoise(samples, 1e-7, rng)

	carriers := surveyed(t, 10, func() hw.Source { return hw.NewMemory(hw.Info{Rate: rate, CenterHz: 460e6}, samples) })
	if len(carriers) != 2 || carriers[0].FreqHz != 459.9e6 || carriers[1].FreqHz != 460.1125e6 {
		t.Fatalf("got %+v", carriers)
	}
	near(t, "TETRA's frequency error", carriers[0].FrequencyErrorHz, -700, 0.5)
	if v := carriers[0].Vector; v.WorstRMS > 0.1 || v.Peak > 0.3 || carriers[0].NextChannelDBc() > -60 || len(carriers[0].Adjacent) != 6 {
		t.Errorf("TETRA: %+v, %v", v, carriers[0].Adjacent)
	}
	near(t, "DMR's frequency error", carriers[1].FrequencyErrorHz, 250, 1)
	near(t, "DMR's deviation", carriers[1].FSK.DeviationHz, 1944, 5)
	near(t, "DMR's FSK error", carriers[1].FSK.ErrorPercent, 0, 1)
	near(t, "DMR's time", carriers[1].Seconds, float64(len(call)/2)*0.0265, 0.06)
}

func TestUplinkBurstsAreMeasuredEachByItself(t *testing.T) {
	const bursts = 12
	transmitter, samples := testsignal.Must(tetramac.NewTransmitter(tetratest.Cell)), make([]complex64, (4*bursts+8)*tetra.SlotBits)
	for i := range bursts {
		address := tetramac.Address{Kind: tetramac.SSI, Value: 7}
		unit, channel := tetramac.Unit{PDU: &tetramac.Access{Address: address}}, tetramac.SCHHU
		if i%2 == 1 {
			unit.PDU, channel = &tetramac.Data{Address: address}, tetramac.SCHF
		}
		block := testsignal.Must(tetramac.Pack(tetramac.Uplink, channel, unit))
		bits := testsignal.Must(transmitter.AppendUplink(nil, tetramac.Slot{Blocks: []tetramac.Block{block}}))
		// Three radios differ in level and frequency.
		air := tetratest.Air{GainDB: -6 * float64(i%3), OffsetHz: 100 * float64(i%3)}
		tetratest.AddBurst(t, samples, (4*i+4)*tetra.SlotBits+34, bits, air)
	}
	dsp.AddNoise(samples, 1e-6, seeded())
	c := surveyed(t, 10, func() hw.Source { return hw.NewMemory(hw.Info{Rate: tetra.Rate}, samples) })[0]
	near(t, "the number of bursts", float64(c.Bursts), bursts, 0)
	near(t, "the frequency error", c.FrequencyErrorHz, 100, 2)
	near(t, "the peak vector error", c.Vector.Peak, 0, 0.03)
}

// gapped loses samples between its parts.
type gapped struct {
	hw.Source
	lost int64
	rest hw.Source
}

func (g *gapped) Read(dst []complex64) (int, error) {
	n, err := g.Source.Read(dst)
	if err != nil && g.rest != nil {
		g.Source, g.rest, err = g.rest, nil, &hw.Gap{Samples: g.lost}
	}
	return n, err
}

func TestOnlyDecodedBurstsAreMeasuredAndOnlyForTheTimeAsked(t *testing.T) {
	// Codewords at 0.7 s follow a gap, and lie between stretches of another deviation.
	info := hw.Info{Rate: testRate}
	other, wanted := ffskSignal(0.3, 2400, 0), ffskSignal(0.5, 1400, 0)
	for seconds, want := range map[float64]float64{10: 8, 0.2: 4} {
		s := NewSurvey(seconds)
		for i := range 8 {
			s.Handle(&l3.Block{Header: l3.Header{T: 0.7 + float64(i)*64/1200, Protocol: "mpt1327", Carrier: 1}})
		}
		s.Handle(&l3.Summary{Carriers: []l3.CarrierSummary{{Carrier: 1, Protocol: "mpt1327", Counts: l3.Counts{Blocks: 8, FailedBlocks: 2}}}})
		source := &gapped{hw.NewMemory(info, other), 0.1 * testRate, hw.NewMemory(info, slices.Concat(other, wanted, other))}
		if err := s.Measure(t.Context(), source); err != nil {
			t.Fatal(err)
		}
		c := s.Carriers[0]
		near(t, "the deviation", c.FSK.DeviationHz, 1400, 5)
		near(t, "the time", c.Seconds, (want*64-6)/1200, 0.002)
		near(t, "the block errors", c.BlockErrorPercent, 20, 0)

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := s.Measure(ctx, hw.NewMemory(info, other)); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled survey gives %v", err)
		}
	}
}

func TestNXDNsRateComesFromItsFrames(t *testing.T) {
	for gap, want := range map[float64]string{0.04: "NXDN 9600", 0.08: "NXDN 4800"} {
		s := NewSurvey(1)
		for _, at := range []float64{1, 1, 1 + gap, 3} {
			s.Handle(&l3.Block{Header: l3.Header{T: at, Protocol: "nxdn", Carrier: 1}})
		}
		if s.Handle(&l3.Summary{Carriers: []l3.CarrierSummary{{Carrier: 1, Protocol: "nxdn"}}}); s.Carriers[0].Standard != want {
			t.Errorf("frames %g s apart are %s", gap, s.Carriers[0].Standard)
		}
	}
}

func TestEveryProtocolCanBeMeasured(t *testing.T) {
	for _, name := range graph.Protocols() {
		if standardsOf[name] == nil {
			t.Errorf("%s has no standard", name)
		}
	}
}

func surveyedFile(t *testing.T, name string, rate, seconds float64) []*Carrier {
	path := corpus.Path(t, name)
	return surveyed(t, seconds, func() hw.Source {
		source := testsignal.Must(hw.Open(path, hw.Options{Rate: rate}))
		t.Cleanup(func() { source.Close() })
		return source
	})
}

// The corpus notes that the control channel is 455 Hz low. TS 102 361-1 clause
// 10.2.2.3 allows a deviation 10% out, and service manuals an FSK error of 5%.
func TestRealRadiosAreWithinTheirLimits(t *testing.T) {
	for name, rate := range map[string]float64{
		"dmr/t3_capmax_ras_grants_48k.cf32": 48000, "dmr/direct_call_48k.cf32": 48000, "nxdn/nxdn48_conv_voice_iq.wav": 0,
	} {
		c := surveyedFile(t, name, rate, 2)[0]
		nominal := c.standard.modulation.(fsk).deviationHz
		near(t, name+": the deviation", c.FSK.DeviationHz, nominal, 0.1*nominal)
		near(t, name+": the FSK error", c.FSK.ErrorPercent, 0, 5)
		if c.Blocks > 50 && c.standard == DMR {
			near(t, name+": the frequency error", c.FrequencyErrorHz, -455, 5)
		}
	}
}

// The recorder's frequency swings by hundreds of hertz within a burst, except for
// moments in which only its noise, about 21 dB down, is left.
func TestRealTETRACellShowsInItsCalmestBurst(t *testing.T) {
	if testing.Short() {
		t.Skip("decodes a long recording")
	}
	c := surveyedFile(t, "tetra/tmo_mcc250_468m125_32k_iq.wav", 0, 2)[0]
	near(t, "the frequency error", c.FrequencyErrorHz, -2000, 1000)
	near(t, "the best burst", c.Vector.BestRMS, math.Pow(10, -c.SNR.Value/20), 0.03)
	near(t, "the bandwidth", c.OccupiedBandwidthHz, 21000, 600)
}

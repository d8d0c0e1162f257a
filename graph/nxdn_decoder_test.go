package graph

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/nxdntest"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

var nxdnSeconds = flag.Int("nxdn.seconds", 10, "how long each signal of the NXDN measurements lasts")

// nxdnTestRate is that of the signals here, before each mode's channel filter.
const nxdnTestRate = 24000

var nxdnRates = []phy.Rate{phy.Rate4800, phy.Rate9600}

// nxdnIQ modulates a script at unit power, with a preamble before each
// transmission and nothing between them.
func nxdnIQ(script *nxdntest.Script, seed int, rate float64) []complex64 {
	air := script.Air(seed)
	perBit := rate / float64(script.Rate)
	iq := make([]complex64, int(float64((len(air)+1)*phy.FrameBits)*perBit))
	for i := 0; i < len(air); i++ {
		if air[i] == nil {
			continue
		}
		start, bits := i*phy.FrameBits, fec.Bits(nil)
		if i > 0 {
			start, bits = start-phy.PreambleBits, bits.AppendUint(phy.Preamble, phy.PreambleBits)
		}
		for ; i < len(air) && air[i] != nil; i++ {
			bits = append(bits, air[i]...)
		}
		levels := slices.Concat(modem.FSK4Levels(nil, bits), modem.FSK4Tail(), []float32{0, 0})
		copy(iq[int(float64(start)*perBit):], script.Rate.Modulation().NewModulator(rate).IQ(nil, levels))
	}
	return iq
}

func nxdnRandomBits(rng *rand.Rand, count int) (bits fec.Bits) {
	for range count {
		bits = append(bits, uint8(rng.IntN(2)))
	}
	return bits
}

// nxdnRandomScript is ten seconds of CAC, or of SCCH with FACCH1 in both halves,
// with random payloads.
func nxdnRandomScript(t testing.TB, rate phy.Rate, typeD bool, rng *rand.Rand) *nxdntest.Script {
	script := nxdntest.New(t, rate, mac.RCCH|mac.Outbound, 1)
	if script.TypeD = typeD; typeD {
		script.Link = mac.RTCH2 | mac.Outbound
	}
	for range int(10 / rate.FrameSeconds()) {
		script.Add(mac.Single, mac.Frame{
			Whole: nxdnRandomBits(rng, 144), Slow: nxdnRandomBits(rng, 25),
			Halves: [2]fec.Bits{nxdnRandomBits(rng, 80), nxdnRandomBits(rng, 80)},
		})
	}
	return script
}

// nxdnRig is a decoder behind its mode's channel filter.
type nxdnRig struct {
	decoder
	filter *dsp.Resampler[complex64]
	events []l3.Event
	buffer []complex64
}

func newNXDNRig(t testing.TB, rate phy.Rate, detail l3.Detail) *nxdnRig {
	t.Helper()
	family, err := startNXDN(Config{})
	if err != nil {
		t.Fatal(err)
	}
	m, rig := nxdnProtocol.modes[slices.Index(nxdnRates, rate)], new(nxdnRig)
	rig.decoder = family.newDecoder(m, l3.Reporter{Detail: detail, Emit: func(e l3.Event) { rig.events = append(rig.events, e) }})
	if rig.filter, err = dsp.NewResampler[complex64](nxdnTestRate, m.iqRate, m.passHz, m.stopHz); err != nil {
		t.Fatal(err)
	}
	return rig
}

func (r *nxdnRig) take(iq []complex64) {
	for piece := range slices.Chunk(iq, 1024) {
		r.buffer = r.filter.Process(r.buffer[:0], piece)
		r.iq(r.buffer)
	}
}

// nxdnOtherSignals each make ten seconds of something that a mode must ignore.
var nxdnOtherSignals = map[string]func(t testing.TB, mode phy.Rate, rng *rand.Rand) []complex64{
	"noise": func(testing.TB, phy.Rate, *rand.Rand) []complex64 { return make([]complex64, 10*nxdnTestRate) },
	"the other rate": func(t testing.TB, mode phy.Rate, rng *rand.Rand) []complex64 {
		script := nxdnRandomScript(t, phy.Rate4800+phy.Rate9600-mode, rng.IntN(2) == 0, rng)
		return nxdnIQ(script, phy.StandardSeed, nxdnTestRate)
	},
	"DMR's modulation": func(_ testing.TB, _ phy.Rate, rng *rand.Rand) []complex64 {
		dmr := modem.NewFSK4(modem.FSK4Config{SymbolRate: 4800, DeviationHz: 648, RollOff: 0.2, SamplesPerSymbol: 5})
		return dmr.NewModulator(nxdnTestRate).IQ(nil, modem.FSK4Levels(nil, nxdnRandomBits(rng, 96000)))
	},
	"its own modulation without frames": func(_ testing.TB, mode phy.Rate, rng *rand.Rand) []complex64 {
		return mode.Modulation().NewModulator(nxdnTestRate).IQ(nil, modem.FSK4Levels(nil, nxdnRandomBits(rng, 10*int(mode))))
	},
}

func TestNXDNIgnoresOtherSignals(t *testing.T) {
	for name, signal := range nxdnOtherSignals {
		for _, rate := range nxdnRates {
			rng, rig := rand.New(rand.NewPCG(1, uint64(rate))), newNXDNRig(t, rate, l3.Blocks)
			for range *nxdnSeconds / 10 {
				iq := signal(t, rate, rng)
				dsp.AddNoise(iq, dsp.NoisePower(8+22*rng.Float64(), 4800, nxdnTestRate), rng)
				rig.take(iq)
			}
			got := rig.status()
			t.Logf("%d bit/s on %s: %+v", rate, name, got.Counts)
			if got.confirmed || len(rig.events) > 0 {
				t.Errorf("%d bit/s on %s: confirmed %v, %d events", rate, name, got.confirmed, len(rig.events))
			}
		}
	}
}

// nxdnLoss returns the percentage of each channel's blocks that were not reported,
// and how many were reported that were not sent.
func nxdnLoss(t testing.TB, rate phy.Rate, typeD bool, esN0 float64) (lost map[string]float64, reported, wrong int) {
	rng := rand.New(rand.NewPCG(2, uint64(rate)))
	sent, good := map[string]float64{}, map[string]float64{}
	for range *nxdnSeconds / 10 {
		script, rig := nxdnRandomScript(t, rate, typeD, rng), newNXDNRig(t, rate, l3.Blocks)
		iq := nxdnIQ(script, phy.StandardSeed, nxdnTestRate)
		dsp.AddNoise(iq, dsp.NoisePower(esN0, float64(rate/2), nxdnTestRate), rng)
		rig.take(iq)
		rig.flush()
		if count := float64(len(script.Frames)); typeD {
			sent["SCCH"], sent["FACCH1"] = sent["SCCH"]+count, sent["FACCH1"]+2*count
		} else {
			sent["CAC"] += count
		}
		for _, e := range rig.events {
			if block, ok := e.(*l3.Block); ok {
				frame := script.Frames[min(int(math.Round(block.T/rate.FrameSeconds())), len(script.Frames)-1)]
				if reported++; slices.Contains([]string{"01" + frame.Whole.Hex(), frame.Slow.Hex(), frame.Halves[0].Hex(), frame.Halves[1].Hex()}, block.Hex) {
					good[block.Channel]++
				} else {
					wrong++
				}
			}
		}
	}
	lost = map[string]float64{}
	for channel, count := range sent {
		lost[channel] = math.Round(1000*(1-good[channel]/count)) / 10
	}
	return lost, reported, wrong
}

func TestNXDNSensitivity(t *testing.T) {
	for _, rate := range nxdnRates {
		for _, typeD := range []bool{false, true} {
			for _, c := range []struct{ esN0, mostLost float64 }{{6, 90}, {7, 60}, {8, 25}, {10, 6}, {12, 3}} {
				if typeD && rate != phy.Rate4800 {
					continue
				}
				lost, reported, wrong := nxdnLoss(t, rate, typeD, c.esN0)
				result := fmt.Sprintf("%d bit/s at %g dB: %% lost %v; %d wrong of %d", rate, c.esN0, lost, wrong, reported)
				t.Log(result)
				mostWrong := reported / 10000
				if typeD {
					mostWrong = reported / 2000 // its checks are short, and its LICH has none
				}
				if wrong > mostWrong || max(lost["CAC"], lost["SCCH"], lost["FACCH1"]) > c.mostLost {
					t.Error(result)
				}
			}
		}
	}
}

func TestNXDNSeedMustFitItsRegister(t *testing.T) {
	for _, seed := range []int{-1, 512} {
		if _, err := startNXDN(Config{NXDN: NXDNConfig{Seed: seed}}); err == nil {
			t.Errorf("seed %d was taken", seed)
		}
	}
}

// nxdnSteadyControl is a control channel that repeats one message, as it reaches
// the decoder.
func nxdnSteadyControl(t testing.TB, rate phy.Rate) []complex64 {
	script := nxdntest.New(t, rate, mac.RCCH|mac.Outbound, 1)
	for range 50 {
		script.Control(nxdntest.Idle())
	}
	iq := nxdnIQ(script, phy.StandardSeed, rate.SampleRate())
	return iq[:len(iq)*50/51]
}

func TestNXDNSteadyStateAllocatesNothing(t *testing.T) {
	iq, rig := nxdnSteadyControl(t, phy.Rate4800), newNXDNRig(t, phy.Rate4800, l3.Calls)
	feed := func() {
		for piece := range slices.Chunk(iq, 480) {
			rig.iq(piece)
		}
	}
	feed()
	if allocations := testing.AllocsPerRun(3, feed); allocations != 0 || rig.status().Blocks < 200 {
		t.Errorf("%g allocations in 50 frames; %+v", allocations, rig.status())
	}
}

func BenchmarkNXDNDecoder(b *testing.B) {
	for _, rate := range nxdnRates {
		signal := nxdnSteadyControl(b, rate)
		noise := make([]complex64, len(signal))
		dsp.AddNoise(noise, 1, rand.New(rand.NewPCG(3, 3)))
		for name, iq := range map[string][]complex64{"control": signal, "noise": noise} {
			b.Run(fmt.Sprint(rate, "/", name), func(b *testing.B) {
				rig := newNXDNRig(b, rate, l3.Calls)
				for b.Loop() {
					for piece := range slices.Chunk(iq, 480) {
						rig.iq(piece)
					}
				}
				b.ReportMetric(rig.status().now/b.Elapsed().Seconds(), "x-real-time")
			})
		}
	}
}

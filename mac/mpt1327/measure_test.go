package mpt1327

import (
	"flag"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

var measure = flag.Int("measure", 0, "thousands of codewords for each level of TestMeasure")

// TestMeasure prints the sensitivity figures of docs/mpt1327.md.
func TestMeasure(t *testing.T) {
	if *measure == 0 {
		t.Skip("run with -measure 10 -v")
	}
	overAir := func(dopplerHz float64) func(*log, traffic, uint64, float64) {
		return func(l *log, sent traffic, seed uint64, dB float64) {
			hearIQ(l, path{esN0dB: dB, offsetHz: 430, dopplerHz: dopplerHz}.carry(seeded(seed), sent.bits))
		}
	}
	inAudio := func(l *log, sent traffic, seed uint64, dB float64) {
		hearAudio(l, noisyAudio(seed, modulate(sent.bits), dB))
	}
	for _, c := range []struct {
		name   string
		sync   phy.Sync
		hear   func(*log, traffic, uint64, float64)
		levels []float64
	}{
		{"control", phy.Control, overAir(0), []float64{6, 7, 8, 9, 10, 11, 13.5}},
		{"bursts", phy.Traffic, overAir(0), []float64{8, 9, 10, 11, 12, 13.5}},
		{"fading", phy.Control, overAir(20), []float64{10, 14, 18, 22}},
		{"audio", phy.Control, inAudio, []float64{2, 3, 4, 5, 6}},
	} {
		t.Run(c.name, func(t *testing.T) {
			accepted, allWrong := 0, 0
			for _, dB := range c.levels {
				right, wrong, blocks := 0, 0, 0
				for run := range uint64(*measure) {
					seed := run<<16 + uint64(10*dB)
					sent, l := randomTraffic(seeded(^seed), c.sync, 1000), new(log)
					c.hear(l, sent, seed, dB)
					r, w := sent.score(l)
					right, wrong, blocks = right+r, wrong+w, blocks+len(l.blocks)
				}
				t.Logf("%4.1f dB: %5.1f%% lost, %d wrong, %d right", dB, 100-float64(right)/float64(10**measure), wrong, right)
				accepted, allWrong = accepted+blocks, allWrong+wrong
			}
			if allWrong*10_000 > accepted {
				t.Errorf("%d wrong in %d accepted", allWrong, accepted)
			}
		})
	}
}

// noisyAudio adds white noise at an Eb/N0.
func noisyAudio(seed uint64, audio []float32, ebN0dB float64) []float32 {
	const power = modem.FFSKDeviationHz * modem.FFSKDeviationHz / 2
	dsp.AddNoise(audio, power*dsp.NoisePower(ebN0dB, bitRate, modem.FFSKRate/2), seeded(seed))
	return audio
}

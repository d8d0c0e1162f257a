package tetra_test

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

func busySite(t testing.TB, slots int) (*tetratest.Site, []complex64) {
	t.Helper()
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Busy(slots)
	return site, tetratest.Modulate(site.Bits)
}

func TestWeakAndImpairedSignals(t *testing.T) {
	site, clean := busySite(t, 300)
	for name, c := range map[string]struct {
		air         tetratest.Air
		percentLost float64
	}{
		"static at 7 dB":     {tetratest.Air{EsN0: 7}, 6},
		"5 kHz high":         {tetratest.Air{EsN0: 14, OffsetHz: 5000}, 1},
		"5 kHz low":          {tetratest.Air{EsN0: 14, OffsetHz: -5000}, 1},
		"a quarter turn off": {tetratest.Air{EsN0: 14, OffsetHz: 2250}, 1},
		"drift and wander":   {tetratest.Air{EsN0: 14, OffsetHz: -4000, DriftHzPerSecond: 2000, WanderHz: 500}, 1},
		"clock 100 ppm off":  {tetratest.Air{EsN0: 14, ClockPPM: 100}, 1},
		"very quiet":         {tetratest.Air{EsN0: 14, GainDB: -120}, 1},
		"very loud":          {tetratest.Air{EsN0: 14, GainDB: 90}, 1},
		// 22% is the limit of class E (6.6.2.2).
		"echoes, off tune":  {tetratest.Air{EsN0: 19, Fading: "EQ200", OffsetHz: -3000, ClockPPM: 100}, 22},
		"echoes, very loud": {tetratest.Air{EsN0: 19, Fading: "EQ200", GainDB: 90}, 22},
	} {
		s := hearIQ(c.air.Apply(t, clean)).score(site.Sent)
		if s.loss(mac.SCHF) > c.percentLost || s.loss(mac.SCHHD) > c.percentLost || s.wrong != [len(s.wrong)]int{} {
			t.Errorf("%s: %v", name, s)
		}
	}
}

// withEcho adds a copy of the samples, so many later.
func withEcho(samples []complex64, delay int, gain complex64) []complex64 {
	sum := slices.Clone(samples)
	for i, sample := range samples[:len(samples)-delay] {
		sum[i+delay] += gain * sample
	}
	return sum
}

func TestStandingEchoes(t *testing.T) {
	site, clean := busySite(t, 150)
	for _, delay := range []int{1, 2, 3, 4} {
		for _, gain := range []complex64{0.6, 0.6i, -0.6, -0.6i} {
			s := hearIQ(tetratest.Air{EsN0: 20, OffsetHz: 700}.Apply(t, withEcho(clean, delay, gain))).score(site.Sent)
			if s.loss(mac.SCHF) > 10 || s.loss(mac.SCHHD) > 10 || s.wrong != [len(s.wrong)]int{} {
				t.Errorf("%v, %d samples late: %v", gain, delay, s)
			}
		}
	}
}

func TestUplinkWithAnEcho(t *testing.T) {
	const bursts = 100
	site := tetratest.NewSite(t, tetratest.Cell)
	for _, channel := range []mac.Channel{mac.SCHF, mac.SCHHU} {
		samples := make([]complex64, (2*bursts+1)*phy.SlotBits)
		var sent []mac.Block
		for i := range bursts {
			sent = append(sent, mac.Block{Channel: channel, Bits: site.Random(channel.Bits())})
			tetratest.AddBurst(t, samples, (2*i+1)*phy.SlotBits, uplinkBurst(t, mac.Slot{Blocks: sent[i:]}), tetratest.Air{Seed: uint64(i)})
		}
		heard := hearIQ(tetratest.Air{EsN0: 20}.Apply(t, withEcho(samples, 2, 0.5i)), tetratest.Cell).blocks
		if len(heard) < 0.9*bursts || slices.ContainsFunc(heard, func(b heardBlock) bool { return !slices.ContainsFunc(sent, b.is) }) {
			t.Errorf("%s: heard %d of %d, or a wrong one", channel, len(heard), bursts)
		}
	}
}

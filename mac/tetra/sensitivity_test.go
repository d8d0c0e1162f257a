package tetra_test

import (
	"flag"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

var sweepSlots = flag.Int("slots", 0, "length of each point of TestSweep, which is skipped without it")

func busySite(t testing.TB, slots int) (*tetratest.Site, []complex64) {
	t.Helper()
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Busy(slots)
	return site, tetratest.Modulate(site.Bits)
}

// TestSweep prints the figures of docs/tetra.md.
func TestSweep(t *testing.T) {
	if *sweepSlots == 0 {
		t.Skip("give -slots to measure")
	}
	site, clean := busySite(t, *sweepSlots)
	for _, row := range []struct {
		name   string
		air    tetratest.Air
		levels []float64
	}{
		{"static", tetratest.Air{}, []float64{5, 6, 7, 8, 9}},
		{"TU50", tetratest.Air{Fading: tetratest.TU50}, []float64{19}},
		{"HT200", tetratest.Air{Fading: tetratest.HT200}, []float64{19}},
		{"EQ200", tetratest.Air{Fading: tetratest.EQ200}, []float64{19}},
	} {
		for _, row.air.EsN0 = range row.levels {
			row.air.OffsetHz = 430
			s := hearIQ(row.air.Apply(t, clean)).score(site.Sent)
			t.Logf("%s %2.0f dB: %v", row.name, row.air.EsN0, s)
			if wrong := s.wrong[mac.BSCH] + s.wrong[mac.SCHHD] + s.wrong[mac.SCHF]; wrong > 1+*sweepSlots/10000 {
				t.Errorf("%d wrong blocks passed a CRC", wrong)
			}
		}
	}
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
		// The limits of class A (6.6.2.2). 19 dB is -103 dBm at a noise figure of 9.4 dB.
		"TU50":  {tetratest.Air{EsN0: 19, Fading: tetratest.TU50}, 8},
		"HT200": {tetratest.Air{EsN0: 19, Fading: tetratest.HT200}, 11},
	} {
		s := hearIQ(c.air.Apply(t, clean)).score(site.Sent)
		if s.loss(mac.SCHF) > c.percentLost || s.loss(mac.SCHHD) > c.percentLost || s.wrong != [len(s.wrong)]int{} {
			t.Errorf("%s: %v", name, s)
		}
	}
}

package graph

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// scriptedRadio is a live source whose losses and load follow its sample count.
type scriptedRadio struct {
	hw.Source
	position int
	// lost samples are reported at gapAt.
	gapAt, lost int
	// The gap is reported that many more times, as in an outage.
	repeats int
	load    func(seconds float64) float64
}

func (r *scriptedRadio) Read(dst []complex64) (int, error) {
	if r.lost > 0 && r.position == r.gapAt {
		gap := &hw.Gap{Samples: int64(r.lost), Cause: "unplugged"}
		if r.repeats--; r.repeats < 0 {
			r.lost = 0
		}
		return 0, gap
	}
	if r.position < r.gapAt {
		dst = dst[:min(len(dst), r.gapAt-r.position)]
	}
	n, err := r.Source.Read(dst)
	r.position += n
	return n, err
}

func (r *scriptedRadio) Load() float64 {
	if r.load == nil {
		return 0
	}
	return r.load(float64(r.position) / r.Info().Rate)
}

func TestKeepsTimeAcrossLostSamples(t *testing.T) {
	const rate, gapAt = 48000, 28800 // at the end of the twentieth slot
	for _, lost := range []int{1000, 30000, 3600*rate + 77, 400*86400*rate + 77} {
		carrier, sent := control(1, 40, rate)
		band := noisy(testsignal.NewBand(rate, 1.25).Add(carrier, testsignal.Placement{OffsetHz: 5000}), 25)
		events := decodeAll(t, &scriptedRadio{Source: band.Source(), gapAt: gapAt, lost: lost}, everything)
		wantEveryCSBK(t, events, 5000, sent)

		blocks := slices.DeleteFunc(only[*l3.Block](events), func(b *l3.Block) bool { return b.Channel != "CSBK" })
		if got, want := blocks[len(blocks)-1].T, 39*0.03+0.0025+float64(lost)/rate; math.Abs(got-want) > 1e-4 {
			t.Errorf("%d lost: the last block is at %g, want %g", lost, got, want)
		}
		warnings, summary := only[*l3.Warning](events), only[*l3.Summary](events)[0]
		if len(warnings) != 1 || warnings[0].Code != "samples_lost" || warnings[0].T != 0.6 || summary.LostSamples != int64(lost) {
			t.Errorf("%d lost: warnings %v, summary %+v", lost, warningCodes(events), summary)
		}
	}
}

func TestShedsIdleThenTrafficAndKeepsControl(t *testing.T) {
	const rate, slots = 100000, 300
	rng := seeded(1)
	lc := fec.Unpack([]byte{0, 0, 0, 0, 0, 9, 0, 0, 7})
	voice := testsignal.DMRVoice(lc, slots/12, rng)
	idle := testsignal.DMRDownlink(1, slots, func(int, int) *mac.Message { return nil })
	traffic := testsignal.DMRDownlink(1, slots, func(_, slot int) (m *mac.Message) {
		if slot == 1 && len(voice) > 0 {
			m, voice = voice[0], voice[1:]
		}
		return m
	})
	controlChannel, sent := control(2, slots, rate)
	band := noisy(testsignal.NewBand(rate, 9.01).
		Add(controlChannel, testsignal.Placement{OffsetHz: -25000}).
		Add(testsignal.ModulateDMR(traffic, rate), testsignal.Placement{GainDB: 5}).
		Add(testsignal.ModulateDMR(idle, rate), testsignal.Placement{OffsetHz: 25000, GainDB: 10}), 20)
	events := decodeAll(t, &scriptedRadio{Source: band.Source(), load: func(seconds float64) float64 {
		if seconds > 1 && seconds < 3 {
			return 0.9
		}
		return 0
	}}, everything)

	wantEveryCSBK(t, events, -25000, sent)
	var story []string
	for _, c := range only[*l3.Carrier](events)[3:] {
		story = append(story, fmt.Sprint(c.State, " ", math.Round(float64(c.OffsetHz.Value)/25000)+0))
	}
	slices.Sort(story[min(2, len(story)):])
	if got := strings.ReplaceAll(fmt.Sprint(story), "-0", "0"); got != "[lost 1 lost 0 found 0 found 1]" {
		t.Errorf("the carriers went %s", got)
	}
	if got := fmt.Sprint(warningCodes(events)); got != "[overload overload overload overload_ended]" {
		t.Errorf("warnings: %s", got)
	}
}

func TestMeasuresTheCrystal(t *testing.T) {
	const rate, centre, channel = 100000, 460e6, 460.0125e6
	for _, ppm := range []float64{0, 57, -23.4, 400} {
		fast := 1 + ppm*1e-6
		carrier, _ := control(1, 120, rate*fast)
		offset := math.Remainder(channel/fast-centre, rate/1.5)
		band := noisy(testsignal.NewBand(rate, 3.7).Add(carrier, testsignal.Placement{OffsetHz: offset}), 18)
		radio := &scriptedRadio{Source: hw.NewMemory(hw.Info{Rate: rate, CenterHz: centre}, band.Samples)}
		events := decodeAll(t, radio, Config{})
		summary := only[*l3.Summary](events)[0]
		if ppm > maxPPM {
			if summary.PPM.Known || summary.Carriers[0].FreqHz != centre+summary.Carriers[0].OffsetHz {
				t.Errorf("an impossible error was believed: %+v", summary)
			}
			continue
		}
		if !summary.PPM.Known || math.Abs(summary.PPM.Value-ppm) > 0.2 || math.Abs(float64(summary.Carriers[0].FreqHz)-channel) > 100 {
			t.Errorf("%g ppm: got %+v", ppm, summary)
		}
		if shown := slices.Contains(warningCodes(events), "ppm"); shown != (ppm != 0) {
			t.Errorf("%g ppm: warnings %v", ppm, warningCodes(events))
		}
	}
}

func TestAnOutageGivesFewWarningsThatCountEverySample(t *testing.T) {
	const rate, piece, pieces = 48000, 12000, 160
	carrier, sent := control(1, 120, rate)
	band := noisy(testsignal.NewBand(rate, 3.65).Add(carrier, testsignal.Placement{OffsetHz: 5000}), 25)
	events := decodeAll(t, &scriptedRadio{Source: band.Source(), gapAt: 28800, lost: piece, repeats: pieces - 1}, everything)
	wantEveryCSBK(t, events, 5000, sent)
	var times []float64
	total := 0
	for _, w := range only[*l3.Warning](events) {
		var count int
		if _, err := fmt.Sscan(w.Text, &count); err != nil || w.Code != "samples_lost" {
			t.Errorf("unexpected warning: %s", w.Text)
		}
		times, total = append(times, math.Round(w.T)), total+count
	}
	if fmt.Sprint(times) != "[1 11 31 43]" || total != piece*pieces {
		t.Errorf("warnings at %v counted %d samples", times, total)
	}
}

// noiseRadio gives 8-bit noise whose size follows the time, with half a second lost at 1 s.
func noiseRadio(seconds float64, size func(t float64) float64) hw.Source {
	const rate = 24000
	rng, samples := seeded(3), make([]complex64, int(seconds*rate))
	part := func(i int) float32 {
		return float32(min(max(math.Floor(128*size(float64(i)/rate)*rng.NormFloat64()), -128), 127)+0.5) / 128
	}
	for i := range samples {
		samples[i] = complex(part(i), part(i))
	}
	return &scriptedRadio{Source: hw.NewMemory(hw.Info{Rate: rate, Integer: true}, samples), gapAt: rate, lost: rate / 2}
}

func TestJudgesARadiosGainOnceItHasSettled(t *testing.T) {
	for _, c := range []struct {
		before, after float64
		want          string
	}{
		{3, 0.1, "[samples_lost no_carrier]"},
		{0.002, 0.1, "[samples_lost no_carrier]"},
		{3, 3, "[samples_lost clipping no_carrier]"},
		{0.1, 0.002, "[samples_lost low_gain no_carrier]"},
	} {
		events := decodeAll(t, noiseRadio(3, func(t float64) float64 {
			if t < 0.9 {
				return c.before
			}
			return c.after
		}), Config{Protocols: []string{"dmr"}})
		// A gap or a change of gain may pass for a carrier that comes.
		if got := strings.Replace(fmt.Sprint(warningCodes(events)), "no_sync", "no_carrier", 1); got != c.want {
			t.Errorf("noise of %g and then %g: %s", c.before, c.after, got)
		}
	}
}

func TestSaysEarlyWhyARadioGivesNothing(t *testing.T) {
	warnings := only[*l3.Warning](decodeAll(t, noiseRadio(17, func(float64) float64 { return 0.1 }), Config{Protocols: []string{"dmr"}}))
	if len(warnings) != 3 || !strings.HasPrefix(warnings[1].Text, "nothing decoded") || math.Round(2*warnings[1].T) != 31 {
		t.Errorf("got %d warnings, of which the last but one is %+v", len(warnings), warnings[len(warnings)-2])
	}
}

func TestAMisjudgedGapIsNoCrystalError(t *testing.T) {
	const rate = 48000
	carrier, _ := control(1, 200, rate)
	band := noisy(testsignal.NewBand(rate, 6.05).Add(carrier, testsignal.Placement{OffsetHz: 5000}), 25)
	// Four slots and 125 µs, where whole slots were lost.
	events := decodeAll(t, &scriptedRadio{Source: band.Source(), gapAt: 100 * 1440, lost: 4*1440 + 6}, Config{})
	if ppm := only[*l3.Summary](events)[0].PPM; !ppm.Known || math.Abs(ppm.Value) > 1 {
		t.Errorf("estimated %+v", ppm)
	}
}

package dsp

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// The error against the ideal tone holds every image, spur, delay and ripple.
func TestCombinerGivesTheIdealTone(t *testing.T) {
	for _, rate := range bandRates {
		for _, feedRate := range []float64{8000, 24000, 48000, 72000, 250000} {
			halfWidth := min(12500, 0.4*feedRate, 0.4*rate)
			for _, place := range []float64{0, 0.377, -1} {
				offset, inside := place*(rate/2-halfWidth), halfWidth*(0.97-1.1*math.Abs(place))
				c := must(NewCombiner(rate))
				must(c.Add(feedRate, offset, halfWidth)).Write(tone(inside, feedRate, int(feedRate*(0.008+3e3/rate+200/feedRate+c.Lookahead()))))
				got := c.Process(nil)
				if db := errorDB(got, tone(offset+inside, rate, len(got))); !(db < -85) {
					t.Errorf("%g into %g at %g Hz: error is %.1f dB", feedRate, rate, offset, db)
				}
			}
			if testing.Short() {
				break
			}
		}
	}
}

func TestCombinerMakesNoImageOfWhatLiesOutsideTheHalfWidth(t *testing.T) {
	const rate, offset = 250000, 31000
	for hertz := 7000.0; hertz < 24000; hertz += 1300 {
		c := must(NewCombiner(rate))
		must(c.Add(48000, offset, 6250)).Write(tone(hertz, 48000, 2400))
		got := c.Process(nil)
		want := tone(offset+hertz, rate, len(got))
		gain := got[len(got)/2] / want[len(got)/2]
		for i := range want {
			want[i] *= gain
		}
		if db := errorDB(got, want); db > -80 {
			t.Errorf("%g Hz: spurs at %.1f dB", hertz, db)
		}
	}
}

func TestCombinerDoesNotDrift(t *testing.T) {
	const rate, feedRate, hertz, offset = 12345.678, 8000, 3000, 1111.1
	seconds := 600
	if testing.Short() {
		seconds = 30
	}
	c := must(NewCombiner(rate))
	feed, second := must(c.Add(feedRate, offset, 3200)), tone(hertz, feedRate, feedRate)
	var got []complex64
	before := 0
	for range seconds {
		feed.Write(second)
		before += len(got)
		got = c.Process(got[:0])
	}
	want := make([]complex64, len(got))
	for i := range want {
		want[i] = phasor((hertz + offset) * float64(before+i) / rate)
	}
	if db := errorDB(got, want); db > -85 {
		t.Errorf("the error after %d s is %.1f dB", seconds, db)
	}
	if behind := float64(seconds) - float64(before+len(got))/rate; behind < 0 || behind > c.Lookahead() {
		t.Errorf("the band is %g s behind; the lookahead is %g", behind, c.Lookahead())
	}
}

// burst is a Gaussian pulse, which is narrow in both time and frequency.
func burst(at, hertz, rate float64, n int) []complex64 {
	samples := tone(hertz, rate, n)
	for i := range samples {
		envelope := math.Exp(-math.Pow((float64(i)/rate-at)/0.0005, 2))
		if envelope < 1e-7 {
			envelope = 0
		}
		samples[i] *= complex(float32(envelope), 0)
	}
	return samples
}

func TestCombinerSumsBurstsAcrossSilenceInAnyPieces(t *testing.T) {
	const rate, seconds = 1024000, 0.1
	carriers := []struct{ rate, offset, at float64 }{{24000, -400e3, 0.002}, {48000, 12.5e3, 0.0413}, {72000, 13e3, 0.0421}, {48000, 499e3, 0.08}}
	render := func(pieceSeconds float64) []complex64 {
		c := must(NewCombiner(rate))
		var feeds []*Feed
		var inputs [][]complex64
		for _, carrier := range carriers {
			feeds = append(feeds, must(c.Add(carrier.rate, carrier.offset, 6250)))
			inputs = append(inputs, burst(carrier.at, 0, carrier.rate, int(seconds*carrier.rate)))
		}
		var band []complex64
		for len(slices.Concat(inputs...)) > 0 {
			for i, feed := range feeds {
				n := min(len(inputs[i]), int(pieceSeconds*carriers[i].rate)+i)
				feed.Write(inputs[i][:n])
				inputs[i] = inputs[i][n:]
				band = c.Process(band)
			}
		}
		return band
	}
	got := render(seconds)
	if !slices.Equal(got, render(0.0003)) {
		t.Error("the band depends on how the input is cut up")
	}
	for _, carrier := range carriers {
		for i, sample := range burst(carrier.at, carrier.offset, rate, len(got)) {
			got[i] -= sample
		}
	}
	if worst := max(slices.Max(Parts(got)), -slices.Min(Parts(got))); worst > 1e-4 || len(got) < 0.09*rate {
		t.Errorf("%d samples are out by up to %g", len(got), worst)
	}
}

func TestCombinerRefusesWhatDoesNotFit(t *testing.T) {
	if _, err := NewCombiner(7999); err == nil {
		t.Error("a rate of 7999 was accepted")
	}
	c := must(NewCombiner(48000))
	if got := c.Process(nil); len(got) != 0 {
		t.Errorf("no feeds gave %d samples", len(got))
	}
	for _, bad := range []struct {
		rate, offset, halfWidth float64
		want                    string
	}{
		{48000, -18000, 6250, "needs 48500 samples"}, {48000, math.NaN(), 6250, "does not fit in a band"},
		{8000, 0, 6250, "does not fit in a carrier"}, {0, 0, 0, "rate of 0"}, {MaxRate, 23990, 0, "too fast"},
	} {
		if _, err := c.Add(bad.rate, bad.offset, bad.halfWidth); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%+v: got %v", bad, err)
		}
	}
	must(c.Add(48000, 0, 6250)).Write(nil)
	if _, err := c.Add(48000, 0, 6250); err == nil {
		t.Error("a carrier was added after the first write")
	}
}

// busyBand returns a function that renders the next 20 ms of a band.
func busyBand(rate float64, carriers int, src []complex64) func() {
	c := must(NewCombiner(rate))
	feeds := make([]*Feed, carriers)
	for i := range feeds {
		feeds[i] = must(c.Add(48000, float64(i-carriers/2)*10e3, 6250))
	}
	var band []complex64
	return func() {
		for _, feed := range feeds {
			feed.Write(src)
		}
		band = c.Process(band[:0])
	}
}

func TestCombinerDoesNotAllocate(t *testing.T) {
	step := busyBand(250000, 3, noise(960))
	for range 20 {
		step()
	}
	if n := testing.AllocsPerRun(20, step); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkCombiner200Carriers(b *testing.B) {
	for _, rate := range []float64{2.4e6, 20e6} {
		for name, src := range map[string][]complex64{"busy": noise(960), "silent": make([]complex64, 960)} {
			b.Run(fmt.Sprintf("%gM/%s", rate/1e6, name), func(b *testing.B) {
				step := busyBand(rate, 200, src)
				for b.Loop() {
					step()
				}
				reportRate(b, int(rate/50))
			})
		}
	}
}

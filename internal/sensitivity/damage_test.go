package sensitivity

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

const damageRate, damageAt = 96000, 2.5

// damage spoils a band for so many seconds from damageAt. With none, it changes the
// whole band and may cost nothing.
type damage struct {
	name             string
	seconds, lasting float64
	do               func(band, part []complex64) []complex64
}

func fillWith(value float64) func(band, part []complex64) []complex64 {
	return func(band, part []complex64) []complex64 {
		for i := range part {
			part[i] = complex(float32(value), float32(-value))
		}
		return band
	}
}

func clip(band, part []complex64) []complex64 {
	const limit = 0.3
	for i, sample := range part {
		part[i] = complex(min(max(real(sample), -limit), limit), min(max(imag(sample), -limit), limit))
	}
	return band
}

func drop(band, part []complex64) []complex64 {
	return slices.Delete(band, damageAt*damageRate, damageAt*damageRate+len(part))
}

func impairBand(i dsp.Impairments) func(band, _ []complex64) []complex64 {
	return func(band, _ []complex64) []complex64 {
		return testsignal.Must(dsp.NewImpairer(i, damageRate, 0)).Process(nil, band)
	}
}

var damages = []damage{
	{name: "NaN", seconds: 0.01, do: fillWith(math.NaN())},
	{name: "infinity", seconds: 0.01, do: fillWith(math.Inf(1))},
	{name: "1e30", seconds: 0.01, do: fillWith(1e30)},
	{name: "1e11", seconds: 0.01, do: fillWith(1e11)},
	{name: "one sample of 1e5", seconds: 1.5 / damageRate, do: fillWith(1e5)},
	{name: "short silence", seconds: 0.3, do: fillWith(0)},
	{name: "long silence", seconds: 2, do: fillWith(0)},
	{name: "stuck", seconds: 0.3, do: fillWith(1)},
	{name: "clipping", seconds: 0.5, do: clip},
	{name: "7 samples dropped", seconds: 7.5 / damageRate, do: drop},
	{name: "5 ms dropped", seconds: 0.0053, do: drop},
	{name: "270 ms dropped", seconds: 0.27, do: drop},
	{name: "drift up", lasting: 40, do: impairBand(dsp.Impairments{DriftHzPerSecond: 50})},
	{name: "drift down", lasting: 40, do: impairBand(dsp.Impairments{DriftHzPerSecond: -50})},
	{name: "fast clock", lasting: 20, do: impairBand(dsp.Impairments{ClockPPM: 100})},
	{name: "slow clock", lasting: 20, do: impairBand(dsp.Impairments{ClockPPM: -100})},
}

func TestDamageCostsOnlyTheBlocksThatItTouches(t *testing.T) {
	// The longest block, NXDN's, takes 80 ms, and the filters spread damage a little.
	const before, after, ends = 0.1, 0.02, 0.2
	var done []*Signal
	for _, row := range Rows() {
		if row.Fading != "" || slices.Contains(done, row.Signal) {
			continue
		}
		done = append(done, row.Signal)
		for _, d := range damages {
			if d.lasting > 0 && testing.Short() {
				continue
			}
			t.Run(row.Name+"/"+d.name, func(t *testing.T) {
				t.Parallel()
				seconds := cmp.Or(d.lasting, damageAt+d.seconds+2)
				source, sent, err := row.Band(Trial{EsN0: 25, Seconds: seconds, BandRate: damageRate, Seed: 7})
				if err != nil {
					t.Fatal(err)
				}
				band := make([]complex64, int(seconds*damageRate))
				_, _ = source.Read(band) // a band in memory gives all at once
				band = d.do(band, band[damageAt*damageRate:][:int(d.seconds*damageRate)])
				heard := hear(t, band, row.Channel)
				var lost []float64
				for _, b := range sent {
					touched := d.seconds > 0 && b.T > damageAt-before && b.T < damageAt+d.seconds+after
					if b.Channel == row.Channel && heard[b.Hex] == 0 && !touched && b.T > ends && b.T < seconds-ends {
						lost = append(lost, math.Round(b.T*1e3)/1e3)
					}
				}
				for _, b := range sent {
					delete(heard, b.Hex)
				}
				if len(lost) > 0 || len(heard) > 0 {
					t.Errorf("lost %d blocks, at %v, and made up %v", len(lost), lost[:min(len(lost), 12)], heard)
				}
			})
		}
	}
}

// hear counts a channel's blocks by their bits, since dropped samples move their times.
func hear(t *testing.T, band []complex64, channel string) map[string]int {
	heard := map[string]int{}
	err := graph.Decode(t.Context(), hw.NewMemory(hw.Info{Rate: damageRate}, band), graph.Config{Detail: l3.Blocks}, func(e l3.Event) error {
		if b, ok := e.(*l3.Block); ok && b.Channel == channel {
			heard[b.Hex]++
		}
		if w, ok := e.(*l3.Warning); ok && w.Code == "decoder_failed" {
			t.Error(w.Text)
		}
		_, err := l3.AppendJSON(nil, e)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return heard
}

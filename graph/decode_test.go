package graph

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

// trickle reads a source in pieces of at most size, and ends with err if it is set.
type trickle struct {
	hw.Source
	size int
	err  error
}

func (s trickle) Read(dst []complex64) (int, error) {
	n, err := s.Source.Read(dst[:min(len(dst), s.size)])
	if errors.Is(err, io.EOF) && s.err != nil {
		err = s.err
	}
	return n, err
}

func asJSON(t *testing.T, events []l3.Event) []byte {
	t.Helper()
	var lines []byte
	for _, e := range events {
		lines = append(testsignal.Must(l3.AppendJSON(lines, e)), '\n')
	}
	return lines
}

func TestEventsDependOnNeitherChunksNorCores(t *testing.T) {
	const rate = 200000
	band := testsignal.NewBand(rate, 0.8).Add(analogue(rate, 0.8), testsignal.Placement{OffsetHz: 80000})
	for i := range 8 {
		carrier, _ := control(uint64(i), 20, rate)
		band.Add(carrier, testsignal.Placement{OffsetHz: 17000*float64(i) - 70000, StartSeconds: 0.021 * float64(i), GainDB: float64(i)})
	}
	noisy(band, 7)
	want := asJSON(t, decodeAll(t, band.Source(), everything))
	if bytes.Count(want, []byte(`"CSBK"`)) < 120 {
		t.Fatal("too few blocks to compare")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for cores, size := range map[int]int{1: 1, 2: 4099, 8: 333} {
		runtime.GOMAXPROCS(cores)
		if got := asJSON(t, decodeAll(t, trickle{Source: band.Source(), size: size}, everything)); !bytes.Equal(got, want) {
			t.Errorf("%d cores and pieces of %d give other events", cores, size)
		}
	}
}

func TestDecodesAudioAndBits(t *testing.T) {
	slots, sent := testsignal.DMRControl(20, seeded(1))
	for _, rate := range []float64{8000, 22050, 192000} {
		var samples []complex64
		const fine = 384000
		hertz := dsp.NewFMDetector(fine).Process(nil, testsignal.ModulateDMR(slots, fine))
		for _, x := range testsignal.Must(dsp.NewResampler[float32](fine, rate, 3000, 4000)).Process(nil, hertz) {
			samples = append(samples, complex(0.1-x/20000, 0))
		}
		events := decodeAll(t, hw.NewMemory(hw.Info{Signal: hw.Audio, Rate: rate}, samples), everything)
		wantEveryCSBK(t, events, 0, sent)
		if !only[*l3.Carrier](events)[0].Inverted {
			t.Errorf("audio at %g is not reported as inverted", rate)
		}
	}
	for lead := range 2 {
		samples := make([]complex64, lead)
		for _, slot := range slots {
			for _, bit := range slices.Concat(slot.CACH, slot.Burst) {
				samples = append(samples, complex(float32(bit), 0))
			}
		}
		config := Config{Detail: l3.Blocks, Protocols: []string{"dmr"}}
		wantEveryCSBK(t, decodeAll(t, hw.NewMemory(hw.Info{Signal: hw.Bits}, samples), config), 0, sent)
	}
}

func TestWildSamplesCostOnlyTheirBlocks(t *testing.T) {
	carrier, sent := control(1, 30, 48000)
	for _, wild := range []float64{math.NaN(), math.Inf(-1), 1e30, 1e9} {
		band := noisy(testsignal.NewBand(48000, 0.91).Add(carrier, testsignal.Placement{OffsetHz: 300}), 25)
		band.Samples[15000] = complex(float32(wild), 0)
		if heard := csbksNear(decodeAll(t, band.Source(), everything), 300); len(heard) < len(sent)-2 {
			t.Errorf("%g: heard %d of %d", wild, len(heard), len(sent))
		}
	}
}

func TestSaysHowFarASignalGot(t *testing.T) {
	const rate = 96000
	garbled, _ := testsignal.DMRControl(30, seeded(1))
	for i, slot := range garbled {
		copy(slot.CACH, testsignal.RandomBits(phy.CACHBits, seeded(uint64(i))))
		copy(slot.Burst, testsignal.RandomBits(98, seeded(uint64(i))))
	}
	quantized := func(gain float32) hw.Source {
		band := noisy(testsignal.NewBand(rate, 1), 13)
		for i := range band.Samples {
			band.Samples[i] *= complex(gain, 0)
		}
		return testsignal.Must(hw.NewStream(bytes.NewReader(hw.CU8.Append(nil, band.Samples)), hw.Options{Format: hw.CU8, Rate: rate}))
	}
	holding := func(carrier []complex64) hw.Source {
		return noisy(testsignal.NewBand(rate, 1).Add(carrier, testsignal.Placement{OffsetHz: 9000}), 25).Source()
	}
	for want, source := range map[string]hw.Source{
		"[silence]":             testsignal.NewBand(rate, 1).Source(),
		"[too_short]":           noisy(testsignal.NewBand(rate, 0.01), 0).Source(),
		"[no_carrier]":          quantized(0.1),
		"[clipping no_carrier]": quantized(2),
		"[low_gain no_carrier]": quantized(0.004),
		"[no_sync]":             holding(analogue(rate, 1)),
		"[checks_failing]":      holding(testsignal.ModulateDMR(garbled, rate)),
	} {
		events := decodeAll(t, source, everything)
		if got := fmt.Sprint(warningCodes(events)); got != want || len(events) != len(warningCodes(events))+1 {
			t.Errorf("got %s among %d events, want %s alone", got, len(events), want)
		}
	}
}

func TestRefusesWrongOptions(t *testing.T) {
	for name, c := range map[string]struct {
		info   hw.Info
		config Config
	}{
		"no rate":       {},
		"rate too high": {info: hw.Info{Rate: 21e6}},
		"protocol":      {hw.Info{Rate: 48000}, Config{Protocols: []string{"p25"}}},
		"unnamed bits":  {info: hw.Info{Signal: hw.Bits}},
	} {
		if err := Decode(t.Context(), hw.NewMemory(c.info, nil), c.config, nil); !errors.Is(err, ErrConfig) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// stalled is a source that blocks for good once it has been read to its end.
type stalled struct {
	hw.Source
	drained func()
	release <-chan struct{}
}

func (s stalled) Read(dst []complex64) (int, error) {
	n, err := s.Source.Read(dst)
	if err != nil {
		s.drained()
		<-s.release
	}
	return n, err
}

func TestAnEarlyEndStillGivesTheSummary(t *testing.T) {
	carrier, _ := control(1, 30, 48000)
	band := testsignal.NewBand(48000, 0.9).Add(carrier, testsignal.Placement{})
	broken := errors.New("broken")
	ctx, cancel := context.WithCancel(t.Context())
	for want, source := range map[error]hw.Source{
		broken:           trickle{band.Source(), 1000, broken},
		context.Canceled: stalled{band.Source(), cancel, t.Context().Done()},
	} {
		run := t.Context()
		if errors.Is(want, context.Canceled) {
			run = ctx
		}
		var last l3.Event
		err := Decode(run, source, Config{}, func(e l3.Event) error { last = e; return nil })
		if summary, ok := last.(*l3.Summary); !errors.Is(err, want) || !ok || summary.Blocks < 20 {
			t.Errorf("want %v: got %v after %+v", want, err, last)
		}
	}

	calls := 0
	err := Decode(t.Context(), band.Source(), everything, func(l3.Event) error { calls++; return broken })
	if !errors.Is(err, broken) || calls != 1 {
		t.Errorf("a failing handler was called %d times and gave %v", calls, err)
	}
}

// panicky is a decoder that fails on its first samples.

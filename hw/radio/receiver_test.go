package radio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/trunkwave/trunkwave/hw"
)

const (
	simulatedRate  = 100000
	simulatedBlock = 20 * time.Millisecond
)

// world is what happens to a simulated radio, by the seconds of a synctest clock.
type world struct {
	// Between its two times the radio is unplugged, stalled, or dropping samples.
	unplugged, stalled, dropping [2]float64
	// level is the noise at 30 dB of gain. Nil means a comfortable one.
	level func(seconds float64) float64

	began   time.Time
	mutex   sync.Mutex
	tries   []float64
	notices []string
}

func (w *world) now() float64 { return time.Since(w.began).Seconds() }

func (w *world) during(span [2]float64) bool { return w.now() >= span[0] && w.now() < span[1] }

type simulated struct {
	*world
	reader pump
	gainDB float64
}

func (s *simulated) describe() description {
	return description{format: hw.CU8, rate: simulatedRate, gains: fromTenths(r82xxGains), firstGain: 30}
}

func (s *simulated) setGain(db float64) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.gainDB = db
	return nil
}

func (s *simulated) start(deliver func([]byte)) error {
	rng, block := rand.New(rand.NewPCG(3, 4)), make([]byte, 2*simulatedRate*simulatedBlock/time.Second)
	s.reader.start(func() error {
		if time.Sleep(simulatedBlock); s.during(s.unplugged) {
			return errors.New("unplugged")
		}
		level := 0.1
		if s.mutex.Lock(); s.level != nil {
			level = s.level(s.now()) * math.Pow(10, (s.gainDB-30)/20)
		}
		s.mutex.Unlock()
		for i := 0; i < len(block); i += 61 { // all that the meter looks at
			block[i] = byte(min(max(128+128*level*rng.NormFloat64(), 0), 255))
		}
		if !s.during(s.stalled) && !s.during(s.dropping) {
			deliver(block)
		}
		return nil
	})
	return nil
}

func (s *simulated) failure() error { return s.reader.failure() }

func (s *simulated) close() { s.reader.stop() }

func (w *world) open(t *testing.T) *Receiver {
	w.began = time.Now()
	k := kind{"simulated", simulatedRate, func(Settings) error { return nil }, func(context.Context, string, Settings) (device, error) {
		if w.tries = append(w.tries, w.now()); w.during(w.unplugged) {
			return nil, errors.New("absent")
		}
		return &simulated{world: w}, nil
	}}
	r, err := open(t.Context(), k, "", Settings{Notify: func(text string) { w.notices = append(w.notices, text) }})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// account is what a reader got, in seconds. behind is the most that it lagged the clock.
type account struct {
	received, lost, behind float64
	causes                 []string
}

func (w *world) readUntil(r *Receiver, seconds float64) (a account) {
	time.AfterFunc(time.Duration((seconds-w.now())*float64(time.Second)), func() { r.Close() })
	block := make([]complex64, 4096)
	for {
		n, err := r.Read(block)
		a.behind = max(a.behind, w.now()-a.received-a.lost)
		a.received += float64(n) / simulatedRate
		if gap, ok := errors.AsType[*hw.Gap](err); ok {
			a.lost, a.causes = a.lost+float64(gap.Samples)/simulatedRate, slices.Compact(append(a.causes, gap.Cause))
		} else if errors.Is(err, io.EOF) {
			return a
		}
	}
}

func (a account) want(t *testing.T, seconds float64, cause string) {
	t.Helper()
	if math.Abs(a.received+a.lost-seconds) > 0.03 || len(a.causes) != 1 || !strings.Contains(a.causes[0], cause) {
		t.Errorf("after %g s, with losses as %q: %+v", seconds, cause, a)
	}
}

func TestReopensWithBackOffAndKeepsTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := &world{unplugged: [2]float64{1.1, 30}}
		a := w.readUntil(w.open(t), 40)
		a.want(t, 40, "unplugged")
		var waits []float64
		for i := 2; i < len(w.tries); i++ {
			waits = append(waits, math.Round(100*(w.tries[i]-w.tries[i-1]))/100)
		}
		if fmt.Sprint(waits) != "[0.5 1 2 4 8 8 8]" {
			t.Errorf("waited %v", waits)
		}
		if a.behind > 1 {
			t.Errorf("the reader's clock stood still for %g s", a.behind)
		}
		if got := strings.Join(w.notices, "|"); got != "unplugged; trying again|absent; trying again|receiving again" {
			t.Errorf("notices: %s", got)
		}
	})
}

func TestAStallIsAnOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := &world{stalled: [2]float64{1, 12}}
		w.readUntil(w.open(t), 20).want(t, 20, "stopped sending")
	})
}

func TestCountsSamplesThatVanish(t *testing.T) {
	for _, length := range []float64{0.06, 0.5, 3.5} {
		synctest.Test(t, func(t *testing.T) {
			w := &world{dropping: [2]float64{3.01, 3.01 + length}}
			a := w.readUntil(w.open(t), 15)
			if a.want(t, 15, "dropped"); math.Abs(a.lost-length) > 0.003 || len(w.tries) != 1 {
				t.Errorf("%g s vanished: %+v, opened at %v", length, a, w.tries)
			}
		})
	}
}

func TestASlowReaderLosesCountedSamples(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := new(world)
		r := w.open(t)
		for _, want := range []float64{0.5, 1, 1} {
			if time.Sleep(2 * time.Second); math.Abs(r.Load()-want) > 0.02 {
				t.Errorf("the load at %g s is %g", w.now(), r.Load())
			}
		}
		a := w.readUntil(r, 10)
		if a.want(t, 10, "faster"); math.Abs(a.lost-2) > 0.05 {
			t.Errorf("lost %g s", a.lost)
		}
	})
}

func TestTheGainSettlesAndRests(t *testing.T) {
	for name, c := range map[string]struct {
		level func(float64) float64
		want  string
	}{
		"comfortable": {func(float64) float64 { return 0.1 }, ""},
		"faint":       {func(float64) float64 { return 0.008 }, "36.4 42.1"},
		"no antenna":  {func(float64) float64 { return 0 }, "36.4 42.1 48 49.6"},
		"overloaded":  {func(float64) float64 { return 2 }, "16.6 12.5"},
		"a mobile that keys every ten seconds": {func(seconds float64) float64 {
			return 0.03 + 0.5*float64(flag[uint8](math.Mod(seconds, 10) > 8))
		}, "22.9"},
	} {
		synctest.Test(t, func(t *testing.T) {
			w := &world{level: c.level}
			w.readUntil(w.open(t), 45)
			if got := strings.NewReplacer("gain now ", "", " dB", "").Replace(strings.Join(w.notices, " ")); got != c.want {
				t.Errorf("%s: the gain went %q, want %q", name, got, c.want)
			}
		})
	}
}

// lostBy feeds a time base an hour of blocks, each at the time that arrival makes of
// when it was due, and returns the seconds that it counts as lost.
func lostBy(backlog float64, arrival func(due float64) float64) (lost float64) {
	const rate, block = 1e6, 50000
	base, last := newTimebase(rate, backlog), 0.0
	for due := block / rate; due < 3600; due += block / rate {
		last = max(last, arrival(due))
		lost += float64(base.arrived(block, last)) / rate
	}
	return lost
}

func TestLatenessIsNotLoss(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for name, c := range map[string]struct {
		backlog, want float64
		arrival       func(float64) float64
	}{
		"a slow crystal": {0, 0, func(due float64) float64 { return due * (1 + 300e-6) }},
		"a fast crystal": {0, 0, func(due float64) float64 { return due * (1 - 300e-6) }},
		"jitter":         {0, 0, func(due float64) float64 { return due + 0.02*rng.ExpFloat64() }},
		"pauses": {0, 0, func(due float64) float64 {
			return max(due, 37.3*math.Floor(due/37.3)+3.5*float64(flag[uint8](due > 37.3)))
		}},
		"a link that catches up": {27, 0, func(due float64) float64 {
			return due + max(0, 20-math.Abs(due-1000)/2)
		}},
		"a link that is too slow": {27, 360 - 27, func(due float64) float64 { return due * 1.1 }},
		"a slow crystal over a link that is sometimes late": {1, 0, func(due float64) float64 {
			return due*(1+400e-6) + 0.3*math.Abs(math.Sin(due/20))
		}},
	} {
		if lost := lostBy(c.backlog, c.arrival); math.Abs(lost-c.want) > 0.02*c.want {
			t.Errorf("%s: %g s were counted as lost, want %g", name, lost, c.want)
		}
	}
}

func TestTheQueueKeepsOrderRoundItsRing(t *testing.T) {
	q, rng := newQueue(hw.S16, 101), rand.New(rand.NewPCG(7, 8))
	var sent, expected, lost int
	for range 5000 {
		var block []complex64
		for range rng.IntN(30) {
			block, sent = append(block, complex(float32(sent%30000)/(1<<15), 0)), sent+1
		}
		q.put(hw.S16.Append(nil, block))
		if q.load() == 0 {
			continue
		}
		dst := make([]complex64, 1+rng.IntN(30))
		n, err := q.read(dst)
		if gap, ok := errors.AsType[*hw.Gap](err); ok {
			expected, lost = expected+int(gap.Samples), lost+int(gap.Samples)
		}
		for _, sample := range dst[:n] {
			if got := int(real(sample) * (1 << 15)); got != expected%30000 {
				t.Fatalf("got sample %d, want %d", got, expected)
			}
			expected++
		}
	}
	if lost == 0 || expected < sent-200 {
		t.Errorf("of %d samples %d were accounted for, and %d lost", sent, expected, lost)
	}
}

func TestAReadThatHangsDoesNotHangTheClose(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p pump
		released := make(chan error)
		p.start(func() error { return <-released })
		if synctest.Wait(); p.stop() {
			t.Error("it was taken to have returned")
		}
		if close(released); !p.stop() {
			t.Error("its return went unnoticed")
		}
	})
}

func BenchmarkIntake(b *testing.B) {
	in := newIntake(description{format: hw.CU8, rate: 2.4e6})
	deliver, block, dst := in.connect(), make([]byte, 96000), make([]complex64, 48000)
	b.SetBytes(int64(len(block)))
	b.ReportAllocs()
	for b.Loop() {
		deliver(block)
		if _, err := in.queue.read(dst); err != nil {
			b.Fatal(err)
		}
	}
}

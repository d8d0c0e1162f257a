package radio

import "math"

const (
	// Delay comes and goes, but a loss stays: the least lag of each window shows it.
	windowSeconds = 2
	// smallestLoss, in seconds, is above what scheduling adds to that least lag.
	smallestLoss = 0.02
	// maxDrift is beyond the difference between any two crystals.
	maxDrift = 1000e-6
)

// timebase counts the samples that vanish without a word, by the computer's clock.
// Times are in seconds from the first sample. Lag is time less the samples accounted for.
type timebase struct {
	rate float64
	// backlog is how far the stream may fall behind before the far end discards.
	backlog float64

	samples int64
	// usual is the lag when nothing waits. It follows the crystals' slow drift.
	usual            float64
	windowEnd, least float64
	// delay is how much more than usual the last window lagged.
	delay float64
}

func newTimebase(rate, backlog float64) *timebase {
	t := &timebase{rate: rate, backlog: backlog}
	t.restart(0)
	return t
}

func (t *timebase) restart(now float64) {
	t.windowEnd, t.least, t.delay = now+windowSeconds, math.Inf(1), 0
}

func (t *timebase) lag(now float64) float64 { return now - float64(t.samples)/t.rate }

// arrived notes samples, and returns how many are now known to have been lost.
func (t *timebase) arrived(samples int, now float64) (lost int64) {
	if now > t.windowEnd+windowSeconds/2 {
		// After a long silence what waited is yet to come, and must be in the window.
		t.windowEnd = now + windowSeconds
	}
	t.samples += int64(samples)
	t.least = min(t.least, t.lag(now))
	if now < t.windowEnd {
		return 0
	}
	t.usual = min(t.usual+maxDrift*windowSeconds, t.least)
	if t.delay = t.least - t.usual; t.delay < smallestLoss {
		t.delay = 0
	} else if t.delay > t.backlog {
		lost = int64(math.Round((t.delay - t.backlog) * t.rate))
		t.samples += lost
		t.delay = t.backlog
	}
	t.windowEnd, t.least = now+windowSeconds, math.Inf(1)
	return lost
}

// skipTo gives up the samples that were due by now, and returns their number.
func (t *timebase) skipTo(now float64) int64 {
	lost := max(0, int64(math.Round((t.lag(now)-t.usual)*t.rate)))
	t.samples += lost
	t.restart(now)
	return lost
}

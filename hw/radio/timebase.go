package radio

import "math"

const (
	// Delay comes and goes, but a loss stays: the least lag of each window shows it.
	windowSeconds = 2
	// smallestLoss, in seconds, is above what crystals and scheduling add to a window.
	smallestLoss = 0.02
)

// timebase counts the samples that vanish without a word, by the computer's clock.
// Times are in seconds from any origin. Lag is time less the samples accounted for.
type timebase struct {
	rate float64
	// backlog is how far the stream may fall behind before the far end discards.
	backlog float64

	samples int64
	// usual is the lag when nothing waits. It follows the crystals' slow drift.
	usual                float64
	windowEnd, least     float64
	previousLeast, delay float64
}

// newTimebase takes the time of the first sample.
func newTimebase(rate, backlog, start float64) *timebase {
	t := &timebase{rate: rate, backlog: backlog, usual: start}
	t.restart(start)
	return t
}

func (t *timebase) restart(now float64) {
	t.windowEnd, t.least, t.previousLeast, t.delay = now+windowSeconds, math.Inf(1), t.usual, 0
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
	if growth := t.least - t.previousLeast; math.Abs(growth) < smallestLoss && t.delay == 0 {
		t.usual = t.least
	}
	t.usual = min(t.usual, t.least)
	if t.delay = t.least - t.usual; t.delay < smallestLoss {
		t.delay = 0
	} else if t.delay > t.backlog {
		lost = int64(math.Round((t.delay - t.backlog) * t.rate))
		t.samples += lost
		t.least, t.delay = t.usual+t.backlog, t.backlog
	}
	t.windowEnd, t.least, t.previousLeast = now+windowSeconds, math.Inf(1), t.least
	return lost
}

// skipTo gives up the samples that were due by now, and returns their number.
func (t *timebase) skipTo(now float64) int64 {
	lost := max(0, int64(math.Round((t.lag(now)-t.usual)*t.rate)))
	t.samples += lost
	t.restart(now)
	return lost
}

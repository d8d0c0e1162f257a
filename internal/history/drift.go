package history

import "time"

// drift ties a radio's count of samples to the machine's clock. A crystal that is 30 ppm
// off gains 2.6 s a day, and receivers would soon disagree on when a call was.
type drift struct {
	// bounded is set for a stream, which may be a recording that is read at any speed.
	bounded    bool
	correction time.Duration
	// least is the shortest delay of the events since the time since: delays come and
	// go, and what remains is drift.
	least  time.Duration
	since  time.Time
	events int
}

func (d *drift) correct(sampled, now time.Time) time.Time {
	const (
		window, leastEvents = time.Minute, 5
		smallest, largest   = 300 * time.Millisecond, 10 * time.Second
	)
	delay := now.Sub(sampled.Add(d.correction))
	if d.events++; d.events == 1 {
		d.since, d.least = now, delay
	}
	d.least = min(d.least, delay)
	if now.Sub(d.since) >= window && d.events >= leastEvents {
		if d.least.Abs() > smallest && (!d.bounded || d.least.Abs() < largest) {
			d.correction += d.least
		}
		d.events = 0
	}
	return sampled.Add(d.correction)
}

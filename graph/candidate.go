package graph

import (
	"cmp"
	"math"
	"slices"
)

const (
	// trialSeconds covers two multiframes of TETRA, the slowest to identify itself.
	trialSeconds = 2.5
	// A signal that is none of ours rests, twice as long after each trial.
	firstRestSeconds, longestRestSeconds = 4, 64
	// goneSeconds without a sighting end a trial that has found nothing, and
	// forgottenSeconds end a rest.
	goneSeconds, forgottenSeconds = 0.4, 8
	// silentSeconds without a block let a carrier's frequency be tried afresh.
	silentSeconds = 0.5
	// A resting signal is tried at once if it grows by newLevel times, or comes back
	// with clearProminence, since either may be another transmitter.
	newLevel, clearProminence = 3, 6
)

// candidate is a signal that has not been identified. It is on trial while it has
// chains, and otherwise resting.
type candidate struct {
	signal
	chains []*chain
	// seen is when the finder last saw it, and until is the end of its trial or rest.
	seen, until float64
	trials      int
}

// matches reports whether a sighting is this signal. A trial is held to a closer
// match, because its filters are centred on it.
func (c *candidate) matches(s signal) bool {
	radius := max(1000, c.widthHz/8)
	if len(c.chains) == 0 {
		radius = max(2000, c.widthHz/3)
	}
	return math.Abs(s.hz-c.hz) < radius
}

// discover matches the signals of the newest batch to carriers and candidates.
func (b *band) discover() {
	if b.in.finder == nil {
		b.sighted(signal{})
		return
	}
	signals := b.newest().signals
	for _, s := range signals {
		b.sighted(s)
	}
	b.tally.sightings += len(signals)
	if b.narrow && len(signals) == 0 && len(b.carriers) == 0 {
		// A carrier that fills a narrow recording makes no hump.
		b.sighted(signal{})
	}
}

func (b *band) sighted(s signal) {
	var incumbent *carrier
	for _, c := range b.carriers {
		if c.covers(s.hz) {
			if c.sighted(s, b.now); b.now-c.lastBlock < silentSeconds {
				return
			}
			incumbent = c
		}
	}
	at := slices.IndexFunc(b.candidates, func(c *candidate) bool { return c.matches(s) })
	if at < 0 {
		if len(b.candidates)+len(b.carriers) >= maxSignals {
			b.warnOnce("too_many_signals", true, "the band holds more signals than can be followed; the newest are ignored")
			return
		}
		at, b.candidates = len(b.candidates), append(b.candidates, &candidate{signal: s})
		b.tally.signals++
	}
	c := b.candidates[at]
	returned := b.now-c.seen > goneSeconds && s.prominence > clearProminence
	c.seen = b.now
	switch {
	case b.overload.refuses(b):
	case len(c.chains) > 0:
		c.level, c.snrDB = max(c.level, s.level), max(c.snrDB, s.snrDB)
		b.widenTrial(c, s, incumbent)
	case c.trials == 0 || b.now >= c.until || returned || s.level > newLevel*c.level:
		c.signal, c.until = s, b.now+trialSeconds
		c.trials++
		b.widenTrial(c, s, incumbent)
	}
}

// widenTrial starts the hypotheses that a sighting allows and that are not running.
// A signal's width can change, as when a bare carrier starts to be modulated.
func (b *band) widenTrial(c *candidate, s signal, incumbent *carrier) {
	const tolerance, nearDCHz, sameTuningHz = 1.3, 400, 800
	first := max(b.newest().index-lookBackBatches, b.history[0].index)
	for _, h := range b.hypotheses {
		plausible := s.widthHz*tolerance >= h.mode.minWidthHz && s.widthHz <= h.mode.maxWidthHz*tolerance
		if !plausible && !b.narrow && c.trials == 1 ||
			incumbent != nil && incumbent.duplicates(h, s.hz, sameTuningHz) ||
			slices.ContainsFunc(c.chains, func(running *chain) bool { return running.hypothesis == h }) {
			continue
		}
		if h.mode.carrierLine && h.iqFilter != nil && math.Abs(s.hz) < nearDCHz {
			// The line at 0 Hz may be the carrier's own or the receiver's.
			keeper := newChain(b.in, h, b.detail, s.hz, first)
			keeper.keepsDC, c.chains = true, append(c.chains, keeper)
		}
		c.chains = append(c.chains, newChain(b.in, h, b.detail, s.hz, first))
	}
}

// winner returns the confirmed chain with the most blocks, or nil.
func (c *candidate) winner() *chain {
	var best *chain
	for _, ch := range c.chains {
		if ch.status.confirmed && ch.failure == nil && (best == nil || ch.status.Blocks > best.status.Blocks) {
			best = ch
		}
	}
	return best
}

// retuneConfirmed gives each winner that turns out to be mistuned a rival that
// replays the same samples on frequency, and reports whether there are any.
func (b *band) retuneConfirmed() (started bool) {
	const mistunedHz = 150
	for _, c := range b.candidates {
		w := c.winner()
		if w == nil || math.Abs(w.errorHz()) < mistunedHz || w.first < b.history[0].index {
			continue
		}
		rival := newChain(b.in, w.hypothesis, b.detail, w.hz(), w.first)
		rival.keepsDC, c.chains, started = w.keepsDC, []*chain{rival, w}, true
	}
	return started
}

// judgeCandidates ends the trials that have an outcome, the strongest signal first
// so that a carrier is known before its ghosts.
func (b *band) judgeCandidates() {
	slices.SortStableFunc(b.candidates, func(x, y *candidate) int { return cmp.Compare(y.level, x.level) })
	kept := b.candidates[:0]
	for _, c := range b.candidates {
		if b.judge(c) {
			kept = append(kept, c)
		}
	}
	clear(b.candidates[len(kept):])
	b.candidates = kept
}

// judge reports whether the candidate remains one.
func (b *band) judge(c *candidate) bool {
	if len(c.chains) == 0 {
		return b.now-c.seen < forgottenSeconds
	}
	w, hz := c.winner(), c.hz
	if w != nil {
		hz = w.hz()
	}
	if slices.ContainsFunc(b.carriers, func(other *carrier) bool { return b.now-other.lastBlock < silentSeconds && other.covers(hz) }) {
		return false
	}
	if w != nil && !b.isImage(c, w) {
		b.adopt(c, w)
		return false
	}
	c.chains = slices.DeleteFunc(c.chains, func(ch *chain) bool { return ch.failure != nil })
	promising := false
	for _, ch := range c.chains {
		ch.dropEventsBefore(b.now - maxHoldSeconds)
		promising = promising || ch.status.Blocks > 0
	}
	gone := b.now-c.seen > goneSeconds && (!promising || b.now > c.until)
	if w != nil || gone || b.now > c.until && !b.narrow {
		b.tally.failedTrial(c)
		c.chains = nil
		c.until = b.now + min(firstRestSeconds*math.Exp2(float64(c.trials-1)), longestRestSeconds)
		return !b.narrow || w != nil
	}
	return true
}

// isImage recognises the weak, inverted copy of a carrier that a receiver's IQ
// imbalance puts on the other side of the centre.
func (b *band) isImage(c *candidate, w *chain) bool {
	const mirrorHz, weaker = 500, 100
	return slices.ContainsFunc(b.carriers, func(original *carrier) bool {
		return original.chain.mode == w.mode && original.chain.isInverted() != w.isInverted() &&
			math.Abs(original.hz+w.hz()) < mirrorHz && original.level > weaker*c.level
	})
}

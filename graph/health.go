package graph

import (
	"fmt"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/kernel"
	"github.com/trunkwave/trunkwave/l3"
)

// health is what has been seen of the samples so far.
type health struct {
	samples, lost int64
	// invalid counts parts that were not finite or absurdly large.
	invalid int64
	// inspected counts a sample of the samples, and zero those that were nothing.
	inspected, zero int64
	// latest is of the newest batch, and is empty if silence stood in for any of it.
	latest levels
	// gapEnd is the number of the first sample after the last gap.
	gapEnd int64
}

// levels counts inspected samples: all, those at full scale, those within a step or
// two of zero on an 8-bit scale, and those too fine for that scale.
type levels struct {
	all, clipped, faint, fine float64
}

func (h *health) count(b *batch, batchLength int) {
	h.samples += int64(b.skipped) * int64(batchLength)
	for _, g := range b.gaps {
		h.lost, h.gapEnd = h.lost+g.Samples, h.samples+int64(g.at)+g.Samples
	}
	h.samples += int64(len(b.samples))
}

// inspect counts what is wrong with the samples, and zeroes what would poison
// the filters.
func (h *health) inspect(samples []complex64, info hw.Info) {
	const (
		// The square of a sum of a million of these still fits a float32.
		huge            = 1e12
		fullScale, step = 0.99, 1.0 / 128
		stride          = 61
	)
	if !info.Integer {
		h.invalid += int64(kernel.ZeroBeyond(dsp.Parts(samples), huge))
	}
	r := &h.latest
	if *r = (levels{}); h.gapEnd > h.samples-int64(len(samples)) {
		return
	}
	for i := 0; i < len(samples); i += stride {
		h.inspected++
		if samples[i] == 0 {
			h.zero++
		}
		r.all++
		switch size := max(real(samples[i]), -real(samples[i])); {
		case size > fullScale:
			r.clipped++
		case size > 0 && size < 0.4*step:
			r.fine++
		case size < 1.1*step:
			r.faint++
		}
	}
}

// inputWatch is what the band remembers of its input's troubles.
type inputWatch struct {
	// recent covers about the last second, so that a change of gain shows.
	recent        levels
	clipping, low trouble
	losses        losses
	advised       bool
}

// trouble is reported when it begins, and on a radio again if it has been away for long.
type trouble struct {
	seen   bool
	seenAt float64
}

func (t *trouble) isNews(present bool, b *band) bool {
	const forgetSeconds = 600
	news := present && (!t.seen || b.isLive() && b.now-t.seenAt > forgetSeconds)
	if present {
		t.seen, t.seenAt = true, b.now
	}
	return news
}

func (b *band) isLive() bool {
	_, live := b.in.source.(hw.Live)
	return live
}

// watchInput warns of trouble with the samples.
func (b *band) watchInput() {
	// A radio has no end at which to say why nothing was decoded.
	const patienceSeconds = 15
	h := b.newest().health
	b.watchLosses()
	b.warnOnce("invalid_samples", h.invalid > 0,
		"some samples are not finite or are absurdly large, and were read as zero: the file is damaged or its format is not the one given")
	b.watchLevels()
	if b.isLive() && !b.watch.advised && b.numbered == 0 && !b.newest().last && float64(h.samples-h.lost) > patienceSeconds*b.in.info.Rate {
		b.watch.advised = true
		b.warn(b.tally.diagnose(b))
	}
}

func (b *band) watchLevels() {
	const (
		// Clipping now and then does no harm to a constant envelope.
		clippedShare, faintShare, enoughSeen = 0.02, 0.95, 200
		fade                                 = 1 - batchSeconds
		// A radio is given time to find its gain.
		settleSeconds = 1.5
	)
	h, w, r := b.newest().health, &b.watch, &b.watch.recent
	if !b.in.info.Integer || b.isLive() && b.now < settleSeconds {
		return
	}
	*r = levels{r.all*fade + h.latest.all, r.clipped*fade + h.latest.clipped, r.faint*fade + h.latest.faint, r.fine*fade + h.latest.fine}
	if r.all <= enoughSeen && !b.newest().last {
		return
	}
	if w.clipping.isNews(r.clipped > clippedShare*r.all, b) {
		cure := "lower the gain, or check whether the samples are signed or unsigned"
		if b.isLive() {
			cure = "lower the gain, or add an attenuator or a filter"
		}
		b.warn("clipping", "the input is clipping: "+cure)
	}
	// Silence between bursts says nothing of the gain.
	silent := float64(h.zero) >= 0.9*float64(h.inspected)
	if w.low.isNews(b.in.info.Signal == hw.IQ && r.fine == 0 && r.faint > faintShare*r.all && !silent, b) {
		b.warn("low_gain", "the input barely moves the converter, so weak carriers are lost: raise the gain")
	}
}

// losses gathers gaps that follow one another, so that an outage or an overload gives
// a few warnings and not a flood. Together the warnings count every lost sample.
type losses struct {
	untold hw.Gap
	// While losses go on they are next told at dueAt, after a wait that doubles.
	dueAt, wait float64
}

func (b *band) watchLosses() {
	const firstWait, longestWait, overSeconds = 10, 600, 2
	l, newest, rate := &b.watch.losses, b.newest(), max(b.in.info.Rate, 1)
	tell := func(t float64, lost hw.Gap, more string) {
		b.events = append(b.events, &l3.Warning{
			Header: l3.Header{T: t}, Code: "samples_lost",
			Text: fmt.Sprintf("%d %ssamples (%.3f s) were lost: %s", lost.Samples, more, float64(lost.Samples)/rate, lost.Cause),
		})
	}
	for _, g := range newest.gaps {
		if l.wait > 0 && b.isLive() {
			l.untold = hw.Gap{Samples: l.untold.Samples + g.Samples, Cause: g.Cause}
			continue
		}
		tell(b.in.startOf(newest.index)+float64(g.at)/rate, g.Gap, "")
		l.dueAt, l.wait = b.now+firstWait, firstWait
	}
	over := newest.last || b.now-float64(newest.health.gapEnd)/rate > overSeconds
	if l.untold.Samples > 0 && (over || b.now >= l.dueAt) {
		tell(b.now, l.untold, "more ")
		l.untold, l.wait = hw.Gap{}, min(2*l.wait, longestWait)
		l.dueAt = b.now + l.wait
	}
	if over {
		l.wait = 0
	}
}

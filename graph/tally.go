package graph

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// maxListedCarriers bounds the summary of a long run. Later ones are only counted.
const maxListedCarriers = 1000

// tally keeps the counts for the summary, and works out from them how far a signal
// got when nothing was decoded.
type tally struct {
	summary            l3.Summary
	signals, sightings int
	// nearest is the protocol whose failed trial met the most syncs, and nearestHz
	// is where.
	nearest      string
	nearestHz    float64
	nearestSyncs int
}

func add(total *l3.Counts, more l3.Counts) {
	total.Syncs += more.Syncs
	total.Blocks += more.Blocks
	total.FailedBlocks += more.FailedBlocks
}

func (t *tally) carrier(c *carrier, b *band) {
	add(&t.summary.Counts, c.chain.status.Counts)
	if len(t.summary.Carriers) < maxListedCarriers {
		t.summary.Carriers = append(t.summary.Carriers, b.summarise(c))
	}
}

func (b *band) summarise(c *carrier) l3.CarrierSummary {
	h := b.place(l3.Header{}, c)
	return l3.CarrierSummary{
		Carrier: c.number, Protocol: h.Protocol, OffsetHz: h.OffsetHz.Value, FreqHz: h.FreqHz,
		SNR: c.snr(b.in.info), Inverted: c.chain.isInverted(), Counts: c.chain.status.Counts,
	}
}

func (t *tally) failedTrial(c *candidate) {
	// Noise gives a false sync about once a second; a real signal gives dozens.
	const realSyncsPerSecond, fewest = 5, 4
	if len(c.chains) == 0 {
		return
	}
	best := slices.MaxFunc(c.chains, func(x, y *chain) int { return cmp.Compare(x.status.Syncs, y.status.Syncs) })
	add(&t.summary.Unidentified, best.status.Counts)
	if syncs := best.status.Syncs; syncs > max(t.nearestSyncs, fewest) && float64(syncs) > realSyncsPerSecond*best.status.now {
		t.nearest, t.nearestHz, t.nearestSyncs = best.protocol.name, c.hz, syncs
	}
}

func (t *tally) finish(b *band) *l3.Summary {
	if b.numbered == 0 {
		b.warn(t.diagnose(b))
	}
	s := &t.summary
	s.T, s.Samples, s.Signals = b.now, b.newest().health.samples, t.signals
	s.LostSamples, s.PPM = b.newest().health.lost, b.crystal.ppm
	s.Carriers = append([]l3.CarrierSummary{}, s.Carriers...)
	slices.SortFunc(s.Carriers, func(x, y l3.CarrierSummary) int { return x.Carrier - y.Carrier })
	return s
}

func (t *tally) diagnose(b *band) (code, text string) {
	const shortestSeconds = 0.1
	h, signal := b.newest().health, b.in.info.Signal
	switch {
	case h.zero == h.inspected && signal != hw.Bits:
		return "silence", "nothing decoded: the input is silent; check the recorder and what feeds it"
	case b.now < shortestSeconds:
		return "too_short", fmt.Sprintf("nothing decoded: the input lasts only %.0f ms; check the rate, or record for longer", b.now*1e3)
	case t.nearest != "":
		return "checks_failing", fmt.Sprintf("nothing decoded: %s sync was found %d times at %+.0f Hz, but no block passed its check; "+
			"the signal is too weak or distorted: try a better antenna, another gain, or unfiltered audio", t.nearest, t.nearestSyncs, t.nearestHz)
	case signal == hw.Bits:
		return "no_sync", "nothing decoded: no sync in the bits; check the protocol, and that each byte holds one bit"
	case signal == hw.Audio:
		return "no_sync", "nothing decoded: no sync in the audio; it must come straight from the discriminator, " +
			"without filters or squelch, at the rate given"
	case t.sightings == 0:
		return "no_carrier", "nothing decoded: no carrier stands above the noise; check the frequency, the antenna and the gain, " +
			"and that the format is right"
	}
	return "no_sync", "nothing decoded: there are carriers, but none has the sync of a known protocol; " +
		"they are something else, or the rate or the format is wrong"
}

package graph

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// health is what has been seen of the samples so far.
type health struct {
	samples, lost int64
	// invalid counts parts that were not finite or absurdly large.
	invalid int64
	// inspected counts a sample of the samples, and zero those that were nothing.
	inspected, zero int64
	// recent covers about the last second, so that a change of gain shows.
	recent levels
}

// levels counts inspected samples: all, those at full scale, those within a step or
// two of zero on an 8-bit scale, and those too fine for that scale.
type levels struct {
	all, clipped, faint, fine float64
}

func (h *health) count(b *batch, batchLength int) {
	h.samples += int64(b.skipped)*int64(batchLength) + int64(len(b.samples))
	for _, g := range b.gaps {
		h.lost += g.Samples
	}
}

// inspect counts what is wrong with the samples, and zeroes what would poison
// the filters.
func (h *health) inspect(samples []complex64, info hw.Info) {
	const (
		// The square of a sum of a million of these still fits a float32.
		huge            = 1e12
		fullScale, step = 0.99, 1.0 / 128
		stride, fade    = 61, 1 - batchSeconds
	)
	if !info.Integer {
		parts := dsp.Parts(samples)
		for i, part := range parts {
			if math.Float32bits(part)<<1 > math.Float32bits(huge)<<1 {
				parts[i] = 0
				h.invalid++
			}
		}
	}
	r := &h.recent
	*r = levels{r.all * fade, r.clipped * fade, r.faint * fade, r.fine * fade}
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

// watchInput warns of trouble with the samples: of each gap, and once of the rest.
func (b *band) watchInput() {
	// Clipping now and then does no harm to a constant envelope.
	const clippedShare, faintShare, enoughSeen = 0.02, 0.95, 200
	newest, info := b.newest(), b.in.info
	for _, g := range newest.gaps {
		b.events = append(b.events, &l3.Warning{
			Header: l3.Header{T: b.in.startOf(newest.index) + float64(g.at)/max(info.Rate, 1)}, Code: "samples_lost",
			Text: fmt.Sprintf("%d samples (%.3f s) were lost: %s", g.Samples, float64(g.Samples)/info.Rate, g.Cause),
		})
	}
	h, recent := newest.health, newest.health.recent
	judged := info.Integer && (recent.all > enoughSeen || newest.last)
	b.warnOnce("invalid_samples", h.invalid > 0,
		"some samples are not finite or are absurdly large, and were read as zero: the file is damaged or its format is not the one given")
	b.warnOnce("clipping", judged && recent.clipped > clippedShare*recent.all,
		"the input is clipping: lower the gain, or check whether the samples are signed or unsigned")
	// Silence between bursts or in a gap says nothing of the gain.
	b.warnOnce("low_gain", judged && info.Signal == hw.IQ && recent.fine == 0 && recent.faint > faintShare*recent.all &&
		h.lost == 0 && float64(h.zero) < 0.9*float64(h.inspected),
		"the input barely moves the converter, so weak carriers are lost: raise the gain")
}

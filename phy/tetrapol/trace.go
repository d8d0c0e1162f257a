package tetrapol

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// trace holds the demodulator's recent output. Positions count bits from the start
// of the input.
type trace struct {
	levels []float32
	first  int64 // position of levels[0]
	marks  []mark
	// hard is set when the levels are another modem's bits, whose marks say nothing.
	hard bool
}

// mark describes the levels from a position on.
type mark struct {
	at                  int64
	time, offsetHz, snr float64
}

func (t *trace) end() int64 { return t.first + int64(len(t.levels)) }

func (t *trace) add(run modem.GMSKRun) {
	t.marks = append(t.marks, mark{t.end(), run.Start, run.OffsetHz, run.SNR})
	t.levels = append(t.levels, run.Levels...)
}

// forget drops what lies before a position, once there is enough of it to be worth
// the copy.
func (t *trace) forget(before int64) {
	if before-t.first < 16*FrameBits {
		return
	}
	t.levels, t.first = t.levels[:copy(t.levels, t.levels[before-t.first:])], before
	t.marks = t.marks[:copy(t.marks, t.marks[t.markIndex(before):])]
}

func (t *trace) markIndex(at int64) int {
	i := len(t.marks) - 1
	for i > 0 && t.marks[i].at > at {
		i--
	}
	return i
}

// describe returns the conditions in the middle of the frame at a position, with
// the time of its start.
func (t *trace) describe(at int64) mark {
	m := t.marks[t.markIndex(at+FrameBits/2)]
	m.time = max(0, m.time+float64(at-m.at)/modem.GMSKBitRate)
	return m
}

// bestSNR is the highest Es/N0 of the runs that hold the levels between two
// positions.
func (t *trace) bestSNR(from, to int64) (best float64) {
	for _, m := range t.marks[t.markIndex(from) : t.markIndex(to)+1] {
		best = max(best, m.snr)
	}
	return best
}

// headerFit says how well a header fits at a position, from -1 to 1, in a downlink's
// polarity and the mirrored one. The sign is that of the levels, which is arbitrary.
func (t *trace) headerFit(at int64) (upright, mirrored float32) {
	var sums [2]float32
	weight := float32(1e-30)
	for k, level := range (*[headerBits]float32)(t.levels[at-t.first:]) {
		sums[k&1] += level * (1 - 2*float32(header[k]))
		weight += magnitude(level)
	}
	return (sums[0] + sums[1]) / weight, (sums[0] - sums[1]) / weight
}

func magnitude(level float32) float32 {
	return math.Float32frombits(math.Float32bits(level) &^ (1 << 31))
}

// headerFitAs is headerFit for one polarity.
func (t *trace) headerFitAs(at int64, mirror bool) float32 {
	upright, mirrored := t.headerFit(at)
	if mirror {
		return mirrored
	}
	return upright
}

const (
	// slipAllowance bounds the evidence that a bad header costs, since a slip of the
	// carrier's phase or one wrong hard bit can spoil it whole.
	slipAllowance = 4
	// A strong frame's soft bits follow the demodulator's own scale, at half its
	// confidence, up to a few times their nominal size.
	softPerLevel, mostBoost = 3, 3
)

// frame writes the soft body of the frame at a position, and returns the evidence
// from its header.
func (t *trace) frame(body *softBody, at int64, mirrored bool) float64 {
	levels := (*[FrameBits]float32)(t.levels[at-t.first:])
	weight := float32(1e-30)
	for _, level := range levels {
		weight += magnitude(level)
	}
	// The faded part of a strong frame is surer than its share of the weight says.
	nominal := float32(fec.Nominal) * FrameBits / weight
	scales := [2]float32{min(max(nominal, softPerLevel), mostBoost*nominal)}
	if t.headerFitAs(at, mirrored) < 0 {
		scales[0] = -scales[0]
	}
	// Mirroring turns every change into none and back, so inverts every other level.
	scales[1] = scales[0] * (1 - 2*float32(bitOf(mirrored)))

	var soft [headerBits]fec.Soft
	for k := range soft {
		soft[k] = fec.Quantize(levels[k] * scales[k&1])
	}
	for j := range body {
		body[j] = fec.Quantize(levels[headerBits+j] * scales[j&1])
	}
	const signChoice = 1
	return max(evidenceOf(soft[:], fec.Compare(header[:], soft[:]).Penalty)-signChoice, -slipAllowance)
}

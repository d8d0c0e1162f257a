package modem

import (
	"math"
	"slices"
)

const (
	// gmskRMSTurn is the root mean square of the phase step from sample to sample,
	// in radians, for random bits.
	gmskRMSTurn = 0.535
	// gmskScaleStep is the ratio between the scales that are tried.
	gmskScaleStep = 1.04
	// The scales that are tried when there is no signal to follow, as powers of the
	// step about the one that the audio's power implies. Noise adds to that power.
	gmskLeastScale, gmskMostScale = -2, 16
)

// gmskRemodulator turns discriminator audio back into IQ, so that the coherent
// detector serves both and the discriminator's clicks become whole turns, which
// do no harm. The audio's scale is the one that gives the strongest lines.
type gmskRemodulator struct {
	held []float32
	// scale is in radians for each unit of audio, and zero until lines are seen.
	scale float64

	phase       [gmskSpan]float64
	trial, best [gmskSpan]complex64
	lines       gmskLines
}

// newGMSKRemodulator returns a remodulator for audio that starts with first. The
// silence before that must not be a step away from the audio's offset.
func newGMSKRemodulator(first float32) *gmskRemodulator {
	return &gmskRemodulator{held: slices.Repeat([]float32{first}, gmskSpan)[:gmskLead+gmskFilterReach]}
}

// silence returns samples at the audio's offset.
func (r *gmskRemodulator) silence(count int) []float32 {
	return slices.Repeat([]float32{float32(gmskMean(r.held))}, count)
}

func gmskMean(audio []float32) float64 {
	var sum float64
	for _, sample := range audio {
		sum += float64(sample)
	}
	return sum / float64(max(len(audio), 1))
}

// remodulate returns the IQ of a window, and its lines.
func (r *gmskRemodulator) remodulate(window []float32, clock *gmskClock) ([]complex64, *gmskLines) {
	mean := gmskMean(window)
	var phase, energy float64
	for i, sample := range window {
		step := float64(sample) - mean
		phase, energy = phase+step, energy+step*step
		r.phase[i] = phase
	}
	r.best, r.lines = [gmskSpan]complex64{}, gmskLines{}
	if energy == 0 {
		return r.best[:], &r.lines
	}
	var scale float64
	try := func(centre float64, least, most, stride int) {
		for power := least; power <= most; power += stride {
			candidate := centre * math.Pow(gmskScaleStep, float64(power))
			if lines := clock.measure(r.turn(candidate)); lines.peak > r.lines.peak {
				r.best, r.lines, scale = r.trial, *lines, candidate
			}
		}
	}
	if r.scale != 0 {
		try(r.scale, -1, 1, 1)
	}
	implied := gmskRMSTurn / math.Sqrt(energy/gmskSpan)
	if !r.lines.clear() {
		try(implied, gmskLeastScale, gmskMostScale, 2)
	}
	if r.lines.clear() {
		r.scale = scale
	}
	return r.best[:], &r.lines
}

func (r *gmskRemodulator) turn(scale float64) []complex64 {
	circle := gmskCircle()
	for i, phase := range &r.phase {
		r.trial[i] = circle[int64(phase*scale*(gmskCirclePoints/(2*math.Pi)))&(gmskCirclePoints-1)]
	}
	return r.trial[:]
}

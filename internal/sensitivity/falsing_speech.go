package sensitivity

import (
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/dsp"
)

// analogueOver returns about so many seconds of one talker on narrow FM, a little
// off frequency, with a CTCSS tone more often than not.
func analogueOver(seconds float64, rng *rand.Rand) []complex64 {
	const peakHz, lowestToneHz, highestToneHz = 2200, 67, 254
	var voice []float32
	for pitchHz := between(85, 250, rng); float64(len(voice)) < seconds*decoyRate; {
		if voice = appendSyllable(voice, pitchHz, rng); rng.IntN(4) == 0 {
			voice = append(voice, make([]float32, int(between(0.05, 0.8, rng)*decoyRate))...)
		}
	}
	offsetHz, toneHz, toneDeviationHz := between(-800, 800, rng), between(lowestToneHz, highestToneHz, rng), 350.0
	if rng.IntN(4) == 0 {
		toneDeviationHz = 0
	}
	// A transmitter clips the voice, then filters off the splatter.
	splatter, gain := newResonator(1500, 3000), between(0.3, 1, rng)
	for i, level := range voice {
		clipped := splatter.next(min(max(gain*float64(level), -1), 1))
		voice[i] = float32(offsetHz + peakHz*clipped + toneDeviationHz*math.Sin(2*math.Pi*toneHz*float64(i)/decoyRate))
	}
	return dsp.NewOscillator(decoyRate).Modulate(nil, voice)
}

// appendSyllable rings three formants with a gliding pitch, or with breath. Its
// level peaks at about 1 rms.
func appendSyllable(dst []float32, pitchHz float64, rng *rand.Rand) []float32 {
	formants := [...]resonator{
		newResonator(between(270, 850, rng), 80), newResonator(between(850, 2300, rng), 110), newResonator(between(2300, 3000, rng), 160),
	}
	sound, voiced := make([]float64, int(between(0.08, 0.3, rng)*decoyRate)), rng.IntN(5) > 0
	from, to := pitchHz*between(0.85, 1.15, rng), pitchHz*between(0.85, 1.15, rng)
	var cycle, last, energy float64
	for i := range sound {
		x := 0.0
		if cycle += (from + (to-from)*float64(i)/float64(len(sound))) / decoyRate; !voiced {
			x = rng.NormFloat64()
		} else if cycle >= 1 {
			cycle, x = cycle-1, 1
		}
		for f := range formants {
			x = formants[f].next(x)
		}
		sound[i], last = x-last, x // pre-emphasis
		energy += sound[i] * sound[i]
	}
	scale := between(0.4, 1, rng) * math.Sqrt(float64(len(sound))/energy)
	for i, x := range sound {
		along := float64(i) / float64(len(sound))
		dst = append(dst, float32(scale*x*4*along*(1-along)))
	}
	return dst
}

// resonator has two poles, and a gain of 1 at DC.
type resonator struct{ a1, a2, y1, y2 float64 }

func newResonator(hz, widthHz float64) resonator {
	radius := math.Exp(-math.Pi * widthHz / decoyRate)
	return resonator{a1: 2 * radius * math.Cos(2*math.Pi*hz/decoyRate), a2: -radius * radius}
}

func (r *resonator) next(x float64) float64 {
	r.y1, r.y2 = (1-r.a1-r.a2)*x+r.a1*r.y1+r.a2*r.y2, r.y1
	return r.y1
}

package radio

import (
	"math"
	"slices"
)

// nearestGain returns the step that is closest to db.
func nearestGain(steps []float64, db float64) float64 {
	return slices.MinFunc(steps, func(x, y float64) int {
		return int(math.Copysign(1, math.Abs(x-db)-math.Abs(y-db)))
	})
}

// fixedGain rounds a gain that the user chose.
func fixedGain(steps []float64, db float64) (float64, error) {
	const tolerance = 3
	if len(steps) == 0 {
		return 0, settingsErrorf("its gain cannot be set")
	}
	if lowest, highest := steps[0], steps[len(steps)-1]; !(db >= lowest-tolerance && db <= highest+tolerance) {
		return 0, settingsErrorf("a gain of %g dB is outside its range, %g to %g dB", db, lowest, highest)
	}
	return nearestGain(steps, db), nil
}

// meter measures the in-phase part of some of the samples.
type meter struct {
	count, clipped, sum, squares float64
}

func (m *meter) add(block []byte, levels *[256]float32) {
	const stride, fullScale = 61 * sampleBytes, 0.99
	for i := 0; i < len(block); i += stride {
		level := float64(levels[block[i]])
		m.count, m.sum, m.squares = m.count+1, m.sum+level, m.squares+level*level
		if math.Abs(level) > fullScale {
			m.clipped++
		}
	}
}

// deviation leaves out the receiver's DC offset.
func (m meter) deviation() float64 {
	return math.Sqrt(max(0, m.squares/m.count-m.sum*m.sum/m.count/m.count))
}

// gainControl keeps the signal between the converter's noise and its clipping. Each
// change can spoil a burst, so it rests anywhere in that window of about 20 dB. The
// tuners' own control drives the converter into clipping and pumps with each burst.
type gainControl struct {
	steps []float64
	// settling is set while the samples may be from before a change.
	settling bool
	// hold counts the measurements to wait before the gain may rise again.
	hold int
}

// next takes the measurement of one tick and returns the gain for the next.
func (g *gainControl) next(db float64, m meter) float64 {
	const (
		fewest                = 100
		clipping, badClipping = 0.005, 0.2
		// Noise of three steps of the converter is 20 dB above what rounding adds.
		faint = 3.0 / 128
		// One more step would make a loud signal clip.
		loud   = 0.15
		stepDB = 6
		// A strong mobile that has just gone quiet is likely to talk again.
		holdTicks = 120
	)
	g.hold = max(0, g.hold-1)
	if m.count < fewest {
		return db
	}
	if g.settling {
		g.settling = false
		return db
	}
	change := 0.0
	switch share := m.clipped / m.count; {
	case share > badClipping:
		change, g.hold = -2*stepDB, holdTicks
	case share > clipping:
		change, g.hold = -stepDB, holdTicks
	case m.deviation() > loud:
		g.hold = holdTicks
	case m.deviation() < faint && g.hold == 0:
		change = stepDB
	}
	// Only the steps on that side count, as some tuners have wide holes between them.
	beyond := slices.DeleteFunc(slices.Clone(g.steps), func(step float64) bool { return (step-db)*change <= 0 })
	if len(beyond) == 0 {
		return db
	}
	g.settling = true
	return nearestGain(beyond, db+change)
}

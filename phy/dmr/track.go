package dmr

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/modem"
)

// track predicts the bursts of one sender: every slot for a base station, every
// other slot for a mobile.
type track struct {
	// lock places the start of the next burst.
	lock   modem.FSK4Lock
	source Source
	// drift is the sample clock's error, in symbols a slot.
	drift float64
	// proven is set once a burst has made sense.
	proven   bool
	patience int
	// detected is set once the lock comes from the sequence detector.
	detected bool
}

// agrees reports whether a sync is no further from the prediction than noise
// would put it.
func (t *track) agrees(sync modem.FSK4Sync) bool {
	return Source(sync.Pattern) == t.source &&
		math.Abs(sync.At-t.lock.At) < 0.25 &&
		math.Abs(sync.Centre-t.lock.Centre) < 0.6*t.lock.Unit &&
		math.Abs(sync.Unit/t.lock.Unit-1) < 0.25
}

// update moves the lock towards a burst's own fit, the further the cleaner it was.
func (t *track) update(fit modem.FSK4Lock, residual float64, anew, detected bool) {
	const (
		// Levels spread evenly between the decisions leave a third.
		hopeless     = 0.42
		clean        = 0.04
		detectedGain = 0.5
		driftGain    = 0.05
		maxDrift     = 1e-3 * slotSymbols
	)
	if anew || detected && !t.detected {
		t.lock, t.detected = fit, detected
		return
	}
	gain := min(max(clean/residual, 0.3), 1)
	if detected {
		gain = detectedGain
	} else if residual > hopeless {
		return
	}
	late := fit.At - t.lock.At
	t.drift = min(max(t.drift+driftGain*gain*late, -maxDrift), maxDrift)
	t.lock.At += gain * late
	t.lock.Centre += gain * (fit.Centre - t.lock.Centre)
	t.lock.Unit += gain * gain * (fit.Unit - t.lock.Unit)
}

func (t *track) advance(sensible, alive bool) {
	slots := 2
	if t.source == BaseStation {
		slots = 1
	}
	t.lock.At += float64(slots) * (slotSymbols + t.drift)
	t.proven = t.proven || sensible
	switch {
	case t.source == ReverseChannel:
		t.patience = 0
	case sensible:
		t.patience = provenPatience
	case alive:
		// A voice superframe is twelve slots from one sync to the next.
		t.patience = max(t.patience, 13)
	default:
		t.patience -= slots
	}
}

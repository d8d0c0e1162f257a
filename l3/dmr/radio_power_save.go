package dmr

import "math"

// sleep is a radio's power save (6.4.7).
type sleep struct {
	// request is 0 unless the site has agreed, with an offset.
	request, offset uint8
	// origin is a time at which the common slot counter was 0.
	origin       float64
	synchronized bool
	awakeUntil   float64
}

// synchronize takes a short LC that was completed at the time t, in its fourth slot.
func (s *sleep) synchronize(p *SystemParameters, t float64) {
	s.origin, s.synchronized = t-(2*float64(p.SlotCounter)+1.5)*frameSeconds, true
}

// period is the seconds from one wake to the next, or 0.
func (s *sleep) period() float64 {
	if s.request == 0 {
		return 0
	}
	return 8 * frameSeconds * float64(int(1)<<s.request)
}

func (r *Radio) stayAwake() { r.sleep.awakeUntil = r.now + r.timer(tAwake) }

func (r *Radio) asleep(t float64) bool {
	s := &r.sleep
	if s.request == 0 || !s.synchronized || r.now < s.awakeUntil || !r.atRest(radioInput{}) {
		return false
	}
	slot := int(math.Round(2 * (t - s.origin) / frameSeconds))
	return !powerSaveAwake(slot/2, s.request, s.offset)
}

package l3

// Recall gives the tracker the channels that earlier runs learnt. It is asked each time
// that a site describes itself, and returns that site's map from number to hertz, or
// nil. What the site announces or is then heard to do comes first.
func (t *Tracker) Recall(learnt func(*System) map[int]int64) { t.sites.learnt = learnt }

func (d *siteDirectory) recall(s *site, e *System) {
	if d.learnt == nil {
		return
	}
	for number, hertz := range d.learnt(e) {
		if known := s.channels[number]; known.FreqHz == 0 && !known.OffsetHz.Known {
			s.put(Channel{Number: number, FreqHz: hertz, Origin: Learnt})
		}
	}
}

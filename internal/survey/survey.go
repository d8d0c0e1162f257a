// Package survey plans a sweep of a radio, and gathers the carriers of its steps
// into systems.
package survey

import (
	"cmp"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

const (
	// usableShare of a radio's band is flat and free of aliases.
	usableShare = 0.75
	// overlapHz keeps a carrier on a boundary from falling between two steps.
	overlapHz = 12500
	// Sightings within sameHz are one carrier. Channels are at least 6.25 kHz apart.
	sameHz = 3000
)

// Survey is a sweep and what it has found so far.
type Survey struct {
	fromHz, toHz, spanHz float64
	sightings            []sighting
	ppms                 []float64
}

// sighting is a carrier in one step. Its frequency is by the radio's own crystal.
type sighting struct {
	hz float64
	l3.CarrierSummary
	system l3.System
}

// New plans a sweep at a rate.
func New(fromHz, toHz, rate float64) *Survey {
	return &Survey{fromHz: fromHz, toHz: toHz, spanHz: usableShare * rate}
}

// Steps is the number of steps.
func (s *Survey) Steps() int { return max(1, int(math.Ceil((s.toHz-s.fromHz)/s.spanHz))) }

// Step is one tuning of the radio.
type Step struct {
	CenterHz float64
	survey   *Survey
	widthHz  float64
	systems  map[int]l3.System
}

// Step returns a step, counting from 0.
func (s *Survey) Step(index int) *Step {
	width := (s.toHz - s.fromHz) / float64(s.Steps())
	centre := 1e3 * math.Round((s.fromHz+width*(float64(index)+0.5))/1e3)
	return &Step{CenterHz: centre, survey: s, widthHz: width, systems: map[int]l3.System{}}
}

// Handle takes the step's events, up to its summary.
func (s *Step) Handle(e l3.Event) {
	switch e := e.(type) {
	case *l3.System:
		s.systems[e.Carrier] = *e
	case *l3.Summary:
		if e.PPM.Known {
			s.survey.ppms = append(s.survey.ppms, e.PPM.Value)
		}
		// A dongle may be 100 ppm off, which moves a carrier at the end of the range out of it.
		reach := min(s.widthHz/2+100e-6*s.CenterHz, s.survey.spanHz/2) + overlapHz
		for _, c := range e.Carriers {
			if math.Abs(float64(c.OffsetHz)) <= reach {
				s.survey.add(sighting{s.CenterHz + float64(c.OffsetHz), c, s.systems[c.Carrier]})
			}
		}
	}
}

// add keeps the more telling of two sightings of a carrier.
func (s *Survey) add(seen sighting) {
	i := slices.IndexFunc(s.sightings, func(old sighting) bool {
		return old.Protocol == seen.Protocol && math.Abs(old.hz-seen.hz) < sameHz
	})
	if i < 0 {
		s.sightings = append(s.sightings, seen)
	} else if old := s.sightings[i]; cmp.Or(len(seen.system.ID)-len(old.system.ID), seen.Blocks-old.Blocks) > 0 {
		s.sightings[i] = seen
	}
}

// PPM is the median of the steps' estimates of the radio's error, or 0 without any.
func (s *Survey) PPM() float64 {
	if len(s.ppms) == 0 {
		return 0
	}
	slices.Sort(s.ppms)
	return (s.ppms[len(s.ppms)/2] + s.ppms[(len(s.ppms)-1)/2]) / 2
}

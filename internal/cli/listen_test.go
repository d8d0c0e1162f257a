package cli

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

// notedSpeaker keeps what it is given, after waiting for its gate if it has one.
type notedSpeaker struct {
	played []complex64
	gate   chan struct{}
	err    error
}

func (s *notedSpeaker) Write(samples []complex64) error {
	if s.gate != nil {
		<-s.gate
	}
	s.played = append(s.played, samples...)
	return s.err
}

func (*notedSpeaker) Close() error { return nil }

// spokenBy is a tenth of a second whose samples name its call and its carrier.
func spokenBy(t float64, call, carrier int) *l3.Speech {
	return &l3.Speech{
		Header: l3.Header{T: t, Carrier: carrier}, Call: call, Rate: 8000,
		Samples: slices.Repeat([]int16{int16(10*call + carrier)}, 800),
	}
}

func TestListensToOneCallAtATime(t *testing.T) {
	speaker := new(notedSpeaker)
	l := newListener(speaker, false)
	for _, e := range []l3.Event{
		spokenBy(0, 1, 1), spokenBy(0, 1, 2), spokenBy(0.05, 2, 3), spokenBy(0.1, 1, 1),
		&l3.Call{Header: l3.Header{T: 0.2}, Number: 1, Phase: l3.End},
		spokenBy(0.25, 2, 3), spokenBy(1, 3, 4), spokenBy(2, 3, 4),
	} {
		if err := l.Handle(e); err != nil {
			t.Fatal(err)
		}
	}
	if err := l.Close(); err != nil {
		t.Fatal(err)
	}
	counts := map[int]int{}
	for _, sample := range speaker.played {
		counts[int(real(sample)*(1<<15))]++
	}
	if got := fmt.Sprint(counts); got != "map[0:7200 11:1600 23:800 34:800]" {
		t.Errorf("played %s", got)
	}
}

func TestASlowSpeakerNeverHoldsUpARadio(t *testing.T) {
	speaker := &notedSpeaker{gate: make(chan struct{})}
	l := newListener(speaker, true)
	const stretches = 1000
	for i := range stretches {
		if err := l.Handle(spokenBy(float64(i)/10, 1, 1)); err != nil {
			t.Fatal(err)
		}
	}
	close(speaker.gate)
	if err := l.Close(); err != nil || len(speaker.played) > 800*stretches/2 {
		t.Errorf("played %d samples, %v", len(speaker.played), err)
	}
}

func TestAFailedSpeakerIsReported(t *testing.T) {
	gone := errors.New("gone")
	l := newListener(&notedSpeaker{err: gone}, false)
	var err error
	for i := 0; i < 100 && err == nil; i++ {
		err = l.Handle(spokenBy(float64(i)/10, 1, 1))
	}
	if !errors.Is(err, gone) || l.Close() != nil {
		t.Errorf("got %v", err)
	}
}

package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/phy/mpt1327"
)

// listenFlag names the sound card that plays speech, if any.
type listenFlag string

func (f *listenFlag) register(flags *pflag.FlagSet) {
	flags.StringVar((*string)(f), "listen", "", "play analogue calls on the sound card, or on another with --listen=`DEVICE`")
	flags.Lookup("listen").NoOptDefVal = "audio"
}

// open returns nil if nobody listens. A recording is held back to the pace of its
// speech, and a radio is not.
func (f listenFlag) open(live bool) (*listener, error) {
	name := string(f)
	if name == "" {
		return nil, nil
	}
	if name != "audio" && !strings.HasPrefix(name, "audio:") {
		name = "audio:" + name
	}
	speaker, err := radio.OpenSpeaker(name, mpt1327.SpeechRate)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", asUsage(err))
	}
	return newListener(speaker, live), nil
}

// listener plays one call at a time, as a scanner does: the first to speak keeps the
// speaker until it ends or pauses.
type listener struct {
	live bool
	// talker is zero while the speaker is free. Its speech so far ends at spoken.
	talker talker
	spoken float64

	queue chan []complex64
	// done is closed when the playing has ended, and err then says why.
	done chan struct{}
	err  error
}

// talker includes the carrier, as a call may be heard on its uplink and its downlink.
type talker struct {
	input         string
	call, carrier int
}

func newListener(speaker hw.Sink, live bool) *listener {
	// A radio's events can be held for seconds and then come at once.
	queued := 4
	if live {
		queued = 200
	}
	l := &listener{live: live, queue: make(chan []complex64, queued), done: make(chan struct{})}
	go func() {
		defer close(l.done)
		for samples := range l.queue {
			if l.err = speaker.Write(samples); l.err != nil {
				speaker.Close()
				return
			}
		}
		l.err = speaker.Close()
	}()
	return l
}

// Handle and Close do nothing on a nil listener.
func (l *listener) Handle(e l3.Event) error {
	const longestPause = 1.5
	if l == nil {
		return nil
	}
	if h := e.Head(); h.Input == l.talker.input {
		call, isCall := e.(*l3.Call)
		if h.T > l.spoken+longestPause || isCall && call.Phase == l3.End && call.Number == l.talker.call {
			l.talker = talker{}
		}
	}
	if speech, ok := e.(*l3.Speech); ok {
		return l.play(speech)
	}
	return nil
}

func (l *listener) play(s *l3.Speech) error {
	// Silence first gives the sound card a reserve against uneven arrival.
	const leadIn = 0.3
	pause := max(0, min(s.T-l.spoken, leadIn))
	switch who := (talker{s.Input, s.Call, s.Carrier}); l.talker {
	case talker{}:
		l.talker, pause = who, leadIn
	case who:
	default:
		return nil
	}
	l.spoken = s.T + float64(len(s.Samples))/float64(s.Rate)
	samples := make([]complex64, int(pause*float64(s.Rate)))
	for _, sample := range s.Samples {
		samples = append(samples, complex(float32(sample)/(1<<15), 0))
	}
	if l.live && len(l.queue) == cap(l.queue) {
		return nil
	}
	select {
	case l.queue <- samples:
		return nil
	case <-l.done:
		err := l.err
		l.err = nil
		return err
	}
}

// Close plays what is queued, unless that is a radio's backlog.
func (l *listener) Close() error {
	if l == nil {
		return nil
	}
	close(l.queue)
	if l.live {
		for range l.queue {
			continue
		}
	}
	<-l.done
	return l.err
}

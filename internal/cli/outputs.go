package cli

import (
	"errors"
	"io"
	"sync"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/internal/speech"
	"github.com/trunkwave/trunkwave/internal/text"
	"github.com/trunkwave/trunkwave/l3"
)

// outputFlags say where events go.
type outputFlags struct {
	json        bool
	recordAudio string
}

func (f *outputFlags) register(flags *pflag.FlagSet) {
	flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
	flags.StringVar(&f.recordAudio, "record-audio", "", "write each analogue call's speech as a WAV file in `DIR`")
}

// sink takes the events of one input, in order.
type sink interface {
	Handle(l3.Event) error
	Close() error
}

// outputs is where the events of all of a run's inputs go.
type outputs struct {
	flags *outputFlags
	log   zerolog.Logger
	// mutex keeps apart the events of inputs that run at once.
	mutex    sync.Mutex
	printer  *printer
	listener *listener
	// talkgroups is nil unless the user gave a list.
	talkgroups *lists.Talkgroups
}

func (f *outputFlags) open(out io.Writer, log zerolog.Logger) *outputs {
	return &outputs{flags: f, log: log, printer: newPrinter(out, f.json)}
}

func (o *outputs) Close() error { return errors.Join(o.printer.Close(), o.listener.Close()) }

// inputSink takes one input's events to the run's outputs and to sinks of its own.
type inputSink struct {
	*outputs
	// label is empty unless the run has several inputs.
	label     string
	formatter text.Formatter
	own       []sink
	// blocked holds the open calls whose speech the user does not want.
	blocked map[int]bool
}

// forInput returns the sink of one input, which also feeds and closes own.
func (o *outputs) forInput(label string, info hw.Info, own ...sink) (sink, error) {
	s := &inputSink{outputs: o, label: label, own: own, blocked: map[int]bool{}}
	s.formatter = text.Formatter{HasBand: info.Signal == hw.IQ, Talkgroups: o.talkgroups}
	if o.flags.recordAudio != "" {
		recorder, err := speech.NewRecorder(o.flags.recordAudio)
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
		s.own = append(s.own, recorder)
	}
	return s, nil
}

func (s *inputSink) Handle(e l3.Event) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.isBlockedSpeech(e) {
		return nil
	}
	e.Head().Input = s.label
	if warning, ok := e.(*l3.Warning); ok && s.label != "" {
		s.log.Warn().Msgf("%s: %s", s.label, warning.Text)
	} else if ok {
		s.log.Warn().Msg(warning.Text)
	}
	for _, own := range s.own {
		if err := own.Handle(e); err != nil {
			return err
		}
	}
	if err := s.listener.Handle(e); err != nil {
		return err
	}
	return s.printer.printWith(e, &s.formatter)
}

func (s *inputSink) isBlockedSpeech(e l3.Event) bool {
	switch e := e.(type) {
	case *l3.Speech:
		return s.blocked[e.Call]
	case *l3.Call:
		delete(s.blocked, e.Number)
		if group := s.talkgroups.Target(e); group != nil && group.Blocked && e.Phase != l3.End {
			s.blocked[e.Number] = true
		}
	}
	return false
}

func (s *inputSink) Close() (err error) {
	for _, own := range s.own {
		err = errors.Join(err, own.Close())
	}
	return err
}

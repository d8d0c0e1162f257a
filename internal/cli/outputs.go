package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/internal/speech"
	"github.com/trunkwave/trunkwave/internal/sqlite"
	"github.com/trunkwave/trunkwave/internal/text"
	"github.com/trunkwave/trunkwave/l3"
)

// outputFlags say where events go.
type outputFlags struct {
	json        bool
	recordAudio string
	exports     exportFlags
	history     historyFlags
	publish     publishFlags
}

func (f *outputFlags) register(flags *pflag.FlagSet) {
	flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
	flags.StringVar(&f.recordAudio, "record-audio", "", "write each analogue call's speech as a WAV file in `DIR`")
	f.exports.register(flags)
	f.history.register(flags)
	f.publish.register(flags)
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

	// receiver is this program's name in a history.
	receiver string
	// store is nil unless a history is kept.
	store *history.Store
	// unopened is why a history in memory stands in for the file.
	unopened error
	learnt   func(*l3.System) map[int]int64
	// keepers take the entries of a history.
	keepers     []func(history.Entry)
	attachments []attachment
	// checks say what is failing while decoding goes on.
	checks []func() error
	// closers are closed in reverse order, after the last input.
	closers []io.Closer
}

// attachment gives one input a sink of its own, or nil, and may change how that input
// is decoded. PDUs and blocks that only it asks for are not printed.
type attachment func(origin, *graph.Config) (sink, error)

func (f *outputFlags) open(out io.Writer, log zerolog.Logger) *outputs {
	return &outputs{flags: f, log: log, printer: newPrinter(out, f.json)}
}

// start opens the outputs that the flags ask for. With browsed set, there is a history
// even without --db.
func (o *outputs) start(ctx context.Context, browsed bool) (err error) {
	if o.receiver, err = o.flags.publish.name(); err != nil {
		return err
	}
	if err := o.startHistory(ctx, browsed); err != nil {
		return err
	}
	publisher, err := o.flags.publish.open(o.receiver, o.log)
	if publisher != nil {
		o.keepers, o.closers = append(o.keepers, publisher.Put), append(o.closers, publisher)
		o.checks = append(o.checks, publisher.Failure)
	}
	if err != nil {
		return err
	}
	return o.flags.exports.attach(o)
}

func (o *outputs) startHistory(ctx context.Context, browsed bool) (err error) {
	if o.flags.history.path == "" && !browsed {
		if o.flags.history.keep != 0 {
			return usagef("--retention needs --db")
		}
		return nil
	}
	if o.store, err = o.flags.history.open(o.log); sqlite.IsFull(err) {
		// A receiver that restarts on a full disk still has its other outputs.
		o.log.Error().Msgf("%v: decoding goes on, and nothing is stored", err)
		o.unopened = fmt.Errorf("%w: nothing was stored", err)
		o.store, err = history.Open("", history.Options{})
	}
	if err != nil {
		return err
	}
	o.keepers, o.closers = append(o.keepers, o.store.Put), append(o.closers, o.store)
	o.checks = append(o.checks, func() error { return cmp.Or(o.unopened, o.store.Failure()) })
	o.learnt, err = o.store.LearntChannels(context.WithoutCancel(ctx))
	return err
}

func (o *outputs) Close() error { return errors.Join(o.closeDisplays(), o.closeStores()) }

func (o *outputs) closeDisplays() error { return errors.Join(o.printer.Close(), o.listener.Close()) }

func (o *outputs) closeStores() error {
	err := o.unopened
	for _, closer := range slices.Backward(o.closers) {
		err = errors.Join(err, closer.Close())
	}
	return err
}

// inputSink takes one input's events to the run's outputs and to sinks of its own.
type inputSink struct {
	*outputs
	// label is empty unless the run has several inputs.
	label     string
	formatter text.Formatter
	// printed is the detail that the user asked for.
	printed l3.Detail
	own     []sink
	// blocked holds the open calls whose speech the user does not want.
	blocked map[int]bool
}

// forInput returns the sink of one input, which also feeds and closes own. It adds to
// the configuration what the outputs need.
func (o *outputs) forInput(in origin, config *graph.Config, own ...sink) (sink, error) {
	s := &inputSink{outputs: o, label: in.label, printed: config.Detail, own: own, blocked: map[int]bool{}}
	s.formatter = text.Formatter{HasBand: in.info.Signal == hw.IQ, Talkgroups: o.talkgroups}
	in.run.Receiver, config.LearntChannels = o.receiver, o.learnt
	var recorder *speech.Recorder
	if o.flags.recordAudio != "" {
		var err error
		if recorder, err = speech.NewRecorder(o.flags.recordAudio); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	if len(o.keepers) > 0 {
		kept := history.NewSink(in.run, o.keepers...)
		if kept.Talkgroups = o.talkgroups; recorder != nil {
			kept.Audio = recorder.Path
		}
		s.own = append(s.own, kept)
	}
	// The recorder comes after the history, as it forgets a call's file at its end.
	if recorder != nil {
		s.own = append(s.own, outlastFailures(recorder, o.log))
	}
	for _, attach := range o.attachments {
		attached, err := attach(in, config)
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
		if attached != nil {
			s.own = append(s.own, attached)
		}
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
	if err := s.listener.Handle(e); err != nil || detailOf(e) > s.printed {
		return err
	}
	return s.printer.printWith(e, &s.formatter)
}

func detailOf(e l3.Event) l3.Detail {
	switch e.(type) {
	case *l3.PDU:
		return l3.PDUs
	case *l3.Block:
		return l3.Blocks
	case *l3.VocoderFrames:
		return l3.Blocks + 1 // never printed
	}
	return l3.Calls
}

func (s *inputSink) isBlockedSpeech(e l3.Event) bool {
	switch e := e.(type) {
	case *l3.Speech:
		return s.blocked[e.Call]
	case *l3.VocoderFrames:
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

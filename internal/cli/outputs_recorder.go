package cli

import (
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/l3"
)

// lastingRecorder keeps a recorder's failure, as on a full disk, from stopping the
// decoding. It costs the rest of that call, whose file may end in half a frame.
type lastingRecorder struct {
	recorder sink
	log      zerolog.Logger
	// spoilt holds the open calls that failed, and cutShort counts all that did.
	spoilt   map[int]bool
	cutShort int
	first    error
}

func outlastFailures(recorder sink, log zerolog.Logger) sink {
	return &lastingRecorder{recorder: recorder, log: log, spoilt: map[int]bool{}}
}

func (r *lastingRecorder) Handle(e l3.Event) error {
	switch e := e.(type) {
	case *l3.Call:
		if r.note(e.Number, r.recorder.Handle(e)); e.Phase == l3.End {
			delete(r.spoilt, e.Number)
		}
	case *l3.Speech:
		r.record(e.Call, e)
	case *l3.VocoderFrames:
		r.record(e.Call, e)
	}
	return nil
}

func (r *lastingRecorder) record(call int, speech l3.Event) {
	if !r.spoilt[call] {
		r.note(call, r.recorder.Handle(speech))
	}
}

func (r *lastingRecorder) note(call int, err error) {
	if err == nil || r.spoilt[call] {
		return
	}
	r.spoilt[call] = true
	if r.cutShort++; r.first == nil {
		r.first = err
		r.log.Error().Msgf("%v: decoding goes on", err)
	}
}

func (r *lastingRecorder) Close() error {
	err := r.recorder.Close()
	if r.first != nil {
		return errors.Join(fmt.Errorf("%w: calls cut short: %d", r.first, r.cutShort), err)
	}
	return err
}

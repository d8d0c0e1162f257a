// Package speech writes the analogue speech of each call to a WAV file.
package speech

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"github.com/trunkwave/trunkwave/internal/callfile"
	"github.com/trunkwave/trunkwave/l3"
)

// longestPause, in seconds, is the most silence that one gap in a call becomes.
const longestPause = 10

// Recorder takes a receiver's events and writes a file for each voice call that
// has speech. It never overwrites a file.
type Recorder struct {
	dir   string
	calls map[int]*recording
}

type recording struct {
	// call is its latest event before the first speech, which names the file.
	call l3.Call
	file *wavFile
	// carrier gave the last speech, which ended at the time end.
	carrier int
	end     float64
}

// NewRecorder returns a recorder that writes to dir, which it creates if need be.
func NewRecorder(dir string) (*Recorder, error) {
	if err := callfile.MakeDir(dir); err != nil {
		return nil, fmt.Errorf("recording audio: %w", err)
	}
	return &Recorder{dir: dir, calls: map[int]*recording{}}, nil
}

// Handle takes the next event, and ignores all but calls and speech.
func (r *Recorder) Handle(e l3.Event) error {
	var err error
	switch e := e.(type) {
	case *l3.Call:
		err = r.follow(e)
	case *l3.Speech:
		if rec := r.calls[e.Call]; rec != nil && rec.call.Service == l3.Voice {
			err = rec.add(r.dir, e)
		}
	}
	if err != nil {
		return fmt.Errorf("recording audio: %w", err)
	}
	return nil
}

// Path returns the absolute path of an open call's file, or "" if it has none yet.
func (r *Recorder) Path(call int) string {
	rec := r.calls[call]
	if rec == nil || rec.file == nil {
		return ""
	}
	path, _ := filepath.Abs(rec.file.file.Name())
	return path
}

func (r *Recorder) follow(e *l3.Call) error {
	switch rec := r.calls[e.Number]; {
	case e.Phase == l3.End:
		return r.finish(e.Number)
	case rec == nil:
		r.calls[e.Number] = &recording{call: *e}
	case rec.file == nil:
		rec.call.CallInfo = e.CallInfo
	}
	return nil
}

func (r *Recorder) finish(number int) error {
	rec := r.calls[number]
	delete(r.calls, number)
	if rec == nil || rec.file == nil {
		return nil
	}
	return rec.file.close()
}

// Close finishes the files of the calls that are still open.
func (r *Recorder) Close() error {
	var err error
	for _, number := range slices.Sorted(maps.Keys(r.calls)) {
		err = errors.Join(err, r.finish(number))
	}
	if err != nil {
		return fmt.Errorf("recording audio: %w", err)
	}
	return nil
}

// add keeps the call's timing: a gap becomes silence, and speech that was heard on
// two carriers at once is written once.
func (rec *recording) add(dir string, s *l3.Speech) error {
	if s.Rate <= 0 {
		return fmt.Errorf("call %d has speech at %d samples a second", s.Call, s.Rate)
	}
	if rec.file != nil && (rec.file.rate != s.Rate || rec.file.full()) {
		if err := rec.file.close(); err != nil {
			return err
		}
		rec.file = nil
	}
	if rec.file == nil {
		file, err := callfile.Create(dir, &rec.call, ".wav")
		if err != nil {
			return err
		}
		rec.file, rec.end = &wavFile{file: file, rate: s.Rate}, s.T
	}
	samples, rate := s.Samples, float64(s.Rate)
	gap := int(math.Round(min(s.T-rec.end, longestPause) * rate))
	if gap < 0 && s.Carrier != rec.carrier {
		if -gap >= len(samples) {
			return nil
		}
		samples = samples[-gap:]
	}
	rec.carrier, rec.end = s.Carrier, max(rec.end, s.T)+float64(len(samples))/rate
	return rec.file.append(max(gap, 0), samples)
}

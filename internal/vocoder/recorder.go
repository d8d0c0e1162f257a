// Package vocoder writes the vocoder frames of each clear digital call to a file that
// an existing decoder reads.
package vocoder

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/trunkwave/trunkwave/internal/callfile"
	"github.com/trunkwave/trunkwave/l3"
)

// Recorder takes a receiver's events. It never overwrites a file.
type Recorder struct {
	dir    string
	calls  map[int]*recording
	buffer []byte
}

type recording struct {
	// call is its latest event before the first frames, which names the files.
	call l3.Call
	// files has one for each place that the call is heard in, since an uplink, another
	// site or the other half of a duplex call runs at the same time.
	files     map[place]*os.File
	encrypted bool
}

type place struct{ carrier, slot int }

// NewRecorder returns a recorder that writes to dir, which it creates if need be.
func NewRecorder(dir string) (*Recorder, error) {
	if err := callfile.MakeDir(dir); err != nil {
		return nil, explain(err)
	}
	return &Recorder{dir: dir, calls: map[int]*recording{}}, nil
}

func explain(err error) error {
	if err != nil {
		return fmt.Errorf("recording vocoder frames: %w", err)
	}
	return nil
}

// Handle takes the next event, and ignores all but calls and vocoder frames.
func (r *Recorder) Handle(e l3.Event) error {
	switch e := e.(type) {
	case *l3.Call:
		return explain(r.follow(e))
	case *l3.VocoderFrames:
		if rec := r.calls[e.Call]; rec != nil && !rec.encrypted {
			return explain(r.write(rec, e))
		}
	}
	return nil
}

func (r *Recorder) follow(e *l3.Call) error {
	rec := r.calls[e.Number]
	if rec == nil {
		rec = &recording{call: *e, files: map[place]*os.File{}}
		r.calls[e.Number] = rec
	} else if len(rec.files) == 0 {
		rec.call.CallInfo = e.CallInfo
	}
	if e.Phase == l3.End {
		delete(r.calls, e.Number)
	}
	if rec.encrypted = rec.encrypted || e.Encrypted; rec.encrypted || e.Phase == l3.End {
		return rec.close()
	}
	return nil
}

// close removes the files of an encrypted call: the flag may come after its first frames.
func (rec *recording) close() (err error) {
	for _, file := range rec.files {
		if err = errors.Join(err, file.Close()); rec.encrypted {
			err = errors.Join(err, os.Remove(file.Name()))
		}
	}
	clear(rec.files)
	return err
}

func (r *Recorder) write(rec *recording, e *l3.VocoderFrames) (err error) {
	form, known := forms[e.Codec]
	if !known || len(e.Bits)%form.frameBits != 0 {
		return fmt.Errorf("call %d has %d bits of %s, which are not whole frames", e.Call, len(e.Bits), e.Codec)
	}
	r.buffer = r.buffer[:0]
	file := rec.files[place{e.Carrier, e.Slot}]
	if file == nil {
		if file, err = callfile.Create(r.dir, &rec.call, form.extension); err != nil {
			return err
		}
		rec.files[place{e.Carrier, e.Slot}], r.buffer = file, append(r.buffer, form.header...)
	}
	for frame := range slices.Chunk(e.Bits, form.frameBits) {
		r.buffer = form.appendFrame(r.buffer, frame)
	}
	_, err = file.Write(r.buffer)
	return err
}

// Close finishes the files of the calls that are still open.
func (r *Recorder) Close() (err error) {
	for _, rec := range r.calls {
		err = errors.Join(err, rec.close())
	}
	return explain(err)
}

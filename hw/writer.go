package hw

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// Sink takes a stream of samples.
type Sink interface {
	Write(samples []complex64) error
	Close() error
}

// Writer is a [Sink] that writes a recording. Nothing is held back, and headers are
// true after every Write, so a program that is killed leaves a file that reads.
type Writer struct {
	name   string
	layout layout
	out    io.Writer
	// file is nil for a stream, and container for raw samples.
	file      *os.File
	container container

	buffer           []byte
	written, clipped int64
	// skipped is a gap that the container has yet to hear of.
	skipped int64
	closed  bool
}

// container keeps what a file says of its samples up to date.
type container interface {
	// head is what comes before that many bytes of samples. Its length never changes.
	head(dataBytes int64) ([]byte, error)
	// tail is what comes after them.
	tail(dataBytes int64) ([]byte, error)
}

// gapKeeper is a container that can record a gap without filling it.
type gapKeeper interface {
	keepGap(at, samples int64) error
	hasRoomForGap() bool
}

// Create makes a recording, replacing any of that name. The extension chooses its
// kind: .wav, which becomes RF64 past 4 GiB; .sigmf-data or .sigmf-meta for a SigMF
// pair; .sigmf for a SigMF archive; and anything else for raw samples.
//
// The zero format means the one that the extension names. Failing that, IQ is cs16
// in a WAV file and cf32 elsewhere, and audio is s16.
func Create(path string, info Info, format Format) (*Writer, error) {
	w, err := create(path, info, format)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return w, nil
}

func create(path string, info Info, format Format) (*Writer, error) {
	extension := strings.ToLower(filepath.Ext(path))
	stem := path[:len(path)-len(extension)]
	l, err := chooseLayout(extension, info.Signal, format)
	if err != nil {
		return nil, err
	}
	w := &Writer{name: path, layout: l}
	switch extension {
	case ".wav":
		if w.layout.number == int8Number {
			w.layout.number = uint8Number // the only 8 bits that WAV has
		}
		w.container, err = newWAVContainer(info, w.layout)
	case sigmfDataExtension:
		w.container, err = newSigMFPair(stem+sigmfMetaExtension, info, l)
	case sigmfMetaExtension:
		w.container, err = newSigMFPair(path, info, l)
		path = stem + sigmfDataExtension
	case sigmfArchiveExtension:
		w.container, err = newSigMFArchive(filepath.Base(stem), info, l)
	case ".gz", ".zst", ".bz2", ".sdriq", ".coco":
		err = fmt.Errorf("%s files are read but not written: use .sigmf-data, .wav or a raw format such as .cs16", extension)
	}
	if err != nil {
		return nil, err
	}
	// Opened only for writing, a named pipe waits for its reader.
	if w.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666); err != nil {
		return nil, err
	}
	w.out = w.file
	if w.container != nil {
		var head []byte
		if head, err = w.container.head(0); err == nil {
			_, err = w.file.Write(head)
		}
	}
	if err != nil {
		w.file.Close()
		return nil, err
	}
	return w, nil
}

// NewWriter writes raw samples to a stream, such as standard output, which Close
// leaves open. The zero format is as for [Create].
func NewWriter(stream io.Writer, info Info, format Format) (*Writer, error) {
	l, err := chooseLayout("", info.Signal, format)
	if err != nil {
		return nil, err
	}
	return &Writer{name: "writing samples", layout: l, out: stream}, nil
}

var signalNames = [...]string{IQ: "IQ", Audio: "discriminator audio", Bits: "bits"}

func chooseLayout(extension string, signal Signal, format Format) (l layout, err error) {
	if signal < IQ || signal > Bits {
		return l, fmt.Errorf("unknown kind of signal %d", signal)
	}
	named, _ := ParseFormat(strings.TrimPrefix(extension, ".")) // many name none
	usual := [...]Format{IQ: CF32, Audio: S16, Bits: BitBytes}[signal]
	if extension == ".wav" && signal == IQ {
		usual = CS16
	}
	if format, err = ParseFormat(string(cmp.Or(format, named, usual))); err != nil {
		return l, err
	}
	switch l = layouts[format]; {
	case named != "" && named != format:
		return l, fmt.Errorf("the name says %s, but the format is %s", named, format)
	case l.signal != signal:
		return l, fmt.Errorf("%s holds %s, not %s", format, signalNames[l.signal], signalNames[signal])
	}
	return l, nil
}

// Write stores samples, whose full scale is 1.
func (w *Writer) Write(samples []complex64) error {
	if w.layout.number.isInteger() {
		for _, sample := range samples {
			if math.Abs(float64(real(sample))) > 1 || math.Abs(float64(imag(sample))) > 1 {
				w.clipped++
			}
		}
	}
	return w.named(w.write(samples))
}

func (w *Writer) write(samples []complex64) error {
	if w.closed {
		return fs.ErrClosed
	}
	if keeper, ok := w.container.(gapKeeper); ok && w.skipped > 0 && len(samples) > 0 {
		if err := keeper.keepGap(w.Samples(), w.skipped); err != nil {
			return err
		}
		w.skipped = 0
	}
	w.buffer = w.layout.append(w.buffer[:0], samples)
	n, err := w.out.Write(w.buffer)
	w.written += int64(n)
	if w.container == nil {
		return err
	}
	head, headErr := w.container.head(w.written)
	if headErr == nil {
		_, headErr = w.file.WriteAt(head, 0)
	}
	return cmp.Or(err, headErr)
}

// Skip records that samples were lost. SigMF starts a new capture, whose
// core:global_index shows the gap. Other files keep time with silence, as SigMF does
// once it has 10,000 captures.
func (w *Writer) Skip(samples int64) error {
	if keeper, ok := w.container.(gapKeeper); ok && keeper.hasRoomForGap() || samples <= 0 {
		w.skipped += max(samples, 0)
		return nil
	}
	silence := make([]complex64, min(samples, 1<<16))
	for ; samples > 0; samples -= int64(len(silence)) {
		if err := w.Write(silence[:min(samples, int64(len(silence)))]); err != nil {
			return err
		}
	}
	return nil
}

// Samples is how many samples have been stored.
func (w *Writer) Samples() int64 { return w.written / int64(w.layout.size()) }

// Clipped is how many samples were beyond the full scale of an integer format.
func (w *Writer) Clipped() int64 { return w.clipped }

// Close completes the file. A second Close does nothing.
func (w *Writer) Close() (err error) {
	wasClosed := w.closed
	if w.closed = true; wasClosed || w.file == nil {
		return nil
	}
	if w.container != nil {
		var tail []byte
		if tail, err = w.container.tail(w.written); err == nil {
			_, err = w.file.Write(tail)
		}
	}
	return w.named(cmp.Or(err, w.file.Close()))
}

func (w *Writer) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", w.name, withoutPath(err))
}

// replaceFile leaves either the old content or the new, whatever happens.
func replaceFile(path string, content []byte) error {
	mode := fs.FileMode(0o666)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if old, err := os.Stat(path); err == nil {
		mode = old.Mode().Perm()
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return withoutPath(err)
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		os.Remove(draft)
	}
	return withoutPath(err)
}

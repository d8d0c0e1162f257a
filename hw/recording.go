package hw

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// What a recording can fail to say about itself.
var (
	ErrNoFormat = errors.New("the sample format is not known")
	ErrNoRate   = errors.New("the sample rate is not known")
)

// Options state what a recording does not, or overrule what it does. Zero values
// state nothing.
type Options struct {
	Format   Format
	Rate     float64
	CenterHz float64
}

// Recording is a source that reads a file or a stream.
type Recording struct {
	info   Info
	format Format
	layout layout
	data   io.Reader
	closer io.Closer

	// raw starts with the bytes of a sample that the last read cut in two.
	raw    []byte
	offset int64
}

// Open opens a WAV file, in which stereo is IQ and mono is discriminator audio, or
// raw samples, whose format comes from the options or the file's extension.
func Open(path string, options Options) (*Recording, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	r, err := newRecording(file, filepath.Ext(path), options)
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	r.closer = file
	return r, nil
}

// NewStream reads what [Open] reads from a stream, such as standard input.
func NewStream(stream io.Reader, options Options) (*Recording, error) {
	return newRecording(stream, "", options)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

func newRecording(stream io.Reader, extension string, options Options) (*Recording, error) {
	buffered := bufio.NewReaderSize(stream, 1<<16)
	if _, err := buffered.Peek(1); errors.Is(err, io.EOF) {
		return nil, errors.New("it is empty")
	} else if err != nil {
		return nil, withoutPath(err)
	}
	r := &Recording{data: buffered, format: options.Format, info: Info{Rate: options.Rate, CenterHz: options.CenterHz}}
	var err error
	if isWAV(buffered) {
		err = r.describeWAV(buffered)
	} else {
		err = r.describeRaw(strings.TrimPrefix(extension, "."))
	}
	if err != nil {
		return nil, err
	}
	r.info.Signal = r.layout.signal
	r.info.Integer = r.layout.number < float32Number
	if r.info.Rate == 0 && r.info.Signal != Bits {
		return nil, ErrNoRate
	}
	if _, err := buffered.Peek(r.layout.size()); err != nil {
		return nil, errors.New("it holds no samples")
	}
	return r, nil
}

func (r *Recording) describeWAV(stream *bufio.Reader) error {
	header, err := readWAVHeader(stream)
	if err != nil {
		return err
	}
	if header.dataSize >= 0 {
		r.data = io.LimitReader(stream, header.dataSize)
	}
	if r.info.Rate == 0 {
		r.info.Rate = header.rate
	}
	if r.layout = header.layout; r.format != "" {
		return r.describeRaw("")
	}
	return nil
}

func (r *Recording) describeRaw(extension string) (err error) {
	if r.format == "" {
		if strings.EqualFold(extension, "wav") {
			return errors.New("it has no WAV header")
		}
		if r.format, err = ParseFormat(extension); err != nil {
			return ErrNoFormat
		}
	}
	r.format, err = ParseFormat(string(r.format))
	r.layout = layouts[r.format]
	return err
}

// Info describes the samples.
func (r *Recording) Info() Info { return r.info }

// Format is the format of raw samples, and empty where a header gave it.
func (r *Recording) Format() Format { return r.format }

// Read converts the next samples. Bytes of an incomplete last sample are ignored.
func (r *Recording) Read(dst []complex64) (int, error) {
	size, held := r.layout.size(), len(r.raw)
	if len(dst) == 0 {
		return 0, nil
	}
	r.raw = slices.Grow(r.raw, len(dst)*size)[:len(dst)*size]
	got, err := io.ReadAtLeast(r.data, r.raw[held:], size-held)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	count := (held + got) / size
	if r.layout.signal == Bits {
		if bad := slices.IndexFunc(r.raw[:count], func(b byte) bool { return b > 1 }); bad >= 0 {
			count, err = bad, fmt.Errorf("byte %d is %d, but a file of bits holds only 0 and 1", r.offset+int64(bad), r.raw[bad])
		}
	}
	r.layout.decode(dst[:count], r.raw)
	r.offset += int64(count)
	r.raw = r.raw[:copy(r.raw, r.raw[count*size:held+got])]
	return count, withoutPath(err)
}

// Close closes the file that [Open] opened.
func (r *Recording) Close() error {
	if r.closer == nil {
		return nil
	}
	return r.closer.Close()
}

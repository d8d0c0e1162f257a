package hw

import (
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// What a recording can fail to say about itself.
var (
	ErrNoFormat = errors.New("the sample format is not known")
	ErrNoRate   = errors.New("the sample rate is not known")
)

// Options state what a recording does not, or overrule what it does, and choose
// what to read of it. Zero values state nothing.
type Options struct {
	// Format, if it is one of audio, reads a file with a header as audio in the
	// header's own encoding.
	Format   Format
	Rate     float64
	CenterHz float64
	// Start is when the recording's first sample was taken.
	Start time.Time

	// Skip is left out at the start, and reading ends after Duration.
	Skip, Duration time.Duration
	// Part chooses one of [Recording.Parts], from 0.
	Part int
}

// Recording is a source that reads a file or a stream. Its other methods are safe to
// call during a Read.
type Recording struct {
	part
	in        *input
	info      Info
	partCount int

	// pending is what is left of the segments.
	pending []segment
	// next is the index in time of the next sample.
	next atomic.Int64
	raw  []byte
	hash hash.Hash
	// mutex guards the warnings.
	mutex sync.Mutex
}

// Open opens a recording: WAV or RF64, in which stereo is IQ and mono is discriminator
// audio; a SigMF pair or archive; a file of SDRangel, URH or dsd-neo; or raw samples.
// Any may be compressed with gzip, zstd or bzip2. Options come before what a header
// says, and a header before the file's name.
func Open(path string, options Options) (*Recording, error) {
	r, err := open(path, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func open(path string, options Options) (*Recording, error) {
	if err := options.normalize(); err != nil {
		return nil, err
	}
	in, found, err := identify(path, options)
	if err != nil {
		return nil, err
	}
	r, err := newRecording(in, found, options)
	if err != nil {
		in.close()
	}
	return r, err
}

// NewStream reads WAV, sdriq or raw samples from a stream, such as standard input.
func NewStream(stream io.Reader, options Options) (*Recording, error) {
	if err := options.normalize(); err != nil {
		return nil, err
	}
	in := &input{stored: countingReader{from: stream}}
	if err := in.start(); err != nil {
		return nil, err
	}
	found, err := describe(in, "", nil, options)
	if err != nil {
		return nil, err
	}
	return newRecording(in, found, options)
}

func (o *Options) normalize() (err error) {
	if !(o.Rate >= 0 && o.CenterHz >= 0) || math.IsInf(o.Rate+o.CenterHz, 0) || o.Skip < 0 || o.Duration < 0 || o.Part < 0 {
		return errors.New("an option is negative or not finite")
	}
	if o.Format != "" {
		o.Format, err = ParseFormat(string(o.Format))
	}
	return err
}

func newRecording(in *input, found []*description, options Options) (*Recording, error) {
	var parts []part
	var longest time.Duration
	for _, d := range found {
		if d.rate.value == 0 && (d.layout.value.signal != Bits || options.Skip+options.Duration > 0) {
			return nil, ErrNoRate
		}
		more, length := d.parts(options)
		parts, longest = append(parts, more...), max(longest, duration(length, max(d.rate.value, 1)))
	}
	switch {
	case len(parts) == 0 && longest > 0:
		return nil, fmt.Errorf("it lasts %.3f s, and has no samples at %g s", longest.Seconds(), options.Skip.Seconds())
	case len(parts) == 0:
		return nil, errors.New("it holds no samples")
	case options.Part >= len(parts):
		return nil, fmt.Errorf("it has no part %d, counting from 0", options.Part)
	}
	r := &Recording{in: in, part: parts[options.Part], partCount: len(parts)}
	r.info = Info{Signal: r.layout.value.signal, Rate: r.rate.value, Integer: r.layout.value.number.isInteger()}
	if r.center.origin != "" {
		r.info.CenterHz = r.center.value + r.retunedHz
	}
	if r.info.CenterHz < 0 || r.info.CenterHz > maxCenterHz {
		return nil, fmt.Errorf("its centre (%s) is %g Hz, and must be from 0 to 1 THz", r.center.origin, r.info.CenterHz)
	}
	if r.start.origin != "" {
		r.info.Start = r.start.value.Add(r.Offset())
	}
	isWhole := options.Skip+options.Duration == 0 && len(r.segments) == len(r.extents)
	if r.sha512 != "" && isWhole {
		r.hash = sha512.New()
	}
	if last := r.extents[len(r.extents)-1]; isWhole && in.isPlainFile() && last.size%int64(r.layout.value.size()) != 0 {
		r.warnCut()
	}
	r.pending = slices.Clone(r.segments)
	r.next.Store(r.segments[0].timed)
	return r, r.findFirstSample(options.Skip)
}

func (r *Recording) findFirstSample(skip time.Duration) error {
	if err := r.in.seek(r.segments[0].offset); err != nil {
		return err
	}
	switch _, err := r.in.reader.Peek(r.layout.value.size()); {
	case isEnd(err) && skip > 0:
		return fmt.Errorf("it ends before %g s", skip.Seconds())
	case isEnd(err):
		return errors.New("it holds no samples")
	default:
		return withoutPath(err)
	}
}

// Info describes the samples.
func (r *Recording) Info() Info { return r.info }

// Format is the format of raw samples, and empty where a header gave it.
func (r *Recording) Format() Format { return r.format }

// Parts is how many parts there are, of which a Recording reads one. An archive has a
// part for each recording in it, and a new part starts wherever the radio was retuned.
func (r *Recording) Parts() int { return r.partCount }

// Offset is how far into the recording the first sample that is read lies.
func (r *Recording) Offset() time.Duration { return duration(r.segments[0].timed, max(r.info.Rate, 1)) }

// String says how the samples are read, and where each fact came from.
func (r *Recording) String() string {
	text := r.sentence(r.info)
	if r.in.compression != "" {
		return text + ", " + r.in.compression
	}
	if r.in.isPlainFile() && r.info.Rate > 0 {
		text += ", " + duration(r.length(), r.info.Rate).Round(time.Millisecond).String()
	}
	return text
}

// Warnings lists what is doubtful or damaged. Reading can add to the list.
func (r *Recording) Warnings() []string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.warnings)
}

func (r *Recording) warn(text string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.warnings = append(r.warnings, text)
}

func (r *Recording) warnCut() { r.warn("its last sample is cut short, and is left out") }

// Progress is the share that has been read, from 0 to 1. It is 0 for a stream.
func (r *Recording) Progress() float64 {
	if r.in.storedSize == 0 {
		return 0
	}
	share := float64(r.next.Load()-r.segments[0].timed) / float64(r.length())
	if !r.in.isPlainFile() {
		share = max(share, float64(r.in.stored.count.Load())/float64(r.in.storedSize))
	}
	return min(share, 1)
}

// Read converts the next samples. It reports a [Gap] where the metadata shows one.
func (r *Recording) Read(dst []complex64) (int, error) {
	if len(r.pending) == 0 {
		return 0, io.EOF
	}
	s, size := &r.pending[0], r.layout.value.size()
	if lost := s.timed - r.next.Swap(s.timed); lost > 0 {
		return 0, &Gap{Samples: lost, Cause: "the recording has a gap"}
	}
	if len(dst) == 0 {
		return 0, nil
	}
	err := r.in.seek(s.offset)
	if err != nil {
		return 0, err
	}
	err = r.readRaw(int(min(int64(len(dst)), s.count, int64(maxReadBytes/size))) * size)
	count := len(r.raw) / size
	if r.info.Signal == Bits {
		if bad := slices.IndexFunc(r.raw, func(b byte) bool { return b > 1 }); bad >= 0 {
			count, err = bad, fmt.Errorf("byte %d is %d, but a file of bits holds only 0 and 1", s.offset+int64(bad), r.raw[bad])
		}
	}
	if r.hash != nil {
		r.hash.Write(r.raw)
	}
	r.layout.value.decode(dst[:count], r.raw)
	s.offset, s.count, s.timed = s.offset+int64(len(r.raw)), s.count-int64(count), s.timed+int64(count)
	r.next.Store(s.timed)
	if s.count == 0 {
		r.pending = r.pending[1:]
	}
	if err != nil {
		r.pending = nil
	}
	if len(r.pending) == 0 && r.hash != nil && !strings.EqualFold(hex.EncodeToString(r.hash.Sum(nil)), r.sha512) {
		r.warn("its samples do not match core:sha512, so they have changed since they were recorded")
	}
	return count, err
}

// readRaw reads up to that many bytes, and waits only for a whole sample.
func (r *Recording) readRaw(most int) error {
	size := r.layout.value.size()
	r.raw = slices.Grow(r.raw[:0], most)[:most]
	got, err := io.ReadAtLeast(r.in, r.raw, size)
	if missing := (size - got%size) % size; err == nil && missing > 0 {
		var more int
		more, err = io.ReadFull(r.in, r.raw[got:got+missing])
		got += more
	}
	if r.raw = r.raw[:got]; !isEnd(err) {
		return withoutPath(err)
	}
	if got%size != 0 {
		r.warnCut()
	}
	return io.EOF
}

// Close closes the file that [Open] opened.
func (r *Recording) Close() error { return r.in.close() }

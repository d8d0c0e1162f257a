package hw

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
)

const chunkHeaderSize = 8

// wavReader gathers what the chunks of a WAV or RF64 file say.
type wavReader struct {
	d         *description
	in        *input
	layout    layout
	rate      float64
	hasFormat bool
	// longSize is the size of the samples from RF64's ds64 chunk.
	longSize int64
}

func isWAV(in *input) bool {
	return (in.has(0, "RIFF") || in.has(0, "RF64") || in.has(0, "BW64")) && in.has(8, "WAVE")
}

func describeWAV(d *description, in *input, name string) error {
	const firstChunk = 12
	w := &wavReader{d: d, in: in}
	statedSize, err := w.walk(firstChunk)
	if isEnd(err) {
		return errors.New("the WAV file ends before its samples")
	} else if err != nil {
		return err
	}
	if statedSize == math.MaxUint32 {
		statedSize = w.longSize
	}
	data := extent{offset: in.at, size: unbounded}
	if in.isPlainFile() {
		data.size = w.trueSize(statedSize)
		// Damage after the samples matters only if the format is there.
		if _, err := w.walk(data.offset + data.size + data.size%2); err != nil && !isEnd(err) && !w.hasFormat {
			return err
		}
		if err := in.seek(data.offset); err != nil {
			return err
		}
	} else {
		in.reader = bufio.NewReaderSize(&wavSamples{from: in.reader, left: statedSize, padding: int(statedSize % 2)}, inputBufferSize)
	}
	if !w.hasFormat {
		return errors.New("the WAV file has no format chunk")
	}
	d.extents = []extent{data}
	d.rate.offer(w.rate, fromWAV)
	switch stereo := w.layout.signal == IQ; {
	case stereo && isAudioName(name):
		d.offerLayout(w.layout.asAudio(), fromName)
	case stereo && w.channelsAreSame(data):
		d.offerLayout(w.layout.asAudio(), fromSamples)
	default:
		d.offerLayout(w.layout, fromWAV)
	}
	return nil
}

// walk reads chunks from an offset, and stops at the samples with their stated size.
func (w *wavReader) walk(offset int64) (dataSize int64, err error) {
	const longestBody = 1 << 14
	for range maxWAVChunks + 1 {
		var header [chunkHeaderSize]byte
		if err := w.in.seek(offset); err != nil {
			return 0, err
		}
		if _, err := io.ReadFull(w.in, header[:]); err != nil {
			return 0, withoutPath(err)
		}
		id, size := string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:]))
		if id == "data" {
			return size, nil
		}
		switch body := w.in.peek(int(min(size, longestBody))); {
		case id == "fmt " && !w.hasFormat:
			if err := w.parseFormat(body); err != nil {
				return 0, err
			}
		case id == "ds64" && len(body) >= 16:
			w.longSize = int64(min(binary.LittleEndian.Uint64(body[8:]), unbounded))
		case id == "auxi":
			describeAuxi(w.d, body)
		}
		// Some writers leave out the padding after a chunk of odd size.
		if offset = w.in.at + size; size%2 == 1 && (size > longestBody || !w.in.has(int(size), "data")) {
			offset++
		}
	}
	return 0, fmt.Errorf("the WAV file has more than %d chunks beside its samples, so it is damaged", maxWAVChunks)
}

func (w *wavReader) parseFormat(body []byte) error {
	if len(body) < 16 {
		return errors.New("the WAV file's format chunk is cut short")
	}
	le := binary.LittleEndian
	tag, channels, width := le.Uint16(body), le.Uint16(body[2:]), le.Uint16(body[14:])
	if tag == wavExtensible && len(body) >= 26 {
		tag = le.Uint16(body[24:])
	}
	number, ok := map[[2]uint16]number{
		{wavInteger, 8}: uint8Number, {wavInteger, 16}: int16Number, {wavInteger, 24}: int24Number, {wavInteger, 32}: int32Number,
		{wavFloat, 32}: float32Number, {wavFloat, 64}: float64Number,
	}[[2]uint16{tag, width}]
	w.layout.number, w.rate = number, float64(le.Uint32(body[4:]))
	switch {
	case !ok:
		return fmt.Errorf("WAV encoding %#x with %d bits is not supported: save it as PCM or float", tag, width)
	case channels == 1:
		w.layout.signal = Audio
	case channels != 2:
		return fmt.Errorf("the WAV file has %d channels: IQ has 2 and discriminator audio 1", channels)
	}
	w.hasFormat = true
	return nil
}

// trailer matches the start of a chunk of under 16 MiB, or of an ID3 tag.
var trailer = regexp.MustCompile(`(?s)^(?:[A-Za-z_][A-Za-z0-9_ ]{3}...\x00|ID3[\x02-\x04]\x00|TAG)`)

// endsSamples tells whether the bytes after the stated size are something else. They
// are more samples if the recorder died, streamed, or went past 4 GiB.
func endsSamples(next []byte, padding int) bool {
	// Patterns match characters, so each byte must be one.
	ascii := bytes.Clone(next)
	for i := range ascii {
		ascii[i] = min(ascii[i], 0x7F)
	}
	return len(next) <= 1 || trailer.Match(ascii[padding:]) || trailer.Match(ascii)
}

func (w *wavReader) trueSize(stated int64) int64 {
	available, padding := w.in.storedSize-w.in.at, int(stated%2)
	switch {
	case stated > available:
		w.d.warnf("it is cut short: its header promises %d bytes of samples, and it has %d", stated, available)
	case endsSamples(w.in.bytesAt(w.in.at+stated, padding+chunkHeaderSize), padding):
		return stated
	default:
		w.d.warnf("its header has no size, or a wrong one, so it is read to its end")
	}
	return available
}

// wavSamples ends a stream where [endsSamples] says.
type wavSamples struct {
	from    *bufio.Reader
	left    int64
	padding int
}

func (s *wavSamples) Read(dst []byte) (int, error) {
	if s.left == 0 {
		next, err := s.from.Peek(s.padding + chunkHeaderSize)
		if err != nil && !isEnd(err) {
			return 0, err
		}
		if endsSamples(next, s.padding) {
			return 0, io.EOF
		}
		s.left = unbounded
	}
	n, err := s.from.Read(dst[:min(int64(len(dst)), s.left)])
	s.left -= int64(n)
	return n, err
}

// channelsAreSame spots mono audio that was saved as stereo.
func (w *wavReader) channelsAreSame(data extent) bool {
	const probeSize, leastChanges = 1 << 14, 256
	half, frame := w.layout.number.size(), w.layout.size()
	probes := [][]byte{w.in.peek(int(min(probeSize, data.size)))}
	if w.in.isPlainFile() {
		middle := data.size / int64(2*frame) * int64(frame)
		probes = append(probes, w.in.bytesAt(data.offset+middle, int(min(probeSize, data.size-middle))))
	}
	changes := 0
	for _, probe := range probes {
		for ; len(probe) >= 2*frame; probe = probe[frame:] {
			if !bytes.Equal(probe[:half], probe[half:frame]) {
				return false
			}
			if !bytes.Equal(probe[:half], probe[frame:][:half]) {
				changes++
			}
		}
	}
	return changes >= leastChanges
}

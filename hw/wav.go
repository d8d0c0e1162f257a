package hw

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// wavHeader is what a WAV file says of its samples.
type wavHeader struct {
	layout layout
	rate   float64
	// dataSize is negative where the samples run to the end of the file.
	dataSize int64
}

func isWAV(r *bufio.Reader) bool {
	start, _ := r.Peek(12) // a short file is simply not a WAV
	return len(start) == 12 && string(start[:4]) == "RIFF" && string(start[8:]) == "WAVE"
}

// readWAVHeader leaves r at the first sample.
func readWAVHeader(r *bufio.Reader) (wavHeader, error) {
	const maxFormatSize = 1024
	var h wavHeader
	_, err := r.Discard(12)
	for err == nil {
		var chunk [8]byte
		if _, err = io.ReadFull(r, chunk[:]); err != nil {
			break
		}
		id, size := string(chunk[:4]), int64(binary.LittleEndian.Uint32(chunk[4:]))
		switch {
		case id == "data" && h.rate == 0:
			return h, errors.New("the WAV file has no format chunk before its samples")
		case id == "data":
			// A recorder that died leaves 0, and one that streams leaves all ones.
			if h.dataSize = size; size == 0 || size == 0xFFFFFFFF {
				h.dataSize = -1
			}
			return h, nil
		case id == "fmt ":
			body, _ := r.Peek(int(min(size, maxFormatSize))) // parseFormat refuses a short one
			if err := h.parseFormat(body); err != nil {
				return h, err
			}
		}
		_, err = io.CopyN(io.Discard, r, size+size%2)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return h, errors.New("the WAV file ends before its samples")
	}
	return h, err
}

func (h *wavHeader) parseFormat(body []byte) error {
	const integer, float, extensible = 1, 3, 0xFFFE
	if len(body) < 16 {
		return errors.New("the WAV file's format chunk is cut short")
	}
	le := binary.LittleEndian
	tag, channels, width := le.Uint16(body), le.Uint16(body[2:]), le.Uint16(body[14:])
	if tag == extensible && len(body) >= 26 {
		tag = le.Uint16(body[24:])
	}
	number, ok := map[[2]uint16]number{
		{integer, 8}: uint8Number, {integer, 16}: int16Number, {integer, 24}: int24Number, {integer, 32}: int32Number,
		{float, 32}: float32Number, {float, 64}: float64Number,
	}[[2]uint16{tag, width}]
	h.layout.number, h.rate = number, float64(le.Uint32(body[4:]))
	switch {
	case !ok:
		return fmt.Errorf("WAV encoding %#x with %d bits is not supported: save it as PCM or float", tag, width)
	case channels == 1:
		h.layout.signal = Audio
	case channels != 2:
		return fmt.Errorf("the WAV file has %d channels: IQ has 2 and discriminator audio 1", channels)
	}
	if h.rate == 0 {
		return errors.New("the WAV file states a rate of zero")
	}
	return nil
}

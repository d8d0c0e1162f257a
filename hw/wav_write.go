package hw

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"time"
)

// WAV format tags.
const (
	wavInteger    = 1
	wavFloat      = 3
	wavExtensible = 0xFFFE
)

// wavContainer writes a header whose JUNK chunk becomes RF64's ds64 when the sizes
// outgrow 32 bits (EBU Tech 3306), and whose auxi chunk holds the time and centre.
type wavContainer struct {
	info   Info
	layout layout
}

func newWAVContainer(info Info, l layout) (*wavContainer, error) {
	switch {
	case l.number == uint16Number || l.number == bitNumber:
		return nil, errors.New("a WAV file holds neither cu16 nor bits")
	case !(info.Rate >= 1 && info.Rate*float64(l.size()) <= math.MaxUint32):
		return nil, fmt.Errorf("a WAV file cannot have a rate of %g", info.Rate)
	}
	return &wavContainer{info, l}, nil
}

func appendChunk(dst []byte, id string, body []byte) []byte {
	return append(binary.LittleEndian.AppendUint32(append(dst, id...), uint32(len(body))), body...)
}

func (c *wavContainer) head(dataBytes int64) ([]byte, error) {
	const ds64Size, sizesAt = 28, 20
	le := binary.LittleEndian
	h := appendChunk([]byte("RIFF\xff\xff\xff\xffWAVE"), "JUNK", make([]byte, ds64Size))
	h = appendChunk(h, "fmt ", c.format())
	frames := dataBytes / int64(c.layout.size())
	if c.info.CenterHz != 0 || !c.info.Start.IsZero() {
		h = appendChunk(h, "auxi", c.auxi(frames))
	}
	h = append(h, "data\xff\xff\xff\xff"...)
	riffSize := int64(len(h)) - 8 + dataBytes
	if riffSize < math.MaxUint32 {
		le.PutUint32(h[4:], uint32(riffSize))
		le.PutUint32(h[len(h)-4:], uint32(dataBytes))
		return h, nil
	}
	copy(h, "RF64")
	copy(h[12:], "ds64")
	for i, size := range []int64{riffSize, dataBytes, frames} {
		le.PutUint64(h[sizesAt+8*i:], uint64(size))
	}
	return h, nil
}

// tail is empty: every layout that is written has an even size, so needs no padding.
func (*wavContainer) tail(int64) ([]byte, error) { return nil, nil }

func (c *wavContainer) format() []byte {
	le := binary.LittleEndian
	tag, rate, frame := uint16(wavFloat), uint32(math.Round(c.info.Rate)), c.layout.size()
	if c.layout.number.isInteger() {
		tag = wavInteger
	}
	body := le.AppendUint16(le.AppendUint16(nil, tag), uint16(c.layout.parts()))
	body = le.AppendUint32(le.AppendUint32(body, rate), rate*uint32(frame))
	return le.AppendUint16(le.AppendUint16(body, uint16(frame)), uint16(8*c.layout.number.size()))
}

func (c *wavContainer) auxi(frames int64) []byte {
	le := binary.LittleEndian
	body := make([]byte, auxiSize)
	if start := c.info.Start; !start.IsZero() {
		putSystemTime(body, start)
		putSystemTime(body[auxiStopAt:], start.Add(duration(frames, c.info.Rate)))
	}
	if center := math.Round(c.info.CenterHz); center > 0 && center <= math.MaxUint32 {
		le.PutUint32(body[auxiCenterAt:], uint32(center))
	}
	le.PutUint32(body[auxiRateAt:], uint32(math.Round(c.info.Rate)))
	return body
}

func putSystemTime(dst []byte, t time.Time) {
	t = t.UTC()
	for i, field := range []int{t.Year(), int(t.Month()), int(t.Weekday()), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond() / 1e6} {
		binary.LittleEndian.PutUint16(dst[2*i:], uint16(field))
	}
}

func duration(samples int64, rate float64) time.Duration {
	return time.Duration(min(math.Round(float64(samples)/rate*float64(time.Second)), unbounded))
}

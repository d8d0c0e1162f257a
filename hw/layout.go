package hw

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
)

// number is how one part of a sample is stored.
type number uint8

const (
	uint8Number number = iota
	int8Number
	uint16Number
	int16Number
	int24Number
	// wideInt24Number has 24 bits at the low end of 32.
	wideInt24Number
	uint32Number
	int32Number
	float32Number
	float64Number
	bitNumber
)

var numbers = [...]struct {
	size int
	name string
}{
	{1, "8-bit unsigned"}, {1, "8-bit signed"}, {2, "16-bit unsigned"}, {2, "16-bit"}, {3, "24-bit"}, {4, "24-bit"},
	{4, "32-bit unsigned"}, {4, "32-bit"}, {4, "32-bit float"}, {8, "64-bit float"}, {1, "one bit a byte"},
}

func (n number) size() int { return numbers[n].size }

func (n number) isInteger() bool { return n < float32Number }

// layout is how a whole sample is stored.
type layout struct {
	number    number
	signal    Signal
	bigEndian bool
	// ignored counts further channels, interleaved after the one that is read.
	ignored int
}

func (l layout) parts() int {
	if l.signal == IQ {
		return 2
	}
	return 1
}

// size is the distance in bytes from one sample to the next.
func (l layout) size() int { return l.parts() * l.number.size() * (1 + l.ignored) }

// decode converts stored samples, with full scale at 1. It may overwrite src.
func (l layout) decode(dst []complex64, src []byte) {
	width := l.parts() * l.number.size()
	for i := 0; l.ignored > 0 && i < len(dst); i++ {
		copy(src[i*width:][:width], src[i*l.size():])
	}
	if l.bigEndian {
		for part := range slices.Chunk(src[:len(dst)*width], l.number.size()) {
			slices.Reverse(part)
		}
	}
	parts := dsp.Parts(dst)
	if l.signal == IQ {
		l.number.decode(parts, src)
		return
	}
	// Spreading the upper half over the whole never overtakes what is yet to be read.
	values := parts[len(dst):]
	l.number.decode(values, src)
	for i := range dst {
		dst[i] = complex(values[i], 0)
	}
}

func (n number) decode(dst []float32, src []byte) {
	le := binary.LittleEndian
	switch n {
	case uint8Number:
		// Mid-scale is at 127.5, as rtl_sdr has it.
		kernel.FromInt8(dst, src, 1<<7, 0.5/(1<<7))
	case int8Number:
		kernel.FromInt8(dst, src, 0, 0)
	case uint16Number:
		kernel.FromInt16(dst, src, 1<<15)
	case int16Number:
		kernel.FromInt16(dst, src, 0)
	case int24Number:
		for i := range dst {
			dst[i] = float32(int32(src[3*i])<<8|int32(le.Uint16(src[3*i+1:]))<<16) / (1 << 31)
		}
	case wideInt24Number:
		for i := range dst {
			dst[i] = float32(int32(le.Uint32(src[4*i:]))) / (1 << 23)
		}
	case uint32Number:
		for i := range dst {
			dst[i] = float32(int32(le.Uint32(src[4*i:])^1<<31)) / (1 << 31)
		}
	case int32Number:
		for i := range dst {
			dst[i] = float32(int32(le.Uint32(src[4*i:]))) / (1 << 31)
		}
	case float32Number:
		kernel.FromFloat32(dst, src)
	case float64Number:
		for i := range dst {
			dst[i] = float32(math.Float64frombits(le.Uint64(src[8*i:])))
		}
	case bitNumber:
		for i, b := range src[:len(dst)] {
			dst[i] = float32(b)
		}
	}
}

// append stores samples in the layout of a [Format].
func (l layout) append(dst []byte, samples []complex64) []byte {
	dst = slices.Grow(dst, len(samples)*l.size())
	for _, sample := range samples {
		dst = l.number.append(dst, real(sample))
		if l.signal == IQ {
			dst = l.number.append(dst, imag(sample))
		}
	}
	return dst
}

func (n number) append(dst []byte, value float32) []byte {
	le := binary.LittleEndian
	switch n {
	case uint8Number:
		return append(dst, byte(quantize(value, 1<<7, 0)+1<<7))
	case int8Number:
		return append(dst, byte(quantize(value, 1<<7, 0.5)))
	case uint16Number:
		return le.AppendUint16(dst, uint16(quantize(value, 1<<15, 0.5)+1<<15))
	case int16Number:
		return le.AppendUint16(dst, uint16(quantize(value, 1<<15, 0.5)))
	case int32Number:
		return le.AppendUint32(dst, uint32(quantize(value, 1<<31, 0.5)))
	case float64Number:
		return le.AppendUint64(dst, math.Float64bits(float64(value)))
	case bitNumber:
		return append(dst, byte(value))
	}
	return le.AppendUint32(dst, math.Float32bits(value))
}

// quantize rounds down after adding bias, which is 0.5 where zero is a level.
func quantize(value float32, fullScale, bias float64) int64 {
	switch level := math.Floor(float64(value)*fullScale + bias); {
	case level >= fullScale:
		return int64(fullScale) - 1
	case level >= -fullScale:
		return int64(level)
	case level < 0:
		return int64(-fullScale)
	}
	return 0 // not a number
}

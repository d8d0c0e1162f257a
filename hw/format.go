package hw

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
)

// Format names a way of storing samples without a header. Numbers are
// little-endian, and I comes before Q.
type Format string

// The raw formats.
const (
	CU8      Format = "cu8"  // IQ, unsigned bytes, as from rtl_sdr
	CS8      Format = "cs8"  // IQ, signed bytes, as from hackrf_transfer
	CS16     Format = "cs16" // IQ, 16-bit integers
	CF32     Format = "cf32" // IQ, 32-bit floats
	S16      Format = "s16"  // discriminator audio, 16-bit integers
	BitBytes Format = "bits" // one bit in each byte
)

// ParseFormat returns the format of that name, in any letter case.
func ParseFormat(name string) (Format, error) {
	format := Format(strings.ToLower(name))
	if _, ok := layouts[format]; !ok {
		return "", fmt.Errorf("unknown format %q: use cu8, cs8, cs16, cf32, s16 or bits", name)
	}
	return format, nil
}

// number is how one part of a sample is stored.
type number uint8

const (
	uint8Number number = iota
	int8Number
	int16Number
	int24Number
	int32Number
	float32Number
	float64Number
	bitNumber
)

func (n number) size() int { return [...]int{1, 1, 2, 3, 4, 4, 8, 1}[n] }

// layout is how a whole sample is stored.
type layout struct {
	number number
	signal Signal
}

var layouts = map[Format]layout{
	CU8: {uint8Number, IQ}, CS8: {int8Number, IQ}, CS16: {int16Number, IQ}, CF32: {float32Number, IQ},
	S16: {int16Number, Audio}, BitBytes: {bitNumber, Bits},
}

func (l layout) size() int {
	if l.signal == IQ {
		return 2 * l.number.size()
	}
	return l.number.size()
}

// decode converts stored numbers to floats, with full scale at 1.
func (n number) decode(dst []float32, src []byte) {
	le := binary.LittleEndian
	switch n {
	case uint8Number:
		for i, b := range src[:len(dst)] {
			dst[i] = uint8Levels[b]
		}
	case int8Number:
		for i, b := range src[:len(dst)] {
			dst[i] = uint8Levels[b^0x80] - uint8Levels[0x80]
		}
	case int16Number:
		for i := range dst {
			dst[i] = float32(int16(le.Uint16(src[2*i:]))) / (1 << 15)
		}
	case int24Number:
		for i := range dst {
			dst[i] = float32(int32(src[3*i])<<8|int32(le.Uint16(src[3*i+1:]))<<16) / (1 << 31)
		}
	case int32Number:
		for i := range dst {
			dst[i] = float32(int32(le.Uint32(src[4*i:]))) / (1 << 31)
		}
	case float32Number:
		for i := range dst {
			dst[i] = math.Float32frombits(le.Uint32(src[4*i:]))
		}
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

// uint8Levels has mid-scale at 127.5, as rtl_sdr does.
var uint8Levels = func() (levels [256]float32) {
	for i := range levels {
		levels[i] = (float32(i) - 127.5) / 128
	}
	return levels
}()

// Append appends samples in this format to dst, clipping integers at full scale.
func (f Format) Append(dst []byte, samples []complex64) []byte {
	l := layouts[f]
	for _, sample := range samples {
		dst = l.number.append(dst, real(sample))
		if l.signal == IQ {
			dst = l.number.append(dst, imag(sample))
		}
	}
	return dst
}

func (n number) append(dst []byte, value float32) []byte {
	scaled := func(scale, offset float64) int {
		return int(min(max(math.Round(float64(value)*scale+offset), -scale), scale-1))
	}
	switch n {
	case uint8Number:
		return append(dst, byte(scaled(128, -0.5)+128))
	case int8Number:
		return append(dst, byte(scaled(128, 0)))
	case int16Number:
		return binary.LittleEndian.AppendUint16(dst, uint16(scaled(1<<15, 0)))
	case bitNumber:
		return append(dst, byte(value))
	}
	return binary.LittleEndian.AppendUint32(dst, math.Float32bits(value))
}

package kernel

import (
	"encoding/binary"
	"math"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// The vector forms of the conversions take whole runs of this many.
const convertRun = 16

// FromInt8 sets dst[i] to byte i of src, XORed with flip and read as signed, over
// 128, plus offset.
func FromInt8(dst []float32, src []byte, flip uint8, offset float32) {
	src = src[:len(dst)]
	if whole := len(dst) &^ (convertRun - 1); vector && whole > 0 {
		fromInt8Vector(dst[:whole], src, uint32(flip)*0x01010101, offset)
		dst, src = dst[whole:], src[whole:]
	}
	for i, b := range src {
		dst[i] = float32(int8(b^flip))/(1<<7) + offset
	}
}

// FromInt16 sets dst[i] to little-endian word i of src, XORed with flip and read as
// signed, over 32768.
func FromInt16(dst []float32, src []byte, flip uint16) {
	src = src[:2*len(dst)]
	if whole := len(dst) &^ (convertRun - 1); vector && whole > 0 {
		fromInt16Vector(dst[:whole], src, uint32(flip)*0x00010001)
		dst, src = dst[whole:], src[2*whole:]
	}
	for i := range dst {
		dst[i] = float32(int16(binary.LittleEndian.Uint16(src[2*i:])^flip)) / (1 << 15)
	}
}

// FromFloat32 sets dst to the little-endian floats of src.
func FromFloat32(dst []float32, src []byte) {
	if !cpu.IsBigEndian {
		copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(dst))), 4*len(dst)), src[:4*len(dst)])
		return
	}
	for i := range dst {
		dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:]))
	}
}

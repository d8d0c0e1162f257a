package hw

import (
	"fmt"
	"strings"
)

// Format names a way of storing samples without a header. Numbers are
// little-endian, and I comes before Q.
type Format string

// The raw formats.
const (
	CU8      Format = "cu8"  // IQ, unsigned bytes, as from rtl_sdr
	CS8      Format = "cs8"  // IQ, signed bytes, as from hackrf_transfer
	CU16     Format = "cu16" // IQ, unsigned 16-bit integers
	CS16     Format = "cs16" // IQ, 16-bit integers
	CS32     Format = "cs32" // IQ, 32-bit integers
	CF32     Format = "cf32" // IQ, 32-bit floats
	CF64     Format = "cf64" // IQ, 64-bit floats
	S16      Format = "s16"  // discriminator audio, 16-bit integers
	F32      Format = "f32"  // discriminator audio, 32-bit floats
	BitBytes Format = "bits" // one bit in each byte
)

var layouts = map[Format]layout{
	CU8: {number: uint8Number}, CS8: {number: int8Number}, CU16: {number: uint16Number}, CS16: {number: int16Number},
	CS32: {number: int32Number}, CF32: {number: float32Number}, CF64: {number: float64Number},
	S16: {number: int16Number, signal: Audio}, F32: {number: float32Number, signal: Audio},
	BitBytes: {number: bitNumber, signal: Bits},
}

// formatAliases are other programs' names. URH counts the bits of both parts.
var formatAliases = map[string]Format{
	"complex16u": CU8, "complex16s": CS8, "complex32u": CU16, "complex32s": CS16, "complex": CF32, // URH
	"cfile": CF32, "data": CU8, // rtl_433
	"ci8": CS8, "cu16_le": CU16, "ci16_le": CS16, "ci32_le": CS32, "cf32_le": CF32, "cf64_le": CF64, // SigMF
	"sc8": CS8, "sc16": CS16, "fc32": CF32, "fc64": CF64, // UHD
}

// ParseFormat returns the format of that name, in any letter case. It also knows
// the names that URH, rtl_433, SigMF and UHD use.
func ParseFormat(name string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimSpace(name)))
	if alias, ok := formatAliases[string(format)]; ok {
		return alias, nil
	}
	if _, ok := layouts[format]; !ok {
		return "", fmt.Errorf("unknown format %q: use cu8, cs8, cu16, cs16, cs32, cf32, cf64, s16, f32 or bits", name)
	}
	return format, nil
}

// Append appends samples in this format to dst, clipping integers at full scale.
func (f Format) Append(dst []byte, samples []complex64) []byte {
	return layouts[f].append(dst, samples)
}

package kernel

import "testing"

func convertTwins() []twin {
	// The first 256 bytes all differ.
	stored := make([]byte, 2*4096)
	for i := range stored {
		stored[i] = byte(i*73 + i>>8)
	}
	return []twin{
		{"FromUint8", 1, ragged, func(dst, _ []float32, _ int) { FromInt8(dst, stored, 0x80, 1.0/256) }},
		{"FromInt8", 1, ragged, func(dst, _ []float32, _ int) { FromInt8(dst, stored[1:], 0, 0) }},
		{"FromUint16", 1, ragged, func(dst, _ []float32, _ int) { FromInt16(dst, stored, 0x8000) }},
		{"FromInt16", 1, ragged, func(dst, _ []float32, _ int) { FromInt16(dst, stored, 0) }},
	}
}

func TestConversionsMatchPortable(t *testing.T) { checkTwins(t, convertTwins()) }

func BenchmarkConvert(b *testing.B) { benchmarkTwins(b, convertTwins()) }

package hw

import (
	"bytes"
	"encoding/hex"
	"math"
	"testing"
)

func TestRawBytes(t *testing.T) {
	samples := []complex64{complex(0.5, -1), complex(2, float32(math.NaN()))}
	for format, want := range map[Format]string{
		CU8: "c000ff80", CS8: "40807f00", CU16: "00c00000ffff0080", CS16: "00400080ff7f0000",
		CS32: "0000004000000080ffffff7f00000000",
	} {
		var out bytes.Buffer
		w, err := NewWriter(&out, Info{}, format)
		if err != nil {
			t.Fatal(err)
		}
		if err := w.Write(samples); err != nil {
			t.Fatal(err)
		}
		if got := hex.EncodeToString(out.Bytes()); got != want || w.Clipped() != 1 || w.Samples() != 2 {
			t.Errorf("%s: %s with %d of %d clipped, want %s with 1 of 2", format, got, w.Clipped(), w.Samples(), want)
		}
	}
}

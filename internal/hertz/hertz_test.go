package hertz

import (
	"math"
	"testing"
)

func FuzzParse(f *testing.F) {
	for _, text := range []string{"48000", "-12.5k", "2.4 MS/s", "460.1 MHz", "1.2G", "1e308k", "nan", "0x1p4"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const rounding, smallest = 1e-15, 1e-300
		value, err := Parse(text)
		if err != nil || math.Abs(value) > math.MaxFloat64/2 {
			return
		}
		if again, err := Parse(Format(value)); err != nil || !(math.Abs(again-value) <= rounding*math.Abs(value)+smallest) {
			t.Errorf("%g is written as %s, which is %g, %v", value, Format(value), again, err)
		}
	})
}

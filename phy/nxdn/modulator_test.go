package nxdn

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

func TestModulatorRampsAroundItsFrames(t *testing.T) {
	const frames = 3
	body := make(fec.Bits, BodyBits)
	for i := range body {
		body[i] = uint8(i%2 | i/2%3%2) // outer symbols, as a LICH has
	}
	for _, rate := range []Rate{Rate4800, Rate9600} {
		m := NewModulator(rate, rate.SampleRate())
		var iq []complex64
		for range frames {
			iq = m.Frame(iq, AppendFrame(nil, body))
		}
		iq = m.End(iq)
		last := (leadSymbols + frames*frameSymbols) * samplesPerSymbol
		for i, sample := range iq {
			level, full := cmplx.Abs(complex128(sample)), i >= rampSymbols*samplesPerSymbol && i <= last
			if full && math.Abs(level-1) > 1e-3 || (i == 0 || i == len(iq)-1) && level > 0.02 {
				t.Fatalf("%d bit/s: sample %d of %d has the level %g", rate, i, len(iq), level)
			}
		}
		var starts []float64
		r := NewReceiver(rate, func(f *Frame) bool {
			starts = append(starts, f.Time)
			return true
		})
		r.IQ(iq)
		r.Flush()
		if len(starts) != frames || math.Abs(starts[0]-rate.LeadSeconds()) > 0.5/float64(rate) {
			t.Errorf("%d bit/s: frames start at %v, and the first should at %g", rate, starts, rate.LeadSeconds())
		}
	}
}

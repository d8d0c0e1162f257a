package modem

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// idealDQPSK is TS 100 392-2, 5.4 to 5.6, with the pulse in closed form. The symbol
// before bit 0 peaks at sample start.
func idealDQPSK(bits fec.Bits, start, radiansPerSymbol float64) []complex64 {
	const alpha = 0.35
	samples := make([]complex64, len(bits)+2*int(start))
	phase := 0.0
	for k := 0; k <= len(bits)/2; k++ {
		if k > 0 {
			phase += [2][2]float64{{1, 3}, {-1, -3}}[bits[2*k-2]][bits[2*k-1]] * math.Pi / 4
		}
		for i := range samples {
			x := (float64(i)-start)/2 - float64(k) + 1e-7
			pulse := (math.Sin(math.Pi*x*(1-alpha)) + 4*alpha*x*math.Cos(math.Pi*x*(1+alpha))) / (math.Pi * x * (1 - 16*alpha*alpha*x*x))
			samples[i] += complex64(cmplx.Rect(pulse, phase+radiansPerSymbol*float64(i)/2))
		}
	}
	return samples
}

func dqpskBits(rng *rand.Rand) fec.Bits {
	bits := make(fec.Bits, 510)
	for i := range bits {
		bits[i] = uint8(rng.Uint32() & 1)
	}
	return bits
}

func TestDQPSKModulatorMatchesTheStandard(t *testing.T) {
	bits := dqpskBits(rand.New(rand.NewPCG(1, 1)))
	var m DQPSKModulator
	got, want := m.Modulate(m.Modulate(nil, bits[:101]), bits[101:]), idealDQPSK(bits, DQPSKDelay, 0)
	for i := 60; i < len(got); i++ {
		if cmplx.Abs(complex128(got[i]-want[i])) > 0.03 {
			t.Fatalf("sample %d is %v, not %v", i, got[i], want[i])
		}
	}
}

func TestDQPSKFindsAndDemodulatesABurst(t *testing.T) {
	const patternAt = 244
	rng := rand.New(rand.NewPCG(2, 2))
	for _, hz := range []float64{-5000, -2250, 0, 700, 2300, 5000} {
		for _, start := range []float64{40, 40.3, 40.5, 41.8} {
			bits, frequency := dqpskBits(rng), 2*math.Pi*hz/18000
			samples := idealDQPSK(bits, start, frequency)
			dsp.AddNoise(samples, dsp.NoisePower(20, 18000, 36000), rng)
			var m DQPSK
			m.Write(samples)
			matches := m.Search(nil, []DQPSKPattern{NewDQPSKPattern(bits[patternAt:][:38])}, patternAt+30, 20, 0)
			if len(matches) != 1 {
				t.Fatalf("%g Hz, from %g: matches %v", hz, start, matches)
			}
			soft := make([]fec.Soft, len(bits))
			got := m.Demodulate(soft, DQPSKBurst{Position: matches[0].Position - patternAt, Frequency: matches[0].Frequency}, 0, false)
			snr := 10 * math.Log10(got.SNR)
			if fec.Compare(bits, soft).Errors > 0 || math.Abs(got.Position-start) > 0.1 || math.Abs(got.Frequency-frequency) > 0.01 || math.Abs(snr-20) > 2.5 {
				t.Errorf("%g Hz, from %g: %+v with %d errors", hz, start, got, fec.Compare(bits, soft).Errors)
			}
		}
	}
}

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

func TestDQPSKEqualizerReadsWhatAnEchoHides(t *testing.T) {
	const start, trainingAt, frequency = 40, 244, 0.2
	rng := rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		delay, strongest float64
		gain             complex64
	}{{2, 0, 0.8i}, {3, 0, -0.7}, {4, 0, 0.8}, {-2, 0, 0.7}, {2, 2, 2.5i}} {
		bits := dqpskBits(rng)
		samples := idealDQPSK(bits, start, frequency)
		for i, echo := range idealDQPSK(append(bits, 0, 0, 0, 0), start+c.delay, frequency)[:len(samples)] {
			samples[i] += c.gain * echo
		}
		dsp.AddNoise(samples, dsp.NoisePower(25, 18000, 36000), rng)
		var m DQPSK
		m.Write(samples)
		soft, burst := make([]fec.Soft, len(bits)), DQPSKBurst{Position: start, Frequency: frequency}
		if m.Demodulate(soft, burst, 0, true); fec.Compare(bits, soft).Errors < 10 {
			t.Errorf("%+v needs no equalizer", c)
		}
		trainings := []DQPSKTraining{NewDQPSKTraining(dqpskBits(rng)[:22], trainingAt), NewDQPSKTraining(bits[trainingAt:][:22], trainingAt)}
		burst.Frequency += 0.3
		burst.Frequency, _ = m.Sound(burst, &trainings[1])
		training, found := m.Equalize(soft, burst, trainings)
		if errors := fec.Compare(bits, soft).Errors; errors > 2 || training != 1 || found.Position != start+c.strongest || math.Abs(found.Frequency-frequency) > 0.01 {
			t.Errorf("%+v: %d errors, with sequence %d in %+v", c, errors, training, found)
		}
	}
}

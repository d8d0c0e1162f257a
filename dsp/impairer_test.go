package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func impair(i Impairments, rate float64, src []complex64) []complex64 {
	return must(NewImpairer(i, rate, 1)).Process(nil, src)
}

// amplitude is the complex amplitude of the tone at hertz.
func amplitude(samples []complex64, hertz, rate float64) complex128 {
	var sum complex128
	for i, reference := range tone(-hertz, rate, len(samples)) {
		sum += complex128(samples[i] * reference)
	}
	return sum / complex(float64(len(samples)), 0)
}

var everyImpairment = Impairments{
	OffsetHz: 300, DriftHzPerSecond: -20, ClockPPM: 150, Fading: must(ParseFading("EQ200", 0)),
	DC: 0.1i, IQGainDB: 1, IQPhaseDegrees: 2, NoisePower: 0.1,
}

func TestNoImpairmentChangesNothing(t *testing.T) {
	if src := noise(100); !slices.Equal(impair(Impairments{}, 48000, src), src) {
		t.Error("the samples changed")
	}
}

func TestImpairerRepeatsInAnyPiecesWithoutAllocating(t *testing.T) {
	src := slices.Concat(noise(5000), make([]complex64, 3000), noise(2000))
	want := impair(everyImpairment, 72000, src)
	for _, size := range []int{1, 37, 1025} {
		if !slices.Equal(inPieces(src, size, must(NewImpairer(everyImpairment, 72000, 1)).Process), want) {
			t.Errorf("pieces of %d give other samples", size)
		}
	}
	m := must(NewImpairer(everyImpairment, 72000, 2))
	dst := m.Process(nil, src)
	if slices.Equal(dst, want) {
		t.Error("another seed gives the same samples")
	}
	if n := testing.AllocsPerRun(10, func() { dst = m.Process(dst[:0], src[:4000]) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func TestOffsetDriftAndClockFollowTheirFormulas(t *testing.T) {
	const rate, hertz, n = 48000, 21000, 100000
	for _, ppm := range []float64{0, 80, -1000} {
		got := impair(Impairments{OffsetHz: -700.5, DriftHzPerSecond: 90, ClockPPM: ppm}, rate, tone(hertz, rate, n))
		want := make([]complex64, len(got))
		for i := range want {
			at := float64(i) / rate
			want[i] = phasor(hertz*(1+ppm*1e-6)*at - 700.5*at + 45*at*at)
		}
		if db := errorDB(got, want); db > -80 {
			t.Errorf("%g ppm: the error is %.1f dB", ppm, db)
		}
		if held := n - float64(len(got))*(1+ppm*1e-6); held < 0 || held > 32 {
			t.Errorf("%g ppm: %g samples are held back", ppm, held)
		}
	}
}

func TestIQImbalanceGivesTheTextbookImage(t *testing.T) {
	got := impair(Impairments{IQGainDB: 1, IQPhaseDegrees: 5, DC: 0.2 - 0.1i}, 48000, tone(1000, 48000, 4800))
	gain, cos := math.Pow(10, 1.0/20), math.Cos(5*math.Pi/180)
	want := math.Sqrt((1 + gain*gain - 2*gain*cos) / (1 + gain*gain + 2*gain*cos))
	if image := cmplx.Abs(amplitude(got, -1000, 48000) / amplitude(got, 1000, 48000)); math.Abs(image-want) > 1e-5 {
		t.Errorf("the image is %g, want %g", image, want)
	}
	if dc := amplitude(got, 0, 48000); cmplx.Abs(dc-(0.2-0.1i)) > 1e-5 {
		t.Errorf("DC is %g", dc)
	}
}

func TestNoiseGivesBPSKItsErrorRate(t *testing.T) {
	const perSymbol, symbols, esN0dB = 4, 200000, 4.0
	got := impair(Impairments{NoisePower: NoisePower(esN0dB, 1200, perSymbol*1200)}, perSymbol*1200, slices.Repeat([]complex64{1}, perSymbol*symbols))
	wrong := 0.0
	for symbol := range slices.Chunk(got, perSymbol) {
		if real(symbol[0]+symbol[1]+symbol[2]+symbol[3]) < 0 {
			wrong++
		}
	}
	want := symbols * math.Erfc(math.Sqrt(math.Pow(10, esN0dB/10))) / 2
	if math.Abs(wrong-want) > 4*math.Sqrt(want) {
		t.Errorf("%g errors, want %.0f", wrong, want)
	}
}

func TestImpairerRefusesNonsense(t *testing.T) {
	nan := math.NaN()
	for _, bad := range []Impairments{
		{OffsetHz: 24001}, {DriftHzPerSecond: nan}, {ClockPPM: -1e6}, {DC: complex64(cmplx.Inf())},
		{IQGainDB: nan}, {IQPhaseDegrees: 90}, {NoisePower: -1},
	} {
		if _, err := NewImpairer(bad, 48000, 0); err == nil {
			t.Errorf("%+v was accepted", bad)
		}
	}
	if _, err := NewImpairer(Impairments{}, 0, 0); err == nil {
		t.Error("a rate of 0 was accepted")
	}
}

func BenchmarkImpairer(b *testing.B) {
	for name, i := range map[string]Impairments{
		"noise": {NoisePower: 1}, "offset": {OffsetHz: 1}, "clock": {ClockPPM: 20}, "TU50": {Fading: must(ParseFading("TU50", 0))},
	} {
		b.Run(name, func(b *testing.B) {
			m, src := must(NewImpairer(i, MaxRate, 1)), noise(1<<14)
			var dst []complex64
			for b.Loop() {
				dst = m.Process(dst[:0], src)
			}
			reportRate(b, len(src))
		})
	}
}

package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func correlation(a, b []complex64) complex128 {
	var sum complex128
	n := min(len(a), len(b))
	for i := range n {
		sum += complex128(a[i]) * cmplx.Conj(complex128(b[i]))
	}
	return sum / complex(float64(n), 0)
}

// gains is a minute of a model's gain at 0 Hz, at 2000 samples a second.
func gains(name string) []complex64 {
	return impair(Impairments{Fading: must(ParseFading(name, 0))}, 2000, slices.Repeat([]complex64{1}, 120000))
}

func TestParseFading(t *testing.T) {
	for _, c := range []struct {
		name               string
		carrierHz, doppler float64
	}{{"", 0, 0}, {"Static", 400e6, 0}, {"TU50", 400e6, 18.53}, {"ht200", 800e6, 80}, {"TU50", 0, 20}, {"RA2.5", 160e6, 1}, {"BU0", 0, 0}} {
		if f, err := ParseFading(c.name, c.carrierHz); err != nil || math.Abs(f.DopplerHz()-c.doppler) > 0.01 {
			t.Errorf("%+v: got %g Hz, %v", c, f.DopplerHz(), err)
		}
	}
	for _, name := range []string{"T", "TU", "XX50", "TU-5", "TUNaN", "EQ5000"} {
		if _, err := ParseFading(name, 400e6); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestFadingHasTheDopplerSpectrumOfItsClass(t *testing.T) {
	classical, rice := gains("TU50"), gains("RA50")
	for lag := 0; lag < 300; lag += 13 {
		angle := 2 * math.Pi * 20 * float64(lag) / 2000
		bessel := complex(math.J0(angle), 0)
		if got := correlation(classical[lag:], classical); cmplx.Abs(got-bessel) > 0.03 {
			t.Errorf("CLASS at lag %d: %.3f, want %.3f", lag, got, bessel)
		}
		if got, want := correlation(rice[lag:], rice), (bessel+cmplx.Rect(1, 0.7*angle))/2; cmplx.Abs(got-want) > 0.03 {
			t.Errorf("RICE at lag %d: %.3f, want %.3f", lag, got, want)
		}
	}
}

func TestFadesAreAsDeepAndAsFrequentAsRayleighs(t *testing.T) {
	g := gains("TU50")
	for _, level := range []float64{0.3, 0.6, 1, 1.5} {
		var below, crossings float64
		for i := 1; i < len(g); i++ {
			if cmplx.Abs(complex128(g[i])) < level {
				below++
				if cmplx.Abs(complex128(g[i-1])) >= level {
					crossings++
				}
			}
		}
		above := math.Exp(-level * level)
		if ratio := below / float64(len(g)) / (1 - above); math.Abs(ratio-1) > 0.08 {
			t.Errorf("time below %g is %.2f of theory", level, ratio)
		}
		if ratio := crossings / 60 / (math.Sqrt(2*math.Pi) * 20 * level * above); math.Abs(ratio-1) > 0.1 {
			t.Errorf("crossings of %g are %.2f of theory", level, ratio)
		}
	}
}

// At 10 MS/s every delay of table 17 is a whole number of samples.
func TestFadingTapsAreThoseOfTable17(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a long average")
	}
	const seeds = 1000
	impulse := make([]complex64, 1000)
	impulse[0] = 1
	for name, want := range map[string]map[int]float64{
		"RA50": {0: 0}, "TU50": {0: 0, 50: -22.3}, "BU50": {0: 0, 50: -3}, "HT200": {0: 0, 150: -8.6},
		"EQ200": {0: 0, 116: 0, 732: -10.2, 993: -16},
	} {
		profile, total := make([]float64, len(impulse)), 0.0
		for seed := range uint64(seeds) {
			for i, tap := range must(NewImpairer(Impairments{Fading: must(ParseFading(name, 0))}, 10e6, seed)).Process(nil, impulse) {
				profile[i] += float64(real(tap)*real(tap)+imag(tap)*imag(tap)) / seeds
			}
		}
		for _, db := range want {
			total += math.Pow(10, db/10)
		}
		for delay, power := range profile {
			db, isTap := want[delay]
			if got := 10 * math.Log10(power*total); isTap && math.Abs(got-db) > 0.5 || !isTap && got > -100 {
				t.Errorf("%s: %.1f dB at %d samples", name, got, delay)
			}
		}
	}
}

func TestFadingKeepsTheMeanPower(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a long average")
	}
	for _, name := range []string{"RA200", "BU200", "HT200", "EQ200"} {
		got := impair(Impairments{Fading: must(ParseFading(name, 0))}, 8000, noise(200000))
		if power := real(correlation(got, got)); math.Abs(power-1) > 0.04 || len(got) != 200000 {
			t.Errorf("%s: %d samples of power %.3f", name, len(got), power)
		}
	}
}

func TestDelayLineDelaysByFractions(t *testing.T) {
	for _, delay := range []float64{0.04, 0.36, 0.84, 1.08, 1.49, 2.5, 5.27, 7.15} {
		for _, frequency := range []float64{0.03, -0.125} {
			d := newDelayLine(delay)
			var ratio complex128
			for _, sample := range tone(frequency, 1, 500) {
				ratio = d.next(complex128(sample)) / complex128(sample)
			}
			if miss := cmplx.Abs(ratio - cmplx.Rect(1, -2*math.Pi*frequency*delay)); miss > 0.02 {
				t.Errorf("delay %g at %g: out by %.3f", delay, frequency, miss)
			}
		}
	}
}

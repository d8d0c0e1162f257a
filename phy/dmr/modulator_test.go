package dmr

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func TestDeviationsMatchTable103(t *testing.T) {
	for dibit, want := range map[[2]uint8]float32{{0, 1}: 1944, {0, 0}: 648, {1, 0}: -648, {1, 1}: -1944} {
		burst := slices.Repeat(fec.Bits(dibit[:]), burstSymbols)
		hertz := dsp.NewFMDetector(Rate).Process(nil, modulate([]Slot{{Burst: burst}}, Rate))
		if got := hertz[slotSymbols*samplesPerSymbol*3/2]; math.Abs(float64(got/want-1)) > 0.01 {
			t.Errorf("%v: %g Hz, want %g", dibit, got, want)
		}
	}
}

// Clause 10.2.3.1.1: full power over the burst, and none 1.5 ms either side of it.
func TestAMobileRampsWithinItsGuardTime(t *testing.T) {
	const rate, start, end, ramp = 96000, 0.0325, 0.06, 0.0015
	for i, sample := range modulate(speech(Mobile, 1), rate) {
		at, amplitude := float64(i)/rate, cmplx.Abs(complex128(sample))
		if at >= start && at < end && math.Abs(amplitude-1) > 0.001 || (at < start-ramp || at > end+ramp) && amplitude > 0 {
			t.Fatalf("amplitude %g at %g s", amplitude, at)
		}
	}
}

// The next channel is the 8.5 kHz around a centre 12.5 kHz away.
func TestPowerInTheNextChannel(t *testing.T) {
	const rate, spacingHz, widthHz = 48000, 12500, 8500
	for _, source := range []Source{BaseStation, Mobile} {
		samples := modulate(speech(source, 720), rate)
		padded := make([]complex128, 1<<20)
		for i, sample := range samples {
			padded[i] = complex128(sample)
		}
		fft := fourier.NewCmplxFFT(len(padded))
		var total, below, above float64
		for i, bin := range fft.Coefficients(nil, padded) {
			hertz, power := fft.Freq(i)*rate, real(bin)*real(bin)+imag(bin)*imag(bin)
			total += power
			if math.Abs(hertz+spacingHz) < widthHz/2 {
				below += power
			} else if math.Abs(hertz-spacingHz) < widthHz/2 {
				above += power
			}
		}
		dBc := 10 * math.Log10(max(below, above)/total)
		if t.Logf("source %d: %.1f dBc", source, dBc); dBc > -60 {
			t.Errorf("source %d is above -60 dBc", source)
		}
	}
}

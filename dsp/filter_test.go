package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func tone(hertz, rate float64, n int) []complex64 {
	samples := make([]complex64, n)
	for i := range samples {
		samples[i] = complex64(cmplx.Rect(1, 2*math.Pi*hertz*float64(i)/rate))
	}
	return samples
}

// errorDB is the power of the difference over the middle half, clear of transients.
func errorDB(got, want []complex64) float64 {
	n, sum := min(len(got), len(want)), 0.0
	for i := n / 4; i < 3*n/4; i++ {
		sum += math.Pow(cmplx.Abs(complex128(got[i]-want[i])), 2)
	}
	return 10 * math.Log10(sum/float64(n/2))
}

func inPieces[In, Out any](src []In, size int, process func([]Out, []In) []Out) []Out {
	var dst []Out
	for piece := range slices.Chunk(src, size) {
		dst = process(dst, piece)
	}
	return dst
}

func TestFIRConvolves(t *testing.T) {
	got := inPieces([]float32{1, 0, 0, 10, 0, 0}, 2, must(NewFIR[float32]([]float32{1, 2, 3})).Process)
	if want := []float32{1, 2, 3, 10, 20, 30}; !slices.Equal(got, want) {
		t.Errorf("real: got %v, want %v", got, want)
	}
	gotComplex := must(NewFIR[complex64]([]float32{1, 2})).Process(nil, []complex64{1i, 3, 0})
	if want := []complex64{1i, 3 + 2i, 6}; !slices.Equal(gotComplex, want) {
		t.Errorf("complex: got %v, want %v", gotComplex, want)
	}
}

func TestRootRaisedCosineTwiceHasNoIntersymbolInterference(t *testing.T) {
	const samplesPerSymbol = 5
	taps := Pulse(RootRaisedCosine(0.2), samplesPerSymbol, 8)
	both := must(NewFIR[float32](taps)).Process(nil, append(slices.Clone(taps), make([]float32, len(taps))...))
	centre := len(taps) - 1
	for i := centre % samplesPerSymbol; i < len(both); i += samplesPerSymbol {
		want := 0.0
		if i == centre {
			want = 1
		}
		if got := float64(both[i]) * samplesPerSymbol; math.Abs(got-want) > 0.01 {
			t.Errorf("symbol %d is %.4f, want %g", (i-centre)/samplesPerSymbol, got, want)
		}
	}
}

func TestFMDetectorReadsEveryFrequency(t *testing.T) {
	for hertz := -11500.0; hertz < 12000; hertz += 730 {
		got := inPieces(tone(hertz, 24000, 50), 13, NewFMDetector(24000).Process)
		for _, reading := range got[1:] {
			if math.Abs(float64(reading)-hertz) > 0.1 {
				t.Fatalf("read %g Hz as %g", hertz, reading)
			}
		}
	}
}

func TestResamplerPassesOnTimeAndStops(t *testing.T) {
	const outRate, pass, stop = 24000, 3000, 6000
	for _, inRate := range []float64{8000, 11025, 37500, 44100, 48000, 71234.5, 250000} {
		r := must(NewResampler[complex64](inRate, outRate, pass, stop))
		got := r.Flush(r.Process(nil, tone(pass, inRate, int(inRate/10))))
		if missing := outRate/10 - len(got); missing < -1 || missing > 3 {
			t.Errorf("from %g: %d samples in a tenth of a second", inRate, len(got))
		}
		if db := errorDB(got, tone(pass, outRate, len(got))); db > -43 {
			t.Errorf("from %g: error at the pass edge is %.1f dB", inRate, db)
		}
		if inRate > 2*stop {
			got = r.Fresh().Process(nil, tone(stop, inRate, int(inRate/10)))
			if db := errorDB(got, make([]complex64, len(got))); db > -60 {
				t.Errorf("from %g: the stop edge is at %.1f dB", inRate, db)
			}
		}
	}
}

func TestResamplerIgnoresChunking(t *testing.T) {
	src, _ := floats(noise(40000))
	r := must(NewResampler[float32](44100, 19200, 3000, 6000))
	want := r.Process(nil, src)
	for _, size := range []int{1, 7, 1000} {
		if !slices.Equal(inPieces(src, size, r.Fresh().Process), want) {
			t.Errorf("pieces of %d give other samples", size)
		}
	}
}

func TestResamplerRefusesBadParameters(t *testing.T) {
	for _, p := range [][4]float64{{0, 1, 1, 2}, {8e3, math.NaN(), 1, 2}, {8e3, 8e3, 2e3, 1e3}, {20e6, 8e3, 10, 11}} {
		if _, err := NewResampler[float32](p[0], p[1], p[2], p[3]); err == nil {
			t.Errorf("%v was accepted", p)
		}
	}
}

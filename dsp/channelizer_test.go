package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

var bandRates = []float64{MinRate, 32000, 48000, 250000, 1024000, 2399999.5, MaxRate}

func TestChannelShiftsAnyFrequencyWithStatedDelay(t *testing.T) {
	for _, rate := range bandRates {
		c := must(NewChannelizer(rate))
		for _, offset := range []float64{0, 0.1234 * rate, -0.49 * rate} {
			inside := 0.35 * c.ChannelRate()
			spectra := inPieces(tone(offset+inside, rate, 6*c.Hop()), 2*c.Hop(), must(NewChannelizer(rate)).Process)
			got := c.NewChannel(offset).Process(nil, spectra, 0)
			want := tone(inside, c.ChannelRate(), len(got))
			for i := range want {
				want[i] *= phasor(-(offset + inside) * c.Delay())
			}
			if db := errorDB(got, want); db > -55 {
				t.Errorf("rate %g, offset %g: error is %.1f dB", rate, offset, db)
			}
		}
	}
}

func TestChannelRejectsWhatWouldAlias(t *testing.T) {
	c := must(NewChannelizer(1024000))
	for _, away := range []float64{0.51, 0.7, 1, 3.3} {
		spectra := c.Process(nil, tone(1e5+away*c.ChannelRate(), 1024000, 8*c.Hop()))
		got := c.NewChannel(1e5).Process(nil, spectra, 0)
		if db := errorDB(got, make([]complex64, len(got))); db > -65 {
			t.Errorf("%g channel rates away: %.1f dB", away, db)
		}
	}
}

func TestRetuningKeepsPhase(t *testing.T) {
	c := must(NewChannelizer(250000))
	spectra := c.Process(nil, tone(40000, 250000, 8*c.Hop()))
	ch := c.NewChannel(39000)
	var got []complex64
	for spectrum := range slices.Chunk(spectra[c.Size():], c.Size()) {
		got = ch.Process(got, spectrum, 0)
		ch.Tune(ch.Offset() + 170)
	}
	for i, hertz := range NewFMDetector(c.ChannelRate()).Process(nil, got)[1:] {
		if hertz > 1010 || hertz < -30 {
			t.Fatalf("sample %d jumps to %g Hz", i, hertz)
		}
	}
}

func TestChannelRemovesDC(t *testing.T) {
	const dc = 0.3 - 0.2i
	for _, rate := range []float64{48000, 1024000} {
		c := must(NewChannelizer(rate))
		spectra := c.Process(nil, slices.Repeat([]complex64{dc}, 8*c.Hop()))
		for _, offset := range []float64{-9000, 0, 2500} {
			got := c.NewChannel(offset).Process(nil, spectra, dc)
			if db := errorDB(got, make([]complex64, len(got))); db > -90 {
				t.Errorf("rate %g, offset %g: %.1f dB is left", rate, offset, db)
			}
		}
	}
}

func TestPowerLocatesAndWeighsATone(t *testing.T) {
	for _, rate := range bandRates[:5] {
		for _, bin := range []int{-14, -8, -1, 0, 7, 8, 14} {
			c := must(NewChannelizer(rate))
			power := make([]float32, c.Size())
			c.Power(power, c.Process(nil, tone(float64(bin)*c.BinHz(), rate, 4*c.Hop()))[c.Size():])
			var total complex128
			for _, p := range power {
				total += complex(float64(p), 0)
			}
			if peak := slices.Index(power, slices.Max(power)) - c.Size()/2; peak != bin || cmplx.Abs(total-1) > 1e-3 {
				t.Errorf("rate %g: bin %d shows at %d with power %g", rate, bin, peak, real(total))
			}
		}
	}
}

func TestChannelizerRefusesRatesOutOfRange(t *testing.T) {
	for _, rate := range []float64{0, 7999, 20.1e6, math.NaN()} {
		if _, err := NewChannelizer(rate); err == nil {
			t.Errorf("rate %g was accepted", rate)
		}
	}
}

func BenchmarkChannelizer192Channels(b *testing.B) {
	c := must(NewChannelizer(2.4e6))
	src := noise(8 * c.Hop())
	channels := make([]*Channel, 192)
	for i := range channels {
		channels[i] = c.NewChannel(float64(i-96) * 12500)
	}
	var spectra, out []complex64
	for b.Loop() {
		spectra = c.Process(spectra[:0], src)
		for _, ch := range channels {
			out = ch.Process(out[:0], spectra, 0)
		}
	}
	reportRate(b, len(src))
}

func TestANarrowPassbandKeepsItsCarrierAndNoOther(t *testing.T) {
	const offset, cutoffHz = 5555, 4900
	for _, rate := range []float64{36000, 48000, 2400000} {
		through := func(hz float64) (got []complex64, p *Passband) {
			c := must(NewChannelizer(rate))
			p = c.Passband(cutoffHz)
			return p.NewChannel(offset).Process(nil, c.Process(nil, tone(offset+hz, rate, 8*c.Hop())), 0), p
		}
		for hz, limitDB := range map[float64]float64{-3000: -55, cutoffHz: -29} {
			got, p := through(hz)
			want := tone(hz, p.Rate(), len(got))
			for i := range want {
				want[i] *= phasor(-(offset + hz) * p.band.Delay())
			}
			if db := errorDB(got, want); db > limitDB || p.Rate() != p.band.ChannelRate()/2 {
				t.Errorf("rate %g: at %g Hz and %g samples a second the error is %.1f dB", rate, hz, p.Rate(), db)
			}
		}
		for _, hz := range []float64{-12500, 12345, -17000} {
			got, _ := through(hz)
			db := errorDB(got, make([]complex64, len(got)))
			if db > -65 {
				t.Errorf("rate %g: %g Hz away leaves %.1f dB", rate, hz, db)
			}
		}
	}
}

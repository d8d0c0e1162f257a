package modem

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// gmskChannel is what happens to a test signal.
type gmskChannel struct {
	esN0dB, offsetHz, clockPPM float64
	// lead is the samples of silence before the signal.
	lead int
}

func gmskTestBits(count int) fec.Bits {
	rng := rand.New(rand.NewPCG(5, 8))
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.IntN(2))
	}
	return bits
}

func (c gmskChannel) carry(bits fec.Bits) []complex64 {
	iq := NewGMSKModulator(GMSKRate*(1+c.clockPPM/1e6)).IQ(make([]complex64, c.lead), slices.Concat(bits, GMSKTail()))
	dsp.NewOscillator(GMSKRate).Shift(iq, c.offsetHz)
	dsp.AddNoise(iq, dsp.NoisePower(c.esN0dB, GMSKBitRate, GMSKRate), rand.New(rand.NewPCG(1, 3)))
	return iq
}

// gmskScore compares the levels with the bits sent, matching them by time.
type gmskScore struct {
	channel       gmskChannel
	sent          fec.Bits
	last          float32
	errors, count int
	latest        GMSKRun
}

func (s *gmskScore) take(run GMSKRun) {
	start := (run.Start*GMSKRate - float64(s.channel.lead)) / 2 / (1 + s.channel.clockPPM/1e6)
	for i, level := range run.Levels {
		if k := int(math.Round(start)) + i; k > 0 && k < len(s.sent) {
			s.count++
			if (level < 0 != (s.last < 0)) != (s.sent[k] == 1) {
				s.errors++
			}
		}
		s.last = level
	}
	if s.count < len(s.sent)/2 {
		s.latest = run
	}
}

// levelErrorRate halves the rate of wrong bits, since a wrong level spoils two.
func (s *gmskScore) levelErrorRate() float64 { return float64(s.errors) / float64(2*s.count) }

func gmskReceive(channel gmskChannel, bits fec.Bits) *gmskScore {
	score := &gmskScore{channel: channel, sent: bits}
	d := NewGMSKDemodulator(score.take)
	d.IQ(channel.carry(bits))
	d.Flush()
	return score
}

func TestGMSKModulatorReachesAQuarterOfTheBitRate(t *testing.T) {
	audio := NewGMSKModulator(48000).Audio(nil, fec.Bits{1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0})
	if high, low := audio[18], audio[54]; math.Abs(float64(high)-2000) > 1 || math.Abs(float64(low)+2000) > 1 {
		t.Errorf("ones at %.0f Hz and zeros at %.0f Hz, want ±2000", high, low)
	}
}

// BT 0.25 keeps 99% of the power within 0.86 of the bit rate.
func TestGMSKOccupiesThePublishedBandwidth(t *testing.T) {
	const size, rate = 1024, 64000
	iq := NewGMSKModulator(rate).IQ(nil, gmskTestBits(20000))
	fft, _ := dsp.NewFFT(size, dsp.Forward)
	var inside, total float64
	block, spectrum := make([]complex64, size), make([]complex64, size)
	for ; len(iq) >= size; iq = iq[size:] {
		for i := range block {
			block[i] = scale(iq[i], float32(math.Sin(math.Pi*float64(i)/size)))
		}
		fft.Transform(spectrum, block)
		for bin, value := range spectrum {
			total += float64(gmskDot(value, value))
			if float64(min(bin, size-bin))*rate/size <= 0.43*GMSKBitRate {
				inside += float64(gmskDot(value, value))
			}
		}
	}
	if share := inside / total; math.Abs(share-0.99) > 0.002 {
		t.Errorf("%.4f of the power is within 0.86 of the bit rate, want 0.99", share)
	}
}

func TestGMSKReadsEveryBitOfABurstDespiteOffsets(t *testing.T) {
	for _, channel := range []gmskChannel{
		{esN0dB: 40},
		{esN0dB: 16, offsetHz: 1400, lead: 301},
		{esN0dB: 16, offsetHz: -1400, lead: 1000},
		{esN0dB: 16, offsetHz: 430, clockPPM: 200, lead: 77},
		{esN0dB: 16, offsetHz: -77, clockPPM: -200, lead: 510},
	} {
		score := gmskReceive(channel, gmskTestBits(8000))
		if score.errors != 0 || score.count != len(score.sent)-1 {
			t.Errorf("%+v: %d errors in %d bits", channel, score.errors, score.count)
		}
		if math.Abs(score.latest.OffsetHz-channel.offsetHz) > gmskBinHz {
			t.Errorf("%+v: carrier at %.0f Hz", channel, score.latest.OffsetHz)
		}
	}
}

func TestGMSKComesWithinADecibelOfAntipodalSignalling(t *testing.T) {
	for _, esN0dB := range []float64{3, 5, 7} {
		score := gmskReceive(gmskChannel{esN0dB: esN0dB, offsetHz: 430, clockPPM: 20}, gmskTestBits(50000))
		limit := math.Erfc(math.Sqrt(math.Pow(10, (esN0dB-1)/10))) / 2
		if rate := score.levelErrorRate(); rate > limit {
			t.Errorf("%v dB: error rate %.5f, want at most %.5f", esN0dB, rate, limit)
		}
	}
}

func TestGMSKReadsAudioAtAnyLevelAndOffset(t *testing.T) {
	channel, bits := gmskChannel{esN0dB: 16, offsetHz: 600}, gmskTestBits(8000)
	for _, scale := range []float32{1e-6, 1, 3e4} {
		audio := dsp.NewFMDetector(GMSKRate).Process(nil, channel.carry(bits))
		for i := range audio {
			audio[i] = (audio[i] + 5000) * scale
		}
		score := &gmskScore{channel: channel, sent: bits}
		d := NewGMSKDemodulator(score.take)
		d.Audio(audio)
		d.Flush()
		if score.errors != 0 || score.count != len(bits)-1 {
			t.Errorf("scale %v: %d errors in %d bits", scale, score.errors, score.count)
		}
	}
}

func TestGMSKOutputDependsOnNeitherPiecesNorLevel(t *testing.T) {
	iq := gmskChannel{esN0dB: 6, offsetHz: 200}.carry(gmskTestBits(2000))
	levels := func(piece int, gain float32) (all []float32) {
		d := NewGMSKDemodulator(func(run GMSKRun) { all = append(all, run.Levels...) })
		for chunk := range slices.Chunk(slices.Clone(iq), piece) {
			for i := range chunk {
				chunk[i] = scale(chunk[i], gain)
			}
			d.IQ(chunk)
		}
		return all
	}
	want := levels(len(iq), 1)
	if !slices.Equal(levels(7, 1), want) || !slices.Equal(levels(1000, 0x1p80), want) || !slices.Equal(levels(1, 0x1p-60), want) {
		t.Error("the levels differ")
	}
	if slices.ContainsFunc(levels(100, 0), func(level float32) bool { return level != 0 }) {
		t.Error("silence gave levels other than zero")
	}
}

func BenchmarkGMSKDemodulator(b *testing.B) {
	second := gmskChannel{esN0dB: 20}.carry(gmskTestBits(GMSKBitRate))
	d := NewGMSKDemodulator(func(GMSKRun) {})
	b.ReportAllocs()
	for b.Loop() {
		d.IQ(second)
	}
}

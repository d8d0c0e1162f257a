package modem

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	ffskTestLead     = 0xAAC4D7
	ffskTestLeadBits = 24
	ffskTestAnchor   = 16 + ffskTestLeadBits
)

// ffskTestBits has a lead, 64 bits of payload, and other bits either side.
func ffskTestBits(rng *rand.Rand) fec.Bits {
	return fec.Bits{}.AppendUint(rng.Uint64(), 16).AppendUint(ffskTestLead, ffskTestLeadBits).
		AppendUint(rng.Uint64(), 64).AppendUint(rng.Uint64(), 16)
}

// ffskByDefinition integrates the two tones' frequencies, as a check on the modulator.
func ffskByDefinition(bits fec.Bits, rate, startCycles float64) []float32 {
	var audio []float32
	for k, bit := range bits {
		hertz := []float64{1800, 1200}[bit]
		for float64(len(audio))*1200/rate < float64(k+1)-1e-9 {
			elapsed := float64(len(audio))/rate - float64(k)/1200
			audio = append(audio, float32(1500*math.Sin(2*math.Pi*(startCycles+hertz*elapsed))))
		}
		startCycles += hertz / 1200
	}
	return audio
}

func ffskSignErrors(b *FFSKBlock, bits fec.Bits) (wrong int) {
	sign := fec.Soft(1)
	for k, bit := range bits[ffskTestAnchor:][:64] {
		if bit != 0 {
			sign = -sign
		}
		if sign*b.Signs[b.Before+k+1] <= 0 {
			wrong++
		}
	}
	return wrong
}

func ffskTestBlock(anchor float64) *FFSKBlock {
	return &FFSKBlock{Anchor: anchor, Before: ffskTestLeadBits, After: 64, Known: ffskTestLead, KnownBits: ffskTestLeadBits}
}

func ffskHear(audio []float32) *FFSKDemodulator {
	d := NewFFSKDemodulator()
	for piece := range slices.Chunk(audio, FFSKPiece) {
		d.Audio(piece)
	}
	return d
}

func TestFFSKModulatorSendsTwoTonesInContinuousPhase(t *testing.T) {
	bits := ffskTestBits(rand.New(rand.NewPCG(1, 1)))
	for _, rate := range []float64{8000, FFSKRate, 44100} {
		m := NewFFSKModulator(rate)
		got, want := m.Process(m.Process(nil, bits[:7]), bits[7:]), ffskByDefinition(bits, rate, 0)
		if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 0.01 }) {
			t.Errorf("at %g samples a second the audio is not FFSK", rate)
		}
	}
}

func TestFFSKFindsTimingAtAnyPhaseOfTheSubcarrier(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 30 {
		bits, clock := ffskTestBits(rng), 1+0.008*(rng.Float64()-0.5)
		d := ffskHear(ffskByDefinition(bits, FFSKRate*clock, rng.Float64()))
		b := ffskTestBlock(ffskTestAnchor*clock + 0.6*(rng.Float64()-0.5))
		d.Read(b)
		if wrong := ffskSignErrors(b, bits); wrong > 0 || math.Abs(b.End-(ffskTestAnchor+64)*clock) > 0.15 ||
			math.Abs(b.Level/FFSKDeviationHz-1) > 0.05 {
			t.Fatalf("clock %.4f: %d wrong signs, end %.2f, level %.0f", clock, wrong, b.End, b.Level)
		}
	}
}

func TestFFSKMatchTellsASyncFromItsComplement(t *testing.T) {
	d := ffskHear(ffskByDefinition(ffskTestBits(rand.New(rand.NewPCG(3, 1))), FFSKRate, 0.3))
	word, complement := d.Match(ffskTestAnchor, NewFFSKSync(ffskTestLead, ffskTestLeadBits))
	_, opposite := d.Match(ffskTestAnchor, NewFFSKSync(ffskTestLead^0xFFFF, ffskTestLeadBits))
	early, _ := d.Match(ffskTestAnchor-2, NewFFSKSync(ffskTestLead, ffskTestLeadBits))
	if word < 0.75 || opposite != word || complement > 0.25 || early > 0.25 {
		t.Errorf("word %.2f, complement %.2f, the complement's complement %.2f, two bits early %.2f", word, complement, opposite, early)
	}
}

func TestFFSKIsWithinADecibelOfCoherentDetection(t *testing.T) {
	const blocks, ebN0dB = 300, 4.0
	rng, wrong := rand.New(rand.NewPCG(4, 1)), 0
	for range blocks {
		bits := ffskTestBits(rng)
		audio := ffskByDefinition(bits, FFSKRate, rng.Float64())
		dsp.AddNoise(audio, 1500*1500/2*dsp.NoisePower(ebN0dB, FFSKBitRate, FFSKRate/2), rng)
		b := ffskTestBlock(ffskTestAnchor)
		ffskHear(audio).Read(b)
		wrong += ffskSignErrors(b, bits)
	}
	theory := func(dB float64) float64 { return math.Erfc(math.Pow(10, dB/20)) / 2 }
	if rate := float64(wrong) / (64 * blocks); rate > theory(ebN0dB-1) || rate < theory(ebN0dB+0.5) {
		t.Errorf("%.4f of signs are wrong, and theory gives %.4f", rate, theory(ebN0dB))
	}
}

func TestFFSKRereadBeatsTheDetectorOnAWeakCarrier(t *testing.T) {
	const blocks, offsetHz = 40, -700
	rng, first, second := rand.New(rand.NewPCG(5, 1)), 0, 0
	for range blocks {
		bits := ffskTestBits(rng)
		iq := dsp.NewOscillator(FFSKRate).Modulate(nil, ffskByDefinition(bits, FFSKRate, 0))
		dsp.NewOscillator(FFSKRate).Shift(iq, offsetHz)
		dsp.AddNoise(iq, dsp.NoisePower(9, FFSKBitRate, FFSKRate), rng)
		d, b := NewFFSKDemodulator(), ffskTestBlock(ffskTestAnchor)
		for piece := range slices.Chunk(iq, FFSKPiece) {
			d.IQ(piece)
		}
		d.Read(b)
		first += ffskSignErrors(b, bits)
		if !d.Reread(b) || math.Abs(b.ErrorHz-offsetHz) > 10 {
			t.Fatalf("the carrier is put at %.0f Hz", b.ErrorHz)
		}
		second += ffskSignErrors(b, bits)
	}
	if 2*second > first || second > blocks {
		t.Errorf("%d wrong signs at first, and %d on rereading", first, second)
	}
	if ffskHear(nil).Reread(ffskTestBlock(0)) {
		t.Error("audio was reread")
	}
}

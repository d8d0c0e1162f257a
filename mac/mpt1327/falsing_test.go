package mpt1327

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

var falsingSeconds = flag.Int("falsing", 6, "seconds of each signal in TestNothingIsInvented")

// TestNothingIsInvented gives the falsing figures of docs/mpt1327.md.
func TestNothingIsInvented(t *testing.T) {
	onCarrier := func(r *Receiver, rng *rand.Rand, audio []float32) {
		iq := dsp.NewOscillator(modem.FFSKRate).Modulate(nil, audio)
		dsp.AddNoise(iq, dsp.NoisePower(5+20*rng.Float64(), bitRate, modem.FFSKRate), rng)
		r.IQ(iq)
	}
	for name, second := range map[string]func(*Receiver, *rand.Rand){
		"noise as IQ": func(r *Receiver, rng *rand.Rand) {
			iq := make([]complex64, modem.FFSKRate)
			dsp.AddNoise(iq, 1, rng)
			r.IQ(iq)
		},
		"noise as audio": func(r *Receiver, rng *rand.Rand) {
			r.Audio(noisyAudio(rng.Uint64(), make([]float32, modem.FFSKRate), 0))
		},
		"speech as IQ":    func(r *Receiver, rng *rand.Rand) { onCarrier(r, rng, babble(rng)) },
		"speech as audio": func(r *Receiver, rng *rand.Rand) { r.Audio(babble(rng)) },
		"other FFSK":      func(r *Receiver, rng *rand.Rand) { onCarrier(r, rng, modulate(randomBits(rng, bitRate))) },
	} {
		t.Run(name, func(t *testing.T) {
			r, rng := NewReceiver(discard{}), seeded(uint64(len(name)))
			for range *falsingSeconds {
				second(r, rng)
			}
			t.Logf("%+v", r.Counts())
			if counts := r.Counts(); counts.Blocks > 0 || r.Confirmed() {
				t.Fail()
			}
		})
	}
}

// The hardest case is a real sync before bits that are no codeword. By the check
// bits alone one in 65,536 would pass.
func TestSyncAloneMakesNoCodeword(t *testing.T) {
	r, rng, count := NewReceiver(discard{}), seeded(1), 10**falsingSeconds
	for range count {
		bits := randomBits(rng, 24).AppendUint(uint64(phy.Traffic.WithPreamble()), 32)
		r.Audio(noisyAudio(rng.Uint64(), modulate(append(bits, randomBits(rng, phy.CodewordBits)...)), 3+9*rng.Float64()))
	}
	t.Logf("%+v after %d syncs", r.Counts(), count)
	if counts := r.Counts(); counts.Blocks*10_000 > count || counts.Syncs < count/2 {
		t.Fail()
	}
}

func TestExtremeSamplesAreHarmless(t *testing.T) {
	sent := randomTraffic(seeded(1), phy.Control, 8)
	for _, value := range []float64{0, 1e-42, 1e18, math.MaxFloat32} {
		iq := path{}.carry(seeded(2), sent.bits)
		for i := range 100 {
			iq[1000+7*i] = complex(float32(value), float32(-value))
		}
		l := new(log)
		hearIQ(l, iq)
		expectHeard(t, sent, l, 3)
	}
}

// babble is a second of something like speech, pre-emphasised: syllables of a
// gliding pitch or of hiss, through two formants, at full deviation.
func babble(rng *rand.Rand) []float32 {
	const syllables = 5
	audio := make([]float32, modem.FFSKRate)
	for n := range syllables {
		syllable := audio[n*len(audio)/syllables:][:len(audio)/syllables]
		pitch, glide, voiced, cycle := 80+220*rng.Float64(), 1+(rng.Float64()-0.5)*2e-4, rng.IntN(4) > 0, 0.0
		for i := range syllable {
			if pitch, cycle = pitch*glide, cycle+pitch/modem.FFSKRate; !voiced {
				syllable[i] = float32(rng.NormFloat64())
			} else if cycle >= 1 {
				syllable[i], cycle = 1, cycle-1
			}
		}
		var peak float32
		for _, formantHz := range []float64{300 + 900*rng.Float64(), 900 + 1500*rng.Float64()} {
			const radius = 0.98
			feedback := float32(2 * radius * math.Cos(2*math.Pi*formantHz/modem.FFSKRate))
			var last, older, input float32
			peak = 0
			for i, x := range syllable {
				last, older, input = x-input+feedback*last-radius*radius*older, last, x
				syllable[i], peak = last, max(peak, last, -last)
			}
		}
		for i := range syllable {
			syllable[i] *= 2500 / peak
		}
	}
	return audio
}

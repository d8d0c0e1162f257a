package mpt1327

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// tone is a second at the modem's rate.
func tone(hertz, amplitude float64) []float32 {
	audio := make([]float32, modem.FFSKRate)
	for n := range audio {
		audio[n] = float32(amplitude * math.Sin(2*math.Pi*hertz*float64(n)/modem.FFSKRate))
	}
	return audio
}

// peak is that of a sine with the samples' power, as a share of full scale.
func peak(samples []int16) float64 {
	var power float64
	for _, x := range samples {
		power += float64(x) * float64(x) / float64(len(samples))
	}
	return math.Sqrt(2*power) / math.MaxInt16
}

func TestVoiceIsFlatForPhaseModulationFromAnyInput(t *testing.T) {
	for name, hear := range map[string]func(v *Voice, hertz float64){
		"IQ": func(v *Voice, hertz float64) {
			v.IQ(dsp.NewOscillator(modem.FFSKRate).Modulate(nil, tone(hertz, hertz)))
		},
		"flat audio": func(v *Voice, hertz float64) {
			v.Audio(tone(hertz, hertz/15000), Calibration{Level: 0.1, tilt: 1})
		},
		"de-emphasised audio": func(v *Voice, hertz float64) {
			v.Audio(tone(hertz, 0.1), Calibration{Level: 0.1, tilt: 1.5})
		},
	} {
		for _, hertz := range []float64{400, 1000, 2500} {
			v := NewVoice()
			hear(v, hertz)
			_, samples := v.Take(0.9)
			// One radian is 1 kHz of deviation at 1 kHz.
			if dB := 20 * math.Log10(peak(samples[800:])/(0.4*1000/2500)); math.Abs(dB) > 1.5 {
				t.Errorf("%s at %g Hz: %.1f dB", name, hertz, dB)
			}
		}
	}
}

func TestVoiceMutesWhatIsHeldAndWhatIsToCome(t *testing.T) {
	v, audio, flat := NewVoice(), tone(1000, 1000), Calibration{Level: modem.FFSKDeviationHz}
	v.Audio(audio[:len(audio)/2], flat)
	v.Mute(0.4, 0.6)
	v.Audio(audio[len(audio)/2:], flat)
	_, before := v.Take(0.4)
	_, during := v.Take(0.6)
	start, after := v.Take(0.9)
	if peak(before) < 0.15 || during != nil || start != 0.6 || len(after) != 2400 || peak(after) < 0.15 {
		t.Errorf("%.2f before, %d samples during, and %d of %.2f from %g", peak(before), len(during), len(after), peak(after), start)
	}
}

func TestSquelchTellsACarrierFromNoiseAtAnyLevel(t *testing.T) {
	for _, c := range []struct {
		carrier, noise float64
		want           bool
	}{{1, 0.01, true}, {1e-6, 1e-14, true}, {0, 1, false}, {0, 1e-12, false}, {0, 0, false}} {
		iq := dsp.NewOscillator(modem.FFSKRate).Modulate(nil, tone(1000, 2500))
		for i := range iq {
			iq[i] *= complex(float32(c.carrier), 0)
		}
		dsp.AddNoise(iq, c.noise, rand.New(rand.NewPCG(1, 1)))
		var fromIQ, fromAudio Squelch
		detector := dsp.NewFMDetector(modem.FFSKRate)
		for tick := range slices.Chunk(iq, Tick) {
			fromIQ.IQ(tick)
			fromAudio.Audio(detector.Process(nil, tick), modem.FFSKDeviationHz)
		}
		if fromIQ.Open() != c.want || fromAudio.Open() != c.want {
			t.Errorf("%+v: open is %t from IQ and %t from audio", c, fromIQ.Open(), fromAudio.Open())
		}
	}
}

package mptsim

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	// holdSeconds is how long an uplink's speech is held back, so that a burst in it can
	// be recognised and muted. repeatSeconds adds the time to get it onto the downlink.
	holdSeconds   = phy.SlotBits * bitSeconds
	repeatSeconds = holdSeconds + uplinkLag + 3*tickSeconds

	// speechPeak is that of a tone of 1 kHz at full deviation.
	speechPeak = 0.4 * math.MaxInt16
	// longestSpeech, in seconds, is what is read of a file.
	longestSpeech = 600
)

// repeater passes the speech of an uplink to its downlink, without signalling or noise.
type repeater struct {
	voice    *phy.Voice
	emphasis *phy.Emphasis
	ticks    int
	taken    int
	// hertz is the deviation from the uplink's sample first on.
	hertz []float32
	first int
}

func newRepeater() *repeater { return &repeater{voice: phy.NewVoice(), emphasis: phy.NewEmphasis()} }

func (r *repeater) tick(open bool) {
	r.ticks++
	now := float64(r.ticks) * phy.TickSeconds
	if judged := now - phy.SquelchLag*phy.TickSeconds; !open {
		r.voice.Mute(judged-phy.TickSeconds, judged)
	}
	_, samples := r.voice.Take(now - holdSeconds)
	count := max(0, int(math.Round((now-holdSeconds)*phy.SpeechRate))) - r.taken
	if r.taken += count; samples == nil {
		samples = make([]int16, count)
	}
	r.hertz = r.emphasis.Process(r.hertz, samples)
	if spare := len(r.hertz) - phy.TransmitRate/2; spare > phy.TransmitRate/2 {
		r.hertz, r.first = slices.Delete(r.hertz, 0, spare), r.first+spare
	}
}

// speech is the downlink's deviation from a time on.
func (r *repeater) speech(t float64, samples int) []float32 {
	at := int(math.Round((t-repeatSeconds)*phy.TransmitRate)) - r.first
	if at < 0 || at+samples > len(r.hertz) {
		return make([]float32, samples)
	}
	return r.hertz[at : at+samples]
}

// microphone returns the deviation of one item: a recording and then silence, or
// with nil a made-up voice.
func microphone(recording []int16) func(float64, int) []float32 {
	const piece = phy.SpeechRate / 50
	emphasis, spoken := phy.NewEmphasis(), 0
	var hertz []float32
	return func(_ float64, samples int) []float32 {
		for ; len(hertz) < samples; spoken += piece {
			speech := make([]int16, piece)
			if copy(speech, recording[min(spoken, len(recording)):]); recording == nil {
				for i := range speech {
					speech[i] = murmur(float64(spoken+i) / phy.SpeechRate)
				}
			}
			hertz = emphasis.Process(hertz, speech)
		}
		next := hertz[:samples]
		hertz = hertz[samples:]
		return next
	}
}

// murmur is four syllables a second of a vowel whose pitch wanders.
func murmur(t float64) int16 {
	const pitchHz, wanderHz, syllableHz = 150, 0.7, 4
	phase := 2*math.Pi*pitchHz*t + 30*math.Sin(2*math.Pi*wanderHz*t)
	sum := 0.0
	for i, level := range [...]float64{0.25, 0.4, 0.3, 0.15, 0.08, 0.05, 0.08, 0.05} {
		sum += level * math.Sin(float64(i+2)*phase+float64(i*i))
	}
	return int16(speechPeak * sum * math.Abs(math.Sin(math.Pi*syllableHz*t)))
}

// readSpeech reads a WAV file, or its left channel, and brings it to full level.
func readSpeech(path string) ([]int16, error) {
	const passHz, stopHz = 3000, 3900
	file, err := hw.Open(path, hw.Options{})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rate := file.Info().Rate
	if !(rate >= phy.SpeechRate && rate <= 200e3) {
		return nil, fmt.Errorf("%s has %g samples a second, and must have from 8000 to 200000", path, rate)
	}
	resampler, err := dsp.NewResampler[complex64](rate, phy.SpeechRate, passHz, stopHz)
	var audio []complex64
	for piece, n := make([]complex64, 4096), 0; err == nil; audio = resampler.Process(audio, piece[:n]) {
		if len(audio) > longestSpeech*phy.SpeechRate {
			return nil, fmt.Errorf("%s is longer than %d seconds", path, longestSpeech)
		}
		n, err = file.Read(piece)
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	audio = resampler.Flush(audio)
	speech, peak := make([]int16, len(audio)), float32(1e-6)
	for _, x := range audio {
		peak = max(peak, real(x), -real(x))
	}
	for i, x := range audio {
		speech[i] = int16(real(x) / peak * speechPeak)
	}
	return speech, nil
}

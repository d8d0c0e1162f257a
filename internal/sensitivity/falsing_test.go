package sensitivity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
)

func TestDecoysGiveNoEvents(t *testing.T) {
	seconds := 40.0
	if testing.Short() {
		seconds = 5
	}
	for _, decoy := range Decoys() {
		f, err := decoy.Measure(t.Context(), seconds, 1000)
		if err != nil || math.Abs(f.Seconds-seconds) > 0.1 || len(f.Events) > 0 {
			t.Errorf("%s: %d events in %g s, %v", decoy.Name, len(f.Events), f.Seconds, err)
		}
	}
}

func TestAnalogueSpeechHasPeaksAndPauses(t *testing.T) {
	var swings []float32
	hertz := dsp.NewFMDetector(decoyRate).Process(nil, analogueOver(10, rand.New(rand.NewPCG(1, 1))))
	for piece := range slices.Chunk(hertz[1:], decoyRate/20) {
		swings = append(swings, (slices.Max(piece)-slices.Min(piece))/2)
	}
	if quiet, loud := slices.Min(swings), slices.Max(swings); !(quiet < 400 && loud > 1500 && loud < 3000) {
		t.Errorf("the deviation ranges from %.0f to %.0f Hz", quiet, loud)
	}
}

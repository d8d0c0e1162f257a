package nxdnsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// readSpeech returns the vocoder frames of "speech" or "tone", or none for silence.
func readSpeech(a *sim.Action) (frames []fec.Bits) {
	const frameBytes = mac.CodedSpeechBits / 8
	tone := false
	if a.Settings.Bool("tone", &tone); tone {
		if _, given := a.ReadPath("speech"); given {
			a.Settings.Fail("tone", "give \"speech\" or \"tone\", not both")
		}
		return []fec.Bits{fec.Bits(nil).AppendUint(mac.Tone1031, mac.SpeechBits)}
	}
	for frame := range slices.Chunk(a.ReadFrames(frameBytes, "AMBE+2 frames"), frameBytes) {
		frames = append(frames, mac.DecodeSpeech(fec.Unpack(frame)))
	}
	return frames
}

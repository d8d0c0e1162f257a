package nxdnsim

import (
	"io"
	"os"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// readSpeech returns the vocoder frames of "speech" or "tone", or none for silence.
func readSpeech(a *sim.Action) (frames []fec.Bits) {
	const frameBytes, mostBytes = mac.CodedSpeechBits / 8, 2 << 20
	tone := false
	a.Settings.Bool("tone", &tone)
	path, given := a.ReadPath("speech")
	switch {
	case tone && given:
		a.Settings.Fail("tone", "give \"speech\" or \"tone\", not both")
	case tone:
		return []fec.Bits{fec.Bits(nil).AppendUint(mac.Tone1031, mac.SpeechBits)}
	case given:
		data, err := readUpTo(path, mostBytes+1)
		if err != nil {
			a.Settings.Fail("speech", "%v", err)
		} else if len(data) == 0 || len(data) > mostBytes || len(data)%frameBytes != 0 || string(data[:4]) == "RIFF" {
			a.Settings.Fail("speech", "%s must hold up to 2 MiB of vocoder frames, %d bytes each with their error correction", path, frameBytes)
		} else {
			for frame := range slices.Chunk(data, frameBytes) {
				frames = append(frames, mac.DecodeSpeech(fec.Unpack(frame)))
			}
		}
	}
	return frames
}

func readUpTo(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

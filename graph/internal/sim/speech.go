package sim

import (
	"bytes"
	"os"
)

// maxSpeechBytes is over half an hour of any protocol's frames.
const maxSpeechBytes = 2 << 20

// ReadFrames reads "speech", a file of a vocoder's frames of so many bytes each,
// which the protocol calls what. It returns nil if the key is absent or at fault.
func (a *Action) ReadFrames(frameBytes int, what string) []byte {
	path, given := a.ReadPath("speech")
	if !given {
		return nil
	}
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > maxSpeechBytes) {
		a.Settings.Fail("speech", "%s must be a file of up to %d MiB", path, maxSpeechBytes>>20)
		return nil
	}
	data, err := os.ReadFile(path)
	switch {
	case err != nil:
		a.Settings.Fail("speech", "%v", err)
	case bytes.HasPrefix(data, []byte("RIFF")):
		a.Settings.Fail("speech", "%s is a WAV file, and must hold whole %s of %d bytes: there is no vocoder", path, what, frameBytes)
	case len(data) == 0 || len(data)%frameBytes != 0:
		a.Settings.Fail("speech", "%s has %d bytes, and must hold whole %s of %d bytes", path, len(data), what, frameBytes)
	default:
		return data
	}
	return nil
}

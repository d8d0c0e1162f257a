//go:build !portaudio

package cli

import "testing"

func TestWithoutPortAudioTheCureIsNamed(t *testing.T) {
	for _, line := range []string{"decode audio", "decode audio --listen", "record audio -o -"} {
		run := startLive(t, line).wantStatus(exitFailure)
		run.await(&run.log, "no sound card support", "-tags portaudio")
	}
}

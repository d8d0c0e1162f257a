package radiotest

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// SoundCard makes "standin", ALSA's file device over its null device, the only sound
// card. It records input, which is mono s16, and returns the file of what is played
// to it, as mono 32-bit floats. Neither direction keeps to real time.
func SoundCard(t testing.TB, input []byte) (played string) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("this test needs ALSA")
	}
	dir := t.TempDir()
	played, recorded, config := filepath.Join(dir, "played"), filepath.Join(dir, "input"), filepath.Join(dir, "alsa.conf")
	for file, content := range map[string][]byte{
		recorded: input,
		config: fmt.Appendf(nil, `pcm.standin {
	type asym
	playback.pcm { type file; slave.pcm { type null }; file %q; format raw }
	capture.pcm { type file; slave.pcm { type null }; file "/dev/null"; infile %q; format raw }
}
# PortAudio 19.6 aborts unless some device fails to open, as some do on any real system.
pcm.unusable { type absent }
`, played, recorded),
	} {
		if err := os.WriteFile(file, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("ALSA_CONFIG_PATH", config)
	return played
}

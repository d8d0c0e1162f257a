package sim

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/settings"
)

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestScenariosBeyondALimitAreRefused(t *testing.T) {
	for want, text := range map[string]string{
		"up to 4 MiB":         twoRadios + strings.Repeat("#", MaxBytes),
		"up to 1024 channels": "sites: [" + numbered("{name: s%d, protocol: echo, channels: [{freq: 460M}]},", maxChannels+1) + "]",
		"up to 10000 radios":  "sites: [{protocol: echo, channels: [{freq: 460M}]}]\nradios: [" + numbered("{id: %d},", maxRadios+1) + "]",
		"up to 50000 actions": twoRadios + "actions: [&a {at: 1, radio: bob, do: on}" + strings.Repeat(", *a", maxActions) + "]",
		"to 604800 seconds":   strings.Replace(twoRadios, "seconds: 3", "seconds: 169h", 1),
		"are due 6048000 times, and a simulation reports up to 1000000": strings.Replace(twoRadios, "seconds: 3", "seconds: 168h", 1) +
			"actions: [{at: 0, every: 0.1, radio: bob, do: on}]",
	} {
		protocol := *echoProtocol
		protocol.MaxRadio = maxRadios
		s, err := Parse("test.yaml", []byte(text), []*Protocol{&protocol})
		if err == nil {
			_, err = s.Simulate(t.Context(), nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSpeechThatIsNotFramesIsRefused(t *testing.T) {
	for want, content := range map[string]string{
		"up to 2 MiB": strings.Repeat("abc", maxSpeechBytes), "is a WAV file": "RIFF..", "has 4 bytes": "abcd", "has 0 bytes": "",
	} {
		path := filepath.Join(t.TempDir(), "speech")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		document, keys, err := settings.Parse("test.yaml", []byte("speech: '"+path+"'"))
		if err != nil {
			t.Fatal(err)
		}
		frames := (&Action{Settings: keys}).ReadFrames(3, "frames")
		if err := document.Err(); frames != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %d bytes and %v, want %q", len(frames), err, want)
		}
	}
}

package nxdnsim_test

import (
	"bytes"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/simtest"
)

// dsdccx returns the status lines of DSDcc, which takes discriminator audio at 48 kHz.
func dsdccx(t *testing.T, scenario string, flags ...string) string {
	t.Helper()
	const rate, fullScaleHz = 48000, 4000
	program, err := exec.LookPath("dsdccx")
	if err != nil {
		corpus.Missing(t, "dsdccx")
	}
	samples := simtest.Render(t, simtest.Parse(t, "band: {rate: 48k, center: 460M}", scenario)).Samples
	var audio []byte
	for i := 1; i < len(samples); i++ {
		hertz := cmplx.Phase(complex128(samples[i])*cmplx.Conj(complex128(samples[i-1]))) * rate / (2 * math.Pi)
		level := int16(math.MaxInt16 * min(max(hertz/fullScaleHz, -1), 1))
		audio = append(audio, byte(level), byte(level>>8))
	}
	messages := filepath.Join(t.TempDir(), "messages")
	command := exec.CommandContext(t.Context(), program, append(flags, "-i", "-", "-o", os.DevNull, "-n", "-M", messages)...)
	command.Stdin = bytes.NewReader(audio)
	if log, err := command.CombinedOutput(); err != nil {
		t.Fatalf("dsdccx: %v\n%s", err, log)
	}
	text, err := os.ReadFile(messages)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// DSDcc does not know Type-D. Of a control channel it prints the RAN, the message
// type and the location: 4094C3 is the local system 1190 and its site 3.
func TestDSDccReadsOurControlChannel(t *testing.T) {
	t.Parallel()
	for bitRate, flags := range map[int][]string{4800: {"-d0", "-fi"}, 9600: {"-d1", "-fn"}} {
		got := dsdccx(t, typeC(bitRate, "ran: 37, system: 1190, site_code: 3,"), flags...)
		for _, want := range []string{"RC H 37 18 4094C3", "RC H 37 19 4094C3", "RC H 37 1A 4094C3"} {
			if !strings.Contains(got, want) {
				t.Errorf("at %d bit/s, dsdccx does not say %q:\n%s", bitRate, want, got)
			}
		}
	}
}

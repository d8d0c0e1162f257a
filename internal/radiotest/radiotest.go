// Package radiotest gives tests radios without hardware: C stand-ins for librtlsdr and
// libhackrf, compiled against the real headers, that play a capture and fail on cue.
package radiotest

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
)

//go:embed standin
var sources embed.FS

// Fault is a way in which a radio fails.
type Fault int

// The faults.
const (
	Unplug Fault = iota + 1
	Stall
	// Drop loses half a second without a word.
	Drop
)

// Errors of libusb, for [Cues.OpenError].
const (
	NoAccess = -3
	Busy     = -6
)

// Cues say how a stand-in behaves.
type Cues struct {
	OpenError int
	// Fault happens once, after FaultAfter seconds of samples. The radios are then
	// missing from that many listings.
	Fault      Fault
	FaultAfter float64
	Absences   int
	// HeadStart seconds of samples come at once, and the rest in real time.
	HeadStart float64
	// CaptureHz, if set, is the capture's centre: it moves as the radio is tuned.
	CaptureHz float64
	// UnityGainDB, if set, is the gain at which the capture has its own level.
	UnityGainDB float64
	// Serials lists the radios. Nil means one, 00000001.
	Serials []string
	// Capture is played in a loop at whatever rate is set.
	Capture []complex64
}

// StandIn is one copy of a stand-in library, with its own state.
type StandIn struct {
	t   testing.TB
	dir string
}

// RTLSDR puts a stand-in in librtlsdr's place for the rest of the test.
func RTLSDR(t testing.TB, cues Cues) StandIn { return install(t, "rtlsdr", buildRTLSDR, cues) }

// HackRF puts a stand-in in libhackrf's place for the rest of the test.
func HackRF(t testing.TB, cues Cues) StandIn { return install(t, "hackrf", buildHackRF, cues) }

var (
	buildRTLSDR = sync.OnceValues(func() ([]byte, error) { return build("rtlsdr", "rtl-sdr.h") })
	buildHackRF = sync.OnceValues(func() ([]byte, error) { return build("hackrf", "libhackrf/hackrf.h") })

	errNoTools = errors.New("a C compiler on Linux, librtlsdr-dev and libhackrf-dev")
)

func build(stem, header string) ([]byte, error) {
	if runtime.GOOS != "linux" || exec.Command("cc", "-E", "-include", header, "-xc", os.DevNull).Run() != nil {
		return nil, errNoTools
	}
	dir, err := os.MkdirTemp("", "standin")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := os.CopyFS(dir, sources); err != nil {
		return nil, err
	}
	library := filepath.Join(dir, "built.so")
	if output, err := exec.Command("cc", "-O1", "-Wall", "-shared", "-fPIC", "-pthread", "-o", library,
		filepath.Join(dir, "standin", stem+".c"), "-lm", "-ldl").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, output)
	}
	return os.ReadFile(library)
}

func install(t testing.TB, stem string, built func() ([]byte, error), c Cues) StandIn {
	t.Helper()
	library, err := built()
	if errors.Is(err, errNoTools) {
		corpus.Missing(t, err.Error())
	} else if err != nil {
		t.Fatal(err)
	}
	if c.Serials == nil {
		c.Serials = []string{"00000001"}
	}
	if len(c.Capture) == 0 {
		c.Capture = []complex64{0.25, 0.25i, -0.25}
	}
	s, name := StandIn{t, t.TempDir()}, "lib"+stem+".so"
	for file, content := range map[string][]byte{
		name: library, "capture": hw.CF32.Append(nil, c.Capture),
		"cues": fmt.Appendln(nil, c.OpenError, int(c.Fault), c.FaultAfter, c.Absences, c.HeadStart, c.CaptureHz, c.UnityGainDB,
			strings.Join(c.Serials, " ")),
	} {
		if err := os.WriteFile(filepath.Join(s.dir, file), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("TRUNKWAVE_LIB"+strings.ToUpper(stem), filepath.Join(s.dir, name))
	return s
}

func (s StandIn) read(name string) []byte {
	content, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.t.Error(err)
	}
	return content
}

// Calls returns what the library was asked so far, such as "00000001 rate 2400000".
func (s StandIn) Calls() []string {
	return strings.FieldsFunc(string(s.read("log")), func(r rune) bool { return r == '\n' })
}

// Sent returns the cs8 samples that a HackRF has transmitted.
func (s StandIn) Sent() []byte { return s.read("sent") }

// WantCalls fails the test unless calls that end in these texts were made, in this order.
func (s StandIn) WantCalls(want ...string) {
	s.t.Helper()
	if !s.Called(want...) {
		s.t.Errorf("want the calls %q among %q", want, s.Calls())
	}
}

// Called is the condition of [StandIn.WantCalls].
func (s StandIn) Called(want ...string) bool {
	calls := s.Calls()
	for _, ending := range want {
		i := slices.IndexFunc(calls, func(call string) bool { return strings.HasSuffix(" "+call, " "+ending) })
		if i < 0 {
			return false
		}
		calls = calls[i+1:]
	}
	return true
}

// Await waits for a condition, for longer than any loaded machine needs.
func Await(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}

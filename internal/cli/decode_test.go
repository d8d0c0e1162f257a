package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// groupCall is 1.5 s at 48 kS/s, in which radio 7 calls group 1201 on DMR, 5 kHz above
// the centre. Its samples are exact in 8 unsigned bits, and so in every wider format.
var groupCall = sync.OnceValue(func() []complex64 {
	const rate = 48000
	rng := rand.New(rand.NewPCG(1, 2))
	lc := make(fec.Bits, 72)
	lc[24:48].SetUint(1201)
	lc[48:].SetUint(7)
	voice := testsignal.DMRVoice(lc, 3, rng)
	slots := testsignal.DMRDownlink(1, 50, func(index, slot int) (m *mac.Message) {
		if slot == 1 && index > 3 && len(voice) > 0 {
			m, voice = voice[0], voice[1:]
		}
		return m
	})
	band := testsignal.NewBand(rate, 1.5).Add(testsignal.ModulateDMR(slots, rate), testsignal.Placement{OffsetHz: 5000, GainDB: -8}).AddNoise(35, 4800, rng)
	for i, level := range hw.CU8.Append(nil, band.Samples) {
		dsp.Parts(band.Samples)[i] = (float32(level) - 127.5) / 128
	}
	return band.Samples
})

type cliResult struct {
	status   int
	out, log string
}

func runCLI(t *testing.T, stdin []byte, args ...string) cliResult {
	t.Helper()
	var out, log bytes.Buffer
	status := Run(t.Context(), args, Streams{In: bytes.NewReader(stdin), Out: &out, Err: &log})
	return cliResult{status, out.String(), log.String()}
}

type printedEvent struct {
	Kind, Input, Phase, Time string
	T                        float64
	FreqHz                   int64 `json:"freq_hz"`
	Target, Samples          int64
	Talkgroup                struct{ Name string }
}

func (r cliResult) events(t *testing.T, kind string) (events []printedEvent) {
	t.Helper()
	for line := range strings.Lines(r.out) {
		var e printedEvent
		if err := json.Unmarshal([]byte(line), &e); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		if e.Kind == kind {
			events = append(events, e)
		}
	}
	if len(events) == 0 {
		t.Fatalf("no %s event: %+v", kind, r)
	}
	return events
}

func saveFile(t *testing.T, dir, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func saveGroupCall(t *testing.T) string {
	return saveFile(t, t.TempDir(), "call_460M_48k.cu8", hw.CU8.Append(nil, groupCall()))
}

func TestDecodeFailsInOneClearLine(t *testing.T) {
	dir, good := t.TempDir(), saveGroupCall(t)
	file := func(name string, size int) string { return saveFile(t, dir, name, make([]byte, size)) }
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{nil, exitUsage, "decode needs an input"},
		{[]string{filepath.Join(dir, "missing.wav")}, exitFailure, "missing.wav: no such file"},
		{[]string{file("empty.cu8", 0)}, exitFailure, "empty.cu8: it is empty"},
		{[]string{dir}, exitFailure, "is a directory"},
		{[]string{file("x.cu8", 100)}, exitUsage, "x.cu8: the sample rate is not known: give it, as in --rate"},
		{[]string{file("x.bin", 100)}, exitUsage, "give --format"},
		{[]string{"-"}, exitFailure, "standard input: it is empty"},
		{[]string{good, "--format", "mp3"}, exitUsage, `unknown format "mp3"`},
		{[]string{good, "--rate", "fast"}, exitUsage, "want a positive number"},
		{[]string{good, "--rate", "2.4"}, exitUsage, "the rate is 2.4 samples a second"},
		{[]string{good, "--protocol", "morse"}, exitUsage, `unknown protocol "morse"`},
		{[]string{good, "--start", "1:00"}, exitFailure, "it lasts 1.500 s"},
		{[]string{good, "--recorded-at", "noon"}, exitUsage, "give a date and a time"},
		{[]string{good, "--talkgroups", saveFile(t, dir, "bad.csv", []byte("1,a\nx,b\n"))}, exitFailure, "bad.csv:2:"},
		{[]string{good, "--channel-map", filepath.Join(dir, "none.csv")}, exitFailure, "none.csv: no such file"},
		{[]string{good, "--csv-encoding", "morse"}, exitUsage, "unknown encoding"},
		{[]string{file("x.bits", 100), "--protocol", "tetra", "--realtime"}, exitUsage, "bits a second"},
		{[]string{file("x.bits", 100)}, exitUsage, "--protocol dmr"},
		{[]string{"rtlsdr", "--annotate"}, exitUsage, "--annotate is for recordings"},
	} {
		r := runCLI(t, nil, append([]string{"decode"}, c.args...)...)
		if r.status != c.status || r.out != "" || strings.Count(r.log, "\n") != 1 || !strings.Contains(r.log, c.want) {
			t.Errorf("%v: got %+v, want status %d and %q", c.args, r, c.status, c.want)
		}
	}
}

func TestDecodeShowsWhatItInferredAndWhoCalls(t *testing.T) {
	path, list := saveGroupCall(t), saveFile(t, t.TempDir(), "groups.csv", []byte("Decimal;Alpha Tag\n1201;Fire \"North\"\n"))
	r := runCLI(t, nil, "decode", path, "--talkgroups", list)
	if !strings.Contains(r.log, "8-bit unsigned IQ, 48 kS/s, centre 460 MHz (name), 1.5s") || r.status != exitOK ||
		!strings.Contains(r.out, `460.0050 MHz  DMR       call 1 start: 7 -> group 1201 "Fire \"North\"", voice, slot 1`) {
		t.Errorf("%+v", r)
	}
	for _, call := range runCLI(t, nil, "decode", path, "--talkgroups", list, "--json").events(t, "call") {
		if call.Talkgroup.Name != `Fire "North"` {
			t.Errorf("%+v", call)
		}
	}
}

func TestDecodeReadsStandardInput(t *testing.T) {
	for _, args := range [][]string{{"-", "--format", "cs16"}, {"cs16:-"}} {
		r := runCLI(t, hw.CS16.Append(nil, groupCall()), slices.Concat([]string{"decode", "--rate", "48k", "--json"}, args)...)
		if call := r.events(t, "call")[0]; r.status != exitOK || call.Target != 1201 || call.Input != "" {
			t.Errorf("%v: %+v", args, r)
		}
	}
}

func TestDecodeAdvisesWhenNothingDecodes(t *testing.T) {
	noise := testsignal.NewBand(48000, 0.2).AddNoise(30, 4800, rand.New(rand.NewPCG(3, 4))).Samples
	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"x_96k.cu8":  {hw.CU8.Append(nil, groupCall()), "it decodes as dmr with --rate 48k"},
		"x_48k.cs16": {hw.CF32.Append(nil, groupCall()), "it decodes as dmr with --format cf32 --rate 48k"},
		"x_48k.cf32": {hw.CF32.Append(nil, noise), "no carrier stands above the noise"},
		"x_48k.s16":  {make([]byte, 20000), "the input is silent"},
	} {
		r := runCLI(t, nil, "decode", saveFile(t, t.TempDir(), name, c.content))
		if r.status != exitOK || !strings.Contains(r.log, c.want) || !strings.Contains(r.out, "0 carriers") {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestDecodeStopsOnceWhenItsOutputFails(t *testing.T) {
	var log bytes.Buffer
	status := Run(t.Context(), []string{"decode", saveGroupCall(t), saveGroupCall(t)}, Streams{Out: fullDisk{}, Err: &log})
	if status != exitFailure || strings.Count(log.String(), "writing events: no space left") != 1 || strings.Count(log.String(), "\n") != 2 {
		t.Errorf("status %d: %s", status, &log)
	}
}

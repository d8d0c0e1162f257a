package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/radiotest"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// watchedText is an output that a test reads while it is written.
type watchedText struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (w *watchedText) Write(p []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.text.Write(p)
}

func (w *watchedText) String() string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.text.String()
}

// liveRun is a command that is running.
type liveRun struct {
	t         *testing.T
	out, log  watchedText
	interrupt context.CancelFunc
	ended     chan struct{}
	status    int
}

func startLive(t *testing.T, line string, more ...string) *liveRun {
	ctx, cancel := context.WithCancel(t.Context())
	r := &liveRun{t: t, interrupt: cancel, ended: make(chan struct{})}
	go func() {
		defer close(r.ended)
		r.status = Run(ctx, append(strings.Fields(line), more...), Streams{In: strings.NewReader(""), Out: &r.out, Err: &r.log})
	}()
	t.Cleanup(func() { <-r.ended })
	return r
}

func (r *liveRun) wantStatus(status int) *liveRun {
	r.t.Helper()
	if <-r.ended; r.status != status {
		r.t.Fatalf("exit status %d, want %d; the log:\n%s", r.status, status, &r.log)
	}
	return r
}

// await waits until an output holds the texts, in this order.
func (r *liveRun) await(output *watchedText, texts ...string) {
	r.t.Helper()
	radiotest.Await(r.t, strings.Join(texts, ", then "), func() bool {
		select {
		case <-r.ended:
			if !inOrder(output.String(), texts) {
				r.t.Fatalf("it ended without %q in:\n%s\nthe log:\n%s", texts, output, &r.log)
			}
		default:
		}
		return inOrder(output.String(), texts)
	})
}

func inOrder(text string, parts []string) (found bool) {
	for _, part := range parts {
		if _, text, found = strings.Cut(text, part); !found {
			return false
		}
	}
	return true
}

// liveEvent is the fields of any event that these tests look at.
type liveEvent struct {
	Kind, Input, Protocol, Phase, Hex, Time string
	T, PPM                                  float64
	FreqHz                                  float64 `json:"freq_hz"`
	Samples                                 int64
	LostSamples                             int64 `json:"lost_samples"`
	Carriers                                []liveEvent
}

func (r *liveRun) events(kind string) (events []liveEvent) {
	for line := range strings.Lines(r.out.String()) {
		var e liveEvent
		if err := json.Unmarshal([]byte(line), &e); err != nil {
			r.t.Fatalf("%v in %s", err, line)
		}
		if e.Kind == kind {
			events = append(events, e)
		}
	}
	return events
}

// antenna returns a carrier in noise, well within an 8-bit converter's range.
func antenna(slots []phy.Slot, rate, offsetHz float64) []complex64 {
	const gainDB = -20
	band := testsignal.NewBand(rate, float64(len(slots))*phy.SlotSeconds)
	band.Add(testsignal.ModulateDMR(slots, rate), testsignal.Placement{OffsetHz: offsetHz, GainDB: gainDB})
	return band.AddNoise(10*math.Log10(rate/phy.SymbolRate)+7-gainDB, phy.SymbolRate, rand.New(rand.NewPCG(1, 2))).Samples
}

func controlSlots(count int) ([]phy.Slot, []string) {
	return testsignal.DMRControl(count, rand.New(rand.NewPCG(3, 4)))
}

func TestDecodesARadioWithOnlyItsCentre(t *testing.T) {
	for name, c := range map[string]struct {
		install func(testing.TB, radiotest.Cues) radiotest.StandIn
		rate    float64
		calls   []string
	}{
		"rtlsdr": {radiotest.RTLSDR, 2.4e6, []string{"center 460000000", "rate 2400000", "gain 328", "close"}},
		"hackrf": {radiotest.HackRF, 8e6, []string{"rate 8000000", "center 460000000", "amp 0", "bias 0", "lna 24", "vga 24", "close"}},
	} {
		if name == "hackrf" && testing.Short() {
			continue // Its wide band is slow to make.
		}
		slots, sent := controlSlots(8)
		device := c.install(t, radiotest.Cues{Capture: antenna(slots, c.rate, 512500), HeadStart: 0.3})
		run := startLive(t, "decode --center 460M --duration 0.25 --json --detail blocks", name).wantStatus(exitOK)
		var heard []string
		for _, b := range run.events("block") {
			if slices.Contains(sent, b.Hex[:min(20, len(b.Hex))]) && math.Abs(b.FreqHz-460.5125e6) < 200 && b.Time != "" {
				heard = append(heard, b.Hex[:20])
			}
		}
		if !slices.Equal(heard, sent) || run.events("summary")[0].Samples != int64(c.rate/4) || strings.Contains(run.log.String(), "warning") {
			t.Errorf("%s gave:\n%s%s", name, &run.out, &run.log)
		}
		device.WantCalls(c.calls...)
	}
}

func TestDecodesARealBandThroughRTLTCP(t *testing.T) {
	raw := corpus.Read(t, "band_460M_1024k.cu8")
	capture := make([]complex64, len(raw)/2)
	for i := range capture {
		capture[i] = complex(float32(raw[2*i])-127.5, float32(raw[2*i+1])-127.5) / 128
	}
	server := radiotest.RTLSDR(t, radiotest.Cues{Capture: capture, HeadStart: 1}).Serve()
	run := startLive(t, "decode --center 460M --rate 1.024M --duration 1.2 --json", server.Name()).wantStatus(exitOK)
	for protocol, hz := range map[string]float64{"dmr": 460.15e6, "tetra": 459.748e6, "mpt1327": 460.3125e6} {
		if !slices.ContainsFunc(run.events("carrier"), func(e liveEvent) bool { return e.Protocol == protocol && math.Abs(e.FreqHz-hz) < 2000 }) {
			t.Errorf("no %s carrier among %+v", protocol, run.events("carrier"))
		}
	}
}

func TestDecodesSeveralRadiosEachWithItsOwnSettings(t *testing.T) {
	slots, _ := controlSlots(20)
	dongles := radiotest.RTLSDR(t, radiotest.Cues{Serials: []string{"B", "A"}, Capture: antenna(slots, 250e3, 50e3), HeadStart: 1})
	run := startLive(t, "decode rtlsdr rtlsdr:B,center=162M,gain=7.7,bias-tee --center 460M --rate 250k --gain 28 --duration 0.6 --json")
	found := map[string]float64{}
	for _, summary := range run.wantStatus(exitOK).events("summary") {
		for _, c := range summary.Carriers {
			found[summary.Input] = math.Round(c.FreqHz / 1e3)
		}
	}
	if len(found) != 2 || found["rtlsdr:A"] != 460050 || found["rtlsdr:B"] != 162050 {
		t.Errorf("found %v", found)
	}
	dongles.WantCalls("B bias 1", "B gain 77", "A gain 280", "B bias 0")
	if dongles.Called("A bias 1") {
		t.Error("one radio's bias tee was turned on in the other")
	}
}

func TestAnInterruptEndsOpenCalls(t *testing.T) {
	voice := testsignal.DMRVoice(fec.Unpack([]byte{0, 0, 0, 0, 0, 9, 0, 0, 7}), 4, rand.New(rand.NewPCG(5, 6)))
	voice = voice[1 : len(voice)-1] // In a loop, these are a call without an end.
	slots := testsignal.DMRDownlink(1, 12*len(voice), func(_, slot int) (m *mac.Message) {
		if slot == 1 {
			m, voice = voice[0], voice[1:]
		}
		return m
	})
	dongle := radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 25e3), HeadStart: 1})
	run := startLive(t, "decode rtlsdr --center 460M --rate 250k --bias-tee --json")
	run.await(&run.out, `"phase":"start"`)
	run.interrupt()
	calls := run.wantStatus(exitOK).events("call")
	if calls[len(calls)-1].Phase != "end" || len(run.events("summary")) != 1 {
		t.Errorf("it ended with:\n%s", &run.out)
	}
	dongle.WantCalls("bias 1", "bias 0", "close")
}

func TestDecodingGoesOnAfterALoss(t *testing.T) {
	slots, _ := controlSlots(20)
	for cause, fault := range map[string]radiotest.Fault{"unplugged": radiotest.Unplug, "dropped": radiotest.Drop} {
		if fault == radiotest.Drop && testing.Short() {
			continue // It shows only after some seconds.
		}
		radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 25e3), Fault: fault, FaultAfter: 0.3})
		run := startLive(t, "decode rtlsdr --center 460M --rate 250k --json --detail blocks")
		run.await(&run.out, `"CSBK"`, `"samples_lost"`, cause, `"CSBK"`, `"CSBK"`, `"CSBK"`, `"CSBK"`)
		run.interrupt()
		summary := run.wantStatus(exitOK).events("summary")[0]
		// The first wait before reopening is a quarter of a second.
		if summary.LostSamples < 250e3/5 || math.Abs(summary.T-float64(summary.Samples)/250e3) > 1e-3 {
			t.Errorf("%s: %+v", cause, summary)
		}
	}
}

func TestARadioThatOutrunsTheDecoderLosesCountedSamples(t *testing.T) {
	slots, _ := controlSlots(20)
	// The stand-in makes these samples far faster than they can be decoded.
	radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 25e3), HeadStart: 1e6})
	run := startLive(t, "decode rtlsdr --center 460M --rate 250k --json --detail blocks")
	run.await(&run.log, "faster than they were used")
	run.await(&run.log, "cannot keep up")
	run.interrupt()
	if run.wantStatus(exitOK); run.events("summary")[0].LostSamples == 0 {
		t.Errorf("the log:\n%s", &run.log)
	}
}

func TestAWrongGainIsReportedOrPutRight(t *testing.T) {
	slots, _ := controlSlots(20)
	for _, c := range []struct {
		unityDB    float64
		gain, want string
	}{
		{20, "49.6", "clipping"},
		{40, "0", "raise the gain"},
		{8, "auto", "gain now 20.7 dB"},
		{55, "auto", "gain now 38.6 dB"},
	} {
		radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 25e3), UnityGainDB: c.unityDB, HeadStart: 1.5})
		run := startLive(t, "decode rtlsdr --center 460M --rate 250k --gain", c.gain)
		run.await(&run.log, c.want)
		run.interrupt()
		run.wantStatus(exitOK)
	}
}

// crystalOff returns a control channel on 460.0125 MHz, as a dongle that is that many
// ppm fast receives it at 250 kS/s when tuned to 460 MHz.
func crystalOff(ppm float64) []complex64 {
	slots, _ := controlSlots(100)
	fast := 1 + ppm*1e-6
	return antenna(slots, 250e3*fast, 460.0125e6-460e6*fast)
}

func TestShowsAndAllowsForARadiosError(t *testing.T) {
	radiotest.RTLSDR(t, radiotest.Cues{Capture: crystalOff(62), HeadStart: 3})
	run := startLive(t, "decode rtlsdr --center 460M --rate 250k --duration 2.9 --json").wantStatus(exitOK)
	summary := run.events("summary")[0]
	if math.Abs(summary.PPM-62) > 0.3 || math.Abs(summary.Carriers[0].FreqHz-460.0125e6) > 150 || !strings.Contains(run.log.String(), "ppm off") {
		t.Errorf("%+v; the log:\n%s", summary, &run.log)
	}
}

func TestMistakesWithRadiosAreNamed(t *testing.T) {
	dongle := radiotest.RTLSDR(t, radiotest.Cues{})
	for line, want := range map[string]string{
		"decode rtlsdr":                            "--center 460M",
		"decode rtlsdr --center 460":               "write 460M",
		"decode rtlsdr --center 460M --rate 10M":   "cannot sample at 10 MS/s",
		"decode rtlsdr --center 460M --gain high":  "or auto",
		"decode rtlsdr --center 460M --format cu8": "is for recordings",
		"decode rtlsdr,centre=460M":                `unknown setting "centre"`,
		"decode rtlsdr,center=high":                "positive number",
		"decode rtlsdr x.cu8 --center 460M":        "in one run",
		"record x.cu8":                             "is no radio",
		"scan rtlsdr":                              "needs a range",
		"scan rtlsdr --from 470M --to 450M":        "is above",
		"scan rtlsdr --from 450 --to 470":          "in hertz",
		"scan audio --from 450M --to 470M":         "cannot be tuned",
	} {
		if run := startLive(t, line).wantStatus(exitUsage); !strings.Contains(run.log.String(), want) || len(dongle.Calls()) > 0 {
			t.Errorf("%s: after %q, got %s", line, dongle.Calls(), &run.log)
		}
	}
}

func TestTellsRadiosFromFiles(t *testing.T) {
	for name, want := range map[string]bool{
		"rtlsdr": true, "HackRF:a1": true, "rtl_tcp://pi:1234,gain=20": true, "rtlsdr,center=460M,amp": true, "audio:USB (hw:1,0)": true,
		"./rtlsdr": false, "rtlsdr.cu8": false, "audio_1.wav": false, "hackrf/x.cs8": false, "audio,1.wav": false, "-": false,
	} {
		if isLive(name) != want {
			t.Errorf("isLive(%q) is not %v", name, want)
		}
	}
}

func TestListsDevicesAndWhatIsMissing(t *testing.T) {
	radiotest.SoundCard(t, nil)
	radiotest.RTLSDR(t, radiotest.Cues{Serials: []string{"roof", "shed"}})
	radiotest.HackRF(t, radiotest.Cues{Serials: []string{"0000a06063c8"}})
	run := startLive(t, "devices").wantStatus(exitOK)
	run.await(&run.out, "rtlsdr:roof", "Trunkwave stand-in", "rtlsdr:shed", "hackrf:a06063c8")

	radiotest.RTLSDR(t, radiotest.Cues{OpenError: radiotest.NoAccess})
	t.Setenv("TRUNKWAVE_LIBHACKRF", filepath.Join(t.TempDir(), "absent"))
	run = startLive(t, "devices --json").wantStatus(exitOK)
	run.await(&run.out, `"name":"rtlsdr:0"`)
	run.await(&run.log, "udev rules", "libhackrf is not installed", "apt install hackrf")
}

func mustReadFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

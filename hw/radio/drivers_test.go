package radio

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/radiotest"
)

// everyLevel returns random samples that a format holds exactly.
func everyLevel(format hw.Format, count int) []complex64 {
	rng, levels := rand.New(rand.NewPCG(1, 2)), make([]float32, 256)
	for i := range levels {
		if levels[i] = float32(i-128) / 128; format == hw.CU8 {
			levels[i] += 0.5 / 128
		}
	}
	samples := make([]complex64, count)
	for i := range samples {
		samples[i] = complex(levels[rng.IntN(256)], levels[rng.IntN(256)])
	}
	return samples
}

func mustOpen(t *testing.T, name string, s Settings) *Receiver {
	t.Helper()
	r, err := Open(t.Context(), name, s)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

// readRun reads until it has that many samples without a gap.
func readRun(t *testing.T, source hw.Source, count int) []complex64 {
	t.Helper()
	samples := make([]complex64, count)
	for filled := 0; filled < count; {
		n, err := source.Read(samples[filled:])
		if errors.As(err, new(*hw.Gap)) {
			filled = 0
		} else if err != nil {
			t.Fatal(err)
		}
		filled += n
	}
	return samples
}

// wantLoop checks that samples are the capture in a loop, from anywhere in it.
func wantLoop(t *testing.T, samples, capture []complex64) {
	t.Helper()
	twice := slices.Concat(capture, capture)
	for start := range capture {
		if !slices.Equal(samples[:8], twice[start:start+8]) {
			continue
		}
		for i, sample := range samples {
			if want := capture[(start+i)%len(capture)]; sample != want {
				t.Fatalf("sample %d is %v, want %v", i, sample, want)
			}
		}
		return
	}
	t.Fatalf("the samples start with %v, which is not in the capture", samples[:8])
}

// readToGap reads up to a gap with that cause.
func readToGap(t *testing.T, source hw.Source, cause string) {
	t.Helper()
	block := make([]complex64, 1<<16)
	radiotest.Await(t, "a gap as "+cause, func() bool {
		_, err := source.Read(block)
		gap, ok := errors.AsType[*hw.Gap](err)
		return ok && gap.Samples > 0 && strings.Contains(gap.Cause, cause)
	})
}

func TestRTLSDRIsSetAndGivesItsSamples(t *testing.T) {
	capture := everyLevel(hw.CU8, 9973)
	dongle := radiotest.RTLSDR(t, radiotest.Cues{Serials: []string{"A", "B"}, Capture: capture, HeadStart: 1})
	r := mustOpen(t, "RTLSDR:B", Settings{CenterHz: 460.1e6, Rate: 1e6, GainDB: new(40.0), PPM: -12.4, BiasTee: true})
	samples := readRun(t, r, 200000)
	wantLoop(t, samples, capture)
	// rtl_sdr -s 1000000 prints "Exact sample rate is: 1000000.026491 Hz".
	if info := r.Info(); math.Abs(info.Rate-1000000.026491) > 1e-6 || info.CenterHz != 460.1e6 || info.Start.IsZero() || !info.Integer {
		t.Errorf("info: %+v", info)
	}
	r.Close()
	dongle.WantCalls("B open", "center 460100000", "rate 1000000", "ppm -12", "agc 0", "manual 1", "bias 1", "gain 386", "bias 0", "B close")
}

func TestHackRFIsSetAndGivesItsSamples(t *testing.T) {
	capture := everyLevel(hw.CS8, 9973)
	board := radiotest.HackRF(t, radiotest.Cues{Serials: []string{"0000aa11", "0000bb22"}, Capture: capture, HeadStart: 0.3})
	r := mustOpen(t, "hackrf:B22", Settings{CenterHz: 5000e6, Rate: 2e6, GainDB: new(70.0), PPM: 10, BiasTee: true, Amp: true})
	samples := readRun(t, r, 300000)
	wantLoop(t, samples, capture)
	if r.Close(); r.Name() != "hackrf:bb22" || r.Info().Rate != 2e6 {
		t.Errorf("%s has %+v", r.Name(), r.Info())
	}
	board.WantCalls("0000bb22 open", "rate 1999980", "center 4999950000", "amp 1", "bias 1", "lna 32", "vga 38", "stop", "amp 0", "bias 0", "close")
}

func TestEveryHackRFGainIsMetExactly(t *testing.T) {
	board := radiotest.HackRF(t, radiotest.Cues{})
	d, err := openHackRF(t.Context(), "", Settings{CenterHz: 460e6, Rate: 2e6})
	if err != nil {
		t.Fatal(err)
	}
	defer d.close()
	for _, db := range d.describe().gains {
		var lna, vga float64
		if err := d.setGain(db); err != nil {
			t.Fatal(err)
		}
		calls := board.Calls()
		if _, err := fmt.Sscanf(strings.Join(calls[len(calls)-2:], " "), "00000001 lna %g 00000001 vga %g", &lna, &vga); err != nil || lna+vga != db {
			t.Errorf("%g dB became %q", db, calls[len(calls)-2:])
		}
	}
}

func TestDonglesThatShareASerialAreTakenInTurn(t *testing.T) {
	radiotest.RTLSDR(t, radiotest.Cues{Serials: []string{"00000001", "00000001", "C"}})
	devices, err := listRTLSDRs()
	if err != nil || len(devices) != 3 || devices[1].Name != "rtlsdr:1" || devices[2].Name != "rtlsdr:C" ||
		!strings.Contains(devices[0].Description, "rtl_eeprom") {
		t.Fatalf("listed %v, %v", devices, err)
	}
	settings := Settings{CenterHz: 460e6, Rate: 250e3}
	for _, c := range [][2]string{{"rtlsdr:1", "rtlsdr:00000001"}, {"rtlsdr:00000001", "rtlsdr:00000001"}, {"rtlsdr", "rtlsdr:C"}} {
		if got := mustOpen(t, c[0], settings).Name(); got != c[1] {
			t.Errorf("%s opened %s", c[0], got)
		}
	}
	if _, err := Open(t.Context(), "rtlsdr", settings); err == nil || !strings.Contains(err.Error(), "busy") {
		t.Errorf("a fourth gave %v", err)
	}
}

func TestASerialIsNotTakenForAnIndexOnReopening(t *testing.T) {
	others := []dongle{{index: 0, serial: "2"}, {index: 1, serial: "3"}}
	if chosen, err := chooseDongles(others, "1", true); err == nil {
		t.Errorf("chose %+v in place of the dongle that is away", chosen)
	}
}

func TestFailuresToOpenNameTheCure(t *testing.T) {
	tuned := Settings{CenterHz: 460e6}
	for _, c := range []struct {
		name     string
		cues     radiotest.Cues
		settings Settings
		want     string
		mistake  bool
	}{
		{"rtlsdr", radiotest.Cues{Serials: []string{}}, tuned, "no RTL-SDR dongle is plugged in", false},
		{"rtlsdr", radiotest.Cues{OpenError: radiotest.NoAccess}, tuned, "udev rules", false},
		{"rtlsdr:00000001", radiotest.Cues{OpenError: radiotest.NoAccess}, tuned, "udev rules", false},
		{"rtlsdr", radiotest.Cues{OpenError: radiotest.Busy}, tuned, "blacklist dvb_usb_rtl28xxu", false},
		{"rtlsdr:7", radiotest.Cues{}, tuned, "there is 00000001", false},
		{"rtlsdr", radiotest.Cues{}, Settings{CenterHz: 2e9}, "R820T tuner cannot tune to 2000 MHz", false},
		{"rtlsdr", radiotest.Cues{Fault: radiotest.Unplug}, tuned, "unplugged", false},
		{"rtlsdr", radiotest.Cues{}, Settings{}, "needs a centre", true},
		{"rtlsdr", radiotest.Cues{}, Settings{CenterHz: 460e6, Rate: 500e3}, "cannot sample at 0.5 MS/s", true},
		{"rtlsdr", radiotest.Cues{}, Settings{CenterHz: 460e6, GainDB: new(496.0)}, "0 to 49.6 dB", true},
		{"rtlsdr", radiotest.Cues{}, Settings{CenterHz: 460e6, PPM: math.NaN()}, "ppm", true},
		{"rtlsdr", radiotest.Cues{}, Settings{CenterHz: 460e6, Amp: true}, "only a HackRF", true},
		{"hackrf", radiotest.Cues{Serials: []string{}}, tuned, "no HackRF is plugged in", false},
		{"hackrf", radiotest.Cues{OpenError: radiotest.NoAccess}, tuned, "udev rules", false},
		{"hackrf:1", radiotest.Cues{OpenError: radiotest.NoAccess}, tuned, "udev rules", false},
		{"hackrf", radiotest.Cues{OpenError: radiotest.Busy}, tuned, "close the program", false},
		{"hackrf:7", radiotest.Cues{}, tuned, "there is 1", false},
		{"hackrf", radiotest.Cues{}, Settings{CenterHz: 460e6, Rate: 1e6}, "use 2 to 20", true},
		{"hackrf", radiotest.Cues{}, Settings{CenterHz: 7e9}, "1 to 6000 MHz", true},
		{"rtl_tcp://127.0.0.1:http", radiotest.Cues{}, tuned, "is no port", true},
		{"audio", radiotest.Cues{}, Settings{BiasTee: true}, "mixer", true},
		{"airspy", radiotest.Cues{}, tuned, "is no radio", true},
	} {
		install := radiotest.RTLSDR
		if strings.HasPrefix(c.name, "hackrf") {
			install = radiotest.HackRF
		}
		standIn := install(t, c.cues)
		_, err := Open(t.Context(), c.name, c.settings)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrSettings) != c.mistake {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
		if standIn.Called("open") && !standIn.Called("close") {
			t.Errorf("%s was left open after: %v", c.name, err)
		}
	}
}

func TestAMissingOrWrongLibraryNamesTheCure(t *testing.T) {
	t.Setenv(hackrfLibrary.variable(), filepath.Join(t.TempDir(), "absent"))
	_, cure := hackrfLibrary.files()
	if _, err := Open(t.Context(), "hackrf", Settings{CenterHz: 460e6}); err == nil ||
		!strings.Contains(err.Error(), "libhackrf is not installed") || !strings.Contains(err.Error(), cure) {
		t.Errorf("got %v", err)
	}
	radiotest.RTLSDR(t, radiotest.Cues{})
	if err := rtlsdrLibrary.load(map[string]any{"rtlsdr_of_the_future": new(func())}, nil); err == nil ||
		!strings.Contains(err.Error(), "lacks rtlsdr_of_the_future") {
		t.Errorf("got %v", err)
	}
}

func TestAnUnpluggedRadioComesBackAsItWasSet(t *testing.T) {
	cues := radiotest.Cues{Fault: radiotest.Unplug, FaultAfter: 0.1, Absences: 1}
	settings := Settings{CenterHz: 460e6, Rate: 2e6, GainDB: new(28.0), BiasTee: true}
	cues.Capture = everyLevel(hw.CU8, 997)
	dongle, r := radiotest.RTLSDR(t, cues), mustOpen(t, "rtlsdr", settings)
	readToGap(t, r, "unplugged")
	samples := readRun(t, r, 10000)
	wantLoop(t, samples, cues.Capture)
	r.Close()
	dongle.WantCalls("fault", "close", "open", "center 460000000", "bias 1", "gain 280")

	cues.Capture = everyLevel(hw.CS8, 997)
	board, r := radiotest.HackRF(t, cues), mustOpen(t, "hackrf", settings)
	readToGap(t, r, "unplugged")
	samples = readRun(t, r, 10000)
	wantLoop(t, samples, cues.Capture)
	board.WantCalls("fault", "stop", "close", "open", "center 460000000", "bias 1", "lna 16")
}

func TestAStalledDongleIsReopened(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits out the stall")
	}
	dongle := radiotest.RTLSDR(t, radiotest.Cues{Fault: radiotest.Stall, FaultAfter: 0.05})
	r := mustOpen(t, "rtlsdr", Settings{CenterHz: 460e6, Rate: 250e3})
	readToGap(t, r, "stopped sending")
	readRun(t, r, 1000)
	dongle.WantCalls("fault", "close", "open")
}

func TestRTLTCPAgainstTheRealServer(t *testing.T) {
	capture := everyLevel(hw.CU8, 9973)
	dongle := radiotest.RTLSDR(t, radiotest.Cues{Capture: capture})
	server := dongle.Serve()
	r := mustOpen(t, server.Name(), Settings{CenterHz: 1200e6, Rate: 1.024e6, GainDB: new(40.0), PPM: -7, BiasTee: true})
	samples := readRun(t, r, 200000)
	wantLoop(t, samples, capture)
	if !strings.Contains(r.String(), "R820T") {
		t.Errorf("it is described as %s", r)
	}

	server.Kill()
	readToGap(t, r, "connection")
	server.Start()
	samples = readRun(t, r, 200000)
	wantLoop(t, samples, capture)
	r.Close()
	set := []string{"open", "ppm -7", "rate 1024000", "center 1200000000", "agc 0", "manual 1", "bias 1", "gain 402"}
	radiotest.Await(t, "the settings twice, and the bias tee off", func() bool { return dongle.Called(slices.Concat(set, set, []string{"bias 0"})...) })
}

func TestRTLTCPTellsWhatIsWrongWithAServer(t *testing.T) {
	for greeting, want := range map[string]string{"SSH-2.0-OpenSSH_9\r\n": "is not rtl_tcp", "RTL": "hung up"} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		go func() {
			if conn, err := listener.Accept(); err == nil {
				fmt.Fprint(conn, greeting)
				conn.Close()
			}
		}()
		_, err = Open(t.Context(), "rtl_tcp://"+listener.Addr().String(), Settings{CenterHz: 460e6})
		if listener.Close(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v", greeting, err)
		}
	}
}

func TestRTLTCPAddresses(t *testing.T) {
	for selector, want := range map[string]string{
		"": "localhost:1234", "//pi": "pi:1234", "//pi:99/": "pi:99", "pi:99": "pi:99", "//:99": "localhost:99",
		"//[::1]": "[::1]:1234", "//[::1]:99": "[::1]:99",
	} {
		if got, err := tcpAddress(selector); got != want || err != nil {
			t.Errorf("%q is %q, %v", selector, got, err)
		}
	}
}

func TestChoosesASoundCard(t *testing.T) {
	names := []string{"USB Audio (hw:1,0)", "USB Audio (hw:2,0)", "pulse", "pulse2"}
	for selector, want := range map[string]int{"HW:2,0": 1, "pulse": 2, "usb": -1, "hdmi": -1} {
		if got, err := chooseSoundCard(names, selector); err == nil && got != want || err != nil && want >= 0 {
			t.Errorf("%q chose %d, %v", selector, got, err)
		}
	}
}

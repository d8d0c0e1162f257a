package cli

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/radiotest"
)

func TestScanFindsASystemOnceAndItsCommandDecodesIt(t *testing.T) {
	slots, _ := controlSlots(20)
	// The carrier is on the boundary between the second step and the third.
	dongle := radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 0), CaptureHz: 460.1e6, HeadStart: 1})
	scan := startLive(t, "scan --from 459.8M --to 460.4M --rate 250k --gain 28 --dwell 0.5").wantStatus(exitOK)
	dongle.WantCalls("center 459875000", "close", "center 460025000", "center 460175000", "center 460325000", "close")
	rows := strings.Split(strings.TrimSpace(scan.out.String()), "\n")
	if len(rows) != 2 || !inOrder(rows[1], []string{"460.1000", "DMR", "colour code 1", "dB", "trunkwave decode rtlsdr:00000001", "--gain 28"}) {
		t.Fatalf("the table:\n%s", &scan.out)
	}
	_, command, _ := strings.Cut(rows[1], "trunkwave ")
	carriers := startLive(t, command+" --json --duration 0.5").wantStatus(exitOK).events("carrier")
	if len(carriers) != 1 || math.Abs(carriers[0].FreqHz-460.1e6) > 200 {
		t.Errorf("%s found %+v", command, carriers)
	}
}

func TestScanAllowsForTheRadiosError(t *testing.T) {
	radiotest.RTLSDR(t, radiotest.Cues{Capture: crystalOff(-48), HeadStart: 3})
	scan := startLive(t, "scan rtlsdr --from 459.98M --to 460.02M --rate 250k --dwell 2.9 --json").wantStatus(exitOK)
	var system struct {
		Command  string
		Carriers []liveEvent
	}
	if err := json.Unmarshal([]byte(scan.out.String()), &system); err != nil ||
		!strings.Contains(system.Command, "--ppm -48") || math.Abs(system.Carriers[0].FreqHz-460.0125e6) > 150 {
		t.Errorf("%v in %s", err, &scan.out)
	}
}

func TestAScanThatIsCutShortShowsWhatItFound(t *testing.T) {
	slots, _ := controlSlots(20)
	radiotest.RTLSDR(t, radiotest.Cues{Capture: antenna(slots, 250e3, 0), CaptureHz: 1765.85e6, HeadStart: 1})
	scan := startLive(t, "scan rtlsdr --from 1765.8M --to 1767M --rate 250k --dwell 0.5").wantStatus(exitFailure)
	scan.await(&scan.log, "cannot tune")
	scan.await(&scan.out, "1765.8500")

	scan = startLive(t, "scan rtlsdr --from 1765.8M --to 1765.9M --rate 250k --dwell 1h")
	scan.await(&scan.log, "step 1 of 1")
	scan.interrupt()
	scan.wantStatus(exitOK)
}

func TestScanWithoutARadioSaysSo(t *testing.T) {
	radiotest.SoundCard(t, nil)
	radiotest.RTLSDR(t, radiotest.Cues{Serials: []string{}})
	radiotest.HackRF(t, radiotest.Cues{Serials: []string{}})
	scan := startLive(t, "scan --from 450M --to 470M").wantStatus(exitFailure)
	scan.await(&scan.log, "no radio was found")
}

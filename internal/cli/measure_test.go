package cli

import (
	"bytes"
	"encoding/json"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/measure"
)

// measurable records a DMR carrier that is 300 Hz above the channel at 12.5 kHz.
func measurable(t *testing.T) string {
	slots, _ := controlSlots(20)
	path := filepath.Join(t.TempDir(), "site.cf32")
	if err := os.WriteFile(path, hw.CF32.Append(nil, antenna(slots, 96e3, 12800)), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMeasurePrintsATableAndDrawsPlots(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "plots")
	run := startLive(t, "measure --rate 96k --center 460M --plots", folder, measurable(t)).wantStatus(exitOK)
	if !inOrder(run.out.String(), []string{"frequency", "deviation", "next channel", "DMR", "460.012500", " / ", "0 of "}) ||
		strings.Contains(run.out.String(), "vector") {
		t.Errorf("the table:\n%s", &run.out)
	}
	for _, name := range []string{"spectrum", "eye", "constellation"} {
		if _, err := png.Decode(bytes.NewReader(mustReadFile(t, filepath.Join(folder, "1-dmr-"+name+".png")))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestMeasureTakesTheErrorFromTheRasterOrTheFrequencyGiven(t *testing.T) {
	path := measurable(t)
	for flags, want := range map[string]float64{"": 300, "--offset 13k": -200, "--center 460M --freq 460.01M": 2800, "--start 0.2": 300} {
		var got struct{ measure.Result }
		run := startLive(t, "measure --rate 96k --json "+flags, path).wantStatus(exitOK)
		if err := json.Unmarshal([]byte(run.out.String()), &got); err != nil || math.Abs(got.FrequencyErrorHz-want) > 5 {
			t.Errorf("%q: %v in %s", flags, err, &run.out)
		}
	}
}

func TestMeasureNamesMistakes(t *testing.T) {
	path := measurable(t)
	for _, c := range []struct {
		flags, input, want string
		status             int
	}{
		{"--rate 96k", "-", "needs a file", exitUsage},
		{"", path, "--rate", exitUsage},
		{"--rate 96k --freq 460M", path, "--center", exitUsage},
		{"--rate 96k --freq 460M --offset 0", path, "not both", exitUsage},
		{"--rate 96k --seconds 0", path, "--seconds", exitUsage},
		{"--rate 96k --offset -25k", path, "carriers at +12", exitFailure},
		{"--rate 96k", path + ".lost", ".lost", exitFailure},
		{"--rate 96k --protocol tetra", path, "nothing decoded", exitOK},
	} {
		if run := startLive(t, "measure "+c.flags, c.input).wantStatus(c.status); !strings.Contains(run.log.String(), c.want) || run.out.String() != "" {
			t.Errorf("%q: printed %q and logged %q", c.flags, &run.out, &run.log)
		}
	}
}

func TestMeasureGivesOnlyBlockErrorsOfAudio(t *testing.T) {
	run := startLive(t, "measure --duration 2", corpus.Path(t, "nxdn/nxdn96_conv_rptr_disc.wav")).wantStatus(exitOK)
	if !strings.Contains(run.log.String(), "not IQ") || !inOrder(run.out.String(), []string{"blocks", "NXDN 9600", "0 of "}) {
		t.Errorf("printed %q and logged %q", &run.out, &run.log)
	}
}

func TestMeasuresEveryCarrierOfARealBand(t *testing.T) {
	run := startLive(t, "measure --rate 1024k --center 460M --seconds 0.3 --duration 1.5", corpus.Path(t, "band_460M_1024k.cu8")).wantStatus(exitOK)
	for _, row := range [][]string{
		{"DMR", "460.137500"}, {"DMR", "460.150000"}, {"TETRA ", "459.750000"},
		{"NXDN 4800", "459.918750"}, {"MPT 1327", "460.312500"}, {"TETRAPOL", "459.600000"},
	} {
		if !inOrder(run.out.String(), row) || run.log.String() != "" {
			t.Fatalf("no %q in\n%s%s", row, &run.out, &run.log)
		}
	}
}

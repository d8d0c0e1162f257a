package hw_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
)

func TestRecordingsOfOtherPrograms(t *testing.T) {
	const u8, s16 = 1.0 / 128, 1.0 / 32768
	logo := hw.Info{Signal: hw.Audio, Rate: 48000, Start: time.Date(2021, 6, 18, 23, 17, 51, 163959000, time.UTC), Integer: true}
	ft8 := hw.Info{Signal: hw.Audio, Rate: 12000, Integer: true}
	ft8WithTime := ft8
	ft8WithTime.Start = time.Date(2026, 3, 4, 19, 1, 0, 78e6, time.UTC)
	for _, c := range []struct {
		name string
		// lacks is the error without the options.
		lacks   error
		options hw.Options
		info    hw.Info
		count   int
		first   complex64
		warning string
	}{
		{name: "sigmf_logo.sigmf-meta", info: logo, count: 288000, first: -s16},
		{name: "sigmf_logo.sigmf-data", info: logo, count: 288000, first: -s16},
		{name: "vdl2_model_16b_1050kHz.wav", info: hw.Info{Rate: 44100, Integer: true}, count: 395544, first: (13 - 11i) * s16, warning: "1.05 MS/s"},
		{name: "vdl2_model_16b_1050kHz.wav", options: hw.Options{Rate: 1050000}, info: hw.Info{Rate: 1050000, Integer: true}, count: 395544, first: (13 - 11i) * s16},
		{name: "20260304_180052.wav", info: ft8WithTime, count: 90000, first: -23 * s16},
		{name: "230105_091630.wav", info: ft8, count: 180000, first: -28 * s16},
		{name: "modes1.bin", lacks: hw.ErrNoFormat, options: hw.Options{Format: hw.CU8, Rate: 2e6}, info: hw.Info{Rate: 2e6, Integer: true}, count: 356868, first: (1.5 - 0.5i) * u8},
		{name: "rtlsdr_868.625M_2M4_issue48.cu8", info: hw.Info{Rate: 2.4e6, CenterHz: 868625000, Integer: true}, count: 102400, first: (-7.5 - 3.5i) * u8},
		{name: "ask.complex", lacks: hw.ErrNoRate, options: hw.Options{Rate: 1}, info: hw.Info{Rate: 1}, count: 13710, first: -0.007812},
		{name: "esaver.complex16s", lacks: hw.ErrNoRate, options: hw.Options{Rate: 1}, info: hw.Info{Rate: 1, Integer: true}, count: 299046},
		{name: "homematic.complex32s", lacks: hw.ErrNoRate, options: hw.Options{Rate: 1}, info: hw.Info{Rate: 1, Integer: true}, count: 117396, first: (-4 - 8i) * s16},
	} {
		path := corpus.Path(t, "formats/"+c.name)
		if c.lacks != nil {
			if _, err := hw.Open(path, hw.Options{}); !errors.Is(err, c.lacks) {
				t.Errorf("%s without options: %v", c.name, err)
			}
		}
		r, err := hw.Open(path, c.options)
		if err != nil {
			t.Fatal(err)
		}
		samples, count := make([]complex64, c.count+1), 0
		for n := 0; err == nil && count < len(samples); count += n {
			n, err = r.Read(samples[count:])
		}
		r.Close()
		warnings := strings.Join(r.Warnings(), "\n")
		if !errors.Is(err, io.EOF) || r.Info() != c.info || count != c.count || samples[0] != c.first ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: %+v, %d samples from %v, warnings %q, %v", c.name, r.Info(), count, samples[0], warnings, err)
		}
	}
}

package hw

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"
	"time"
)

// FuzzOpen opens a file of any name beside SigMF's metadata and dsd-neo's, and annotates it.
func FuzzOpen(f *testing.F) {
	samples := CS16.Append(nil, ramp(8))
	meta := string(sigmf(ci8+`, "core:offset": 1, "core:trailing_bytes": 2, "core:num_channels": 2`,
		`{"core:sample_start": 1, "core:header_bytes": 2, "core:datetime": "2024-03-05T14:15:16Z"},
		{"core:sample_start": 3, "core:global_index": 9, "core:frequency": 5}`))
	f.Add("x.wav", riff(chunk("ds64", make([]byte, 28)), formatChunk(1, 2, 16), chunk("auxi", make([]byte, 164)), chunk("data", samples)), "", uint8(0))
	f.Add("x.wav", riff(chunk("auxi", []byte(`<a RadioCenterFreq="1" UTCSeconds="1"`)), formatChunk(3, 1, 32), chunk("data", samples)), "", uint8(0))
	f.Add("x.sdriq", sdriq(1, 24, samples), "", uint8(0))
	f.Add("x.gz", gzipped(sdriq(1, 24, samples)), "", uint8(1))
	f.Add("x.sigmf-data", samples, meta, uint8(2))
	f.Add("x.sigmf", archived("x.sigmf-meta", meta, "x.sigmf-data", string(samples)), "", uint8(0))
	f.Add("x_48k.coco", archived("x.complex16s", string(samples)), "", uint8(0))
	f.Add("x.iq", samples, `{"sample_format": "cu8", "sample_rate_hz": 8000, "center_frequency_hz": 4e8, "capture_started_utc": "2024-03-05 14:15:16",
		"events": [{"byte_offset": 4, "duration_bytes": 8}, {"byte_offset": 8, "center_frequency_hz": 5e8}]}`, uint8(0))
	f.Add("gqrx_20240305_141516_460125000_1800000_fc.raw", samples, "", uint8(0))
	f.Add("x.sigmf-data", samples, string(sigmf(ci8, `{"core:datetime": "9999-12-31T23:59:59.999Z"}`)), uint8(1))
	f.Fuzz(func(t *testing.T, name string, data []byte, meta string, skip uint8) {
		name = "x" + strings.Map(func(r rune) rune {
			if r < ' ' || r > '~' || strings.ContainsRune(`/\:*?"<>|`, r) {
				return -1
			}
			return r
		}, name[:min(len(name), 100)])
		saved := files{name: data}
		if stem, _ := splitExtension(name); meta != "" {
			saved[stem+sigmfMetaExtension], saved[name+".json"] = []byte(meta), []byte(meta)
		}
		path, options := saved.save(t, name), Options{Skip: time.Duration(skip&15) * time.Millisecond, Part: int(skip >> 7)}
		r, err := Open(path, options)
		if err != nil {
			return
		}
		defer r.Close()
		checkRecording(t, r)
		if _, err := r.Annotate([]Annotation{{Label: "x"}}); err != nil {
			return
		}
		again := opened(t, path, options)
		if before, after := r.Info(), again.Info(); after.Rate != before.Rate || after.Signal != before.Signal || again.length() != r.length() {
			t.Errorf("it was %s, and once annotated is %s", r, again)
		}
	})
}

func checkRecording(t *testing.T, r *Recording) {
	info := r.Info()
	if _, err := json.Marshal(info); err != nil || info.Rate < 0 || info.CenterHz < 0 || info.CenterHz > math.MaxInt64/2 || r.Duration() < 0 {
		t.Fatalf("it is %s, lasting %v: %v", r, r.Duration(), err)
	}
	piece := make([]complex64, 4096)
	for reads := range 100 {
		n, err := r.Read(piece)
		if progress := r.Progress(); !(progress >= 0 && progress <= 1) {
			t.Fatalf("its progress is %g", progress)
		}
		if gap, ok := errors.AsType[*Gap](err); ok && gap.Samples > 0 && reads > 0 {
			continue
		}
		if n == 0 && (err == nil || reads == 0 && isEnd(err)) {
			t.Fatalf("read %d gives nothing, and %v", reads, err)
		}
		if err != nil {
			return
		}
	}
}

func FuzzName(f *testing.F) {
	for _, name := range []string{
		"gqrx_20240305_141516_460125000_1800000_fc.raw", "SDRSharp_20240305_141516Z_460125kHz_IQ.wav", "baseband_460125000Hz_14-15-16_05-03-2024.wav",
		"site.2024-03-05T14_15_16_250.sdriq", "HackRF-20240305_141516-433_92MHz-2_4MSps-28MHz.complex16s", "Nîmes 460,1 MHz 2M4 48kHz_cs16_.DATA.gz",
		"x_99991231_235959Z.cu8", "x_99999999999999999999M_48k.cu8",
	} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		d := newDescription(Options{})
		parseName(name).describe(d)
		_, err := d.start.value.Add(unbounded).MarshalJSON()
		if _, known := layouts[d.format]; err != nil || d.format != "" && !known || !(d.rate.value >= 0 && d.center.value >= 0) {
			t.Errorf("it says %+v: %v", d, err)
		}
	})
}

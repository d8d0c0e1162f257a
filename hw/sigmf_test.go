package hw

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func sigmf(global, captures string) []byte {
	return fmt.Appendf(nil, `{"global": {"core:sample_rate": 1000, %s}, "captures": [%s], "annotations": []}`, global, captures)
}

const ci8 = `"core:datatype": "ci8"`

func TestSigMFDatatypes(t *testing.T) {
	big := func(value any) []byte { return must(binary.Append(nil, binary.BigEndian, value)) }
	for global, c := range map[string]struct {
		data []byte
		want complex64
	}{
		`"ci16_be"`:                         {big([]int16{1 << 14, -1 << 15}), 0.5 - 1i},
		`"cu16_le"`:                         {packed([]uint16{3 << 14, 0}), 0.5 - 1i},
		`"cu32_be"`:                         {big([]uint32{3 << 30, 0}), 0.5 - 1i},
		`"cf64_be"`:                         {big([]float64{0.5, -1}), 0.5 - 1i},
		`"cs16"`:                            {packed([]int16{1 << 14, -1 << 15}), 0.5 - 1i},
		`"ci8", "core:num_channels": 2`:     {[]byte{64, 128, 1, 2}, 0.5 - 1i},
		`"rf32_be", "core:num_channels": 3`: {big([]float32{0.5, 7, 8}), 0.5},
	} {
		path := files{"x.sigmf-meta": sigmf(`"core:datatype": `+global, ""), "x.sigmf-data": bytes.Repeat(c.data, 3)}.save(t, "x")
		if got := must(drain(opened(t, path, Options{}))); !slices.Equal(got, []complex64{c.want, c.want, c.want}) {
			t.Errorf("%s: got %v", global, got)
		}
	}
}

func TestCapturesGiveGapsAndParts(t *testing.T) {
	all := ramp(4000)
	data := CS8.Append(nil, all)
	path := files{"x.bin": slices.Concat([]byte("head"), data[:2000], []byte("hd"), data[2000:], []byte("tail")), "x.sigmf-meta": sigmf(
		ci8+`, "core:dataset": "x.bin", "core:trailing_bytes": 4, "core:offset": 50`, `
		{"core:sample_start": 50, "core:header_bytes": 4, "core:frequency": 460e6, "core:global_index": 7, "core:datetime": "2024-03-05T14:15:16Z"},
		{"core:sample_start": 1050, "core:header_bytes": 2, "core:global_index": 1507, "core:datetime": "2024-03-05T14:15:17.5Z"},
		{"core:sample_start": 2050, "core:datetime": "2024-03-05T14:15:20.5Z"},
		{"core:sample_start": 3050, "core:frequency": 461e6},
		{"core:sample_start": 9000, "core:frequency": 462e6}`)}.save(t, "x.bin")
	first := slices.Concat(all[:1000], make([]complex64, 500), all[1000:2000], make([]complex64, 2000), all[2000:3000])
	for _, c := range []struct {
		options  Options
		want     []complex64
		centerHz float64
		parts    int
		offset   time.Duration
	}{
		{Options{}, first, 460e6, 2, 0},
		{Options{Part: 1}, all[3000:], 461e6, 2, 5500 * time.Millisecond},
		{Options{Part: 1, CenterHz: 100e6}, all[3000:], 101e6, 2, 5500 * time.Millisecond},
		{Options{Skip: 900 * time.Millisecond, Duration: time.Second}, first[900:1900], 460e6, 1, 900 * time.Millisecond},
		{Options{Skip: 6 * time.Second}, all[3500:], 461e6, 1, 6 * time.Second},
	} {
		r := opened(t, path, c.options)
		start := time.Date(2024, 3, 5, 14, 15, 16, 0, time.UTC).Add(c.offset)
		if got := must(drain(r)); !slices.Equal(got, c.want) || r.Info().CenterHz != c.centerHz || r.Parts() != c.parts ||
			r.Offset() != c.offset || r.Info().Start != start || r.Progress() != 1 {
			t.Errorf("%+v: %d samples at %v in %d parts: %s", c.options, len(got), r.Offset(), r.Parts(), r)
		}
	}
}

func TestArchiveHasAPartForEachRecording(t *testing.T) {
	meta, data := string(sigmf(ci8, "")), string(CS8.Append(nil, ramp(900)))
	archive := archived("README", "hello", "a/._one.sigmf-meta", "junk", "a/one.sigmf-data", data[:600], "./a/one.sigmf-meta", meta,
		"two.sigmf-meta", meta, "two.sigmf-data", data[600:])
	for name, content := range (files{"x.sigmf": archive, "x.sigmf.gz": gzipped(archive)}) {
		for part, want := range [][]complex64{ramp(300), ramp(900)[300:]} {
			r := opened(t, files{name: content}.save(t, name), Options{Part: part})
			if got := must(drain(r)); !slices.Equal(got, want) || r.Parts() != 2 {
				t.Errorf("%s: part %d of %d has %d samples", name, part, r.Parts(), len(got))
			}
		}
	}
}

func TestChangedSamplesFailTheirHash(t *testing.T) {
	r := opened(t, files{"x.sigmf-meta": sigmf(ci8+`, "core:sha512": "00"`, ""), "x.sigmf-data": {1, 2}}.save(t, "x.sigmf-data"), Options{})
	if must(drain(r)); len(r.Warnings()) != 1 || !strings.Contains(r.Warnings()[0], "core:sha512") {
		t.Errorf("warnings %q", r.Warnings())
	}
}

func TestDSDNeoEventsGiveGapsAndParts(t *testing.T) {
	pair := files{"x.iq": CF32.Append(nil, ramp(30)), "x.iq.json": []byte(`{"sample_format": "cf32", "sample_rate_hz": 1000,
		"center_frequency_hz": 460000000, "capture_center_frequency_hz": 460384000, "data_file": "/elsewhere/y.iq", "events": [
		{"kind": "MUTE", "byte_offset": 80, "duration_bytes": 40},
		{"kind": "RETUNE", "byte_offset": 160, "capture_center_frequency_hz": 461384000, "sample_rate_hz": 1000}]}`)}
	first, second := opened(t, pair.save(t, "x.iq"), Options{}), opened(t, pair.save(t, "x.iq.json"), Options{Part: 1})
	if !slices.Equal(must(drain(first)), slices.Insert(ramp(20), 10, 0, 0, 0, 0, 0)) || first.Info().CenterHz != 460384000 {
		t.Errorf("first part: %s", first)
	}
	if !slices.Equal(must(drain(second)), ramp(30)[20:]) || second.Info().CenterHz != 461384000 {
		t.Errorf("second part: %s", second)
	}
}

func TestAnnotateKeepsTheRestAndReplacesItsOwn(t *testing.T) {
	const (
		before = `{ "x:big":12345678901234567890.50,"global":{"core:datatype":"ci8",	"core:sample_rate":1e3},"annotations":`
		theirs = `{"core:sample_start":700,  "x:note":"é<"}`
		after  = `,"captures":[{"core:sample_start":0,"core:frequency":460e6},{"core:sample_start":600,"core:global_index":1600}]}`
	)
	path := files{"x.sigmf-meta": []byte(before + "[" + theirs + "]" + after), "x.sigmf-data": make([]byte, 4000)}.save(t, "x.sigmf-meta")
	annotate := func(options Options, annotations ...Annotation) string {
		r := opened(t, path, options)
		must(drain(r))
		return string(must(os.ReadFile(must(r.Annotate(annotations)))))
	}
	annotate(Options{}, Annotation{To: time.Second / 10, Label: "early"}, Annotation{From: 2500 * time.Millisecond, Label: "old"})
	got := annotate(Options{Skip: time.Second / 2}, Annotation{To: 1500 * time.Millisecond, OffsetHz: 100, WidthHz: 50, Label: "new"})
	want := before + `[
    {"core:sample_start":0,"core:sample_count":100,"core:label":"early","core:generator":"Trunkwave"},
    {"core:sample_start":500,"core:sample_count":500,"core:freq_lower_edge":460000075,"core:freq_upper_edge":460000125,"core:label":"new","core:generator":"Trunkwave"},
    ` + theirs + "\n  ]" + after
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAnnotateDescribesAForeignFile(t *testing.T) {
	wav := riff(formatChunk(1, 2, 16), chunk("data", CS16.Append(nil, ramp(50))), chunk("LIST", []byte("INFO")))
	path := files{"x_460M.wav": wav, "x_460M.cs8": {1, 2}}.save(t, "x_460M.wav")
	r := opened(t, path, Options{})
	if _, err := os.Stat(must(r.Annotate(nil))); err == nil {
		t.Error("the check made a file")
	}
	metaPath := must(r.Annotate([]Annotation{{Label: "a"}}))
	again := opened(t, metaPath, Options{})
	if !slices.Equal(must(drain(again)), ramp(50)) || again.Info() != r.Info() {
		t.Errorf("through its metadata it is %s", again)
	}
	other := opened(t, strings.TrimSuffix(path, "wav")+"cs8", Options{Rate: 1})
	if _, err := other.Annotate(nil); err == nil || !strings.Contains(err.Error(), "in the way") {
		t.Errorf("another file's metadata: %v", err)
	}
}

func TestAnnotationsAreAddedWhereThereWereNone(t *testing.T) {
	text := must(replaceMember([]byte(`{"global": {"annotations": 1}} `), "annotations", []byte("[2]")))
	var got struct{ Annotations []int }
	if err := json.Unmarshal(text, &got); err != nil || !slices.Equal(got.Annotations, []int{2}) || !bytes.Contains(text, []byte(`{"annotations": 1}`)) {
		t.Errorf("%s: %v", text, err)
	}
}

package hw

import (
	"archive/tar"
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestFilesBeyondALimitAreRefused(t *testing.T) {
	samples := make([]byte, 8)
	var members []string
	for i := range maxArchiveMembers + 1 {
		members = append(members, strconv.Itoa(i), "")
	}
	var boastful bytes.Buffer
	must(0, tar.NewWriter(&boastful).WriteHeader(&tar.Header{Name: "x.sigmf-meta", Size: maxMetadataBytes + 1}))
	for _, c := range []struct {
		name    string
		content []byte
		want    string
	}{
		{"x.wav", riff(formatChunk(1, 2, 16), make([]byte, chunkHeaderSize*maxWAVChunks), chunk("data", samples)), "more than 1024 chunks"},
		{"x.sigmf-meta", sigmf(ci8, strings.Repeat("{},", maxEntries)+"{}"), "more than 1000000 captures"},
		{"x.json", []byte(`{"events": [` + strings.Repeat("0,", maxEntries) + `0], "events": []}`), "more than 1000000 captures, annotations or events"},
		{"x.sigmf-meta", sigmf(ci8, `{"core:frequency": 1e300}`), "its centre (SigMF) is 1e+300 Hz"},
		{"x.sigmf", archived(members...), "more than 100000 files"},
		{"x.sigmf", boastful.Bytes(), "more than 256 MiB of metadata"},
		{"x.cu8.zst", []byte("\x28\xb5\x2f\xfd\x00\x90\x09\x00\x00\x00"), "a window of more than 128 MiB"},
	} {
		_, err := Open(files{c.name: c.content, "x.sigmf-data": samples}.save(t, c.name), Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

func TestLargeMetadataIsRefused(t *testing.T) {
	path := files{"x.sigmf-meta": []byte("{")}.save(t, "x.sigmf-meta")
	must(0, os.Truncate(path, maxMetadataBytes+1))
	if _, err := Open(path, Options{}); err == nil || !strings.Contains(err.Error(), "256 MiB") {
		t.Errorf("by its size: %v", err)
	}
	if _, err := readText(strings.NewReader("12345"), 4); err == nil {
		t.Error("a stream is read past the limit")
	}
}

func TestAnnotationsNeverMakeMetadataUnreadable(t *testing.T) {
	meta := bytes.Replace(sigmf(ci8, ""), []byte(`"annotations": [`), []byte(`"annotations": [`+strings.Repeat("{},", maxEntries-1)+"{}"), 1)
	path := files{"x.sigmf-meta": meta, "x.sigmf-data": make([]byte, 8)}.save(t, "x.sigmf-meta")
	if _, err := opened(t, path, Options{}).Annotate([]Annotation{{}}); err == nil || !bytes.Equal(must(os.ReadFile(path)), meta) {
		t.Errorf("the file has changed, or the error is %v", err)
	}
}

func TestAStartThatCannotBeWrittenIsIgnored(t *testing.T) {
	meta := sigmf(ci8, `{"core:datetime": "9999-12-31T23:59:59.999Z"}`)
	r := opened(t, files{"x.sigmf-meta": meta, "x.sigmf-data": make([]byte, 8)}.save(t, "x"), Options{Skip: time.Millisecond})
	if !r.Info().Start.IsZero() || len(r.Warnings()) != 1 {
		t.Errorf("it starts at %v, with the warnings %q", r.Info().Start, r.Warnings())
	}
}

func TestManyChannelsAreReadInPieces(t *testing.T) {
	saved := files{"x.sigmf-meta": sigmf(`"core:datatype": "cf64_le", "core:num_channels": 1024`, ""), "x.sigmf-data": make([]byte, 2*maxReadBytes)}
	r := opened(t, saved.save(t, "x"), Options{})
	if n, err := r.Read(make([]complex64, 1<<16)); n == 0 || err != nil || cap(r.raw) > maxReadBytes {
		t.Errorf("%d samples took %d bytes: %v", n, cap(r.raw), err)
	}
}

func TestGapsBeyondTheLastCaptureBecomeSilence(t *testing.T) {
	w := must(Create(filepath.Join(t.TempDir(), "x.sigmf-data"), Info{Rate: 1000}, CS8))
	defer w.Close()
	meta := &w.container.(*sigmfPair).meta
	must(0, w.Write(ramp(1)))
	meta.Captures = slices.Repeat(meta.Captures, maxWrittenCaptures-1)
	for range 3 {
		must(0, w.Skip(10))
		must(0, w.Write(ramp(1)))
	}
	if len(meta.Captures) != maxWrittenCaptures || w.Samples() != 4+2*10 {
		t.Errorf("%d captures and %d samples", len(meta.Captures), w.Samples())
	}
}

package hw

import (
	"bytes"
	"encoding/hex"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRawBytes(t *testing.T) {
	samples := []complex64{complex(0.5, -1), complex(2, float32(math.NaN()))}
	for format, want := range map[Format]string{
		CU8: "c000ff80", CS8: "40807f00", CU16: "00c00000ffff0080", CS16: "00400080ff7f0000",
		CS32: "0000004000000080ffffff7f00000000",
	} {
		var out bytes.Buffer
		w, err := NewWriter(&out, Info{}, format)
		if err != nil {
			t.Fatal(err)
		}
		if err := w.Write(samples); err != nil {
			t.Fatal(err)
		}
		if got := hex.EncodeToString(out.Bytes()); got != want || w.Clipped() != 1 || w.Samples() != 2 {
			t.Errorf("%s: %s with %d of %d clipped, want %s with 1 of 2", format, got, w.Clipped(), w.Samples(), want)
		}
	}
}

func TestWrittenFileReadsBeforeAndAfterClose(t *testing.T) {
	info := Info{Rate: 8000, CenterHz: 460e6, Start: time.Date(2024, 3, 5, 14, 15, 16, 7e6, time.UTC), Integer: true}
	want := slices.Concat(ramp(100), make([]complex64, 30), ramp(71))
	for _, name := range []string{"x.wav", "x.sigmf-meta", "x.SIGMF-DATA", "é x.sigmf"} {
		path := filepath.Join(t.TempDir(), name)
		w := must(Create(path, info, CS16))
		for _, step := range []error{w.Write(ramp(100)), w.Skip(10), w.Skip(20), w.Write(ramp(71))} {
			must(0, step)
		}
		for range 2 {
			r := opened(t, path, Options{})
			if got := must(drain(r)); !slices.Equal(got, want) || r.Info() != info || r.Warnings() != nil {
				t.Errorf("%s: %d samples of %s, warnings %q", name, len(got), r, r.Warnings())
			}
			must(0, w.Close())
		}
		if err := w.Write(want); err == nil {
			t.Errorf("%s takes samples after Close", name)
		}
	}
}

func TestArchiveKeepsMoreGapsThanItsHeadHolds(t *testing.T) {
	const gaps = 200
	path := filepath.Join(t.TempDir(), "x.sigmf")
	w := must(Create(path, Info{Rate: 8000}, ""))
	var want []complex64
	for range gaps {
		must(0, w.Write(ramp(3)))
		must(0, w.Skip(1))
		want = append(append(want, ramp(3)...), 0)
	}
	must(0, w.Close())
	if got := must(drain(opened(t, path, Options{}))); !slices.Equal(got, want[:len(want)-1]) {
		t.Errorf("%d samples", len(got))
	}
}

func TestHeadersHoldSizesPastEightGiB(t *testing.T) {
	const samples, size = 3 << 30, 4 * 3 << 30
	info, l := Info{Rate: 1 << 20}, layouts[CS16]
	for name, c := range map[string]container{"x.wav": must(newWAVContainer(info, l)), "x.sigmf": must(newSigMFArchive("x", info, l))} {
		head := must(c.head(size))
		if len(head) != len(must(c.head(0))) {
			t.Errorf("%s: the header changes its length", name)
		}
		// Only the header is real: the file is a hole.
		path := files{name: head}.save(t, name)
		if err := os.Truncate(path, int64(len(head))+size); err != nil {
			t.Skip("no room for a sparse file: ", err)
		}
		if r := opened(t, path, Options{}); r.length() != samples || r.Warnings() != nil {
			t.Errorf("%s: %d samples, warnings %q", name, r.length(), r.Warnings())
		}
	}
}

func TestCreateRefusesWhatWouldReadWrongly(t *testing.T) {
	for _, c := range []struct {
		name   string
		format Format
		want   string
	}{{"x.cu8", CF32, "the name says cu8"}, {"x.s16", "", "holds discriminator audio"}, {"x.wav", CU16, "cu16"}, {"x.cu8.gz", "", "not written"}} {
		path := files{c.name: []byte("precious")}.save(t, c.name)
		if _, err := Create(path, Info{Rate: 8000}, c.format); err == nil || !strings.Contains(err.Error(), c.want) || string(must(os.ReadFile(path))) != "precious" {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

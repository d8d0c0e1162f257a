package hw

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// files are saved in a new folder, by name.
type files map[string][]byte

func (f files) save(t *testing.T, open string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, open)
}

func opened(t *testing.T, path string, options Options) *Recording {
	t.Helper()
	r, err := Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

// drain reads to the end, with zeros for gaps.
func drain(source Source) (samples []complex64, err error) {
	for piece := make([]complex64, 333); err == nil; {
		var n int
		n, err = source.Read(piece)
		samples = append(samples, piece[:n]...)
		if gap, ok := errors.AsType[*Gap](err); ok {
			samples, err = append(samples, make([]complex64, min(gap.Samples, 1<<16))...), nil
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return samples, err
}

// ramp returns samples that 8 signed bits hold exactly.
func ramp(count int) []complex64 {
	samples := make([]complex64, count)
	for i := range samples {
		samples[i] = complex(float32(i%251-125)/128, float32(i%13-6)/128)
	}
	return samples
}

// packed writes values little-endian.
func packed(values ...any) (out []byte) {
	for _, value := range values {
		out = must(binary.Append(out, binary.LittleEndian, value))
	}
	return out
}

func chunk(id string, body []byte) []byte {
	return slices.Concat([]byte(id), packed(uint32(len(body))), body, make([]byte, len(body)%2))
}

func riff(chunks ...[]byte) []byte {
	return chunk("RIFF", append([]byte("WAVE"), slices.Concat(chunks...)...))
}

func formatChunk(tag, channels, bits uint16) []byte {
	return chunk("fmt ", packed(tag, channels, uint32(8000), uint32(0), channels*bits/8, bits))
}

// archived takes names and contents in turn.
func archived(members ...string) []byte {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(0, w.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))}))
		must(io.WriteString(w, member[1]))
	}
	must(0, w.Close())
	return out.Bytes()
}

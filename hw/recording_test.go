package hw

import (
	"bytes"
	"compress/gzip"
	"hash/crc32"
	"slices"
	"strings"
	"testing"
	"time"
)

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write(data))
	must(0, w.Close())
	return out.Bytes()
}

func sdriq(start uint64, bits uint32, samples []byte) []byte {
	header := packed(uint32(48000), uint64(5e9), start, bits, uint32(0))
	return slices.Concat(header, packed(crc32.ChecksumIEEE(header)), samples)
}

func TestSDRIQ(t *testing.T) {
	want := Info{Rate: 48000, CenterHz: 5e9, Start: time.Unix(1700000000, 0).UTC(), Integer: true}
	for _, content := range [][]byte{sdriq(1700000000, 16, packed([]int16{1 << 14, -1 << 15})), sdriq(1700000000000, 24, packed([]int32{1 << 22, -1 << 23}))} {
		r := must(NewStream(bytes.NewReader(content), Options{}))
		if got := must(drain(r)); r.Info() != want || !slices.Equal(got, []complex64{0.5 - 1i}) {
			t.Errorf("%s: %v", r, got)
		}
	}
}

func TestOptionsComeBeforeHeaderBeforeName(t *testing.T) {
	const name = "x_460M_96k.wav"
	path := files{name: riff(formatChunk(1, 2, 16), chunk("data", CS16.Append(nil, ramp(800))))}.save(t, name)
	for options, want := range map[Options]string{
		{}: "16-bit IQ, 8 kS/s (WAV header), centre 460 MHz (name), 100ms [its name suggests 96 kS/s",
		{Format: "CU8", Rate: 16e3, CenterHz: 1e8}: "8-bit unsigned IQ, 16 kS/s, centre 100 MHz (given), 100ms []",
	} {
		r := opened(t, path, options)
		if got := r.String() + " [" + strings.Join(r.Warnings(), "") + "]"; !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSkipAndDuration(t *testing.T) {
	all := ramp(100000)
	data, options := CS16.Append(nil, all), Options{Format: CS16, Rate: 1000, Skip: 70 * time.Second, Duration: 2 * time.Second}
	for _, r := range []*Recording{
		opened(t, files{"x": data}.save(t, "x"), options), opened(t, files{"x": gzipped(data)}.save(t, "x"), options),
		must(NewStream(bytes.NewReader(data), options)),
	} {
		if got := must(drain(r)); !slices.Equal(got, all[70000:72000]) {
			t.Errorf("%s: %d samples", r, len(got))
		}
	}
}

func TestBadRecordingsNameTheCause(t *testing.T) {
	samples := CS16.Append(nil, ramp(5000))
	packedSamples, badCRC := gzipped(samples), sdriq(0, 16, samples)
	badCRC[0]++
	for _, c := range []struct {
		name    string
		content []byte
		options Options
		want    string
	}{
		{"x.cu8", nil, Options{}, "it is empty"},
		{"x.cu8.gz", gzipped(nil), Options{}, "it is empty"},
		{"x.cu8", samples, Options{}, "rate is not known"},
		{"x.bin", samples, Options{}, "format is not known"},
		{"x_8k.cs16", samples[:3], Options{}, "no samples"},
		{"x_8k.cs16", samples, Options{Skip: time.Second}, "it lasts 0.625 s"},
		{"x_8k.cs16", packedSamples, Options{Skip: time.Second}, "it ends before 1 s"},
		{"x_8k.cs16", samples, Options{Part: 1}, "no part 1"},
		{"x_8k.cs16", samples, Options{Rate: -1}, "negative"},
		{"x_8k.cs16.gz", packedSamples[:len(packedSamples)-20], Options{}, "gzip data is cut short"},
		{"x_8k.cs16", []byte("PK\x03\x04...."), Options{}, "a zip archive"},
		{"x.bits", []byte{0, 1, '1'}, Options{}, "byte 2 is 49"},
		{"x.wav", samples, Options{}, "no WAV header"},
		{"x.wav", riff(formatChunk(1, 2, 16)), Options{}, "ends before its samples"},
		{"x.wav", riff(chunk("data", samples)), Options{}, "no format chunk"},
		{"x.wav", riff(formatChunk(1, 2, 16), chunk("data", nil), chunk("LIST", samples)), Options{}, "no samples"},
		{"x.wav", riff(formatChunk(0x55, 2, 0), chunk("data", samples)), Options{}, "encoding 0x55"},
		{"x.wav", riff(formatChunk(1, 4, 16), chunk("data", samples)), Options{}, "4 channels"},
		{"x.sdriq", badCRC, Options{}, "fails its CRC"},
		{"x.sigmf-data", samples, Options{}, "no .sigmf-meta file"},
		{"x.sigmf-meta", sigmf(ci8, ""), Options{}, "its data file x.sigmf-data"},
		{"x.sigmf-meta", sigmf(ci8+`, "core:metadata_only": true`, ""), Options{}, "core:metadata_only"},
		{"x.sigmf-meta", sigmf(ci8+`, "core:dataset": "../y"`, ""), Options{}, "bare file name"},
		{"x.sigmf-meta", sigmf(ci8, `{"core:sample_start": -1}`), Options{}, "core:sample_start cannot be -1"},
		{"x.sigmf-meta", []byte("{\n,}"), Options{}, "line 2 is not valid JSON"},
		{"x.sigmf", archived("a.sigmf-meta", string(sigmf(ci8, ""))), Options{}, `no "a.sigmf-data"`},
		{"x.sigmf", archived("a.sigmf-meta", string(sigmf(`"core:datatype": "cq9"`, "")), "a.sigmf-data", "ab"), Options{}, `"cq9" is not`},
		{"x.tar", archived("a.txt", "a"), Options{}, "no SigMF recording"},
		{"x.json", []byte("{}"), Options{}, "no sample_format"},
	} {
		r, err := Open(files{c.name: c.content}.save(t, c.name), c.options)
		if err == nil {
			_, err = drain(r)
			r.Close()
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

package hw

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf16"
)

func TestWAVEncodings(t *testing.T) {
	extensible := chunk("fmt ", packed(uint16(0xFFFE), uint16(2), uint32(8000), uint32(0), uint16(8), uint16(32), [4]uint16{22, 32}, [8]uint16{3}))
	for name, c := range map[string]struct {
		format, data []byte
		want         complex64
	}{
		"8 bits":     {formatChunk(1, 2, 8), []byte{255, 0}, complex(127.5/128, -127.5/128)},
		"16 bits":    {formatChunk(1, 2, 16), packed(int16(1<<14), int16(-1<<15)), 0.5 - 1i},
		"24 bits":    {formatChunk(1, 2, 24), []byte{0, 0, 0x40, 0, 0, 0x80}, 0.5 - 1i},
		"32 bits":    {formatChunk(1, 2, 32), packed(int32(1<<30), int32(-1<<31)), 0.5 - 1i},
		"double":     {formatChunk(3, 2, 64), packed(0.5, -1.0), 0.5 - 1i},
		"extensible": {extensible, packed(float32(0.5), float32(-1)), 0.5 - 1i},
		"mono":       {formatChunk(1, 1, 24), []byte{0, 0, 0xC0}, -0.5},
	} {
		got := must(drain(must(NewStream(bytes.NewReader(riff(c.format, chunk("data", c.data))), Options{}))))
		if !slices.Equal(got, []complex64{c.want}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestWAVSizes(t *testing.T) {
	want := ramp(1000)
	data, format, list := CS16.Append(nil, want), formatChunk(1, 2, 16), chunk("LIST", make([]byte, 201))
	sized := func(size uint32) []byte { return slices.Concat([]byte("data"), packed(size), data) }
	rf64 := riff(chunk("ds64", packed([3]uint64{0, uint64(len(data)), 1000}, uint32(0))), format, sized(0xFFFFFFFF), list)
	for name, c := range map[string]struct {
		content []byte
		warning string
	}{
		"chunks on both sides": {riff(list, format, chunk("data", data), list), ""},
		"no padding":           {riff(format, list[:len(list)-1], chunk("data", data)), ""},
		"RF64":                 {append([]byte("RF64"), rf64[4:]...), ""},
		"zero":                 {riff(format, sized(0)), "read to its end"},
		"streamed":             {riff(format, sized(0xFFFFFFFF)), "read to its end"},
		"wrapped":              {riff(format, sized(400)), "read to its end"},
		"cut":                  {append(riff(format, sized(8000)), 1, 2, 3), "last sample is cut"},
	} {
		file := opened(t, files{"x.WAV": c.content}.save(t, "x.WAV"), Options{})
		for _, r := range []*Recording{file, must(NewStream(iotest.OneByteReader(bytes.NewReader(c.content)), Options{}))} {
			if got := must(drain(r)); !slices.Equal(got, want) {
				t.Errorf("%s: %d samples", name, len(got))
			}
		}
		if got := strings.Join(file.Warnings(), "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s: warnings %q", name, got)
		}
	}
}

func TestAuxi(t *testing.T) {
	start := time.Date(2024, 3, 5, 14, 15, 16, 0, time.UTC)
	binary := packed([16]uint16{2024, 3, 2, 5, 14, 15, 16}, [9]uint32{460e6})
	next := append(slices.Clone(binary), append([]byte(`C:\rec\two.wav`), make([]byte, 82)...)...)
	xml := packed(utf16.Encode([]rune(`<?xml version="1.0"?><Definition RadioCenterFreq="460000000" UTCSeconds="1709648116"/>`)))
	format, data := formatChunk(1, 2, 16), chunk("data", CS16.Append(nil, ramp(9)))
	for name, content := range map[string][]byte{
		"short": riff(format, chunk("auxi", binary), data), "next": riff(format, chunk("auxi", next), data),
		"XML": riff(format, chunk("auxi", xml), data), "after the samples": riff(data, format, chunk("auxi", binary)),
	} {
		r := opened(t, files{"x_100M.wav": content}.save(t, "x_100M.wav"), Options{})
		if r.Info() != (Info{Rate: 8000, CenterHz: 460e6, Start: start, Integer: true}) || !slices.Equal(must(drain(r)), ramp(9)) {
			t.Errorf("%s: %+v", name, r.Info())
		}
		if strings.Contains(strings.Join(r.Warnings(), ""), `goes on in "two.wav"`) != (name == "next") {
			t.Errorf("%s: warnings %q", name, r.Warnings())
		}
	}
}

func TestStereoAudioIsNotIQ(t *testing.T) {
	iq, twice, want := ramp(1000), ramp(1000), ramp(1000)
	for i, sample := range iq {
		twice[i], want[i] = complex(real(sample), real(sample)), complex(real(sample), 0)
	}
	for _, c := range []struct {
		name    string
		samples []complex64
		format  Format
	}{{"SDRSharp_20240305_141516Z_460125000Hz_AF.wav", iq, ""}, {"audio_460125000Hz_14-15-16_05-03-2024.wav", iq, ""}, {"x.wav", twice, ""}, {"x.wav", iq, S16}} {
		content := riff(formatChunk(3, 2, 32), chunk("data", CF32.Append(nil, c.samples)))
		r := opened(t, files{c.name: content}.save(t, c.name), Options{Format: c.format})
		if r.Info().Signal != Audio || !slices.Equal(must(drain(r)), want) {
			t.Errorf("%s is read as %s", c.name, r)
		}
	}
}

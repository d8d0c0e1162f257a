package cli

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/testsignal"
)

// littleEndian packs strings, bytes and numbers.
func littleEndian(values ...any) (out []byte) {
	for _, value := range values {
		if text, ok := value.(string); ok {
			value = []byte(text)
		}
		out = testsignal.Must(binary.Append(out, binary.LittleEndian, value))
	}
	return out
}

func throughWriter[W io.WriteCloser](open func(io.Writer) W, content []byte) []byte {
	var out bytes.Buffer
	w := open(&out)
	testsignal.Must(w.Write(content))
	testsignal.Must(0, w.Close())
	return out.Bytes()
}

func tarOf(name string, content []byte) []byte {
	return throughWriter(func(out io.Writer) *tar.Writer {
		w := tar.NewWriter(out)
		testsignal.Must(0, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))}))
		return w
	}, content)
}

// savedForms holds the same samples, at 48 kS/s round 460 MHz, as each recorder saves them.
func savedForms(samples []complex64) map[string][]byte {
	cu8, cs16, cf32 := hw.CU8.Append(nil, samples), hw.CS16.Append(nil, samples), hw.CF32.Append(nil, samples)
	var packed24, wide24 []byte
	for _, part := range dsp.Parts(samples) {
		level := binary.LittleEndian.AppendUint32(nil, uint32(int32(part*(1<<23))))
		packed24, wide24 = append(packed24, level[:3]...), append(wide24, level...)
	}
	format := func(tag, bits uint16) []byte {
		return littleEndian("fmt ", uint32(16), tag, uint16(2), uint32(48000), 12000*uint32(bits), bits/4, bits)
	}
	wav := func(tag, bits uint16, data []byte) []byte {
		return littleEndian("RIFF", uint32(36+len(data)), "WAVE", format(tag, bits), "data", uint32(len(data)), data)
	}
	sdriq := func(bits uint32, data []byte) []byte {
		header := littleEndian(uint32(48000), uint64(460e6), uint64(0), bits, uint32(0))
		return littleEndian(header, crc32.ChecksumIEEE(header), data)
	}
	auxi := littleEndian("auxi", uint32(68), [8]uint32{}, [9]uint32{460e6})
	return map[string][]byte{
		"g001_460M_48k.cu8":                              cu8,
		"Nîmes 460 MHz 48ksps.CS16":                      cs16,
		"cut_460M_48k.cs32":                              append(hw.CS32.Append(nil, samples), 1, 2, 3),
		"x_460M_48k.cf64":                                hw.CF64.Append(nil, samples),
		"x_460M_48k.cu8.gz":                              throughWriter(gzip.NewWriter, cu8),
		"x_460M_48k.cfile.zst":                           testsignal.Must(zstd.NewWriter(nil)).EncodeAll(cf32, nil),
		"gqrx_20240305_141516_460000000_48000_fc.raw":    cf32,
		"USRP-20240305_141516-460MHz-48KSps.complex32u":  hw.CU16.Append(nil, samples),
		"USRP-20240305_141516-460MHz-48KSps.coco":        tarOf("x.complex", cf32),
		"HackRF_20240305_141516Z_460000kHz_IQ.wav":       wav(1, 8, cu8),
		"SDRSharp_20240305_141516Z_460000000Hz_IQ.wav":   wav(3, 32, cf32),
		"baseband_460000000Hz_14-15-16_05-03-2024.wav":   wav(1, 32, hw.CS32.Append(nil, samples)),
		"SDRconnect_IQ_20240305_141516_460000000HZ.WAV":  wav(1, 24, packed24),
		"20240305_141516_460000000_Site_baseband.wav.gz": throughWriter(gzip.NewWriter, wav(1, 16, cs16)),
		"died_460M.wav":                                  append(wav(1, 16, nil), cs16...),
		"sixteen.sdriq":                                  sdriq(16, cs16),
		"twenty-four.sdriq":                              sdriq(24, wide24),
		"neo.iq":                                         cu8,
		"neo.iq.json":                                    []byte(`{"sample_format": "cu8", "sample_rate_hz": 48000, "center_frequency_hz": 460000000}`),
		"rf64.wav": littleEndian("RF64", int32(-1), "WAVEds64", uint32(28), [3]uint64{1: uint64(len(cs16))}, uint32(0),
			format(1, 16), auxi, "data", int32(-1), cs16, "LIST", uint32(4), "INFO"),
	}
}

func TestEveryFormGivesTheSameEvents(t *testing.T) {
	dir := t.TempDir()
	var paths []string
	for name, content := range savedForms(groupCall()) {
		paths = append(paths, saveFile(t, dir, name, content))
	}
	for _, name := range []string{"ours.wav", "pair.sigmf-meta", "archive.sigmf"} {
		paths = append(paths, filepath.Join(dir, name))
		w := testsignal.Must(hw.Create(paths[len(paths)-1], hw.Info{Rate: 48000, CenterHz: 460e6}, ""))
		testsignal.Must(0, w.Write(groupCall()))
		testsignal.Must(0, w.Close())
	}
	decode := func(path string) cliResult {
		return runCLI(t, nil, "decode", path, "--json", "--detail", "blocks", "--recorded-at", "2025-01-01T00:00Z")
	}
	want := decode(saveGroupCall(t))
	if call := want.events(t, "call")[0]; call.Target != 1201 || len(want.events(t, "block")) < 10 {
		t.Fatalf("the reference gives %+v", want)
	}
	slices.Sort(paths)
	for _, path := range paths {
		if got := decode(path); got.status != exitOK || got.out != want.out {
			t.Errorf("%s: %d lines for %d: %s", filepath.Base(path), strings.Count(got.out, "\n"), strings.Count(want.out, "\n"), got.log)
		}
	}
}

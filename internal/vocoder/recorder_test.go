package vocoder

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// record returns the files that a source of events leads to.
func record(t *testing.T, feed func(handle func(l3.Event) error) error) map[string][]byte {
	dir, files := t.TempDir(), map[string][]byte{}
	r := testsignal.Must(NewRecorder(dir))
	testsignal.Must(0, feed(r.Handle))
	testsignal.Must(0, r.Close())
	for _, entry := range testsignal.Must(os.ReadDir(dir)) {
		files[entry.Name()] = testsignal.Must(os.ReadFile(filepath.Join(dir, entry.Name())))
	}
	return files
}

func recordEvents(t *testing.T, events ...l3.Event) map[string][]byte {
	return record(t, func(handle func(l3.Event) error) error {
		for _, e := range events {
			testsignal.Must(0, handle(e))
		}
		return nil
	})
}

// tone is the 1031 Hz test frame with its error correction (NXDN TS 1-A clause 7.2.1.1).
func tone(call, carrier int, errorsAt ...int) *l3.VocoderFrames {
	bits := fec.Unpack(testsignal.Must(hex.DecodeString("CEA8FE83ACC458200A")))
	for _, at := range errorsAt {
		bits[at] ^= 1
	}
	frames := &l3.VocoderFrames{Header: l3.Header{Carrier: carrier}, Call: call, Codec: l3.AMBE, Bits: make([]fec.Soft, len(bits))}
	fec.Soften(frames.Bits, bits)
	return frames
}

// toneBits is the same frame before error correction, from the same clause.
const toneBits = "\xFE\xE2\x12\x12\x12\x10\x00"

func TestAMBEIsCorrected(t *testing.T) {
	// The first three errors are in the first Golay word, and the others in the second.
	files := recordEvents(t, &l3.Call{Number: 1}, tone(1, 1), tone(1, 1, 0, 4, 68, 25, 29, 2))
	if got := string(files["call00001.amb"]); len(files) != 1 || got != ".amb\x00"+toneBits+"\x06"+toneBits {
		t.Errorf("%q", files)
	}
}

func TestEachPlaceHasAFileAndEncryptedCallsHaveNone(t *testing.T) {
	secret := l3.CallInfo{Encrypted: true}
	files := recordEvents(t,
		&l3.Call{Number: 1}, tone(1, 1), tone(1, 2), tone(1, 1), &l3.Call{Number: 1, Phase: l3.End}, tone(1, 1),
		&l3.Call{Number: 2}, tone(2, 1), &l3.Call{Number: 2, CallInfo: secret}, &l3.Call{Number: 2}, tone(2, 1),
		&l3.Call{Number: 3, CallInfo: secret}, tone(3, 1))
	if len(files) != 2 || len(files["call00001.amb"]) != 20 || len(files["call00001-2.amb"]) != 12 {
		t.Errorf("%q", files)
	}
}

func recordCorpus(t *testing.T, name string, options hw.Options, protocol string) map[string][]byte {
	source := testsignal.Must(hw.Open(corpus.Path(t, name), options))
	defer source.Close()
	return record(t, func(handle func(l3.Event) error) error {
		return graph.Decode(t.Context(), source, graph.Config{Protocols: []string{protocol}, Vocoder: true}, handle)
	})
}

// Bits in the wrong order would leave about five errors in each frame's Golay words.
func TestRealAMBEFitsItsCodes(t *testing.T) {
	for _, test := range []struct {
		name, protocol, file string
		options              hw.Options
		seconds              float64
	}{
		{"dmr/repeater_voice_ts2_disc.s16", "dmr", "call00001_from2222223_to19535.amb", hw.Options{Format: hw.S16, Rate: 48000}, 19.5},
		{"nxdn/nxdn48_conv_voice_iq.wav", "nxdn", "call00001_from901_to0.amb", hw.Options{}, 10.3},
		{"nxdn/nxdn96_conv_rptr_disc.wav", "nxdn", "call00001_from901_to0.amb", hw.Options{}, 7.8},
	} {
		frames, clean := 0.0, 0.0
		for frame := range slices.Chunk(bytes.TrimPrefix(recordCorpus(t, test.name, test.options, test.protocol)[test.file], []byte(".amb")), 8) {
			if frames++; frame[0] == 0 {
				clean++
			}
		}
		if due := test.seconds * 50; clean < 0.9*due || frames > 1.02*due {
			t.Errorf("%s: %g frames of %g, and %g without errors", test.name, frames, due, clean)
		}
	}
}

func TestRealTETRASlotsAreInTheCodecsBlocks(t *testing.T) {
	const slotBytes, blockBytes = 1380, 230
	files := recordCorpus(t, "tetra/tmo_testnet_mcc1_422m0125.bits", hw.Options{Format: testsignal.Must(hw.ParseFormat("bits"))}, "tetra")
	for name, content := range files {
		if !strings.HasSuffix(name, "_to8388609.acelp") || len(content)%slotBytes != 0 || len(content) < 50*slotBytes {
			t.Fatalf("%s has %d bytes", name, len(content))
		}
		for at := 0; at < len(content); at += 2 {
			word, block := int16(binary.LittleEndian.Uint16(content[at:])), at%slotBytes/blockBytes
			isMark, isPadding := at%blockBytes == 0, at%slotBytes/2-block > tetraSlotBits
			if isMark && int(word) != 0x6B21+block || !isMark && ((word == 0) != isPadding || word < -127 || word > 127) {
				t.Fatalf("%s has %d at byte %d", name, word, at)
			}
		}
	}
	if len(files) != 2 {
		t.Errorf("%d files for two calls", len(files))
	}
}

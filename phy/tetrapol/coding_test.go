package tetrapol

import (
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

func bitsOf(text string) fec.Bits {
	bits := make(fec.Bits, len(text))
	for i := range text {
		bits[i] = text[i] - '0'
	}
	return bits
}

func randomFrame(rng *rand.Rand, voice bool) Frame {
	f := Frame{Voice: voice, X: rng.IntN(2) == 1, Y: rng.IntN(2) == 1}
	if !voice {
		f.FN = uint8(rng.IntN(4))
	}
	for i := range f.Payload() {
		f.Octets[i] = byte(rng.Uint32())
	}
	return f
}

// The frames were taken off the air by the authors of tetrapol-kit.
func TestRealFramesDecodeAndEncodeBitForBit(t *testing.T) {
	for _, real := range []struct {
		coded, decoded, payload string
		scrambling              uint8
		frame                   Frame
	}{
		{
			coded: "0010101110100000011100111011111001101001010001001111101110100111011010000001" +
				"0000110100011111100110010111111000100101010100101000001010000010001011011100",
			decoded: "10100000000110000010001101100000000001000000110110011010111111011000111011",
			payload: "0083d8000436eb37", scrambling: 67, frame: Frame{FN: 2, Y: true},
		},
		{
			coded: "0100101110110010100110011101011001010010001100100001011010001001011101010000" +
				"0110101100001111000011100100101010011100100011111001001100100010101100000000",
			decoded: "010010010001111101001101101101011110111011111011100011111111001" +
				"000010010000101100111010001111000011011100011101000010100111111",
			payload: "497cb9de7dc73f21a1b978d871a1fc", scrambling: 118, frame: Frame{Voice: true, X: true},
		},
	} {
		if _, err := hex.Decode(real.frame.Octets[:], []byte(real.payload)); err != nil {
			t.Fatal(err)
		}
		var body softBody
		fec.Soften(body[:], bitsOf(real.coded))
		d := newDecoder()
		got, ok := d.decode(&body, UHF, real.scrambling)
		if !ok || got.frame != real.frame || !slices.Equal(d.bits[:len(real.decoded)], bitsOf(real.decoded)) {
			t.Errorf("decoded %+v (CRC %v), want %+v", got.frame, ok, real.frame)
		}
		table := &syndromeTables()[UHF]
		if code, failures := table.of(&body).nearest(table.ofCode[:], real.frame.Voice); code != int(real.scrambling) || failures != 0 {
			t.Errorf("the syndrome names code %d with %d failures, want %d", code, failures, real.scrambling)
		}
		if again := NewEncoder().body(real.frame, Coding{Scrambling: real.scrambling}); !slices.Equal(again[:], bitsOf(real.coded)) {
			t.Errorf("encoded %v, want %s", again, real.coded)
		}
	}
}

func TestEveryCodeHasItsOwnSyndrome(t *testing.T) {
	for band, table := range syndromeTables() {
		for code, s := range table.ofCode {
			others := slices.Delete(slices.Clone(table.ofCode[:]), code, code+1)
			_, voice := s.nearest(others, true)
			_, data := s.nearest(others, false)
			if voice < 4 || data < 20 {
				t.Fatalf("%v code %d is %d checks from another in voice and %d in data", Band(band), code, voice, data)
			}
		}
	}
}

func TestEncoderRefusesACodeOutOfRange(t *testing.T) {
	if _, err := NewEncoder().Append(nil, Frame{}, Coding{Scrambling: 128}); err == nil {
		t.Error("code 128 was accepted")
	}
}

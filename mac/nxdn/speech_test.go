package nxdn

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

func TestSpeechCodingMatchesTheTestPatterns(t *testing.T) {
	for pattern, want := range map[uint64]string{Tone1031: "cea8fe83acc458200a", Silence: "b9e881526173002a6b"} {
		speech := fec.Bits(nil).AppendUint(pattern, SpeechBits)
		if got := EncodeSpeech(nil, speech).Hex(); got != want {
			t.Errorf("%x encodes to %s, want %s", pattern, got, want)
		}
		if got := DecodeSpeech(unhex(t, want)); !slices.Equal(got, speech) {
			t.Errorf("%s decodes to %s", want, got.Hex())
		}
	}
}

func TestScramblerFollowsItsPolynomial(t *testing.T) {
	const key, period = ScramblerKey(0b100_0000_0001_1011), 32767
	sequence := make(fec.Bits, period+15)
	key.Apply(sequence, 0)
	if start := binary("110110000000001"); !slices.Equal(sequence[:15], start) || !slices.Equal(sequence[period:], start) {
		t.Fatalf("the sequence starts %v, and after its period %v", sequence[:15], sequence[period:])
	}
	for i := range period {
		if sequence[i+15] != sequence[i+1]^sequence[i] {
			t.Fatalf("bit %d breaks x^15 + x + 1", i+15)
		}
	}
	later := make(fec.Bits, 49)
	if key.Apply(later, 735); !slices.Equal(later, sequence[735:784]) {
		t.Errorf("from an offset it is %v", later)
	}
}

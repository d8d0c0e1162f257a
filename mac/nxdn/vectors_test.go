package nxdn

import (
	"encoding/hex"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

type ts2bVectors struct {
	Coding []struct {
		Channel string `json:"channel"`
		Info    string `json:"info_bits"`
		Sent    string `json:"after_interleave"`
	} `json:"coding"`
	LICH [][2]string `json:"lich_before_after_scrambling"`
}

func readVectors(t *testing.T) (vectors ts2bVectors) {
	t.Helper()
	if err := json.Unmarshal(corpus.Read(t, "nxdn/ts2b_vectors.json"), &vectors); err != nil {
		t.Fatal(err)
	}
	if len(vectors.Coding) == 0 || len(vectors.LICH) == 0 {
		t.Fatal("no vectors")
	}
	return vectors
}

func binary(digits string) (bits fec.Bits) {
	for _, digit := range digits {
		bits = append(bits, uint8(digit-'0'))
	}
	return bits
}

func unhex(t testing.TB, digits string) fec.Bits {
	t.Helper()
	data, err := hex.DecodeString(digits)
	if err != nil {
		t.Fatal(err)
	}
	return fec.Unpack(data)
}

func soften(bits fec.Bits) []fec.Soft {
	soft := make([]fec.Soft, len(bits))
	fec.Soften(soft, bits)
	return soft
}

func TestCodingMatchesTS2B(t *testing.T) {
	var k coder
	for _, vector := range readVectors(t).Coding {
		channel := CAC
		for channel.String() != vector.Channel {
			channel++
		}
		info, want := binary(vector.Info), binary(vector.Sent)
		sent := make(fec.Bits, channel.sentBits())
		k.encode(sent, channel, info)
		if !slices.Equal(sent, want) {
			t.Errorf("%s encodes to %s, want %s", channel, sent.Hex(), want.Hex())
		}
		want[7] ^= 1
		d := decoded{channel: channel}
		k.decodeChannel(&d, soften(want))
		if d.grade == failed || !slices.Equal(d.info(), info) {
			t.Errorf("%s with an error decodes to %s, grade %d", channel, d.info().Hex(), d.grade)
		}
	}
}

func TestLICHMatchesTS2B(t *testing.T) {
	for _, pair := range readVectors(t).LICH {
		plain := unhex(t, pair[0])
		heard := decodeLICH(soften(plain), 0, 0)
		lich := heard.value
		sent := make(fec.Bits, lichBits)
		putOuterSymbols(sent, lich.withParity())
		if heard.errors != 0 || !slices.Equal(sent, plain) {
			t.Errorf("%s reads as %#x, which encodes to %s", pair[0], lich, sent.Hex())
		}
		whitening(t, phy.StandardSeed).Apply(sent)
		if !strings.EqualFold(sent.Hex(), pair[1]) {
			t.Errorf("%s whitens to %s, want %s", pair[0], sent.Hex(), pair[1])
		}
	}
}

func TestToneSuperframe(t *testing.T) {
	lines := strings.Fields(string(corpus.Read(t, "nxdn/tone1031_frames.hex")))
	// A group call from unit 1 to group 1, and the tone pattern of clause 7.2.1.1.
	call := unhex(t, "010020000100010000")
	speech := fec.Bits(nil).AppendUint(Tone1031, SpeechBits)
	tone := EncodeSpeech(EncodeSpeech(nil, speech), speech)
	air := newAir(t, phy.StandardSeed)
	var got *Reception
	for i, line := range lines {
		want := unhex(t, line)
		sent := air.encode(Frame{LICH: RDCH | Voice | Outbound, RAN: 1, Structure: uint8(3 - i), Slow: call, Halves: [2]fec.Bits{tone, tone}})
		if !slices.Equal(sent, want) {
			t.Errorf("frame %d is\n%s, want\n%s", i, sent.Hex(), want.Hex())
		}
		if got = air.receive(want); got == nil || got.RAN != 1 || !slices.Equal(got.Voice[1], tone) || got.Variant != Conventional {
			t.Fatalf("frame %d: %+v", i, got)
		}
	}
	if len(got.Messages) != 1 || !slices.Equal(got.Messages[0].Bits, call) || got.Messages[0].Doubtful || !air.Confirmed() {
		t.Errorf("the superframe gave %+v", got.Messages)
	}
}

func TestRealControlChannelBits(t *testing.T) {
	var bits fec.Bits
	for _, dibit := range corpus.Read(t, "nxdn/nxdn48_typec_cc.dibits") {
		bits = bits.AppendUint(uint64(dibit), 2)
	}
	air := newAir(t, phy.StandardSeed)
	types := map[string]int{}
	identical := 0
	for frame := range slices.Chunk(bits, phy.FrameBits) {
		got := air.receive(frame)
		if got == nil {
			continue
		}
		for _, message := range got.Messages {
			types[strconv.Itoa(got.RAN)+"/"+message.Bits[:8].Hex()]++
		}
		block := got.Blocks[0].Bits
		again := air.encode(Frame{LICH: got.LICH, RAN: 1, Structure: uint8(block[:2].Uint()), Whole: block[srBits:], Collision: got.Collision})
		if slices.Equal(again, frame) {
			identical++
		}
	}
	t.Log(types, identical)
	if types["1/18"] < 16 || types["1/19"] < 204 || identical < 225 {
		t.Errorf("RAN/type counts %v, and %d frames that encode to the bits on the air", types, identical)
	}
}

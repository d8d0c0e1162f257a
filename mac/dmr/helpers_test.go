package dmr

import (
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const testColour = 7

var station = Encoder{Source: phy.BaseStation, ColourCode: testColour}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fromHex(text string) fec.Bits {
	return fec.Unpack(must(hex.DecodeString(strings.ReplaceAll(text, " ", ""))))
}

func fromBinary(text string) (bits fec.Bits) {
	for _, digit := range strings.Join(strings.Fields(text), "") {
		bits = append(bits, uint8(digit-'0'))
	}
	return bits
}

func randomBits(count int, rng *rand.Rand) fec.Bits {
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.Uint32() & 1)
	}
	return bits
}

func soften(bits fec.Bits) []fec.Soft {
	soft := make([]fec.Soft, len(bits))
	fec.Soften(soft, bits)
	return soft
}

// listener keeps what a receiver reports.
type listener struct {
	*Receiver
	blocks   []Block
	messages []Message
	frames   int
}

func newListener() *listener {
	l := new(listener)
	l.Receiver = NewReceiver(func(b *Block) {
		kept := *b
		kept.Bits = slices.Clone(b.Bits)
		l.blocks = append(l.blocks, kept)
	}, func(m *Message) {
		kept := *m
		kept.Bits, kept.Extension, kept.Payload = slices.Clone(m.Bits), slices.Clone(m.Extension), slices.Clone(m.Payload)
		l.messages = append(l.messages, kept)
	})
	return l
}

// hear takes a base station's bursts in one slot, as hard bits. A nil one is lost.
func (l *listener) hear(bursts ...fec.Bits) *listener {
	for _, bits := range bursts {
		if l.frames++; bits == nil {
			continue
		}
		b := phy.Burst{Time: float64(2*l.frames) * phy.SlotSeconds}
		fec.Soften(b.Bits[:], bits)
		for i, bit := range (fec.Bits{}).AppendUint(phy.BaseStation.VoiceSync(), phy.CentreBits) {
			if i%2 == 0 {
				b.Match += (1 - 2*float64(bit^bits[phy.CentreStart+i])) / (phy.CentreBits / 2)
			}
		}
		l.Burst(&b)
	}
	return l
}

// hearOnAir takes slots through the modulator, noise, a channel filter and layer 1.
func (l *listener) hearOnAir(slots []phy.Slot, esN0dB float64, rng *rand.Rand) *listener {
	modulator, receiver := phy.NewModulator(phy.Rate), phy.NewReceiver(l.Burst)
	filter := must(dsp.NewResampler[complex64](phy.Rate, phy.Rate, 2500, 5700))
	var samples, filtered []complex64
	for _, slot := range slices.Concat(make([]phy.Slot, 1), slots, make([]phy.Slot, 2)) {
		samples = modulator.Process(samples[:0], slot)
		dsp.AddNoise(samples, dsp.NoisePower(esN0dB, phy.SymbolRate, phy.Rate), rng)
		filtered = filter.Process(filtered[:0], samples)
		receiver.IQ(filtered)
	}
	return l
}

func (l *listener) of(kind Kind) []Message {
	return slices.DeleteFunc(slices.Clone(l.messages), func(m Message) bool { return m.Kind != kind })
}

func content(m Message) string {
	return fmt.Sprint(m.Kind, " ", m.Bits.Hex(), " ", m.Extension.Hex(), " ", m.Payload.Hex())
}

// wantOnce checks that sent is the only message of its kind, and returns it as heard.
func (l *listener) wantOnce(t *testing.T, sent *Message) Message {
	t.Helper()
	heard := l.of(sent.Kind)
	if len(heard) != 1 {
		t.Fatalf("heard %d messages for %s", len(heard), content(*sent))
	}
	if content(heard[0]) != content(*sent) {
		t.Fatalf("heard %s, want %s", content(heard[0]), content(*sent))
	}
	return heard[0]
}

func (l *listener) wantNone(t *testing.T, kind Kind) {
	t.Helper()
	if heard := l.of(kind); len(heard) > 0 {
		t.Errorf("heard %s", content(heard[0]))
	}
}

// rawBurst is a BPTC burst with any reserved bits and any check.
func rawBurst(kind dataType, reserved uint64, block fec.Bits) fec.Bits {
	burst, info := station.dataBurst(kind, block), make(fec.Bits, infoBits)
	blockBPTC.encode(info, append(fec.Bits{}.AppendUint(reserved, reservedBits), block...))
	insert(burst, info, infoField)
	return burst
}

// ruined returns a burst whose coded field is noise.
func ruined(burst fec.Bits) fec.Bits {
	burst = slices.Clone(burst)
	insert(burst, randomBits(infoBits, seeded(9)), infoField)
	return burst
}

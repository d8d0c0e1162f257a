package dmr

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// packetOf is a packet of so many blocks that ends with three pad octets (tables
// 9.10 and 9.15).
func packetOf(format uint64, blocks, octetsPerBlock int) *Message {
	header := fec.Bits{}.AppendUint(format, 8).AppendUint(0x43_0003e9_0007d2, 56).AppendUint(0x80|uint64(blocks), 8).AppendUint(0x58, 8)
	return &Message{Kind: Packet, Bits: header, Payload: randomBits(8*(blocks*octetsPerBlock-4-3), seeded(6))}
}

// retryOf is the header that precedes some blocks of a packet sent again.
func retryOf(m *Message, blocks uint64) fec.Bits {
	header := slices.Clone(m.Bits)
	header[64:72].SetUint(blocks)
	return station.dataBurst(typeDataHeader, seal(typeDataHeader, header))
}

func TestPacketsAtEveryRate(t *testing.T) {
	for rate, octets := range map[Rate]int{RateHalf: 12, RateThreeQuarters: 18, RateOne: 24} { // table 8.1
		encoder := Encoder{ColourCode: testColour, Rate: rate}
		for _, sent := range []*Message{packetOf(formatUnconfirmed, 1, octets), packetOf(formatUnconfirmed, 127, octets), packetOf(formatConfirmed, 5, octets-2)} {
			bursts := must(encoder.Encode(sent))
			newListener().hear(bursts...).wantOnce(t, sent)
			bursts[1] = ruined(bursts[1])
			newListener().hear(bursts...).wantNone(t, Packet)
		}
	}
}

func TestSelectiveRetry(t *testing.T) {
	for rate, octets := range map[Rate]int{RateHalf: 10, RateThreeQuarters: 16, RateOne: 22} {
		sent := packetOf(formatConfirmed, 5, octets)
		b := must(Encoder{ColourCode: testColour, Rate: rate}.Encode(sent))
		// The other party asks for blocks 1 and 4 again (table 9.13).
		request := must(station.Encode(&Message{Kind: Packet, Bits: fromHex("0140 0007d2 0003e9 01 85"), Payload: fromHex("edffffffffffffff")}))
		first := slices.Concat([]fec.Bits{b[0], b[1], ruined(b[2]), b[3], b[4], nil}, request)

		l := newListener().hear(first...).hear(retryOf(sent, 2), b[2], ruined(b[5]))
		l.wantNone(t, Packet)
		l.hear(retryOf(sent, 1), b[5]).wantOnce(t, sent)

		other := packetOf(formatConfirmed, 5, octets)
		other.Bits[74] ^= 1 // N(S)
		newListener().hear(first...).hear(retryOf(other, 2), b[2], b[5]).wantNone(t, Packet)
		newListener().hear(first...).hear(make([]fec.Bits, 200)...).hear(retryOf(sent, 2), b[2], b[5]).wantNone(t, Packet)
	}
}

func TestProprietaryHeaderCountsAsABlock(t *testing.T) {
	sent := packetOf(formatUnconfirmed, 2, 12)
	sent.Bits[65:72].SetUint(3)
	sent.Extension = fromHex("4f100102030405060708")
	newListener().hear(must(station.Encode(sent))...).wantOnce(t, sent)
}

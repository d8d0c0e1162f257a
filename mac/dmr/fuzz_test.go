package dmr

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// fuzzedBurst is an octet of data type and flags, and the longest block.
const fuzzedBurst = 1 + rateOneBits/8

const (
	fuzzedKeyed = 0x10 << iota
	fuzzedUnsealed
	fuzzedLost
)

// FuzzReassembly sends any blocks in any order, each with its own check mended.
func FuzzReassembly(f *testing.F) {
	for _, rate := range []Rate{RateHalf, RateThreeQuarters, RateOne} {
		for _, header := range []string{"00000000010000020000", "02000000010000028200", "43000000010000028200", "4d020000010000020100"} {
			for octets := range 48 {
				packet := &Message{Kind: Packet, Bits: fromHex(header), Payload: make(fec.Bits, 8*octets)}
				if bursts, err := (Encoder{Rate: rate}).Bursts(packet); err == nil {
					f.Add(fuzzedScript(bursts))
				}
			}
		}
	}
	f.Add(fuzzedScript(must(station.Bursts(&Message{Kind: MBC, Bits: make(fec.Bits, 80), Payload: append(fec.Bits{1}, make(fec.Bits, 79)...)}))))
	f.Fuzz(func(t *testing.T, script []byte) {
		const mostBursts, mostBlocks = 32, 127
		l := newListener()
		for ; len(script) >= fuzzedBurst && l.frames < mostBursts; script = script[fuzzedBurst:] {
			l.hear(fuzzedBits(script[0], fec.Unpack(script[1:fuzzedBurst])))
		}
		for _, m := range l.messages {
			if want, ok := messageBits[m.Kind]; ok && len(m.Bits) != want || len(m.Payload) > mostBlocks*rateOneBits || len(m.Payload)%8 != 0 {
				t.Errorf("heard %s", content(m))
			}
		}
	})
}

func fuzzedScript(bursts []Burst) (script []byte) {
	for _, burst := range bursts {
		for _, block := range burst.Blocks {
			kind := typePIHeader
			for dataTypes[kind].name != block.Name {
				kind++
			}
			if dataTypes[kind].kind == Packet {
				kind |= fuzzedUnsealed // it has its CRC-9, or none
			}
			script = slices.Concat(script, []byte{byte(kind)}, block.Bits.Pack(nil), make([]byte, (rateOneBits-len(block.Bits))/8))
		}
	}
	return script
}

func fuzzedBits(head byte, bits fec.Bits) fec.Bits {
	kind := dataType(int(head&15) % len(dataTypes))
	block := bits[:kind.dataBits()]
	switch {
	case head&fuzzedLost != 0:
		return nil
	case head&fuzzedKeyed != 0 && len(block) == blockBits:
		return rawBurst(kind, keyedMark, block)
	case head&fuzzedUnsealed != 0, kind == typeMBCContinuation:
	case kind.isLC():
		block = seal(kind, block[:lcBits])
	case dataTypes[kind].kind != Packet:
		block = seal(kind, block[:controlBits])
	default:
		block[serialBits:prefixBits].SetUint(blockCheck(kind, block))
	}
	return station.dataBurst(kind, block)
}

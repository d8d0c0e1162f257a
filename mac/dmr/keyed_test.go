package dmr

import (
	"flag"
	"slices"
	"testing"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var sweepBlocks = flag.Int("dmr.blocks", 300, "blocks at each point of the sweep of noise")

// TestBlocksInNoise sends random blocks, so that none can bear out another.
func TestBlocksInNoise(t *testing.T) {
	for _, point := range []struct{ esN0dB, mostLost float64 }{{6, 0.95}, {7, 0.65}, {8, 0.3}, {9, 0.12}, {10, 0.05}, {12, 0.01}} {
		if testing.Short() && point.esN0dB != 9 {
			continue
		}
		for _, isKeyed := range []bool{false, true} {
			rng, sent := seeded(uint64(point.esN0dB)), map[string]bool{}
			slots := make([]phy.Slot, *sweepBlocks)
			for i := range slots {
				block, reserved := seal(typeCSBK, randomBits(controlBits, rng)), uint64(0)
				if isKeyed {
					block, reserved = randomBits(blockBits, rng), keyedMark
				}
				sent[block.Hex()] = true
				slots[i] = phy.Slot{CACH: encodeCACH(make(fec.Bits, shortLCBits), i%4, i%2+1, false), Burst: rawBurst(typeCSBK, reserved, block)}
			}
			right, wrong := 0, 0
			for _, b := range newListener().hearOnAir(slots, point.esN0dB, rng).blocks {
				switch {
				case b.Name == "SHORT_LC" && !slices.Contains(b.Bits, 1):
				case b.Name == "CSBK" && sent[b.Bits.Hex()] && b.Keyed == isKeyed:
					right++
				default:
					wrong++
					t.Logf("wrong: %s %s; its bits were sent: %t", b.Name, b.Bits.Hex(), sent[b.Bits.Hex()])
				}
			}
			lost := 1 - float64(right)/float64(len(slots))
			t.Logf("%2g dB, keyed %-5t: %5.1f%% lost, %d right, %d wrong", point.esN0dB, isKeyed, 100*lost, right, wrong)
			if lost > point.mostLost || wrong > len(slots)/10000 {
				t.Errorf("%g dB, keyed %t: too many lost or wrong", point.esN0dB, isKeyed)
			}
		}
	}
}

func TestAKeyedBlockMustBeCertain(t *testing.T) {
	block := randomBits(blockBits, seeded(1))
	burst := rawBurst(typeCSBK, keyedMark, block)
	if !newListener().hear(burst).wantOnce(t, &Message{Kind: CSBK, Bits: block[:controlBits]}).Keyed {
		t.Error("the block is not marked")
	}
	// Four errors towards a neighbouring codeword are mended, but by a lead of one.
	other := slices.Clone(block)
	other[blockBits-1] ^= 1
	for i, bit := range rawBurst(typeCSBK, keyedMark, other) {
		if differences(burst, rawBurst(typeCSBK, keyedMark, block)) < 4 {
			burst[i] = bit
		}
	}
	newListener().hear(burst).wantNone(t, CSBK)
	if heard := newListener().hear(rawBurst(typeCSBK, keyedMark, block), burst).of(CSBK); len(heard) != 2 {
		t.Error("a doubtful repeat of a certain block is refused")
	}
	newListener().hear(rawBurst(typeCSBK, 0, block)).wantNone(t, CSBK)
}

func TestAKeyedPacketTakesNoBlockOfTheNext(t *testing.T) {
	rng := seeded(1)
	header, one, two := fromHex("00000003e90007d2011a"), randomBits(blockBits, rng), randomBits(blockBits, rng)
	bursts := []fec.Bits{
		rawBurst(typeDataHeader, keyedMark, slices.Concat(header, one[:16])),
		rawBurst(typeRateHalf, keyedMark, one), rawBurst(typeRateHalf, keyedMark, two),
	}
	newListener().hear(bursts...).wantOnce(t, &Message{Kind: Packet, Bits: header, Payload: slices.Concat(one, two[:controlBits])})
	// A fade hides the last block and the next header.
	newListener().hear(bursts[0], bursts[1], nil, nil, bursts[1], bursts[2]).wantNone(t, Packet)
}

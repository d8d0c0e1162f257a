package tetra_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The equations of clause 8, counting from 1 as they do. They share nothing with
// the product's coder, and stand in for real signals of the channels that the
// corpus lacks.

// rcpc is equations 8.2 to 8.11. skip is the divisor in 8.10 or 8.11, if any.
func rcpc(type2 fec.Bits, p []int, skip, k3 int) (type3 fec.Bits) {
	v := fec.Bits{0}
	for k := range type2 {
		for _, powers := range [][]int{{0, 1, 4}, {0, 2, 3, 4}, {0, 1, 2, 4}, {0, 1, 3, 4}} {
			var sum uint8
			for _, j := range powers {
				if k >= j {
					sum ^= type2[k-j]
				}
			}
			v = append(v, sum)
		}
	}
	for j, t := 1, len(p); j <= k3; j++ {
		i := j
		if skip != 0 {
			i += (j - 1) / skip
		}
		type3 = append(type3, v[8*((i-1)/t)+p[i-t*((i-1)/t)-1]])
	}
	return type3
}

// blockInterleave is equation 8.34.
func blockInterleave(type3 fec.Bits, a int) fec.Bits {
	type4 := make(fec.Bits, len(type3))
	for i := 1; i <= len(type3); i++ {
		type4[a*i%len(type3)] = type3[i-1]
	}
	return type4
}

// checkSequence is equation 8.15 and annex C, by long division.
func checkSequence(message fec.Bits, powers ...int) fec.Bits {
	degree := powers[0]
	rest := append(slices.Clone(message), make(fec.Bits, degree)...)
	for i := range min(degree, len(message)) {
		rest[i] ^= 1
	}
	for i := range message {
		for _, power := range powers[:len(powers)*int(rest[i])] {
			rest[i+degree-power] ^= 1
		}
	}
	rest = rest[len(message):]
	for i := range rest {
		rest[i] ^= 1
	}
	return rest
}

// scramble is equations 8.38 to 8.42.
func scramble(type4 fec.Bits, cell mac.Cell) (type5 fec.Bits) {
	e := fec.Bits{}.AppendUint(uint64(cell.MCC), 10).AppendUint(uint64(cell.MNC), 14).AppendUint(uint64(cell.ColourCode), 6)
	p := map[int]uint8{-31: 1, -30: 1}
	for k := -29; k <= 0; k++ {
		p[k] = e[-k]
	}
	for k := 1; k <= len(type4); k++ {
		for _, i := range []int{1, 2, 4, 5, 7, 8, 10, 11, 12, 16, 22, 23, 26, 32} {
			p[k] ^= p[k-i]
		}
		type5 = append(type5, type4[k-1]^p[k])
	}
	return type5
}

func signalling(type1 fec.Bits, k3, a int) fec.Bits {
	type2 := slices.Concat(type1, checkSequence(type1, 16, 12, 5, 0), make(fec.Bits, 4))
	return scramble(blockInterleave(rcpc(type2, []int{1, 2, 5}, 0, k3), a), tetratest.Cell)
}

func TestUplinkBurstsFollowTheEquations(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	bits := func(elements string) fec.Bits { return tetratest.Bits(t, elements) }
	tail, subslot, full, first, second := bits("1100"), site.Random(92), site.Random(268), site.Random(124), site.Random(124)
	cb, bkn, traffic := signalling(subslot, 168, 13), signalling(full, 432, 103), site.Random(432)
	two := bits("0111101001000011011110")
	for name, c := range map[string]struct {
		slot mac.Slot
		want fec.Bits
	}{
		"SCH/HU": {mac.Slot{Blocks: []mac.Block{{mac.SCHHU, subslot}}},
			slices.Concat(tail, cb[:84], bits("100111010000111010011101000011"), cb[84:], tail)},
		"SCH/F": {mac.Slot{Blocks: []mac.Block{{mac.SCHF, full}}},
			slices.Concat(tail, bkn[:216], bits("1101000011101001110100"), bkn[216:], tail)},
		"STCH and STCH": {mac.Slot{Blocks: []mac.Block{{mac.STCH, first}, {mac.STCH, second}}, Traffic: traffic},
			slices.Concat(tail, signalling(first, 216, 101), two, signalling(second, 216, 101), tail)},
		"STCH and TCH": {mac.Slot{Blocks: []mac.Block{{mac.STCH, first}}, Traffic: traffic},
			slices.Concat(tail, signalling(first, 216, 101), two, scramble(traffic, tetratest.Cell)[216:], tail)},
	} {
		if got := uplinkBurst(t, c.slot); !slices.Equal(got, c.want) {
			t.Errorf("%s:\n%v, want\n%v", name, got, c.want)
		}
		heard := hearBits(slices.Concat(site.Random(301), c.want, site.Random(300)), tetratest.Cell).blocks
		if !slices.EqualFunc(heard, c.slot.Blocks, heardBlock.is) {
			t.Errorf("%s: heard %v", name, heard)
		}
	}
}

// circuitSlots is clause 8.3.1.3 with equations 8.35 and 8.36.
func circuitSlots(blocks []fec.Bits, rate mac.CircuitRate, n int) (slots []fec.Bits) {
	if rate == mac.TCH72 {
		return blocks
	}
	p, skip := []int{1, 2, 5}, 65
	if rate == mac.TCH24 {
		p, skip = []int{1, 2, 3, 5, 6, 7}, 35
	}
	var b3 []fec.Bits
	for _, type1 := range blocks {
		b3 = append(b3, rcpc(slices.Concat(type1, make(fec.Bits, 4)), p, skip, 432))
	}
	for m := 1; m <= len(blocks)+n-1; m++ {
		diagonal := make(fec.Bits, 432)
		for k := 1; k <= 432; k++ {
			if j, i := (k-1)/(432/n), (k-1)%(432/n); m-j >= 1 && m-j <= len(blocks) {
				diagonal[k-1] = b3[m-j-1][j+i*n]
			}
		}
		slots = append(slots, blockInterleave(diagonal, 103))
	}
	return slots
}

func TestCircuitChannels(t *testing.T) {
	for _, c := range []struct {
		rate               mac.CircuitRate
		bits, depth, flips int
		losesSlot          bool
	}{
		{mac.TCH72, 432, 1, 0, false},
		{mac.TCH48, 288, 1, 2, false}, {mac.TCH48, 288, 4, 2, false}, {mac.TCH48, 288, 8, 0, true},
		{mac.TCH24, 144, 1, 12, false}, {mac.TCH24, 144, 4, 4, true}, {mac.TCH24, 144, 8, 8, true},
	} {
		t.Run(fmt.Sprintf("%d over %d", c.rate, c.depth), func(t *testing.T) {
			site, rng := tetratest.NewSite(t, tetratest.Cell), rand.New(rand.NewPCG(3, 4))
			blocks := make([]fec.Bits, 12)
			for i := range blocks {
				blocks[i] = site.Random(c.bits)
			}
			encoder := tetratest.Must(mac.NewCircuitEncoder(c.rate, c.depth))(t)
			decoder := tetratest.Must(mac.NewCircuitDecoder(c.rate, c.depth))(t)
			var decoded fec.Bits
			for m, want := range circuitSlots(blocks, c.rate, c.depth) {
				block := make(fec.Bits, c.bits)
				if m < len(blocks) {
					block = blocks[m]
				}
				if got := tetratest.Must(encoder.Encode(nil, block))(t); !slices.Equal(got, want) {
					t.Fatalf("slot %d is not that of the equations", m)
				}
				soft := make([]fec.Soft, len(want))
				fec.Soften(soft, want)
				for range c.flips {
					soft[rng.IntN(len(soft))] /= -2
				}
				if c.losesSlot && m == 9 {
					soft = nil
				}
				decoded = decoder.Decode(decoded, soft)
			}
			if !slices.Equal(decoded, slices.Concat(blocks...)) {
				t.Error("the blocks did not come back")
			}
		})
	}
}

func TestCircuitChannelsThatDoNotExist(t *testing.T) {
	for _, c := range [][2]int{{7200, 4}, {4800, 2}, {9600, 1}, {2400, 0}} {
		if _, err := mac.NewCircuitDecoder(mac.CircuitRate(c[0]), c[1]); err == nil {
			t.Errorf("%d bit/s over %d blocks was accepted", c[0], c[1])
		}
	}
}

func TestFrameCheckSequence(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	for _, size := range []int{1, 20, 31, 32, 33, 180} {
		sdu := site.Random(size)
		want := slices.Concat(tetratest.Bits(t, "0110"), sdu, checkSequence(sdu, 32, 26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1, 0))
		if got := unacknowledged(t, sdu, true); !slices.Equal(got, want) {
			t.Errorf("%d bits: %v, want %v", size, got, want)
		}
		damaged := slices.Clone(want)
		damaged[4] ^= 1
		heard := hearControl(t, toRadio(t, 1, want), toRadio(t, 2, damaged)).named("MAC-RESOURCE")
		if len(heard) != 2 || !slices.Equal(heard[0].SDU, sdu) || len(heard[1].SDU) > 0 || !heard[1].shows("bad_fcs=true") {
			t.Errorf("%d bits: heard %v", size, heard)
		}
	}
	// The published check value of CRC-32/BZIP2, which annex C is from 32 bits up.
	if got := unacknowledged(t, fec.Unpack([]byte("123456789")), true); got[len(got)-32:].Uint() != 0xFC891918 {
		t.Errorf("check value %#x", got[len(got)-32:].Uint())
	}
}

func TestAACHIsCheckedAndCorrected(t *testing.T) {
	const slot, broadcast = 4, 252
	for flips, want := range map[int]int{0: 1, 1: 1, 4: 0} {
		site := tetratest.NewSite(t, tetratest.Cell)
		site.Idle(8)
		// Four of the eight bits of the last row's word leave two words as likely.
		for _, bit := range []int{13, 19, 22, 23}[:flips] {
			site.Bits[slot*510+broadcast+bit] ^= 1
		}
		if s := hearBits(site.Bits).score(site.Sent); s.heard[mac.AACH] != 7+want || s.wrong[mac.AACH] != 0 {
			t.Errorf("%d wrong bits: %v", flips, s)
		}
	}
}

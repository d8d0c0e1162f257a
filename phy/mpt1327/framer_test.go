package mpt1327

import (
	"math"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// Codewords heard on the air.
const (
	heardSystem uint64 = 0x510905d1aaaac4d7
	heardAloha  uint64 = 0xffaaac01b00063c9
)

func modulate(bits fec.Bits) []float32 {
	return modem.NewFFSKModulator(modem.FFSKRate).Process(nil, bits)
}

func harden(r *Reading) (word uint64) {
	for k := range CodewordBits {
		if word <<= 1; (r.Signs[k] < 0) != (r.Signs[k+1] < 0) {
			word |= 1
		}
	}
	return word
}

// hunt visits each place that a framer finds in audio.
func hunt(audio []float32, visit func(*Framer, Place)) {
	d := modem.NewFFSKDemodulator()
	f := NewFramer(d)
	for piece := range slices.Chunk(append(audio, make([]float32, modem.FFSKPiece)...), modem.FFSKPiece) {
		d.Audio(piece)
		for place, found := f.Hunt(); found; place, found = f.Hunt() {
			visit(f, place)
		}
	}
}

func TestBurstLayout(t *testing.T) {
	const want = "aaaa3b28" + "0000000000000001" + "0000000000000002" + "aaaa3b28" + "0000000000000003" + "80"
	if got := AppendBurst(nil, Traffic, []uint64{1, 2}, []uint64{3}); got.Hex() != want || len(got)%8 != 1 {
		t.Errorf("got %d bits, %s", len(got), got.Hex())
	}
}

func TestFramerFindsEachSync(t *testing.T) {
	const silence = 50
	for _, sync := range []Sync{Control, Traffic, FrenchControl, FrenchTraffic} {
		audio := append(make([]float32, silence*modem.FFSKRate/modem.FFSKBitRate), modulate(AppendBurst(nil, sync, []uint64{heardAloha}))...)
		found := 0
		hunt(audio, func(f *Framer, p Place) {
			if r := f.Read(p); harden(r) == heardAloha {
				if found++; p.Sync != sync || math.Abs(r.Start-silence-PreambleBits-SyncBits) > 0.1 {
					t.Errorf("sync %04x is taken for %04x, ending at bit %.2f", sync, p.Sync, r.Start)
				}
				f.Accept(p.Sync, heardAloha)
			}
		})
		if found != 1 {
			t.Errorf("sync %04x was found %d times", sync, found)
		}
	}
}

func TestFramerCoastsOverALostSync(t *testing.T) {
	slot := fec.Bits{}.AppendUint(heardSystem, CodewordBits).AppendUint(heardAloha, CodewordBits)
	audio := modulate(slices.Repeat(slot, 3))
	perCodeword := len(audio) / 6
	clear(audio[2*perCodeword : 3*perCodeword-perCodeword/16])
	var starts []int
	hunt(audio, func(f *Framer, p Place) {
		if harden(f.Read(p.Previous())) == heardSystem {
			f.Accept(p.Sync, heardSystem)
		}
		if r := f.Read(p); harden(r) == heardAloha {
			starts = append(starts, int(math.Round(r.Start)))
			f.Accept(p.Sync, heardAloha)
		}
	})
	if !slices.Equal(starts, []int{64, 192, 320}) {
		t.Errorf("address codewords start at %v", starts)
	}
}

func TestBitReaderTurnsBitsUpright(t *testing.T) {
	upright := AppendBurst(nil, Control, []uint64{heardAloha})
	for _, flip := range []uint8{0, 1} {
		r := NewBitReader()
		var audio []float32
		for _, bit := range upright {
			audio = append(audio, r.Process(fec.Bits{bit ^ flip})...)
		}
		if audio = append(audio, r.Flush()...); !slices.Equal(audio, modulate(upright)) || r.Inverted() != (flip == 1) {
			t.Errorf("flip %d: inverted is %t, or the audio differs", flip, r.Inverted())
		}
	}
}

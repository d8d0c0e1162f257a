package mpt1327

import (
	"math/bits"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

func TestSealGivesCodewordsHeardOnAir(t *testing.T) {
	for _, word := range []Codeword{0xffaaac01b00063c9, 0x968e4c708b0137a9, 0x8efff45801c13b0b, 0xda0300023301e5d7, 0xa40844680aaafa9b} {
		if got := Seal(word.Info()); got != word {
			t.Errorf("got %016x, want %016x", got, word)
		}
	}
}

func TestSystemCodewordsHeardOnAir(t *testing.T) {
	if got := SystemCodeword(0x5109, phy.Control); got != 0x510905d1aaaac4d7 {
		t.Errorf("got %016x", got)
	}
	if got := SystemCodeword(0x2e1c, phy.FrenchControl); got != 0x2e1c2f18aaaab433 {
		t.Errorf("French: got %016x", got)
	}
}

func TestSystemCodewordAgreesWithAppendix3(t *testing.T) {
	for system := uint64(0); system < 1<<SystemBits; system += 97 {
		trial := Seal(0xAAAA<<32 | 0b1100010011010100<<16 | system<<1)
		if trial&1 == 0 {
			trial = Seal(trial.Info() | 1)
		}
		want := uint16(trial>>1) ^ 1
		if got := SystemCodeword(uint16(system), phy.Control); uint16(got>>32) != want {
			t.Fatalf("system %d: got %016x, want completion %04x", system, got, want)
		}
	}
}

func TestEverySyncCanBeCompleted(t *testing.T) {
	for _, sync := range []phy.Sync{phy.Control, phy.Traffic, phy.FrenchControl, phy.FrenchTraffic} {
		if word := SystemCodeword(12345, sync); !word.isSystem(sync) || word != Seal(word.Info()) || word>>InfoBits != 12345 {
			t.Errorf("sync %04x: got %016x", sync, word)
		}
	}
}

// reading is a codeword without noise, but for the given values of some signs,
// where a negative one is wrong.
func reading(word Codeword, spoilt map[int]fec.Soft) *phy.Reading {
	r, sign := new(phy.Reading), fec.Soft(1)
	for k := range r.Signs {
		size, ok := spoilt[k]
		if !ok {
			size = fec.Nominal
		}
		r.Signs[k], r.Gains[k] = sign*size, 1
		if bits.RotateLeft64(uint64(word), k+1)&1 != 0 {
			sign = -sign
		}
	}
	return r
}

func TestCorrectionDependsOnHowDoubtfulTheErrorsAre(t *testing.T) {
	const sent Codeword = 0xda0300023301e5d7
	for _, c := range []struct {
		name   string
		spoilt map[int]fec.Soft
		accept bool
	}{
		{"clean", nil, true},
		{"four doubtful errors", map[int]fec.Soft{3: -1, 17: -1, 44: -1, 63: -1}, true},
		{"the sign before the codeword", map[int]fec.Soft{0: -10}, true},
		{"one confident error", map[int]fec.Soft{20: -fec.Nominal}, false},
		{"twenty erasures", func() map[int]fec.Soft {
			erased := map[int]fec.Soft{}
			for k := range 20 {
				erased[3*k+1] = 0
			}
			return erased
		}(), false},
	} {
		word, odds := new(corrector).correct(reading(sent, c.spoilt), false)
		if accepted := odds <= maxOdds; accepted != c.accept || accepted && word != sent {
			t.Errorf("%s: got %016x at odds %g", c.name, word, odds)
		}
	}
}

func TestTransmitRefusesWhatIsNoMessage(t *testing.T) {
	const address = 1 << (InfoBits - 1)
	for want, c := range map[string]struct {
		system  uint16
		message fec.Bits
	}{
		"0 bits":            {1, nil},
		"47 bits":           {1, info(address)[:47]},
		"codeword 1":        {1, info(0)},
		"codeword 2":        {1, info(address, address)},
		"more than 15 bits": {1 << 15, info(address)},
		"not 5":             {1, info(address, 0, 0, 0, 0, 0)},
	} {
		if _, err := AppendSlots(nil, c.system, phy.Control, c.message); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

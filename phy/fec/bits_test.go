package fec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func randomBits(rng *rand.Rand, n int) Bits {
	bits := make(Bits, n)
	for i := range bits {
		bits[i] = uint8(rng.IntN(2))
	}
	return bits
}

// received is a word after Gaussian noise whose deviation is a share of the signal.
func received(rng *rand.Rand, word Bits, noise float64) []Soft {
	soft := make([]Soft, len(word))
	Soften(soft, word)
	for i := range soft {
		soft[i] = Quantize(float32(float64(soft[i]) + noise*float64(Nominal)*rng.NormFloat64()))
	}
	return soft
}

// ranking tries all 1<<dataBits words, and returns the two least penalties.
func ranking(dataBits int, encode func(data uint64) Bits, soft []Soft) (best, second int) {
	best, second = math.MaxInt, math.MaxInt
	for data := range uint64(1) << dataBits {
		penalty := Compare(encode(data), soft).Penalty
		best, second = min(best, penalty), min(second, max(best, penalty))
	}
	return best, second
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func TestBitsRunHighestFirst(t *testing.T) {
	bits := Unpack([]byte{0xA5, 0x01}).AppendUint(0xFD, 3)
	if want := (Bits{1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1}); !slices.Equal(bits, want) {
		t.Errorf("got %v", bits)
	}
	if bits.Hex() != "a501a0" || bits.Uint() != 0xA501<<3|5 || Bits(nil).Hex() != "" {
		t.Errorf("got %s and %#x", bits.Hex(), bits.Uint())
	}
	long := slices.Repeat(Bits{1}, 72)
	long.SetUint(1<<63 | 1)
	if long.Hex() != "008000000000000001" || long.Uint() != 1<<63|1 {
		t.Errorf("72 bits: got %s", long.Hex())
	}
}

func TestQuantizeRoundsAndSaturates(t *testing.T) {
	inf := float32(math.Inf(1))
	for value, want := range map[float32]Soft{
		0.49: 0, -0.49: 0, 0.51: 1, -0.51: -1, 126.9: 127, -126.9: -127, -128: -127, 1e9: 127, inf: 127, -inf: -127, float32(math.NaN()): 0,
	} {
		if got := Quantize(value); got != want {
			t.Errorf("%g gives %d, want %d", value, got, want)
		}
	}
}

func TestCompareDoesNotCountErasures(t *testing.T) {
	q := Compare(Bits{0, 1, 1, 0, 1}, []Soft{10, -20, 0, -4, 6})
	if q != (Quality{Errors: 2, Penalty: 10, Weight: 40}) || q.Doubt() != 0.25 || (Quality{}).Doubt() != 1 {
		t.Errorf("got %+v", q)
	}
}

func TestEightAtATimeAgreesWithOneByOne(t *testing.T) {
	rng := seeded()
	for length := range 200 {
		word, soft, hard := randomBits(rng, length), make([]Soft, length), make(Bits, length)
		var want Quality
		for i := range soft {
			soft[i] = []Soft{0, 1, -1, Certain, -Certain, Soft(rng.IntN(201) - 100)}[rng.IntN(6)]
			want = want.with(word[i], soft[i])
		}
		if got := Compare(word, soft); got != want {
			t.Fatalf("%d bits compare as %+v, want %+v", length, got, want)
		}
		Harden(hard, soft)
		singly := make([]Bits, length)
		for i, s := range soft {
			if singly[i] = word[i : i+1]; hard[i] != s.Bit() {
				t.Fatalf("%d hardens to %d", s, hard[i])
			}
		}
		for _, crc := range []CRC{{Width: 3, Poly: 3}, {Width: 16, Poly: 0x1021, Init: 0xFFFF}, {Width: 32, Poly: 0x04C11DB7}} {
			if got, want := crc.Sum(word), crc.Sum(singly...); got != want {
				t.Fatalf("%+v of %d bits is %#x, want %#x", crc, length, got, want)
			}
		}
	}
}

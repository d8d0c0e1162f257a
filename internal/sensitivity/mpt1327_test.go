package sensitivity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

func TestMPT1327KeepsItsMargin(t *testing.T) {
	expectMSKMargin(t, *mpt1327Rows[0], func(s mskSender) *Signal { return mpt1327Signal(s, randomMPT1327Address) })
}

func TestMPT1327BesideAStrongNeighbour(t *testing.T) {
	expectNeighbour(t, mpt1327Rows[0], 7.5, 40)
}

// The levels of MPT 1343 clause A.2 as Es/N0, behind a poor receiver's noise figure.
const (
	mptNoiseDBm = -174 + 15 + 30.8 // in 1200 Hz
	mptLevelA   = -105 - mptNoiseDBm
	mptLevelB   = -112 - mptNoiseDBm
	mptLevelC   = -99 - mptNoiseDBm
)

// mptAhoys returns a channel of ahoys, each to a unit's address with some bits changed.
func mptAhoys(t *testing.T, changed func(slot int) int) *Signal {
	t.Helper()
	const unit, identBits = 45<<13 | 2200, 13
	return mpt1327Signal(mskSender{}, func(slot int, _ *rand.Rand) uint64 {
		address := unit ^ changed(slot)
		bits, err := pdu.Encode(&mpt1327.AHY{Parties: mpt1327.Parties{
			Prefix: uint8(address >> identBits), Called: mpt1327.Ident(address % (1 << identBits)), Caller: 2201,
		}})
		if err != nil {
			t.Fatal(err)
		}
		return bits.Uint()
	})
}

// expectOfAHundred sends 100 ahoys. Any codeword that was not sent is a false response.
func expectOfAHundred(t *testing.T, signal *Signal, esN0 float64, least int) {
	t.Helper()
	row := *mpt1327Rows[0]
	row.Signal = signal
	count, err := row.Measure(t.Context(), Trial{EsN0: esN0, Seconds: 10.8})
	if err != nil || count.Sent != 100 || count.Heard < least || count.Wrong+count.Stray > 0 {
		t.Errorf("%+v, %v: want %d heard and none false", count, err, least)
	}
}

func sameUnit(int) int { return 0 }

// MPT 1343 clauses A.3.1, A.3.3 and A.3.6.
func TestMPT1343SuccessAndFalseResponses(t *testing.T) {
	expectOfAHundred(t, mptAhoys(t, sameUnit), mptLevelA, 99)
	expectOfAHundred(t, mptAhoys(t, sameUnit), mptLevelB, 89)
	expectOfAHundred(t, mptAhoys(t, func(slot int) int { return 1 << (slot % 20) }), mptLevelA, 99)
}

// MPT 1343 clauses A.3.4 and A.3.5: an interferer 10 dB down, at 60% of the greatest
// deviation.
func TestMPT1343CoChannelInterference(t *testing.T) {
	const samples, deviationHz, toneHz = 12 * mskRate, 1500, 400
	tone := make([]float32, samples)
	for n := range tone {
		tone[n] = float32(deviationHz * math.Sin(2*math.Pi*toneHz*float64(n)/mskRate))
	}
	pattern := fec.Bits{1, 1, 1, 1, 1, 1, 1, 1, 1} // the 511 bits of V.52, over and over
	for k := len(pattern); k < samples*modem.FFSKBitRate/mskRate; k++ {
		pattern = append(pattern, pattern[k-5]^pattern[k-9])
	}
	for name, hertz := range map[string][]float32{"tone": tone, "data": modem.NewFFSKModulator(mskRate).Process(nil, pattern)} {
		for _, offsetHz := range []float64{0, 1200, -1200} {
			if testing.Short() && offsetHz != 0 {
				break
			}
			t.Run(fmt.Sprint(name, " at ", offsetHz), func(t *testing.T) {
				other := dsp.NewOscillator(mskRate).Modulate(make([]complex64, 0, len(hertz)), hertz)
				dsp.NewOscillator(mskRate).Shift(other, offsetHz)
				signal := mptAhoys(t, sameUnit)
				wanted := signal.Send
				signal.Send = func(seconds float64, rng *rand.Rand) ([]complex64, []Block) {
					iq, blocks := wanted(seconds, rng)
					for n := range iq {
						iq[n] += other[n] * complex(float32(math.Sqrt(0.1)), 0)
					}
					return iq, blocks
				}
				expectOfAHundred(t, signal, mptLevelC, 89)
			})
		}
	}
}

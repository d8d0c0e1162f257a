package tetra

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The layouts are proven in mac/tetra, on real bursts and the standard's equations.

func TestBlocksMustFitTheirBurst(t *testing.T) {
	for _, c := range []struct {
		training          Training
		broadcast, blocks int
	}{{OneChannel, 30, 431}, {TwoChannels, 29, 432}, {Synchronization, 30, 432}, {Extended, 30, 168}} {
		if _, err := AppendDownlink(nil, c.training, make(fec.Bits, c.broadcast), make(fec.Bits, c.blocks)); err == nil {
			t.Errorf("a downlink burst of %+v was built", c)
		}
	}
	for training, size := range map[Training]int{Extended: 432, OneChannel: 168, Synchronization: 336} {
		if _, err := AppendUplink(nil, training, make(fec.Bits, size)); err == nil {
			t.Errorf("an uplink burst of %d bits with training %d was built", size, training)
		}
	}
}

func TestDiscontinuousBurstKeepsTheEndsOfTheThirdSequence(t *testing.T) {
	burst, err := AppendDownlink(nil, OneChannel, make(fec.Bits, 30), make(fec.Bits, 432))
	if err != nil {
		t.Fatal(err)
	}
	// q21 and q22, then q1 and q2, 5 symbols into the slot (9.4.4.2.7).
	if sent, delay := Discontinuous(burst); delay != 10 || len(sent) != 492 || !slices.Equal(slices.Concat(sent[:2], sent[490:]), digits("0110")) {
		t.Errorf("%d bits after %d: %v", len(sent), delay, sent)
	}
}

func TestFramerStopsTrackingWhatIsRejected(t *testing.T) {
	burst, err := AppendDownlink(nil, TwoChannels, make(fec.Bits, 30), make(fec.Bits, 432))
	if err != nil {
		t.Fatal(err)
	}
	good, tracked := 0, 0
	f := NewFramer(func(b *Burst) Verdict {
		if b.Seen && b.Training == TwoChannels {
			good++
			return Periodic
		}
		tracked++
		return Rejected
	})
	f.Bits(slices.Concat(make(fec.Bits, 77), burst, burst, burst, make(fec.Bits, 300*SlotBits)))
	if good != 3 || tracked != coastSlots {
		t.Errorf("%d good bursts, then %d taken on trust", good, tracked)
	}
}

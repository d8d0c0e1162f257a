package dmr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func randomBits(count int, rng *rand.Rand) fec.Bits {
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.Uint32() & 1)
	}
	return bits
}

// speech returns random bursts, with the voice sync in every sixth frame.
func speech(source Source, count int) []Slot {
	rng, slots := rand.New(rand.NewPCG(1, uint64(source))), make([]Slot, count)
	for i := range slots {
		if source == BaseStation {
			slots[i].CACH = randomBits(CACHBits, rng)
		} else if i%2 == 1 {
			continue
		}
		if slots[i].Burst = randomBits(BurstBits, rng); i/2%6 == 0 {
			slots[i].Burst[CentreStart:][:CentreBits].SetUint(source.VoiceSync())
		}
	}
	return slots
}

func modulate(slots []Slot, rate float64) (samples []complex64) {
	modulator := NewModulator(rate)
	for _, slot := range slices.Concat(make([]Slot, 1), slots, make([]Slot, 2)) {
		samples = modulator.Process(samples, slot)
	}
	return samples
}

// receive returns the bursts that are exactly as sent, by their slot.
func receive(slots []Slot, feed func(*Receiver)) map[int]Burst {
	heard := map[int]Burst{}
	receiver := NewReceiver(func(b *Burst) bool {
		i, bits := int(b.Time/SlotSeconds+0.5)-1, make(fec.Bits, BurstBits)
		fec.Harden(bits, b.Bits[:])
		exact := i >= 0 && i < len(slots) && slices.Equal(bits, slots[i].Burst)
		if exact {
			heard[i] = *b
		}
		return exact
	})
	feed(receiver)
	receiver.Flush()
	return heard
}

func TestSyncPatternsMatchTable92(t *testing.T) {
	for source, want := range map[Source][2]uint64{
		BaseStation: {0x755FD7DF75F7, 0xDFF57D75DF5D}, Mobile: {0x7F7D5DD57DFD, 0xD5D7F77FD757},
		DirectSlot1: {0x5D577F7757FF, 0xF7FDD5DDFD55}, DirectSlot2: {0x7DFFD5F55D5F, 0xD7557F5FF7F5},
		ReverseChannel: {0x77D55F7DFD77, 0xDD7FF5D757DD},
	} {
		if got := [2]uint64{source.VoiceSync(), source.DataSync()}; got != want {
			t.Errorf("source %d: %X, want %X", source, got, want)
		}
	}
}

func TestFollowsEachSenderBetweenSyncs(t *testing.T) {
	for _, source := range []Source{BaseStation, Mobile, DirectSlot1, DirectSlot2} {
		for _, c := range []struct{ offsetHz, ppm float64 }{{0, 0}, {700, 200}, {-700, -200}} {
			slots := speech(source, 96)
			samples := modulate(slots, Rate*(1+c.ppm/1e6))
			dsp.NewOscillator(Rate).Shift(samples, c.offsetHz)
			dsp.AddNoise(samples, dsp.NoisePower(30, SymbolRate, Rate), rand.New(rand.NewPCG(1, 1)))
			var status Status
			heard := receive(slots, func(r *Receiver) { r.IQ(samples); status = r.Status() })
			for i, slot := range slots {
				b, ok := heard[i]
				start := (float64(i+1)*SlotSeconds + 0.0025) * (1 + c.ppm/1e6)
				cach := fec.Compare(append(slot.CACH, make(fec.Bits, CACHBits)...), b.CACH[:])
				if slot.Burst != nil && (!ok || b.Source != source || math.Abs(b.Time-start) > 0.2/SymbolRate || cach.Errors > 0) {
					t.Fatalf("source %d, %+v: slot %d heard %t from %d at %g s, want %g", source, c, i, ok, b.Source, b.Time, start)
				}
			}
			if math.Abs(status.ErrorHz-c.offsetHz) > 30 {
				t.Errorf("source %d: measured %g Hz, want %g", source, status.ErrorHz, c.offsetHz)
			}
		}
	}
}

func TestTwoMobilesShareAChannel(t *testing.T) {
	slots, other := speech(Mobile, 48), append(make([]Slot, 1), speech(DirectSlot2, 47)...)
	samples, weak := modulate(slots, Rate), modulate(other, Rate)
	dsp.NewOscillator(Rate).Shift(weak, -600)
	for i := range samples[7:] {
		samples[i+7] += weak[i] / 10
	}
	for i := 1; i < len(slots); i += 2 {
		slots[i] = other[i]
	}
	if heard := receive(slots, func(r *Receiver) { r.IQ(samples) }); len(heard) != len(slots) {
		t.Errorf("heard %d of %d bursts", len(heard), len(slots))
	}
}

func TestBurstsDoNotDependOnChunks(t *testing.T) {
	slots := speech(BaseStation, 24)
	samples := modulate(slots, Rate)
	whole := receive(slots, func(r *Receiver) { r.IQ(samples) })
	pieces := receive(slots, func(r *Receiver) {
		for piece := range slices.Chunk(samples, 37) {
			r.IQ(piece)
		}
	})
	for i := range slots {
		if b, ok := whole[i]; !ok || pieces[i] != b {
			t.Errorf("slot %d differs", i)
		}
	}
}

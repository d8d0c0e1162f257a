package modem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var fsk4Kinds = map[string]*FSK4{
	"plain": NewFSK4(FSK4Config{SymbolRate: 4800, DeviationHz: 648, RollOff: 0.2, SamplesPerSymbol: 5}),
	"sinc":  NewFSK4(FSK4Config{SymbolRate: 2400, DeviationHz: 350, RollOff: 0.2, Sinc: true, SamplesPerSymbol: 5}),
}

const (
	fsk4TestSymbols = 300
	fsk4TestSyncAt  = 100
)

// fsk4TestBits returns random bits with a sync pattern among them.
func fsk4TestBits() (fec.Bits, FSK4Pattern) {
	rng := rand.New(rand.NewPCG(4, 4))
	bits := make(fec.Bits, 2*fsk4TestSymbols)
	for i := range bits {
		bits[i] = uint8(rng.IntN(2))
	}
	sync := bits[2*fsk4TestSyncAt:][:48]
	sync.SetUint(0x755FD7DF75F7)
	return bits, NewFSK4Pattern(FSK4Levels(nil, sync))
}

// checkFSK4 finds the sync, fits the symbols round it and compares the bits.
func checkFSK4(t *testing.T, d *FSK4Demodulator, wantAt float64) FSK4Lock {
	t.Helper()
	bits, pattern := fsk4TestBits()
	d.Flush(0)
	sync, found := d.Search([]FSK4Pattern{pattern}, 0, d.End()-25, 0.85)
	if !found || sync.Score < 0.95 {
		t.Fatalf("sync: found %v, %+v", found, sync)
	}
	const before, count = 60, 150
	var symbols FSK4Symbols
	sync.At -= before
	lock, residual := d.Fit(&symbols, count, sync.FSK4Lock)
	if late := lock.At + before - wantAt; math.Abs(late) > 0.02 || FSK4SNR(residual) < 28 {
		t.Errorf("the fit is %.3f symbols late, at %.1f dB", late, FSK4SNR(residual))
	}
	d.Read(&symbols, count, lock)
	soft := make([]fec.Soft, 2*count)
	symbols.Soft(soft)
	if q := fec.Compare(bits[2*(fsk4TestSyncAt-before):], soft); q.Errors != 0 {
		t.Errorf("%d bits are wrong", q.Errors)
	}
	return lock
}

func TestFSK4FitsTimingOffsetAndDeviation(t *testing.T) {
	bits, _ := fsk4TestBits()
	for name, fsk := range fsk4Kinds {
		for _, c := range []struct{ offsetHz, clock, deviation float64 }{
			{0, 1, 1}, {700, 1.0001, 1.1}, {-400, 0.9997, 0.9}, {0, 1.0004, 1},
		} {
			t.Run(fmt.Sprint(name, c), func(t *testing.T) {
				levels := append(FSK4Levels(nil, bits), FSK4Tail()...)
				for i := range levels {
					levels[i] *= float32(c.deviation)
				}
				iq := fsk.NewModulator(fsk.Rate()*c.clock).IQ(nil, levels)
				dsp.NewOscillator(fsk.Rate()).Shift(iq, c.offsetHz)
				d := fsk.NewDemodulator()
				for piece := range slices.Chunk(iq, 77) {
					d.IQ(piece)
				}
				// Summing the frequency sample by sample leads by half a sample.
				lead := 0.5 / float64(fsk.SamplesPerSymbol)
				lock := checkFSK4(t, d, fsk4TestSyncAt+115*(c.clock-1)-lead)
				if math.Abs(lock.Centre-c.offsetHz) > 10 || math.Abs(lock.Unit/fsk.DeviationHz-c.deviation) > 0.02 {
					t.Errorf("centre %.1f Hz, unit %.1f Hz", lock.Centre, lock.Unit)
				}
			})
		}
	}
}

func TestFSK4ReadsAudioAtAnyLevelAndBits(t *testing.T) {
	bits, _ := fsk4TestBits()
	for _, fsk := range fsk4Kinds {
		audio := fsk.NewModulator(fsk.Rate()).Audio(nil, FSK4Levels(nil, bits))
		for i := range audio {
			audio[i] = audio[i]*1e-5 + 0.05
		}
		fromAudio, fromBits := fsk.NewDemodulator(), fsk.NewDemodulator()
		fromAudio.Audio(audio)
		checkFSK4(t, fromAudio, fsk4TestSyncAt)
		for piece := range slices.Chunk(bits, 7) {
			fromBits.Bits(piece)
		}
		checkFSK4(t, fromBits, fsk4TestSyncAt)
	}
}

// TS 102 361-1 10.2.2.3 gives the peak deviation of this pattern.
func TestFSK4TestToneHasTheStandardsDeviation(t *testing.T) {
	audio := fsk4Kinds["plain"].NewModulator(480000).Audio(nil, slices.Repeat([]float32{3, 3, -3, -3}, 20))
	if peak := slices.Max(audio[2000:]); math.Abs(float64(peak)-2749) > 15 {
		t.Errorf("peak deviation is %.0f Hz, want 2749", peak)
	}
}

func TestFSK4FindsNothingInAFlatTrace(t *testing.T) {
	_, pattern := fsk4TestBits()
	for _, level := range []float32{0, 0.3} {
		d := fsk4Kinds["plain"].NewDemodulator()
		d.Audio(slices.Repeat([]float32{level}, 3000))
		if sync, found := d.Search([]FSK4Pattern{pattern}, 20, d.End()-25, 0.7); found {
			t.Errorf("level %g: found %+v", level, sync)
		}
	}
}

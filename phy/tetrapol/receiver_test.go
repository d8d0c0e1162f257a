package tetrapol

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// transmission is a stream of bits, and the frames in it.
type transmission struct {
	rng     *rand.Rand
	encoder *Encoder
	bits    fec.Bits
	sent    []Received
}

func newTransmission(seed uint64) *transmission {
	return &transmission{rng: rand.New(rand.NewPCG(seed, 7)), encoder: NewEncoder()}
}

func (tx *transmission) send(count int, voice bool, coding Coding) *transmission {
	for range count {
		frame := randomFrame(tx.rng, voice)
		tx.sent = append(tx.sent, Received{Frame: frame, Coding: coding, Time: float64(len(tx.bits)) / modem.GMSKBitRate})
		tx.bits, _ = tx.encoder.Append(tx.bits, frame, coding)
	}
	return tx
}

func (tx *transmission) babble(count int) *transmission {
	for range count {
		tx.bits = append(tx.bits, uint8(tx.rng.IntN(2)))
	}
	return tx
}

func (tx *transmission) iq(offsetHz float64) []complex64 {
	iq := modem.NewGMSKModulator(modem.GMSKRate).IQ(nil, slices.Concat(tx.bits, modem.GMSKTail()))
	dsp.NewOscillator(modem.GMSKRate).Shift(iq, offsetHz)
	return iq
}

func (tx *transmission) noisy(iq []complex64, esN0dB float64) []complex64 {
	dsp.AddNoise(iq, dsp.NoisePower(esN0dB, modem.GMSKBitRate, modem.GMSKRate), tx.rng)
	return iq
}

// faded applies Rayleigh fading, as a sum of 16 paths from all round.
func (tx *transmission) faded(iq []complex64, dopplerHz float64) []complex64 {
	var paths, turns [16]complex128
	for i := range paths {
		paths[i] = cmplx.Rect(0.25, 2*math.Pi*tx.rng.Float64())
		turns[i] = cmplx.Rect(1, 2*math.Pi*dopplerHz/modem.GMSKRate*math.Cos(math.Pi*(float64(i)+0.3)/16))
	}
	for n := range iq {
		var gain complex128
		for i := range paths {
			gain, paths[i] = gain+paths[i], paths[i]*turns[i]
		}
		iq[n] *= complex64(gain)
	}
	return iq
}

// tally counts the frames received as sent, and the others. The unprotected bits
// of speech are not compared.
func (tx *transmission) tally(received []Received) (right, wrong int) {
	for _, got := range received {
		i, _ := slices.BinarySearchFunc(tx.sent, got.Time-0.0005, func(r Received, time float64) int {
			return int(math.Copysign(1, r.Time-time))
		})
		if i < len(tx.sent) && tx.sent[i].Time < got.Time+0.0005 && protected(tx.sent[i]) == protected(got) {
			right++
		} else {
			wrong++
		}
	}
	return right, wrong
}

func protected(r Received) Received {
	r.Time, r.Firm, r.Doubtful = 0, false, false
	if r.Voice {
		r.Octets = [VoiceOctets]byte{r.Octets[0], r.Octets[1], r.Octets[2] & 15}
	}
	return r
}

func (tx *transmission) expectAll(t *testing.T, received []Received) {
	t.Helper()
	if right, wrong := tx.tally(received); right != len(tx.sent) || wrong != 0 {
		t.Errorf("%+v: %d of %d frames, and %d wrong", tx.sent[0].Coding, right, len(tx.sent), wrong)
	}
}

func receive[T any](input []T, piece int, feed func(*Receiver, []T)) (received []Received) {
	var settled float64
	r := NewReceiver(func(frame *Received) {
		if frame.Time < settled {
			panic("a frame came from before the time that was settled")
		}
		received = append(received, *frame)
	})
	for chunk := range slices.Chunk(input, piece) {
		feed(r, chunk)
		settled = r.Status().Settled
	}
	r.Flush()
	return received
}

func receiveIQ(iq []complex64) []Received { return receive(iq, 500, (*Receiver).IQ) }
func receiveBits(bits []uint8) []Received { return receive(bits, 100, (*Receiver).Bits) }

// The files were made by tetrapol-kit's encoder.
func TestAnotherEncodersStreamsAreReadAndRebuiltBitForBit(t *testing.T) {
	for name, coding := range map[string]Coding{
		"synth_cch_uhf_scr67.bits":  {Band: UHF, Scrambling: 67},
		"synth_cch_vhf_scr21.bits":  {Band: VHF, Scrambling: 21},
		"synth_tch_uhf_scr118.bits": {Band: UHF, Scrambling: 118},
	} {
		bits := corpus.Read(t, "tetrapol/"+name)
		var rebuilt fec.Bits
		encoder := NewEncoder()
		for _, frame := range receiveBits(bits) {
			rebuilt, _ = encoder.Append(rebuilt, frame.Frame, coding)
		}
		if !slices.Equal(rebuilt, bits) {
			t.Errorf("%s: rebuilt %d bits that differ from the file's %d", name, len(rebuilt), len(bits))
		}
	}
}

func TestEveryCodingIsFoundFromItsFirstFrame(t *testing.T) {
	for i := range 8 * scramblingCodes {
		coding := Coding{Band: Band(i & 1), Mirrored: i&2 != 0, Scrambling: uint8(i >> 3)}
		tx := newTransmission(uint64(i)).babble(i%200).send(3, i&4 != 0, coding)
		tx.expectAll(t, receiveBits(tx.bits))
	}
}

func TestAChangeOfCodeLosesNoVoiceFrame(t *testing.T) {
	for _, band := range []Band{UHF, VHF} {
		// Every pair of codes differs by one of the 127 sequences, as these do from 0.
		tx := newTransmission(1)
		for code := range uint8(scramblingCodes) {
			tx.send(3, true, Coding{Band: band}).send(3, true, Coding{Band: band, Scrambling: code})
		}
		tx.expectAll(t, receiveBits(tx.bits))
	}
}

func TestIQAndAudioAreReadInBothPolarities(t *testing.T) {
	for i := range 4 {
		coding := Coding{Band: Band(i & 1), Mirrored: i&2 != 0, Scrambling: 99}
		tx := newTransmission(2).send(20, false, coding).send(20, true, coding)
		iq := tx.noisy(tx.iq(-900), 14)
		tx.expectAll(t, receiveIQ(iq))
		tx.expectAll(t, receive(dsp.NewFMDetector(modem.GMSKRate).Process(nil, iq), 333, (*Receiver).Audio))
	}
}

func TestUplinkBurstsFromRadiosNearAndFarAreAllRead(t *testing.T) {
	all, coding := newTransmission(3), Coding{Scrambling: 71, Mirrored: true}
	var iq []complex64
	for i := range uint64(60) {
		iq = append(iq, make([]complex64, 320+all.rng.IntN(2000))...)
		burst := newTransmission(i).send(1+int(i%3), false, coding)
		for _, frame := range burst.sent {
			frame.Time += float64(len(iq)) / modem.GMSKRate
			all.sent = append(all.sent, frame)
		}
		gain := complex64(cmplx.Rect(math.Pow(10, 1.5*all.rng.Float64()), float64(i)))
		for _, sample := range burst.iq(600*all.rng.Float64() - 300) {
			iq = append(iq, sample*gain)
		}
	}
	all.expectAll(t, receiveIQ(all.noisy(iq, 10)))
}

func TestASlipCostsOnlyTheFrameThatItHits(t *testing.T) {
	for _, slip := range []int{-70, -3, -1, 1, 3, 70} {
		tx := newTransmission(4).send(10, false, Coding{Scrambling: 5})
		tx.bits = tx.bits[:len(tx.bits)+min(slip, 0)]
		tx.babble(slip).send(10, false, Coding{Scrambling: 5})
		if right, wrong := tx.tally(receiveBits(tx.bits)); right < 19 || wrong != 0 {
			t.Errorf("slip of %d bits: %d of 20 frames, and %d wrong", slip, right, wrong)
		}
	}
}

func TestOneWrongHardBitAnywhereInADataFrameIsCorrected(t *testing.T) {
	for _, band := range []Band{UHF, VHF} {
		tx := newTransmission(5).send(2+FrameBits, false, Coding{Band: band, Scrambling: 33})
		for k := range FrameBits {
			tx.bits[(2+k)*FrameBits+k] ^= 1
		}
		tx.expectAll(t, receiveBits(tx.bits))
	}
}

func TestFadingSignalsLoseUnderATenth(t *testing.T) {
	for _, c := range []struct {
		band              Band
		esN0dB, dopplerHz float64
	}{{UHF, 15, 20}, {UHF, 15, 75}, {VHF, 15, 15}} {
		tx := newTransmission(6).send(500, false, Coding{Band: c.band, Scrambling: 67})
		iq := tx.faded(tx.iq(430), c.dopplerHz)
		if right, wrong := tx.tally(receiveIQ(tx.noisy(iq, c.esN0dB))); right < 450 || wrong > 1 {
			t.Errorf("%+v: %d of 500 frames, and %d wrong", c, right, wrong)
		}
	}
}

func TestOutputDoesNotDependOnPieces(t *testing.T) {
	tx := newTransmission(7).send(30, false, Coding{Scrambling: 9}).babble(777).send(30, true, Coding{Scrambling: 10})
	iq := tx.noisy(tx.iq(100), 4)
	whole := receive(iq, len(iq), (*Receiver).IQ)
	if len(whole) < 40 || !slices.Equal(whole, receive(iq, 13, (*Receiver).IQ)) {
		t.Errorf("%d frames at once, and others in pieces", len(whole))
	}
}

func TestNoiseAndPatternsGiveNoFrame(t *testing.T) {
	tx := newTransmission(8)
	for range 1000 {
		tx.bits = append(tx.bits, 0, 1, 0, 1, 0, 0, 1, 1) // a header before random bits
		tx.babble(bodyBits)
	}
	frames := len(receiveBits(tx.bits)) + len(receiveIQ(tx.noisy(make([]complex64, 20*modem.GMSKRate), 0)))
	for pattern := range 512 {
		period := fec.Bits{}.AppendUint(uint64(pattern), 8+pattern>>8)
		frames += len(receiveBits(slices.Repeat(period, 100)))
	}
	if frames != 0 {
		t.Errorf("%d frames", frames)
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	tx := newTransmission(9).send(100, false, Coding{Scrambling: 1}).babble(16000)
	iq, r := tx.noisy(tx.iq(0), 10), NewReceiver(func(*Received) {})
	if allocations := testing.AllocsPerRun(2, func() { r.IQ(iq) }); allocations != 0 {
		t.Errorf("%v allocations in 4 seconds", allocations)
	}
}

func BenchmarkReceiverSecond(b *testing.B) {
	tx := newTransmission(10).send(50, false, Coding{Scrambling: 67})
	for name, iq := range map[string][]complex64{
		"data":  tx.noisy(tx.iq(0)[:modem.GMSKRate], 20),
		"noise": tx.noisy(make([]complex64, modem.GMSKRate), 0),
	} {
		b.Run(name, func(b *testing.B) {
			r := NewReceiver(func(*Received) {})
			for b.Loop() {
				r.IQ(iq)
			}
		})
	}
}

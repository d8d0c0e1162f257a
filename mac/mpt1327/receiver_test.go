package mpt1327

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// Address codewords that either end may send, and that only a controller does.
const (
	ahoyOrRequest = 0x8e00ac4001c8
	goToChannel   = 0xda0300023301
)

func TestImpairedCarriers(t *testing.T) {
	const count = 20
	for name, p := range map[string]path{
		"clean":                {},
		"weak":                 {esN0dB: 10.5, offsetHz: 430},
		"far off":              {esN0dB: 13, offsetHz: -1400},
		"fast clock":           {esN0dB: 16, clockError: 0.005},
		"slow clock":           {esN0dB: 16, clockError: -0.005},
		"least deviation":      {esN0dB: 14, deviationHz: 1000},
		"greatest deviation":   {esN0dB: 11, deviationHz: 2000},
		"25 kHz channel":       {esN0dB: 18, deviationHz: 3000},
		"strong and in fading": {esN0dB: 40, dopplerHz: 5},
	} {
		t.Run(name, func(t *testing.T) {
			for _, sync := range []phy.Sync{phy.Control, phy.FrenchTraffic} {
				sent, l := randomTraffic(seeded(1), sync, count), new(log)
				hearIQ(l, p.carry(seeded(2), sent.bits))
				expectHeard(t, sent, l, count-1)
				var errorHz float64
				for _, b := range l.blocks {
					if errorHz += b.ErrorHz / float64(len(l.blocks)); b.Sync != sync {
						t.Fatalf("sync %04x, want %04x", b.Sync, sync)
					}
				}
				// Noise pulls the estimate towards zero.
				if math.Abs(errorHz-p.offsetHz) > 50+0.4*math.Abs(p.offsetHz) {
					t.Errorf("the carrier is put at %.0f Hz", errorHz)
				}
			}
		})
	}
}

func TestAudioOfAnyLevelPolarityAndEmphasis(t *testing.T) {
	const count = 20
	for name, c := range map[string]struct {
		gain, offset, pole, zero float32
		tilt                     float64
	}{
		"flat":           {gain: 1, tilt: 1},
		"inverted":       {gain: -1, tilt: 1},
		"faint, with DC": {gain: 1e-9, offset: 1e-5, tilt: 1},
		"de-emphasised":  {gain: 1, pole: 0.91, tilt: 1.47},
		"pre-emphasised": {gain: 1, zero: 0.91, tilt: 0.68},
	} {
		t.Run(name, func(t *testing.T) {
			sent, l := randomTraffic(seeded(3), phy.Control, count), new(log)
			audio := noisyAudio(4, modulate(sent.bits), 9)
			var in, out float32
			for i, x := range audio {
				in, out = x, x-c.zero*in+c.pole*out
				audio[i] = c.gain*out + c.offset
			}
			hearAudio(l, audio)
			expectHeard(t, sent, l, count)
			var calibration phy.Calibration
			tilt := 0.0
			for _, b := range l.blocks {
				calibration.Add(b.Signal)
				tilt += b.Tilt / float64(len(l.blocks))
			}
			if math.Abs(tilt/c.tilt-1) > 0.1 {
				t.Errorf("tilt %.2f, want %.2f", tilt, c.tilt)
			}
			if level := calibration.Level / math.Abs(float64(c.gain)); c.tilt == 1 && math.Abs(level/modem.FFSKDeviationHz-1) > 0.1 {
				t.Errorf("level %.0f", level)
			}
		})
	}
}

func TestPiecesDoNotMatter(t *testing.T) {
	sent := randomTraffic(seeded(8), phy.Control, 30)
	iq := path{esN0dB: 8, offsetHz: 200}.carry(seeded(9), sent.bits)
	whole, cut, rng := new(log), new(log), seeded(10)
	hearIQ(whole, iq)
	r := NewReceiver(cut)
	for len(iq) > 0 {
		settled, before := r.Settled(), len(cut.blocks)
		piece := min(len(iq), rng.IntN(200))
		r.IQ(iq[:piece])
		if iq = iq[piece:]; len(cut.blocks) > before && cut.blocks[before].Time < settled {
			t.Errorf("a block at %f came after %f was settled", cut.blocks[before].Time, settled)
		}
	}
	r.Flush()
	if len(whole.blocks) < 30 || !reflect.DeepEqual(whole, cut) {
		t.Errorf("%d blocks whole and %d in pieces, or different ones", len(whole.blocks), len(cut.blocks))
	}
}

func TestControlChannelWithDataCodewords(t *testing.T) {
	message := info(ahoyOrRequest, 1, 2, 3)
	bits := must(AppendSlots(must(AppendSlots(nil, testSystem, phy.Control, message)), testSystem, phy.Control, message))
	l := &log{data: 3}
	r := hearAudio(l, modulate(append(bits, 0)))

	var kinds []Kind
	for i, b := range l.blocks {
		if kinds = append(kinds, b.Kind); math.Abs(b.Time*bitRate-float64(i*phy.CodewordBits)) > 0.2 {
			t.Errorf("codeword %d starts at bit %.2f", i, b.Time*bitRate)
		}
	}
	slot := []Kind{System, Address, Data, Data, Data, Data} // the last is the filler
	if !slices.Equal(kinds, append(slot, slot...)) || r.Counts() != (Counts{Syncs: 2, Blocks: 12}) || !r.Confirmed() {
		t.Errorf("got %v and %+v", kinds, r.Counts())
	}
	if len(l.messages) != 4 || !slices.Equal(l.messages[3].Bits, message) || l.messages[3].Link != Outbound {
		t.Errorf("got %+v", l.messages)
	}
}

func TestLostDataCodewordCutsItsMessageShort(t *testing.T) {
	bits := must(AppendBurst(nil, phy.Traffic, info(goToChannel, 1, 2, 3)))
	copy(bits[32+2*phy.CodewordBits:], randomBits(seeded(11), 40))
	l := &log{data: 3}
	counts := hearAudio(l, modulate(bits)).Counts()
	if len(l.messages) != 1 || !slices.Equal(l.messages[0].Bits, info(goToChannel, 1)) || counts.FailedBlocks != 1 {
		t.Errorf("got %+v and %+v", l.messages, counts)
	}
}

func TestTrafficMessagesWithAnyReversalsBetween(t *testing.T) {
	for reversals := range 20 {
		bits := must(AppendBurst(nil, phy.Traffic, info(goToChannel)))
		bits = bits[:len(bits)-1].AppendUint(0xAAAAAAAA, reversals).AppendUint(uint64(phy.Traffic), phy.SyncBits)
		l := new(log)
		hearAudio(l, modulate(append(bits.AppendUint(uint64(Seal(ahoyOrRequest)), phy.CodewordBits), 1)))
		if len(l.blocks) != 2 || l.blocks[1].Codeword != Seal(ahoyOrRequest) {
			t.Errorf("%d reversals: got %x", reversals, l.blocks)
		}
	}
}

func TestBurstIncludesALongPreamble(t *testing.T) {
	const silence, extra = 120, 64
	bits := must(AppendBurst(fec.Bits{}.AppendUint(0xAAAAAAAAAAAAAAAA, extra), phy.Traffic, info(goToChannel)))
	l := new(log)
	hearAudio(l, append(make([]float32, silence*modem.FFSKRate/bitRate), modulate(bits)...))
	from, to := math.Inf(1), 0.0
	for _, span := range l.bursts {
		from, to = min(from, span[0]*bitRate), max(to, span[1]*bitRate)
	}
	if from < silence-10 || from > silence+2 || math.Abs(to-float64(silence+len(bits))) > 2 {
		t.Errorf("the burst is from bit %.1f to %.1f", from, to)
	}
}

func TestWhoSentAMessage(t *testing.T) {
	burst := func(sync phy.Sync, address uint64) fec.Bits { return must(AppendBurst(nil, sync, info(address))) }
	alone := burst(phy.Control, ahoyOrRequest)
	for name, c := range map[string]struct {
		bits fec.Bits
		want Link
	}{
		"a burst on a control channel": {alone, Inbound},
		"and another in the next slot": {slices.Concat(alone, make(fec.Bits, 31), alone), Inbound},
		"a controller's start-up":      {must(AppendSlots(alone[:len(alone)-1:len(alone)-1], testSystem, phy.Control, info(goToChannel))), Outbound},
		"a controller's own opcode":    {burst(phy.Control, goToChannel), Outbound},
		"a speech channel":             {burst(phy.Traffic, ahoyOrRequest), Outbound},
	} {
		l := new(log)
		if hearAudio(l, modulate(c.bits)); len(l.messages) == 0 || l.messages[0].Link != c.want {
			t.Errorf("%s: got %+v", name, l.messages)
		}
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	sent := randomTraffic(seeded(12), phy.Control, 10)
	iq, r := path{esN0dB: 9}.carry(seeded(13), sent.bits), NewReceiver(discard{})
	if allocations := testing.AllocsPerRun(3, func() { r.IQ(iq) }); allocations > 0 || r.Counts().Blocks < 40 {
		t.Errorf("%.0f allocations for %d blocks", allocations, r.Counts().Blocks)
	}
}

func BenchmarkReceiver(b *testing.B) {
	sent := randomTraffic(seeded(1), phy.Control, 100)
	noise := make([]complex64, 10*modem.FFSKRate)
	dsp.AddNoise(noise, 1, seeded(2))
	for _, c := range []struct {
		name string
		iq   []complex64
	}{
		{"control", path{esN0dB: 25}.carry(seeded(3), sent.bits)},
		{"weak", path{esN0dB: 8}.carry(seeded(4), sent.bits)},
		{"noise", noise},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := NewReceiver(discard{})
			for b.Loop() {
				r.IQ(c.iq)
			}
			b.ReportMetric(float64(b.N*len(c.iq))/modem.FFSKRate/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}

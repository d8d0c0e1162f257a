package mpt1327

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const testSystem = 0x5109

// log is a handler that keeps everything. Each message calls for data codewords.
type log struct {
	data     int
	blocks   []Block
	messages []Message
	bursts   [][2]float64
}

func (l *log) Block(b Block)             { l.blocks = append(l.blocks, b) }
func (l *log) Incomplete(m Message) bool { return len(m.Bits) <= l.data*InfoBits }
func (l *log) Burst(from, to float64)    { l.bursts = append(l.bursts, [2]float64{from, to}) }
func (l *log) Message(m Message) {
	m.Bits = append(fec.Bits(nil), m.Bits...)
	l.messages = append(l.messages, m)
}

func hearAudio(l *log, audio []float32) *Receiver {
	r := NewReceiver(l)
	r.Audio(audio)
	r.Flush()
	return r
}

func hearIQ(l *log, iq []complex64) {
	r := NewReceiver(l)
	r.IQ(iq)
	r.Flush()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1327)) }

func info(values ...uint64) (bits fec.Bits) {
	for _, value := range values {
		bits = bits.AppendUint(value, InfoBits)
	}
	return bits
}

func modulate(bits fec.Bits) []float32 {
	return modem.NewFFSKModulator(modem.FFSKRate).Process(nil, bits)
}

// traffic is a stream of bits and the codewords in it.
type traffic struct {
	bits fec.Bits
	sent map[Codeword]bool
}

// randomTraffic has count random address codewords: a control channel, or with
// a traffic sync separate bursts with random bits between them.
func randomTraffic(rng *rand.Rand, sync phy.Sync, count int) traffic {
	t := traffic{sent: map[Codeword]bool{SystemCodeword(testSystem, sync): true}}
	for range count {
		address := rng.Uint64()>>checkBits | 1<<(InfoBits-1)
		t.sent[Seal(address)] = true
		if sync.IsTraffic() {
			t.bits = must(AppendBurst(t.bits.AppendUint(rng.Uint64(), 31), sync, info(address)))
		} else {
			t.bits = must(AppendSlots(t.bits, testSystem, sync, info(address)))
		}
	}
	t.bits = append(t.bits, 1)
	return t
}

// score counts the address codewords that were sent, and any codewords that were not.
func (t traffic) score(l *log) (right, wrong int) {
	for _, b := range l.blocks {
		if !t.sent[b.Codeword] {
			wrong++
		} else if b.Kind == Address {
			right++
		}
	}
	return right, wrong
}

// path is what lies between a transmitter and the receiver. Zero values are ideal.
type path struct {
	esN0dB, offsetHz, clockError, deviationHz, dopplerHz float64
}

const airRate = 2 * modem.FFSKRate

func (p path) carry(rng *rand.Rand, bits fec.Bits) []complex64 {
	audio := modem.NewFFSKModulator(airRate/(1+p.clockError)).Process(nil, bits)
	for i := range audio {
		if p.deviationHz != 0 {
			audio[i] *= float32(p.deviationHz / modem.FFSKDeviationHz)
		}
		audio[i] += float32(p.offsetHz)
	}
	iq := dsp.NewOscillator(airRate).Modulate(nil, audio)
	if p.dopplerHz != 0 {
		fade(rng, iq, p.dopplerHz)
	}
	if p.esN0dB != 0 {
		dsp.AddNoise(iq, dsp.NoisePower(p.esN0dB, bitRate, airRate), rng)
	}
	filter := must(dsp.NewResampler[complex64](airRate, modem.FFSKRate, phy.PassHz, phy.StopHz))
	return filter.Flush(filter.Process(nil, iq))
}

// fade applies flat Rayleigh fading as a sum of rays from random directions.
func fade(rng *rand.Rand, iq []complex64, dopplerHz float64) {
	const rays = 12
	var phases, turns [rays]complex128
	for i := range phases {
		phases[i] = cmplx.Rect(1/math.Sqrt(rays), 2*math.Pi*rng.Float64())
		turns[i] = cmplx.Rect(1, 2*math.Pi*dopplerHz*math.Cos(2*math.Pi*rng.Float64())/airRate)
	}
	for n := range iq {
		var gain complex128
		for i := range phases {
			gain, phases[i] = gain+phases[i], phases[i]*turns[i]
		}
		iq[n] *= complex64(gain)
	}
}

func expectHeard(t *testing.T, sent traffic, l *log, least int) {
	t.Helper()
	if right, wrong := sent.score(l); right < least || wrong > 0 {
		t.Errorf("%d address codewords right, want %d; %d codewords wrong", right, least, wrong)
	}
}

func randomBits(rng *rand.Rand, count int) fec.Bits {
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.Uint32() & 1)
	}
	return bits
}

// discard is a handler that keeps nothing.
type discard struct{}

func (discard) Block(Block)             {}
func (discard) Incomplete(Message) bool { return false }
func (discard) Message(Message)         {}
func (discard) Burst(_, _ float64)      {}

// noisyAudio adds white noise at an Eb/N0.
func noisyAudio(seed uint64, audio []float32, ebN0dB float64) []float32 {
	const power = modem.FFSKDeviationHz * modem.FFSKDeviationHz / 2
	dsp.AddNoise(audio, power*dsp.NoisePower(ebN0dB, bitRate, modem.FFSKRate/2), seeded(seed))
	return audio
}

package tetrapolsim

import (
	"math"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// rampBits is how long the power takes to rise and to fall. The standard's mask
	// was not available.
	rampBits    = 8
	rampSeconds = float64(rampBits) / modem.GMSKBitRate
	rampSamples = rampBits * samplesPerBit
)

// transmitter is one keying of a path, which sends frames back to back.
type transmitter struct {
	path      *sim.Path
	keying    *sim.Keying
	coding    phy.Coding
	encoder   *phy.Encoder
	modulator *modem.GMSKModulator
	// next is when the next frame starts.
	next float64
	// written counts the samples from the first frame's start, and end is the sample at
	// which the last frame so far ends.
	written, end int

	bits    fec.Bits
	samples []complex64
}

// keyUp starts a transmission whose first frame is at the time t.
func keyUp(path *sim.Path, from *sim.Radio, t float64, coding phy.Coding) *transmitter {
	tx := &transmitter{path: path, coding: coding, encoder: phy.NewEncoder(), modulator: modem.NewGMSKModulator(rate), next: t}
	if t < rampSeconds { // a carrier that is on when the scenario starts
		tx.keying = path.Key(t, from)
		return tx
	}
	tx.keying, tx.written = path.Key(t-rampSeconds, from), -rampSamples
	tx.modulate(rampPattern())
	return tx
}

func rampPattern() fec.Bits { return fec.Bits{}.AppendUint(0b01100110, rampBits) }

func (tx *transmitter) send(frame phy.Frame) (err error) {
	kind := "DATA"
	if frame.Voice {
		kind = "VOICE"
	}
	tx.path.Block(tx.next, 0, kind, tx.bits[:0].AppendBytes(frame.Payload()))
	tx.bits, err = tx.encoder.Append(tx.bits[:0], frame, tx.coding)
	tx.next, tx.end = tx.next+phy.FrameSeconds, tx.end+phy.FrameBits*samplesPerBit
	tx.modulate(tx.bits)
	return err
}

// keyDown ends the transmission.
func (tx *transmitter) keyDown() { tx.modulate(append(rampPattern(), modem.GMSKTail()...)) }

func (tx *transmitter) modulate(bits fec.Bits) {
	tx.samples = tx.modulator.IQ(tx.samples[:0], bits)
	for i := range tx.samples {
		if outside := max(-tx.written, tx.written-tx.end); outside > 0 {
			gain := (1 + math.Cos(math.Pi*min(1, float64(outside)/rampSamples))) / 2
			tx.samples[i] *= complex(float32(gain), 0)
		}
		tx.written++
	}
	tx.keying.Write(tx.samples)
}

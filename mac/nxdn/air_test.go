package nxdn

import (
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// air joins an encoder to a receiver that knows the standard's seed and its own.
type air struct {
	*Receiver
	t       testing.TB
	encoder *Encoder
	time    float64
}

func whitening(t testing.TB, seed int) *phy.Whitening {
	t.Helper()
	w, err := phy.NewWhitening(seed)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func newAir(t testing.TB, seed int) *air {
	t.Helper()
	encoder, err := NewEncoder(seed)
	if err != nil {
		t.Fatal(err)
	}
	whitenings := []*phy.Whitening{whitening(t, phy.StandardSeed)}
	if seed != phy.StandardSeed {
		whitenings = append(whitenings, whitening(t, seed))
	}
	return &air{Receiver: NewReceiver(phy.Rate4800, whitenings...), t: t, encoder: encoder}
}

func (a *air) encode(f Frame) fec.Bits {
	a.t.Helper()
	bits, err := a.encoder.Append(nil, f)
	if err != nil {
		a.t.Fatal(err)
	}
	return bits
}

// frame returns the next frame in time, holding bits at nominal strength.
func (a *air) frame(bits fec.Bits) *phy.Frame {
	frame := &phy.Frame{Time: a.time}
	a.time += phy.Rate4800.FrameSeconds()
	fec.Soften(frame.Body[:], bits[phy.FrameBits-phy.BodyBits:])
	return frame
}

func (a *air) receive(bits fec.Bits) *Reception { return a.Frame(a.frame(bits)) }

package mpt1327

import (
	"math/bits"

	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// Tick is the number of samples that a [Squelch] and a [Voice] take at a time: 20 ms.
	Tick = modem.FFSKRate / 50
	// TickSeconds is how long a tick lasts.
	TickSeconds = float64(Tick) / modem.FFSKRate
	// SquelchLag is how many ticks old a squelch's verdict is. It is that of the
	// majority of as many ticks either side, so it has no tail and clips no start.
	SquelchLag = 4
)

// Squelch tells a carrier from noise, at any level. The zero value is closed.
type Squelch struct {
	// votes has a bit for each recent tick that held a carrier.
	votes uint16
}

// Open is the verdict on the tick [SquelchLag] before the last.
func (s *Squelch) Open() bool { return bits.OnesCount16(s.votes%(1<<(2*SquelchLag+1))) > SquelchLag }

// vote counts a tick whose noise is under one limit, or a laxer one while open.
func (s *Squelch) vote(noise, toOpen, toHold float64) {
	carrier := noise < toOpen || noise < toHold && s.Open()
	if s.votes <<= 1; carrier {
		s.votes |= 1
	}
}

// IQ judges a tick by its envelope. The mean square of its power is the square of
// the mean for FM, and twice that for noise; the limits are carriers 4 and 1 dB
// above the noise.
func (s *Squelch) IQ(tick []complex64) {
	var sum, squares float64
	for _, x := range tick {
		power := float64(real(x)*real(x) + imag(x)*imag(x))
		sum, squares = sum+power, squares+power*power
	}
	s.vote(squares*float64(len(tick))/(sum*sum), 1.5, 1.7)
}

// Audio judges a tick by the hiss above the band of speech, against the level
// that FFSK has. Silence is a receiver's own squelch.
func (s *Squelch) Audio(tick []float32, level float64) {
	const silence = 0.002
	var hiss, sound float32
	for n := 6; n < len(tick); n++ {
		x := tick[n-6 : n+1]
		high := (x[0] + x[6] - 6*(x[1]+x[5]) + 15*(x[2]+x[4]) - 20*x[3]) / 64 // the sixth difference
		hiss, sound = hiss+high*high, sound+(x[6]-x[0])*(x[6]-x[0])
	}
	reference := level * level * float64(len(tick))
	noise := float64(hiss) / reference
	if float64(sound) < silence*silence*reference {
		noise = 1
	}
	s.vote(noise, 0.15*0.15, 0.22*0.22)
}

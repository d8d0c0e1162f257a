// Package nxdn finds and builds the frames of NXDN, at 4800 and 9600 bit/s.
// Clause numbers refer to NXDN TS 1-A version 1.3.
package nxdn

import "github.com/trunkwave/trunkwave/phy/fec"

// Rate is a bit rate (table 2.3-1).
type Rate int

// The bit rates, for channels of 6.25 and 12.5 kHz.
const (
	Rate4800 Rate = 4800
	Rate9600 Rate = 9600
)

// FrameSeconds is how long a frame lasts.
func (r Rate) FrameSeconds() float64 { return FrameBits / float64(r) }

// A frame is a sync word and a body (clause 4.4).
const (
	FrameBits = 384
	syncBits  = 20
	BodyBits  = FrameBits - syncBits

	syncWord = 0xCDF59 // table 4.4-2
)

// The preamble (table 4.4-1) precedes a transmission, and is also the post field
// that ends each frame of a control channel (table 4.4-3).
const (
	Preamble     = 0x5775FD
	PreambleBits = 24
)

// Frame is a received frame.
type Frame struct {
	// Time is the start of the sync word, in seconds.
	Time float64
	// Body is what follows the sync word, still whitened.
	Body [BodyBits]fec.Soft
}

// AppendFrame appends the sync word and a whitened body.
func AppendFrame(dst, body fec.Bits) fec.Bits {
	return append(dst.AppendUint(syncWord, syncBits), body...)
}

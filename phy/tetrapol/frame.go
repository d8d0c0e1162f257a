// Package tetrapol is the radio interface of TETRAPOL: it finds voice and data
// frames in a signal whose band, scrambling code and polarity are unknown, and
// builds them. The channel coding is here because only it can vouch for a frame
// whose header has 8 bits.
//
// Clause numbers refer to PAS 0001-2, as the public implementations cite it.
package tetrapol

import (
	"fmt"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// FrameBits is the length of a frame on the air.
	FrameBits = headerBits + bodyBits
	// FrameSeconds is its duration.
	FrameSeconds = float64(FrameBits) / modem.GMSKBitRate
	// DataOctets is the payload of a data frame (6.2).
	DataOctets = 8
	// VoiceOctets is the payload of a voice frame (6.1).
	VoiceOctets = 15

	headerBits = 8
	bodyBits   = 152
)

// header opens every frame and is not scrambled (6.1.5.2).
var header = [headerBits]uint8{0, 1, 1, 0, 0, 0, 1, 0}

// Band selects the interleaving and precoding.
type Band uint8

// The bands.
const (
	UHF Band = iota
	VHF
)

func (b Band) String() string {
	if b == VHF {
		return "VHF"
	}
	return "UHF"
}

// Coding is what must be known to read a carrier's frames.
type Coding struct {
	Band Band
	// Scrambling is the code, from 0 for none to 127.
	Scrambling uint8
	// Mirrored is set for the spectrum of an uplink, which is the mirror image of
	// a downlink's (7.3). A receiver that inverts swaps the two.
	Mirrored bool
}

func (c Coding) validate() error {
	if c.Band > VHF || c.Scrambling >= scramblingCodes {
		return fmt.Errorf("band %d with scrambling code %d: want UHF or VHF, and 0 to %d", c.Band, c.Scrambling, scramblingCodes-1)
	}
	return nil
}

// Frame is the content of a voice or data frame.
type Frame struct {
	Voice bool
	// FN is a data frame's place in its block, 0 to 3 (PAS 0001-3-3, 6.2).
	FN uint8
	// X and Y are the associated signalling bits.
	X, Y bool
	// Octets holds the payload from its start. Each is sent lowest bit first.
	Octets [VoiceOctets]byte
}

// Payload returns the octets that the kind of frame uses.
func (f *Frame) Payload() []byte {
	if f.Voice {
		return f.Octets[:]
	}
	return f.Octets[:DataOctets]
}

// Both kinds of frame start with a head of 26 bits, whose first tells them apart.
// The rest of a data frame is coded separately; that of a voice frame is bare.
const (
	headBits  = 26
	headCoded = 2 * headBits
	restCoded = bodyBits - headCoded

	dataBits      = 74 // kind, FN, payload, X, Y, CRC (6.2.1)
	dataPayloadAt = 3
	dataASBAt     = dataPayloadAt + 8*DataOctets

	voiceBits      = headBits + restCoded // kind, 20 of speech, X, Y, CRC, 100 of speech (6.1.1)
	voiceProtected = 20
	voiceASBAt     = 1 + voiceProtected
)

var (
	dataCRC  = fec.CRC{Width: 5, Poly: 0b00101}              // 6.2.1
	voiceCRC = fec.CRC{Width: 3, Poly: 0b011, XorOut: 0b111} // 6.1.1
)

// payloadAt returns the position among the frame's bits of the payload's bit i.
func (f *Frame) payloadAt(i int) int {
	switch {
	case !f.Voice:
		return dataPayloadAt + i
	case i < voiceProtected:
		return 1 + i
	}
	return headBits + i - voiceProtected
}

func (f *Frame) asbAt() int {
	if f.Voice {
		return voiceASBAt
	}
	return dataASBAt
}

// spell writes the frame's bits, with their CRC.
func (f *Frame) spell(bits *[voiceBits]uint8) {
	for i := range 8 * len(f.Payload()) {
		bits[f.payloadAt(i)] = f.Octets[i/8] >> (i % 8) & 1
	}
	asbAt := f.asbAt()
	bits[0], bits[asbAt], bits[asbAt+1] = bitOf(!f.Voice), bitOf(f.X), bitOf(f.Y)
	if f.Voice {
		voiceCRC.Seal(bits[:headBits])
		return
	}
	bits[1], bits[2] = f.FN&1, f.FN>>1&1
	dataCRC.Seal(bits[:dataBits])
}

// readFrame is the reverse of spell, and reports whether the CRC holds.
func readFrame(bits *[voiceBits]uint8) (Frame, bool) {
	f := Frame{Voice: bits[0] == 0}
	if f.Voice && voiceCRC.Residue(bits[:headBits]) != 0 || !f.Voice && dataCRC.Residue(bits[:dataBits]) != 0 {
		return f, false
	}
	for i := range 8 * len(f.Payload()) {
		f.Octets[i/8] |= bits[f.payloadAt(i)] << (i % 8)
	}
	asbAt := f.asbAt()
	f.X, f.Y = bits[asbAt] == 1, bits[asbAt+1] == 1
	if !f.Voice {
		f.FN = bits[1] | bits[2]<<1
	}
	return f, true
}

func bitOf(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

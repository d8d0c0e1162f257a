package l3

import "github.com/trunkwave/trunkwave/phy/fec"

// Codec names a vocoder and the channel coding of its frames.
type Codec string

// The vocoders whose frames are reported.
const (
	// AMBE is AMBE+2 at half rate, as in DMR and NXDN: 72 bits for each 20 ms.
	AMBE Codec = "ambe+2"
	// ACELP is TETRA's: the 432 type-4 bits of a slot, for 60 ms.
	ACELP Codec = "acelp"
)

// VocoderFrames is a stretch of a call's digital speech. It is reported only on request,
// and never while the call is known to be encrypted. Its bits have no JSON form.
type VocoderFrames struct {
	Header
	// Call is the number of the call, set by the tracker.
	Call  int   `json:"call"`
	Codec Codec `json:"codec"`
	// Bits are whole frames as they were received, with their error correction.
	Bits []fec.Soft `json:"-"`
}

// Kind returns "vocoder".
func (*VocoderFrames) Kind() string { return "vocoder" }

// AMBE reports frames of that vocoder, if they are asked for.
func (r Reporter) AMBE(at Header, bits fec.Bits) {
	if r.Vocoder && len(bits) > 0 {
		frames := &VocoderFrames{Header: at, Codec: AMBE, Bits: make([]fec.Soft, len(bits))}
		fec.Soften(frames.Bits, bits)
		r.Emit(frames)
	}
}

// claim gives frames the number of their call, and reports whether that is clear speech.
func (t *Tracker) claim(e *VocoderFrames) bool {
	c := t.find(&Activity{Header: e.Header, Stage: Continued}, t.sites.of(&e.Header))
	if c == nil || c.info.Encrypted || c.info.Service != Voice {
		return false
	}
	e.Call = c.number
	return true
}

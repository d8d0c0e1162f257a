package l3

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Detail is how much a receiver reports. Each level includes those before it.
type Detail int

// The levels of detail.
const (
	Calls Detail = iota
	PDUs
	Blocks
)

// Reporter is where the monitor of one carrier sends what it sees. An event
// belongs to the reporter once it is sent, with all that it points to.
type Reporter struct {
	Detail Detail
	// Vocoder asks for [VocoderFrames].
	Vocoder bool
	Emit    func(Event)
	// Heard, if set, is told of every block, whatever the detail.
	Heard func(t float64, channel string)
}

// Block reports a block that passed its check, if the detail asks for it.
func (r Reporter) Block(at Header, channel string, bits fec.Bits, check Check) {
	if r.Heard != nil {
		r.Heard(at.T, channel)
	}
	if r.Detail >= Blocks {
		r.Emit(&Block{Header: at, Channel: channel, Hex: bits.Hex(), Check: check})
	}
}

// PDU reports a parsed message, if the detail asks for it. It keeps nothing
// of p.
func (r Reporter) PDU(at Header, p pdu.PDU) {
	if r.Detail >= PDUs {
		r.Emit(&PDU{Header: at, Name: p.Name(), Fields: pdu.Describe(p)})
	}
}

package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// heldSpeech is the traffic of one slot that waits for its call to be reported.
type heldSpeech struct {
	marker mac.UsageMarker
	bits   []fec.Soft
}

// Traffic takes a slot of a call, and reports it if vocoder frames are asked for.
func (m *Monitor) Traffic(t *mac.Traffic) {
	// mostSlots last twice as long as a slot's first sighting may be put off.
	const slotsPerSecond = 17
	const mostSlots = 2 * grantWait * slotsPerSecond
	index := t.TDMA.Slot - 1
	// What is left of a slot that was stolen from has a coding of its own (23.8.4).
	whole := slices.ContainsFunc(t.Soft[:len(t.Soft)/2], func(s fec.Soft) bool { return s != 0 })
	if !m.out.Vocoder || index < 0 || index >= len(m.slots) || !whole {
		return
	}
	use, held := &m.slots[index], &m.speech[index]
	if held.marker != t.Marker || float64(len(held.bits)/len(t.Soft)) > mostSlots {
		*held = heldSpeech{marker: t.Marker}
	}
	switch held.bits = append(held.bits, t.Soft...); {
	case use.ciphertext || m.callsHidden():
		held.bits = nil
	case use.sighted && use.marker == t.Marker:
		m.out.Emit(&l3.VocoderFrames{Header: l3.At(t.Time, t.TDMA.Slot), Codec: l3.ACELP, Bits: held.bits})
		held.bits = nil
	}
}

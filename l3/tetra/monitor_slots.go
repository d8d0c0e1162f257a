package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file follows the use of each slot, which ACCESS-ASSIGN tells in clear on
// any cell.

const (
	// steadyFrames is how often running a slot must announce a use. The AACH has
	// no CRC.
	steadyFrames = 3
	// grantWait is how many seconds traffic waits for signalling in clear to say
	// whose it is.
	grantWait = connectWait + 0.2
	// sightingPeriod is the seconds between reports of a slot in use, and slotHold
	// how long each lasts.
	sightingPeriod = 0.25
	slotHold       = 5.0

	channelReleased = "channel released"
)

// slotUse is the state of one slot.
type slotUse struct {
	// announced has been the slot's use for run frames.
	announced mac.UsageMarker
	run       int
	// marker is that of the call on the slot, also in its pauses, or Unallocated.
	marker     mac.UsageMarker
	sighted    bool
	nextReport float64
	ciphertext bool
}

func (m *Monitor) accessAssign(msg *mac.Message, p *mac.AccessAssign) {
	use, told := p.Downlink()
	index := msg.TDMA.Slot - 1
	if !told || index < 0 || index >= len(m.slots) {
		return
	}
	// A simplex call whose listeners are on other cells has only an uplink.
	if uplink, _ := p.Uplink(); uplink.Traffic() && !use.Traffic() {
		use = uplink
	}
	s := &m.slots[index]
	if use != s.announced {
		s.announced, s.run = use, 0
	}
	if s.run = min(s.run+1, steadyFrames); s.run < steadyFrames {
		return
	}
	paused := use == mac.AssignedControl || use == mac.CommonAndAssignedControl
	if use != s.marker && !paused {
		m.reassign(s, use)
	}
	// The slots of a multi-slot call are reported as its first.
	sameCall := func(earlier slotUse) bool { return earlier.marker == s.marker }
	if !s.marker.Traffic() || m.at.T < s.nextReport || slices.ContainsFunc(m.slots[:index], sameCall) {
		return
	}
	stage := l3.Traffic
	if paused && s.sighted {
		stage = l3.Continued
	}
	s.sighted, s.nextReport = true, m.at.T+sightingPeriod
	m.out.Emit(m.sighting(s, stage))
}

func (m *Monitor) reassign(s *slotUse, use mac.UsageMarker) {
	if s.sighted {
		end := m.sighting(s, l3.Released)
		end.Cause = channelReleased
		m.out.Emit(end)
	}
	*s = slotUse{announced: use, run: s.run, marker: use}
	if !m.callsHidden() {
		s.nextReport = m.at.T + grantWait
	}
}

// callsHidden reports whether the cell's calls are taken to be encrypted.
func (m *Monitor) callsHidden() bool { return m.cell.encrypts() && !m.cell.clearCalls }

// sighting is activity that names no call, only its marker.
func (m *Monitor) sighting(s *slotUse, stage l3.Stage) *l3.Activity {
	return &l3.Activity{Header: m.at, Stage: stage, Network: m.cell.key(), Hold: slotHold, CallInfo: l3.CallInfo{
		Service: l3.Voice, ChannelSlot: m.at.Slot, Encrypted: s.ciphertext || m.callsHidden(),
		Details: withMarker(nil, s.marker),
	}}
}

// ciphertext notes encrypted signalling within a call. Null PDUs, which have no
// address, carry the encryption bits on clear cells too.
func (m *Monitor) ciphertext(msg *mac.Message) {
	index := msg.TDMA.Slot - 1
	if m.cell.encrypts() && msg.Stolen && msg.Address.Kind != mac.NoAddress && index >= 0 && index < len(m.slots) {
		m.slots[index].ciphertext = true
	}
}

// markerField is the detail by which a [Joiner] learns an activity's usage marker.
const markerField = "usage_marker"

func withMarker(details pdu.Fields, marker mac.UsageMarker) pdu.Fields {
	if !marker.Traffic() {
		return details
	}
	return append(slices.Clip(details), pdu.IntField(markerField, marker))
}

func markerOf(a *l3.Activity) mac.UsageMarker {
	field, _ := a.Details.Get(markerField)
	return mac.UsageMarker(field.Int())
}

package tetra

import phy "github.com/trunkwave/trunkwave/phy/tetra"

// The TDMA structure (7.3.2).
const (
	slotsPerFrame      = 4
	framesPerMulti     = 18
	multisPerHyper     = 60
	slotsPerMultiframe = slotsPerFrame * framesPerMulti
	slotsPerHyperframe = slotsPerMultiframe * multisPerHyper
	// controlFrame never carries traffic (9.3.7).
	controlFrame = 18

	slotSeconds  = float64(phy.SlotBits) / phy.Rate
	frameSeconds = slotsPerFrame * slotSeconds
)

// TDMATime numbers a slot. The zero value means unknown.
type TDMATime struct {
	// Slot is 1 to 4, Frame 1 to 18 and Multiframe 1 to 60.
	Slot, Frame, Multiframe int
	// Hyperframe counts modulo 65536. It holds only if HasHyperframe is set, since
	// a cell need not broadcast it.
	Hyperframe    int
	HasHyperframe bool
}

// valid reports whether t numbers a slot.
func (t TDMATime) valid() bool {
	return t.Slot >= 1 && t.Slot <= slotsPerFrame && t.Frame >= 1 && t.Frame <= framesPerMulti &&
		t.Multiframe >= 1 && t.Multiframe <= multisPerHyper
}

// Add returns the time some slots later, or earlier for a negative count. An
// unknown time stays unknown.
func (t TDMATime) Add(slots int) TDMATime {
	if !t.valid() {
		return TDMATime{}
	}
	index := t.index() + slots
	within := (index%slotsPerHyperframe + slotsPerHyperframe) % slotsPerHyperframe
	if t.HasHyperframe {
		t.Hyperframe = (t.Hyperframe + (index-within)/slotsPerHyperframe) & 0xFFFF
	}
	t.Slot = within%slotsPerFrame + 1
	t.Frame = within/slotsPerFrame%framesPerMulti + 1
	t.Multiframe = within/slotsPerMultiframe + 1
	return t
}

// index counts slots from the start of the hyperframe.
func (t TDMATime) index() int {
	return (t.Multiframe-1)*slotsPerMultiframe + (t.Frame-1)*slotsPerFrame + t.Slot - 1
}

// sameSlot reports whether two times are equal but for the hyperframe.
func (t TDMATime) sameSlot(other TDMATime) bool {
	return t.valid() && other.valid() && t.index() == other.index()
}

// carriesBSCH reports whether the downlink slot has to hold a BSCH, and the first
// subslot of the uplink is for linearization (9.5.2).
func (t TDMATime) carriesBSCH() bool {
	return t.Frame == controlFrame && (t.Multiframe+t.Slot)%4 == 3
}

// carriesBNCH reports whether block 2 of the slot has to be a BNCH (9.5.2).
func (t TDMATime) carriesBNCH() bool {
	return t.Frame == controlFrame && (t.Multiframe+t.Slot)%4 == 1
}

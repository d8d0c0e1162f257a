package tetra

import "slices"

const (
	// withdrawLabel and keepLabels are no labels (23.4.1.2.3.2 and 23.4.1.2.3.3).
	withdrawLabel = 0
	keepLabels    = 1<<eventLabelBits - 1
	// labelSeconds is T.201. An assigned channel has no such limit, but there a
	// label may be reassigned from another carrier without our seeing it.
	labelSeconds = 30 * slotsPerMultiframe * slotSeconds
	maxLabels    = 128
)

// timeslots is a set of slots as in [ChannelAllocation].
type timeslots uint8

// timeslotOf is empty for an unknown slot.
func timeslotOf(t TDMATime) timeslots { return 1 << slotsPerFrame >> t.Slot & (1<<slotsPerFrame - 1) }

type label struct {
	value    uint16
	identity Address
	slots    timeslots
	used     float64
}

// labels holds the event labels that are valid on one carrier of a cell
// (23.4.1.2.3.1), least recently assigned first.
type labels []label

// assign gives an identity a label on some slots, in place of any that it had.
func (l *labels) assign(now float64, identity Address, value uint16, slots timeslots) {
	*l = slices.DeleteFunc(*l, func(old label) bool {
		return old.slots&slots != 0 && (old.identity == identity || old.value == value)
	})
	if value == withdrawLabel || slots == 0 {
		return
	}
	if len(*l) == maxLabels {
		*l = slices.Delete(*l, 0, 1)
	}
	*l = append(*l, label{value, identity, slots, now})
}

// move makes an identity's label from one set of slots valid on another.
func (l *labels) move(now float64, identity Address, from, to timeslots) {
	for _, old := range *l {
		if old.identity == identity && old.slots&from != 0 {
			l.assign(now, identity, old.value, to)
			return
		}
	}
}

// release forgets the labels of a channel that has closed.
func (l *labels) release(slots timeslots) {
	*l = slices.DeleteFunc(*l, func(old label) bool { return old.slots&slots != 0 })
}

// resolve replaces a known label by its identity.
func (l labels) resolve(now float64, a Address, slot timeslots) Address {
	if a.Kind != EventLabel {
		return a
	}
	for i, known := range l {
		if uint32(known.value) == a.Value && known.slots&slot != 0 && now-known.used <= labelSeconds {
			l[i].used = now
			return known.identity
		}
	}
	return a
}

// assignLabel notes an event label for the channel on which it is valid, if that
// is known to be on this carrier (23.4.1.2.3.1).
func assignLabel(o *origin, m *Message, value uint16) {
	cell, here := o.cell, timeslotOf(o.tdma)
	slots := here
	if m.Allocation != nil {
		slots = 0
		if cell.onMainCarrier && m.AllocationHz != 0 && m.AllocationHz == cell.band.DownlinkHz(cell.mainCarrier) {
			slots = timeslots(m.Allocation.Timeslots)
		}
	}
	if value == keepLabels {
		cell.labels.move(o.time, m.Address, here, slots)
	} else {
		cell.labels.assign(o.time, m.Address, value, slots)
	}
}

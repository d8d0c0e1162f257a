package tetra

// timeoutStepSlots is the unit of RADIO_DOWNLINK_TIMEOUT (table 21.65).
const timeoutStepSlots = 144

// watch is what a mobile knows of its channel from the AACH.
type watch struct {
	// assign is the latest ACCESS-ASSIGN.
	assign     AccessAssign
	assignedAt TDMATime
	// counter is the radio downlink counter, which starts at timeout unless that is 0.
	counter, timeout int
	// foreign counts the slots running that were marked for another use.
	foreign int
	// These hold for frames 1 to 17, by the latest of them.
	downlinkTraffic, uplinkTraffic bool
}

// supervise judges the channel by the slot's AACH, and reports whether the mobile is
// still on it.
func (m *Mobile) supervise(t TDMATime) bool {
	const n208, n210 = 3, 4
	w, slots := &m.watch, slotsPerFrame
	if m.sleep.started && m.sleep.awake == 0 {
		slots *= m.sleep.group.period()
	}
	if !w.assignedAt.sameSlot(t) {
		if w.counter -= slots * n210; w.counter < 0 && w.timeout > 0 {
			m.config.DownlinkFailed()
			return false
		}
		return true
	}
	w.counter = min(w.counter+slots, w.timeout)
	if m.at == m.control || t.Frame == controlFrame {
		return true
	}
	downlink, _ := w.assign.Downlink()
	uplink, _ := w.assign.Uplink()
	w.downlinkTraffic, w.uplinkTraffic = downlink.Traffic(), uplink.Traffic() && uplink == m.at.marker
	if w.foreign++; downlink == m.at.marker || downlink == AssignedControl || downlink == CommonAndAssignedControl {
		w.foreign = 0
	}
	if w.foreign < n208 {
		return true
	}
	if m.move != nil {
		m.enter(m.move.to)
	} else {
		m.Quit()
		m.config.ChannelLost()
	}
	return false
}

// accessFields returns the base frame length of each subslot for access code A. A
// subslot that the mobile may not use is reserved (23.5.1.4.2).
func (m *Mobile) accessFields(t TDMATime) (fields [2]uint8) {
	a := &m.watch.assign
	_, uplinkMarked := a.Uplink()
	closedHeader := uint8(headerCommon)
	if m.at == m.control {
		closedHeader = headerAssigned
	}
	if !m.watch.assignedAt.sameSlot(t) || uplinkMarked || a.Header == closedHeader {
		return fields
	}
	if fields = [2]uint8{a.Field1, a.Field2}; a.field1IsMarker() {
		if fields = [2]uint8{a.Field2, reservedSubslot}; a.Field2&15 >= ongoingFrame {
			fields[1] = a.Field2&^15 | ongoingFrame
		}
	}
	for i, field := range fields {
		if otherCode := field>>4 != 0; otherCode || field == clchSubslot {
			fields[i] = reservedSubslot
		}
	}
	return fields
}

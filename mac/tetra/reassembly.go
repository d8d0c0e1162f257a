package tetra

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// maxSDUBits is N.202.
	maxSDUBits = 2632
	// maxIdleSlots is N.203, which annex B puts at 4 or more.
	maxIdleSlots = 18
	// uplinkWaitSeconds is T.206, after which a mobile gives up waiting for a grant.
	uplinkWaitSeconds = 18 * frameSeconds
	maxUplinkMessages = 8
)

// fragments is a TM-SDU being reconstructed (23.4.3.1).
//
// Fragments have neither number nor address, and most messages no FCS, so joining
// the wrong ones would make a message that was not sent. Where that is possible
// the message is doubtful, and is believed only if it has an FCS.
type fragments struct {
	open, doubtful bool
	first          envelope
	bits           fec.Bits
	// later counts the fragments after the first.
	later int
	// idle counts a downlink channel's slots since the last fragment.
	idle int
	// heard is the time of the last fragment.
	heard float64
}

func (f *fragments) start(now float64, first envelope, bits fec.Bits) {
	*f = fragments{open: true, first: first, bits: append(f.bits[:0], bits...), heard: now}
}

func (f *fragments) add(now float64, bits fec.Bits) {
	if len(f.bits)+len(bits) > maxSDUBits {
		f.open = false
		return
	}
	f.bits, f.heard, f.idle = append(f.bits, bits...), now, 0
	f.later++
}

// certain reports whether the next fragment belongs to a first one that we have.
func (f *fragments) certain() bool { return f != nil && f.open && !f.doubtful }

// tick counts one signalling slot of a downlink channel.
func (f *fragments) tick() {
	if f.idle++; f.idle > maxIdleSlots {
		f.open = false
	}
}

// fillsReservation reports whether an uplink message had as many fragments as its
// first asked room for (23.4.2.1.2), which shows that none was missed.
func (f *fragments) fillsReservation(last Channel) bool {
	asked := f.first.reservation
	if asked == 0 || last == SCHHU {
		return asked == 0 && f.later == 1
	}
	// A requirement is rounded up to the next value of the table. Between values, a
	// loss would not show.
	return f.later == reservedSlots[asked]
}

// uplinkMessages holds the messages that mobiles are in the middle of. Without the
// downlink's grants, only timing ties a fragment to one of them.
type uplinkMessages [maxUplinkMessages]fragments

// sameTimeslot reports whether bursts that start at two times may be in the same
// timeslot, in either subslot.
func sameTimeslot(a, b float64) bool {
	return math.Abs(math.Remainder(a-b, frameSeconds)) < 0.6*slotSeconds
}

// waiting reports whether a burst could continue f.
func (f *fragments) waiting(now float64) bool {
	return f.open && now-f.heard <= uplinkWaitSeconds && sameTimeslot(now, f.heard)
}

// start opens a message. One that shares its timeslot with another mobile's makes
// both doubtful.
func (u *uplinkMessages) start(now float64, first envelope, bits fec.Bits) {
	place, contested := &u[0], false
	for i := range u {
		f := &u[i]
		if f.first.address == first.address || now-f.heard > uplinkWaitSeconds {
			f.open = false
		}
		if f.waiting(now) {
			f.doubtful, contested = true, true
		}
		if place.open && (!f.open || f.heard < place.heard) {
			place = f
		}
	}
	place.start(now, first, bits)
	place.doubtful = contested
}

// continued returns the message that a later fragment most likely belongs to: the
// one that has waited longest. It returns nil if there is none.
func (u *uplinkMessages) continued(now float64) *fragments {
	var found *fragments
	for i := range u {
		if f := &u[i]; f.waiting(now) && (found == nil || f.heard < found.heard) {
			found = f
		}
	}
	return found
}

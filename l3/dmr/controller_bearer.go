package dmr

import (
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// lateEntrySeconds lies between the grants that draw radios into a running call.
const lateEntrySeconds = 1

// bearer is a logical channel of a site.
type bearer struct {
	Tuning
	cell *cell
	// promised says that the control channel is moving here.
	failed, promised bool
	payloadState
}

type payloadState struct {
	call *call
	// talking says that talker's speech is coming in, and is expected until busyUntil.
	talking   bool
	talker    Address
	busyUntil float64

	queue []*relayed
	// terminator is the LC of the last speech, and fillers counts what has been sent
	// for want of anything else.
	terminator  *VoiceUser
	fillers     int
	lateEntryAt float64
}

// relayed is one transmission, or else a speech item that is sent as it comes in.
type relayed struct {
	whole *Transmission

	lc            *VoiceUser
	speech        fec.Bits
	open, started bool
}

func (b *bearer) isControl() bool  { return b == b.cell.control }
func (b *bearer) free() bool       { return b.call == nil && !b.failed && !b.promised && !b.isControl() }
func (b *bearer) mayControl() bool { return b.free() && b.Slot == 1 }

// busy also covers speech from another site, so that a radio here waits its turn.
func (b *bearer) busy() bool {
	return b.cell.network.now < b.busyUntil || !b.talking && b.relaysSpeech() && !b.call.Kind.duplex()
}

func (b *bearer) occupy(frames int) { b.busyUntil = b.cell.network.now + float64(frames)*frameSeconds }

func (b *bearer) relaysSpeech() bool { return len(b.queue) > 0 && b.queue[len(b.queue)-1].open }

// freeBearers returns one, or nil. A duplex call takes both of a channel, since offset
// timing in one slot would collide with aligned timing in the other.
func (c *cell) freeBearers(duplex bool) []*bearer {
	for i, b := range c.bearers {
		switch {
		case !b.free():
		case !duplex:
			return c.bearers[i : i+1]
		case b.Slot == 1 && c.bearers[i+1].free():
			return c.bearers[i : i+2]
		}
	}
	return nil
}

func (c *cell) leastUrgentCall() (least *call) {
	for _, b := range c.bearers {
		if b.call != nil && (least == nil || b.call.urgency() < least.urgency()) {
			least = b.call
		}
	}
	return least
}

// lateEntryGrant returns a grant if one is due (6.6.2.4.1).
func (b *bearer) lateEntryGrant() *Grant {
	now := b.cell.network.now
	if b.call == nil || b.call.Kind != GroupVoiceService || !b.call.machine.In(stActive) || now < b.lateEntryAt {
		return nil
	}
	grant := b.call.grantFor(b)
	grant.LateEntry, b.lateEntryAt = true, now+lateEntrySeconds
	return grant
}

func (b *bearer) enqueue(t *Transmission) {
	addressed := *t
	addressed.To, addressed.Group = b.addressee()
	b.queue = append(b.queue, &relayed{whole: &addressed})
}

func (b *bearer) addressee() (Address, bool) {
	if grant := b.call.grantFor(b); grant != nil && (b.call.Kind.toGroup() || b.call.Kind.duplex()) {
		return grant.Target, b.call.Kind.toGroup()
	}
	return addressNull, false
}

// nextOnPayload follows 6.6.1.6.2.0.
func (b *bearer) nextOnPayload() *Transmission {
	if b.call == nil {
		return nil
	}
	// A superframe starts once all of it has come in.
	if len(b.queue) == 0 || b.queue[0].open && !b.queue[0].started && len(b.queue[0].speech) < superframeBits {
		return b.filler()
	}
	item := b.queue[0]
	if item.whole != nil {
		b.queue = b.queue[1:]
		return item.whole
	}
	t := &Transmission{PDU: item.lc, To: item.lc.Target, Group: !item.lc.Private}
	switch {
	case !item.started:
		t.kind, item.started = mac.VoiceHeader, true
	case item.open || len(item.speech) > 0:
		t.kind, t.speech, t.Routine = mac.EmbeddedLC, takeSuperframe(&item.speech), true
	default:
		t.kind, b.queue, b.terminator = mac.Terminator, b.queue[1:], item.lc
	}
	return t
}

// filler is P_PROTECT, by turns with terminators once someone has talked (6.6.2.3.1.5).
func (b *bearer) filler() *Transmission {
	if b.call.machine.In(stClearing) {
		return nil
	}
	if b.fillers++; b.terminator != nil && b.fillers%2 == 0 {
		return &Transmission{kind: mac.Terminator, PDU: b.terminator, Routine: true}
	}
	return &Transmission{PDU: &Protect{Kind: protectParked, Group: b.call.Kind.toGroup(), Parties: b.call.Parties}, Routine: true}
}

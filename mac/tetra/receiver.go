package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// Block is the type-1 bits of one block of a logical channel.
type Block struct {
	Channel Channel
	Bits    fec.Bits
}

// Traffic is a downlink slot of a call.
type Traffic struct {
	Time   float64
	TDMA   TDMATime
	Marker UsageMarker
	// Soft is the 432 type-4 bits, with a stolen half erased. Nothing checks them,
	// and they are ciphertext if the call is encrypted.
	Soft []fec.Soft
}

// Handler takes what a [Receiver] decodes, in time order. Any function may be nil.
// What it is given is valid only during the call.
type Handler struct {
	// Block gets each block that passed its check, before its messages. The slot is
	// 0 if unknown.
	Block   func(time float64, slot int, b Block)
	Message func(*Message)
	Traffic func(*Traffic)
}

// Counts says how far bursts got.
type Counts struct {
	// Syncs counts those with a good block, and others that keep step with the
	// slots, as noise does not.
	Syncs, Blocks, FailedBlocks int
}

const (
	// holdSeconds is how long a burst waits for its scrambling code or its number:
	// three chances of a BSCH.
	holdSeconds = 3*slotsPerMultiframe*slotSeconds + frameSeconds
	maxHeld     = 512
	// maxUplinkCodes bounds the work on each uplink burst.
	maxUplinkCodes = 32
)

// Receiver is the receiving side of layer 2 for one carrier, which may be a
// downlink, an uplink or in Direct Mode.
type Receiver struct {
	handler Handler
	coder   coder
	upper   upperMAC
	counts  Counts
	// rejected is the slots that the latest rejected bursts would imply.
	rejected [4]grid
	// proven counts blocks with a CRC, and one that is proof by itself twice.
	proven int

	downlink downlink
	uplink   uplink
	// direct is set once a Direct Mode burst has been decoded.
	direct bool
	// held is the bursts that wait for a BSCH or for an uplink's cell, oldest first.
	held []phy.Burst

	// Scratch space for the burst in hand.
	origin origin
	stolen fragments
}

// NewReceiver returns a receiver that knows no cell yet.
func NewReceiver(h Handler) *Receiver {
	if h.Block == nil {
		h.Block = func(float64, int, Block) {}
	}
	if h.Message == nil {
		h.Message = func(*Message) {}
	}
	return &Receiver{handler: h, upper: upperMAC{deliver: h.Message}}
}

// Burst decodes the next burst from a [phy.Framer].
func (r *Receiver) Burst(b *phy.Burst) phy.Verdict {
	r.Advance(b.Time)
	verdict := phy.Rejected
	if b.Training == phy.Synchronization || b.Rival == phy.Synchronization {
		verdict = r.syncBurst(b)
	}
	switch {
	case verdict != phy.Rejected:
	case len(r.downlink.codes) > 0:
		verdict = r.downlinkBurst(b)
	case r.uplinkBurst(b):
		r.held, verdict = r.held[:0], phy.Isolated
	case !r.direct && r.uplink.last == nil:
		r.hold(b)
	}
	r.count(b, verdict)
	return verdict
}

func (r *Receiver) count(b *phy.Burst, verdict phy.Verdict) {
	const nearSeconds = 1.5 * frameSeconds
	if verdict != phy.Rejected {
		r.counts.Syncs++
		return
	}
	// A tracked burst without a training sequence comes again if the search finds one.
	if b.Tracked && !b.Seen || b.Training == phy.Extended {
		return
	}
	inStep := b.Tracked || slices.ContainsFunc(r.rejected[:], func(earlier grid) bool {
		_, ok := earlier.locate(b.Time)
		return ok && b.Time-earlier.time < nearSeconds
	})
	copy(r.rejected[1:], r.rejected[:])
	r.rejected[0].fix(0, b.Time)
	if inStep {
		r.counts.Syncs++
		if len(r.downlink.codes) > 0 || b.Training == phy.Synchronization {
			r.counts.FailedBlocks++
		}
	}
}

// Advance tells the receiver that no burst will start before a time, so that it
// stops waiting for what has not come.
func (r *Receiver) Advance(now float64) {
	r.retryUplink()
	expired := 0
	for expired < len(r.held) && (r.held[expired].Time < now-holdSeconds || len(r.held)-expired >= maxHeld) {
		expired++
	}
	r.release(expired)
}

// Flush decodes the bursts that are still waiting, as far as it can.
func (r *Receiver) Flush() {
	r.retryUplink()
	r.release(len(r.held))
}

func (r *Receiver) hold(b *phy.Burst) { r.held = append(r.held, b.Clone()) }

// release decodes the oldest of the held bursts if they lie on a downlink's slots,
// and drops them.
func (r *Receiver) release(count int) {
	for i := range r.held[:count] {
		r.heldDownlinkBurst(&r.held[i])
	}
	r.held = slices.Delete(r.held, 0, count)
}

// Waiting returns the time of the oldest burst that may yet be reported.
func (r *Receiver) Waiting() (since float64, waiting bool) {
	if len(r.held) == 0 {
		return 0, false
	}
	return r.held[0].Time, true
}

// Confirmed reports whether the blocks so far leave no doubt that this is TETRA.
func (r *Receiver) Confirmed() bool { return r.proven >= 2 }

// Counts returns the counts so far.
func (r *Receiver) Counts() Counts { return r.counts }

// report hands up a block that passed its check.
func (r *Receiver) report(time float64, slot int, d *decoded) {
	r.counts.Blocks++
	if d.channel != AACH && !r.Confirmed() {
		if r.proven++; d.evidence >= soleEvidence {
			r.proven++
		}
	}
	r.handler.Block(time, slot, Block{d.channel, d.bits()})
}

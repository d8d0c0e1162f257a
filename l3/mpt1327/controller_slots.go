package mpt1327

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// How this controller runs its control channel, which the standard leaves open.
const (
	// shortestFrame and longestFrame are in slots.
	shortestFrame, longestFrame = 3, 32
	// answerWT gives the controller ten slots in which to answer.
	answerWT = 6
	// settleSlots let radios find a channel before anything is said to them (clause 6.1.1).
	settleSlots      = 6
	broadcastSeconds = 1
	// alohaFill is the address of an Aloha for everyone: bit reversals.
	alohaFill = 127<<identBits | 0b1010101010101
)

// letter is a message that waits for a slot.
type letter struct {
	Transmission
	urgent bool
	// answerSlots are to be kept for the answer.
	answerSlots int
	// owner may withdraw it, and onSent is told when the slot after it starts.
	owner  *withdrawal
	onSent func(nextSlot float64)
}

// withdrawal ties letters to their sender. It has a size so that no two are equal.
type withdrawal struct{ _ byte }

// controlChannel is the state of the forward control channel (clause 7.2).
type controlChannel struct {
	number, movingTo int
	outbox           []letter
	invitation       Aloha
	// reserved counts the slots still to be withdrawn for an answer.
	reserved int

	// frame is the length of the last frame, and clashes are the times of recent ones.
	frame   int
	clashes []float64
	// These are times of slots: the next that follows on, the first after settling,
	// the first that may mark a frame, and the first for a broadcast.
	nextAt, settledAt, frameAt, broadcastAt float64
	broadcasts                              int
	described                               bool
}

func newControlChannel(number int) controlChannel {
	return controlChannel{number: number, frame: shortestFrame, invitation: Aloha{Address: alohaFill}, nextAt: math.Inf(-1)}
}

// post queues each copy of a letter.
func (k *controlChannel) post(l letter) {
	at := len(k.outbox)
	if l.urgent {
		at = 0
		for at < len(k.outbox) && k.outbox[at].urgent {
			at++
		}
	}
	copies := max(1, l.Copies)
	l.Copies = 1
	k.outbox = slices.Insert(k.outbox, at, slices.Repeat([]letter{l}, copies)...)
}

func (k *controlChannel) withdraw(owner *withdrawal) {
	k.outbox = slices.DeleteFunc(k.outbox, func(l letter) bool { return l.owner == owner })
}

// Controls reports whether a channel is to carry slots now.
func (c *Controller) Controls(channel int) bool {
	return channel == c.control.number && !c.InTraffic(channel)
}

// Garbled says that a message on a channel's uplink could not be read, which is
// taken for a clash.
func (c *Controller) Garbled(channel int) {
	if c.Controls(channel) {
		c.control.clashes = append(c.control.clashes, c.now)
	}
}

// Next returns the message of the control channel's slot that starts at a time.
func (c *Controller) Next(start float64) Transmission {
	k := &c.control
	if change(&k.described, true) {
		c.out.Event(&l3.System{ID: c.config.System.id(), Variant: "MPT 1327"})
	}
	// Comparing the middles of slots makes rounding harmless.
	middle := start + slotSeconds/2
	if start > k.nextAt+codewordSeconds {
		k.settledAt, k.frameAt, k.reserved = start+settleSlots*slotSeconds, start, 0
	}
	l := letter{Transmission: Transmission{PDU: c.aloha(k.invitation), Copies: 1, Routine: true}}
	switch {
	case k.reserved > 0:
		k.reserved--
		l.PDU = &AHY{} // clause 7.2.5
	case middle < k.settledAt:
	case len(k.outbox) > 0:
		l, k.outbox = k.outbox[0], k.outbox[1:]
		k.reserved = max(0, l.answerSlots-1)
	case middle > k.broadcastAt && middle < k.frameAt:
		l.PDU, k.broadcastAt = c.nextBroadcast(), start+broadcastSeconds
	}
	if middle > k.frameAt {
		l.PDU = k.markFrame(l.PDU, start)
	}
	k.nextAt = start + float64(slotsFor(codewords(l.PDU)))*slotSeconds
	if l.onSent != nil {
		l.onSent(k.nextAt)
	}
	return l.Transmission
}

func (c *Controller) aloha(a Aloha) *Aloha {
	a.Channel4, a.Wait = uint8(c.control.number%16), answerWT
	if c.fallBack {
		a.Kind = ALHF
	}
	return &a
}

// wantedFrame has room for the radios whose requests have clashed, and which will
// try again once their wait is over.
func (k *controlChannel) wantedFrame(now float64) int {
	const radiosInAClash = 3
	since := now - float64(k.frame+waitSlots[answerWT]+shortestFrame)*slotSeconds
	k.clashes = slices.DeleteFunc(k.clashes, func(at float64) bool { return at < since })
	return min(longestFrame, shortestFrame+radiosInAClash*len(k.clashes))
}

// markFrame returns the message with an Aloha number, if it can take one (clause 7.2.1).
func (k *controlChannel) markFrame(message pdu.PDU, start float64) pdu.PDU {
	wanted := k.wantedFrame(start)
	number := func(lengths []int) uint8 {
		i, _ := slices.BinarySearch(lengths, wanted)
		k.frame, k.frameAt = lengths[i], start+float64(lengths[i])*slotSeconds
		return uint8(i)
	}
	switch p := message.(type) {
	case *Aloha:
		if p.Frame == 0 {
			p.Frame = number(frameSlots[:])
		}
	case *Ack:
		if marked := *p; codewords(p) == 1 {
			marked.Frame = number(frameSlots[:])
			return &marked
		}
	case *GTC:
		if marked := *p; wanted <= gtcFrameSlots[len(gtcFrameSlots)-1] {
			marked.Frame = number(gtcFrameSlots[:])
			return &marked
		}
	}
	return message
}

// nextBroadcast takes the site's parameters and its neighbours in turn.
func (c *Controller) nextBroadcast() *BCAST {
	config, own := &c.config, 2
	turn := c.control.broadcasts % (own + len(config.Adjacent))
	c.control.broadcasts++
	switch turn {
	case 0:
		return &BCAST{Topic: RegistrationRules, System: config.System, Registration: config.Registration}
	case 1:
		return &BCAST{Topic: CallMaintenance, System: config.System, Maintenance: config.Maintenance}
	}
	neighbour := config.Adjacent[turn-own]
	return &BCAST{Topic: AdjacentSite, System: neighbour.System, Channel: neighbour.Channel, Site: uint8(turn - own + 1)}
}

package mpt1327

import (
	"math"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// invitation is what the last Aloha said.
type invitation struct {
	kind    AlohaKind
	address Address
	mask    uint8
	wait    int
}

// newInvitation is what a radio assumes on a new channel (clause 7.3.2, and NW of
// MPT 1343 appendix B).
func newInvitation() invitation { return invitation{kind: ALHX, wait: 5} }

func (i *invitation) learn(p *Aloha) { *i = invitation{p.Kind, p.Address, p.Mask, waitSlots[p.Wait]} }

// invites is clause 7.3.2, and for ALHF MPT 1343 clause 13.4.1.
func (k AlohaKind) invites(request pdu.PDU) bool {
	switch request.(type) {
	case *RQE:
		return true
	case *RQR:
		return k != ALHE && k != ALHX && k != ALHF
	case *RQS:
		return k != ALHE && k != ALHR && k != ALHD
	}
	return k != ALHE && k != ALHR
}

const (
	awaitingFrame    fsm.State = "awaiting frame"
	awaitingSlot     fsm.State = "awaiting slot"
	awaitingResponse fsm.State = "awaiting response"

	accessWanted  fsm.Event = "request"
	frameMarked   fsm.Event = "frame"
	slotOpen      fsm.Event = "slot"
	slotWithdrawn fsm.Event = "slot withdrawn"
	demanded      fsm.Event = "Aloha with M=20"
	accessOver    fsm.Event = "done"
	expiryWAIT    fsm.Event = "WAIT"
	expiryTC      fsm.Event = "TC"
)

var accessing = fsm.In(awaitingFrame, awaitingSlot, awaitingResponse)

var accessTable = fsm.Table[*access, Reception]{Name: "random access", Initial: idle, Rows: []fsm.Row[*access, Reception]{
	{On: accessWanted, To: awaitingFrame},
	{From: fsm.In(awaitingFrame), On: frameMarked, If: (*access).mayChoose, To: awaitingSlot, Do: (*access).choose},
	{From: fsm.In(awaitingSlot), On: slotOpen, If: (*access).isChosen, To: awaitingResponse, Do: (*access).send},
	{From: fsm.In(awaitingSlot), On: slotWithdrawn, To: awaitingFrame},
	{From: accessing, On: demanded, If: (*access).invited, To: awaitingResponse, Do: (*access).send},
	{From: fsm.In(awaitingResponse), On: expiryWAIT, If: (*access).mayRetry, To: awaitingFrame},
	{From: fsm.In(awaitingResponse), On: expiryWAIT, To: idle, Do: (*access).giveUp},
	{From: accessing, On: expiryTC, To: idle, Do: (*access).giveUp},
	{From: accessing, On: accessOver, To: idle},
}}

// access sends one request by the random access protocol (clause 7.3).
type access struct {
	*fsm.Machine[*access, Reception]
	radio *Radio
	// onSend is called at each transmission, and onFailure when no more will follow.
	onSend, onFailure func()

	request   pdu.PDU
	triesLeft int
	// chosen is the start of the chosen slot, and frameEnd the end of its frame.
	chosen, frameEnd float64
}

func newAccess(r *Radio, onSend, onFailure func()) *access {
	a := &access{radio: r, onSend: onSend, onFailure: onFailure}
	a.Machine = accessTable.New(a, r.out, 0)
	return a
}

func (a *access) start(request pdu.PDU) {
	config := &a.radio.config
	a.request, a.triesLeft = request, config.NR
	if a.isEmergency() {
		a.triesLeft = config.NE
	}
	a.Fire(accessWanted, Reception{})
	if a.radio.hunt.fallBack {
		a.Start(expiryTC, config.TX)
	} else {
		a.Start(expiryTC, config.TC)
	}
}

func (a *access) stop() { a.Fire(accessOver, Reception{}) }

func (a *access) isEmergency() bool {
	_, is := a.request.(*RQE)
	return is
}

// demand sends the request at once if an Aloha that names the radio invites it.
func (a *access) demand(m Reception) bool { return a.Fire(demanded, m) }

// hear takes each message of the control channel. One with data codewords leaves no
// slot open: what its flags allow is known only when the slots have begun.
func (a *access) hear(m Reception) {
	if a.In(idle) || m.Codewords > 1 {
		return
	}
	if frameLength(m.PDU) > 0 {
		a.Fire(frameMarked, m)
	}
	if a.leavesOpen(m.PDU) {
		a.Fire(slotOpen, m)
	}
}

func frameLength(message pdu.PDU) int {
	switch p := message.(type) {
	case *Aloha:
		return frameSlots[p.Frame]
	case *Ack:
		return frameSlots[p.Frame]
	case *GTC:
		return gtcFrameSlots[p.Frame]
	}
	return 0
}

// leavesOpen reports whether a message lets the next slot be used (clause 7.3.6).
func (a *access) leavesOpen(message pdu.PDU) bool {
	switch p := message.(type) {
	case *Aloha:
		return p.Mask != individualMask || a.radio.selectedBy(p.Address, p.Mask)
	case *Ack, *GTC, *MARK, *MOVE, *BCAST:
		return true
	}
	return false
}

func (a *access) invited(Reception) bool {
	return a.radio.invitation.kind.invites(a.request) && a.radio.maySend(a.request)
}

// mayChoose applies clauses 7.3.1, 7.3.2 and 7.3.5.
func (a *access) mayChoose(m Reception) bool {
	i := a.radio.invitation
	return m.End() > a.frameEnd-slotSeconds/2 && a.invited(m) &&
		(a.radio.selectedBy(i.address, i.mask) || a.isEmergency() && i.mask < individualMask)
}

func (a *access) choose(m Reception) {
	length := frameLength(m.PDU)
	a.chosen, a.frameEnd = m.End()+float64(a.radio.rng.IntN(length))*slotSeconds, m.End()+float64(length)*slotSeconds
	a.StartInState(slotWithdrawn, a.chosen+0.6*slotSeconds-a.Now())
}

func (a *access) isChosen(m Reception) bool {
	return math.Abs(m.End()-a.chosen) < codewordSeconds/2 && a.radio.maySend(a.request)
}

// send times its wait so that the last slot in which an answer is due may also mark
// the next frame (clause 7.3.8).
func (a *access) send(m Reception) {
	a.radio.reply(m, a.request)
	a.triesLeft--
	a.StartInState(expiryWAIT, m.End()+(float64(a.radio.invitation.wait)+1.5)*slotSeconds-a.Now())
	a.onSend()
}

func (a *access) mayRetry(Reception) bool { return a.triesLeft > 0 }
func (a *access) giveUp(Reception)        { a.onFailure() }

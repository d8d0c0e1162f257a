package tetra

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds a radio's transmission control (14.5.1.2.1 and 14.5.2.2.1).

const (
	floorReceiving    fsm.State = "ACTIVE-RX"
	floorDemanded     fsm.State = "TX-DEMANDED"
	floorQueued       fsm.State = "TX-QUEUED"
	floorTransmitting fsm.State = "ACTIVE-TX"
	floorHeld         fsm.State = "TX-WAITING"
	floorCeasing      fsm.State = "TX-CEASING"

	askedAtSetup     fsm.Event = "request to transmit"
	demandRequest    fsm.Event = "TNCC-TX demand"
	ceaseRequest     fsm.Event = "TNCC-TX cease"
	floorGranted     fsm.Event = "granted"
	floorInQueue     fsm.Event = "queued"
	floorRefused     fsm.Event = "not granted"
	floorInterrupted fsm.Event = "interrupted"
	floorCeased      fsm.Event = "ceased"
	floorSuspended   fsm.Event = "D-TX WAIT"
	floorResumed     fsm.Event = "D-TX CONTINUE"
	callOver         fsm.Event = "call ended"
	t311             fsm.Event = "T311"
)

var floorAsked = fsm.In(floorDemanded, floorQueued)

var floorTable = fsm.Table[*Radio, input]{Name: "TX", Initial: floorReceiving, Rows: []radioRow{
	{On: askedAtSetup, To: floorDemanded},
	{From: fsm.In(floorReceiving, floorCeasing), On: demandRequest, To: floorDemanded, Do: (*Radio).demandFloor},
	{From: floorAsked, On: floorGranted, To: floorTransmitting, Do: (*Radio).startTalking},
	{From: fsm.In(floorDemanded), On: floorInQueue, To: floorQueued},
	{From: floorAsked, On: floorRefused, To: floorReceiving, Do: endTurn("not granted")},
	{From: fsm.In(floorDemanded), On: transferFailed, To: floorReceiving, Do: endTurn("")},
	{From: floorAsked, On: ceaseRequest, To: floorCeasing, Do: ceaseFor("withdrawn")},
	{From: fsm.In(floorReceiving), On: floorGranted, To: floorCeasing, Do: ceaseFor("")},

	{From: fsm.In(floorTransmitting, floorHeld), On: ceaseRequest, To: floorCeasing, Do: ceaseFor("ceased")},
	{From: fsm.In(floorTransmitting), On: t311, To: floorCeasing, Do: ceaseFor(causeTimer.String())},
	{From: fsm.In(floorCeasing), On: floorCeased, To: floorReceiving, Do: (*Radio).ceased},
	{From: fsm.In(floorTransmitting, floorHeld), On: floorInterrupted, To: floorReceiving, Do: endTurn("interrupted")},

	{From: fsm.In(floorTransmitting), On: floorSuspended, To: floorHeld, Do: (*Radio).stopTalking},
	{From: fsm.In(floorHeld), On: floorResumed, To: floorTransmitting, Do: (*Radio).startTalking},
	{From: fsm.In(floorHeld), On: floorGranted, To: floorTransmitting, Do: (*Radio).startTalking},
	{From: fsm.In(floorTransmitting), On: mleBreak, To: floorDemanded, Do: (*Radio).stopTalking},
	{From: fsm.In(floorQueued, floorHeld), On: mleBreak, To: floorDemanded},
	{On: callOver, To: floorReceiving, Do: endTurn("")},
}}

// TalkOptions are the choices for a turn that a [station.Request] does not hold.
type TalkOptions struct {
	// Priority is from 0 to 3, and interrupts a talker from 2. An emergency has 3.
	Priority uint8
	Speech   Speech
}

// turn is one transmission that the user wants.
type turn struct {
	request  *station.Request
	priority uint8
	// left is the seconds still to talk, as of since.
	left, since float64
	speech      Speech
	sent        int
}

// Talk asks to transmit in the radio's call, for the request's seconds.
func (r *Radio) Talk(request *station.Request, options TalkOptions) {
	const emergencyDemand = 3
	if request.Emergency {
		options.Priority = emergencyDemand
	}
	switch {
	case !r.cc.In(ccEstablished...):
		request.Fail("no call")
	case r.call.requestsForbidden:
		request.Fail("requests to transmit are not allowed")
	case !r.floor.In(floorReceiving, floorCeasing):
		request.Fail("busy")
	default:
		r.turn = turn{request: request, priority: options.Priority, left: request.Seconds, speech: options.Speech}
		r.floor.Fire(demandRequest, input{})
	}
}

// Unkey ends a transmission early, or withdraws the request for one.
func (r *Radio) Unkey(request *station.Request) {
	if r.cc.In(ccEstablished...) && r.floor.Fire(ceaseRequest, input{}) {
		request.Succeed()
	} else {
		request.Fail("not transmitting")
	}
}

func (r *Radio) demandFloor(input) {
	c, request := r.call, r.turn.request
	r.link.Talk(nil)
	r.cc.Stop(releaseRequest)
	r.send("U-TX DEMAND", &uTxDemand{callHeader: callHeader{c.id}, priority: r.turn.priority}, mac.Outgoing{
		Emergency: request != nil && request.Emergency,
		Done:      ifLost(r.floor, func() bool { return r.cc.In(ccEstablished...) && r.turn.request == request }),
	})
}

// obey takes a transmission grant that is meant for this radio.
func (r *Radio) obey(f floor) {
	r.call.requestsForbidden = f.requestsForbidden
	switch f.grant {
	case grantedToYou:
		r.floor.Fire(floorGranted, input{})
	case requestQueued:
		r.floor.Fire(floorInQueue, input{})
	case notGranted:
		r.floor.Fire(floorRefused, input{})
	case grantedToAnother:
		r.floor.Fire(floorCeased, input{})
		r.cc.Stop(releaseRequest)
	}
}

func (r *Radio) floorGiven(in input) {
	p := in.body.(*dTxGranted)
	// What is said to the group does not concern its talker.
	if !r.individual(in.msg) && (p.floor.grant != grantedToAnother || p.talker.value.ssi == r.config.SSI) {
		return
	}
	r.link.Follow(in.msg)
	r.obey(p.floor)
}

func (r *Radio) floorTaken(in input) {
	if !r.individual(in.msg) {
		return
	}
	if r.floor.Fire(floorInterrupted, input{}); in.body.(*dTxGranted).floor.grant != grantedToAnother {
		r.awaitSilence()
	}
}

func (r *Radio) floorFreed(in input) {
	r.call.requestsForbidden = in.body.(*dTxCeased).requestsForbidden
	if r.floor.Fire(floorCeased, input{}); r.floor.In(floorReceiving) {
		r.awaitSilence()
	}
}

// awaitSilence has the caller of an individual call hang up unless somebody talks.
func (r *Radio) awaitSilence() {
	if c := r.call; c.request != nil && !c.group && r.floor.In(floorReceiving) && r.cc.In(callActive) {
		r.cc.Start(releaseRequest, c.Pause)
	}
}

func (r *Radio) startTalking(input) {
	r.turn.since = r.now
	r.turn.request.Succeed()
	r.cc.Stop(releaseRequest)
	r.floor.StartInState(ceaseRequest, r.turn.left)
	r.floor.StartInState(t311, r.config.Parameters.T311)
	r.link.Talk(r.speak)
}

func (r *Radio) speak() fec.Bits {
	t := &r.turn
	if t.sent++; len(t.speech) > 0 {
		return t.speech[(t.sent-1)%len(t.speech)]
	}
	filler := make(fec.Bits, mac.TCH72.Bits())
	for i := range filler {
		filler[i] = uint8(r.config.Rand.Uint32() & 1)
	}
	return filler
}

func (r *Radio) stopTalking(input) {
	r.turn.left = max(r.turn.left-(r.now-r.turn.since), 0)
	r.link.Talk(nil)
}

// ceaseFor keeps the uplink until U-TX CEASED, which steals from it, is through.
func ceaseFor(cause string) func(*Radio, input) {
	return func(r *Radio, _ input) {
		c := r.call
		r.turn.request.End(cause)
		r.turn.request = nil
		r.send("U-TX CEASED", &uTxCeased{callHeader: callHeader{c.id}}, mac.Outgoing{Done: func(bool) {
			if r.call == c {
				r.floor.Fire(floorCeased, input{})
			}
		}})
	}
}

func (r *Radio) ceased(input) {
	r.link.Talk(nil)
	r.awaitSilence()
}

// endTurn ends the user's request for a cause, or with "" for that of the event.
func endTurn(cause string) func(*Radio, input) {
	return func(r *Radio, in input) {
		r.link.Talk(nil)
		r.turn.request.End(cmp.Or(cause, in.cause))
		r.turn = turn{}
	}
}

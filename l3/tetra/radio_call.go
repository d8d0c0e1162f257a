package tetra

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds a radio's call control (14.5.1 and 14.5.2), but for the set-up and
// for who may transmit.

// The states of 14.4.2, and the break of 14.6.
const (
	moCallSetup    fsm.State = "MO-CALL-SETUP"
	mtCallSetup    fsm.State = "MT-CALL-SETUP"
	callActive     fsm.State = "CALL-ACTIVE"
	callWait       fsm.State = "WAIT"
	callBreak      fsm.State = "BREAK"
	callDisconnect fsm.State = "CALL-DISCONNECT"
)

const (
	setupRequest   fsm.Event = "TNCC-SETUP"
	answerRequest  fsm.Event = "TNCC-COMPLETE"
	releaseRequest fsm.Event = "TNCC-RELEASE"
	leaveRequest   fsm.Event = "TNCC-RELEASE without disconnection"
	mleResume      fsm.Event = "MLE-RESUME"
	channelLost    fsm.Event = "MLE-REOPEN"

	t301 fsm.Event = "T301"
	t302 fsm.Event = "T302"
	t303 fsm.Event = "T303"
	t306 fsm.Event = "T306"
	t307 fsm.Event = "T307"
	t308 fsm.Event = "T308"
	t310 fsm.Event = "T310"
)

var (
	ccSettingUp   = fsm.In(moCallSetup, mtCallSetup)
	ccEstablished = fsm.In(callActive, callWait)
	ccUnderWay    = fsm.In(moCallSetup, mtCallSetup, callActive, callWait)
	ccBusy        = fsm.In(moCallSetup, mtCallSetup, callActive, callWait, callBreak, callDisconnect)
)

var ccTable = fsm.Table[*Radio, input]{Name: "CC", Initial: idle, Rows: []radioRow{
	{From: fsm.In(idle), On: setupRequest, To: moCallSetup, Do: (*Radio).originate},
	{From: fsm.In(moCallSetup), On: "D-CALL PROCEEDING", To: moCallSetup, Do: (*Radio).proceeding},
	{From: fsm.In(moCallSetup), On: "D-ALERT", To: moCallSetup, Do: (*Radio).proceeding},
	{From: fsm.In(moCallSetup), On: "D-CONNECT", To: callActive, Do: (*Radio).connected},

	{From: fsm.In(idle), On: "D-SETUP", If: (*Radio).offersGroupCall, To: callActive, Do: (*Radio).join},
	{From: fsm.In(idle), On: "D-SETUP", If: (*Radio).offersIndividualCall, To: mtCallSetup, Do: (*Radio).ring},
	{From: ccBusy, On: "D-SETUP", If: (*Radio).yieldsTo, To: idle, Do: (*Radio).switchCalls},
	{From: ccBusy, On: "D-SETUP", If: (*Radio).offersIndividualCall, Do: (*Radio).sayBusy},
	{From: fsm.In(mtCallSetup), On: answerRequest, If: (*Radio).userRefuses, To: idle, Do: (*Radio).refuse},
	{From: fsm.In(mtCallSetup), On: answerRequest, To: mtCallSetup, Do: (*Radio).pickUp},
	{From: fsm.In(mtCallSetup), On: "D-CONNECT ACKNOWLEDGE", To: callActive, Do: (*Radio).connected},
	{From: ccUnderWay, On: "D-INFO", Do: (*Radio).informed},
	{From: ccSettingUp, On: transferFailed, To: idle, Do: (*Radio).dropCall},
	{From: ccSettingUp, On: mleBreak, To: idle, Do: (*Radio).dropCall},

	{From: ccEstablished, On: "D-TX GRANTED", To: callActive, Do: (*Radio).floorGiven},
	{From: ccEstablished, On: "D-TX INTERRUPT", Do: (*Radio).floorTaken},
	{From: ccEstablished, On: "D-TX CEASED", Do: (*Radio).floorFreed},
	{From: fsm.In(callActive), On: "D-TX WAIT", To: callWait, Do: (*Radio).callPaused},
	{From: fsm.In(callWait), On: "D-TX CONTINUE", To: callActive, Do: (*Radio).callContinued},

	{From: ccEstablished, On: mleBreak, To: callBreak, Do: (*Radio).broken},
	{From: fsm.In(callBreak), On: mleResume, Do: (*Radio).restore},
	{From: fsm.In(callBreak), On: "D-CALL RESTORE", To: callActive, Do: (*Radio).connected},
	{From: fsm.In(callBreak), On: "D-RESTORE-FAIL", To: idle, Do: (*Radio).notRestored},
	{From: fsm.In(callBreak), On: t306, To: idle, Do: (*Radio).notRestored},
	{From: fsm.In(callBreak), On: t307, To: idle, Do: (*Radio).notRestored},
	{From: fsm.In(callBreak), On: t310, To: idle, Do: (*Radio).notRestored},
	{From: fsm.In(callBreak), On: releaseRequest, To: idle, Do: (*Radio).leave},

	{From: ccEstablished, On: releaseRequest, If: (*Radio).mayOnlyLeave, To: idle, Do: (*Radio).leave},
	{From: ccEstablished, On: t310, If: (*Radio).mayOnlyLeave, To: idle, Do: (*Radio).leave},
	{From: ccEstablished, On: leaveRequest, To: idle, Do: (*Radio).leave},
	{From: ccUnderWay, On: releaseRequest, To: callDisconnect, Do: disconnectFor(causeUser)},
	{From: ccUnderWay, On: t301, To: callDisconnect, Do: disconnectFor(causeTimer)},
	{From: ccUnderWay, On: t302, To: callDisconnect, Do: disconnectFor(causeTimer)},
	{From: ccUnderWay, On: t303, To: callDisconnect, Do: disconnectFor(causeTimer)},
	{From: ccUnderWay, On: t310, To: callDisconnect, Do: disconnectFor(causeTimer)},
	{From: fsm.In(callDisconnect), On: t308, To: idle, Do: (*Radio).dropCall},
	{From: fsm.In(callDisconnect), On: transferFailed, To: idle, Do: (*Radio).dropCall},
	{From: fsm.In(callDisconnect), On: mleBreak, To: idle, Do: (*Radio).dropCall},
	{From: ccBusy, On: "D-RELEASE", To: idle, Do: (*Radio).released},
	{From: ccBusy, On: "D-DISCONNECT", To: idle, Do: (*Radio).disconnected},
	{From: ccBusy, On: channelLost, To: idle, Do: (*Radio).dropCall},
}}

// Speech is slots of 432 type-4 bits, which are sent in turn and over again.
// Without any, a radio sends random bits.
type Speech []fec.Bits

// CallOptions are the choices for a call that a [station.Request] does not hold.
type CallOptions struct {
	// Direct connects an individual call without ringing.
	Direct bool
	// Priority is from 0 to 15, and pre-empts from 12. An emergency call has 15.
	Priority uint8
	// Pause is the seconds of silence after which the caller ends an individual call.
	Pause  float64
	Speech Speech
}

// ownCall is the call that a radio is in.
type ownCall struct {
	CallOptions
	id callID
	// other is the group, or the other radio.
	other        uint32
	group, owner bool
	// request is nil at the called end.
	request *station.Request
	// timeout is the seconds of T310, or 0.
	timeout           float64
	requestsForbidden bool
	// cause is why this end has asked to disconnect.
	cause string
}

// HangUp ends or cancels the radio's call, or leaves a group call that is not its own.
func (r *Radio) HangUp(request *station.Request) {
	if r.cc.Fire(releaseRequest, input{}) {
		request.Succeed()
	} else {
		request.Fail("no call")
	}
}

// callControl passes on a PDU of the radio's call, and refuses one of any other
// (14.5.6.5.2).
func (r *Radio) callControl(event fsm.Event, in input, id callID) {
	c, individual := r.call, r.individual(in.msg)
	switch in.body.(type) {
	case *dCallProceeding, *dAlert, *dConnect:
		if c != nil && c.id == dummyCall && individual {
			c.id = id
		}
	}
	switch ours := c != nil && c.id == id; {
	case ours != (event == "D-SETUP"):
		r.cc.Fire(event, in)
	case !ours && individual && event != "D-RELEASE":
		r.send("U-DISCONNECT", &uRelease{callHeader: callHeader{id}, cause: causeInvalidCall}, mac.Outgoing{})
	}
}

// sendInCall sends a PDU whose loss the call is told of.
func (r *Radio) sendInCall(name string, body part) {
	c, state := r.call, r.cc.State()
	r.send(name, body, mac.Outgoing{
		Emergency: c.Priority == emergencyPriority,
		Done:      ifLost(r.cc, func() bool { return r.call == c && r.cc.In(state) }),
	})
}

func (r *Radio) startT310() {
	if r.cc.Stop(t310); r.call.timeout > 0 {
		r.cc.Start(t310, r.call.timeout)
	}
}

func (r *Radio) callPaused(input) {
	r.cc.Stop(t310, releaseRequest)
	r.floor.Fire(floorSuspended, input{})
}

func (r *Radio) callContinued(in input) {
	r.startT310()
	if in.body.(*dTxContinue).resume {
		r.floor.Fire(floorResumed, input{})
	} else {
		r.floor.Fire(floorInterrupted, input{})
		r.awaitSilence()
	}
}

// restorationTimer runs from the break, and again from the request to restore.
func (r *Radio) restorationTimer() {
	if r.call.group {
		r.cc.StartInState(t307, r.config.Parameters.T307)
	} else {
		r.cc.StartInState(t306, r.config.Parameters.T306)
	}
}

func (r *Radio) broken(input) {
	r.cc.Stop(releaseRequest)
	r.restorationTimer()
	r.floor.Fire(mleBreak, input{})
}

func (r *Radio) restore(input) {
	r.restorationTimer()
	p := &uCallRestore{callHeader: callHeader{r.call.id}, otherTalksFirst: !r.floor.In(floorDemanded), other: ssiParty(r.call.other)}
	r.sendInCall("U-RESTORE", &uRestore{envelope: r.enclose("U-CALL RESTORE", p)})
}

func (r *Radio) notRestored(input) { r.dropCall(input{cause: "restoration failed"}) }

func (r *Radio) mayOnlyLeave(input) bool { return r.call.group && !r.call.owner }

func (r *Radio) leave(input) {
	r.floor.Fire(ceaseRequest, input{})
	r.left = r.call.id
	r.dropCall(input{cause: "left"})
}

func disconnectFor(cause disconnectCause) func(*Radio, input) {
	return func(r *Radio, _ input) {
		r.call.cause = cause.String()
		r.cc.StopAll()
		r.cc.StartInState(t308, r.config.Parameters.T308)
		r.sendInCall("U-DISCONNECT", &uRelease{callHeader: callHeader{r.call.id}, cause: cause})
	}
}

func (r *Radio) released(in input) { r.dropCall(input{cause: in.body.(*dRelease).cause.String()}) }

func (r *Radio) disconnected(in input) {
	p := in.body.(*dRelease)
	r.send("U-RELEASE", &uRelease{callHeader: p.callHeader, cause: p.cause}, mac.Outgoing{})
	r.released(in)
}

func (r *Radio) dropCall(in input) {
	c := r.call
	cause := cmp.Or(c.cause, in.cause)
	r.cc.StopAll()
	r.floor.Fire(callOver, input{cause: cause})
	r.call = nil
	r.link.Release()
	r.config.Observer.Note("call ended: %s", cause)
	c.request.End(cause)
}

package tetra

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds the set-up of a radio's calls (14.5.1.1 and 14.5.2.1).

// Call calls the request's target, and talks for its seconds. A radio that only
// listens to a group call leaves that first.
func (r *Radio) Call(request *station.Request, options CallOptions) {
	if r.refuseOutOfService(request) {
		return
	}
	if r.onlyListens() {
		r.cc.Fire(leaveRequest, input{})
	}
	if r.call != nil {
		request.Fail("busy")
		return
	}
	if request.Emergency {
		options.Priority = emergencyPriority
	}
	r.call = &ownCall{CallOptions: options, other: uint32(request.Target.Value), group: request.Group, request: request}
	r.cc.Fire(setupRequest, input{})
}

func (r *Radio) onlyListens() bool {
	return r.cc.In(ccEstablished...) && r.call.group && r.floor.In(floorReceiving)
}

func (r *Radio) originate(input) {
	c := r.call
	p := &uSetup{mode: callMode{hook: !c.group && !c.Direct}, otherTalksFirst: c.request.Seconds == 0, priority: c.Priority, called: ssiParty(c.other)}
	if c.request.Broadcast {
		p.service.communication = broadcastCall
	} else if c.group {
		p.service.communication = pointToMultipoint
	}
	if !p.otherTalksFirst {
		r.turn = turn{left: c.request.Seconds, speech: c.Speech}
		r.floor.Fire(askedAtSetup, input{})
	}
	r.link.Quit()
	r.cc.StartInState(t303, r.config.Parameters.T303)
	r.sendInCall("U-SETUP", p)
}

func (r *Radio) proceeding(in input) {
	var timeout uint8
	switch p := in.body.(type) {
	case *dCallProceeding:
		if timeout = p.setupTimeout; p.status == some(callQueued) {
			r.config.Observer.Note("queued")
		}
	case *dAlert:
		timeout = p.setupTimeout
	}
	r.cc.StartInState(t302, cmp.Or(setupTimeouts[timeout], r.config.Parameters.T302))
}

// informed takes a D-INFO (14.5.1.2.2).
func (r *Radio) informed(in input) {
	p := in.body.(*dInfo)
	if p.status == some(callQueued) {
		r.config.Observer.Note("queued")
	}
	if seconds := setupTimeouts[p.setupTimeout.value]; seconds > 0 && r.cc.In(moCallSetup) {
		r.cc.StartInState(t302, seconds)
	} else if seconds > 0 && r.cc.In(mtCallSetup) {
		r.cc.StartInState(t301, seconds)
	}
}

// connected goes to the call's channel, when it is set up or restored.
func (r *Radio) connected(in input) {
	c := r.call
	var f floor
	switch p := in.body.(type) {
	case *dConnect:
		f, c.owner, c.timeout = p.floor, p.owner, callTimeouts[p.timeout]
	case *dConnectAcknowledge:
		f, c.timeout = p.floor, callTimeouts[p.timeout]
	case *dSetup:
		f, c.timeout = p.floor, callTimeouts[p.timeout]
	case *dCallRestore:
		f, c.id = p.floor, p.newID.or(c.id)
	}
	if !r.cc.Running(t310) {
		r.startT310()
	}
	r.link.Follow(in.msg)
	c.request.Succeed()
	if r.obey(f); f.grant == notGranted {
		r.awaitSilence()
	}
}

func (r *Radio) offersIndividualCall(in input) bool {
	return r.individual(in.msg) && in.body.(*dSetup).service.communication == pointToPoint
}

func (r *Radio) offersGroupCall(in input) bool {
	p := in.body.(*dSetup)
	return p.service.communication != pointToPoint && p.id != r.left && in.msg.Allocation != nil && r.inService()
}

// yieldsTo reports whether a call matters more than the radio's present one.
func (r *Radio) yieldsTo(in input) bool {
	higher := in.body.(*dSetup).priority > r.call.Priority
	if r.offersIndividualCall(in) {
		return r.onlyListens() && r.call.Priority < preemptivePriority || higher && in.body.(*dSetup).priority >= preemptivePriority
	}
	return r.offersGroupCall(in) && r.onlyListens() && higher
}

func (r *Radio) switchCalls(in input) {
	r.dropCall(input{cause: "left for another call"})
	r.cc.Fire("D-SETUP", in)
}

func (r *Radio) sayBusy(in input) {
	r.send("U-DISCONNECT", &uRelease{callHeader: in.body.(*dSetup).callHeader, cause: causeBusy}, mac.Outgoing{})
}

func (r *Radio) join(in input) {
	p := in.body.(*dSetup)
	r.call = &ownCall{CallOptions: CallOptions{Priority: p.priority}, id: p.id, other: in.msg.Address.Value, group: true}
	r.config.Observer.Note("call to group %d from %d", r.call.other, p.caller.value.ssi)
	r.connected(in)
}

func (r *Radio) ring(in input) {
	p, user := in.body.(*dSetup), r.config.User
	r.call = &ownCall{CallOptions: CallOptions{Priority: p.priority, Direct: !p.mode.hook}, id: p.id, other: p.caller.value.ssi}
	r.link.Quit()
	r.config.Observer.Note("call from %d", r.call.other)
	if r.call.Direct {
		r.cc.Fire(answerRequest, input{})
		return
	}
	// No network lets a call ring for longer than the longest set-up time-out.
	r.cc.StartInState(t301, setupTimeouts[len(setupTimeouts)-1])
	if user.Answer != station.Ignore {
		r.cc.StartInState(answerRequest, user.AnswerAfter)
	}
	r.sendInCall("U-ALERT", &uAlert{uConnect{callHeader: p.callHeader, mode: p.mode}})
}

func (r *Radio) userRefuses(input) bool { return r.config.User.Answer == station.Refuse }

func (r *Radio) refuse(input) {
	r.send("U-DISCONNECT", &uRelease{callHeader: callHeader{r.call.id}, cause: causeRejected}, mac.Outgoing{})
	r.dropCall(input{cause: causeRejected.String()})
}

func (r *Radio) pickUp(input) {
	r.cc.StartInState(t301, r.config.Parameters.T301)
	r.sendInCall("U-CONNECT", &uConnect{callHeader: callHeader{r.call.id}, mode: callMode{hook: !r.call.Direct}})
}

package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// emergencyChannel stands for the emergency open channel where a group is named.
const emergencyChannel = -1

// activationRequest is a group communication that the user has asked to talk in.
type activationRequest struct {
	group int64
	turn  *turn
	// sent is set once it is on the DACH.
	sent bool
}

// OpenChannel describes one that is to be set up.
type OpenChannel struct {
	// Number is from 2 to 255.
	Number int
	// Members are the groups that take part, if it is not just its own.
	Members []int64
}

// UsualOpenChannel is the number of one that is set up for a single call.
const UsualOpenChannel = 10

// Select starts or stops taking part in a group, which needs no exchange (5.5.4).
func (r *Radio) Select(request *station.Request, member bool) {
	r.config.Groups = slices.DeleteFunc(r.config.Groups, func(group int64) bool { return group == request.Target.Value })
	if member {
		r.config.Groups = append(r.config.Groups, request.Target.Value)
	} else if !r.private && r.group == request.Target.Value && r.voice.In(listening, talking) {
		r.voice.Fire(leave, nil)
		r.endCall(tsdu.ClearedByUser.String())
	}
	request.Succeed()
}

// Open sets up an open channel for the target group (5.5.2), with crisis priority
// for an emergency and broadcast priority for a broadcast.
func (r *Radio) Open(request *station.Request, channel OpenChannel) {
	r.ask(openingOf(request, channel))
}

func openingOf(request *station.Request, channel OpenChannel) *procedure {
	setup := &tsdu.Typed{
		Code: tsdu.UOCHSetup, Value: channel.Number, Priority: tsdu.Routine,
		Groups: append([]int64{request.Target.Value}, channel.Members...),
	}
	if request.Emergency {
		setup.Priority = tsdu.Crisis
	} else if request.Broadcast {
		setup.Priority = tsdu.Broadcast
	}
	return &procedure{application: groupApplication, first: setup, guard: "T770", request: request}
}

// Close releases the target group's open channel (5.5.11), or without a target the
// cell's emergency open channel (5.7.14).
func (r *Radio) Close(request *station.Request) {
	p := &procedure{application: emergencyApplication, first: &tsdu.Typed{Code: tsdu.UECHClose}, guard: "T753", secondGuard: "T754", request: request}
	if request.Target.Known {
		p.application, p.guard, p.secondGuard = groupApplication, "T777", "T775"
		p.first = &tsdu.Typed{Code: tsdu.UOCHRelease, Groups: []int64{request.Target.Value}}
	}
	r.ask(p)
}

func (r *Radio) callGroup(request *station.Request, talk TalkOptions) {
	group := request.Target.Value
	activate := func(tsdu.TSDU) { r.activate(&activationRequest{group: group, turn: newTurn(request, talk, true)}) }
	open := slices.ContainsFunc(r.openChannels, func(c tsdu.OpenChannel) bool { return int64(c.Group) == group })
	if (request.Emergency || request.Broadcast) && !open {
		p := openingOf(request, OpenChannel{Number: UsualOpenChannel})
		p.done = activate
		r.ask(p)
	} else if r.ready(request) {
		activate(nil)
	}
}

func (r *Radio) activate(a *activationRequest) {
	request := a.turn.request
	switch {
	case r.wanted != nil || r.turn != nil && !r.private:
		request.Fail("already calling")
		return
	case !r.private && r.voice.In(listening) && r.group == a.group:
		r.takeTurn(a)
		return
	}
	r.wanted = a
	activation, timer := &tsdu.Typed{Code: tsdu.UGroupActivation, Groups: []int64{a.group}}, fsm.Event("T773")
	if a.group == emergencyChannel {
		activation, timer = &tsdu.Typed{Code: tsdu.UECHActivation}, "T758"
	}
	r.enqueue(&procedure{
		first: activation, short: true, request: request,
		done: func(tsdu.TSDU) {
			if r.wanted == a {
				r.voice.Start(timer, r.config.Parameters[string(timer)])
			}
		},
		failed: func(tsdu.TSDU) {
			if r.wanted == a {
				r.wanted = nil
			}
		},
	})
}

func (r *Radio) takeTurn(a *activationRequest) {
	r.call, r.turn = a.turn.request, a.turn
	r.call.Succeed()
}

// groupOf returns the communication that a TSDU is about.
func groupOf(t tsdu.TSDU) int64 {
	switch t := t.(type) {
	case *tsdu.GroupActivation:
		return int64(t.Group)
	case *tsdu.GroupReject:
		return int64(t.Group)
	}
	return emergencyChannel
}

func (r *Radio) concernsRequest(t tsdu.TSDU) bool {
	return r.wanted != nil && (t == nil || groupOf(t) == r.wanted.group)
}

func (r *Radio) activationFailed(t tsdu.TSDU) {
	if t == nil {
		r.abandonActivation("no answer")
	} else {
		r.abandonActivation(causeOf(t).String())
	}
}

func (r *Radio) abandonActivation(cause string) {
	r.wanted.turn.request.Fail(cause)
	r.forgetActivation()
}

func (r *Radio) forgetActivation() {
	request := r.wanted.turn.request
	r.waiting = slices.DeleteFunc(r.waiting, func(p *procedure) bool { return p.request == request })
	r.wanted = nil
	r.voice.Stop("T773", "T758")
}

// participates applies 4.3.2.2.1, 5.5.1 and 5.5.10. An unregistered terminal may
// still listen (5.3.2.2).
func (r *Radio) participates(t tsdu.TSDU) bool {
	group := groupOf(t)
	switch {
	case r.private || r.trafficDisabled || !r.service.In(registered, unregistered) || !r.transaction.In(idle) || !r.control.Idle():
		return false
	case r.wanted != nil:
		return group == r.wanted.group && (r.wanted.sent || !r.control.Busy())
	case len(r.waiting) > 0 || r.control.Busy() || r.emergency != nil || r.voice.Running("T501") || r.voice.Running("T564"):
		return false
	case group == emergencyChannel:
		return r.inEmergency
	}
	return slices.Contains(r.config.Groups, group) || slices.Contains(r.composite, group)
}

func (r *Radio) enterGroup(t tsdu.TSDU) {
	switch t := t.(type) {
	case *tsdu.GroupActivation:
		r.offered = t.Assignment
	case *tsdu.Typed:
		r.offered = t.Assignment
	}
	r.group = groupOf(t)
	r.tuneToCall(nil)
	if a := r.wanted; a != nil {
		r.forgetActivation()
		r.control.Acknowledged()
		r.takeTurn(a)
	}
}

func (r *Radio) takeGroupList(t tsdu.TSDU) {
	list := t.(*tsdu.GroupList)
	r.openChannels = list.OpenChannels
	r.composite = slices.DeleteFunc(r.composite, func(group int64) bool {
		return !slices.ContainsFunc(list.OpenChannels, func(c tsdu.OpenChannel) bool { return int64(c.Group) == group })
	})
	if len(list.Emergencies) == 0 {
		r.inEmergency = false
	} else if r.voice.Running("T759") { // 5.7.7
		r.emergencyAnnounced(emergencyChannel)
	}
}

// takeComposition notes an open channel that one of its groups is part of (5.1.5).
func (r *Radio) takeComposition(t tsdu.TSDU) {
	composition := t.(*tsdu.GroupComposition)
	member := slices.ContainsFunc(composition.Members, func(group int) bool { return slices.Contains(r.config.Groups, int64(group)) })
	if member && !slices.Contains(r.composite, int64(composition.Group)) {
		r.composite = append(r.composite, int64(composition.Group))
	}
}

package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
)

// CallOptions are what a [station.Request] does not say of a call.
type CallOptions struct {
	// Packet sends the request's Data as a packet. Otherwise Data is the vocoder
	// frames, of 9 octets each, with which the speech begins.
	Packet bool
	Duplex bool
	// Priority is 0 to 3.
	Priority uint8
	// LetGo has the caller stay after talking, in place of hanging up.
	LetGo bool
}

// Call sets up a call (6.6.2.2, 6.6.3.2, 6.6.9.2, 6.6.10.2). A voice call succeeds
// when it has a channel, and a packet when it has been delivered.
func (r *Radio) Call(user *station.Request, options CallOptions) {
	if !r.usable(user) {
		return
	}
	j := &job{user: user, call: options}
	switch {
	case options.Packet && options.Duplex:
		j.Kind = DuplexDataService
	case options.Packet:
		j.Kind = PrivateDataService
	case options.Duplex:
		j.Kind = DuplexVoiceService
	}
	j.address(targetOf(user), user.Group)
	j.Broadcast = j.Kind == GroupVoiceService && (user.Broadcast || j.Target >= allOfSite) // 6.6.1.7
	if j.Emergency = user.Emergency; !j.Emergency {
		j.Priority = options.Priority
	}
	switch {
	case !r.payload.In(stIdle) && j.fulfilledBy(&r.session.grant, r.config.ID) && j.Kind == GroupVoiceService && !j.Emergency:
		r.session.adopt(j)
	case j.Emergency:
		r.payload.Fire(evHangUp, radioInput{})
		r.called.Fire(evCancel, radioInput{})
		r.enqueueFirst(j)
	default:
		r.enqueue(j)
	}
}

// fallBackFromDuplex follows 6.6.9.2.4.
func (r *Radio) fallBackFromDuplex(j *job) {
	if j.Kind = PrivateVoiceService; j.call.Packet {
		j.Kind = PrivateDataService
	}
	r.note("%s", reasonNoDuplex)
	r.enqueue(j)
}

// HangUp ends the call, rejects the one that rings, or cancels the one being set up
// (6.6.1.2).
func (r *Radio) HangUp(user *station.Request) {
	if r.payload.Fire(evHangUp, radioInput{}) || r.called.Fire(evHangUp, radioInput{}) {
		user.Succeed()
		return
	}
	calls := r.withdrawJobs(func(j *job) bool { return j.Kind.needsChannel() })
	for _, j := range calls {
		j.user.Fail("cancelled")
	}
	switch {
	case len(calls) == 0:
		user.Fail("there is no call")
	case calls[0].sent:
		r.enqueueFirst(&job{user: user, Request: Request{Service: Service{Kind: CancelService}, Parties: r.to(calls[0].Target)}})
	default:
		user.Succeed()
	}
}

const (
	stPending  fsm.State = "Pending"
	stAlerting fsm.State = "Alerting"
	stAnswered fsm.State = "Answered"

	evCallAhoy fsm.Event = "C_AHOY"
	evAnswer   fsm.Event = "answer"
)

// calledTable is the called party's side of an individual call (6.6.1.4, 6.6.1.5.2).
var calledTable = &radioTable{Name: "called party", Initial: stIdle, Rows: []radioRow{
	{On: evCallAhoy, If: (*Radio).lacksDuplex, Do: (*Radio).refuseDuplex},
	{From: fsm.In(stAlerting, stAnswered), On: evCallAhoy, If: (*Radio).sameCall, Do: (*Radio).acknowledgeAlerting},
	{On: evCallAhoy, If: (*Radio).mustRing, To: stAlerting, Do: (*Radio).ring},
	{On: evCallAhoy, If: (*Radio).userRefuses, Do: (*Radio).refuseCall},
	{On: evCallAhoy, To: stPending, Do: (*Radio).acceptCall},

	{From: fsm.In(stAlerting), On: evAnswer, If: (*Radio).userRefuses, To: stIdle, Do: (*Radio).reject},
	{From: fsm.In(stAlerting), On: evAnswer, To: stAnswered, Do: (*Radio).answer},
	{From: fsm.In(stAlerting), On: evHangUp, To: stIdle, Do: (*Radio).reject},
	{From: fsm.In(stAlerting, stAnswered), On: evCancel, To: stIdle, Do: (*Radio).missCall},
	{From: fsm.In(stAlerting, stAnswered), On: tAnswerCall, To: stIdle, Do: (*Radio).missCall},

	{On: evCancel, To: stIdle},
	{On: tPending, To: stIdle},
	{On: evGrant, To: stIdle},
	{On: evStopped, To: stIdle},
}}

func (r *Radio) lacksDuplex(in radioInput) bool {
	return in.PDU.(*Ahoy).Kind.duplex() && r.config.NoDuplex
}

func (r *Radio) refuseDuplex(in radioInput) { r.acknowledge(in.PDU.(*Ahoy).Source, reasonNoDuplex) }

func (r *Radio) sameCall(in radioInput) bool { return *in.PDU.(*Ahoy) == r.incoming }

func (r *Radio) mustRing(in radioInput) bool { return in.PDU.(*Ahoy).Flag }

func (r *Radio) userRefuses(radioInput) bool { return r.config.User.Answer == station.Refuse }

func (r *Radio) refuseCall(in radioInput) {
	r.acknowledge(in.PDU.(*Ahoy).Source, reasonRecipientRefused)
}

func (r *Radio) acknowledgeAlerting(radioInput) { r.acknowledge(r.incoming.Source, reasonAlerting) }

func (r *Radio) acceptCall(in radioInput) {
	r.incoming = *in.PDU.(*Ahoy)
	r.access.Fire(evInterrupt, in)
	r.acknowledge(r.incoming.Source, reasonRadioAccepted)
	r.called.StartInState(tPending, r.timer(tPending))
}

func (r *Radio) ring(in radioInput) {
	r.incoming = *in.PDU.(*Ahoy)
	r.access.Fire(evInterrupt, in)
	r.acknowledgeAlerting(in)
	r.note("ringing: %d calls", r.incoming.Source)
	r.called.StartInState(tAnswerCall, r.timer(tAnswerCall))
	if r.config.User.Answer != station.Ignore {
		r.called.StartInState(evAnswer, r.config.User.AnswerAfter)
	}
}

func (r *Radio) newAnswer(reject bool) *job {
	return &job{Request: Request{Service: Service{Kind: AnswerService}, Reject: reject, Parties: r.to(r.incoming.Source)}}
}

func (r *Radio) reject(radioInput) { r.enqueueFirst(r.newAnswer(true)) }

func (r *Radio) answer(radioInput) {
	j := r.newAnswer(false)
	j.concluded = func(*Ack) { r.called.Fire(evCancel, radioInput{}) }
	r.enqueueFirst(j)
	r.called.StartInState(tAnswerCall, r.timer(tAnswerCall))
}

func (r *Radio) missCall(radioInput) {
	r.withdrawJobs(func(j *job) bool { return j.Kind == AnswerService })
	r.note("missed a call from %d", r.incoming.Source)
}

// parties returns the called and the calling party of a grant.
func (g *Grant) parties() Parties {
	if g.TargetIsCaller {
		return Parties{Target: g.Source, Source: g.Target}
	}
	return g.Parties
}

// fulfilledBy reports whether a grant is for the call that a job asks for.
func (j *job) fulfilledBy(g *Grant, self Address) bool {
	kind, p := grantKinds[g.Opcode], g.parties()
	return j.Kind.needsChannel() && j.Kind.toGroup() == kind.group && j.Kind.packets() == kind.data &&
		p.Target == j.Target && (p.Source == self || j.Kind == GroupVoiceService && g.Opcode == OpGroupVoiceGrant && (g.Emergency || !j.Emergency))
}

// receiveGrant follows 6.6.2.2.7, 6.6.2.4 and 6.6.9.2.6.
func (r *Radio) receiveGrant(g *Grant, in radioInput) {
	kind, self := grantKinds[g.Opcode], r.config.ID
	if !r.inService() || r.stunned || r.registration.switchingOff != nil || !realChannel(g.Channel).Known || kind.duplex && g.Target != self {
		return
	}
	var own *job
	if len(r.attempt.jobs) > 0 && r.attempt.jobs[0].fulfilledBy(g, self) {
		own = r.attempt.jobs[0]
	}
	switch {
	case own != nil:
	case !r.addressed(g.parties().Target, kind.group):
		return
	case kind.group && (g.Source == self || *g == r.left || !r.called.In(stIdle) || !g.Emergency && !r.atRest(in)):
		return
	}
	r.withdrawJobs(func(j *job) bool { return j == own || j.Kind == AnswerService })
	r.session, r.left = session{grant: *g}, Grant{}
	for _, m := range [...]*radioMachine{r.acquisition, r.called, r.payload} {
		m.Fire(evGrant, in)
	}
	if own == nil {
		r.note("in a call from %d to %d", g.parties().Source, g.parties().Target)
		return
	}
	if r.session.adopt(own); own.call.Packet {
		r.packets++
		r.session.packet = newPacket(r.to(own.Target), kind.group, own.user.Data, r.packets)
	}
}

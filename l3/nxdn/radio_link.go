package nxdn

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The states of a radio's link.
const (
	suIdle         fsm.State = "idle"
	suWaiting      fsm.State = "waiting for a free repeater"
	suRequesting   fsm.State = "requesting"
	suQueued       fsm.State = "queued"
	suTransmitting fsm.State = "transmitting"
	suAwaiting     fsm.State = "awaiting an answer"
	suListening    fsm.State = "listening"
)

// What happens to a radio's link.
const (
	onPTT      fsm.Event = "PTT"
	onBackOff  fsm.Event = "back-off"
	onFree     fsm.Event = "free repeater"
	onQuiet    fsm.Event = "quiet"
	onFreeInfo fsm.Event = "Free Repeater"
	onLinkTime fsm.Event = "link time"
	onTaken    fsm.Event = "repeater taken"
	onCallResp fsm.Event = "CALL_RESP"
	onQueue    fsm.Event = "queued"
	onTransmit fsm.Event = "transmit"
	onAwait    fsm.Event = "await"
	onListen   fsm.Event = "listen"
	onGoTo     fsm.Event = "Go to Repeater"
	onFrame    fsm.Event = "frame"
	onTurn     fsm.Event = "turn"
	onLeave    fsm.Event = "leave"
	onCancel   fsm.Event = "cancel"
	onTsAck    fsm.Event = "Ts_ack"
	onTsFree   fsm.Event = "Ts_free"
	onNoSignal fsm.Event = "no signal"
)

const (
	// linkTimeSeconds is the 400 ms of TS 1-F clause 7.2, and two frames that may be lost.
	linkTimeSeconds = 7 * frameSeconds
	// The standard gives no back-off. Its window doubles with each request that fails,
	// and halves each time that the repeater has stood unused for quietSeconds.
	firstSpread, widestSpread = 6 * frameSeconds, 6
	quietSeconds              = 0.5
	// noSignalSeconds without a frame loses a link.
	noSignalSeconds = 1
)

// linker is a radio's use of repeaters.
type linker struct {
	jobs []*job
	// job is nil on a link that another made.
	job *job
	// target is the destination that names the link, and linkedAt its start.
	target   party
	linkedAt float64
	// answer is what to send once the other end has let go.
	answer func()
	// ignored is a link that the radio has left, and does not follow again.
	ignored      Info
	ignoredUntil float64
	shunned      bool
}

var (
	seeking = fsm.In(suWaiting, suRequesting, suQueued)
	onLink  = fsm.In(suAwaiting, suListening)
)

// linkTable is TS 1-F clause 8.2.3, and the units' actions in clauses 11 and 13 to 15.
var linkTable = fsm.Table[*Radio, *Frame]{Name: "link", Initial: suIdle, Rows: []fsm.Row[*Radio, *Frame]{
	{From: fsm.In(suIdle), On: onPTT, If: (*Radio).talksAround, To: suRequesting, Do: (*Radio).talkAround},
	{From: fsm.In(suIdle), On: onPTT, To: suWaiting, Do: (*Radio).seekLink},
	{From: fsm.In(suWaiting), On: onBackOff, Do: (*Radio).findRepeater},
	{From: fsm.In(suWaiting), On: onQuiet, Do: (*Radio).narrow},
	{From: fsm.In(suWaiting), On: onFreeInfo, If: (*Radio).isPoised, Do: (*Radio).findRepeater},
	{From: fsm.In(suWaiting), On: onFree, To: suRequesting, Do: (*Radio).requestLink},
	{From: fsm.In(suRequesting), On: onLinkTime, To: suWaiting, Do: (*Radio).backOff},
	{From: fsm.In(suRequesting, suQueued), On: onTaken, To: suWaiting, Do: (*Radio).yield},
	{From: seeking, On: onCallResp, Do: (*Radio).useLink},
	{From: seeking, On: onQueue, To: suQueued, Do: (*Radio).waitInQueue},
	{From: seeking, On: onRefuse, Do: (*Radio).takeRefusal},
	{From: seeking, On: onTsAck, If: (*Radio).mayAskAgain, To: suWaiting, Do: (*Radio).askAgain},
	{From: fsm.In(suWaiting), On: onTsAck, To: suIdle, Do: leaveWith(noAnswer)},
	{From: fsm.In(suWaiting), On: onTsFree, To: suIdle, Do: leaveWith(noFreeRepeater)},
	{From: fsm.In(suWaiting), On: onCancel, To: suIdle, Do: leaveWith(cancelled)},
	{From: seeking, On: onTsAck, Do: releaseWith(noAnswer)},
	{From: seeking, On: onTsFree, Do: releaseWith(noFreeRepeater)},
	{From: append(fsm.In(suAwaiting), seeking...), On: onCancel, Do: releaseWith(cancelled)},

	{On: onTransmit, To: suTransmitting},
	{From: fsm.In(suTransmitting), On: onAwait, To: suAwaiting, Do: (*Radio).await},
	{On: onListen, To: suListening, Do: (*Radio).listen},
	{From: fsm.In(suIdle, suWaiting, suListening), On: onGoTo, If: (*Radio).wants, To: suListening, Do: (*Radio).follow},
	{From: onLink, On: onFrame, Do: (*Radio).takeFrame},
	{From: onLink, On: onTurn, If: (*Radio).hasAnswer, Do: (*Radio).takeTurn},

	{From: fsm.In(suAwaiting), On: onTsAck, If: (*Radio).mayTryAgain, Do: (*Radio).tryAgain},
	{From: fsm.In(suAwaiting), On: onTsAck, Do: releaseWith(noAnswer)},
	{From: fsm.In(suAwaiting), On: onEOT, If: (*Radio).mayTryAgain, To: suWaiting, Do: (*Radio).linkAgain},
	{From: fsm.In(suAwaiting), On: onNoSignal, If: (*Radio).mayTryAgain, To: suWaiting, Do: (*Radio).linkAgain},
	{From: onLink, On: onEOT, To: suIdle, Do: leaveWith(noAnswer)},
	{From: onLink, On: onNoSignal, To: suIdle, Do: leaveWith(noAnswer)},
	{On: onLeave, To: suIdle, Do: leaveWith("")},
}}

// base is the repeater that the radio waits on.
func (r *Radio) base() uint8 {
	switch {
	case r.roaming.In(suOff) || r.resting:
		return 0
	case r.roaming.In(suRoaming) || r.job != nil && r.job.onCollect:
		return r.plan.Collect[0]
	case r.onSecondary:
		return r.secondary
	}
	return r.home
}

func (r *Radio) seekLink(*Frame) {
	r.target = r.job.link.target()
	r.link.Start(onTsFree, r.config.TsFree)
	r.tune(r.base())
	if r.job.contended {
		r.pause()
		return
	}
	r.findRepeater(nil)
}

func (r *Radio) pause() {
	spread := r.job.spread
	if r.job.poised = false; r.link.Running(onTsAck) {
		spread = min(spread, r.config.TsAck/2)
	}
	r.link.StartInState(onBackOff, frameSeconds/2+r.rand.Float64()*spread)
	r.link.StartInState(onQuiet, quietSeconds)
}

func (r *Radio) narrow(*Frame) {
	if r.now-max(r.heardAt, r.listensFrom) < quietSeconds || r.link.Running(onTsAck) || r.job.spread <= firstSpread {
		r.link.StartInState(onQuiet, quietSeconds/2)
		return
	}
	r.job.spread /= 2
	r.pause()
}

// findRepeater asks for a link if it can. Among many radios, only the very latest
// word of a free repeater is good, so it waits for the next (TS 1-F clause 19.6).
func (r *Radio) findRepeater(justHeard *Frame) {
	switch free := r.freeRepeater(); {
	case free == 0:
		if r.now < r.freeUntil { // the site is there, and busy
			r.link.Stop(onTsAck)
		}
		r.pause()
	case r.job.contended && justHeard == nil && !r.seemsIdle():
		r.job.poised = true
		r.link.StartInState(onBackOff, freshSeconds)
	default:
		r.tune(free)
		r.link.Fire(onFree, nil)
	}
}

func (r *Radio) isPoised(*Frame) bool { return r.job.poised }

func (r *Radio) requestLink(*Frame) {
	r.frames, r.afterwards = framesOf(r.job.link.as(CallReq)), onSent
	r.link.StartInState(onLinkTime, linkTimeSeconds)
	if !r.link.Running(onTsAck) {
		r.link.Start(onTsAck, r.config.TsAck)
	}
}

// backOff leads to another request within the same Ts_ack (TS 1-F clause 13.3.1).
func (r *Radio) backOff(*Frame) {
	r.sender = sender{}
	r.job.spread, r.job.contended = min(2*r.job.spread, widestSpread), true
	r.tune(r.base())
	r.pause()
}

func (r *Radio) yield(*Frame) {
	r.link.Stop(onTsAck)
	r.backOff(nil)
}

func (r *Radio) mayAskAgain(*Frame) bool { return r.job.timeouts < r.config.NsRet }

func (r *Radio) askAgain(*Frame) {
	r.sender = sender{}
	r.job.timeouts++
	r.link.Start(onTsAck, r.config.TsAck)
	r.seekLink(nil)
}

func (r *Radio) waitInQueue(*Frame) { r.link.Start(onTsAck, r.config.TsAck) }

func (r *Radio) takeRefusal(f *Frame) {
	r.settle(callCauses.of(f.call().Cause))
	r.release()
	if f.call().Cause == notRegistered && r.job.link.CallType != SessionCall {
		r.roaming.Fire(onRegComm, nil)
	}
}

func (r *Radio) useLink(*Frame) {
	r.linkedAt = r.now
	r.job.send()
	// Another radio may have asked just before it heard the response. A frame later,
	// its request is over, and the link has still taken under 400 ms (TS 1-F clause 7.2).
	r.notBefore = r.now + frameSeconds
}

// transmit sends frames on the link, and then fires an event.
func (r *Radio) transmit(afterwards fsm.Event, frames ...Frame) {
	r.link.StopAll()
	r.sender, r.answer = sender{frames: frames, afterwards: afterwards}, nil
	r.link.Fire(onTransmit, nil)
}

// ask sends messages and holds the link for what comes back.
func (r *Radio) ask(messages ...pdu.PDU) {
	afterwards := onListen
	if r.job != nil && !r.job.concluded {
		afterwards = onAwait
	}
	r.transmit(afterwards, append(framesOf(messages...), frameOf(r.ownRelease()))...)
}

// release sends messages and frees the repeater.
func (r *Radio) release(messages ...pdu.PDU) {
	r.transmit(onLeave, append(framesOf(messages...), lastFrameOf(r.ownRelease(), r.target))...)
}

func (r *Radio) ownRelease() *CallControl { return r.parties().answer(TxRel, r.config.ID) }

// parties returns a message that names both ends of the link.
func (r *Radio) parties() *CallControl {
	if r.job != nil {
		return r.job.link
	}
	return r.caller
}

func releaseWith(failure string) func(*Radio, *Frame) {
	return func(r *Radio, _ *Frame) {
		r.settle(failure)
		r.release()
	}
}

func (r *Radio) await(*Frame) {
	r.link.StartInState(onTsAck, frameSeconds+r.job.wait)
	r.watchSignal(nil)
}

func (r *Radio) watchSignal(*Frame) { r.link.StartInState(onNoSignal, noSignalSeconds) }

func (r *Radio) listen(*Frame) {
	if r.watchSignal(nil); r.answer == nil {
		r.turn.End(releasedCause)
		r.turn = nil
	}
}

func (r *Radio) inTurn(send func()) { r.answer = send }

func (r *Radio) hasAnswer(*Frame) bool { return r.answer != nil }

func (r *Radio) takeTurn(*Frame) { r.answer() }

func (r *Radio) mayTryAgain(*Frame) bool { return !r.job.concluded && r.job.tries < r.job.retries }

func (r *Radio) tryAgain(*Frame) {
	r.job.tries++
	r.job.send()
}

func (r *Radio) linkAgain(*Frame) {
	r.job.tries++
	r.answer = nil
	r.seekLink(nil)
}

// leaveWith returns to the home repeater. The failure is that of a job still undecided.
func leaveWith(failure string) func(*Radio, *Frame) {
	return func(r *Radio, _ *Frame) {
		// The home repeater names a link until its last frame has been repeated.
		const lingerSeconds = 5 * frameSeconds
		if r.shunned || r.afterwards == onLeave {
			r.ignored, r.ignoredUntil = Info{Repeater: r.tuned.Number, ID: r.target.id, ToUnit: r.target.toUnit}, r.now+lingerSeconds
		}
		r.link.StopAll()
		r.settle(failure)
		j := r.job
		r.job, r.answer, r.sender = nil, nil, sender{}
		if j != nil {
			j.done(j.failure)
		}
		r.endConversation()
		r.tune(r.base())
	}
}

func (r *Radio) takeFrame(f *Frame) {
	r.watchSignal(nil)
	if r.link.In(suAwaiting) && !r.job.concluded {
		r.job.hear(f)
	}
	r.receive(f)
}

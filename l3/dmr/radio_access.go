package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
)

const (
	stChoosingSlot      fsm.State = "Choosing a slot"
	stAwaitingResponse  fsm.State = "Awaiting response"
	stAwaitingSignaling fsm.State = "Waiting for signalling"

	evRequest   fsm.Event = "request"
	evProgress  fsm.Event = "progress"
	evInterrupt fsm.Event = "interrupted"
	evDiverted  fsm.Event = "diverted"
)

var (
	inAccess = fsm.In(stChoosingSlot, stAwaitingResponse)
	inJob    = fsm.In(stChoosingSlot, stAwaitingResponse, stAwaitingSignaling)
)

// accessTable takes one request through random access (6.2) and then waits for its
// outcome (6.6.1.5.1).
var accessTable = &radioTable{Name: "access", Initial: stIdle, Rows: []radioRow{
	{From: fsm.In(stIdle), On: evRequest, To: stChoosingSlot, Do: (*Radio).beginAccess},
	{From: inAccess, On: evSlot, If: (*Radio).hasSlotsToSkip, Do: (*Radio).skipSlot},
	{From: fsm.In(stChoosingSlot), On: evSlot, If: (*Radio).invited, To: stAwaitingResponse, Do: (*Radio).sendRequest},
	{From: fsm.In(stChoosingSlot), On: evSlot, Do: (*Radio).backOff},
	{From: fsm.In(stAwaitingResponse), On: evSlot, If: (*Radio).mayRetry, To: stChoosingSlot, Do: (*Radio).backOff},
	{From: fsm.In(stAwaitingResponse), On: evSlot, To: stIdle, Do: (*Radio).abandonAccess},
	{From: fsm.In(stChoosingSlot), On: tRandTC, To: stIdle, Do: (*Radio).abandonAccess},

	{From: inJob, On: evProgress, If: (*Radio).hasSent, To: stAwaitingSignaling, Do: (*Radio).awaitSignalling},
	{From: inJob, On: evAck, If: (*Radio).hasSent, To: stIdle, Do: (*Radio).concludeJob},
	{From: inJob, On: evUDT, If: (*Radio).hasSent, To: stIdle, Do: (*Radio).concludePoll},
	{From: inJob, On: evDiverted, If: (*Radio).hasSent, To: stIdle, Do: (*Radio).followDiversion},
	{From: fsm.In(stAwaitingSignaling), On: tpTimer, To: stIdle, Do: (*Radio).stopWaiting},
	{From: fsm.In(stAwaitingSignaling), On: tnpTimer, To: stIdle, Do: (*Radio).stopWaiting},

	{From: inJob, On: evInterrupt, To: stIdle},
	{On: tDereg, Do: (*Radio).finishSwitchingOff},
}}

// job is a service that a radio wants of the site.
type job struct {
	Request
	user *station.Request
	// upload is sent when the site asks for it.
	upload *UDT
	// concluded, if set, takes the site's last word in place of user, or nil if there
	// was none.
	concluded func(*Ack)
	call      CallOptions

	queuedAt float64
	// sent is set once the site may know of the job.
	sent, diverted bool
}

// attempt is the queue of jobs, of which the first is under way unless the access
// machine is idle.
type attempt struct {
	jobs []*job
	// skip counts the slots to let pass, and tries the requests sent.
	skip, tries int
}

func (r *Radio) enqueue(j *job) {
	j.Source, j.queuedAt = r.config.ID, r.now
	r.attempt.jobs = append(r.attempt.jobs, j)
}

// enqueueFirst sets aside the job that is under way. It starts afresh later.
func (r *Radio) enqueueFirst(j *job) {
	r.access.Fire(evInterrupt, radioInput{})
	j.Source, j.queuedAt = r.config.ID, r.now
	r.attempt.jobs = slices.Insert(r.attempt.jobs, 0, j)
}

// currentJob is nil unless one is under way.
func (r *Radio) currentJob() *job {
	if r.access.In(stIdle) {
		return nil
	}
	return r.attempt.jobs[0]
}

func (r *Radio) takeJob() *job {
	j := r.attempt.jobs[0]
	r.attempt.jobs = r.attempt.jobs[1:]
	return j
}

// withdrawJobs removes the jobs that match, and returns them.
func (r *Radio) withdrawJobs(matches func(*job) bool) (withdrawn []*job) {
	if j := r.currentJob(); j != nil && matches(j) {
		r.access.Fire(evInterrupt, radioInput{})
	}
	r.attempt.jobs = slices.DeleteFunc(r.attempt.jobs, func(j *job) bool {
		if matches(j) {
			withdrawn = append(withdrawn, j)
			return true
		}
		return false
	})
	return withdrawn
}

func (r *Radio) startNextJob() {
	if len(r.attempt.jobs) == 0 || !r.access.In(stIdle) {
		return
	}
	j := r.attempt.jobs[0]
	// 6.4.3: an unregistered radio may only register.
	mayStart := j.Kind == RegistrationService || r.inService() && (r.called.In(stIdle) || j.Kind == AnswerService)
	if r.acquisition.In(stConfirmed) && mayStart {
		r.access.Fire(evRequest, radioInput{})
	}
}

func (r *Radio) beginAccess(in radioInput) {
	r.attempt.skip, r.attempt.tries = 0, 0
	r.access.Start(tRandTC, r.timer(tRandTC))
	// Radios that find a site together would otherwise all collide.
	if j := r.currentJob(); j.Kind == RegistrationService && j.Register {
		r.backOff(in)
	}
}

func (r *Radio) hasSlotsToSkip(radioInput) bool { return r.attempt.skip > 0 }

func (r *Radio) skipSlot(radioInput) { r.attempt.skip-- }

// The service functions of table 6.1.
const (
	inviteAll = iota
	invitePayload
	inviteNoPayload
)

// invited checks the mask, the service function and the AT bit (6.2.1.1.1 to 6.2.1.1.3).
func (r *Radio) invited(in radioInput) bool {
	const oneRadio = 24
	j, aloha := r.currentJob(), &r.control.Aloha
	masked := !matchesMask(r.config.ID, aloha.Radio, aloha.Mask)
	if j.Emergency {
		return in.free && (!masked || aloha.Mask < oneRadio)
	}
	wanted := uint8(inviteNoPayload)
	if j.Kind.needsChannel() || j.Kind == AnswerService {
		wanted = invitePayload
	}
	return in.free && !masked && (aloha.ServiceFunction == inviteAll || aloha.ServiceFunction == wanted || j.Kind == RegistrationService)
}

// backOff chooses one of the next slots (6.2.1.1.6).
func (r *Radio) backOff(radioInput) {
	r.attempt.skip = r.config.Rand.IntN(max(backoffFrames[r.control.Backoff], 1))
}

func (r *Radio) sendRequest(radioInput) {
	j := r.currentJob()
	if j.Kind == RegistrationService {
		r.registration.held = false // 6.4.4.1.0
		if j.TargetContents == targetIsSystem {
			j.Target = Address(r.control.System)<<2 | Address(r.control.Categories)
		}
	}
	r.send(new(j.Request))
	j.sent, r.attempt.tries, r.attempt.skip = true, r.attempt.tries+1, waitFrames[r.control.Wait]
}

// mayRetry follows 6.2.1.1.7.
func (r *Radio) mayRetry(radioInput) bool {
	limit := nRandNR
	if r.currentJob().Emergency {
		limit = nRandNE
	}
	return r.attempt.tries < r.config.Parameters.count(limit) && r.access.Running(tRandTC)
}

func (r *Radio) abandonAccess(in radioInput) {
	cause := "no response"
	if r.attempt.tries == 0 {
		cause = "no access"
	}
	r.takeJob().abandon(cause)
	r.acquisition.Fire(evLeave, in) // 6.3.3.1 h and i
}

func (j *job) abandon(cause string) {
	if j.user.Fail(cause); j.concluded != nil {
		j.concluded(nil)
	}
}

func (r *Radio) hasSent(radioInput) bool { return r.attempt.tries > 0 }

func (j *job) waitingTimer() fsm.Event {
	if j.Kind.needsChannel() || j.Kind == AnswerService {
		return tpTimer
	}
	return tnpTimer
}

func (r *Radio) awaitSignalling(in radioInput) {
	name := r.currentJob().waitingTimer()
	r.access.StartInState(name, r.timer(name))
	if ack, ok := in.PDU.(*Ack); ok && ack.Reason != reasonWait {
		r.note("%s", ack.Reason)
	}
}

func (r *Radio) stopWaiting(in radioInput) {
	j := r.takeJob()
	if j.abandon(string(j.waitingTimer()) + " expired"); j.Kind == RegistrationService {
		r.acquisition.Fire(evLeave, in) // 6.4.4.1.6
	}
}

func (r *Radio) receiveAck(ack *Ack, in radioInput) {
	j := r.currentJob()
	switch {
	case ack.Target != r.config.ID:
	case ack.Reason == reasonSiteAuthentic:
		r.obeyIfAuthentic(ack.Source)
	case j == nil || ack.Source != j.answeredBy():
	case ack.Reason.promises():
		r.access.Fire(evProgress, in)
	default:
		r.access.Fire(evAck, in)
	}
}

func (r *Radio) concludeJob(in radioInput) {
	j, ack := r.takeJob(), in.PDU.(*Ack)
	r.stayAwake()
	switch {
	case j.concluded != nil:
		j.concluded(ack)
	case ack.Reason == reasonNoDuplex:
		r.fallBackFromDuplex(j)
	case ack.Reason.refuses() || j.Kind.needsChannel():
		j.user.Fail(ack.Reason.String())
	default:
		if ack.Reason == reasonPolledStatus {
			r.note("status %d from %d", ack.Response, ack.Source)
		}
		j.user.Succeed()
	}
}

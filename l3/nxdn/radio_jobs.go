package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
)

// Why a request fails, where no message gives a cause.
const (
	noAnswer       = "no answer"
	noFreeRepeater = "no free repeater"
	noService      = "no service"
	cancelled      = "cancelled"
)

// job is a procedure that needs a link of its own.
type job struct {
	link *CallControl
	// send starts a try on the link, hear takes each frame while it waits for an
	// answer, and done is told how it went once the link is left.
	send func()
	hear func(*Frame)
	done func(failure string)
	// wait is how long an answer may take, and retries how often to send again.
	wait    float64
	retries int
	// onCollect sends it by the collect repeater, and talkAround by no repeater.
	onCollect, talkAround bool

	// deadline is until when it waits for the radio to be in service.
	deadline float64
	// spread is the window of its back-off, and contended says that it needs one.
	spread    float64
	contended bool
	// poised is set once the back-off is over, until a free repeater is named.
	poised bool
	// timeouts counts the unanswered requests for a link, and tries those on one.
	timeouts, tries int
	concluded       bool
	failure         string
}

// newJob returns a job with Ts_ack and Ns_ret, which reports to a request.
func (r *Radio) newJob(request *station.Request, link *CallControl) *job {
	return &job{
		link: link, wait: r.config.TsAck, retries: r.config.NsRet, spread: firstSpread, deadline: r.now + r.config.TsFree,
		done: func(failure string) {
			if failure != "" {
				request.Fail(failure)
				return
			}
			request.Succeed()
		},
	}
}

// submit queues what the user asks for.
func (r *Radio) submit(j *job) {
	const mostJobs = 16
	switch {
	case r.roaming.In(suOff) && len(r.switches) == 0:
		j.done("switched off")
	case r.stunned:
		j.done("stunned")
	case len(r.jobs) >= mostJobs:
		j.done("too many requests wait")
	default:
		r.jobs = append(r.jobs, j)
	}
}

func (r *Radio) submitFirst(j *job) { r.jobs = slices.Insert(r.jobs, 0, j) }

func (r *Radio) dropJobs(failure string) {
	jobs := r.jobs
	r.jobs = nil
	for _, j := range jobs {
		j.done(failure)
	}
}

func (r *Radio) serveJobs() {
	for len(r.jobs) > 0 && r.link.In(suIdle) {
		j := r.jobs[0]
		mobility := j.link.CallType == SessionCall && r.roaming.In(suRegistering, suClearing)
		exempt := r.config.Priority || j.link.Emergency
		switch {
		case !mobility && !r.roaming.In(suInService) && r.now < j.deadline, !exempt && r.now < r.nextAccess:
			return
		case !mobility && !r.roaming.In(suInService):
			pop(&r.jobs).done(noService)
		case j.link.isGroup() && r.plan.multiSite() && !slices.Contains(r.attached, j.link.Destination):
			r.jobs[0] = r.attachBefore(j)
		case !exempt && !r.mayAccess(j):
			pop(&r.jobs).done("access restricted")
		default:
			r.job = pop(&r.jobs)
			r.link.Fire(onPTT, nil)
		}
	}
}

// mayAccess applies the site's restrictions, and starts their cycle (TS 1-F clause 19.7.2).
func (r *Radio) mayAccess(j *job) bool {
	const cycleFrames = 20 // clause 6.5.34
	if r.restriction.Access {
		r.nextAccess = r.now + float64(r.restriction.Cycle)*cycleFrames*frameSeconds
	}
	return !r.restriction.bars(r.config.ID, j.link.CallType == SessionCall)
}

// settle decides the job in hand. An empty failure is success.
func (r *Radio) settle(failure string) {
	if j := r.job; j != nil && !j.concluded {
		j.concluded, j.failure = true, failure
	}
}

// conclude decides the job, and frees the repeater as soon as the other end has let go.
func (r *Radio) conclude(failure string) {
	r.settle(failure)
	r.inTurn(func() { r.release() })
}

package tetrapol

import "github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"

// listeningSeconds is how long after a transaction a terminal is taken to be still
// on the control channel, so that it needs no page.
const listeningSeconds = 0.5

// job is a transaction that the network opens (4.3.2.2).
type job struct {
	application application
	first       tsdu.TSDU
	// recall is the cause that D_RETURN gives.
	recall   tsdu.Cause
	call     *privateCall
	attempts int
	// acknowledged takes U_ACK, and failed any end before the job has been done.
	acknowledged func()
	failed       func(tsdu.Cause)
}

// enqueue has a transaction opened when the terminal is free.
func (s *session) enqueue(j *job) {
	s.jobs = append(s.jobs, j)
	s.machine.Fire(nextJob, nil)
}

func (s *session) hasJob(tsdu.TSDU) bool { return len(s.jobs) > 0 && !s.holding }

func (s *session) mayTryAgain(tsdu.TSDU) bool {
	return s.job.attempts <= int(s.network.parameters["N550"])
}

// page makes immediate contact: on its channel with a terminal in a private call
// (4.3.2.2.3), and otherwise on the PCH and from the second attempt on the groups'
// channels too (4.3.2.2.5).
func (s *session) page(tsdu.TSDU) {
	if s.job == nil {
		s.job, s.jobs = s.jobs[0], s.jobs[1:]
		s.failed = s.job.failed
	}
	s.job.attempts++
	wait, recall := s.network.parameters["D551"], &tsdu.Caused{Code: tsdu.DReturn, Cause: s.job.recall}
	switch {
	case s.channel != nil:
		if s.channel.circuit != nil && s.call != nil && s.channel.circuit == s.call.circuit {
			s.channel.signal(s.tti, s.job.application, recall, false)
		}
	case s.job.attempts == 1 && s.network.now-s.heard < listeningSeconds:
		wait = 0
	default:
		wait += s.control.Page(s.tti)
		for _, t := range s.traffic {
			if t.circuit != nil && t.call.Group && s.job.attempts > 1 {
				t.signal(s.tti, s.job.application, recall, false)
			}
		}
	}
	s.machine.StartInState(pagingOver, wait)
}

// open sends the first TSDU. The timer ends the wait for U_ACK if the link wrongly takes
// it for delivered.
func (s *session) open(tsdu.TSDU) {
	s.connection.open(s.job.application, s.job.first)
	start(s.machine, s.network.parameters, "T504")
}

func (s *session) isSending(tsdu.TSDU) bool { return !s.connection.link.Idle() }

func (s *session) acknowledged(tsdu.TSDU) {
	s.channel = nil
	s.job.acknowledged()
}

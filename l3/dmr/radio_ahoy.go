package dmr

// receiveAhoy answers the site's demands.
func (r *Radio) receiveAhoy(a *Ahoy, in radioInput) {
	if j := r.currentJob(); j != nil && a.Source == r.config.ID && a.Target == j.Target {
		r.access.Fire(evProgress, in) // 6.6.1.3
	}
	if !r.addressed(a.Target, a.Group) || a.Source == r.config.ID && a.Kind != RegistrationService {
		return
	}
	r.stayAwake()
	switch {
	case a.Kind == RegistrationService && a.Source <= lastChallenge:
		r.answerChallenge(a, in)
	case a.asksForUpload():
		r.uploadFor(a, in)
	case !r.inService():
	case a.Kind == RegistrationService: // 6.4.12
		r.acknowledge(a.Source, reasonRadioAccepted)
	case a.command() != "":
		r.receiveOrder(a)
	case a.Kind == CancelService:
		r.called.Fire(evCancel, in)
		r.acknowledge(a.Source, reasonRadioAccepted)
	case a.Kind == PollingService:
		r.answerDataPoll(a)
	case r.stunned:
		if !a.Group {
			r.acknowledge(a.Source, reasonRecipientRefused)
		}
	case a.Kind == StatusService:
		r.receiveStatus(a)
	case a.Group:
	case !a.Kind.needsChannel() || !r.called.Fire(evCallAhoy, in):
		r.acknowledge(a.Source, reasonRadioLacks)
	}
}

func (a *Ahoy) asksForUpload() bool {
	return a.Source == gatewayAttach || a.Source == gatewayDivert || a.Source == gatewayRegroup ||
		a.Source == gatewayShortData && a.Kind != PollingService
}

// uploadFor is the inbound phase of a UDT (6.5.1.3).
func (r *Radio) uploadFor(a *Ahoy, in radioInput) {
	j := r.currentJob()
	if j == nil || j.upload == nil || j.Kind != a.Kind || j.upload.appended() != a.AppendedBlocks {
		r.acknowledge(a.Source, reasonRecipientRefused)
		return
	}
	r.access.Fire(evProgress, in)
	r.send(j.upload)
}

// answerChallenge follows 6.4.8.3.
func (r *Radio) answerChallenge(a *Ahoy, in radioInput) {
	if j := r.currentJob(); j != nil && j.Kind == RegistrationService {
		r.access.Fire(evProgress, in)
	}
	r.acknowledge(r.config.Authenticator.answer(r.config.Key, a.Source), reasonChallengeAnswered)
}

// receiveOrder takes a stun, revive or kill (6.4.9, 6.4.10).
func (r *Radio) receiveOrder(a *Ahoy) {
	switch r.order = *a; {
	case r.config.NoStun:
		r.order = Ahoy{}
		r.acknowledge(a.Source, reasonRadioLacks)
	case r.config.ChallengesStun || a.Source == gatewayKill:
		r.challenge = newChallenge(r.config.Rand)
		r.send(&Ackvitation{Service: a.Service, Flag: a.Flag, Challenge: uint32(r.challenge), Source: r.config.ID})
	default:
		r.obey()
		r.order = Ahoy{}
	}
}

// obeyIfAuthentic keeps the order, since the site repeats its answer if it misses ours.
func (r *Radio) obeyIfAuthentic(answer Address) {
	switch {
	case r.order.command() == "":
	case answer == r.config.Authenticator.answer(r.config.Key, r.challenge):
		r.obey()
	default:
		r.acknowledge(r.order.Source, reasonRecipientRefused)
	}
}

func (r *Radio) obey() {
	r.acknowledge(r.order.Source, reasonRadioAccepted)
	r.note("%s", r.order.command())
	if r.killed, r.stunned = r.order.Source == gatewayKill, !r.order.Flag; r.stunned {
		for _, j := range r.withdrawJobs(func(j *job) bool { return j.Kind != RegistrationService }) {
			j.user.Fail("the radio is stunned")
		}
	}
}

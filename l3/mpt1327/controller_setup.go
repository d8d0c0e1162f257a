package mpt1327

import "github.com/trunkwave/trunkwave/mac/pdu"

// isUnit reports whether the called party is a single radio.
func (j *job) isUnit() bool { return j.to.Address.Ident().IsUser() && !j.c.isGroup(j.to.Address) }

func (j *job) isInclude(pdu.PDU) bool { return j.joining != nil }

// calledParties are the idents of a message to the called party (clause 5.4).
func (j *job) calledParties() Parties {
	to := j.to.Address
	switch {
	case j.joining != nil:
		return Parties{to.Prefix(), to.Ident(), INCI}
	case j.parties.Called == IPFIXI:
		return Parties{to.Prefix(), to.Ident(), IPFIXI}
	}
	return j.parties
}

// obstacle is a call in progress that either party is in (clause 9.1.1.11).
func (j *job) obstacle() *trafficCall {
	if call := j.c.callWith(j.to.Address); call != nil && call != j.joining && (j.kind == jobCall || j.isUnit()) {
		return call
	}
	if j.joining == nil && j.kind == jobCall {
		return j.c.callWith(j.caller())
	}
	return nil
}

// conflicts also waits for another request that has the called radio's attention.
func (j *job) conflicts(pdu.PDU) bool {
	return j.obstacle() != nil || j.c.findJob(func(other *job) bool {
		rival := other.alerted && j.kind == jobCall && other.rank() >= 2*bit(j.emergency) || other.In(delivering) && j.kind != jobCall
		return other != j && other.to.Address == j.to.Address && rival && !j.alerted
	}) != nil
}

// cannotWait refuses an Include of an engaged party, which TI leaves no time to queue.
func (j *job) cannotWait(pdu.PDU) bool { return j.joining != nil && j.conflicts(nil) }

func (j *job) waitForParty(pdu.PDU) {
	j.alerted, j.available = false, false
	j.tell(ACKQ, true)
	if call := j.obstacle(); call != nil && j.emergency {
		call.Fire(preEmpted, nil)
	}
}

// isUnchecked is clause 9.1.1.5, from which fall-back mode is exempt. A party who is
// included again is on the traffic channel, if anywhere.
func (j *job) isUnchecked(pdu.PDU) bool {
	return j.isUnit() && !j.available && !j.c.fallBack && (j.joining == nil || !j.joining.engages(j.to.Address))
}

func (j *job) check(pdu.PDU) {
	// The radio gives up an earlier call for this one.
	if other := j.c.findJob(func(other *job) bool { return other != j && other.alerted && other.to.Address == j.to.Address }); other != nil {
		other.Fire(onHook, nil)
	}
	p := &AHY{Parties: j.calledParties(), Data: j.data, Emergency: j.emergency, CheckUser: j.c.config.Ring && !j.emergency && j.joining == nil}
	if !p.Caller.IsUser() {
		p.Supplement = Supplement{Present: true, Caller: j.caller()}
	}
	j.alerted = true
	j.ask(p, j.to.Address, 1)
}

func (j *job) noteReady(pdu.PDU) {
	j.stopAsking()
	j.available = true
	j.Fire(proceed, nil)
}

// callOff tells a called radio that its call will not come (clause 9.1.1.8).
func (j *job) callOff(pdu.PDU) {
	if j.stopAsking(); j.alerted {
		// Its answer is not awaited: TA covers a loss.
		j.c.control.post(letter{Transmission: Transmission{PDU: &AHYX{j.calledParties()}, To: j.to.Address}, urgent: j.emergency})
	}
}

func (j *job) lacksChannel(pdu.PDU) bool { return j.c.freeChannel() == 0 }

// waitForChannel makes room for an emergency call (clause 10.1.8 c).
func (j *job) waitForChannel(pdu.PDU) {
	if j.tell(ACKQ, false); !j.emergency {
		return
	}
	for _, call := range j.c.calls {
		if call.In(clearing) {
			return
		}
	}
	for _, call := range j.c.calls {
		if call.Fire(preEmpted, nil) {
			return
		}
	}
}

// grant also serves a call the other way between the same two (clause 9.1.1.9).
func (j *job) grant(pdu.PDU) {
	j.stopAsking()
	j.c.startCall(j)
	reversed := Parties{j.parties.Prefix, j.parties.Caller, j.parties.Called}
	if other := j.c.findJob(func(other *job) bool {
		return other.kind == jobCall && other.parties == reversed && !other.data && !other.emergency
	}); other != nil && !j.data {
		other.Fire(connected, nil)
	}
}

// include follows clause 11.1.8.
func (j *job) include(pdu.PDU) {
	j.conclude(&Ack{Kind: ACK})
	j.joining.add(j)
}

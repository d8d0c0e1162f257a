package mpt1327

// considerGrant acts on a GTC on the control channel (clause 9.2.2.5).
func (r *Radio) considerGrant(m Reception, p *GTC) {
	own := r.ownsGrant(p)
	if !r.obeysGrant(p, own) {
		// The second GTC of an interprefix call may yet be for this radio.
		if p.Channel == r.hunt.tuned && p.Caller != IPFIXI && !r.hunt.fallBack {
			r.hunt.leave("it is taken for a call")
		}
		return
	}
	t := r.traffic
	t.grant = *p
	emergency := r.awaitsEmergency()
	if p.Parties == r.incoming.call.Parties {
		r.incoming.Fire(connected, m)
	}
	if own {
		t.own, emergency = r.transaction.current.Order, r.transaction.current.emergency()
		r.transaction.Fire(connected, nil)
		r.registration.implicitly(true)
	}
	t.Fire(sentToTraffic, m)
	if seconds, limited := t.rules.limitSeconds(); limited && !emergency {
		t.Start(expiryTSCLIM, float64(seconds))
	}
}

// ownsGrant reports whether a GTC is for the radio's own call, or for one from the
// same party with which that has been amalgamated (clause 9.2.1.2).
func (r *Radio) ownsGrant(p *GTC) bool {
	a := r.transaction.current
	if a == nil || a.Kind != OrderCall || !a.sent || p.Data != a.Data {
		return false
	}
	reversed := Parties{p.Prefix, p.Caller, p.Called}
	return p.Parties == a.parties || !a.Data && !a.emergency() && p.Caller.IsUser() && reversed == a.parties
}

func (r *Radio) awaitsEmergency() bool { return !r.incoming.In(idle) && r.incoming.call.Emergency }

// obeysGrant is the five rules of clause 9.2.2.5.
func (r *Radio) obeysGrant(p *GTC, own bool) bool {
	a, group := r.transaction.current, p.called()
	individually := group == r.config.Address || p.caller() == r.config.Address
	switch {
	case p.Channel == 0:
		return false
	case a != nil && a.emergency():
		return own || a.acknowledged && individually
	case individually:
		return true
	case r.awaitsEmergency() || !r.belongsTo(group) || r.traffic.hasLeft(*p):
		return false
	case p.Called == ALLI:
		return true
	case !r.incoming.In(idle) || r.incoming.undisturbed[bit(p.Data)]:
		return false
	}
	return a == nil || a.To.Address == group && p.Caller != IPFIXI
}

package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
)

// subscriberType is a simplex mobile at 4800 bit/s with the half-rate vocoder (table 6.5-39).
const subscriberType = 0b001_01_000

// sessionJob sends a request to the controller, and hands on the response to it.
func (r *Radio) sessionJob(request *Registration, answer Type, take func(*Registration) (failure string)) *job {
	j := r.newJob(nil, r.linkTo(SessionCall, controllerNumber))
	request.Home, request.Unit = r.config.System.system(), r.config.ID
	j.onCollect = request.Type != RegCReq
	j.send = func() { r.ask(request) }
	j.hear = func(f *Frame) {
		if m, ok := f.Message.(*Registration); ok && m.Type == answer && m.Unit == r.config.ID {
			r.conclude(take(m))
		}
	}
	return j
}

// register is TS 1-F clause 9.1.3.
func (r *Radio) register(heard *Frame) {
	// Every radio that hunts has heard the same message.
	const spreadSeconds = 1
	request := &Registration{Header: typeDHeader(RegReq), SubscriberType: subscriberType, Extended: true}
	if len(r.config.Groups) > 0 {
		request.Group = r.config.Groups[0]
	}
	j := r.sessionJob(request, RegResp, func(m *Registration) string {
		if m.Cause != registrationAccepted && m.Cause != groupFailed {
			return mobilityCauses.of(m.Cause)
		}
		r.home, r.secondary, r.attached = m.HomeRepeater, m.SecondaryRepeater, nil
		if m.Cause == registrationAccepted {
			r.attached = []uint16{request.Group}
		}
		return ""
	})
	if heard != nil && heard.says(SiteID) {
		j.contended, j.spread = true, spreadSeconds
	}
	j.done = func(failure string) {
		if failure != "" {
			r.refuseSite(failure)
			return
		}
		r.observer.Note("registered on site %d", r.plan.Location.Site)
		r.roaming.Fire(onAccept, nil)
		for _, group := range slices.Backward(r.config.Groups) {
			if !slices.Contains(r.attached, group) {
				r.submitFirst(r.attachJob(group, func(string) {}))
			}
		}
	}
	r.submitFirst(j)
}

// clearRegistration leaves the site whatever the answer (TS 1-F clause 9.3.3).
func (r *Radio) clearRegistration(*Frame) {
	j := r.sessionJob(&Registration{Header: typeDHeader(RegCReq)}, RegCResp, func(*Registration) string { return "" })
	j.done = func(string) { r.roaming.Fire(onDone, nil) }
	r.submitFirst(j)
}

// attachJob is TS 1-F clause 9.4.3.
func (r *Radio) attachJob(group uint16, done func(failure string)) *job {
	var cause Cause
	j := r.sessionJob(&Registration{Header: typeDHeader(GrpRegReq), Group: group}, GrpRegResp, func(m *Registration) string {
		if cause = m.Cause; cause != registrationAccepted {
			return mobilityCauses.of(cause)
		}
		r.attached = append(r.attached, group)
		return ""
	})
	j.done = func(failure string) {
		if cause == registrationRefused {
			r.leaveGroup(group)
		}
		if done(failure); cause == registrationRefused || failure == noAnswer {
			r.refuseSite(failure)
		}
	}
	return j
}

// attachBefore registers the group that a job is for (TS 1-F clause 9.4 b).
func (r *Radio) attachBefore(j *job) *job {
	return r.attachJob(j.link.Destination, func(failure string) {
		if failure != "" {
			j.done(failure)
			return
		}
		r.submitFirst(j)
	})
}

// Attach selects the request's group, which in a system of several sites is registered.
func (r *Radio) Attach(request *station.Request) {
	group, report := uint16(request.Target.Value), r.newJob(request, nil).done
	done := func(failure string) {
		if failure == "" {
			r.leaveGroup(group)
			r.config.Groups = slices.Insert(r.config.Groups, 0, group)
		}
		report(failure)
	}
	if !r.multiSite(nil) {
		done("")
		return
	}
	r.submit(r.attachJob(group, done))
}

// Detach stops listening to the request's group. Type-D has no message for that.
func (r *Radio) Detach(request *station.Request) {
	r.leaveGroup(uint16(request.Target.Value))
	request.Succeed()
}

func (r *Radio) leaveGroup(group uint16) {
	r.config.Groups = slices.DeleteFunc(r.config.Groups, func(g uint16) bool { return g == group })
}

// answerAuthentication is TS 1-F clauses 9.5.3 and 10.5.3.
func (r *Radio) answerAuthentication(m *Authentication) {
	r.inTurn(func() {
		r.ask(&Authentication{
			Header: typeDHeader(AuthInqResp), Source: r.config.ID, Destination: m.Source,
			Value: authenticationValue(r.config.ESN, m.Parameter),
		})
	})
}

// writeSystemData applies the records of TS 1-F clause 17.2.1.
func (r *Radio) writeSystemData(data []byte) {
	for record := range systemRecords(data) {
		switch record.Opcode {
		case SysInfo:
			for _, site := range record.Sites {
				r.listSite(site)
			}
			r.observer.Note("knows %d sites", len(r.config.Sites))
		case SiteChInfo:
			r.plan.Repeaters = record.Repeaters
			if i := r.siteIndex(r.plan.Location); i >= 0 {
				r.config.Sites[i] = r.plan
			}
			r.observer.Note("knows %d repeaters", len(record.Repeaters))
		case MemDataInfo:
			r.observer.Note("memory at %d: %s", record.Address, record.Data.Hex())
		}
	}
}

func (r *Radio) listSite(site ListedSite) {
	switch i := r.siteIndex(site.Location); {
	case site.Option&siteAdded == 0 && i >= 0 && len(r.config.Sites) > 1:
		r.config.Sites = slices.Delete(r.config.Sites, i, i+1)
	case site.Option&siteAdded != 0 && i < 0:
		r.config.Sites = append(r.config.Sites, SitePlan{
			Location: site.Location, Area: site.Option & siteArea, Repeaters: site.Collect[:],
			Collect: [2]uint8{site.Collect[0].Number, site.Collect[1].Number},
		})
	}
}

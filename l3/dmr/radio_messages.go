package dmr

import "github.com/trunkwave/trunkwave/l3/station"

// Send sends short data to the request's target (6.6.4.2), or with a UDT from
// [NewRegrouping] assigns it groups (6.6.8.3).
func (r *Radio) Send(user *station.Request, content *UDT) {
	if !r.usable(user) {
		return
	}
	j := &job{user: user, upload: content.inbound(r.to(targetOf(user)), user.Group)}
	if content.regroups() {
		j.Kind, j.Target, j.SupplementaryBlocks = SupplementaryService, gatewayRegroup, j.upload.appended()
	} else {
		j.Kind, j.ShortDataBlocks = PrivateShortDataService, j.upload.appended()
		j.address(targetOf(user), user.Group)
	}
	r.enqueue(j)
}

// address points a job for one radio at another, or at a group.
func (j *job) address(target Address, group bool) {
	if j.Target = target; j.upload != nil {
		j.upload = j.upload.inbound(Parties{Target: target, Source: j.upload.Source}, group)
	}
	if group {
		j.Kind, j.ToGroup = groupServices[j.Kind], j.Kind == StatusService
	}
}

var groupServices = map[ServiceKind]ServiceKind{
	PrivateVoiceService: GroupVoiceService, DuplexVoiceService: GroupVoiceService,
	PrivateDataService: GroupDataService, DuplexDataService: GroupDataService,
	PrivateShortDataService: GroupShortDataService, StatusService: StatusService,
}

// SendStatus sends the request's status. 127 polls the target's (6.6.6).
func (r *Radio) SendStatus(user *station.Request) {
	if r.usable(user) {
		j := &job{user: user, Request: Request{Service: Service{Kind: StatusService, Status: uint8(user.Status)}}}
		j.address(targetOf(user), user.Group)
		r.enqueue(j)
	}
}

// Poll asks the request's target for its location, or for a text (6.6.5.2).
func (r *Radio) Poll(user *station.Request, format UDTFormat) {
	if r.usable(user) {
		r.enqueue(&job{user: user, Request: newPollRequest(r.to(targetOf(user)), format)})
	}
}

func newPollRequest(p Parties, format UDTFormat) Request {
	const mostBlocks = 4
	request := Request{Service: Service{Kind: PollingService, PollFormat: uint8(format)}, Parties: p}
	if format != UDTLocation {
		request.ShortDataBlocks = mostBlocks - 1
	}
	return request
}

// Divert sends the radio's calls and messages to the request's target. Without one
// it ends the radio's own diversion, or with incoming those to it (6.6.7.1.2).
func (r *Radio) Divert(user *station.Request, incoming bool) {
	if !r.usable(user) {
		return
	}
	j := &job{user: user, Request: Request{Service: Service{
		Kind: DiversionService, Divert: user.Target.Known, DivertVoice: true, DivertPacket: true, DivertShortData: true, DivertStatus: true,
	}}}
	switch {
	case j.Divert:
		j.Target = diversionGateway(user.Group)
		j.upload = UDT{UDTHeader: UDTHeader{Format: UDTAddresses, Diversion: true}, Addresses: []Address{targetOf(user)}}.inbound(r.to(j.Target), false)
	case incoming:
		j.Target = gatewayDivert
	default:
		j.Target = gatewayStation
	}
	r.enqueue(j)
}

// diversionGateway follows tables 6.57 and 6.60.
func diversionGateway(group bool) Address {
	if group {
		return gatewayGroup
	}
	return gatewayRadio
}

// followDiversion asks again at the new address, but only once (6.6.1.3).
func (r *Radio) followDiversion(in radioInput) {
	j, udt := r.attempt.jobs[0], in.PDU.(*UDT)
	if j.diverted {
		r.takeJob().abandon("diverted twice")
		return
	}
	j.diverted = true
	j.address(udt.Addresses[0], udt.Source == gatewayGroup)
	r.note("diverted to %d", j.Target)
}

func (r *Radio) receiveUDT(u *UDT, in radioInput) {
	if !r.addressed(u.Target, u.Group) || u.Source == r.config.ID || !r.inService() {
		return
	}
	r.stayAwake()
	j, reason := r.currentJob(), reasonRadioAccepted
	switch {
	case u.Supplementary && len(u.Addresses) > 0:
		// Only the services of the table can be diverted.
		if j != nil && groupServices[j.Kind] != 0 && j.Target != u.Addresses[0] {
			r.access.Fire(evDiverted, in)
		}
	case r.stunned:
		reason = reasonRecipientRefused
	case u.regroups():
		r.dynamic.assign(u)
		r.note("given the groups %s %s", listed(u.addresses()), u.Text)
	default:
		if r.note("%s from %d", u.display(), u.Source); j != nil && j.Kind == PollingService && j.Target == u.Source {
			r.access.Fire(evUDT, in)
		}
	}
	if u.ResponseRequested {
		r.acknowledge(u.Source, reason)
	}
}

func (r *Radio) concludePoll(radioInput) { r.takeJob().user.Succeed() }

// receiveStatus follows 6.6.6.1.2.1.5, 6.6.6.1.2.2.5 and 6.6.6.2.2.1.5.
func (r *Radio) receiveStatus(a *Ahoy) {
	switch {
	case a.Status != statusPoll:
		if r.note("status %d from %d", a.Status, a.Source); !a.Group {
			r.acknowledge(a.Source, reasonRadioAccepted)
		}
	case r.config.NoPolling:
		r.acknowledge(a.Source, reasonRadioLacks)
	default:
		r.send(&Ack{Opcode: OpAckUp, Response: r.config.Status, Reason: reasonPolledStatus, Parties: r.to(a.Source)})
	}
}

// answerDataPoll follows 6.6.5.7. A stunned radio still gives its location (6.4.9.0).
func (r *Radio) answerDataPoll(a *Ahoy) {
	content, err := &UDT{UDTHeader: UDTHeader{Format: UDTLocation}, Location: newNMEA(r.config.Position)}, error(nil)
	if UDTFormat(a.PollFormat) != UDTLocation {
		content, err = NewText(r.config.Reply)
	}
	switch {
	case r.config.NoPolling:
		r.acknowledge(a.Source, reasonRadioLacks)
	case err != nil || content.appended() > a.AppendedBlocks || r.stunned && content.Format != UDTLocation:
		r.acknowledge(a.Source, reasonRecipientRefused)
	default:
		r.send(content.inbound(r.to(a.Source), false))
	}
}

// answerPoll follows 6.6.11.2.
func (r *Radio) answerPoll(p *Poll) {
	if p.Target != r.config.ID || !r.inService() {
		return
	}
	r.outbox = append(r.outbox, make([]*Transmission, p.Delay)...)
	if p.Service != usbdLocation || r.config.NoPolling {
		r.acknowledge(gatewayStation, reasonRadioLacks)
	} else {
		r.send(&PollResponse{Fix: newFix(r.config.Position), SourceHash: r.config.ID.hash()})
	}
}

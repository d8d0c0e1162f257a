package dmr

func (r *Radio) maySendPacket(in radioInput) bool {
	return in.free && r.session.heard && r.session.packet != nil
}

func (r *Radio) sendPacket(radioInput) {
	// The site repeats a packet once it has all of it.
	const turnaround = 1.0
	s := &r.session
	frames := 2 * (int(s.packet.header.(*packetHeader).blocks) + 1)
	s.tries, r.outbox = s.tries+1, append(r.outbox, s.packet)
	r.payload.StartInState(evNoReply, float64(frames)*frameSeconds+turnaround)
	r.expectActivity(frames)
}

func (r *Radio) needsNoResponse(radioInput) bool { return r.session.group() }

func (r *Radio) packetDelivered(in radioInput) {
	r.session.packet = nil
	r.session.calls[0].Succeed()
	r.payload.Fire(evHangUp, in)
}

func (r *Radio) packetUnanswered(in radioInput) {
	const mostTries = 4
	if r.session.tries == mostTries {
		r.session.cause = "the packet was not acknowledged"
		r.payload.Fire(evHangUp, in)
	}
}

func (r *Radio) receivePacket(in radioInput) {
	header, datagram, ok := packetOf(in.Reception)
	if !ok || header.Source == r.config.ID || !r.addressed(header.Target, header.group) {
		return
	}
	r.note("data %s from %d", datagram.payload.Hex(), header.Source)
	if header.responseRequested {
		r.send(&responseHeader{envelope: envelope{sap: header.sap, Parties: r.to(header.Source)}, result: responseACK, status: header.sequence})
	}
}

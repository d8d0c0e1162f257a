package nxdn

import (
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The most user data in one message: of short data (TS 1-F clause 12.1), and of a
// data call's 512 fragments (clause 12.3).
const (
	MaxShortData = 100
	MaxData      = fragmentCounts * 284
)

// confirmedDelivery is a flag of a status call's option (table 6.5-11).
const confirmedDelivery = 0b01000

// DataOptions say how a radio sends a message.
type DataOptions struct {
	// Unconfirmed asks for no response. A message to a group never does.
	Unconfirmed bool
	// KeyID picks the key of the scrambler, or with 0 none.
	KeyID uint8
}

func (o DataOptions) confirmed(request *station.Request) bool {
	return !o.Unconfirmed && !request.Group
}

// deliver returns a job that sends messages after the delayed header. With no hear,
// they are unconfirmed.
func (r *Radio) deliver(request *station.Request, link *CallControl, messages func() []pdu.PDU, hear func(*CallControl)) *job {
	j := r.newJob(request, link)
	j.send = func() {
		if hear == nil {
			r.settle("")
			r.release(messages()...)
		} else {
			r.ask(messages()...)
		}
		if r.now == r.linkedAt { // on a held link the other end is already there
			r.frames = append(headDelay(link, r.config.HeadDelay), r.frames...)
		}
	}
	j.hear = func(f *Frame) {
		if m := f.call(); m != nil && m.Source == link.Destination && m.Destination == link.Source {
			hear(m)
		}
	}
	return j
}

func just(message pdu.PDU) func() []pdu.PDU { return func() []pdu.PDU { return []pdu.PDU{message} } }

// sendWithSpeech reports whether messages could join the speech to the same party,
// where they go unconfirmed (TS 1-F clause 12.1).
func (r *Radio) sendWithSpeech(request *station.Request, link *CallControl, messages func() []pdu.PDU) bool {
	if r.talk == nil || r.talk.call.target() != link.target() {
		return false
	}
	r.talk.simultaneous = append(r.talk.simultaneous, messages()...)
	request.Succeed()
	return true
}

func (r *Radio) packetSender(link *CallControl, kind Type, data []byte, keyID uint8) *packetSender {
	header := link.as(kind)
	encryption, key := r.cipher(keyID)
	header.Encryption = encryption
	return newPacketSender(header, data, key)
}

// SendShortData sends the request's data, or else its text (TS 1-F clause 14).
func (r *Radio) SendShortData(request *station.Request, options DataOptions) {
	data := append([]byte(request.Text), request.Data...)
	if len(data) == 0 || len(data) > MaxShortData {
		request.Fail("short data has from 1 to 100 bytes")
		return
	}
	link := r.address(request)
	sender := r.packetSender(link, SDCallHeader, data, options.KeyID)
	if r.sendWithSpeech(request, link, sender.packet) {
		return
	}
	var hear func(*CallControl)
	if sender.header.Packet.Confirmed = options.confirmed(request); sender.header.Packet.Confirmed {
		hear = func(m *CallControl) {
			if m.Type == SDCallResp && m.Cause == fullRetry && r.mayTryAgain(nil) {
				r.inTurn(func() { r.tryAgain(nil) })
			} else if m.Type == SDCallResp {
				r.concludeBy(m.Cause)
			}
		}
	}
	r.submit(r.deliver(request, link, sender.packet, hear))
}

func (r *Radio) concludeBy(cause Cause) {
	if cause == received {
		r.conclude("")
		return
	}
	r.conclude(callCauses.of(cause))
}

// SendData makes a data call with the request's data (TS 1-F clauses 12.5.1 and 13).
func (r *Radio) SendData(request *station.Request, options DataOptions) {
	if len(request.Data) == 0 || len(request.Data) > MaxData {
		request.Fail("a data call has from 1 to 512 fragments")
		return
	}
	link := r.address(request)
	sender := r.packetSender(link, DCallHeader, request.Data, options.KeyID)
	if !options.confirmed(request) {
		var messages []pdu.PDU
		for more := true; more; more = sender.advance() {
			messages = append(messages, sender.packet()...)
		}
		if float64(len(messages)+r.config.HeadDelay)*frameSeconds+linkTimeSeconds > r.config.TrTch {
			request.Fail("unconfirmed data must fit in Tr_tch")
			return
		}
		r.submit(r.deliver(request, link, func() []pdu.PDU { return messages }, nil))
		return
	}
	sender.header.Packet.Confirmed = true
	j := r.deliver(request, link, sender.packet, func(m *CallControl) {
		if m.Type == DCallAck {
			r.takeVerdict(sender.judge(m.Response))
		}
	})
	j.wait, j.retries = r.config.TResp, r.config.NRetryMax-1
	r.submit(j)
}

func (r *Radio) takeVerdict(v verdict) {
	switch {
	case v == allDelivered:
		r.conclude("")
	case v == sendNext:
		r.job.tries = 0
		r.inTurn(r.job.send)
	case v == sendAgain && r.mayTryAgain(nil):
		r.inTurn(func() { r.tryAgain(nil) })
	case v == sendAgain:
		r.conclude("too many retries")
	case v == aborted:
		r.conclude("aborted")
	}
}

// SendStatus sends a status, which may page or raise an emergency alert (TS 1-F
// clauses 15.1 to 15.3 and 15.5).
func (r *Radio) SendStatus(request *station.Request, options DataOptions) {
	link, status := r.address(request), Status(request.Status)
	link.Emergency = link.Emergency || status.isEmergency()
	message := link.as(StatReq)
	if message.Status = status; status != PagingStatus {
		r.config.Status = status
	}
	if r.sendWithSpeech(request, link, just(message)) {
		return
	}
	var hear func(*CallControl)
	if options.confirmed(request) {
		message.Option = confirmedDelivery
		hear = func(m *CallControl) {
			if m.Type == StatResp {
				r.concludeBy(m.Cause)
			}
		}
	}
	r.submit(r.deliver(request, link, just(message), hear))
}

// Poll asks a radio for its status (TS 1-F clause 15.4).
func (r *Radio) Poll(request *station.Request) {
	link := r.address(request)
	message := link.as(StatInqReq)
	message.Option = confirmedDelivery
	r.submit(r.deliver(request, link, just(message), func(m *CallControl) {
		if m.Type == StatInqResp {
			r.observer.Note("%d has status %d", m.Source, m.Status)
			r.concludeBy(m.Cause)
		}
	}))
}

// Control stuns, revives or kills a radio or a group, or has a radio transmit for
// the request's seconds (TS 1-F clause 15.6).
func (r *Radio) Control(request *station.Request, command Command) {
	link := r.address(request)
	message := link.as(RemConReq)
	message.Command, message.ToUnit, message.Confirmed = command, !request.Group, !request.Group
	if command == RemoteMonitor {
		message.Parameter = uint16(min(max(request.Seconds, 1), 255)) // table 6.5-23
	}
	var hear func(*CallControl)
	if message.Confirmed {
		hear = func(m *CallControl) {
			if command == RemoteMonitor && (m.Type == VCall || m.Type == RemConResp && m.Cause == received) {
				r.settle("")
				r.link.Fire(onListen, nil)
			} else if m.Type == RemConResp {
				r.concludeBy(m.Cause)
			}
		}
	}
	r.submit(r.deliver(request, link, just(message), hear))
}

package nxdn

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The states of a session between the controller and a radio.
const (
	sessionIdle    fsm.State = "idle"
	authenticating fsm.State = "authenticating"
	writing        fsm.State = "writing system data"
)

// What happens in a session.
const (
	onRegReq       fsm.Event = "REG_REQ"
	onRegCReq      fsm.Event = "REG_C_REQ"
	onGrpRegReq    fsm.Event = "GRP_REG_REQ"
	onAuthInqResp  fsm.Event = "AUTH_INQ_RESP"
	onDWRAck       fsm.Event = "DWR_ACK"
	onAuthenticate fsm.Event = "authenticate"
	onWrite        fsm.Event = "write"
	onDone         fsm.Event = "done"
	onTrAck        fsm.Event = "Tr_ack"
)

// session is the controller's end of TS 1-F clauses 9, 10.5 and 17.4.
type session struct {
	trunk   *trunk
	machine *fsm.Machine[*session, pdu.PDU]
	// registration is the request that waits for the step in hand. Without one, the
	// step is an operator's order.
	registration *Registration
	order        *station.Request
	parameter    uint16
	data         []byte
	sender       *packetSender
	// timeouts counts towards Nr_ret, and retries towards N_retry_max.
	timeouts, retries int
}

var sessionRows = []fsm.Row[*session, pdu.PDU]{
	{On: onRegReq, To: sessionIdle, Do: (*session).startRegistration},
	{On: onRegCReq, To: sessionIdle, Do: (*session).clearRegistration},
	{On: onGrpRegReq, To: sessionIdle, Do: (*session).registerGroup},

	{On: onAuthenticate, To: authenticating, Do: (*session).challenge},
	{From: fsm.In(authenticating), On: onAuthInqResp, If: (*session).genuine, To: sessionIdle, Do: (*session).authenticated},
	{From: fsm.In(authenticating), On: onAuthInqResp, To: sessionIdle, Do: conclude(registrationRefused, "invalid ESN")},
	{From: fsm.In(authenticating), On: onTrAck, If: (*session).mayRetry, Do: retry((*session).challenge)},

	{On: onWrite, To: writing, Do: (*session).startWrite},
	{From: fsm.In(writing), On: onDWRAck, Do: (*session).judge},
	{From: fsm.In(writing), On: onTrAck, If: (*session).mayRetry, Do: retry((*session).sendPacket)},
	{From: fsm.In(writing), On: onDone, To: sessionIdle, Do: conclude(registrationAccepted, "")},
	{From: fsm.In(writing), On: onRefuse, To: sessionIdle, Do: conclude(registrationFailed, "not delivered")},

	{On: onTrAck, To: sessionIdle, Do: conclude(registrationFailed, noAnswer)},
	{On: onClose, To: sessionIdle, Do: (*session).abandon},
}

var sessionEvents = map[Type]fsm.Event{
	RegReq: onRegReq, RegCReq: onRegCReq, GrpRegReq: onGrpRegReq, AuthInqResp: onAuthInqResp, DWRAck: onDWRAck,
}

func (s *session) start(t *trunk) {
	table := fsm.Table[*session, pdu.PDU]{Name: fmt.Sprint("session ", t.number), Initial: sessionIdle, Rows: sessionRows}
	s.trunk, s.machine = t, table.New(s, t.observer, 0)
}

func (t *trunk) serveSession(f *Frame) {
	if unit, _, named := f.Addressee(); named && t.involves(unit) {
		t.session.machine.Fire(sessionEvents[f.kind()], f.Message)
	}
	if t.session.machine.In(sessionIdle) {
		t.awaitTraffic(nil)
	}
}

func (s *session) unit() uint16 {
	if link := s.trunk.link; link.Source == controllerNumber {
		return link.Destination
	}
	return s.trunk.link.Source
}

func (s *session) mayRetry(pdu.PDU) bool { return s.timeouts < s.trunk.config.NrRet }

func retry(send func(*session, pdu.PDU)) func(*session, pdu.PDU) {
	return func(s *session, _ pdu.PDU) {
		s.timeouts++
		send(s, nil)
	}
}

func (s *session) ask(messages ...pdu.PDU) {
	s.trunk.sendInTurn(messages...)
	s.trunk.machine.Stop(onTrHold)
	s.machine.StartInState(onTrAck, float64(len(s.trunk.out))*frameSeconds+s.trunk.config.TrAck)
}

// conclude answers the registration, or reports on the order and frees the repeater.
func conclude(cause Cause, failure string) func(*session, pdu.PDU) {
	return func(s *session, _ pdu.PDU) {
		switch {
		case s.registration != nil:
			s.answerRegistration(cause)
			return
		case failure == "":
			s.order.Succeed()
		default:
			s.order.Fail(failure)
		}
		s.order, s.trunk.out = nil, append(s.trunk.out, frameOf(idleMessage()))
		s.trunk.close()
	}
}

func (s *session) abandon(pdu.PDU) {
	s.order.Fail("the link was released")
	s.registration, s.order, s.timeouts = nil, nil, 0
}

func (s *session) challenge(pdu.PDU) {
	s.parameter = uint16(1 + s.trunk.rand.IntN(1<<16-1)) // never zero, TS 1-F clause 10.3.1
	s.ask(&Authentication{Header: typeDHeader(AuthInqReq), Source: controllerNumber, Destination: s.unit(), Parameter: s.parameter})
}

func (s *session) genuine(answer pdu.PDU) bool {
	esn, intact := esnOf(answer.(*Authentication).Value, s.parameter)
	return intact && slices.Contains(s.trunk.config.ESNs, esn)
}

func (s *session) authenticated(pdu.PDU) {
	if s.registration == nil || !s.trunk.config.WriteChannels {
		conclude(registrationAccepted, "")(s, nil)
		return
	}
	s.data, s.timeouts = encodeRecord(s.trunk.ChannelList()), 0
	s.machine.Fire(onWrite, nil)
}

func (s *session) startWrite(pdu.PDU) {
	header := &CallControl{Header: typeDHeader(DWRHeader), Source: controllerNumber, Destination: s.unit(), Packet: PacketInfo{Confirmed: true}}
	s.sender, s.retries = newPacketSender(header, s.data, 0), 0
	s.sendPacket(nil)
}

func (s *session) sendPacket(pdu.PDU) {
	if s.sender.count() == 0 && s.retries+s.timeouts == 0 {
		s.trunk.reportData(&s.sender.header, s.data)
	}
	s.ask(s.sender.packet()...)
}

func (s *session) judge(ack pdu.PDU) {
	switch s.sender.judge(ack.(*CallControl).Response) {
	case allDelivered:
		s.machine.Fire(onDone, nil)
	case sendNext:
		s.retries, s.timeouts = 0, 0
		s.sendPacket(nil)
	case sendAgain:
		if s.retries++; s.retries < s.trunk.config.NRetryMax {
			s.sendPacket(nil)
			return
		}
		fallthrough
	case aborted:
		s.machine.Fire(onRefuse, nil)
	}
}

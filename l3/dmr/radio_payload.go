package dmr

import (
	"cmp"
	"math"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	stListening     fsm.State = "Listening"
	stTalking       fsm.State = "Talking"
	stSendingPacket fsm.State = "Sending a packet"
	stDisconnecting fsm.State = "Disconnecting"

	evClear     fsm.Event = "P_CLEAR"
	evParked    fsm.Event = "ILLEGALLY_PARKED"
	evCease     fsm.Event = "cease transmission"
	evInactive  fsm.Event = "inactivity"
	evCallTimer fsm.Event = "call timer"
	evNoReply   fsm.Event = "no reply"
)

var inCall = fsm.In(stListening, stTalking, stSendingPacket, stDisconnecting)

// radioPayloadTable is a radio on a payload channel (6.6.2.3.2, 6.6.3.3.2).
var radioPayloadTable = &radioTable{Name: "payload", Initial: stIdle, Rows: []radioRow{
	{From: fsm.In(stIdle), On: evGrant, To: stListening, Do: (*Radio).join},

	{From: fsm.In(stListening), On: evSlot, If: (*Radio).mayTalk, To: stTalking, Do: (*Radio).beginItem},
	{From: fsm.In(stTalking), On: evSlot, If: (*Radio).hasMoreToSay, Do: (*Radio).sendSuperframe},
	{From: fsm.In(stTalking), On: evSlot, To: stListening, Do: (*Radio).endItem},
	{From: fsm.In(stTalking), On: tvItem, Do: (*Radio).cutItemShort},
	{From: fsm.In(stTalking), On: evCease, Do: (*Radio).cease},
	{From: fsm.In(stTalking), On: evHangUp, Do: (*Radio).hangUpAfterItem},

	{From: fsm.In(stListening), On: evSlot, If: (*Radio).maySendPacket, To: stSendingPacket, Do: (*Radio).sendPacket},
	{From: fsm.In(stSendingPacket), On: evSlot, If: (*Radio).needsNoResponse, To: stListening, Do: (*Radio).packetDelivered},
	{From: fsm.In(stSendingPacket), On: evAck, To: stListening, Do: (*Radio).packetDelivered},
	{From: fsm.In(stSendingPacket), On: evNoReply, To: stListening, Do: (*Radio).packetUnanswered},

	{From: inCall, On: evCallTimer, Do: (*Radio).callTimerExpired},
	{From: fsm.In(stDisconnecting), On: evHangUp},
	{From: inCall, On: evHangUp, If: (*Radio).ownsCall, To: stDisconnecting, Do: (*Radio).disconnect},
	{From: inCall, On: evHangUp, To: stIdle, Do: (*Radio).leaveGroupCall},
	{From: fsm.In(stDisconnecting), On: evSlot, To: stIdle, Do: leaving("hung up")},
	{From: inCall, On: evClear, To: stIdle, Do: leaving("cleared")},
	{From: inCall, On: evParked, To: stIdle, Do: leaving("the channel has another call")},
	{From: inCall, On: evInactive, To: stIdle, Do: leaving("no signal")},
	{From: inCall, On: evStopped, To: stIdle, Do: leaving("switched off")},
}}

// session is a radio's part in a call.
type session struct {
	grant Grant
	// calls are the user's requests that end with it.
	calls []*station.Request
	// heard is set once the channel has shown that it carries the call.
	heard bool
	turns []*turn
	// packet is nil once it is delivered.
	packet *Transmission
	tries  int
	// cause, if set, is why the call ends, whatever ends it.
	cause string
}

// turn is a press of the PTT.
type turn struct {
	// user is nil for the turn with which a call starts.
	user        *station.Request
	speech      fec.Bits
	superframes int
	thenHangUp  bool
}

func newTurn(user *station.Request) *turn {
	return &turn{speech: fec.Unpack(user.Data), superframes: int(math.Ceil(user.Seconds / (superframeBursts * frameSeconds)))}
}

func (s *session) tuning() Tuning { return Tuning{s.grant.Channel, s.grant.Slot} }
func (s *session) duplex() bool   { return grantKinds[s.grant.Opcode].duplex }
func (s *session) group() bool    { return grantKinds[s.grant.Opcode].group }
func (s *session) data() bool     { return grantKinds[s.grant.Opcode].data }

// adopt makes the call the answer to a job.
func (s *session) adopt(j *job) {
	if s.calls = append(s.calls, j.user); j.call.Packet {
		return
	}
	j.user.Succeed()
	first := newTurn(j.user)
	first.thenHangUp = !j.call.LetGo
	s.turns = append(s.turns, first)
}

// Talk takes a turn in the current call, when the channel is free. It succeeds when
// the turn is over.
func (r *Radio) Talk(user *station.Request) {
	switch s := &r.session; {
	case !r.payload.In(stListening, stTalking) || s.data():
		user.Fail("there is no voice call")
	case s.grant.Opcode == OpBroadcastVoiceGrant && s.grant.Source != r.config.ID:
		user.Fail("the call is a broadcast")
	default:
		next := newTurn(user)
		next.user, s.turns = user, append(s.turns, next)
	}
}

func (r *Radio) join(radioInput) {
	name := callTimerOf(r.session.data(), r.session.grant.Emergency)
	r.payload.Start(evCallTimer, cmp.Or(r.control.callTimers.seconds(name), r.timer(name)))
	r.expectActivity(0)
}

// expectActivity restarts the inactivity timer, to run from so many frames on.
func (r *Radio) expectActivity(frames int) {
	name := tvInactive
	if r.session.data() {
		name = tdInactive
	}
	r.payload.Start(evInactive, r.timer(name)+float64(frames+2)*frameSeconds)
}

func (r *Radio) receiveOnPayload(in radioInput) {
	s := &r.session
	// The reverse channel is in the other slot (part 1, table 9.19).
	if command, ok := in.PDU.(*ReverseCommand); ok && command.Command == reverseCease && (in.Slot == s.grant.Slot) == s.duplex() {
		r.payload.Fire(evCease, in)
	}
	if in.Slot != s.grant.Slot || in.Kind == mac.Idle || in.Kind == mac.ReverseChannel {
		return
	}
	s.heard = true
	r.expectActivity(0)
	switch p := in.PDU.(type) {
	case *Clear:
		if p.Target == gatewayEveryone || r.addressed(p.Target, p.Group) {
			r.payload.Fire(evClear, in)
		}
	case *Protect:
		if own := s.grant.parties(); p.Kind == protectParked && (p.Target != own.Target || !s.group() && p.Source != own.Source) {
			r.payload.Fire(evParked, in)
		}
	case *VoiceUser:
		if in.Kind == mac.VoiceHeader && p.Source != r.config.ID {
			r.note("hears %d", p.Source)
		}
	case *packetHeader:
		r.expectActivity(int(p.blocks))
	case *responseHeader:
		if p.Target == r.config.ID && p.result == responseACK {
			r.payload.Fire(evAck, in)
		}
	case *ipDatagram:
		r.receivePacket(in)
	}
}

// otherParty is the target of what the radio sends in its call.
func (r *Radio) otherParty() Address {
	p := r.session.grant.parties()
	if !r.session.group() && p.Target == r.config.ID {
		return p.Source
	}
	return p.Target
}

func (r *Radio) sendVoice(kind mac.Kind, speech fec.Bits) {
	s := &r.session
	lc := &VoiceUser{Private: !s.group(), Parties: r.to(r.otherParty())}
	lc.Emergency, lc.Broadcast = s.grant.Emergency, s.grant.Opcode == OpBroadcastVoiceGrant
	r.outbox = append(r.outbox, &Transmission{kind: kind, PDU: lc, speech: speech, Routine: kind == mac.EmbeddedLC})
	r.expectActivity(superframeBursts)
}

func (r *Radio) mayTalk(in radioInput) bool {
	return in.free && r.session.heard && len(r.session.turns) > 0
}

func (r *Radio) beginItem(radioInput) {
	r.sendVoice(mac.VoiceHeader, nil)
	r.payload.StartInState(tvItem, r.timer(tvItem))
}

func (r *Radio) hasMoreToSay(radioInput) bool { return r.session.turns[0].superframes > 0 }

func (r *Radio) sendSuperframe(radioInput) {
	t := r.session.turns[0]
	t.superframes--
	r.sendVoice(mac.EmbeddedLC, takeSuperframe(&t.speech))
}

func (r *Radio) endItem(in radioInput) {
	t := r.session.turns[0]
	r.session.turns = r.session.turns[1:]
	r.sendVoice(mac.Terminator, nil)
	// One who only joined a group's call stays in it.
	if t.user.Succeed(); t.thenHangUp && (r.ownsCall(in) || r.session.cause != "") {
		r.payload.Fire(evHangUp, in)
	}
}

func (r *Radio) cutItemShort(radioInput) { r.session.turns[0].superframes = 0 }

// cease follows 6.4.14.3.
func (r *Radio) cease(in radioInput) {
	t := r.session.turns[0]
	t.user.Fail("told to cease")
	t.user, t.thenHangUp = nil, false
	r.cutItemShort(in)
	r.note("told to cease transmission")
}

func (r *Radio) hangUpAfterItem(in radioInput) {
	r.session.turns[0].thenHangUp, r.session.cause = true, cmp.Or(r.session.cause, "hung up")
	r.cutItemShort(in)
}

func (r *Radio) callTimerExpired(in radioInput) {
	r.session.cause = string(callTimerOf(r.session.data(), r.session.grant.Emergency)) + " expired"
	r.payload.Fire(evHangUp, in)
}

// ownsCall reports whether the radio's hanging up ends the call (6.6.2.3.2.5).
func (r *Radio) ownsCall(radioInput) bool {
	return !r.session.group() || r.session.grant.Source == r.config.ID
}

func (r *Radio) disconnect(radioInput) {
	for range r.config.Parameters.count(nMaint) {
		r.send(&Maintenance{Kind: maintenanceDisconnect, Parties: r.to(gatewayStation)})
	}
	r.session.cause = cmp.Or(r.session.cause, "hung up")
}

func (r *Radio) leaveGroupCall(in radioInput) {
	r.left = r.session.grant
	r.left.LateEntry = true
	leaving("hung up")(r, in)
}

func leaving(cause string) func(*Radio, radioInput) {
	return func(r *Radio, in radioInput) {
		s := r.session
		cause := cmp.Or(s.cause, cause)
		for _, t := range s.turns {
			t.user.Fail(cause)
		}
		for _, user := range s.calls {
			user.End(cause)
		}
		r.session = session{}
		r.payload.StopAll()
		r.acquisition.Fire(evReturn, in)
	}
}

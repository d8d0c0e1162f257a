package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a network's calls, and how they end (14.5.1.3 and 14.5.2.3).

const (
	callOffered  fsm.State = "OFFERED"
	callAlerting fsm.State = "ALERTING"
	callInQueue  fsm.State = "QUEUED"
	callReleased fsm.State = "RELEASED"

	channelsFree   fsm.Event = "channel free"
	partyGone      fsm.Event = "party not reachable"
	networkRelease fsm.Event = "release"
	networkPause   fsm.Event = "pause"
	networkResume  fsm.Event = "continue"
	setupTimer     fsm.Event = "set-up time"
	queueTimer     fsm.Event = "queue time"
	hangTimer      fsm.Event = "hang time"
	silenceTimer   fsm.Event = "silence"
	lateEntryTimer fsm.Event = "late entry"
	clearTimer     fsm.Event = "clearing time"
)

var (
	callRinging = fsm.In(callOffered, callAlerting)
	callLive    = fsm.In(callOffered, callAlerting, callInQueue, callActive, callWait)
)

var switchTable = fsm.Table[*switchedCall, signal]{Name: "call", Initial: idle, Rows: []fsm.Row[*switchedCall, signal]{
	{From: fsm.In(idle), On: "U-SETUP", If: (*switchedCall).startsGroupCall, To: callInQueue, Do: (*switchedCall).seekChannels},
	{From: fsm.In(idle), On: "U-SETUP", To: callOffered, Do: (*switchedCall).offer},
	{From: fsm.In(callOffered), On: "U-ALERT", If: (*switchedCall).fromCalled, To: callAlerting, Do: (*switchedCall).alert},
	{From: callRinging, On: "U-CONNECT", If: (*switchedCall).fromCalled, To: callInQueue, Do: (*switchedCall).seekChannels},
	{From: fsm.In(callInQueue), On: "U-SETUP", Do: (*switchedCall).joinQueue},
	{From: fsm.In(callInQueue), On: channelsFree, To: callActive, Do: (*switchedCall).connect},
	{From: ccEstablished, On: "U-SETUP", Do: (*switchedCall).admit},
	{From: ccEstablished, On: lateEntryTimer, Do: (*switchedCall).offerLateEntry},
	{From: ccEstablished, On: "U-CALL RESTORE", If: (*switchedCall).involves, Do: (*switchedCall).restore},

	{From: ccEstablished, On: "U-TX DEMAND", If: (*switchedCall).involves, Do: (*switchedCall).demanded},
	{From: ccEstablished, On: "U-TX CEASED", Do: (*switchedCall).ceased},
	{From: fsm.In(callActive), On: silenceTimer, Do: (*switchedCall).talkerLost},
	{From: fsm.In(callActive), On: networkPause, To: callWait, Do: (*switchedCall).pause},
	{From: fsm.In(callWait), On: networkResume, To: callActive, Do: (*switchedCall).carryOn},

	{From: callLive, On: "U-DISCONNECT", If: (*switchedCall).endsCall, To: callDisconnect, Do: (*switchedCall).release},
	{From: callLive, On: partyGone, If: (*switchedCall).losesParty, To: callDisconnect, Do: (*switchedCall).release},
	{From: callLive, On: "U-DISCONNECT", Do: (*switchedCall).dismiss},
	{From: callLive, On: partyGone, Do: (*switchedCall).forget},
	{From: callLive, On: networkRelease, To: callDisconnect, Do: (*switchedCall).release},
	{From: callRinging, On: setupTimer, To: callDisconnect, Do: releaseFor(causeTimer)},
	{From: fsm.In(callInQueue), On: queueTimer, To: callDisconnect, Do: releaseFor(causeCongestion)},
	{From: fsm.In(callActive), On: hangTimer, To: callDisconnect, Do: releaseFor(causeNetwork)},
	{From: fsm.In(callDisconnect), On: "U-RELEASE", To: callReleased, Do: (*switchedCall).clear},
	{From: fsm.In(callDisconnect), On: clearTimer, To: callReleased, Do: (*switchedCall).clear},
}}

// signal is what comes with an event of a call.
type signal struct {
	from  *member
	body  part
	cause disconnectCause
}

// switchedCall is a call as the network sees it.
type switchedCall struct {
	network *Controller
	machine *fsm.Machine[*switchedCall, signal]
	id      callID
	setup   uSetup
	caller  *member
	target  uint32
	// called is nil in a group call.
	called *member
	// latecomers have called the group while its call was queued.
	latecomers []latecomer
	legs       []leg
	// preempted lists the cells in which it has ended another call to get a channel.
	preempted []*baseCell
	// reported holds what each cell's observer has been told of it.
	reported []report

	talker  demand
	demands []demand
}

// leg is a call's channel in one cell.
type leg struct {
	cell    *baseCell
	channel *mac.Assignment
}

type report struct {
	cell *baseCell
	info l3.CallInfo
}

func (s *switchedCall) isGroup() bool { return s.called == nil }

func (s *switchedCall) header() callHeader { return callHeader{s.id} }

func (s *switchedCall) isParty(m *member) bool { return m == s.caller || m == s.called }

func (s *switchedCall) involves(in signal) bool { return s.isGroup() || s.isParty(in.from) }

func (s *switchedCall) channelIn(cell *baseCell) *mac.Assignment {
	if i := slices.IndexFunc(s.legs, func(l leg) bool { return l.cell == cell }); i >= 0 {
		return s.legs[i].channel
	}
	return nil
}

// liveCall returns the latest call that is not over and fits, or nil.
func (c *Controller) liveCall(fits func(*switchedCall) bool) *switchedCall {
	for _, s := range slices.Backward(c.calls) {
		if s.machine.In(callLive...) && fits(s) {
			return s
		}
	}
	return nil
}

func (c *Controller) callControl(m *member, name string, body callPDU) {
	in, id := signal{from: m, body: body.(part)}, body.callIdentifier()
	release, disconnects := body.(*uRelease)
	if disconnects {
		in.cause = release.cause
	}
	// A radio that cancels early has only the dummy identifier (14.5.1.3.1).
	i := slices.IndexFunc(c.calls, func(s *switchedCall) bool { return s.id == id })
	if id == dummyCall {
		i = slices.Index(c.calls, c.liveCall(func(s *switchedCall) bool { return s.caller == m }))
	}
	if i >= 0 && c.calls[i].machine.Fire(fsm.Event(name), in) || name == "U-RELEASE" {
		return
	}
	if disconnects || i < 0 {
		c.tell(m, "D-RELEASE", &dRelease{callHeader: callHeader{id}, cause: causeInvalidCall}, mac.Outgoing{})
	}
}

// callOf returns the call of the request's radio or group, or fails the request.
func (c *Controller) callOf(request *station.Request) *switchedCall {
	ssi := uint32(request.Target.Value)
	s := c.liveCall(func(s *switchedCall) bool { return s.target == ssi || !request.Group && s.caller.ssi == ssi })
	if s == nil {
		request.Fail("no call")
	}
	return s
}

// Release ends the call of the request's radio or group.
func (c *Controller) Release(request *station.Request) {
	if s := c.callOf(request); s != nil {
		s.machine.Fire(networkRelease, signal{cause: causeNetwork})
		request.Succeed()
	}
}

// endsCall reports whether a U-DISCONNECT ends the call for all. An owner that has left
// its group call only answers a stray PDU.
func (s *switchedCall) endsCall(in signal) bool {
	return s.isParty(in.from) && (!s.isGroup() || in.cause != causeInvalidCall)
}

func (s *switchedCall) losesParty(in signal) bool {
	return s.isParty(in.from) && (!s.isGroup() || s.machine.In(callInQueue))
}

func (s *switchedCall) dismiss(in signal) {
	s.network.tell(in.from, "D-RELEASE", &dRelease{callHeader: s.header(), cause: in.cause}, mac.Outgoing{})
	s.forget(in)
}

// forget takes a radio out of a group call.
func (s *switchedCall) forget(in signal) {
	s.latecomers = slices.DeleteFunc(s.latecomers, func(j latecomer) bool { return j.member == in.from })
	s.ceased(in)
}

func releaseFor(cause disconnectCause) func(*switchedCall, signal) {
	return func(s *switchedCall, _ signal) { s.release(signal{cause: cause}) }
}

// release tells the parties. The other party of an individual call is asked to confirm
// if one has disconnected, and the channels are kept until it has.
func (s *switchedCall) release(in signal) {
	const clearingSeconds = 2
	c, p, clearing := s.network, &dRelease{callHeader: s.header(), cause: in.cause}, 0.0
	s.machine.StopAll()
	s.talker = demand{}
	s.configure()
	told := []*member{s.caller, s.called}
	if s.isGroup() {
		told = s.releaseGroup(p, in.from)
	}
	for _, m := range told {
		switch {
		case m == in.from && in.body == nil:
		case m != in.from && in.body != nil && !s.isGroup() && len(s.legs) > 0:
			c.tell(m, "D-DISCONNECT", p, mac.Outgoing{})
			clearing = clearingSeconds
		default:
			c.tell(m, "D-RELEASE", p, mac.Outgoing{})
		}
	}
	for _, r := range s.reported {
		r.cell.Observer.Event(&l3.Call{Number: int(s.id), Phase: l3.End, CallInfo: r.info, Cause: in.cause.String()})
	}
	s.machine.StartInState(clearTimer, clearing)
}

// releaseGroup tells the group, and returns those who are to be told one by one.
func (s *switchedCall) releaseGroup(p *dRelease, requester *member) (told []*member) {
	s.tellGroup("D-RELEASE", p)
	for _, l := range s.legs {
		l.cell.base.Broadcast(mac.Outgoing{To: s.target, SDU: s.network.encode("D-RELEASE", p), Routine: true}, nil, 1, 0)
	}
	if len(s.legs) == 0 || requester != nil {
		told = append(told, s.caller)
	}
	for _, j := range s.latecomers {
		told = append(told, j.member)
	}
	return told
}

// tellGroup sends a PDU on all of a group call's channels.
func (s *switchedCall) tellGroup(name string, body part) {
	for _, l := range s.legs {
		l.cell.base.Broadcast(mac.Outgoing{To: s.target, SDU: s.network.encode(name, body)}, l.channel, groupCopies, 0)
	}
}

func (s *switchedCall) clear(signal) {
	for _, l := range s.legs {
		l.channel.Close()
	}
	s.legs = nil
}

// firstSignIn describes the call as a cell first shows it. Only a D-SETUP names both
// parties of an individual call.
func (s *switchedCall) firstSignIn(cell *baseCell) l3.CallInfo {
	info := l3.CallInfo{
		Source: l3.Some(int64(s.caller.ssi)), Group: s.isGroup(), Service: l3.Voice, Emergency: s.setup.priority == emergencyPriority,
	}
	switch {
	case s.isGroup() || s.machine.In(callRinging...):
		info.Target = l3.Some(int64(s.target))
	case s.machine.In(callInQueue):
	case s.talker.member != nil && s.talker.cell == cell:
		info.Source = l3.Some(int64(s.talker.ssi))
	default:
		info.Source = l3.Optional[int64]{}
	}
	return info
}

// reportIn tells a cell's observer of the call as it now is there.
func (s *switchedCall) reportIn(cell *baseCell) {
	if !s.machine.In(callLive...) {
		return
	}
	phase, i := l3.Update, slices.IndexFunc(s.reported, func(r report) bool { return r.cell == cell })
	if i < 0 {
		phase, i = l3.Start, len(s.reported)
		s.reported = append(s.reported, report{cell, s.firstSignIn(cell)})
	}
	r := &s.reported[i]
	source, slot, hz := r.info.Source, r.info.ChannelSlot, r.info.ChannelHz
	if channel := s.channelIn(cell); channel != nil {
		r.info.Channel.Known = true
		r.info.Channel.Value, r.info.ChannelHz, r.info.ChannelSlot = channel.Place()
	}
	if s.talker.member != nil && phase == l3.Update {
		r.info.Source = l3.Some(int64(s.talker.ssi))
	}
	if phase == l3.Start || source != r.info.Source || slot != r.info.ChannelSlot || hz != r.info.ChannelHz {
		cell.Observer.Event(&l3.Call{Number: int(s.id), Phase: phase, CallInfo: r.info})
	}
}

package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// How many seconds a call outlives each kind of sighting. The standard leaves
// its timers to the operator (table A.1), so these are a monitor's choice.
const (
	// A grant is all that a control channel may show of a call, or it may be
	// repeated every few seconds for late entry.
	holdGrant = 5.0
	// A vendor's list of calls comes round several times a second.
	holdListed = 2.0
	// Speech rides out a fade of a few superframes.
	holdSpeech = 1.5
	holdData   = 3.0
	// A repeater sends terminators all through its hang time.
	holdTerminated = 0.5
	// A trunked payload channel may idle between talkers, and says when it clears.
	holdAssigned = 5.0
)

// The causes with which calls end, besides the tracker's timeout.
const (
	causeTerminated = "terminated"
	causeCleared    = "cleared"
)

func (m *Monitor) sight(stage l3.Stage, call l3.CallInfo, hold float64, cause string) {
	m.out.Emit(&l3.Activity{
		Header: m.at, Stage: stage, Network: m.site.callScope(), CallInfo: call, Uplink: m.uplink, Hold: hold, Cause: cause,
	})
}

func callBetween(p Parties, group bool, service l3.Service) l3.CallInfo {
	return l3.CallInfo{Source: party(p.Source), Target: party(p.Target), Group: group, Service: service}
}

// assign reports a call that signalling puts on a channel.
func (m *Monitor) assign(stage l3.Stage, call l3.CallInfo, channel l3.Optional[int], slot int, hold float64) {
	if !call.Target.Known {
		return
	}
	call.Channel, call.ChannelSlot = channel, slot
	if call.ChannelHz == 0 && channel.Known {
		call.ChannelHz = m.site.channels.get(channel.Value)
	}
	m.sight(stage, call, hold, "")
}

// followCalls acts on the control blocks that set up, list and clear calls.
func (m *Monitor) followCalls(p pdu.PDU) {
	switch p := p.(type) {
	case *Aloha:
		m.lane.payloadUntil = 0
	case *Grant:
		m.grant(p)
	case *Protect:
		m.lane.carriesCall(m.at.T)
		m.sight(l3.Continued, l3.CallInfo{}, holdAssigned, "")
	case *Clear:
		m.clear(p.Target, p.Group)
	case *Ahoy:
		if p.Kind == CancelService && p.OnPayload { // 6.6.2.3.1.8
			m.clear(p.Target, p.Group)
		}
	case *capacityMaxUpdate:
		m.capacityMaxCalls(p)
	case *capacityPlusStatus:
		m.capacityPlusCalls(p)
	case *connectPlusCall:
		m.connectPlusCall(p)
	case *xptStatus:
		for i, target := range p.targets {
			if p.states[i] == xptGroupCall {
				m.listedCall(logicalSlot(int(p.sequence)*xptStatusSlots+i+1), target, true)
			}
		}
	}
}

func (m *Monitor) grant(g *Grant) {
	kind := grantKinds[g.Opcode]
	call := callBetween(g.Parties, kind.group, l3.Voice)
	if kind.data {
		call.Service = l3.Data
	}
	call.Emergency = g.Emergency
	call.Details = describe.AppendSet(nil, pdu.BoolField("broadcast", g.Opcode == OpBroadcastVoiceGrant), pdu.BoolField("duplex", kind.duplex))
	// Each party of a duplex call is granted a channel. The call has the caller's.
	if kind.duplex && !g.TargetIsCaller {
		m.assign(l3.Granted, call, l3.Optional[int]{}, 0, holdGrant)
		return
	}
	if kind.duplex {
		call.Source, call.Target = call.Target, call.Source
	}
	var channel l3.Optional[int]
	channel, call.ChannelHz = g.Absolute.resolve(g.Channel)
	m.assign(l3.Granted, call, channel, g.Slot, holdGrant)
}

// clear ends the call on this slot, unless only one member of its group is sent
// away.
func (m *Monitor) clear(target Address, group bool) {
	lane := m.lane
	isParty := lane.call.Source == party(target) || lane.call.Target == party(target)
	switch {
	case target == gatewayEveryone, !group && !lane.call.Group && isParty:
		m.sight(l3.Released, l3.CallInfo{}, 0, causeCleared)
	case group && target != addressNull:
		m.sight(l3.Released, l3.CallInfo{Target: party(target), Group: true}, 0, causeCleared)
	default:
		return
	}
	lane.call, lane.talkUntil = l3.CallInfo{}, 0
}

func (m *Monitor) capacityMaxCalls(u *capacityMaxUpdate) {
	for _, channel := range u.channels {
		for i, group := range channel.groups {
			if number := realChannel(channel.number); number.Known {
				m.assign(l3.Granted, callBetween(Parties{Target: group}, true, l3.Voice), number, i+1, holdGrant)
			}
		}
	}
}

// capacityPlusCalls joins the segments of a list for as long as none can have been
// missed, and reports what the list holds so far.
func (m *Monitor) capacityPlusCalls(s *capacityPlusStatus) {
	const (
		nextFrame   = 0.09
		maxSegments = 6
	)
	lane := m.lane
	if s.first {
		lane.callList = lane.callList[:0]
	} else if m.at.T > lane.callListUntil || len(lane.callList) >= maxSegments*statusSegmentBits {
		return
	}
	lane.callList, lane.callListUntil = append(lane.callList, s.data...), m.at.T+nextFrame
	if s.last {
		lane.callListUntil = 0
	}
	eachListedCall(lane.callList, m.listedCall)
}

// listedCall reports an entry of a vendor's list. One for a radio may be speech or
// data and does not name the caller, so it starts no call.
func (m *Monitor) listedCall(slot logicalSlot, target Address, group bool) {
	stage, call := l3.Continued, callBetween(Parties{Target: target}, group, "")
	if group {
		stage, call.Service = l3.Granted, l3.Voice
	}
	m.assign(stage, call, l3.Some(slot.repeater()), slot.slot(), holdListed)
}

func (m *Monitor) connectPlusCall(p *connectPlusCall) {
	switch p.opcode {
	case opConnectPlusVoiceGrant:
		call := callBetween(p.Parties, p.callType != connectPlusPrivateCall, l3.Voice)
		m.assign(l3.Granted, call, realChannel(p.channel), p.slot, holdGrant)
	case opConnectPlusDataGrant:
		m.assign(l3.Granted, callBetween(p.Parties, false, l3.Data), realChannel(p.channel), p.slot, holdGrant)
	case opConnectPlusTerminate:
		m.clear(gatewayEveryone, false)
	}
}

// dataTraffic reports a data header as a call's traffic, on the networks that
// grant data a channel. Elsewhere a packet is only a message.
func (m *Monitor) dataTraffic(p pdu.PDU) {
	if !m.site.grantsChannels() {
		return
	}
	var header *envelope
	switch p := p.(type) {
	case *packetHeader:
		header = &p.envelope
	case *shortDataHeader:
		header = &p.envelope
	case *responseHeader:
		m.sight(l3.Continued, l3.CallInfo{}, holdData, "")
	}
	if header != nil {
		m.lane.carriesCall(m.at.T)
		m.lane.call, m.lane.talkUntil = callBetween(header.Parties, header.group, l3.Data), 0
		m.sight(l3.Traffic, m.lane.call, holdData, "")
	}
}

func (s *site) grantsChannels() bool {
	return s.network.Value == tierIII || s.network.Value == connectPlus
}

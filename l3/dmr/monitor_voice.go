package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Spans in seconds.
const (
	// nextSuperframe covers one superframe of 0.36 s (part 1, 5.1.2.1) but not two.
	nextSuperframe = 0.5
	// keepAliveEvery is how often voice bursts renew their call.
	keepAliveEvery = 0.3
	// uncheckedSpeech is how long voice bursts alone keep a call alive.
	uncheckedSpeech = 10.0
	// lcMemory is how far apart two copies of an embedded LC may be.
	lcMemory = 30.0
	// payloadMemory is how long a slot counts as a payload channel after a call.
	payloadMemory = 10.0
)

// lane is the state of one of a carrier's two slots. Its times are deadlines, so
// that the zero value has none running.
type lane struct {
	payloadUntil float64

	// user is the latest voice LC that was believed, and call the latest call.
	user VoiceUser
	call l3.CallInfo
	// talkUntil ends the transmission if nothing more is heard of it, and
	// believeUntil if nothing more is checked.
	talkUntil, believeUntil float64
	nextKeepAlive           float64
	// privacyUntil lets a PI header mark a transmission whose header was lost.
	privacyUntil float64
	privacy      pdu.Fields

	// vouchedUntil runs for one superframe after a believed LC.
	vouchedUntil float64
	embedded     recent.Set[[9]byte]
	alias        aliasAssembler

	callList      fec.Bits
	callListUntil float64
}

func (l *lane) carriesCall(now float64) { l.payloadUntil = now + payloadMemory }

func (l *lane) talking(now float64) bool { return now < l.talkUntil && now < l.believeUntil }

// voiceUserOf returns who a full LC says is talking, or nil.
func voiceUserOf(p pdu.PDU) *VoiceUser {
	switch p := p.(type) {
	case *VoiceUser:
		return p
	case *motorolaVoiceUser:
		return &p.VoiceUser
	case *xptVoiceUser:
		if p.opcode != lcXPTHandshake {
			return &p.VoiceUser
		}
	}
	return nil
}

func (v *VoiceUser) call() l3.CallInfo {
	call := callBetween(v.Parties, !v.Private, l3.Voice)
	call.Encrypted, call.Emergency = v.Privacy, v.Emergency
	call.Details = describe.AppendSet(nil, pdu.BoolField("broadcast", v.Broadcast))
	return call
}

// talk reports a transmission on the word of a voice LC that is believed.
func (m *Monitor) talk(user *VoiceUser) {
	lane, now := m.lane, m.at.T
	if !lane.talking(now) || user.Parties != lane.user.Parties {
		lane.alias = aliasAssembler{}
	}
	lane.user = *user
	call := user.call()
	if now < lane.privacyUntil {
		call.Encrypted, call.Details = true, append(call.Details, lane.privacy...)
	}
	m.transmit(call)
}

func (m *Monitor) transmit(call l3.CallInfo) {
	lane, now := m.lane, m.at.T
	lane.carriesCall(now)
	lane.call = l3.CallInfo{Source: call.Source, Target: call.Target, Group: call.Group, Service: call.Service}
	lane.talkUntil, lane.believeUntil = now+holdSpeech, now+uncheckedSpeech
	lane.nextKeepAlive, lane.vouchedUntil = now+keepAliveEvery, now+nextSuperframe
	m.sight(l3.Traffic, call, holdSpeech, "")
}

func (m *Monitor) voiceHeader(p pdu.PDU) {
	m.lane.talkUntil, m.lane.privacyUntil = 0, 0
	if user := voiceUserOf(p); user != nil {
		m.talk(user)
	} else if unknown, ok := p.(*Unknown); ok && unknown.protected() && headOf(unknown.Bits).features != featureHytera {
		// The LC itself is enciphered. Hytera has another use for the flag.
		m.transmit(l3.CallInfo{Service: l3.Voice, Encrypted: true})
	}
}

func (m *Monitor) privacyHeader(p pdu.PDU) {
	header, ok := p.(*privacyHeader)
	if !ok {
		return
	}
	lane := m.lane
	lane.privacyUntil, lane.privacy = m.at.T+holdSpeech, header.details()
	if lane.talking(m.at.T) {
		call := lane.call
		call.Encrypted, call.Details = true, header.details()
		m.transmit(call)
	}
}

func (m *Monitor) voiceBurst() {
	lane, now := m.lane, m.at.T
	if !lane.talking(now) {
		return
	}
	lane.talkUntil = now + holdSpeech
	if now >= lane.nextKeepAlive {
		lane.nextKeepAlive = now + keepAliveEvery
		m.sight(l3.Continued, lane.call, holdSpeech, "")
	}
}

// embeddedLC believes little of one copy, since its checksum has only five bits.
// Unless it is certain, a voice LC must match an earlier one. An alias or a
// position is often sent only once, so it may instead follow a believed LC
// directly, which shows that the signal is sound.
func (m *Monitor) embeddedLC(msg *mac.Message, p pdu.PDU) {
	lane, now := m.lane, m.at.T
	var octets [9]byte
	msg.Bits[:min(len(msg.Bits), 8*len(octets))].Pack(octets[:0])
	repeated := lane.embedded.Seen(octets, now, lcMemory)
	if user := voiceUserOf(p); user != nil {
		if msg.Certain && user.Parties != (Parties{}) || repeated || *user == lane.user && user.Parties != (Parties{}) {
			m.talk(user)
		}
		return
	}
	vouched := msg.Certain || now < lane.vouchedUntil && !msg.Keyed
	if !lane.talking(now) || !repeated && !vouched {
		return
	}
	switch p := p.(type) {
	case *aliasPart:
		if alias, ok := lane.alias.add(*p); ok {
			call := lane.call
			call.Alias = alias
			m.sight(l3.Continued, call, holdSpeech, "")
		}
	case *gpsInfo:
		if position := p.position(); position != nil {
			m.message(lane.user.Parties, &l3.Message{Group: lane.call.Group, Position: position}, "")
		}
	default:
		return
	}
	lane.vouchedUntil = now + nextSuperframe
}

// terminator ends a transmission but not its call, which lasts through the hang
// time. It may be the first that is heard of the call.
func (m *Monitor) terminator(p pdu.PDU) {
	lane, now := m.lane, m.at.T
	wasTalking := lane.talking(now)
	lane.talkUntil, lane.privacyUntil = 0, 0
	hold := holdTerminated
	if m.site.grantsChannels() {
		hold = holdAssigned
	}
	user := voiceUserOf(p)
	// Capacity Plus also ends private calls with the opcode of its group header.
	if own, ok := p.(*motorolaVoiceUser); user == nil || ok && own.capacityPlus() {
		if wasTalking {
			m.sight(l3.Continued, lane.call, hold, causeTerminated)
		}
		return
	}
	call := user.call()
	if user.Source == gatewayStation {
		call.Source = l3.Optional[int64]{}
	}
	lane.carriesCall(now)
	lane.user, lane.call = *user, callBetween(user.Parties, !user.Private, l3.Voice)
	m.sight(l3.Traffic, call, hold, causeTerminated)
}

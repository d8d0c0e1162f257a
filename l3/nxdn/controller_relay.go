package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// relay is what a repeater knows of the traffic on its link.
type relay struct {
	// heard is when the latest frame came.
	heard float64
	// voice stands in for frames of voice that are lost, and counts the superframe.
	voice *talkspurt
	// assigned is set in message trunking and in a phone call.
	assigned bool
	packets  packetReceiver
	// reported is the call as it was last reported, and request the one that placed it.
	reported *l3.Call
	request  *station.Request
}

func (t *trunk) wasAssigned(*Frame) bool { return t.assigned }

// repeat changes only the SCCH (TS 1-F clause 8.1), and keeps a frame of voice in its
// place in the superframe, as the scrambler needs (clause 8.3.1).
func (t *trunk) repeat(f *Frame) {
	t.heard = t.now
	t.machine.StartInState(onTrHold, t.config.TrHoldLost)
	frame := *f
	frame.Info = l3.Optional[Info]{}
	switch {
	case f.kind() == VCall:
		t.startVoice(f.call())
	case f.hasSpeech():
		frame.Info = l3.Some(t.followVoice(f))
	default:
		t.voice = nil
	}
	t.witness(f.Message)
	t.out = append(t.out, frame)
}

func (t *trunk) startVoice(call *CallControl) {
	t.voice = newTalkspurt(call, 0, nil, 0)
	t.reportCall(call, l3.Voice)
}

// followVoice makes up for a lost VCALL from the SCCH.
func (t *trunk) followVoice(f *Frame) Info {
	if t.voice == nil {
		t.startVoice(t.link.as(VCall))
	}
	if info := f.Info.Value; f.Info.Known {
		t.voice.sent = info.position() - 1
		if info.Kind == Talker && info.ID != t.voice.call.Source {
			t.voice.call = t.link.answer(VCall, info.ID)
		} else if info.Kind == CallOptions && info.Encryption != t.voice.call.Encryption {
			t.voice.call = t.voice.call.as(VCall)
			t.voice.call.Encryption = info.Encryption
		}
	}
	t.voice.sent++
	return voiceInfo(t.voice.call, (t.voice.sent-1)%superframeFrames+1)
}

// hold keeps the link for an answer (TS 1-F clause 7.1).
func (t *trunk) hold(f *Frame) {
	t.voice, t.out = nil, append(t.out, frameOf(f.Message))
	t.startHoldTime()
}

func (t *trunk) startHoldTime() {
	seconds := t.config.TrHoldReleased
	if t.assigned {
		seconds = t.config.TrHoldMessage
	}
	t.machine.StartInState(onTrHold, seconds)
}

// assign starts a call in message trunking (TS 1-F clause 19.9.2).
func (t *trunk) assign(*Frame) {
	t.sendAssignment()
	t.startHoldTime()
}

func (t *trunk) sendAssignment() {
	assignment := t.link.as(VCallAssgn)
	assignment.Channel.Number, t.assigned = uint16(t.number), true
	t.sendInTurn(assignment)
	t.reportCall(t.link, l3.Voice)
}

// sendInTurn waits a frame for the radio, which cannot hear while it sends its TX_REL.
func (t *trunk) sendInTurn(messages ...pdu.PDU) {
	t.out = append(t.out, framesOf(slices.Concat([]pdu.PDU{idleMessage()}, messages, []pdu.PDU{repeaterRelease()})...)...)
}

func (t *trunk) reportCall(m *CallControl, service l3.Service) {
	call := l3.Call{Number: t.serial, Phase: l3.Start, CallInfo: parties(m, service)}
	call.Channel, call.Encrypted = l3.Some(int(t.number)), m.Encryption.Cipher != 0
	if last := t.reported; last != nil {
		if last.Source == call.Source && last.Encrypted == call.Encrypted {
			return
		}
		call.Phase = l3.Update
	}
	kept := call
	t.reported = &kept
	t.observer.Event(&call)
}

func (t *trunk) endCall(cause string) {
	if t.reported != nil {
		t.observer.Event(&l3.Call{Number: t.serial, Phase: l3.End, CallInfo: t.reported.CallInfo, Cause: cause})
	}
	t.request.End(cause)
	t.reported, t.request = nil, nil
}

// witness reports the calls and messages that go out on the downlink.
func (t *trunk) witness(message pdu.PDU) {
	if block, ok := message.(*UserData); ok {
		if data, complete := t.packets.takeBlock(block, t.now); complete {
			t.reportData(&t.packets.header, data)
		}
	}
	m, ok := message.(*CallControl)
	if !ok {
		return
	}
	switch event := messageOf(m); m.Type {
	case DCallHeader:
		t.reportCall(m, l3.Data)
		fallthrough
	case SDCallHeader:
		t.packets.takeHeader(m, 0, t.now, t.config.TRetry)
	case StatReq, StatInqResp:
		event.Status = l3.Some(int(m.Status))
		t.observer.Event(event)
	case RemConReq:
		event.Details = pdu.Fields{pdu.TextField("command", m.Command.String())}
		t.observer.Event(event)
	}
}

func messageOf(m *CallControl) *l3.Message {
	return &l3.Message{
		Source: l3.Some(int64(m.Source)), Target: l3.Some(int64(m.Destination)), Group: m.isGroup(),
		Emergency: m.Emergency || m.Status.isEmergency(), Encrypted: m.Encryption.Cipher != 0,
	}
}

func (t *trunk) reportData(header *CallControl, data []byte) {
	event := messageOf(header)
	if event.Encrypted || header.Type == DWRHeader {
		event.Data = fec.Unpack(data).Hex()
	} else {
		readPayload(event, data)
	}
	t.observer.Event(event)
}

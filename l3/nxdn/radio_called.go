package nxdn

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const onKill fsm.Event = "kill"

// callee is what a radio knows of those who call it.
type callee struct {
	conversation
	// lastCall is the voice call that Talk would call back.
	lastCall        *CallControl
	packets         packetReceiver
	stunned, killed bool
}

// conversation lasts as long as a link.
type conversation struct {
	// caller is the latest message to the radio, and talker whom it last heard speak.
	caller *CallControl
	talker uint16
	// options is the talker's INFO1.
	options l3.Optional[Info]
	// assigned is set in a call that lasts until someone hangs up.
	assigned, onPhone bool
	endCause          string
	// turn is the user's request to talk in it.
	turn *station.Request
}

func (r *Radio) endConversation() {
	r.turn.End(cmp.Or(r.endCause, releasedCause))
	if r.conversation = (conversation{}); r.killed {
		r.roaming.Fire(onKill, nil)
	}
}

// receive takes a frame of the link that the radio is on.
func (r *Radio) receive(f *Frame) {
	switch m := f.Message.(type) {
	case *CallControl:
		r.receiveControl(m)
	case *UserData:
		if data, complete := r.packets.takeBlock(m, r.now); complete {
			r.takeData(&r.packets.header, data)
		}
	case *Authentication:
		if m.Type == AuthInqReq && m.Destination == r.config.ID {
			r.caller = r.linkTo(SessionCall, m.Source)
			r.answerAuthentication(m)
		}
	}
	switch info := f.Info.Value; {
	case f.kind() == TxRel:
		// Only message trunking holds a voice call, so VCALL_ASSGN was missed.
		r.assigned = r.assigned || !f.says(EndOfTransmission) && r.talker != 0 && r.target.toUnit
		r.talker, r.options = 0, l3.Optional[Info]{}
	case f.says(CallOptions):
		r.options = f.Info
	case f.says(Talker) && r.options.Known && r.talker != info.ID && info.ID != r.config.ID:
		r.enterLate(info.ID)
	}
}

// enterLate learns a call from the SCCH alone (TS 1-F clause 11.2).
func (r *Radio) enterLate(talker uint16) {
	call := r.linkTo(ConferenceCall, r.target.id)
	if call.Source = talker; r.target.toUnit {
		call.CallType, call.Destination = IndividualCall, r.config.ID
	}
	call.Encryption, call.Emergency = r.options.Value.Encryption, r.options.Value.Option&emergencyOption != 0
	if r.caller = call; talker == phoneNumber {
		r.assigned, r.onPhone = true, true
	}
	r.hearCall(call, " by late entry")
}

func (r *Radio) receiveControl(m *CallControl) {
	switch {
	case m.Type == VCallAssgn:
		r.caller, r.assigned, r.onPhone = m, true, m.CallType >= InterconnectCall
		return
	case m.Type == Disc:
		r.endCause = disconnectCauses.of(m.Cause)
		return
	case m.Source == r.config.ID || m.CallType == UnspecifiedCall || !r.answersTo(m.target()):
		return
	case m.Type == RemConReq:
		r.caller = r.linkTo(IndividualCall, m.Source)
		r.obey(m)
		return
	}
	switch r.caller = m; m.Type {
	case VCall:
		r.hearCall(m, "")
	case DCallHeader, SDCallHeader, DWRHeader:
		r.takeHeader(m)
	case StatReq:
		r.observer.Note("status %d (%s) from %d", m.Status, m.Status, m.Source)
		if m.Option&confirmedDelivery != 0 && !m.isGroup() {
			r.respond(m, StatResp)
		}
	case StatInqReq:
		r.respond(m, StatInqResp)
	}
}

func (r *Radio) hearCall(m *CallControl, how string) {
	if r.talker, r.lastCall = m.Source, m; r.assigned {
		r.lastCall = nil
	}
	switch {
	case m.Encryption.Cipher != 0 && r.key(m.Encryption) == 0:
		r.observer.Note("cannot hear %d without key %d", m.Source, m.Encryption.KeyID)
	case m.Emergency:
		r.observer.Note("hears %d in an emergency%s", m.Source, how)
	default:
		r.observer.Note("hears %d%s", m.Source, how)
	}
}

func (r *Radio) respond(m *CallControl, t Type) {
	if r.stunned {
		return
	}
	response := m.answer(t, r.config.ID)
	response.Cause, response.Status = received, r.config.Status
	r.inTurn(func() { r.ask(response) })
}

// takeHeader answers a confirmed packet once all its blocks have had their time.
func (r *Radio) takeHeader(m *CallControl) {
	r.packets.takeHeader(m, r.key(m.Encryption), r.now, r.config.TRetry)
	if m.Type == DWRHeader {
		r.caller = r.linkTo(SessionCall, m.Source)
	}
	if !m.Packet.Confirmed || m.isGroup() || r.stunned && m.Type != DWRHeader {
		return
	}
	r.inTurn(func() {
		response := m.answer(packetForms[m.Type].answer, r.config.ID)
		if response.Response, response.Cause = r.packets.response(), received; response.Response.Class != classACK {
			response.Cause = fullRetry
		}
		r.packets.open = false
		r.ask(response)
	})
}

func (r *Radio) takeData(header *CallControl, data []byte) {
	const mostShown = 32
	switch text := describe.Text(data); {
	case header.Encryption.Cipher != 0 && r.key(header.Encryption) == 0:
		r.observer.Note("cannot read %d bytes from %d without key %d", len(data), header.Source, header.Encryption.KeyID)
	case header.Type == DWRHeader:
		r.writeSystemData(data)
	case text != "":
		r.observer.Note("text from %d: %s", header.Source, text)
	default:
		r.observer.Note("%d bytes from %d: %s", len(data), header.Source, fec.Unpack(data[:min(len(data), mostShown)]).Hex())
	}
}

// obey is the called unit of TS 1-F clause 15.6.3.
func (r *Radio) obey(m *CallControl) {
	response := m.answer(RemConResp, r.config.ID)
	response.Command, response.ToUnit, response.Cause = m.Command, true, received
	switch m.Command {
	case Stun, Revival:
		if r.stunned = m.Command == Stun; r.stunned {
			r.dropJobs("stunned")
		}
	case Kill:
		r.killed = true
	case RemoteMonitor:
	default:
		response.Cause = serviceUnavailable
	}
	r.observer.Note("%s by %d", m.Command, m.Source)
	if !m.ToUnit || !m.Confirmed {
		return
	}
	r.inTurn(func() {
		if r.ask(response); m.Command == RemoteMonitor {
			r.inTurn(func() { r.speak(float64(m.Parameter&0xFF), VoiceOptions{}, true) })
		}
	})
}

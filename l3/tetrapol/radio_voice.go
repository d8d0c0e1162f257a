package tetrapol

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// Where a terminal is in a voice session (5.4.3.1, 5.5).
const (
	standby   fsm.State = "stand-by on CCH"
	switching fsm.State = "switching to TCH"
	listening fsm.State = "on TCH"
	talking   fsm.State = "talking"
)

const (
	join, leave, channelLost fsm.Event = "join", "leave", "TCH loss"
	press, release, hangUp   fsm.Event = "press", "release", "on hook"

	silentChannelSeconds = 2
	// talkerFrames is how often speech says who talks, and hesitation how long a user
	// may take to press when the channel is free.
	talkerFrames, hesitation = 50, 0.1
)

// TalkOptions is a user's turn to speak.
type TalkOptions struct {
	// Speech is frames of 15 octets, played in a loop. Without any it is filler.
	Speech []byte
	// Hold is how many seconds a caller stays in a private call after talking.
	Hold float64
}

// turn is speech that is waiting for the channel, or going out on it.
type turn struct {
	TalkOptions
	request      *station.Request
	frames, sent int
	// ownsCall is set for the speech of whoever made the call, which ends with it.
	ownsCall bool
}

// participation is a terminal's part in a call.
type participation struct {
	// private is set from D_CALL_START to the call's release, and call is the request
	// that made it.
	private bool
	call    *station.Request
	offered tsdu.Assignment
	turn    *turn
	// group is the communication that it is in, and wanted the one that its user has
	// asked for.
	group       int64
	wanted      *activationRequest
	inEmergency bool
	// emergency is the user's own, until the network has announced it (5.7.4.1).
	emergency    *turn
	openChannels []tsdu.OpenChannel
	// composite holds the open channels that it is in through one of its groups.
	composite []int64
	lastShown shownMessage
}

var voiceTable = newVoiceTable()

func newVoiceTable() radioTable {
	var (
		onCCH   = fsm.In(standby)
		onTCH   = fsm.In(listening, talking)
		offCCH  = fsm.In(switching, listening, talking)
		quiet   = fsm.In(listening)
		endings = []fsm.Event{on(tsdu.DGroupIdle), on(tsdu.DGroupEnd)}
	)
	return radioTable{Name: "voice", Initial: standby, Rows: slices.Concat([]radioRow{
		{On: join, To: switching, Do: func(r *Radio, _ tsdu.TSDU) { start(r.voice, r.config.Parameters, "D503") }},
		{From: fsm.In(switching), On: "D503", To: listening, Do: (*Radio).tuneToCall},
		{From: quiet, On: on(tsdu.DChannelFree), If: (*Radio).wantsToTalk, Do: (*Radio).hesitate},
		{From: quiet, On: on(tsdu.DStartSpeech), To: listening},
		{From: quiet, On: press, If: (*Radio).hasTurn, To: talking, Do: (*Radio).startSpeech},
		{From: fsm.In(talking), On: release, To: listening, Do: (*Radio).endSpeech},
		{On: hangUp, If: (*Radio).inPrivateCall, To: standby, Do: (*Radio).terminate},
		{From: onTCH, On: on(tsdu.DReturn), To: standby, Do: (*Radio).recalled},
		{From: onCCH, On: "T501", If: (*Radio).awaitsNetwork, Do: (*Radio).recalled},
		{From: onCCH, On: "T501", If: (*Radio).inPrivateCall, Do: func(r *Radio, _ tsdu.TSDU) { r.endCall(tsdu.NetworkEvent.String()) }},
		{From: onTCH, On: channelLost, To: standby, Do: (*Radio).lostChannel},
		{From: offCCH, On: leave, If: (*Radio).inPrivateCall, To: standby, Do: (*Radio).recalled},
		{From: offCCH, On: leave, To: standby, Do: (*Radio).tuneToControl},

		// Group communications (5.5) and the emergency open channel (5.7)
		{On: on(tsdu.DGroupList), Do: (*Radio).takeGroupList},
		{On: on(tsdu.DGroupComposition), Do: (*Radio).takeComposition},
		{From: onCCH, On: on(tsdu.DGroupActivation), If: (*Radio).participates, To: listening, Do: (*Radio).enterGroup},
		{From: onCCH, On: on(tsdu.DECHActivation), If: (*Radio).participates, To: listening, Do: (*Radio).enterGroup},
		{From: quiet, On: on(tsdu.DDatagramNotify), If: (*Radio).inGroupCall, To: standby, Do: (*Radio).awaitDatagram},
		{On: on(tsdu.DCrisisNotification), Do: (*Radio).notified},
		{On: on(tsdu.DEmergencyNotification), Do: (*Radio).notified},
	},
		rowsOn(radioRow{From: onTCH, To: standby, Do: (*Radio).groupOver}, endings...),
		rowsOn(radioRow{If: (*Radio).concernsRequest, Do: (*Radio).activationFailed}, on(tsdu.DGroupReject), on(tsdu.DECHReject), "T773", "T758"),
		rowsOn(radioRow{Do: (*Radio).emergencyUnanswered}, "T759", "T75C"),
	)}
}

// engaged reports whether the terminal may not leave its channel for a transaction.
func (r *Radio) engaged() bool {
	transfers := len(r.waiting) > 0 && r.waiting[0].first.Op() == tsdu.UTransferReq
	return r.private && !transfers || r.voice.In(switching, talking) || r.voice.In(listening) && r.turn != nil || r.stream.Len() > 0
}

func (r *Radio) inPrivateCall(tsdu.TSDU) bool { return r.private }
func (r *Radio) inGroupCall(tsdu.TSDU) bool   { return !r.private && r.turn == nil }
func (r *Radio) hasTurn(tsdu.TSDU) bool       { return r.turn != nil }
func (r *Radio) wantsToTalk(tsdu.TSDU) bool   { return r.turn != nil && !r.voice.Running(press) }
func (r *Radio) awaitsNetwork(tsdu.TSDU) bool { return r.private && !r.transaction.In(idle) }

func (r *Radio) hesitate(tsdu.TSDU) { r.voice.StartInState(press, hesitation*r.config.Rand.Float64()) }

func (r *Radio) tuneToCall(tsdu.TSDU) {
	a := r.offered
	r.tuning = Tuning{Cell: r.tuning.Cell, Traffic: true, Channel: a.Channel, DownlinkCode: uint8(a.Downlink), UplinkCode: uint8(a.Uplink)}
	r.service.Stop(cellLost)
	r.voice.Stop("T501")
	r.HearSpeech()
}

func (r *Radio) tuneToControl(tsdu.TSDU) {
	for r.stream.Len() > 0 {
		r.stream.Next()
	}
	if r.voice.Stop(channelLost); r.tuning.Traffic {
		r.tuning = Tuning{Cell: r.tuning.Cell, UplinkCode: uint8(r.cell.UplinkScrambling)}
		r.service.Start(cellLost, silentCellSeconds)
	}
}

// recalled waits on the control channel for what the network wants (4.3.2.2.3).
func (r *Radio) recalled(t tsdu.TSDU) {
	if r.tuneToControl(nil); !r.private {
		r.endCall("recalled")
	}
	if t != nil || r.private {
		r.voice.Start("T501", r.config.Parameters["T501"])
	}
}

func (r *Radio) groupOver(t tsdu.TSDU) {
	r.tuneToControl(nil)
	r.endCall(causeOf(t).String())
}

// lostChannel resynchronises, if the network thinks it is in a call (5.2.2).
func (r *Radio) lostChannel(tsdu.TSDU) {
	if r.tuneToControl(nil); r.private {
		r.report(transportManagement, &tsdu.Typed{Code: tsdu.UEventReport, Cause: tsdu.InsufficientQuality})
	}
	r.endCall(tsdu.InsufficientQuality.String())
}

// endCall tells the user that the call is over.
func (r *Radio) endCall(cause string) {
	if r.turn != nil && !r.turn.ownsCall {
		r.turn.request.Fail(cause)
	}
	r.call.End(cause)
	r.call, r.turn, r.private = nil, nil, false
	r.voice.Stop(hangUp)
}

func newTurn(request *station.Request, talk TalkOptions, ownsCall bool) *turn {
	return &turn{TalkOptions: talk, request: request, frames: int(math.Round(request.Seconds / phy.FrameSeconds)), ownsCall: ownsCall}
}

// Talk takes a turn in the call that the terminal is in.
func (r *Radio) Talk(request *station.Request, talk TalkOptions) {
	switch {
	case r.voice.In(standby):
		request.Fail("not in a call")
	case r.turn != nil:
		request.Fail("already talking")
	default:
		r.turn = newTurn(request, talk, false)
	}
}

func (r *Radio) startSpeech(tsdu.TSDU) {
	r.note(r.stream.Send(r.circuitMode(&tsdu.Speech{Code: tsdu.UStartSpeech, Priority: 1})))
}

// speak queues the next frame of speech.
func (r *Radio) speak() {
	t := r.turn
	if t == nil || t.sent >= t.frames {
		r.voice.Fire(release, nil)
		return
	}
	if t.sent%talkerFrames == 0 {
		m := r.circuitMode(&tsdu.TalkingParty{Talker: tsdu.RFSI(r.config.ID)})
		m.Routine = t.sent > 0
		r.note(r.stream.Send(m))
	}
	frame := phy.Frame{Voice: true}
	if frames := len(t.Speech) / phy.VoiceOctets; frames > 0 {
		copy(frame.Octets[:], t.Speech[t.sent%frames*phy.VoiceOctets:])
	} else {
		for i := range frame.Octets {
			frame.Octets[i] = byte(r.config.Rand.Uint32())
		}
	}
	t.sent++
	r.stream.Speak(frame)
}

func (r *Radio) endSpeech(tsdu.TSDU) {
	const lastFrame = 2 * phy.FrameSeconds
	r.note(r.stream.Send(r.circuitMode(&tsdu.Bare{Code: tsdu.UEndSpeech1})))
	t := r.turn
	switch r.turn = nil; {
	case t == nil:
	case !t.ownsCall:
		t.request.Succeed()
	case r.private:
		r.voice.Start(hangUp, lastFrame+t.Hold)
	default:
		r.endCall(tsdu.Normal.String())
	}
}

// HangUp leaves a call, or cancels one that is being set up (5.4.4.2, 5.4.6).
func (r *Radio) HangUp(request *station.Request) {
	switch {
	case r.private:
		r.voice.Fire(hangUp, nil)
	case r.voice.In(talking):
		r.voice.Fire(release, nil)
	case r.transaction.In(ringing):
		r.transaction.Fire(refuse, nil)
	case r.procedure != nil && r.procedure.request != nil:
		r.procedure.cancelled = true
		r.transaction.Fire(cancel, nil)
	case r.wanted != nil:
		r.abandonActivation(tsdu.ClearedByUser.String())
	case r.turn != nil:
		r.endCall(tsdu.ClearedByUser.String())
	case len(r.waiting) > 0 && r.waiting[0].request != nil:
		r.waiting[0].request.Fail(tsdu.ClearedByUser.String())
		r.waiting = r.waiting[1:]
	default:
		request.Fail("not in a call")
		return
	}
	request.Succeed()
}

package nxdn

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// VoiceOptions say how a radio talks.
type VoiceOptions struct {
	// Speech is vocoder frames of 49 bits, which play in a loop. Without any it is silence.
	Speech []fec.Bits
	// KeyID picks the key of the scrambler, or with 0 none.
	KeyID uint8
	// Hold keeps the repeater after the first turn: message trunking in an individual
	// call (TS 1-F clause 19.9), and no hanging up in a phone call.
	Hold bool
	// TalkAround uses no repeater (TS 1-F clause 11.9).
	TalkAround bool
	// Digits, or else SpeedDial, make it a call to the PSTN (TS 1-F clause 11.7).
	Digits    string
	SpeedDial uint8
}

// Call makes a group, broadcast, individual, emergency or phone call (TS 1-F clause 11).
func (r *Radio) Call(request *station.Request, options VoiceOptions) {
	link := r.address(request)
	if options.Digits != "" {
		link.CallType, link.Destination = InterconnectCall, phoneNumber
	} else if options.SpeedDial != 0 {
		link.CallType, link.Destination = SpeedDialCall, phoneNumber
	}
	j := r.newJob(request, link)
	j.talkAround = options.TalkAround
	j.done = func(failure string) { request.End(cmp.Or(failure, r.endCause, releasedCause)) }
	talk := func() {
		r.settle("")
		request.Succeed()
		if r.lastCall = link; r.assigned {
			r.lastCall = nil
		}
		r.speak(request.Seconds, options, !options.Hold)
	}
	j.send = talk
	if options.Hold || link.Destination == phoneNumber {
		setUp := link.as(VCallReq)
		setUp.Digits, setUp.SpeedDial = options.Digits, options.SpeedDial
		j.send = func() { r.ask(setUp) }
		j.hear = func(f *Frame) {
			if f.kind() == VCallAssgn {
				r.inTurn(talk)
			}
		}
	}
	r.submit(j)
}

// Talk takes a turn in a call that holds its repeater, and otherwise calls back the
// last call's group or caller (TS 1-F clause 7.1).
func (r *Radio) Talk(request *station.Request, options VoiceOptions) {
	switch last := r.lastCall; {
	case r.stunned:
		request.Fail("stunned")
	case r.assigned && r.link.In(suListening):
		r.turn.End(cancelled)
		r.turn = request
		r.inTurn(func() {
			request.Succeed()
			r.speak(request.Seconds, options, false)
		})
	case last == nil || r.assigned:
		request.Fail("no call to talk in")
	case last.CallType == BroadcastCall && last.Source != r.config.ID: // TS 1-F clause 11.4
		request.Fail("a broadcast call has one talker")
	default:
		back := r.replyTo(last, VCall)
		request.Target, request.Group = l3.Some(int64(back.Destination)), back.isGroup()
		request.Broadcast, request.Emergency = last.CallType == BroadcastCall, last.Emergency
		r.Call(request, options)
	}
}

// replyTo returns a message to the group of another, or to the other of its two radios.
func (r *Radio) replyTo(m *CallControl, t Type) *CallControl {
	reply := m.answer(t, r.config.ID)
	if m.isGroup() {
		reply.Destination = m.Destination
	}
	return reply
}

// speak sends one turn of speech, and with final ends the call. It stops short of Tr_tch.
func (r *Radio) speak(seconds float64, options VoiceOptions, final bool) {
	const margin = 8 * frameSeconds
	call := r.replyTo(r.parties(), VCall)
	encryption, key := r.cipher(options.KeyID)
	call.Encryption = encryption
	r.transmit(onListen, frameOf(call))
	r.talk = newTalkspurt(call, min(seconds, r.linkedAt+r.config.TrTch-margin-r.now), options.Speech, key)
	if r.closing = framesOf(r.ownRelease()); final {
		r.closing, r.afterwards = r.farewell(), onLeave
	}
}

// farewell is the frames that end a call.
func (r *Radio) farewell() (frames []Frame) {
	if r.assigned {
		request := r.replyTo(r.parties(), DiscReq)
		request.Cause, r.endCause = disconnectedByUser, disconnectCauses.of(disconnectedByUser)
		frames = framesOf(request)
	}
	return append(frames, lastFrameOf(r.ownRelease(), r.target))
}

// HangUp ends the radio's call, leaves one that it listens to, or cancels its request.
func (r *Radio) HangUp(request *station.Request) {
	switch {
	case r.roaming.In(suInService) && r.hangUp():
	case len(r.jobs) > 0 && r.jobs[len(r.jobs)-1].link.CallType != SessionCall:
		last := r.jobs[len(r.jobs)-1]
		r.jobs = r.jobs[:len(r.jobs)-1]
		last.done(cancelled)
	default:
		request.Fail("no call to hang up")
		return
	}
	request.Succeed()
}

func (r *Radio) hangUp() bool {
	switch {
	case r.talk != nil:
		r.talk.last, r.closing, r.afterwards = 0, r.farewell(), onLeave
	case r.link.In(suTransmitting) && r.afterwards != onLeave:
		r.settle(cancelled)
		r.frames, r.afterwards = r.farewell(), onLeave
	case r.link.In(suListening) && r.assigned:
		r.inTurn(func() { r.transmit(onLeave, r.farewell()...) })
	case r.link.In(suListening):
		r.shunned = true
		r.link.Fire(onLeave, nil)
	default:
		return r.link.In(suTransmitting) || r.link.Fire(onCancel, nil)
	}
	return true
}

func (r *Radio) talksAround(*Frame) bool { return r.job.talkAround }

// talkAround reports its own call, as no controller knows of it.
func (r *Radio) talkAround(*Frame) {
	j, done := r.job, r.job.done
	info := parties(j.link, l3.Voice)
	r.observer.Event(&l3.Call{Phase: l3.Start, CallInfo: info})
	j.done = func(failure string) {
		r.observer.Event(&l3.Call{Phase: l3.End, CallInfo: info, Cause: releasedCause})
		done(failure)
	}
	r.target = j.link.target()
	r.useLink(nil)
}

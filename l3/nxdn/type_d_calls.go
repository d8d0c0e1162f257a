package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

// sentCall is what a site's go-to messages say of one repeater.
type sentCall struct {
	target party
	// since and heard are the times of the first and the latest message.
	since, heard float64
	// accounted is set once the call was reported, or seen on its own carrier.
	accounted bool
	// endedUntil is until when a message for the same target is a stale one.
	endedUntil float64
}

// typeDFrame turns one frame of a repeater into activity.
type typeDFrame struct {
	*repeaterNews
	*repeater
	// active is set when the frame shows the repeater's own link in use, and
	// elsewhere when it sends a destination to another repeater.
	active, elsewhere bool
	// ended is a link that the frame ends, and cause why.
	ended link
	cause string
}

// follow updates the repeater's link.
func (f *typeDFrame) follow() {
	for i := range f.calls {
		call := &f.calls[i]
		f.link.take(call)
		f.active = f.active || call.Type == VCall || call.Type == VCallAssgn || call.Type == DCallHeader || call.Type == TxRel
		if call.Type == Disc {
			f.end(disconnectCauses.of(call.Cause))
		}
	}
	if f.info.Known {
		f.followInfo(&f.info.Value)
	}
	if f.voice {
		f.link.purpose, f.link.held, f.active = voiceCall, false, true
	} else if f.data {
		f.link.purpose, f.active = max(f.link.purpose, dataCall), true
	}
	if f.alias != "" {
		f.link.alias = f.alias
	}
}

func (f *typeDFrame) followInfo(info *Info) {
	target := party{info.ID, info.ToUnit}
	switch info.Kind {
	case GoTo:
		f.announced[info.Repeater] = announcement{target, f.T, true}
		own := f.hearGoTo(info, f.repeaterNews)
		f.active, f.elsewhere = f.active || own, !own
	case EndOfTransmission:
		if !f.link.target.Known || f.link.involves(target) {
			f.link.target = f.link.target.Or(l3.Some(target))
			f.end(releasedCause)
		} else if !f.ended.target.Known {
			f.ended, f.cause = link{target: l3.Some(target)}, releasedCause
		}
	case IdleRepeater, HaltRepeater:
		f.learn(info.Repeater, byBeacon)
		f.end(idleCause)
	case Talker:
		f.link.talks(info.ID)
	case CallOptions:
		f.link.encryption = info.Encryption
		f.link.emergency = f.link.emergency || info.Option&emergencyOption != 0
	case VectorHigh:
		f.link.encryption.Cipher = info.Encryption.Cipher
	}
}

func (f *typeDFrame) end(cause string) {
	if !f.ended.target.Known {
		f.ended, f.cause = f.link, cause
	}
	f.link, f.reported = link{}, link{}
}

// report emits the frame's activity, once the repeater's site is settled.
func (f *typeDFrame) report(emit func(l3.Event)) {
	// An uplink ends before its downlink does, and a request for a group that is
	// busy ends while the group's call goes on.
	if f.ended.target.Known && !f.site.carriesElsewhere(f.repeater, f.ended, f.T) {
		f.release(f.ended, f.cause, emit)
	}
	if f.info.Known && f.info.Value.Kind == IdleRepeater {
		f.releaseAnnounced(emit)
	}
	if f.elsewhere {
		f.reportGoTo(emit)
	}
	if f.active && f.link.target.Known {
		f.reportOwn(emit)
	}
}

func (f *typeDFrame) release(ended link, cause string, emit func(l3.Event)) {
	for i := range f.site.calls {
		if call := &f.site.calls[i]; ended.involves(call.target) {
			*call = sentCall{target: call.target, endedUntil: f.T + staleSeconds}
		}
	}
	parties := link{target: ended.target}
	if ended.target.Value.toUnit {
		parties.source = ended.source
	}
	activity := f.activity(l3.Released, parties, 0)
	activity.Cause = cause
	emit(activity)
}

// releaseAnnounced ends the calls that only this repeater spoke of. A home repeater
// goes idle only once they are over (TS 1-F clause 8.3.2).
func (f *typeDFrame) releaseAnnounced(emit func(l3.Event)) {
	for number, last := range f.announced {
		call := f.site.calls[number]
		onAir := f.site.downlink(uint8(number), call.target).onAir(f.T)
		if call.accounted && !onAir && last.holds(f.T) && last.target == call.target && last.heard == call.heard {
			f.release(link{target: l3.Some(call.target)}, idleCause, emit)
		}
	}
}

func (f *typeDFrame) reportOwn(emit func(l3.Event)) {
	if f.link.purpose != pending && f.number != 0 {
		f.site.calls[f.number] = sentCall{target: f.link.target.Value, since: f.T, heard: f.T, accounted: true}
	}
	unchanged := f.link == f.reported && f.number == f.reportedNumber
	if f.link.purpose < dataCall || isSession(f.link.target.Value) || unchanged && f.T-f.reportedAt < refreshSeconds {
		return
	}
	f.reported, f.reportedNumber, f.reportedAt = f.link, f.number, f.T
	emit(f.activity(l3.Traffic, f.link, f.number))
}

// isSession reports whether a link is with the controller itself.
func isSession(target party) bool { return target.id&numberMask == controllerNumber }

// reportGoTo reports a call on another repeater. The message does not say what
// the link is for, so where that repeater is in the band, it is left to say.
func (f *typeDFrame) reportGoTo(emit func(l3.Event)) {
	info := &f.info.Value
	target, call := party{info.ID, info.ToUnit}, &f.site.calls[info.Repeater]
	if call.target == target && f.T < call.endedUntil || isSession(target) {
		return
	}
	carrier := f.site.downlink(info.Repeater, target)
	if carrier.onAir(f.T) && carrier.link.involves(target) {
		carrier.learn(info.Repeater, byCall)
		*call = sentCall{target: target, since: f.T, heard: f.T, accounted: true}
		return
	}
	if call.target != target || call.endedUntil != 0 || f.T-call.heard > announcedSeconds {
		*call = sentCall{target: target, since: f.T}
	}
	call.heard = f.T
	switch sent := (link{target: l3.Some(target)}); {
	case call.accounted:
		emit(f.activity(l3.Continued, sent, info.Repeater))
	case carrier == nil || f.T-call.since >= linkSeconds:
		call.accounted, sent.purpose = true, voiceCall
		emit(f.activity(l3.Granted, sent, info.Repeater))
	}
}

func (f *typeDFrame) activity(stage l3.Stage, l link, number uint8) *l3.Activity {
	target := l.target.Value
	activity := &l3.Activity{Header: f.Header, Stage: stage, Uplink: !f.repeater.outbound, Hold: announcedSeconds, CallInfo: l3.CallInfo{
		Target: l3.Some(int64(target.id)), Group: !target.toUnit,
		Service:   [...]l3.Service{dataCall: l3.Data, voiceCall: l3.Voice}[l.purpose],
		Emergency: l.emergency, Encrypted: l.encryption.Cipher != 0, Alias: l.alias,
	}}
	if l.held {
		activity.Cause = releasedCause
	}
	if !f.site.undecided {
		activity.Network = l3.Some(typeDNetworks + f.site.serial)
	}
	if number != 0 {
		activity.Channel, activity.ChannelHz = l3.Some(int(number)), int64(f.site.now.listed[number])
	}
	if l.source.Known {
		activity.Source = l3.Some(int64(l.source.Value))
	}
	if l.purpose != pending {
		activity.Details = slices.Concat(splitID("target", target.id), l.encryption.details())
		if l.source.Known {
			activity.Details = append(splitID("source", l.source.Value), activity.Details...)
		}
	}
	return activity
}

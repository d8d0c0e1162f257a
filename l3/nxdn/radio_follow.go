package nxdn

import (
	"cmp"
	"slices"
)

// hearLink turns a frame into the events of the link.
func (r *Radio) hearLink(f *Frame) {
	m, info := f.call(), &f.Info.Value
	response := m != nil && (m.Type == CallResp || m.Type == CallConnResp)
	ours := response && r.job != nil && m.Source == r.config.ID && m.target() == r.target
	taken := response && !ours && r.job != nil || f.says(GoTo) && info.Repeater == r.tuned.Number && info.target() != r.target
	free, named := f.freeRepeaters()
	switch {
	case r.link.In(onLink...):
		if taken || f.isBeacon() || f.says(HaltRepeater) || named && slices.Contains(free[:], r.tuned.Number) {
			r.link.Fire(onEOT, f)
			break
		}
		if r.link.Fire(onFrame, f); f.says(EndOfTransmission) {
			r.link.Fire(onEOT, f)
		} else if f.kind() == TxRel || f.kind() == Idle || r.onPhone && f.hasSpeech() {
			r.link.Fire(onTurn, f)
		}
	case ours && m.Type == CallResp:
		r.link.Fire(onCallResp, f)
	case ours && m.Cause >= queuedForChannel && m.Cause <= lastQueued:
		r.link.Fire(onQueue, f)
	case ours:
		r.link.Fire(onRefuse, f)
	case named && r.link.In(suWaiting):
		r.link.Fire(onFreeInfo, f)
	case taken:
		r.link.Fire(onTaken, f)
	}
	if f.says(GoTo) && r.roaming.In(suInService) && !r.ignores(info) {
		r.link.Fire(onGoTo, f)
	}
}

func (r *Radio) ignores(info *Info) bool {
	const longestRotation = 2
	if r.now >= r.ignoredUntil || info.Repeater != r.ignored.Repeater || info.target() != r.ignored.target() {
		r.shunned = r.shunned && r.now < r.ignoredUntil
		return false
	}
	if r.shunned {
		r.ignoredUntil = r.now + longestRotation
	}
	return true
}

// wants reports whether to follow a go-to message (TS 1-F clauses 8.2.3 and 19.5).
func (r *Radio) wants(f *Frame) bool {
	target := f.Info.Value.target()
	switch {
	case !r.answersTo(target) || r.plan.repeater(f.Info.Value.Repeater).Number == 0:
		return false
	case r.link.In(suWaiting):
		return target.toUnit
	case r.link.In(suListening):
		return r.job == nil && !r.target.toUnit && !target.toUnit && r.rank(target.id) < r.rank(r.target.id)
	}
	return true
}

func (r *Radio) answersTo(p party) bool {
	return p == party{r.config.ID, true} || !p.toUnit && slices.Contains(r.config.Groups, p.id)
}

// rank is lower for a higher priority.
func (r *Radio) rank(group uint16) int {
	return cmp.Or(1+slices.Index(r.config.PriorityGroups, group), 1+len(r.config.PriorityGroups))
}

func (r *Radio) follow(f *Frame) {
	if r.link.Stop(onTsAck, onTsFree); r.job != nil {
		r.submitFirst(r.job)
	}
	r.endConversation()
	r.job, r.target, r.linkedAt = nil, f.Info.Value.target(), r.now
	if f.Info.Value.Repeater == r.tuned.Number {
		r.takeFrame(f)
		return
	}
	r.tune(f.Info.Value.Repeater)
	r.watchSignal(nil)
}
